/* The metric as a cost for each step.
 *
 * A metric is a cost if it is a weighted sum of the time and of functions that steps only increase.
 * Costs are multiples of one power of ten, the finest that any of them needs. */
#include "read/ground/grounder.h"

enum { TOO_MANY_DECIMALS = 13, ROUNDED_DECIMALS = 6 };

static Rational combine(Grounder *grounder, Arithmetic operation, Rational a, Rational b) {
    return rational_combine(grounder->builder.quantities.rationals, operation, a, b);
}

static bool is_negative(Grounder *grounder, Rational number) {
    return rational_compare(grounder->builder.quantities.rationals, RELATION_LESS, number,
                            rational_of(0));
}

static bool is_static(const Model *model, const LiftedQuantity *quantity) {
    if (quantity->kind == LIFTED_FUNCTION)
        return !model->functions.items[quantity->function.predicate].updates;
    VECTOR_EACH (operand, quantity->operands)
        if (!is_static(model, operand))
            return false;
    return quantity->kind != LIFTED_DURATION;
}

static void add_weight(Grounder *grounder, const LiftedAtom *term, Rational weight) {
    Costs *costs = &grounder->costs;
    const uint32_t id = ground_term(grounder, term);
    while (costs->weights.count <= id)
        VECTOR_PUSH(costs->weights, rational_of(0));
    costs->weights.items[id] = combine(grounder, ARITHMETIC_ADD, costs->weights.items[id], weight);
}

static bool weigh(Grounder *grounder, const LiftedQuantity *quantity, Rational weight);

static bool weigh_product(Grounder *grounder, const LiftedQuantity *product, Rational weight) {
    const LiftedQuantity *varying = NULL;
    VECTOR_EACH (factor, product->operands) {
        const bool divides =
            product->operation == ARITHMETIC_DIVIDE && factor != product->operands.items;
        if (is_static(grounder->model, factor))
            weight = combine(grounder, divides ? ARITHMETIC_DIVIDE : ARITHMETIC_MULTIPLY, weight,
                             ground_quantity(grounder, factor, true)->number);
        else if (varying || divides)
            return false;
        else
            varying = factor;
    }
    return varying && weigh(grounder, varying, weight);
}

/* Adds the weights of a part of the metric. False if it is no cost. */
static bool weigh(Grounder *grounder, const LiftedQuantity *quantity, Rational weight) {
    if (is_static(grounder->model, quantity))
        return true;
    if (quantity->kind == LIFTED_ARITHMETIC && quantity->operation >= ARITHMETIC_MULTIPLY)
        return weigh_product(grounder, quantity, weight);
    if (quantity->kind == LIFTED_ARITHMETIC) {
        const Rational negated = combine(grounder, ARITHMETIC_SUBTRACT, rational_of(0), weight);
        for (uint32_t i = 0; i < quantity->operands.count; i++) {
            const bool subtracted =
                quantity->operation == ARITHMETIC_SUBTRACT && i + 1 == quantity->operands.count;
            if (!weigh(grounder, &quantity->operands.items[i], subtracted ? negated : weight))
                return false;
        }
        return true;
    }
    if (!weight || is_negative(grounder, weight))
        return false;
    if (quantity->kind == LIFTED_DURATION) {
        grounder->costs.time_weight =
            combine(grounder, ARITHMETIC_ADD, grounder->costs.time_weight, weight);
        return true;
    }
    add_weight(grounder, &quantity->function, weight);
    return grounder->model->functions.items[quantity->function.predicate].updates ==
           1U << UPDATE_INCREASE;
}

