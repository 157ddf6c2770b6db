/* Writes out conditions and effects exactly, for the operators and atoms that were reached. */
#include "base/digraph.h"
#include "read/ground/grounder.h"

#include <string.h>

/* The action, rule or goal in hand. Its variables' values are in the joiner's binding. */
typedef struct {
    Grounder *grounder;
    FormulaPool *pool;
    const ScopeJoins *joins;
    const char *owner;
} Instantiation;

/* The database no longer grows, so one plan serves for good. */
static void run_join(Grounder *grounder, Join *join, bool (*visit)(void *), void *context) {
    if (!join->steps) {
        for (uint32_t i = 0; i < join->atom_count; i++)
            join->atoms[i].end = join->atoms[i].view->row_count;
        join_plan(&grounder->joiner, join);
    }
    join_run(&grounder->joiner, join, visit, context);
}

static FormulaId ground_atom(Grounder *grounder, const LiftedAtom *atom) {
    const FactId fact = database_find(&grounder->database, atom, grounder->joiner.binding.items);
    if (fact == NO_ID)
        return FORMULA_FALSE;
    const bool stays = fact < grounder->model->init.count &&
                       !grounder->model->predicates.items[atom->predicate].is_deleted;
    return stays ? FORMULA_TRUE : literal_of(fact, true);
}

static FormulaId ground_formula(const Instantiation *work, Signed formula);

/* False if the part decides its junction, so that no further parts are needed. */
static bool push_part(const Instantiation *work, FormulaKind kind, Signed part) {
    const FormulaId id = ground_formula(work, part);
    if (id != literal_opposite(deciding_constant(kind)))
        pool_push(work->pool, id);
    return id != deciding_constant(kind);
}

typedef struct {
    const Instantiation *work;
    FormulaKind kind;
    Signed body;
    const Join *join;
    Place place;
} Quantified;

static bool visit_quantified(void *context) {
    const Quantified *quantified = context;
    const Instantiation *work = quantified->work;
    return push_part(work, quantified->kind, quantified->body) &&
           count_instance(work->grounder, quantified->join, work->owner, quantified->place);
}

static FormulaId ground_literal(const Instantiation *work, Signed formula) {
    const LiftedAtom *atom = &formula.expression->atom;
    const uint32_t *binding = work->grounder->joiner.binding.items;
    FormulaId id = FORMULA_FALSE;
    if (atom->predicate != NO_ID)
        id = ground_atom(work->grounder, atom);
    else if (term_object(&atom->arguments.items[0], binding) ==
             term_object(&atom->arguments.items[1], binding))
        id = FORMULA_TRUE;
    return formula.positive ? id : literal_opposite(id);
}

static FormulaId ground_formula(const Instantiation *work, Signed formula) {
    const Expression *expression = formula.expression;
    const ExpressionKind shape = signed_kind(formula);
    if (shape == EXPRESSION_ATOM || shape == EXPRESSION_EQUAL)
        return ground_literal(work, formula);
    const FormulaKind kind =
        shape == EXPRESSION_AND || shape == EXPRESSION_FORALL ? FORMULA_AND : FORMULA_OR;
    const size_t base = work->pool->stack.count;
    if (expression->variables.count) {
        Join *join = work->joins->quantifiers[expression->variables.items[0]];
        Quantified quantified = {work, kind,
                                 signed_of(quantified_body(expression), formula.positive), join,
                                 expression->place};
        run_join(work->grounder, join, visit_quantified, &quantified);
    } else {
        for (uint32_t i = 0; i < expression->children.count; i++)
            if (!push_part(work, kind, signed_child(formula, i)))
                break;
    }
    if (work->grounder->log->stopped)
        work->pool->stack.count = base;
    return pool_combine(work->pool, kind, base);
}

