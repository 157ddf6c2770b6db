/* What a piece of work may spend, and how it says how far it has got.
 *
 * Every long loop polls its budget, and unwinds when the poll fails. A budget may have a parent: it
 * then also ends when the parent does, and its progress shows there. That is how engines are raced
 * and given slices. Any thread may use a budget once it is set up. */
#pragma once

#include "base/error.h"
#include "base/ticks.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stddef.h>
#include <stdint.h>

enum { PROGRESS_LENGTH = 160 };

typedef struct Budget {
    struct Budget *parent;
    double deadline;     /* on the clock of budget_now; 0 for none */
    double seconds;      /* the time allowed, for the message */
    size_t memory_limit; /* on the whole process; 0 for none */
    unsigned threads;    /* that a pass over a graph may use; as many as the parent's, or 1 */
    Ticks allowance;     /* 0 for none */
    _Atomic Ticks spent; /* by all threads, also on the budgets below it */
    atomic_bool cancelled;
    ErrorKind refusal;              /* ERROR_NONE unless it is rationed */
    _Atomic int64_t grants;         /* of the ration; negative once one was refused */
    char progress[PROGRESS_LENGTH]; /* read it with budget_progress */
} Budget;

/* `seconds` and `memory_limit` may be 0, for no limit of its own. Needs no clean-up. */
void budget_init(Budget *budget, Budget *parent, double seconds, size_t memory_limit);
/* A part of `parent` that ends with ERROR_TIME after so much work. */
void budget_slice(Budget *budget, Budget *parent, Ticks allowance);
/* The same for work that an answer can do without. Under a time limit it also ends in time for that
 * answer to be given. */
void budget_extra(Budget *budget, Budget *parent, Ticks allowance);

/* A part of `parent` that ends once it has used that share of the time or the work that is left. */
void budget_part(Budget *budget, Budget *parent, double share);

/* Makes work stop at a point that does not depend on the clock: the budget grants this many more
 * polls and allocations, and fails all later ones with `refusal`. ERROR_NONE lifts the ration. */
void budget_ration(Budget *budget, int64_t grants, ErrorKind refusal);
/* Also safe in a signal handler. */
void budget_cancel(Budget *budget);

/* False, with the reason, when the work must stop. Costs a few nanoseconds. */
MUST_CHECK bool budget_poll(Budget *budget, Error *error);
/* The work that was charged to it, up to now. */
Ticks budget_spent(Budget *budget);

/* Until the nearest deadline; infinite if there is none. */
double budget_seconds_left(const Budget *budget);
/* Whether `bytes` more would fit within the memory limit. */
MUST_CHECK bool budget_afford(Budget *budget, size_t bytes, Error *error);
/* A large zeroed block, or NULL with the reason. */
MUST_CHECK void *budget_alloc(Budget *budget, size_t count, size_t size, Error *error);
/* Grows the array whose pointer is at `items` to hold `needed` elements; unchanged on failure. */
MUST_CHECK bool budget_grow(Budget *budget, void *items, size_t *capacity, size_t needed,
                            size_t size, Error *error);
#define VECTOR_TRY_RESERVE(vector, needed, budget, error)                                          \
    ((needed) <= (vector).capacity || budget_grow((budget), &(vector).items, &(vector).capacity,   \
                                                  (needed), sizeof *(vector).items, (error)))

/* Says what is being done, for people: "compiling: step 12 of 20, 1400000 states". */
PRINTF_LIKE(2) void budget_report(Budget *budget, const char *format, ...);
/* The latest report made to this budget or to one below it. */
void budget_progress(const Budget *budget, char progress[PROGRESS_LENGTH]);

/* Seconds on a monotonic clock. */
double budget_now(void);
