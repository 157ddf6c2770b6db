/* A single edit to the model as written: a literal added, removed, or put in place of another; a
 * number changed; or a part of a durative action moved to another time. */
#pragma once

#include "explain/model/lifted_literals.h"

/* The last is where an action is missing, and no edit has it. */
typedef enum {
    EDIT_INIT,
    EDIT_GOAL,
    EDIT_PRECONDITION,
    EDIT_EFFECT,
    EDIT_DURATION,
    EDIT_TIMED_LITERAL,
    EDIT_ACTION
} EditPart;

/* The literal is `before`, the number and `after`. */
typedef struct {
    const char *name; /* of its site */
    const char *before, *after;
    const char *old_value; /* NULL where :init gives none */
    const char *value;
    Place place; /* of the old number, or in :init of its term or atom */
} NumberChange;

/* The edit's `removed` goes to another time. For an update, that has only its timing. */
typedef struct {
    Timing to;
    const LiftedUpdate *update; /* or NULL */
} Retiming;

/* The facts of :init have the role of adds. */
typedef struct {
    EditPart part;
    uint32_t action;            /* NO_ID for :init and the goal */
    LiftedLiteral removed;      /* one of the model's own, or {0} */
    LiftedLiteral added;        /* its atom is NULL if there is none */
    const NumberChange *number; /* in place of those two; or NULL */
    const Retiming *move;       /* or NULL */
} Edit;

/* The edits of one repair. */
typedef struct {
    const Edit *const *items;
    size_t count;
} EditSet;

/* Where a mistake may be. */
typedef struct {
    EditPart part;
    uint32_t action;  /* NO_ID but for a precondition, an effect or a duration */
    const char *name; /* of a predicate or a function, as the model holds it */
} Site;

/* The name in the site of a duration. */
extern const char DURATION_NAME[];

static inline bool sites_equal(Site a, Site b) {
    return a.part == b.part && a.action == b.action && a.name == b.name;
}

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

/* Whether it moves what a simulation ignores. */
static inline bool edit_moves_numbers(const Edit *edit) {
    return edit->move && (edit->move->update ||
                          (!edit->removed.atom && expression_compares(edit->removed.conjunct)));
}

/* Of what it removes or moves. */
static inline Place edit_removed_place(const Edit *edit) {
    return edit->removed.atom       ? edit->removed.atom->place
           : edit->removed.conjunct ? edit->removed.conjunct->place
                                    : edit->move->update->place;
}

/* The variables that its literals may have. */
const Scope *edit_scope(const Model *model, const Edit *edit);
/* Replaces the content of `edited` by the literals of its action or goal once it is made. */
void edit_apply(const Edit *edit, const LiftedLiterals *literals, LiftedLiterals *edited);
/* Whether the two change the same literal. */
bool edits_collide(const Edit *a, const Edit *b);

/* For a formula it names the first predicate or function. */
Site edit_site(const Model *model, const Edit *edit);
/* What it adds, or what it removes, as PDDL that the caller frees; NULL if there is none. */
char *edit_text(const Model *model, const Edit *edit, bool added);

/* As JSON has it: "precondition". */
const char *edit_part_name(EditPart part);
/* "Add (clear ?y) to the precondition of stack", which the caller frees. */
char *edits_text(const Model *model, EditSet edits);
