/* The answer to "why": a reason that programs can read, its evidence, and sentences for people.
 *
 * Every claim in it is proved. What the effort did not settle is left out, or marked unfinished. */
#pragma once

#include "explain/why/chain.h"
#include "explain/why/diagnosis.h"
#include "explain/why/misfit.h"

typedef enum {
    REASON_IDLE,
    REASON_STATIC,
    REASON_UNREACHABLE,
    REASON_DEAD_END,
    REASON_NO_PLAN,
    REASON_EXCLUSIVE,
    REASON_TIME,
    REASON_SIMULTANEOUS,
    REASON_HORIZON,
    REASON_ROUTE,
    REASON_COST,
    REASON_CONSTRAINT,
    REASON_LOOPS,
    REASON_UNSETTLED,
    REASON_FORCED,
    REASON_OPTIONAL,
    REASON_CONTRAST,
    REASON_SOLVABLE,
} Reason;

typedef struct {
    Reason reason;
    bool finished;
    /* What is known of whether the current plans have the query, where the reason does not tell. */
    enum { STATUS_OPEN, STATUS_IN_NONE, STATUS_IN_SOME } status;
    char *summary;
    Strings details, advice;
    Remarks chain;
    Strings causes;
    Place place;                      /* may have no source */
    IdVector conflict;                /* positions in the route */
    Strings constraints, cost_bounds; /* those that take part, as they are written */
    IdVector goals;                   /* goal parts */
    /* Each is NO_ID where it does not apply or is not known. */
    uint32_t shortest, shortest_at_most, needed_horizon, searched_to;
    bool no_horizon_helps; /* under the route; false unless that is proved */
    Diagnosis diagnosis;   /* if it was sought */
    Misfit misfit;         /* where times are in the way */
} Explanation;

Explanation explanation_new(void);
void explanation_free(Explanation *explanation);
/* As JSON has it: "dead_end". */
const char *reason_name(Reason reason);

PRINTF_LIKE(3)
void explanation_sum_up(Explanation *explanation, Reason reason, const char *format, ...);
PRINTF_LIKE(2) void explanation_detail(Explanation *explanation, const char *format, ...);
PRINTF_LIKE(2) void explanation_advise(Explanation *explanation, const char *format, ...);
/* Takes over the chain. */
void explanation_add_chain(Explanation *explanation, Chain chain);
/* Whether it leaves open that a longer horizon would allow what no current plan has. */
bool explanation_may_stretch(const Explanation *explanation);
/* The first edit that mends or neglects the likeliest suspect, or NULL. */
const Edit *explanation_edit(const Explanation *explanation);
/* Notes that no plan shorter than `length` does it, and that longer ones were not ruled out. */
void explanation_leave_open(Explanation *explanation, uint32_t length);
/* Starts again, with only what was known of the query, which may be NULL, when the effort ran out.
 */
void explanation_give_up(Explanation *explanation, const Query *query);
/* Notes that the set which it names may not be minimal. */
void explanation_doubt_minimal(Explanation *explanation);

/* "a, b and c", which the caller frees. */
char *goals_text(const GoalPart *parts, const IdVector *chosen);
