/* The task under a scope: its product with the monitors of the scope's conjuncts. Every search but
 * the compiler's and the walk through traces runs on it.
 *
 * A state is one of the task, followed by the scope's memory of the way there. The plans of the
 * scope are the walks from `start` to a goal state that meet the bound on the search's own measure,
 * which is left to the search. Loops are not ruled out here, even if the scope is loopless. */
#pragma once

#include "analysis/price.h"
#include "query/monitor.h"
#include "query/normal_scope.h"

/* A disjunctive landmark that the scope implies: while its monitor is undecided, a plan must still
 * have one of these. */
typedef struct {
    uint32_t monitor;
    IdVector facts, operators;
} Subgoal;

/* A quota or a deadline. Its monitor's memory is how much of it is spent. */
typedef struct {
    const Query *query;
    uint32_t monitor;
} Allowance;

typedef struct {
    const Task *task;
    NormalScope *scope;
    Word *banned; /* the scope's, and the operators that surely break another conjunct */
    VECTOR(Monitor) monitors;
    VECTOR(Subgoal) subgoals;
    VECTOR(Allowance) allowances;
    bool counts_steps, counts_cost; /* to keep the bound that is not left to the search */

    /* The memory has the set of undecided monitors, their own memories, the steps so far if there
     * is a prefix or they are counted, and last the cost so far if it is counted. */
    uint32_t task_words, words; /* of a state without and with it */
    uint32_t steps_at;          /* in the memory */
    Word *start;
    bool is_empty; /* the start already breaks the scope */

    uint32_t *monitor_at; /* in the memory */
    Reading *readings;
    Word *scratch;
} ScopedTask;

/* One thread uses it at a time. */
ScopedTask *scoped_task_new(const NormalScope *scope, Measure measure);
/* Accepts NULL. */
void scoped_task_free(ScopedTask *scoped);

/* Writes the next state. False if the operator does not apply or breaks the scope. The states must
 * not overlap. */
bool scoped_step(const ScopedTask *scoped, const Word *state, OperatorId op, Word *next);
bool scoped_is_goal(const ScopedTask *scoped, const Word *state);

/* The scope's part of those two, for a search that keeps the task's state in another form. */

/* Whether the prefix and the bans allow the operator. */
bool scoped_allows(const ScopedTask *scoped, const Word *memory, OperatorId op);
/* Moves the memory on by an allowed step from `state`. False if that breaks the scope. */
bool scoped_advance(const ScopedTask *scoped, const Word *state, OperatorId op, Word *memory);
bool scoped_may_end(const ScopedTask *scoped, const Word *state, const Word *memory);

static inline const Word *scoped_memory(const ScopedTask *scoped, const Word *state) {
    return state + scoped->task_words;
}

static inline bool subgoal_is_open(const ScopedTask *scoped, const Subgoal *subgoal,
                                   const Word *state) {
    return bitset_has(scoped_memory(scoped, state), subgoal->monitor);
}

/* The uses or the steps that are left; NO_ID once it cannot be exceeded any more. */
static inline uint32_t allowance_left(const ScopedTask *scoped, const Allowance *allowance,
                                      const Word *memory) {
    const int64_t left =
        allowance->query->high - (int64_t)memory[scoped->monitor_at[allowance->monitor]];
    return bitset_has(memory, allowance->monitor) && left < INT32_MAX ? (uint32_t)left : NO_ID;
}

/* 0 unless it is counted. */
static inline Cost scoped_cost(const ScopedTask *scoped, const Word *state) {
    return scoped->counts_cost ? (Cost)state[scoped->words - 1] : 0;
}

static inline bool scoped_states_equal(const ScopedTask *scoped, const Word *a, const Word *b) {
    return memcmp(a, b, scoped->words * sizeof *a) == 0;
}
