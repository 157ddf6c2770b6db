#include "explain/model/evaluate.h"

#include "base/ticks.h"
#include "explain/model/shapes.h"
#include "task/size_limits.h"
#include "task/state.h"
#include "task/vocabulary.h"

/* As atom_key. */
static size_t ground_key(const Model *model, uint32_t predicate, const uint32_t *objects,
                         uint32_t *key) {
    const uint32_t arity = model->predicates.items[predicate].parameters.count;
    key[0] = predicate;
    for (uint32_t i = 0; i < arity; i++)
        key[i + 1] = objects[i];
    return (arity + 1) * sizeof *key;
}

static void index_atom(FactIndex *index, const AtomName *name, FactId id) {
    uint32_t key[LIMIT_VARIABLES + 1];
    if (intern(&index->atoms, key,
               ground_key(index->model, name->symbol, name->arguments.items, key)) ==
        index->ids.count) {
        VECTOR_PUSH(index->ids, id);
        VECTOR_PUSH(index->by_predicate[name->symbol], name);
    }
}

FactIndex fact_index_new(const Model *model, const Task *task) {
    FactIndex index = {
        .model = model, .task = task, .by_predicate = NEW_ARRAY(AtomList, model->predicates.count)};
    for (FactId fact = 0; fact < task->fact_count; fact++)
        if (task->facts[fact].symbol < model->predicates.count)
            index_atom(&index, &task->facts[fact], fact);
    for (uint32_t i = 0; i < task->vocabulary->constant_fact_count; i++)
        index_atom(&index, &task->vocabulary->constant_facts[i], NO_ID);
    return index;
}

void fact_index_free(FactIndex *index) {
    for (uint32_t i = 0; index->by_predicate && i < index->model->predicates.count; i++)
        VECTOR_FREE(index->by_predicate[i]);
    free(index->by_predicate);
    intern_free(&index->atoms);
    VECTOR_FREE(index->ids);
}

static bool ground_allows(const FactIndex *index, const Word *state, const uint32_t *key,
                          size_t bytes, bool wanted) {
    const uint32_t found = intern_find(&index->atoms, key, bytes);
    if (found == NO_ID)
        return !wanted;
    const FactId fact = index->ids.items[found];
    return fact == NO_ID ? wanted : !state || bitset_has(state, fact) == wanted;
}

bool fact_index_initially(const FactIndex *index, uint32_t predicate, const uint32_t *objects) {
    uint32_t key[LIMIT_VARIABLES + 1];
    const size_t bytes = ground_key(index->model, predicate, objects, key);
    return ground_allows(index, index->task->initial_state, key, bytes, true);
}

bool slot_admits(const Model *model, Slot slot, uint32_t object) {
    return slot.object != NO_ID ? slot.object == object
                                : bitset_has(model->types.items[slot.type].objects, object);
}

Frame frame_new(const FactIndex *index, const Scope *scope, size_t *fuel) {
    Frame frame = {index->model, scope, ids_new_unset(scope->count), .index = index};
    frame.fuel = fuel;
    return frame;
}

void frame_free(Frame *frame) {
    free(frame->binding);
}

void frame_bind_parameters(Frame *frame, const uint32_t *arguments) {
    for (uint32_t i = 0; i < frame->scope->parameter_count; i++)
        frame->binding[i] = arguments[i];
}

Slots frame_slots(const Frame *frame, const LiftedAtom *atom) {
    Slots slots = {0};
    VECTOR_EACH (term, atom->arguments) {
        const uint32_t object = term_object(term, frame->binding);
        const uint32_t type = object == NO_ID ? frame->scope->items[term->index].type : TYPE_OBJECT;
        VECTOR_PUSH(slots, (Slot){object, type});
    }
    return slots;
}

static bool burn(size_t *fuel) {
    if (*fuel == 0)
        return false;
    --*fuel;
    ticks_add(10);
    return true;
}

bool frame_burn(const Frame *frame) {
    return burn(frame->fuel);
}

Bindings frame_bindings(const Frame *frame, IdList variables) {
    return (Bindings){frame->model, frame->scope, variables, .binding = frame->binding};
}

static bool fits(const Model *model, const Slots *slots, const uint32_t *objects) {
    for (size_t i = 0; i < slots->count; i++)
        if (!slot_admits(model, slots->items[i], objects[i]))
            return false;
    return true;
}

bool fact_index_matches(const FactIndex *index, uint32_t predicate, const Slots *slots,
                        size_t *fuel) {
    VECTOR_EACH (fact, index->by_predicate[predicate])
        if (fits(index->model, slots, (*fact)->arguments.items) || !burn(fuel))
            return true;
    return false;
}

static bool has_instance(const Frame *frame, const LiftedAtom *atom) {
    Slots slots = frame_slots(frame, atom);
    const bool found = fact_index_matches(frame->index, atom->predicate, &slots, frame->fuel);
    VECTOR_FREE(slots);
    return found;
}

