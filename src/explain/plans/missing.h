/* What a step, the goal or a trajectory constraint lacks after a sequence of applicable steps, and
 * which step took it away. */
#pragma once

#include "explain/inquiry.h"
#include "explain/remark.h"

typedef enum {
    MISSING_OWN,      /* a condition of the step itself, or of the plan */
    MISSING_OVER_ALL, /* one that its action needs while it runs */
    MISSING_TURN,     /* what is running stands in the event's way, or the time does */
} MissingKind;

typedef struct {
    char *text;
    uint32_t step;      /* the last one that made it false; 0 if it has not been true */
    OperatorId by;      /* the operator of that step, or NO_ID */
    bool is_static;     /* no action changes it */
    bool is_constraint; /* a trajectory constraint, which `step` broke for good if it is not 0 */
    char *detail;       /* the values that it reads, or a sentence in place of the usual; or NULL */
    bool is_sentence;
    MissingKind kind;
    /* Only in a replay, where `step` is the file's: what to call the event `by`, and its time. */
    char *cause;
    Rational time;
} Missing;

typedef VECTOR(Missing) MissingList;

void missing_free(MissingList *missing);
/* A sentence about it, which the caller frees. */
char *missing_sentence(const Task *task, const Missing *missing);
/* The same as a line in the refusal of a step: "Its precondition (p) was made false ...". */
char *missing_remark(const Task *task, const Missing *missing);

/* Takes over both texts. */
void missing_add_sentence(MissingList *missing, char *text, char *sentence);

/* "(stack a b)" or "at:9", which the caller frees. */
char *model_step_name(const Model *model, uint32_t action, const uint32_t *objects);

/* The false preconditions of one operator. Grounding may have removed it, unless the task has no
 * model. */
MUST_CHECK bool missing_preconditions(Inquiry *inquiry, const Plan *steps, const AtomSet *op,
                                      MissingList *missing, Error *error);

/* The false over-all conditions of a start that is among the steps. */
MUST_CHECK bool missing_over_all(Inquiry *inquiry, const Plan *steps, OperatorId start,
                                 MissingList *missing, Error *error);

/* The parts of the goal that are false, the events that are still due, and then the constraints
 * that the steps do not keep. Those do not see the states that are `fleeting`, which may be NULL.
 */
MUST_CHECK bool missing_goals(Inquiry *inquiry, const Plan *steps, const Word *fleeting,
                              MissingList *missing, Error *error);
