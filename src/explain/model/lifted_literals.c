#include "explain/model/lifted_literals.h"

#include "explain/model/shapes.h"

static bool is_atomic(const Expression *expression) {
    return expression->kind == EXPRESSION_ATOM || expression->kind == EXPRESSION_EQUAL;
}

static void add_nested(LiftedLiterals *literals, const Expression *expression, bool wanted,
                       uint32_t effect) {
    if (is_atomic(expression))
        VECTOR_PUSH(*literals, (LiftedLiteral){wanted ? ROLE_REQUIRES : ROLE_FORBIDS,
                                               &expression->atom, NULL, effect});
    for (uint32_t i = 0; i < expression->children.count; i++)
        add_nested(literals, &expression->children.items[i], child_wanted(expression, i, wanted),
                   effect);
}

static void add_conjuncts(LiftedLiterals *literals, const Expression *conjunction,
                          uint32_t effect) {
    VECTOR_EACH (conjunct, conjunction->children) {
        const bool negated = conjunct->kind == EXPRESSION_NOT;
        const Expression *inner = negated ? conjunct->children.items : conjunct;
        if (is_atomic(inner)) {
            VECTOR_PUSH(*literals, (LiftedLiteral){negated ? ROLE_FORBIDS : ROLE_REQUIRES,
                                                   &inner->atom, conjunct, effect});
        } else {
            VECTOR_PUSH(*literals, (LiftedLiteral){ROLE_REQUIRES, NULL, conjunct, effect});
            add_nested(literals, conjunct, true, effect);
        }
    }
}

LiftedLiterals condition_literals(const Expression *conjunction) {
    LiftedLiterals literals = {0};
    add_conjuncts(&literals, conjunction, NO_ID);
    return literals;
}

static LiftedLiterals action_literals(const Action *action) {
    LiftedLiterals literals = condition_literals(&action->precondition);
    for (uint32_t id = 0; id < action->effects.count; id++) {
        const LiftedEffect *effect = &action->effects.items[id];
        add_conjuncts(&literals, &effect->condition, id);
        VECTOR_EACH (atom, effect->adds)
            VECTOR_PUSH(literals, (LiftedLiteral){ROLE_ADDS, atom, NULL, id});
        VECTOR_EACH (atom, effect->deletes)
            VECTOR_PUSH(literals, (LiftedLiteral){ROLE_DELETES, atom, NULL, id});
    }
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
