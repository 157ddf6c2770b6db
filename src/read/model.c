#include "read/model.h"

const char *const UPDATE_NAMES[] = {"increase", "decrease", "scale-up", "scale-down", "assign"};

void model_free(Model *model) {
    if (!model)
        return;
    arena_free(&model->arena);
    VECTOR_EACH (source, model->sources)
        source_free(*source);
    free(model->sources.items);
    free(model);
}

bool expression_compares(const Expression *expression) {
    VECTOR_EACH (child, expression->children)
        if (expression_compares(child))
            return true;
    return expression->comparison != NULL;
}

bool effect_compares(const LiftedEffect *effect) {
    return expression_compares(&effect->condition) || expression_compares(&effect->end_condition);
}

bool lifted_atoms_equal(const LiftedAtom *a, const LiftedAtom *b) {
    bool same = a->predicate == b->predicate;
    for (uint32_t i = 0; same && i < a->arguments.count; i++)
        same = same_term(&a->arguments.items[i], &b->arguments.items[i]);
    return same;
}

bool bindings_next(Bindings *bindings, bool wanted) {
    const bool is_first = !bindings->started;
    bool carries = !is_first; /* as in an odometer */
    bindings->started = true;
    for (uint32_t i = bindings->variables.count; wanted && (is_first || carries) && i-- > 0;) {
        const uint32_t variable = bindings->variables.items[i];
        const IdList objects =
            bindings->model->types.items[bindings->scope->items[variable].type].members;
        const size_t next =
            is_first ? 0 : ids_find(objects.items, objects.count, bindings->binding[variable]) + 1;
        carries = next == objects.count;
        wanted = objects.count > 0;
        if (wanted)
            bindings->binding[variable] = objects.items[carries ? 0 : next];
    }
    if (wanted && !carries)
        return true;
    VECTOR_EACH (variable, bindings->variables)
        bindings->binding[*variable] = NO_ID;
    return false;
}

static void write_atom(const Model *model, const char *symbol, const Scope *scope,
                       const LiftedAtom *atom, const uint32_t *binding, Text *out) {
    text_printf(out, "(%s", symbol);
    VECTOR_EACH (term, atom->arguments) {
        const uint32_t object = term_object(term, binding);
        text_printf(out, " %s",
                    object == NO_ID ? scope->items[term->index].name
                                    : model->objects.items[object].name);
    }
    text_append(out, ")");
}

void model_write_atom(const Model *model, const Scope *scope, const LiftedAtom *atom,
                      const uint32_t *binding, Text *out) {
    const char *symbol =
        atom->predicate == NO_ID ? "=" : model->predicates.items[atom->predicate].name;
    write_atom(model, symbol, scope, atom, binding, out);
}

void model_write_function(const Model *model, const Scope *scope, const LiftedAtom *term,
                          const uint32_t *binding, Text *out) {
    write_atom(model, model->functions.items[term->predicate].name, scope, term, binding, out);
}

void model_write_quantity(const Model *model, const Scope *scope, const LiftedQuantity *quantity,
                          const uint32_t *binding, Text *out) {
    if (quantity->kind == LIFTED_FUNCTION) {
        model_write_function(model, scope, &quantity->function, binding, out);
    } else if (quantity->kind != LIFTED_ARITHMETIC) {
        text_append(out, quantity->kind == LIFTED_NUMBER ? quantity->number : "?duration");
    } else {
        text_printf(out, "(%s", ARITHMETIC_SYMBOLS[quantity->operation]);
        VECTOR_EACH (operand, quantity->operands) {
            text_append(out, " ");
            model_write_quantity(model, scope, operand, binding, out);
        }
        text_append(out, ")");
    }
}

static void write_comparison(const Model *model, const Scope *scope,
                             const LiftedComparison *comparison, const uint32_t *binding,
                             Text *out) {
    text_printf(out, "(%s ", RELATION_SYMBOLS[comparison->relation]);
    model_write_quantity(model, scope, &comparison->left, binding, out);
    text_append(out, " ");
    model_write_quantity(model, scope, &comparison->right, binding, out);
    text_append(out, ")");
}

static void write_variables(const Model *model, const Scope *scope, IdList variables, Text *out) {
    bool typed = false;
    VECTOR_EACH (index, variables)
        typed |= scope->items[*index].type != TYPE_OBJECT;
    text_append(out, " (");
    for (uint32_t i = 0; i < variables.count; i++) {
        const Variable *variable = &scope->items[variables.items[i]];
        text_printf(out, "%s%s", i ? " " : "", variable->name);
        if (typed && (i + 1 == variables.count ||
                      scope->items[variables.items[i + 1]].type != variable->type))
            text_printf(out, " - %s", model->types.items[variable->type].name);
    }
    text_append(out, ")");
}

void model_write_expression(const Model *model, const Scope *scope, const Expression *expression,
                            const uint32_t *binding, Text *out) {
    static const char *const CONNECTIVES[] = {
        [EXPRESSION_NOT] = "not",       [EXPRESSION_AND] = "and",
        [EXPRESSION_OR] = "or",         [EXPRESSION_IMPLY] = "imply",
        [EXPRESSION_EXISTS] = "exists", [EXPRESSION_FORALL] = "forall"};
    if (expression->kind == EXPRESSION_ATOM || expression->kind == EXPRESSION_EQUAL) {
        model_write_atom(model, scope, &expression->atom, binding, out);
        return;
    }
    if (expression->comparison) {
        write_comparison(model, scope, expression->comparison, binding, out);
        return;
    }
    text_printf(out, "(%s", CONNECTIVES[expression->kind]);
    if (expression->variables.count)
        write_variables(model, scope, expression->variables, out);
    VECTOR_EACH (child, expression->children) {
        text_append(out, " ");
        model_write_expression(model, scope, child, binding, out);
    }
    text_append(out, ")");
}

void model_write_constraint(const Model *model, const LiftedConstraint *constraint,
                            const uint32_t *binding, Text *out) {
    static const char *const NAMES[] = {"at end",       "always",          "sometime",
                                        "at-most-once", "sometime-before", "sometime-after"};
    text_printf(out, "(%s", NAMES[constraint->kind]);
    for (int i = 0; i <= (constraint->kind >= TRAJECTORY_SOMETIME_BEFORE); i++) {
        const Expression *condition = &constraint->conditions[i];
        text_append(out, " ");
        model_write_expression(
            model, &constraint->scope,
            condition->children.count == 1 ? condition->children.items : condition, binding, out);
    }
    text_append(out, ")");
}
