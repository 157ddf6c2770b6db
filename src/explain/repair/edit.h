/* A single edit to the model as written: a literal added, removed, or put in place of another. */
#pragma once

#include "explain/model/lifted_literals.h"

typedef enum { EDIT_INIT, EDIT_GOAL, EDIT_PRECONDITION, EDIT_EFFECT } EditPart;

/* The facts of :init have the role of adds. */
typedef struct {
    EditPart part;
    uint32_t action;       /* NO_ID for :init and the goal */
    LiftedLiteral removed; /* one of the model's own, or {0} */
    LiftedLiteral added;   /* its atom is NULL if there is none */
} Edit;

enum { MOST_EDITS = 2 };

/* The edits of one repair. */
typedef struct {
    const Edit *items[MOST_EDITS];
    size_t count;
} EditSet;

static inline bool edit_removes(const Edit *edit) {
    return edit->removed.atom || edit->removed.conjunct;
}

static inline bool edit_adds(const Edit *edit) {
    return edit->added.atom != NULL;
}

/* The one that it adds, or else the one that it removes. */
static inline const LiftedLiteral *edit_literal(const Edit *edit) {
    return edit_adds(edit) ? &edit->added : &edit->removed;
}

/* The variables that its literals may have. */
const Scope *edit_scope(const Model *model, const Edit *edit);
/* Replaces the content of `edited` by the literals of its action or goal once it is made. */
void edit_apply(const Edit *edit, const LiftedLiterals *literals, LiftedLiterals *edited);
/* Whether the two change the same literal. */
bool edits_collide(const Edit *a, const Edit *b);

/* As JSON has it: "precondition". */
const char *edit_part_name(EditPart part);
/* "Add (clear ?y) to the precondition of stack", which the caller frees. */
char *edits_text(const Model *model, EditSet edits);
