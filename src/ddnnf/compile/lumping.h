/* Keys under which states with the same counts fall together.
 *
 * A key forgets the facts that nothing reads, and sorts interchangeable objects. Equal keys imply
 * equally many plans of each length; the converse is only hoped for, and nothing rests on it. */
#pragma once

#include "ddnnf/compile/families.h"

typedef struct {
    const Dynamics *dynamics;
    uint32_t key_words;
    /* Without families a key is the packed state under this mask. */
    Word *read_bits;
    /* With families it is a set of points: the facts that change and are read. */
    FamilyVector families;
    uint32_t point_count;
    uint32_t *point_of; /* by value, or NO_ID */
    Word *families_of;  /* by point */
} Lumping;

/* NULL if no two states would fall together. Looks for symmetries for at most `seconds`. */
Lumping *lumping_new(const Dynamics *dynamics, double seconds);
void lumping_free(Lumping *lumping);

/* A state with its rows sorted. Its successors' keys differ little from its own. */
typedef struct {
    Word *key;
    uint32_t *place_of, *point_at; /* where the sorting took each point, and the reverse */
} SortedState;

SortedState sorted_state_new(const Lumping *lumping);
void sorted_state_free(SortedState *sorted);

void lumping_load(const Lumping *lumping, const StateView *view, SortedState *sorted);
/* The key of the state that the action leads to from the one last loaded. */
void lumping_key_after(const Lumping *lumping, const SortedState *sorted, const StateView *view,
                       const Action *action, const Word *successor, Word *key);
