/* What can be read off the text of the lifted model, without objects or states. */
#pragma once

#include "read/model.h"

typedef LIST(LiftedAtom) LiftedAtoms;

/* The atom as it was written. The caller frees it. */
char *lifted_text(const Model *model, const Scope *scope, const LiftedAtom *atom);
/* The effect's adds, or its deletes. */
LiftedAtoms effect_atoms(const LiftedEffect *effect, bool adds);

/* The one argument in which two atoms of one predicate differ, or NO_ID. */
uint32_t sole_difference(const LiftedAtom *a, const LiftedAtom *b);
/* Whether the atom is a conjunct of the precondition. */
bool is_required(const Action *action, const LiftedAtom *atom);

/* Whether it reads only equalities and predicates that never change. */
bool expression_is_static(const Model *model, const Expression *expression);
bool atom_mentions(const LiftedAtom *atom, uint32_t variable);
bool expression_mentions(const Expression *expression, uint32_t variable);
bool updates_mention(const LiftedEffect *effect, uint32_t variable);
bool duration_mentions(const Action *action, uint32_t variable);

typedef VECTOR(const LiftedAtom *) LiftedTerms;
/* The function terms that the bounds on the duration read. The caller frees them. */
LiftedTerms duration_terms(const Durative *durative);

/* Both go by the objects that the types have. A type meets itself even if it has none. */
bool type_within(const Model *model, uint32_t inner, uint32_t outer);
bool types_meet(const Model *model, uint32_t first, uint32_t second);