/* If a join has found the conjunction possible, its static literals are known to hold. */
static void push_conjuncts(const Instantiation *work, const Expression *conjunction, bool joined) {
    const Predicate *predicates = work->grounder->model->predicates.items;
    VECTOR_EACH (conjunct, conjunction->children) {
        const Signed part = signed_of(conjunct, true);
        const bool known = part.expression->kind == EXPRESSION_EQUAL ||
                           (part.expression->kind == EXPRESSION_ATOM &&
                            predicate_is_static(&predicates[part.expression->atom.predicate]));
        if (!(joined && known) && !push_part(work, FORMULA_AND, part))
            return;
    }
}

typedef struct {
    Instantiation work;
    const Action *action;
    const LiftedEffect *effect;
    Join *join;        /* of the effect, if it has variables */
    IdVector excluded; /* the conditions of effects whose cost is undefined */
} OperatorWork;

static IdList ground_changes(const Instantiation *work, const LiftedEffect *effect) {
    const size_t base = work->pool->stack.count;
    VECTOR_EACH (atom, effect->adds)
        pool_push(work->pool, ground_atom(work->grounder, atom));
    VECTOR_EACH (atom, effect->deletes)
        pool_push(work->pool, literal_opposite(ground_atom(work->grounder, atom)));
    return builder_take_changes(&work->grounder->builder, base);
}

static bool visit_effect(void *context) {
    OperatorWork *op = context;
    const Instantiation *work = &op->work;
    Grounder *grounder = work->grounder;
    if (!count_instance(grounder, op->join, work->owner, op->effect->place))
        return false;
    DraftEffect effect;
    push_conjuncts(work, &op->effect->condition, op->join != NULL);
    if (!builder_take_condition(&grounder->builder, 0, &effect.condition))
        return true;
    if (!effect_cost(grounder, op->action, op->effect, &effect.cost)) {
        VECTOR_EACH (part, effect.condition)
            pool_push(work->pool, *part);
        const FormulaId condition = pool_combine(work->pool, FORMULA_AND, 0);
        VECTOR_PUSH(op->excluded, condition);
        return true;
    }
    effect.changes = ground_changes(work, op->effect);
    if ((effect.changes.count || effect.cost) &&
        DIAGNOSTICS_RESERVE(grounder->log, grounder->builder.effects, 1))
        VECTOR_PUSH(grounder->builder.effects, effect);
    return true;
}

static void ground_other_effects(OperatorWork *op, uint32_t first_effect) {
    Grounder *grounder = op->work.grounder;
    op->excluded.count = 0;
    for (uint32_t i = 1; i < op->action->effects.count; i++) {
        op->effect = &op->action->effects.items[i];
        op->join = op->work.joins->effects[i];
        if (op->join)
            run_join(grounder, op->join, visit_effect, op);
        else
            visit_effect(op);
    }
    if (!op->excluded.count)
        return;
    IdList *precondition = &grounder->builder.effects.items[first_effect].condition;
    VECTOR_EACH (part, *precondition)
        pool_push(op->work.pool, *part);
    VECTOR_EACH (condition, op->excluded)
        pool_push(op->work.pool, pool_negate(op->work.pool, *condition));
    if (!builder_take_condition(&grounder->builder, 0, precondition))
        grounder->builder.effects.count = first_effect;
}

static void ground_operator(OperatorWork *op, DraftOperator draft) {
    Grounder *grounder = op->work.grounder;
    TaskBuilder *builder = &grounder->builder;
    const LiftedEffect *unconditional = op->action->effects.items;
    DraftEffect first;
    push_conjuncts(&op->work, &op->action->precondition, true);
    if (!builder_take_condition(builder, 0, &first.condition) ||
        !effect_cost(grounder, op->action, unconditional, &first.cost))
        return;
    if (!DIAGNOSTICS_RESERVE(grounder->log, builder->effects, 1) ||
        !DIAGNOSTICS_RESERVE(grounder->log, builder->operators, 1))
        return;
    if (!grounder->model->has_costs)
        first.cost = 1;
    first.changes = ground_changes(&op->work, unconditional);
    draft.first_effect = (uint32_t)builder->effects.count;
    VECTOR_PUSH(builder->effects, first);
    ground_other_effects(op, draft.first_effect);
    draft.effect_count = (uint32_t)builder->effects.count - draft.first_effect;
    if (!draft.effect_count)
        return;
    check_step_cost(grounder, op->action, &draft);
    draft.dropped_as_idle = !grounder->keep_noops && operator_is_idle(grounder, op->action);
    VECTOR_PUSH(builder->operators, draft);
}

