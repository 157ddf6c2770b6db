/* Engines add and compare costs as whole numbers, so this finds a common denominator of them all.
 *
 * Where costs depend on the state, it bounds the denominators that fluents can come to have. If
 * they have no bound, as after a division by a fluent, it takes one that most values divide, and
 * a step whose cost does not fit fails the question that meets it. Nothing is ever rounded. */
#include "read/ground/grounder.h"

/* A multiple of the denominator of each value that something can have. */
typedef int64_t Denominator;
enum { UNBOUNDED = 0, LARGEST_GUESSED_FACTOR = 100 };

/* These leave room for costs whose size is not known beforehand. */
static const Denominator LARGEST_FOR_VARYING = 1000000000000, LARGEST_GUESSED = 10000000000;

typedef struct {
    TaskBuilder *builder;
    RationalTable *table;
    const Rational *fixed_costs; /* by effect */
    Denominator *of_fluents;
} Scaling;

static Denominator product(Denominator a, Denominator b) {
    Denominator result;
    return __builtin_mul_overflow(a, b, &result) ? UNBOUNDED : result;
}

static Denominator common_multiple(Denominator a, Denominator b) {
    const Denominator divisor = greatest_common_divisor(a, b);
    return divisor ? product(a / divisor, b) : UNBOUNDED;
}

/* Makes the scale a multiple of the denominator, unless it would then pass `most`. */
static bool widen(Denominator *scale, Denominator denominator, Denominator most) {
    const Denominator wider = common_multiple(*scale, denominator);
    const bool fits = wider != UNBOUNDED && wider <= most;
    *scale = fits ? wider : *scale;
    return fits;
}

/* No step that needs an undefined number is taken. */
static Denominator number_denominator(const Scaling *scaling, Rational number) {
    return number ? rational_denominator(scaling->table, number) : 1;
}

static Denominator quantity_denominator(const Scaling *scaling, const Quantity *quantity) {
    if (quantity->kind == QUANTITY_EVENT)
        return 1;
    if (!quantity->left)
        return quantity->kind == QUANTITY_FLUENT ? scaling->of_fluents[quantity->fluent]
                                                 : number_denominator(scaling, quantity->number);
    const Quantity *left = quantity->left, *right = quantity->right;
    if (quantity->operation == ARITHMETIC_MULTIPLY && left->kind == QUANTITY_NUMBER) {
        left = quantity->right;
        right = quantity->left;
    }
    const Denominator of_left = quantity_denominator(scaling, left);
    if (quantity->operation < ARITHMETIC_MULTIPLY)
        return common_multiple(of_left, quantity_denominator(scaling, right));
    /* A constant factor may cancel, as in a charge that is a duration times its rate. */
    if (right->kind == QUANTITY_NUMBER && of_left != UNBOUNDED)
        return number_denominator(scaling,
                                  rational_combine(scaling->table, quantity->operation,
                                                   rational_fraction(scaling->table, 1, of_left),
                                                   right->number));
    return quantity->operation == ARITHMETIC_MULTIPLY
               ? product(of_left, quantity_denominator(scaling, right))
               : UNBOUNDED;
}

/* The least that every update keeps. Each one can only double so often before it is unbounded. */
static void bound_fluents(Scaling *scaling, Diagnostics *log) {
    const QuantityPool *pool = &scaling->builder->quantities;
    scaling->of_fluents = NEW_ARRAY(Denominator, pool->initial.count);
    for (FluentId fluent = 0; fluent < pool->initial.count; fluent++)
        scaling->of_fluents[fluent] = number_denominator(scaling, pool->initial.items[fluent]);
    for (bool grew = true; grew && diagnostics_going(log);) {
        grew = false;
        VECTOR_EACH (op, scaling->builder->operators)
            for (uint32_t i = 0; op->numbers && i < op->numbers->update_count; i++) {
                const Update *update = &op->numbers->updates[i];
                Denominator *known = &scaling->of_fluents[update->fluent];
                const Denominator wider =
                    common_multiple(*known, quantity_denominator(scaling, update->value));
                grew |= wider != *known;
                *known = wider;
            }
    }
}

/* A cost that is divided by a fluent most likely has one of the model's own numbers, or a small
 * one, for its denominator. */
static void guess_factors(const Scaling *scaling, Denominator *scale, Denominator most) {
    const QuantityPool *pool = &scaling->builder->quantities;
    VECTOR(Rational) divisors = {0};
    VECTOR_APPEND(divisors, pool->initial);
    VECTOR_EACH (op, scaling->builder->operators)
        for (uint32_t i = 0; op->numbers && i < op->numbers->update_count; i++)
            VECTOR_PUSH(divisors, op->numbers->updates[i].value->number);
    for (int32_t factor = 2; factor <= LARGEST_GUESSED_FACTOR; factor++)
        VECTOR_PUSH(divisors, rational_of(factor));
    VECTOR_EACH (divisor, divisors)
        widen(scale,
              number_denominator(scaling, rational_combine(scaling->table, ARITHMETIC_DIVIDE,
                                                           rational_of(1), *divisor)),
              most);
    free(divisors.items);
}

