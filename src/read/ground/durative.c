/* A durative action as operators: a start and an end, or one for both where the end follows at
 * once. That is so with --sequential, and where the duration is 0. */
#include "read/ground/ground.h"
#include "read/ground/operator_work.h"

static QuantityPool *quantities(const OperatorWork *op) {
    return &op->work.grounder->builder.quantities;
}

static const Quantity *zero(const OperatorWork *op) {
    return pool_number(quantities(op), rational_of(0));
}

/* ---- Durations ---- */

void duration_bound(QuantityPool *pool, DurationChoice *choice, Relation relation,
                    const Quantity *value) {
    const Quantity **tightest = &choice->tightest[relation];
    *tightest =
        *tightest ? pool_if(pool, pool_compare(pool, relation, value, *tightest), value, *tightest)
                  : value;
}

const Quantity *duration_chosen(QuantityPool *pool, const DurationChoice *choice) {
    const Quantity *none = pool_number(pool, rational_of(0)),
                   *least = choice->tightest[RELATION_AT_LEAST];
    return choice->tightest[RELATION_EQUAL] ? choice->tightest[RELATION_EQUAL]
           : least ? pool_if(pool, pool_compare(pool, RELATION_AT_LEAST, least, none), least, none)
                   : choice->tightest[RELATION_AT_MOST];
}

/* Sets the operator's duration, and gives the least and the greatest that it may have. */
static void ground_duration(OperatorWork *op, const Quantity **least, const Quantity **most) {
    Grounder *grounder = op->work.grounder;
    QuantityPool *pool = quantities(op);
    const Durative *durative = op->action->durative;
    DurationChoice choice = {0};
    VECTOR_EACH (bound, durative->bounds)
        duration_bound(pool, &choice, bound->relation,
                       ground_quantity(grounder, &bound->quantity, USE_NEEDED));
    *least = *most = op->duration = duration_chosen(pool, &choice);
    VECTOR_EACH (bound, durative->bounds) {
        const Quantity *value = ground_quantity(grounder, &bound->quantity, USE_NEEDED);
        if (value != op->duration)
            VECTOR_PUSH(op->required_at_start,
                        pool_compare(pool, bound->relation, op->duration, value));
    }
    VECTOR_PUSH(op->required_at_start,
                pool_compare(pool, RELATION_AT_LEAST, op->duration, zero(op)));
    if (grounder->builder.task.sequential || choice.tightest[RELATION_EQUAL])
        return;
    *least = choice.tightest[RELATION_AT_LEAST] ? op->duration : zero(op);
    *most = choice.tightest[RELATION_AT_MOST] ? choice.tightest[RELATION_AT_MOST]
                                              : pool_number(pool, RATIONAL_UNDEFINED);
}

/* A distance over a changing speed never is, which spares its start conditional effects. */
static FormulaId is_zero(const OperatorWork *op, const Quantity *quantity) {
    const bool divides =
        quantity->kind == QUANTITY_ARITHMETIC && quantity->operation == ARITHMETIC_DIVIDE;
    return divides ? is_zero(op, quantity->left)
                   : pool_compare(quantities(op), RELATION_EQUAL, quantity, zero(op));
}

/* ---- What the end reads ---- */

static const Quantity *remember(OperatorWork *op, const Quantity *value) {
    VECTOR_EACH (known, op->remembered)
        if (known->value == value)
            return known->fluent;
    const Quantity *fluent =
        add_internal_fluent(op->work.grounder, "(remembered)", rational_of(0), op->action->place);
    VECTOR_PUSH(op->remembered, (Remembered){fluent, value});
    return fluent;
}

FormulaId held_at_start(OperatorWork *op, FormulaId formula) {
    QuantityPool *pool = quantities(op);
    const Quantity *one = pool_number(pool, rational_of(1));
    return formula <= FORMULA_FALSE
               ? formula
               : pool_compare(pool, RELATION_EQUAL,
                              remember(op, pool_if(pool, formula, one, zero(op))), one);
}

/* Says what ?duration stands for in what is grounded next. */
static void set_duration(OperatorWork *op, bool at_end) {
    const bool is_known =
        op->duration->kind == QUANTITY_NUMBER || !op->action->durative->reads_duration;
    op->work.grounder->numbers.duration = !at_end || is_known ? op->duration
                                          : op->is_end
                                              ? remember(op, op->duration)
                                              : pool_fluent(quantities(op), FLUENT_DURATION);
}

FormulaId ground_at_end(OperatorWork *op, Signed condition) {
    set_duration(op, true);
    const FormulaId formula = ground_formula(&op->work, condition);
    set_duration(op, false);
    return op->is_end ? formula : regress_formula(&op->regression, formula);
}

GroundUpdate ground_update_at_end(OperatorWork *op, const LiftedUpdate *update,
                                  FormulaId condition) {
    set_duration(op, true);
    GroundUpdate ground = ground_update(op->work.grounder, update, condition);
    set_duration(op, false);
    if (!op->is_end)
        ground.amount = regress_quantity(&op->regression, ground.amount);
    return ground;
}

