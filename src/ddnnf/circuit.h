/* The compiled plan space: the graph of live states, which stands for a decision-DNNF.
 *
 * Node (state, t) of the circuit is a deterministic OR over "the plan ends here" and, for each
 * edge, "its operator is step t + 1 AND node (target, t + 1)". The layers are implicit: (state, t)
 * can lie on a plan only if from_start <= t <= horizon - to_goal. The plans are exactly the walks
 * of at most `horizon` edges from state 0 to a state with to_goal == 0.
 *
 * Every state and edge lies on some plan. States are ordered by from_start, and each state's edges
 * by operator. With no plan there is no state. A circuit never changes once it is built. */
#pragma once

#include "task/task.h"

typedef uint32_t StateId;

typedef struct {
    OperatorId label;
    StateId target;
} Edge;

typedef struct {
    const Task *task;
    uint32_t horizon;
    uint32_t state_count;
    size_t edge_count;
    size_t *first_edge; /* state s has the edges first_edge[s] .. first_edge[s + 1] - 1 */
    Edge *edges;
    uint16_t *from_start, *to_goal; /* exact distances */
    struct StateLayout *layout;     /* how `packed` is to be read */
    Word *packed;
} Circuit;

/* Writes a state's facts into state_words(task) words. */
void circuit_state(const Circuit *circuit, StateId id, Word *state);
void circuit_free(Circuit *circuit);
