/* Costs are exact: all are multiples of one power of ten, the finest that any of them needs. */
#include "read/ground/grounder.h"

enum { MOST_COST_DECIMALS = 2 * LIMIT_DECIMALS };

static void widen_scale(Grounder *grounder, const CostTerm *term) {
    size_t decimals = term->factor.decimals;
    VECTOR_EACH (function, term->functions)
        decimals += grounder->most_decimals[function->predicate];
    if (decimals > MOST_COST_DECIMALS)
        report_limit(grounder->log, term->place, "this cost has more decimals than the limit of %d",
                     MOST_COST_DECIMALS);
    else if (decimals > grounder->cost_decimals)
        grounder->cost_decimals = (uint32_t)decimals;
}

void prepare_costs(Grounder *grounder) {
    const Model *model = grounder->model;
    uint32_t *key = grounder->database.key;
    grounder->most_decimals =
        ARENA_NEW(&grounder->database.arena, uint32_t, model->functions.count);
    VECTOR_EACH (value, model->values) {
        intern(&grounder->valued, key, atom_key(&value->term, NULL, key));
        uint32_t *most = &grounder->most_decimals[value->term.predicate];
        *most = value->value.decimals > *most ? value->value.decimals : *most;
    }
    VECTOR_EACH (action, model->actions)
        VECTOR_EACH (effect, action->effects)
            VECTOR_EACH (term, effect->costs)
                widen_scale(grounder, term);
    Task *task = &grounder->builder.task;
    task->has_costs = model->has_costs;
    task->cost_scale = 1;
    for (uint32_t i = 0; i < grounder->cost_decimals; i++)
        task->cost_scale *= 10;
}

/* Both stop just past the largest cost, which check_step_cost then reports. */
static Cost capped_product(Cost a, Cost b) {
    Cost product;
    return __builtin_mul_overflow(a, b, &product) || product > LARGEST_STEP_COST
               ? LARGEST_STEP_COST + 1
               : product;
}

static Cost capped_sum(Cost a, Cost b) {
    return capped_product(a + b, 1);
}

static const FunctionValue *find_value(Grounder *grounder, const Action *action,
                                       const LiftedAtom *term) {
    const uint32_t *binding = grounder->joiner.binding.items;
    uint32_t *key = grounder->database.key;
    const uint32_t id = intern_find(&grounder->valued, key, atom_key(term, binding, key));
    const FunctionValue *value = id == NO_ID ? NULL : &grounder->model->values.items[id];
    if (value && value->value.digits >= 0)
        return value;
    Text text = {0};
    model_write_function(grounder->model, &action->scope, term, binding, &text);
    if (!value)
        report_warning(grounder->log, term->place,
                       "the initial state gives no value to %s, so a step that would cost it "
                       "cannot be taken",
                       text.items);
    else if (!grounder->log->errors.count)
        report_error(grounder->log, value->term.place,
                     "%s is a cost of '%s', and cannot be negative", text.items, action->name);
    text_free(&text);
    return NULL;
}

bool effect_cost(Grounder *grounder, const Action *action, const LiftedEffect *effect, Cost *cost) {
    *cost = 0;
    VECTOR_EACH (term, effect->costs) {
        Decimal amount = {capped_product(term->factor.digits, 1), term->factor.decimals};
        VECTOR_EACH (function, term->functions) {
            const FunctionValue *value = find_value(grounder, action, function);
            if (!value)
                return false;
            amount.digits = capped_product(amount.digits, value->value.digits);
            amount.decimals += value->value.decimals;
        }
        for (; amount.decimals < grounder->cost_decimals; amount.decimals++)
            amount.digits = capped_product(amount.digits, 10);
        *cost = capped_sum(*cost, amount.digits);
    }
    return true;
}

void check_step_cost(Grounder *grounder, const Action *action, const DraftOperator *op) {
    Cost most = 0;
    for (uint32_t i = 0; i < op->effect_count; i++)
        most = capped_sum(most, grounder->builder.effects.items[op->first_effect + i].cost);
    if (most > LARGEST_STEP_COST)
        report_limit(grounder->log, action->place,
                     "a step of '%s' costs more than the limit of %lld", action->name,
                     (long long)(LARGEST_STEP_COST / grounder->builder.task.cost_scale));
}
