#include "read/ground/instantiate.h"

#include "base/containers/digraph.h"

/* The database no longer grows, so one plan serves for good. */
void run_join(Grounder *grounder, Join *join, bool (*visit)(void *), void *context) {
    if (!join) {
        visit(context);
        return;
    }
    if (!join->steps) {
        for (uint32_t i = 0; i < join->atom_count; i++)
            join->atoms[i].end = join->atoms[i].view->row_count;
        join_plan(&grounder->joiner, join);
    }
    join_run(&grounder->joiner, join, visit, context);
}

FormulaId ground_atom(Grounder *grounder, const LiftedAtom *atom) {
    const FactId fact = database_find(&grounder->database, atom, grounder->joiner.binding.items);
    if (fact == NO_ID)
        return FORMULA_FALSE;
    const bool stays = fact < grounder->model->init.count &&
                       !grounder->model->predicates.items[atom->predicate].is_deleted;
    return stays ? FORMULA_TRUE : literal_of(fact, true);
}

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

static FormulaId ground_comparison(const Instantiation *work, Signed formula) {
    const LiftedComparison *comparison = formula.expression->comparison;
    const NumberUse use = work->in_effect    ? USE_NEEDED
                          : formula.positive ? USE_COMPARED
                                             : USE_NEGATED;
    const Quantity *left = ground_quantity(work->grounder, &comparison->left, use);
    const Quantity *right = ground_quantity(work->grounder, &comparison->right, use);
    return (formula.positive ? pool_compare : pool_refute)(&work->grounder->builder.quantities,
                                                           comparison->relation, left, right);
}

FormulaId ground_formula(const Instantiation *work, Signed formula) {
    const Expression *expression = formula.expression;
    ticks_add(20);
    const ExpressionKind shape = signed_kind(formula);
    if (shape == EXPRESSION_ATOM || shape == EXPRESSION_EQUAL)
        return ground_literal(work, formula);
    if (shape == EXPRESSION_COMPARISON)
        return ground_comparison(work, formula);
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

void push_conjuncts(const Instantiation *work, const Expression *conjunction, bool joined) {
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

static void push_rule_body(Grounder *grounder, uint32_t id, IdList arguments) {
    const Model *model = grounder->model;
    const LiftedRule *rule = &model->rules.items[id];
    for (uint32_t i = 0; i < arguments.count; i++) {
        if (!bitset_has(model->types.items[rule->scope.items[i].type].objects, arguments.items[i]))
            return;
        grounder->joiner.binding.items[i] = arguments.items[i];
    }
    const Instantiation work = {grounder, &grounder->builder.pool, &grounder->rule_joins[id],
                                .owner = model->predicates.items[rule->head.predicate].name};
    push_part(&work, FORMULA_OR, signed_of(&rule->body, true));
}

void ground_rules(Grounder *grounder) {
    grounder->instance_count = 0;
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

void ground_goal(Grounder *grounder) {
    const Model *model = grounder->model;
    TaskBuilder *builder = &grounder->builder;
    const Instantiation work = {grounder, &builder->pool, &grounder->goal_joins, .owner = ":goal"};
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

typedef struct {
    Instantiation work;
    const LiftedConstraint *constraint;
    uint32_t *named; /* the binding of its `forall`s alone, for its text */
} ConstraintWork;

static bool visit_constraint(void *context) {
    const ConstraintWork *instance = context;
    const LiftedConstraint *lifted = instance->constraint;
    Grounder *grounder = instance->work.grounder;
    VECTOR_EACH (variable, lifted->variables)
        instance->named[*variable] = grounder->joiner.binding.items[*variable];
    Text text = {0};
    model_write_constraint(grounder->model, lifted, instance->named, &text);
    TrajectoryConstraint constraint = {arena_strdup(&grounder->builder.arena, text.items),
                                       .kind = lifted->kind};
    text_free(&text);
    for (size_t i = 0; i < COUNT_OF(constraint.formulas); i++)
        constraint.formulas[i] =
            ground_formula(&instance->work, signed_of(&lifted->conditions[i], true));
    VECTOR_PUSH(grounder->builder.constraints, constraint);
    if (grounder->builder.constraints.count > LIMIT_CONSTRAINTS)
        report_limit(grounder->log, lifted->place,
                     "the task has more ground trajectory constraints than the limit of %d",
                     LIMIT_CONSTRAINTS);
    return diagnostics_going(grounder->log);
}

void ground_constraints(Grounder *grounder) {
    for (uint32_t id = 0; id < grounder->model->constraints.count; id++) {
        const LiftedConstraint *constraint = &grounder->model->constraints.items[id];
        const ScopeJoins *joins = &grounder->constraint_joins[id];
        ConstraintWork instance = {
            {grounder, &grounder->builder.pool, joins, .owner = ":constraints"},
            constraint,
            ids_new_unset(constraint->scope.count)};
        if (diagnostics_going(grounder->log))
            run_join(grounder, joins->instances, visit_constraint, &instance);
        free(instance.named);
    }
}
