/* Writes out the operators that were reached: their preconditions, effects, updates and costs. */
#include "read/ground/ground.h"
#include "read/ground/instantiate.h"
#include "read/ground/regression.h"

#include <string.h>

typedef struct {
    Instantiation work;
    const Action *action;
    Regression regression; /* for a durative action */

    const LiftedEffect *effect;
    Join *join; /* of the effect, if it has variables */

    uint32_t first_effect;
    const Quantity *duration;
    IdVector required; /* more preconditions, which the effects give rise to */
    GroundUpdates pending;
    Updates updates;
    StepCost cost;
} OperatorWork;

static IdList ground_changes(const Instantiation *work, const LiftedEffect *effect) {
    const size_t base = work->pool->stack.count;
    VECTOR_EACH (atom, effect->adds)
        pool_push(work->pool, ground_atom(work->grounder, atom));
    VECTOR_EACH (atom, effect->deletes)
        pool_push(work->pool, literal_opposite(ground_atom(work->grounder, atom)));
    return builder_take_changes(&work->grounder->builder, base);
}

/* Says what ?duration stands for in what is grounded next. */
static void set_duration(const OperatorWork *op, bool to_be_regressed) {
    Grounder *grounder = op->work.grounder;
    grounder->numbers.duration = to_be_regressed
                                     ? pool_fluent(&grounder->builder.quantities, FLUENT_DURATION)
                                     : op->duration;
}

static void note_updates(OperatorWork *op, const LiftedEffect *effect, FormulaId condition) {
    Grounder *grounder = op->work.grounder;
    VECTOR_EACH (lifted, effect->updates) {
        set_duration(op, effect->at_end);
        GroundUpdate update = ground_update(grounder, lifted, condition);
        set_duration(op, false);
        if (effect->at_end)
            update.amount = regress_quantity(&op->regression, update.amount);
        charge_update(grounder, op->action, lifted, &update, &op->cost);
        VECTOR_PUSH(op->pending, update);
    }
}

/* It gets the fixed cost that has built up since the last one. */
static void push_effect(OperatorWork *op, DraftEffect effect) {
    Grounder *grounder = op->work.grounder;
    if (grounder->builder.task.has_costs) {
        grounder->costs.of_effect.count = grounder->builder.effects.count;
        VECTOR_PUSH(grounder->costs.of_effect, op->cost.fixed);
    }
    VECTOR_PUSH(grounder->builder.effects, effect);
    op->cost.fixed = rational_of(0);
}

static FormulaId ground_at_end(OperatorWork *op, Signed condition) {
    set_duration(op, true);
    const FormulaId formula = ground_formula(&op->work, condition);
    set_duration(op, false);
    return regress_formula(&op->regression, formula);
}

/* Where the condition of the effect in hand is true, or else where it is false. */
static FormulaId ground_effect_condition(OperatorWork *op, bool holds) {
    const FormulaId early = ground_formula(&op->work, signed_of(&op->effect->condition, holds));
    if (!op->effect->at_end)
        return early;
    const FormulaId late = ground_at_end(op, signed_of(&op->effect->end_condition, holds));
    return (holds ? pool_and : pool_or)(op->work.pool, early, late);
}

/* A step cannot be taken where the condition of one of its effects is undefined. */
static void require_defined_condition(OperatorWork *op) {
    if (!effect_compares(op->effect))
        return;
    op->work.in_effect = true;
    const FormulaId holds = ground_effect_condition(op, true);
    const FormulaId fails = ground_effect_condition(op, false);
    op->work.in_effect = false;
    if (fails != pool_negate(op->work.pool, holds))
        VECTOR_PUSH(op->required, pool_or(op->work.pool, holds, fails));
}

static bool visit_effect(void *context) {
    OperatorWork *op = context;
    const Instantiation *work = &op->work;
    Grounder *grounder = work->grounder;
    if (!count_instance(grounder, op->join, work->owner, op->effect->place))
        return false;
    require_defined_condition(op);
    DraftEffect effect = {0};
    push_conjuncts(work, &op->effect->condition, op->join != NULL);
    if (op->effect->at_end)
        pool_push(work->pool, ground_at_end(op, signed_of(&op->effect->end_condition, true)));
    if (!builder_take_condition(&grounder->builder, 0, &effect.condition))
        return true;
    if (op->effect->updates.count)
        note_updates(op, op->effect, pool_conjoin(work->pool, effect.condition));
    effect.changes = ground_changes(work, op->effect);
    if ((effect.changes.count || op->cost.fixed != rational_of(0)) &&
        DIAGNOSTICS_RESERVE(grounder->log, grounder->builder.effects, 1))
        push_effect(op, effect);
    return true;
}