static void ground_action(Grounder *grounder, uint32_t id) {
    const Action *action = &grounder->model->actions.items[id];
    const Instances *instances = &grounder->operators[id];
    const uint32_t arity = action->scope.parameter_count;
    OperatorWork op = {
        .work = {grounder, &grounder->builder.pool, &grounder->action_joins[id], action->name},
        .action = action};
    for (uint32_t i = 0; i < instances->count && diagnostics_going(grounder->log); i++) {
        const IdList arguments = {instances->arguments.items + (size_t)i * arity, arity};
        memcpy(grounder->joiner.binding.items, arguments.items, arity * sizeof *arguments.items);
        ground_operator(&op, (DraftOperator){.action = id, .arguments = arguments});
    }
    free(op.excluded.items);
}

static void push_rule_body(Grounder *grounder, uint32_t id, IdList arguments) {
    const Model *model = grounder->model;
    const LiftedRule *rule = &model->rules.items[id];
    for (uint32_t i = 0; i < arguments.count; i++) {
        if (!bitset_has(model->types.items[rule->scope.items[i].type].objects, arguments.items[i]))
            return;
        grounder->joiner.binding.items[i] = arguments.items[i];
    }
    const Instantiation work = {grounder, &grounder->builder.pool, &grounder->rule_joins[id],
                                model->predicates.items[rule->head.predicate].name};
    push_part(&work, FORMULA_OR, signed_of(&rule->body, true));
}

static void ground_rules(Grounder *grounder) {
    const Model *model = grounder->model;
    ArcVector arcs = {0};
    for (uint32_t id = 0; id < model->rules.count; id++)
        VECTOR_PUSH(arcs, (Arc){model->rules.items[id].head.predicate, id});
    Digraph rules_of = digraph_take(model->predicates.count, &arcs);
    VECTOR_EACH (fact, grounder->builder.facts) {
        if (!fact->derived || !diagnostics_going(grounder->log))
            continue;
        for (size_t i = rules_of.starts[fact->predicate]; i < rules_of.starts[fact->predicate + 1];
             i++)
            push_rule_body(grounder, rules_of.targets[i], fact->arguments);
        fact->rule = pool_combine(&grounder->builder.pool, FORMULA_OR, 0);
    }
    digraph_free(&rules_of);
}

static void ground_goal(Grounder *grounder) {
    const Model *model = grounder->model;
    TaskBuilder *builder = &grounder->builder;
    const Instantiation work = {grounder, &builder->pool, &grounder->goal_joins, ":goal"};
    Text text = {0};
    VECTOR_EACH (part, model->goal.children) {
        text.count = 0;
        model_write_expression(model, &model->goal_scope, part, NULL, &text);
        const DraftGoal goal = {arena_strdup(&builder->arena, text.items),
                                ground_formula(&work, signed_of(part, true))};
        VECTOR_PUSH(builder->goals, goal);
    }
    text_free(&text);
}

void instantiate_all(Grounder *grounder) {
    budget_report(grounder->log->budget, "grounding: writing out %zu operators",
                  grounder->operator_count);
    grounder->instance_count = 0;
    ground_rules(grounder);
    for (uint32_t id = 0; id < grounder->model->actions.count; id++)
        ground_action(grounder, id);
    ground_goal(grounder);
}
