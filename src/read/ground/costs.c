/* The metric as a cost for each step.
 *
 * A metric is a cost if it is a weighted sum of the time and of functions that steps only increase.
 * Where actions may overlap, the time is the makespan, and no part of the cost.
 * cost_scale.c turns the costs into whole numbers. */
#include "read/ground/grounder.h"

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
                             ground_quantity(grounder, factor, USE_COMPARED)->number);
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
        grounder->builder.task.time_cost =
            combine(grounder, ARITHMETIC_ADD, grounder->builder.task.time_cost, weight);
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
    task->time_cost = rational_of(0);
    if (model->metric && weigh(grounder, model->metric, rational_of(1))) {
        const bool is_makespan = model_has_time(model) && !task->sequential;
        task->time_cost = is_makespan ? rational_of(0) : task->time_cost;
        /* Where no action takes time, the total time is the plan's length. */
        task->has_costs = task->sequential || costs->weights.count ||
                          (!is_makespan && task->time_cost != rational_of(1));
        return;
    }
    costs->metric_is_ignored = model->metric != NULL;
    if (model->metric)
        report_warning(grounder->log, model->metric->place,
                       "this metric is ignored: only a sum that steps never lower can be a cost");
    costs->weights.count = 0;
    task->time_cost = rational_of(task->sequential);
    const LiftedAtom total = {.predicate = grounder->numbers.total_cost};
    if (task->sequential)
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
    if (grounder->builder.task.time_cost == rational_of(0) ||
        (!duration && grounder->model->is_durative))
        return;
    charge(grounder, grounder->builder.task.time_cost,
           duration ? duration : pool_number(&grounder->builder.quantities, rational_of(1)),
           FORMULA_TRUE, cost);
}