void prepare_costs(Grounder *grounder) {
    const Model *model = grounder->model;
    Costs *costs = &grounder->costs;
    Task *task = &grounder->builder.task;
    task->cost_scale = 1;
    task->has_costs = true;
    costs->time_weight = rational_of(0);
    if (model->metric && weigh(grounder, model->metric, rational_of(1))) {
        /* Where no action takes time, the total time is the plan's length. */
        task->has_costs =
            model->is_durative || costs->weights.count || costs->time_weight != rational_of(1);
        return;
    }
    if (model->metric)
        report_warning(grounder->log, model->metric->place,
                       "this metric is ignored: only a sum that steps never lower can be a cost");
    costs->weights.count = 0;
    costs->time_weight = rational_of(model->is_durative);
    const LiftedAtom total = {.predicate = grounder->numbers.total_cost};
    if (model->is_durative)
        return;
    task->has_costs = total.predicate != NO_ID &&
                      model->functions.items[total.predicate].updates == 1U << UPDATE_INCREASE;
    if (!task->has_costs)
        return;
    add_weight(grounder, &total, rational_of(1));
    report_warning(grounder->log, model->problem_place,
                   "without '(:metric minimize (total-cost))' other planners ignore the costs");
}

static void charge(Grounder *grounder, Rational weight, const Quantity *amount, FormulaId condition,
                   StepCost *cost) {
    QuantityPool *pool = &grounder->builder.quantities;
    if (amount->kind == QUANTITY_NUMBER) {
        /* A step whose cost is undefined is ruled out elsewhere. */
        if (amount->number)
            cost->fixed = combine(grounder, ARITHMETIC_ADD, cost->fixed,
                                  combine(grounder, ARITHMETIC_MULTIPLY, weight, amount->number));
        return;
    }
    const Quantity *part =
        pool_if(pool, condition,
                pool_arithmetic(pool, ARITHMETIC_MULTIPLY, pool_number(pool, weight), amount),
                pool_number(pool, rational_of(0)));
    cost->varying =
        cost->varying ? pool_arithmetic(pool, ARITHMETIC_ADD, cost->varying, part) : part;
}

static void refuse_negative(Grounder *grounder, const Action *action, const LiftedUpdate *update) {
    const Model *model = grounder->model;
    const uint32_t term = update->amount.kind == LIFTED_FUNCTION
                              ? ground_term(grounder, &update->amount.function)
                              : NO_ID;
    const uint32_t *binding = grounder->joiner.binding.items;
    Text text = {0};
    model_write_quantity(model, &action->scope, &update->amount, binding, &text);
    report_error(grounder->log,
                 term < model->values.count ? model->values.items[term].term.place
                                            : update->amount.place,
                 "%s is a cost of '%s', and cannot be negative", text.items, action->name);
    text_free(&text);
}

void charge_update(Grounder *grounder, const Action *action, const LiftedUpdate *lifted,
                   const GroundUpdate *update, StepCost *cost) {
    const Costs *costs = &grounder->costs;
    if (update->term >= costs->weights.count ||
        costs->weights.items[update->term] == rational_of(0))
        return;
    if (is_negative(grounder, update->amount->number) && !grounder->log->errors.count)
        refuse_negative(grounder, action, lifted);
    charge(grounder, costs->weights.items[update->term], update->amount, update->condition, cost);
}

void charge_time(Grounder *grounder, const Quantity *duration, StepCost *cost) {
    if (grounder->costs.time_weight == rational_of(0) ||
        (!duration && grounder->model->is_durative))
        return;
    charge(grounder, grounder->costs.time_weight,
           duration ? duration : pool_number(&grounder->builder.quantities, rational_of(1)),
           FORMULA_TRUE, cost);
}

/* Writes the costs into the effects, and returns an operator that costs too much, if any. */
static const DraftOperator *apply_scale(Grounder *grounder, Cost scale, bool *exact) {
    TaskBuilder *builder = &grounder->builder;
    builder->task.cost_scale = scale;
    *exact = true;
    VECTOR_EACH (op, builder->operators) {
        Cost most = 0;
        for (uint32_t i = op->first_effect; i < op->first_effect + op->effect_count; i++) {
            Cost *cost = &builder->effects.items[i].cost;
            bool whole;
            if (!rational_scale(builder->quantities.rationals, grounder->costs.of_effect.items[i],
                                scale, cost, &whole) ||
                *cost > LARGEST_STEP_COST - most)
                return op;
            most += *cost;
            *exact &= whole;
        }
    }
    return NULL;
}