static bool any_cost_varies(const TaskBuilder *builder) {
    VECTOR_EACH (op, builder->operators)
        if (op->numbers && op->numbers->varying_cost)
            return true;
    return false;
}

static void widen_for_varying(Scaling *scaling, Diagnostics *log, Denominator *scale,
                              Denominator most) {
    bound_fluents(scaling, log);
    bool bounded = true;
    VECTOR_EACH (op, scaling->builder->operators)
        if (op->numbers && op->numbers->varying_cost && diagnostics_going(log))
            bounded &= widen(scale, quantity_denominator(scaling, op->numbers->varying_cost), most);
    if (!bounded)
        guess_factors(scaling, scale, most < LARGEST_GUESSED ? most : LARGEST_GUESSED);
    free(scaling->of_fluents);
}

/* The largest scale at which no step passes the limit; 0, with a report, if there is none. */
static Denominator largest_scale(const Scaling *scaling, Grounder *grounder) {
    Cost dearest = 1;
    VECTOR_EACH (op, scaling->builder->operators) {
        Cost sum = 0;
        for (uint32_t i = op->first_effect; i < op->first_effect + op->effect_count; i++) {
            Cost whole;
            bool exact;
            if (!rational_scale(scaling->table, scaling->fixed_costs[i], 1, &whole, &exact) ||
                whole > LARGEST_STEP_COST - sum - !exact) {
                const Action *action = &grounder->model->actions.items[op->action];
                report_limit(grounder->log, action->place,
                             "a step of '%s' costs more than the limit of %lld", action->name,
                             (long long)LARGEST_STEP_COST);
                return 0;
            }
            sum += whole + !exact;
        }
        dearest = sum > dearest ? sum : dearest;
    }
    return LARGEST_STEP_COST / dearest;
}

/* Keeps a cost that is no whole number of units, so that a plan's is still known exactly. */
static void charge_as_varying(const Scaling *scaling, DraftOperator *op, uint32_t effect) {
    TaskBuilder *builder = scaling->builder;
    QuantityPool *pool = &builder->quantities;
    const FormulaId condition =
        effect == op->first_effect
            ? FORMULA_TRUE
            : pool_conjoin(&builder->pool, builder->effects.items[effect].condition);
    DraftNumbers numbers = op->numbers ? *op->numbers : (DraftNumbers){0};
    const Quantity *zero = pool_number(pool, rational_of(0));
    numbers.varying_cost = pool_arithmetic(
        pool, ARITHMETIC_ADD, numbers.varying_cost ? numbers.varying_cost : zero,
        pool_if(pool, condition, pool_number(pool, scaling->fixed_costs[effect]), zero));
    op->numbers = arena_copy(&builder->scratch, &numbers, 1, sizeof numbers);
    builder->effects.items[effect].cost = 0;
}

static void apply_scale(const Scaling *scaling, Denominator scale) {
    TaskBuilder *builder = scaling->builder;
    builder->task.cost_scale = scale;
    VECTOR_EACH (op, builder->operators)
        for (uint32_t i = op->first_effect; i < op->first_effect + op->effect_count; i++) {
            bool exact;
            rational_scale(scaling->table, scaling->fixed_costs[i], scale,
                           &builder->effects.items[i].cost, &exact);
            if (!exact)
                charge_as_varying(scaling, op, i);
        }
}

void finish_costs(Grounder *grounder) {
    TaskBuilder *builder = &grounder->builder;
    if (!builder->task.has_costs)
        return;
    Scaling scaling = {builder, builder->quantities.rationals,
                       .fixed_costs = grounder->costs.of_effect.items};
    Denominator scale = 1, most = largest_scale(&scaling, grounder);
    if (!most)
        return;
    for (size_t i = 0; i < builder->effects.count; i++)
        builder->task.costs_outgrow_scale |=
            !widen(&scale, number_denominator(&scaling, scaling.fixed_costs[i]), most);
    if (any_cost_varies(builder)) {
        most = most < LARGEST_FOR_VARYING ? most : LARGEST_FOR_VARYING;
        widen_for_varying(&scaling, grounder->log, &scale, most);
    }
    /* Where costs are decimals, a bound is rounded down to their last place. */
    for (Denominator power = 1; power <= most; power *= 10)
        if (power % scale == 0) {
            scale = power;
            break;
        }
    apply_scale(&scaling, builder->task.costs_outgrow_scale ? 1 : scale);
}
