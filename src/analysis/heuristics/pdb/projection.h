/* The task as seen through a pattern, a few of its variables: a small graph whose distances are
 * lower bounds for the real ones, and make a pattern database (Edelkamp, ECP 2001).
 *
 * Only abstract states that are reachable and free of mutexes are built (Haslum, Bonet and Geffner,
 * AAAI 2005), often a tiny part of the product of the variables. Actions that look alike through
 * the pattern share a label. A condition that the pattern decides is taken exactly; any other may
 * hold or fail, so that a label can lead from one state to several. */
#pragma once

#include "analysis/heuristics/estimate.h"
#include "analysis/heuristics/pdb/labels.h"

/* Larger distances are cut off here, which keeps them admissible and consistent. */
enum { MOST_PDB_DISTANCE = ESTIMATE_DEAD_END - 1 };

/* Digits of a mixed-radix number, the rank of an abstract state. */
typedef struct {
    uint32_t variable;
    uint32_t weight;
} Digit;

typedef struct {
    uint32_t source, label;
} Transition;

typedef struct {
    VECTOR(Digit) digits;
    uint32_t rank_count;
    uint32_t rank_offset; /* makes ranks of weighted values start at 0, by wrapping around */
    IdVector ranks;       /* by abstract state; state 0 is the initial one */
    IdVector goals;
    uint32_t *slots; /* a hash table from rank to state + 1 */
    uint32_t slot_bits;
    uint32_t *first_transition; /* by state, and one more */
    Transition *transitions;
    size_t transition_count;
    uint32_t label_count;
    uint32_t *first_action; /* by label, and one more */
    FdOperatorId *actions;
    uint16_t *distances;     /* by state, under the full costs */
    uint32_t *toward;        /* by state: a transition on a cheapest way to the goal, or NO_ID */
    uint64_t saturated_cost; /* of those distances, summed over the actions */
} Projection;

/* The pattern is sorted. NULL if the projection would have more than
 * `most_transitions` transitions, or if the budget ends. */
Projection *projection_new(const Projector *projector, const IdVector *pattern,
                           size_t most_transitions, Budget *budget);
void projection_free(Projection *projection);

/* The abstract state with these values (by variable), or NO_ID for a dead end. */
uint32_t projection_state(const Projection *projection, const Value *values);

/* That of its cheapest action. `costs` is by action. */
uint32_t projection_label_cost(const Projection *projection, uint32_t label, const uint32_t *costs);
/* Finds the goal distances under `costs`, and subtracts from those the saturated costs, whose sum
 * it returns. Unless `perimeter` is NO_ID, no distance exceeds that state's, which leaves more of
 * the costs (the saturator `perim`: Seipp and Helmert, ICAPS 2019). `toward` may be NULL. */
uint64_t projection_saturate(const Projection *projection, uint32_t *costs, uint32_t perimeter,
                             uint16_t *distances, uint32_t *toward);
/* The next state on a cheapest way to the goal, and its label. NO_ID for a goal or a dead end. */
uint32_t projection_step(const Projection *projection, uint32_t state, uint32_t *label);

// NOLINTBEGIN(bugprone-macro-parentheses): `transition` is being declared
/* The transitions into a state. */
#define TRANSITIONS_EACH(transition, projection, state)                                            \
    for (const Transition *                                                                        \
             transition = (projection)->transitions + (projection)->first_transition[state],       \
            *transition##_end =                                                                    \
                (projection)->transitions + (projection)->first_transition[(state) + 1];           \
         transition < transition##_end; transition++)
// NOLINTEND(bugprone-macro-parentheses)

static inline IdList projection_actions(const Projection *projection, uint32_t label) {
    const uint32_t first = projection->first_action[label];
    return (IdList){projection->actions + first, projection->first_action[label + 1] - first};
}
