/* Writes out the operators that were reached: their preconditions, effects, updates and costs. */
#include "read/ground/operator_work.h"

#include <string.h>

static IdList ground_changes(const Instantiation *work, const LiftedEffect *effect) {
    const size_t base = work->pool->stack.count;
    VECTOR_EACH (atom, effect->adds)
        pool_push(work->pool, ground_atom(work->grounder, atom));
    VECTOR_EACH (atom, effect->deletes)
        pool_push(work->pool, literal_opposite(ground_atom(work->grounder, atom)));
    return builder_take_changes(&work->grounder->builder, base);
}

static void note_updates(OperatorWork *op, const LiftedEffect *effect, FormulaId condition) {
    Grounder *grounder = op->work.grounder;
    VECTOR_EACH (lifted, effect->updates) {
        const GroundUpdate update = effect->at_end ? ground_update_at_end(op, lifted, condition)
                                                   : ground_update(grounder, lifted, condition);
        charge_update(grounder, op->action, lifted, &update, &op->cost);
        VECTOR_PUSH(op->pending, update);
    }
}

void push_effect(OperatorWork *op, DraftEffect effect) {
    Grounder *grounder = op->work.grounder;
    if (grounder->builder.task.has_costs) {
        grounder->costs.of_effect.count = grounder->builder.effects.count;
        VECTOR_PUSH(grounder->costs.of_effect, op->cost.fixed);
    }
    VECTOR_PUSH(grounder->builder.effects, effect);
    op->cost.fixed = rational_of(0);
}

/* Where the condition of the effect in hand is true, or else where it is false. */
static FormulaId ground_effect_condition(OperatorWork *op, bool holds) {
    FormulaId early = ground_formula(&op->work, signed_of(&op->effect->condition, holds));
    if (!op->effect->at_end)
        return early;
    early = op->is_end ? held_at_start(op, early) : early;
    const FormulaId late = ground_at_end(op, signed_of(&op->effect->end_condition, holds));
    return (holds ? pool_and : pool_or)(op->work.pool, early, late);
}

/* Where the effect in hand is a part of the operator. */
static FormulaId effect_belongs(const OperatorWork *op) {
    return op->effect->at_end && !op->is_end ? op->at_once : FORMULA_TRUE;
}

/* A step cannot be taken where the condition of one of its effects is undefined. */
static void require_defined_condition(OperatorWork *op) {
    if (!effect_compares(op->effect))
        return;
    FormulaPool *pool = op->work.pool;
    op->work.in_effect = true;
    const FormulaId holds = ground_effect_condition(op, true);
    const FormulaId fails = ground_effect_condition(op, false);
    op->work.in_effect = false;
    if (fails != pool_negate(pool, holds))
        VECTOR_PUSH(op->required,
                    pool_implies(pool, effect_belongs(op), pool_or(pool, holds, fails)));
}