static Cost power_of_ten(int exponent) {
    return exponent ? 10 * power_of_ten(exponent - 1) : 1;
}

/* ---- The decimals of costs that depend on the state; each is at most TOO_MANY_DECIMALS ---- */

static int larger(int a, int b) {
    return a > b ? a : b;
}

static int number_decimals(Grounder *grounder, Rational number) {
    for (int decimals = 0; number && decimals < TOO_MANY_DECIMALS; decimals++) {
        int64_t units;
        bool exact = false;
        if (rational_scale(grounder->builder.quantities.rationals, number, power_of_ten(decimals),
                           &units, &exact) &&
            exact)
            return decimals;
    }
    return number ? TOO_MANY_DECIMALS : 0;
}

static int quantity_decimals(Grounder *grounder, const Quantity *quantity, int of_fluents) {
    if (!quantity->left)
        return quantity->kind == QUANTITY_FLUENT ? of_fluents
                                                 : number_decimals(grounder, quantity->number);
    const int left = quantity_decimals(grounder, quantity->left, of_fluents);
    int right = TOO_MANY_DECIMALS;
    if (quantity->operation != ARITHMETIC_DIVIDE)
        right = quantity_decimals(grounder, quantity->right, of_fluents);
    else if (quantity->right->kind == QUANTITY_NUMBER)
        right = number_decimals(grounder, combine(grounder, ARITHMETIC_DIVIDE, rational_of(1),
                                                  quantity->right->number));
    if (quantity->operation < ARITHMETIC_MULTIPLY)
        return larger(left, right);
    return left + right < TOO_MANY_DECIMALS ? left + right : TOO_MANY_DECIMALS;
}

/* One bound for all values of all fluents: the least that every update keeps. */
static int fluent_decimals(Grounder *grounder) {
    int decimals = 0;
    VECTOR_EACH (value, grounder->builder.quantities.initial)
        decimals = larger(decimals, number_decimals(grounder, *value));
    for (int assumed = -1; assumed < decimals && diagnostics_going(grounder->log);) {
        assumed = decimals;
        VECTOR_EACH (op, grounder->builder.operators)
            for (uint32_t i = 0; op->numbers && i < op->numbers->update_count; i++)
                decimals = larger(
                    decimals, quantity_decimals(grounder, op->numbers->updates[i].value, assumed));
    }
    return decimals;
}

static int varying_decimals(Grounder *grounder) {
    int decimals = 0, of_fluents = -1;
    VECTOR_EACH (op, grounder->builder.operators) {
        if (!op->numbers || !op->numbers->varying_cost)
            continue;
        of_fluents = of_fluents < 0 ? fluent_decimals(grounder) : of_fluents;
        decimals =
            larger(decimals, quantity_decimals(grounder, op->numbers->varying_cost, of_fluents));
    }
    return decimals;
}

void finish_costs(Grounder *grounder) {
    if (!grounder->builder.task.has_costs)
        return;
    const DraftOperator *too_dear = NULL;
    bool exact = false;
    int decimals = varying_decimals(grounder);
    for (; !exact && !too_dear && decimals < TOO_MANY_DECIMALS; decimals++)
        too_dear = apply_scale(grounder, power_of_ten(decimals), &exact);
    const bool rounds = (!exact || too_dear) && decimals > ROUNDED_DECIMALS + 1;
    if (rounds)
        too_dear = apply_scale(grounder, power_of_ten(ROUNDED_DECIMALS), &exact);
    if (too_dear) {
        const Action *action = &grounder->model->actions.items[too_dear->action];
        report_limit(grounder->log, action->place,
                     "a step of '%s' costs more than the limit of %lld", action->name,
                     (long long)(LARGEST_STEP_COST / grounder->builder.task.cost_scale));
    } else if (rounds) {
        const Model *model = grounder->model;
        report_warning(grounder->log, model->metric ? model->metric->place : model->problem_place,
                       "the cost of each step is rounded to %d decimals", ROUNDED_DECIMALS);
    }
}