static void ground_other_effects(OperatorWork *op, bool at_end) {
    const LiftedEffects effects = action_effects(op->action);
    for (uint32_t i = 1; i < effects.count; i++) {
        op->effect = &effects.items[i];
        op->join = op->work.joins->effects[i];
        if (op->effect->at_end == at_end)
            run_join(op->work.grounder, op->join, visit_effect, op);
    }
    if (op->pending.count)
        settle_updates(op->work.grounder, &op->pending, &op->updates, &op->required);
}

/* ---- Durative actions ---- */

void duration_bound(QuantityPool *pool, DurationChoice *choice, Relation relation,
                    const Quantity *value) {
    const Quantity **tightest = &choice->tightest[relation];
    *tightest =
        *tightest ? pool_if(pool, pool_compare(pool, relation, value, *tightest), value, *tightest)
                  : value;
}

const Quantity *duration_chosen(QuantityPool *pool, const DurationChoice *choice) {
    const Quantity *zero = pool_number(pool, rational_of(0)),
                   *least = choice->tightest[RELATION_AT_LEAST];
    return choice->tightest[RELATION_EQUAL] ? choice->tightest[RELATION_EQUAL]
           : least ? pool_if(pool, pool_compare(pool, RELATION_AT_LEAST, least, zero), least, zero)
                   : choice->tightest[RELATION_AT_MOST];
}

static const Quantity *ground_duration(OperatorWork *op) {
    Grounder *grounder = op->work.grounder;
    QuantityPool *pool = &grounder->builder.quantities;
    const Durative *durative = op->action->durative;
    DurationChoice choice = {0};
    VECTOR_EACH (bound, durative->bounds)
        duration_bound(pool, &choice, bound->relation,
                       ground_quantity(grounder, &bound->quantity, USE_NEEDED));
    const Quantity *duration = duration_chosen(pool, &choice);
    VECTOR_EACH (bound, durative->bounds) {
        const Quantity *value = ground_quantity(grounder, &bound->quantity, USE_NEEDED);
        if (value != duration)
            VECTOR_PUSH(op->required, pool_compare(pool, bound->relation, duration, value));
    }
    VECTOR_PUSH(op->required,
                pool_compare(pool, RELATION_AT_LEAST, duration, pool_number(pool, rational_of(0))));
    return duration;
}

/* In an operator an add wins, but one at the start must give way to a delete at the end. */
static void yield_to_end(OperatorWork *op, uint32_t index, uint32_t first_late, uint32_t end) {
    TaskBuilder *builder = &op->work.grounder->builder;
    FormulaPool *pool = op->work.pool;
    const DraftEffect early = builder->effects.items[index];
    VECTOR_EACH (literal, early.changes) {
        const FormulaId undone = literal_holds(*literal)
                                     ? effects_achieve(builder, op->first_effect, first_late, end,
                                                       literal_opposite(*literal))
                                     : FORMULA_FALSE;
        if (undone == FORMULA_FALSE) {
            pool_push(pool, *literal);
            continue;
        }
        const size_t base = pool->stack.count;
        pool_push(pool, pool_negate(pool, undone));
        if (index != op->first_effect)
            pool_push(pool, pool_conjoin(pool, early.condition));
        DraftEffect effect = {.changes = {literal, 1}};
        if (builder_take_condition(builder, base, &effect.condition))
            push_effect(op, effect);
    }
    builder->effects.items[index].changes = builder_take_changes(builder, 0);
}