/* Writes the atom's key, and tells whether all its variables are bound. */
static bool bind_atom(const Frame *frame, const LiftedAtom *atom, uint32_t *key) {
    atom_key(atom, frame->binding, key);
    for (uint32_t i = 1; i <= atom->arguments.count; i++)
        if (key[i] == NO_ID)
            return false;
    return true;
}

bool frame_allows_atom(const Frame *frame, const LiftedAtom *atom, bool wanted) {
    if (frame->atom_holds)
        return frame->atom_holds(frame->context, atom, frame->binding) == wanted;
    if (atom->predicate == NO_ID) {
        const uint32_t left = term_object(&atom->arguments.items[0], frame->binding);
        const uint32_t right = term_object(&atom->arguments.items[1], frame->binding);
        return left == NO_ID || right == NO_ID || (left == right) == wanted;
    }
    uint32_t key[LIMIT_VARIABLES + 1];
    return bind_atom(frame, atom, key)
               ? ground_allows(frame->index, frame->state, key,
                               (atom->arguments.count + 1) * sizeof *key, wanted)
               : !wanted || has_instance(frame, atom);
}

static bool term_value(const Frame *frame, const LiftedAtom *term, Rational *value) {
    uint32_t key[LIMIT_VARIABLES + 1];
    if (!bind_atom(frame, term, key) ||
        (!frame->state && frame->model->functions.items[term->predicate].updates))
        return false;
    const Quantity leaf = task_function_term(frame->index->task, key, term->arguments.count + 1);
    *value = quantity_value(frame->index->task, &leaf, frame->state);
    return true;
}

bool frame_value(const Frame *frame, const LiftedQuantity *quantity, Rational *value) {
    RationalTable *table = frame->index->task->rationals;
    if (quantity->kind == LIFTED_NUMBER)
        return rational_parse(table, quantity->number, strlen(quantity->number), value);
    if (quantity->kind == LIFTED_FUNCTION)
        return term_value(frame, &quantity->function, value);
    if (quantity->kind == LIFTED_DURATION)
        return (*value = frame->duration) != RATIONAL_UNDEFINED;
    *value = rational_of(0);
    for (uint32_t i = 0; i < quantity->operands.count; i++) {
        Rational operand;
        if (!frame_value(frame, &quantity->operands.items[i], &operand))
            return false;
        *value = i == 0 && quantity->operands.count > 1
                     ? operand
                     : rational_combine(table, quantity->operation, *value, operand);
    }
    return true;
}

static bool comparison_allows(const Frame *frame, const LiftedComparison *comparison, bool wanted) {
    Rational left, right;
    return !frame_value(frame, &comparison->left, &left) ||
           !frame_value(frame, &comparison->right, &right) ||
           (left && right &&
            rational_compare(frame->index->task->rationals, comparison->relation, left, right) ==
                wanted);
}

/* Whether every child or instance must have its value, as opposed to one of them. */
static bool needs_all(const Expression *expression, bool wanted) {
    return (expression->kind == EXPRESSION_AND || expression->kind == EXPRESSION_FORALL) == wanted;
}

static IdList candidates(const Frame *frame, uint32_t variable) {
    return frame->model->types.items[frame->scope->items[variable].type].members;
}

bool frame_allows(Frame *frame, const Expression *expression, bool wanted) {
    if (!frame_burn(frame))
        return true;
    if (expression->kind == EXPRESSION_ATOM || expression->kind == EXPRESSION_EQUAL)
        return frame_allows_atom(frame, &expression->atom, wanted);
    if (expression->comparison)
        return !frame->index || comparison_allows(frame, expression->comparison, wanted);
    const bool all = needs_all(expression, wanted);
    bool allowed = all;
    Bindings instances = frame_bindings(frame, expression->variables);
    while (bindings_next(&instances, allowed == all && *frame->fuel))
        for (uint32_t i = 0; allowed == all && i < expression->children.count; i++)
            allowed = frame_allows(frame, &expression->children.items[i],
                                   child_wanted(expression, i, wanted));
    return allowed || !*frame->fuel;
}

static void blame_instances(Frame *frame, const Expression *quantifier, uint32_t first, bool wanted,
                            BlameVisitor visit, void *context) {
    const Expression *body = quantifier->children.items;
    const bool bound = first == quantifier->variables.count;
    /* Where any instance would do, a pattern that has none says more than a list of them. */
    if ((bound || !needs_all(quantifier, wanted)) && !frame_allows(frame, body, wanted)) {
        frame_blame(frame, body, wanted, visit, context);
        return;
    }
    if (bound || *frame->fuel == 0)
        return;
    const uint32_t variable = quantifier->variables.items[first];
    const IdList objects = candidates(frame, variable);
    VECTOR_EACH (object, objects) {
        frame->binding[variable] = *object;
        blame_instances(frame, quantifier, first + 1, wanted, visit, context);
    }
    frame->binding[variable] = NO_ID;
}

