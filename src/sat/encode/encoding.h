/* The sequential encoding of the plans within one horizon.
 *
 * Its models correspond one to one to plans: a step has at most one operator, unused steps come
 * last and change nothing, and the operators determine every other variable. What is known to be
 * constant, such as an operator before its earliest step, has no variable at all. It is built step
 * by step, and whoever builds it takes the clauses from `cnf` as they come. */
#pragma once

#include "sat/encode/derived.h"
#include "sat/encode/encoding_task.h"
#include "sat/encode/implied.h"

/* A conditional effect that costs something, at one step. */
typedef struct {
    Lit fires;
    Cost cost;
} Surcharge;

typedef struct {
    const Task *task;
    const EncodingTask *encoding_task;
    uint32_t horizon;
    uint32_t state_count;   /* encoded so far */
    bool negates_operators; /* an operator is chosen when its variable is false */
    Cnf cnf;

    Lit *operators;      /* see encoding_operators */
    Lit *facts;          /* see encoding_facts */
    Lit *taken;          /* see encoding_taken */
    ValueCases *fluents; /* see encoding_fluents */
    VECTOR(Surcharge) surcharges;

    Conditions conditions; /* in the latest state */
    Strata strata;
    LandmarkCounter counter;
} Encoding;

/* The analysis must be complete. NULL if even the tables do not fit. */
MUST_CHECK Encoding *encoding_new(const EncodingTask *encoding_task, uint32_t horizon,
                                  Budget *budget, Error *error);
void encoding_free(Encoding *encoding);

static inline bool encoding_complete(const Encoding *encoding) {
    return encoding->state_count > encoding->horizon;
}

/* Adds the next state with the step that leads to it, and after the last state the goal. */
void encoding_extend(Encoding *encoding);

/* For each operator, that it is this step, from 1 to the horizon. */
static inline Lit *encoding_operators(const Encoding *encoding, uint32_t step) {
    return encoding->operators + (size_t)(step - 1) * encoding->task->operator_count;
}

/* For each fact, that it is true in this state, from 0 to the horizon. */
static inline Lit *encoding_facts(const Encoding *encoding, uint32_t state) {
    return encoding->facts + (size_t)state * encoding->task->fact_count;
}

/* Likewise the values of each fluent. */
static inline ValueCases *encoding_fluents(const Encoding *encoding, uint32_t state) {
    return encoding->fluents + (size_t)state * encoding->task->fluent_count;
}

/* Makes it the state in which conditions are encoded. */
static inline void encoding_enter(Encoding *encoding, uint32_t state) {
    conditions_enter(&encoding->conditions, encoding_facts(encoding, state),
                     encoding_fluents(encoding, state));
}

/* That the plan has at least this many steps. */
static inline Lit encoding_taken(const Encoding *encoding, int64_t steps) {
    return steps <= 0 ? LIT_TRUE : steps > encoding->horizon ? LIT_FALSE : encoding->taken[steps];
}
