/* Lifted mutex groups that a model keeps, or would keep but for one action.
 *
 * A group is a set of predicates, with some arguments of each as its key: for each parcel, one of
 * (at parcel *) and (in parcel *). An action is balanced if it deletes as many facts of each key as
 * it adds. Groups grow by Helmert's guess, check and refine ("Concise finite-domain representations
 * for PDDL planning tasks", 2009), but may excuse one unbalanced action, as that may be the
 * mistake. They show what the modeller probably meant, and prove nothing. */
#pragma once

#include "base/budget.h"
#include "explain/model/lifted_literals.h"

enum { MOST_GROUP_KEYS = 3, MOST_GROUP_PARTS = 6 };

typedef struct {
    uint32_t predicate;
    uint32_t key[MOST_GROUP_KEYS]; /* positions of arguments */
} GroupPart;

typedef struct {
    uint32_t key_count, part_count;
    GroupPart parts[MOST_GROUP_PARTS]; /* by predicate */
    uint32_t unbalanced_action;        /* the unbalanced action, or NO_ID */
    uint32_t balanced_actions;         /* the actions that change it and are balanced */
    Interner given;                    /* the keys that have a fact in :init; none has two */
} LiftedGroup;

typedef VECTOR(LiftedGroup) LiftedGroups;

/* `actions` has the literals of each action. The caller frees the groups even after a failure. */
MUST_CHECK bool lifted_groups_find(const Model *model, const LiftedLiterals *actions,
                                   Budget *budget, LiftedGroups *groups, Error *error);
void lifted_groups_free(LiftedGroups *groups);

/* The part with this predicate, or NULL. */
const GroupPart *group_part(const LiftedGroup *group, uint32_t predicate);
/* Whether both atoms are in the group, with the same key. */
bool group_same_key(const LiftedGroup *group, const LiftedAtom *a, const LiftedAtom *b);
/* An effect whose key has more effects of its role than of the opposite one, or NULL. */
const LiftedLiteral *group_imbalance(const LiftedGroup *group, const LiftedLiterals *literals);
/* Whether :init has a fact with the key of this ground atom, which is in the group. */
bool group_is_given(const LiftedGroup *group, const LiftedAtom *fact);
/* "(at ?a *) or (in ?a *)", which the caller frees. */
char *group_text(const Model *model, const LiftedGroup *group);
