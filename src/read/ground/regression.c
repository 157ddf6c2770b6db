#include "read/ground/regression.h"

static bool reads_any(const Expression *expression, const Word *predicates, const Word *functions) {
    if (expression->kind == EXPRESSION_ATOM)
        return bitset_has(predicates, expression->atom.predicate);
    if (expression->comparison)
        VECTOR_EACH (term, expression->comparison->functions)
            if (bitset_has(functions, term->predicate))
                return true;
    VECTOR_EACH (child, expression->children)
        if (reads_any(child, predicates, functions))
            return true;
    return false;
}

Regression regression_new(Grounder *grounder, const Action *action, bool through_end) {
    const Model *model = grounder->model;
    Word *predicates = bitset_new(model->predicates.count);
    Word *functions = bitset_new(model->functions.count);
    const LiftedEffects effects = action_effects(action);
    VECTOR_EACH (effect, effects) {
        if (effect->at_end && !through_end)
            continue;
        VECTOR_EACH (atom, effect->adds)
            bitset_add(predicates, atom->predicate);
        VECTOR_EACH (atom, effect->deletes)
            bitset_add(predicates, atom->predicate);
        VECTOR_EACH (update, effect->updates)
            bitset_add(functions, update->target.predicate);
    }
    for (bool grew = true; grew && diagnostics_going(grounder->log);) {
        grew = false;
        VECTOR_EACH (rule, model->rules)
            if (!bitset_has(predicates, rule->head.predicate) &&
                reads_any(&rule->body, predicates, functions)) {
                bitset_add(predicates, rule->head.predicate);
                grew = true;
            }
    }
    free(functions);
    return (Regression){.grounder = grounder, .action = action, .affected = predicates};
}

void regression_begin(Regression *regression, uint32_t first_effect, uint32_t end_effect,
                      const Updates *updates, const Quantity *duration) {
    regression->first_effect = first_effect;
    regression->end_effect = end_effect;
    regression->updates = updates;
    regression->duration = duration;
    intern_free(&regression->derived);
    regression->regressed.count = 0;
}

void regression_free(Regression *regression) {
    free(regression->affected);
    intern_free(&regression->derived);
    free(regression->regressed.items);
}

FormulaId effects_achieve(TaskBuilder *builder, uint32_t first_of_operator, uint32_t first,
                          uint32_t end, FormulaId literal) {
    FormulaPool *pool = &builder->pool;
    const size_t base = pool->stack.count;
    for (uint32_t i = first; i < end; i++) {
        const DraftEffect *effect = &builder->effects.items[i];
        if (id_list_has(effect->changes, literal))
            pool_push(pool, i == first_of_operator ? FORMULA_TRUE
                                                   : pool_conjoin(pool, effect->condition));
    }
    return pool_combine(pool, FORMULA_OR, base);
}

const Quantity *regress_quantity(Regression *regression, const Quantity *quantity) {
    if (quantity->kind == QUANTITY_NUMBER)
        return quantity;
    if (quantity->kind == QUANTITY_FLUENT)
        return quantity->fluent == FLUENT_DURATION ? regression->duration
                                                   : updated_value(regression->updates, quantity);
    const Quantity *left = regress_quantity(regression, quantity->left);
    return pool_arithmetic(&regression->grounder->builder.quantities, quantity->operation, left,
                           regress_quantity(regression, quantity->right));
}

/* Puts the rule in the fact's place, which only ends if no rule leads back to it. */
static FormulaId regress_derived(Regression *regression, FactId id) {
    enum { DEEPEST_RULES = 20 };
    Grounder *grounder = regression->grounder;
    const DraftFact *fact = &grounder->builder.facts.items[id];
    if (!bitset_has(regression->affected, fact->predicate))
        return literal_of(id, true);
    const uint32_t known = intern(&regression->derived, &id, sizeof id);
    if (known == regression->regressed.count) {
        VECTOR_PUSH(regression->regressed, NO_ID);
        const FormulaId body =
            ++regression->depth <= DEEPEST_RULES ? regress_formula(regression, fact->rule) : NO_ID;
        regression->depth--;
        regression->regressed.items[known] = body;
    }
    if (regression->regressed.items[known] != NO_ID)
        return regression->regressed.items[known];
    if (!grounder->log->errors.count)
        report_error(grounder->log, regression->action->place,
                     "recursive derived predicates are not supported where a durative action reads "
                     "one that may change while it runs: '%s' changes '%s'",
                     regression->action->name,
                     grounder->model->predicates.items[fact->predicate].name);
    return FORMULA_FALSE;
}

static FormulaId regress_fact(Regression *regression, FactId fact) {
    TaskBuilder *builder = &regression->grounder->builder;
    if (builder->facts.items[fact].derived)
        return regress_derived(regression, fact);
    const uint32_t first = regression->first_effect, end = regression->end_effect;
    const FormulaId added = effects_achieve(builder, first, first, end, literal_of(fact, true));
    const FormulaId deleted = effects_achieve(builder, first, first, end, literal_of(fact, false));
    FormulaPool *pool = &builder->pool;
    return pool_or(pool, added, pool_and(pool, literal_of(fact, true), pool_negate(pool, deleted)));
}

static FormulaId regress_comparison(Regression *regression, FormulaId formula) {
    QuantityPool *pool = &regression->grounder->builder.quantities;
    const Comparison *comparison =
        intern_key(&pool->comparisons, pool_comparison_number(pool->formulas, formula));
    const Quantity *left = regress_quantity(regression, comparison->left);
    const FormulaId holds = pool_compare(pool, comparison->relation, left,
                                         regress_quantity(regression, comparison->right));
    return comparison->negated ? pool_negate(pool->formulas, holds) : holds;
}

FormulaId regress_formula(Regression *regression, FormulaId formula) {
    FormulaPool *pool = &regression->grounder->builder.pool;
    if (formula <= FORMULA_FALSE || !diagnostics_going(regression->grounder->log))
        return formula == FORMULA_TRUE ? FORMULA_TRUE : FORMULA_FALSE;
    if (formula < pool_first_junction(pool)) {
        const FormulaId holds = regress_fact(regression, literal_fact(formula));
        return literal_holds(formula) ? holds : pool_negate(pool, holds);
    }
    if (pool_is_comparison(pool, formula))
        return regress_comparison(regression, formula);
    const size_t base = pool->stack.count;
    const IdList children = pool_children(pool, formula);
    VECTOR_EACH (child, children)
        pool_push(pool, regress_formula(regression, *child));
    return pool_combine(pool, pool_kind(pool, formula), base);
}
