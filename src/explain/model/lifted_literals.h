/* An action or the goal as a flat list of literals, each with the role that it plays there. */
#pragma once

#include "read/model.h"

typedef enum { ROLE_REQUIRES, ROLE_FORBIDS, ROLE_ADDS, ROLE_DELETES, ROLE_COUNT } Role;

typedef struct {
    Role role;
    const LiftedAtom *atom; /* NULL for a conjunct that is a whole formula */
    /* In a condition, the conjunct that is exactly this literal. NULL inside a formula. */
    const Expression *conjunct;
    uint32_t effect; /* the position of its effect in the action; NO_ID in a precondition or goal */
    Timing timing;   /* TIMING_NONE but in a durative action */
    bool is_passing; /* an effect on a fact that the start adds and the end deletes */
} LiftedLiteral;

/* As PDDL spells them: "over all". */
extern const char *const TIMING_NAMES[TIMING_END + 1];

typedef VECTOR(LiftedLiteral) LiftedLiterals;

/* The caller frees them. A conjunct that is a formula comes before the literals inside it. */
LiftedLiterals condition_literals(const Expression *conjunction);
/* Those of each action as it is written. The effects of a durative one are numbered as in its
 * outline. */
LiftedLiterals *model_literals(const Model *model);
void model_literals_free(const Model *model, LiftedLiterals *actions);

/* Whether one of them has this role and atom. */
bool lifted_literals_have(const LiftedLiterals *literals, Role role, const LiftedAtom *atom);
/* The same with a timing. */
bool lifted_literals_have_at(const LiftedLiterals *literals, Role role, const LiftedAtom *atom,
                             Timing timing);
/* As PDDL, which the caller frees. The scope of a ground literal may be NULL. */
char *lifted_literal_text(const Model *model, const Scope *scope, const LiftedLiteral *literal);

static inline bool role_is_effect(Role role) {
    return role == ROLE_ADDS || role == ROLE_DELETES;
}

static inline bool role_is_negative(Role role) {
    return role == ROLE_FORBIDS || role == ROLE_DELETES;
}

static inline Role role_opposite(Role role) {
    return (Role)(role ^ 1);
}

/* NO_ID for an equality or a formula. */
static inline uint32_t literal_predicate(const LiftedLiteral *literal) {
    return literal->atom ? literal->atom->predicate : NO_ID;
}

/* For one with an atom. */
static inline bool literal_is_static(const Model *model, const LiftedLiteral *literal) {
    return literal->atom->predicate == NO_ID ||
           predicate_is_static(&model->predicates.items[literal->atom->predicate]);
}

static inline bool literal_is_nested(const LiftedLiteral *literal) {
    return !role_is_effect(literal->role) && !literal->conjunct;
}

/* Whether it is an atom that the precondition or the goal needs in any case. */
static inline bool is_required_literal(const LiftedLiteral *literal) {
    return literal->role == ROLE_REQUIRES && literal->atom && literal->conjunct &&
           literal->effect == NO_ID;
}