static bool visit_effect(void *context) {
    OperatorWork *op = context;
    const Instantiation *work = &op->work;
    Grounder *grounder = work->grounder;
    if (!count_instance(grounder, op->join, work->owner, op->effect->place))
        return false;
    require_defined_condition(op);
    DraftEffect effect = {0};
    if (op->effect->at_end)
        pool_push(work->pool,
                  pool_and(work->pool, effect_belongs(op), ground_effect_condition(op, true)));
    else
        push_conjuncts(work, &op->effect->condition, op->join != NULL);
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

void ground_other_effects(OperatorWork *op, bool at_end) {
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

static const DraftNumbers *keep_numbers(OperatorWork *op, const Quantity *event) {
    TaskBuilder *builder = &op->work.grounder->builder;
    if (!op->updates.count && !op->cost.varying && !event)
        return NULL;
    const DraftNumbers numbers = {ARENA_KEEP(&builder->arena, op->updates),
                                  (uint32_t)op->updates.count, op->cost.varying,
                                  op->is_end ? NULL : op->duration, event};
    return arena_copy(&builder->scratch, &numbers, 1, sizeof numbers);
}

bool begin_operator(OperatorWork *op, const LiftedEffect *unconditional) {
    Grounder *grounder = op->work.grounder;
    TaskBuilder *builder = &grounder->builder;
    ticks_add(300);
    op->required.count = op->updates.count = 0;
    op->cost = (StepCost){.fixed = rational_of(0)};
    DraftEffect first = {.cost = !builder->task.has_costs};
    if (!builder_take_condition(builder, 0, &first.condition) ||
        !DIAGNOSTICS_RESERVE(grounder->log, builder->effects, 1) ||
        !DIAGNOSTICS_RESERVE(grounder->log, builder->operators, 1))
        return false;
    if (builder->task.has_costs)
        charge_time(grounder, op->duration, &op->cost);
    note_updates(op, unconditional, FORMULA_TRUE);
    first.changes = ground_changes(&op->work, unconditional);
    op->first_effect = (uint32_t)builder->effects.count;
    push_effect(op, first);
    return true;
}

void push_change(OperatorWork *op, FormulaId condition, FormulaId literal) {
    TaskBuilder *builder = &op->work.grounder->builder;
    DraftEffect effect = {0};
    pool_push(op->work.pool, condition);
    builder_take_condition(builder, 0, &effect.condition);
    pool_push(op->work.pool, literal);
    effect.changes = builder_take_changes(builder, 0);
    push_effect(op, effect);
}

void finish_operator(OperatorWork *op, DraftOperator draft, const Quantity *event) {
    Grounder *grounder = op->work.grounder;
    TaskBuilder *builder = &grounder->builder;
    size_t midway = builder->midway.count; /* where this operator's begin */
    while (midway && builder->midway.items[midway - 1].formulas.op == builder->operators.count)
        midway--;
    draft.dropped_as_idle =
        !grounder->keep_noops && !op->updates.count && midway == builder->midway.count &&
        (!event || event->event == EVENT_WHOLE) && operator_is_idle(grounder, op->action);
    if (event && event->fluent != NO_ID) {
        VECTOR_PUSH(op->required, pool_defined(&builder->quantities, event));
        VECTOR_PUSH(op->updates, (Update){event->fluent, event});
    }
    if (!add_required(op)) {
        builder->effects.count = op->first_effect;
        builder->midway.count = midway;
        return;
    }
    draft.first_effect = op->first_effect;
    draft.effect_count = (uint32_t)builder->effects.count - draft.first_effect;
    draft.numbers = keep_numbers(op, event);
    VECTOR_PUSH(builder->operators, draft);
}

static void ground_instantaneous(OperatorWork *op, DraftOperator draft) {
    push_conjuncts(&op->work, &op->action->precondition, true);
    if (!begin_operator(op, op->action->effects.items))
        return;
    ground_other_effects(op, false);
    FormulaId change;
    const Quantity *event = ground_instant(op->work.grounder, draft.action, &op->required, &change);
    if (change != FORMULA_TRUE)
        push_change(op, FORMULA_TRUE, change);
    finish_operator(op, draft, event);
}

static void ground_action(Grounder *grounder, uint32_t id) {
    const Action *action = &grounder->model->actions.items[id];
    const Instances *instances = &grounder->operators[id];
    const uint32_t arity = action->scope.parameter_count;
    OperatorWork op = {.work = {grounder, &grounder->builder.pool, &grounder->action_joins[id],
                                .owner = action->name},
                       .action = action};
    if (action->durative)
        op.regression = regression_new(grounder, action, false);
    for (uint32_t i = 0; i < instances->count && diagnostics_going(grounder->log); i++) {
        const IdList arguments = {instances->arguments.items + (size_t)i * arity, arity};
        memcpy(grounder->joiner.binding.items, arguments.items, arity * sizeof *arguments.items);
        op.instance = i;
        (action->durative ? ground_durative : ground_instantaneous)(
            &op, (DraftOperator){.action = id, .arguments = arguments});
    }
    regression_free(&op.regression);
    free(op.required.items);
    free(op.pending.items);
    free(op.updates.items);
    free(op.remembered.items);
    free(op.required_at_start.items);
}

void ground_operators(Grounder *grounder) {
    budget_report(grounder->log->budget, "grounding: writing out %zu operators",
                  grounder->operator_count);
    for (uint32_t id = 0; id < grounder->model->actions.count; id++)
        ground_action(grounder, id);
}
