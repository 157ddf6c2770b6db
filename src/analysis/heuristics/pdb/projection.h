/* The task as seen through a pattern, a few of its variables: a small graph whose distances are
 * lower bounds for the real ones, and make a pattern database (Edelkamp, ECP 2001).
 *
 * Only abstract states that are reachable and free of mutexes are built (Haslum, Bonet and Geffner,
 * AAAI 2005), often a tiny part of the product of the variables. Actions that look alike through
 * the pattern share a label. */
#pragma once

#include "analysis/heuristics/estimate.h"
#include "analysis/heuristics/pdb/labels.h"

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
    Word *looping;           /* the labels that leave some state as it is, which is no transition */
    uint16_t *distances;     /* by state, with every action at cost 1 */
    uint32_t *toward;        /* by state: a transition on a shortest way to the goal, or NO_ID */
    uint32_t wanted_actions; /* how many actions' costs those distances rest on */
} Projection;

/* The pattern is sorted and has no uncertain variable. NULL if the projection would have more than
 * `most_transitions` transitions, or if the budget ends. */
Projection *projection_new(const Projector *projector, const IdVector *pattern,
                           size_t most_transitions, Budget *budget);
void projection_free(Projection *projection);

/* The abstract state with these values (by variable), or NO_ID for a dead end. */
uint32_t projection_state(const Projection *projection, const Value *values);

/* Spends the actions that the distances to the goal rest on, and returns how many. An action costs
 * 1 if it is `unspent` and 0 otherwise. Unless `served` is NO_ID, no distance exceeds that state's,
 * which spends less. The distances mean nothing if that is 0. `toward` may be NULL. */
uint32_t projection_saturate(const Projection *projection, Word *unspent, uint32_t served,
                             uint16_t *distances, uint32_t *toward);
/* The next state on a shortest way to the goal, and its label. NO_ID for a goal or a dead end. */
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

static inline bool projection_label_is_unspent(const Projection *projection, uint32_t label,
                                               const Word *unspent) {
    const IdList actions = projection_actions(projection, label);
    VECTOR_EACH (action, actions)
        if (!bitset_has(unspent, *action))
            return false;
    return true;
}