static void ground_end(OperatorWork *op) {
    Grounder *grounder = op->work.grounder;
    const uint32_t first_late = (uint32_t)grounder->builder.effects.count;
    regression_begin(&op->regression, op->first_effect, &op->updates, op->duration);
    const FormulaId condition =
        ground_at_end(op, signed_of(&op->action->durative->end_condition, true));
    VECTOR_PUSH(op->required, condition);
    ground_other_effects(op, true);
    const uint32_t end = (uint32_t)grounder->builder.effects.count;
    for (uint32_t i = op->first_effect; i < first_late && diagnostics_going(grounder->log); i++)
        yield_to_end(op, i, first_late, end);
}

/* ---- Operators ---- */

/* False if the precondition then never holds. */
static bool add_required(OperatorWork *op) {
    TaskBuilder *builder = &op->work.grounder->builder;
    if (!op->required.count)
        return true;
    IdList *precondition = &builder->effects.items[op->first_effect].condition;
    VECTOR_APPEND(builder->pool.stack, *precondition);
    VECTOR_APPEND(builder->pool.stack, op->required);
    return builder_take_condition(builder, 0, precondition);
}

static const DraftNumbers *keep_numbers(OperatorWork *op) {
    TaskBuilder *builder = &op->work.grounder->builder;
    if (!op->updates.count && !op->cost.varying && !op->duration)
        return NULL;
    const DraftNumbers numbers = {ARENA_KEEP(&builder->arena, op->updates),
                                  (uint32_t)op->updates.count, op->cost.varying, op->duration};
    return arena_copy(&builder->scratch, &numbers, 1, sizeof numbers);
}

static void ground_operator(OperatorWork *op, DraftOperator draft) {
    Grounder *grounder = op->work.grounder;
    TaskBuilder *builder = &grounder->builder;
    ticks_add(300);
    op->required.count = op->updates.count = 0;
    op->cost = (StepCost){.fixed = rational_of(0)};
    op->duration = op->action->durative ? ground_duration(op) : NULL;
    set_duration(op, false);
    DraftEffect first = {.cost = !builder->task.has_costs};
    push_conjuncts(&op->work, &op->action->precondition, true);
    if (!builder_take_condition(builder, 0, &first.condition) ||
        !DIAGNOSTICS_RESERVE(grounder->log, builder->effects, 1) ||
        !DIAGNOSTICS_RESERVE(grounder->log, builder->operators, 1))
        return;
    const LiftedEffect *unconditional = action_effects(op->action).items;
    if (builder->task.has_costs)
        charge_time(grounder, op->duration, &op->cost);
    note_updates(op, unconditional, FORMULA_TRUE);
    first.changes = ground_changes(&op->work, unconditional);
    draft.first_effect = op->first_effect = (uint32_t)builder->effects.count;
    push_effect(op, first);
    ground_other_effects(op, false);
    if (op->duration)
        ground_end(op);
    if (!add_required(op)) {
        builder->effects.count = draft.first_effect;
        return;
    }
    draft.effect_count = (uint32_t)builder->effects.count - draft.first_effect;
    draft.numbers = keep_numbers(op);
    draft.dropped_as_idle =
        !grounder->keep_noops && !op->updates.count && operator_is_idle(grounder, op->action);
    VECTOR_PUSH(builder->operators, draft);
}

static void ground_action(Grounder *grounder, uint32_t id) {
    const Action *action = &grounder->model->actions.items[id];
    const Instances *instances = &grounder->operators[id];
    const uint32_t arity = action->scope.parameter_count;
    OperatorWork op = {.work = {grounder, &grounder->builder.pool, &grounder->action_joins[id],
                                .owner = action->name},
                       .action = action};
    if (action->durative)
        op.regression = regression_new(grounder, action);
    for (uint32_t i = 0; i < instances->count && diagnostics_going(grounder->log); i++) {
        const IdList arguments = {instances->arguments.items + (size_t)i * arity, arity};
        memcpy(grounder->joiner.binding.items, arguments.items, arity * sizeof *arguments.items);
        ground_operator(&op, (DraftOperator){.action = id, .arguments = arguments});
    }
    regression_free(&op.regression);
    free(op.required.items);
    free(op.pending.items);
    free(op.updates.items);
}

void ground_operators(Grounder *grounder) {
    budget_report(grounder->log->budget, "grounding: writing out %zu operators",
                  grounder->operator_count);
    for (uint32_t id = 0; id < grounder->model->actions.count; id++)
        ground_action(grounder, id);
}