/* ---- An end that follows at once ---- */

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

/* Trajectory constraints see the state after the start too, unless the action takes no time. */
static void note_midway(OperatorWork *op) {
    TaskBuilder *builder = &op->work.grounder->builder;
    FormulaPool *pool = op->work.pool;
    const FormulaId instant = builder->constraints.count ? is_zero(op, op->duration) : FORMULA_TRUE;
    for (uint32_t id = 0; instant != FORMULA_TRUE && id < builder->constraints.count; id++) {
        const TrajectoryConstraint *constraint = &builder->constraints.items[id];
        DraftMidway draft = {id, {.op = (OperatorId)builder->operators.count}};
        bool differs = false;
        for (size_t i = 0;
             constraint->kind != TRAJECTORY_AT_END && i < COUNT_OF(constraint->formulas); i++) {
            const FormulaId before = constraint->formulas[i];
            const FormulaId after = regress_formula(&op->regression, before);
            differs |= after != before;
            draft.formulas.formulas[i] = pool_or(pool, pool_and(pool, instant, before),
                                                 pool_and(pool, pool_negate(pool, instant), after));
        }
        if (differs && count_instance(op->work.grounder, NULL, op->work.owner, op->action->place))
            VECTOR_PUSH(builder->midway, draft);
    }
}

static void append_end(OperatorWork *op) {
    Grounder *grounder = op->work.grounder;
    const uint32_t first_late = (uint32_t)grounder->builder.effects.count;
    regression_begin(&op->regression, op->first_effect, first_late, &op->updates, op->duration);
    if (grounder->builder.task.sequential)
        note_midway(op);
    const FormulaId condition =
        ground_at_end(op, signed_of(&op->action->durative->end_condition, true));
    VECTOR_PUSH(op->required, pool_implies(op->work.pool, op->at_once, condition));
    ground_other_effects(op, true);
    const uint32_t end = (uint32_t)grounder->builder.effects.count;
    for (uint32_t i = op->first_effect; i < first_late && diagnostics_going(grounder->log); i++)
        yield_to_end(op, i, first_late, end);
}

/* ---- A start and an end of their own ---- */

/* It comes first, since it decides what the start must remember. */
static void ground_end(OperatorWork *op, DraftOperator draft, FactId running) {
    static const LiftedEffect NOTHING = {0};
    Grounder *grounder = op->work.grounder;
    op->is_end = true;
    IdVector conjuncts = {0};
    VECTOR_EACH (conjunct, op->action->durative->end_condition.children) {
        VECTOR_PUSH(conjuncts, ground_at_end(op, signed_of(conjunct, true)));
        if (conjunct->is_invariant)
            note_invariant(grounder, running, VECTOR_LAST(conjuncts));
    }
    VECTOR_APPEND(op->work.pool->stack, conjuncts);
    VECTOR_FREE(conjuncts);
    pool_push(op->work.pool, literal_of(running, true));
    if (begin_operator(op, &NOTHING)) {
        push_change(op, FORMULA_TRUE, literal_of(running, false));
        ground_other_effects(op, true);
        VECTOR_EACH (known, op->remembered)
            VECTOR_PUSH(op->updates, (Update){known->fluent->fluent, zero(op)});
        finish_operator(op, draft, ground_event(grounder, EVENT_END, running, zero(op), zero(op)));
    }
    op->is_end = false;
}

static void begin_running(OperatorWork *op, FactId running) {
    VECTOR_PUSH(op->required, literal_of(running, false));
    push_change(op, pool_negate(op->work.pool, op->at_once), literal_of(running, true));
    VECTOR_EACH (known, op->remembered)
        VECTOR_PUSH(op->updates,
                    (Update){known->fluent->fluent,
                             pool_if(quantities(op), op->at_once, zero(op), known->value)});
}

void ground_durative(OperatorWork *op, DraftOperator draft) {
    Grounder *grounder = op->work.grounder;
    const bool sequential = grounder->builder.task.sequential;
    op->remembered.count = op->required_at_start.count = 0;
    const Quantity *least, *most;
    ground_duration(op, &least, &most);
    set_duration(op, false);
    op->at_once = sequential ? FORMULA_TRUE : is_zero(op, most);
    const bool is_whole = op->at_once == FORMULA_TRUE;
    const FactId running = is_whole ? NO_ID : running_fact(grounder, draft.action, op->instance);
    if (!is_whole)
        ground_end(op, draft, running);
    push_conjuncts(&op->work, &op->action->precondition, true);
    if (!begin_operator(op, op->action->durative->effects.items))
        return;
    VECTOR_APPEND(op->required, op->required_at_start);
    ground_other_effects(op, false);
    if (op->at_once != FORMULA_FALSE)
        append_end(op);
    if (!is_whole)
        begin_running(op, running);
    finish_operator(
        op, draft,
        ground_event(grounder, is_whole ? EVENT_WHOLE : EVENT_START, running, least, most));
}