static bool ranges_over_nothing(const Frame *frame, const Expression *expression) {
    VECTOR_EACH (variable, expression->variables)
        if (candidates(frame, *variable).count == 0)
            return true;
    return false;
}

void frame_blame(Frame *frame, const Expression *expression, bool wanted, BlameVisitor visit,
                 void *context) {
    const bool alternatives = expression->kind != EXPRESSION_NOT && !needs_all(expression, wanted);
    if (expression->children.count == 0 || (alternatives && frame->state) ||
        ranges_over_nothing(frame, expression)) {
        visit(context, frame, expression, wanted);
    } else if (expression->kind == EXPRESSION_EXISTS || expression->kind == EXPRESSION_FORALL) {
        blame_instances(frame, expression, 0, wanted, visit, context);
    } else {
        for (uint32_t i = 0; i < expression->children.count; i++) {
            const Expression *child = &expression->children.items[i];
            const bool value = child_wanted(expression, i, wanted);
            if (!frame_allows(frame, child, value))
                frame_blame(frame, child, value, visit, context);
        }
    }
}

static bool has_value(const Frame *frame, const LiftedAtom *term) {
    const Predicate *function = &frame->model->functions.items[term->predicate];
    if (function->updates & 1U << UPDATE_ASSIGN || function_is_total_cost(function))
        return true;
    Slots slots = frame_slots(frame, term);
    bool found = false;
    VECTOR_EACH (value, frame->model->values) {
        bool fits = !found && value->term.predicate == term->predicate;
        for (size_t i = 0; fits && i < slots.count; i++)
            fits = slot_admits(frame->model, slots.items[i], value->term.arguments.items[i].index);
        found = found || fits;
    }
    VECTOR_FREE(slots);
    return found;
}

static char *missing_value(const Frame *frame, const LiftedAtom *term) {
    if (has_value(frame, term))
        return NULL;
    Text text = {0};
    text_append(&text, "a value for ");
    model_write_function(frame->model, frame->scope, term, frame->binding, &text);
    return text_take(&text);
}

char *frame_unpriced(const Frame *frame, const LiftedEffect *effect) {
    char *missing = NULL;
    VECTOR_EACH (update, effect->updates)
        VECTOR_EACH (term, update->functions)
            missing = missing ? missing : missing_value(frame, term);
    return missing;
}

char *frame_untimed(const Frame *frame, const Durative *durative) {
    char *missing = NULL;
    LiftedTerms terms = duration_terms(durative);
    VECTOR_EACH (term, terms)
        missing = missing ? missing : missing_value(frame, *term);
    VECTOR_FREE(terms);
    return missing;
}

char *frame_text(const Frame *frame, const Expression *part, bool wanted) {
    Text text = {0};
    text_append(&text, wanted ? "" : "(not ");
    model_write_expression(frame->model, frame->scope, part, frame->binding, &text);
    text_append(&text, wanted ? "" : ")");
    return text_take(&text);
}

/* Whether some of the atoms is the same as `atom`: under every binding, or else under some. */
static bool among(const Frame *frame, LiftedAtoms atoms, const LiftedAtom *atom, bool surely) {
    VECTOR_EACH (other, atoms) {
        bool same = other->predicate == atom->predicate;
        for (uint32_t i = 0; same && i < atom->arguments.count; i++) {
            const Term *a = &atom->arguments.items[i], *b = &other->arguments.items[i];
            const uint32_t first = term_object(a, frame->binding);
            const uint32_t second = term_object(b, frame->binding);
            same = first != NO_ID && second != NO_ID ? first == second : !surely || same_term(a, b);
        }
        if (same)
            return true;
    }
    return false;
}

const Expression *frame_self_defeat(const Frame *frame, const Action *action) {
    if (!action->durative)
        return NULL;
    const LiftedEffects effects = action->durative->effects;
    VECTOR_EACH (conjunct, action->durative->end_condition.children) {
        const bool negated = conjunct->kind == EXPRESSION_NOT;
        const Expression *literal = negated ? conjunct->children.items : conjunct;
        bool defeated = literal->kind == EXPRESSION_ATOM &&
                        (conjunct->is_invariant || frame->index->task->sequential) &&
                        among(frame, effect_atoms(effects.items, negated), &literal->atom, true);
        /* An add wins over a delete. */
        VECTOR_EACH (effect, effects)
            defeated =
                defeated && (negated || effect->at_end ||
                             !among(frame, effect_atoms(effect, true), &literal->atom, false));
        if (defeated)
            return conjunct;
    }
    return NULL;
}
