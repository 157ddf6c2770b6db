#include "explain/model/lifted_literals.h"

#include "explain/model/shapes.h"

const char *const TIMING_NAMES[] = {"", "at start", "over all", "at end"};

static bool is_atomic(const Expression *expression) {
    return expression->kind == EXPRESSION_ATOM || expression->kind == EXPRESSION_EQUAL;
}

static void add_nested(LiftedLiterals *literals, const Expression *expression, bool wanted,
                       uint32_t effect, Timing timing) {
    if (is_atomic(expression))
        VECTOR_PUSH(*literals, (LiftedLiteral){wanted ? ROLE_REQUIRES : ROLE_FORBIDS,
                                               &expression->atom, NULL, effect, .timing = timing});
    for (uint32_t i = 0; i < expression->children.count; i++)
        add_nested(literals, &expression->children.items[i], child_wanted(expression, i, wanted),
                   effect, timing);
}

static void add_conjuncts(LiftedLiterals *literals, const Expression *conjunction, uint32_t effect,
                          Timing usual) {
    VECTOR_EACH (conjunct, conjunction->children) {
        const bool negated = conjunct->kind == EXPRESSION_NOT;
        const Expression *inner = negated ? conjunct->children.items : conjunct;
        const Timing timing = conjunct->is_invariant ? TIMING_ALL : usual;
        if (is_atomic(inner)) {
            VECTOR_PUSH(*literals,
                        (LiftedLiteral){negated ? ROLE_FORBIDS : ROLE_REQUIRES, &inner->atom,
                                        conjunct, effect, .timing = timing});
        } else {
            VECTOR_PUSH(*literals,
                        (LiftedLiteral){ROLE_REQUIRES, NULL, conjunct, effect, .timing = timing});
            add_nested(literals, conjunct, true, effect, timing);
        }
    }
}

LiftedLiterals condition_literals(const Expression *conjunction) {
    LiftedLiterals literals = {0};
    add_conjuncts(&literals, conjunction, NO_ID, TIMING_NONE);
    return literals;
}

static LiftedLiterals action_literals(const Action *action) {
    const Durative *durative = action->durative;
    const Timing first = durative ? TIMING_START : TIMING_NONE;
    LiftedLiterals literals = {0};
    add_conjuncts(&literals, durative ? &durative->start_condition : &action->precondition, NO_ID,
                  first);
    if (durative)
        add_conjuncts(&literals, &durative->end_condition, NO_ID, TIMING_END);
    const LiftedEffects effects = action_effects(action);
    uint32_t count = durative != NULL;
    VECTOR_EACH (effect, effects) {
        const uint32_t id = durative && effect_is_unconditional(effect) ? 0 : count++;
        const Timing timing = effect->at_end ? TIMING_END : first;
        add_conjuncts(&literals, &effect->condition, id, first);
        add_conjuncts(&literals, &effect->end_condition, id, TIMING_END);
        VECTOR_EACH (atom, effect->adds)
            VECTOR_PUSH(literals, (LiftedLiteral){ROLE_ADDS, atom, NULL, id, .timing = timing});
        VECTOR_EACH (atom, effect->deletes)
            VECTOR_PUSH(literals, (LiftedLiteral){ROLE_DELETES, atom, NULL, id, .timing = timing});
    }
    VECTOR_EACH (literal, literals)
        literal->is_passing =
            durative && role_is_effect(literal->role) &&
            lifted_literals_have_at(&literals, ROLE_ADDS, literal->atom, TIMING_START) &&
            lifted_literals_have_at(&literals, ROLE_DELETES, literal->atom, TIMING_END);
    return literals;
}

LiftedLiterals *model_literals(const Model *model) {
    LiftedLiterals *actions = NEW_ARRAY(LiftedLiterals, model->actions.count);
    for (uint32_t id = 0; id < model->actions.count; id++)
        actions[id] = action_literals(&model->actions.items[id]);
    return actions;
}

void model_literals_free(const Model *model, LiftedLiterals *actions) {
    for (uint32_t id = 0; id < model->actions.count; id++)
        VECTOR_FREE(actions[id]);
    free(actions);
}

bool lifted_literals_have(const LiftedLiterals *literals, Role role, const LiftedAtom *atom) {
    VECTOR_EACH (literal, *literals)
        if (literal->role == role && literal->atom && lifted_atoms_equal(literal->atom, atom))
            return true;
    return false;
}

bool lifted_literals_have_at(const LiftedLiterals *literals, Role role, const LiftedAtom *atom,
                             Timing timing) {
    VECTOR_EACH (literal, *literals)
        if (literal->role == role && literal->timing == timing && literal->atom &&
            !literal_is_nested(literal) && lifted_atoms_equal(literal->atom, atom))
            return true;
    return false;
}

char *lifted_literal_text(const Model *model, const Scope *scope, const LiftedLiteral *literal) {
    Text text = {0};
    const bool negated = role_is_negative(literal->role) && !literal_is_nested(literal);
    text_append(&text, negated ? "(not " : "");
    if (literal->atom)
        model_write_atom(model, scope, literal->atom, NULL, &text);
    else
        model_write_expression(model, scope, literal->conjunct, NULL, &text);
    text_append(&text, negated ? ")" : "");
    return text_take(&text);
}
