/* Evaluates the conditions of the lifted model, also for atoms that grounding removed.
 *
 * In a state the answer is exact. Without a state the question is whether the condition may ever
 * hold, going by the facts that grounding kept. That answer errs only towards "yes", also where a
 * variable is unbound or the fuel runs out, so a "no" is always a proof. */
#pragma once

#include "read/model.h"

/* An argument of a pattern: one object or, where that is NO_ID, any object of a type. */
typedef struct {
    uint32_t object, type;
} Slot;

typedef VECTOR(Slot) Slots;
typedef VECTOR(const AtomName *) AtomList;

/* The facts of a task and those that are always true, by predicate and arguments. */
typedef struct {
    const Model *model;
    const Task *task;
    AtomList *by_predicate;
    Interner atoms;
    IdVector ids; /* for each of `atoms` its fact, or NO_ID if it is always true */
} FactIndex;

FactIndex fact_index_new(const Model *model, const Task *task);
void fact_index_free(FactIndex *index);
/* Whether the ground atom is true in the initial state. */
bool fact_index_initially(const FactIndex *index, uint32_t predicate, const uint32_t *objects);

/* Whether some fact matches the pattern, or the fuel runs out. */
bool fact_index_matches(const FactIndex *index, uint32_t predicate, const Slots *slots,
                        size_t *fuel);

bool slot_admits(const Model *model, Slot slot, uint32_t object);

/* The variables of one scope and what they stand for. */
typedef struct {
    const Model *model;
    const Scope *scope;
    uint32_t *binding;
    size_t *fuel; /* the conditions that may still be looked at */
    const FactIndex *index;
    const Word *state; /* may be NULL */
    /* In place of those two, for a model that is not grounded. It judges equalities too. Numeric
     * comparisons are then allowed either way. */
    bool (*atom_holds)(void *context, const LiftedAtom *atom, const uint32_t *binding);
    void *context;
    Rational duration; /* what ?duration stands for; undefined if that is not known */
} Frame;

/* With no state and nothing bound. */
Frame frame_new(const FactIndex *index, const Scope *scope, size_t *fuel);
void frame_free(Frame *frame);
/* An object or NO_ID for each parameter. */
void frame_bind_parameters(Frame *frame, const uint32_t *arguments);
/* Takes one unit of fuel, if there is any. */
bool frame_burn(const Frame *frame);
Bindings frame_bindings(const Frame *frame, IdList variables);
/* The pattern that the atom stands for under the binding. The caller frees it. */
Slots frame_slots(const Frame *frame, const LiftedAtom *atom);

/* False if that is not known: for want of a state, an object or the duration. */
bool frame_value(const Frame *frame, const LiftedQuantity *quantity, Rational *value);

/* The atom may be an equality. */
bool frame_allows_atom(const Frame *frame, const LiftedAtom *atom, bool wanted);
/* Whether the expression has the value `wanted`. An undefined one has neither. */
bool frame_allows(Frame *frame, const Expression *expression, bool wanted);

/* Told of a part that lacks the value it should have, with the frame bound as it is there. */
typedef void (*BlameVisitor)(void *context, Frame *frame, const Expression *part, bool wanted);

/* Goes down from an expression that frame_allows refused to the parts that are at fault. In a state
 * it stops at alternatives, none of which is missing by itself; otherwise it reaches literals. */
void frame_blame(Frame *frame, const Expression *expression, bool wanted, BlameVisitor visit,
                 void *context);
/* The part as PDDL, negated unless `wanted`. The caller frees it. */
char *frame_text(const Frame *frame, const Expression *part, bool wanted);

/* "a value for (toll a b)" if :init lacks one that a numeric effect needs, which bars the step;
 * otherwise NULL. The caller frees it. */
char *frame_unpriced(const Frame *frame, const LiftedEffect *effect);
/* The same for one that the duration needs. */
char *frame_untimed(const Frame *frame, const Durative *durative);

/* A literal that a durative action's own start is sure to make false under the binding, and that it
 * needs before another step can restore it; or NULL. */
const Expression *frame_self_defeat(const Frame *frame, const Action *action);
