/* Turns the model into a Datalog program for relaxed reachability (Helmert, "Concise finite-domain
 * representations for PDDL planning tasks", AIJ 2009).
 *
 * Positive atoms, equalities and the negations of atoms that are never deleted are kept. A
 * disjunction or an `exists` becomes an auxiliary predicate, over the variables that each of its
 * alternatives binds by an atom or an equality; no normal form is made. Everything else is taken to
 * be true. */
#include "read/ground/grounder.h"

enum { MOST_EQUAL_OBJECTS = 1024 };

typedef struct {
    Grounder *grounder;
    const Scope *scope;
    const char *owner;
    Place place;
} Relaxer;

static IdList keep_ids(const Relaxer *relaxer, IdVector *ids) {
    return id_list_take(&relaxer->grounder->database.arena, ids);
}

static IdList keep_range(const Relaxer *relaxer, uint32_t count, IdList more) {
    IdVector ids = {0};
    while (ids.count < count)
        VECTOR_PUSH(ids, (uint32_t)ids.count);
    VECTOR_APPEND(ids, more);
    return keep_ids(relaxer, &ids);
}

static void add_variables(const LiftedAtom *atom, IdVector *variables) {
    VECTOR_EACH (term, atom->arguments)
        if (term->is_variable)
            VECTOR_PUSH(*variables, term->index);
}

static bool is_bound(const Term *term, const IdVector *variables) {
    return !term->is_variable ||
           ids_find(variables->items, variables->count, term->index) != SIZE_MAX;
}

/* An equality binds one side to the other. If neither is bound, it multiplies the bindings by the
 * objects of a type, for which `room` is the factor that is left. */
static bool equality_binds(const Relaxer *relaxer, const LiftedAtom *equality,
                           const IdVector *variables, size_t *room) {
    const Term *sides = equality->arguments.items;
    const int bound = is_bound(&sides[0], variables) + is_bound(&sides[1], variables);
    if (bound)
        return bound == 1;
    const uint32_t type = relaxer->scope->items[sides->index].type;
    const uint32_t objects = relaxer->grounder->model->types.items[type].members.count;
    if (!objects || objects > *room)
        return false;
    *room /= objects;
    return true;
}

static IdList bound_variables(const Relaxer *relaxer, const JoinLiterals *literals) {
    IdVector variables = {0};
    VECTOR_EACH (literal, *literals)
        if (literal->holds && literal->atom->predicate != NO_ID)
            add_variables(literal->atom, &variables);
    ids_sort_unique(&variables);
    size_t room = MOST_EQUAL_OBJECTS;
    VECTOR_EACH (literal, *literals)
        if (literal->holds && literal->atom->predicate == NO_ID &&
            equality_binds(relaxer, literal->atom, &variables, &room)) {
            add_variables(literal->atom, &variables);
            ids_sort_unique(&variables);
        }
    return keep_ids(relaxer, &variables);
}

static void drop_unbound_tests(JoinLiterals *literals, IdList variables) {
    size_t kept = 0;
    VECTOR_EACH (literal, *literals) {
        bool bound = true;
        VECTOR_EACH (term, literal->atom->arguments)
            bound &= !term->is_variable || id_list_has(variables, term->index);
        if (bound)
            literals->items[kept++] = *literal;
    }
    literals->count = kept;
}

static const LiftedAtom *new_predicate(const Relaxer *relaxer, IdList variables) {
    Arena *arena = &relaxer->grounder->database.arena;
    Term *terms = ARENA_NEW(arena, Term, variables.count);
    for (uint32_t i = 0; i < variables.count; i++)
        terms[i] = (Term){.is_variable = true, .index = variables.items[i]};
    const LiftedAtom atom = {.predicate = relaxer->grounder->predicate_count++,
                             .arguments = {terms, variables.count}};
    return arena_copy(arena, &atom, 1, sizeof atom);
}

/* Frees the body. */
static void add_rule(const Relaxer *relaxer, JoinLiterals *body, IdList variables,
                     DatalogRule rule) {
    IdVector read = {0};
    VECTOR_EACH (head, rule.heads)
        add_variables(head, &read);
    const IdList outputs = keep_ids(relaxer, &read);
    rule.body = join_new(&relaxer->grounder->joiner, relaxer->scope, body, variables,
                         rule.action == NO_ID ? outputs : variables);
    rule.owner = relaxer->owner;
    rule.place = relaxer->place;
    VECTOR_PUSH(relaxer->grounder->rules, rule);
    VECTOR_FREE(*body);
}

static void relax(const Relaxer *relaxer, Signed formula, bool auxiliaries, JoinLiterals *literals);

typedef struct {
    JoinLiterals literals;
    IdList variables;
} Alternative;

static IdList shared_variables(const Relaxer *relaxer, const Alternative *alternatives,
                               uint32_t count, IdList quantified) {
    IdVector shared = {0};
    const IdList candidates = count ? alternatives[0].variables : (IdList){0};
    VECTOR_EACH (variable, candidates) {
        bool everywhere = !id_list_has(quantified, *variable);
        for (uint32_t i = 1; everywhere && i < count; i++)
            everywhere = id_list_has(alternatives[i].variables, *variable);
        if (everywhere)
            VECTOR_PUSH(shared, *variable);
    }
    return keep_ids(relaxer, &shared);
}

static void relax_alternatives(const Relaxer *relaxer, Signed formula, JoinLiterals *literals) {
    const uint32_t count = formula.expression->children.count;
    Alternative *alternatives = NEW_ARRAY(Alternative, count);
    bool restricts = true;
    for (uint32_t i = 0; i < count && restricts; i++) {
        Alternative *alternative = &alternatives[i];
        relax(relaxer, signed_child(formula, i), true, &alternative->literals);
        alternative->variables = bound_variables(relaxer, &alternative->literals);
        drop_unbound_tests(&alternative->literals, alternative->variables);
        restricts = alternative->literals.count > 0;
    }
    if (restricts) {
        const LiftedAtom *head = new_predicate(
            relaxer, shared_variables(relaxer, alternatives, count, formula.expression->variables));
        for (uint32_t i = 0; i < count; i++)
            add_rule(relaxer, &alternatives[i].literals, alternatives[i].variables,
                     (DatalogRule){.heads = {head, 1}, .action = NO_ID});
        VECTOR_PUSH(*literals, (JoinLiteral){head, true});
    }
    for (uint32_t i = 0; i < count; i++)
        free(alternatives[i].literals.items);
    free(alternatives);
}

static bool stays_true(const Model *model, const LiftedAtom *atom) {
    const Predicate *predicate = &model->predicates.items[atom->predicate];
    return !predicate->is_deleted && !predicate->is_derived;
}

static void relax(const Relaxer *relaxer, Signed formula, bool auxiliaries,
                  JoinLiterals *literals) {
    const LiftedAtom *atom = &formula.expression->atom;
    const ExpressionKind kind = signed_kind(formula);
    if (kind == EXPRESSION_EQUAL ||
        (kind == EXPRESSION_ATOM &&
         (formula.positive || stays_true(relaxer->grounder->model, atom))))
        VECTOR_PUSH(*literals, (JoinLiteral){atom, formula.positive});
    else if (kind == EXPRESSION_AND)
        for (uint32_t i = 0; i < formula.expression->children.count; i++)
            relax(relaxer, signed_child(formula, i), auxiliaries, literals);
    else if (auxiliaries && (kind == EXPRESSION_OR || kind == EXPRESSION_EXISTS))
        relax_alternatives(relaxer, formula, literals);
}

const Expression *quantified_body(const Expression *quantifier) {
    const Expression *body = quantifier;
    while (body->kind == quantifier->kind)
        body = body->children.items;
    return body;
}

/* Finds the bindings under which the formula can hold, and so can the atom, if there is one. */
static Join *instance_join(const Relaxer *relaxer, Signed formula, const LiftedAtom *atom,
                           IdList variables) {
    JoinLiterals literals = {0};
    if (atom)
        VECTOR_PUSH(literals, (JoinLiteral){atom, true});
    relax(relaxer, formula, false, &literals);
    Join *join =
        join_new(&relaxer->grounder->joiner, relaxer->scope, &literals, variables, variables);
    free(literals.items);
    return join;
}

/* An `exists` needs only the instances that can hold, and a `forall` only those that can fail. */
static void add_quantifier_joins(const Relaxer *relaxer, const Expression *expression,
                                 const ScopeJoins *joins) {
    if (!expression->variables.count) {
        VECTOR_EACH (child, expression->children)
            add_quantifier_joins(relaxer, child, joins);
        return;
    }
    const Expression *body = quantified_body(expression);
    IdVector variables = {0};
    for (const Expression *outer = expression; outer != body; outer = outer->children.items)
        VECTOR_APPEND(variables, outer->variables);
    joins->quantifiers[expression->variables.items[0]] =
        instance_join(relaxer, signed_of(body, expression->kind == EXPRESSION_EXISTS), NULL,
                      keep_ids(relaxer, &variables));
    add_quantifier_joins(relaxer, body, joins);
}

static ScopeJoins begin_scope(const Relaxer *relaxer, const Expression *condition) {
    Grounder *grounder = relaxer->grounder;
    while (grounder->joiner.binding.count <= relaxer->scope->count) {
        VECTOR_PUSH(grounder->joiner.binding, 0);
        VECTOR_PUSH(grounder->joiner.levels, 0);
    }
    const ScopeJoins joins = {
        .quantifiers = ARENA_NEW(&grounder->database.arena, Join *, relaxer->scope->count)};
    add_quantifier_joins(relaxer, condition, &joins);
    return joins;
}

/* An effect that just deletes one atom matters only where that atom can be true. */
static const LiftedAtom *only_delete(const LiftedEffect *effect) {
    const bool does_more =
        effect->adds.count || effect->updates.count || effect->deletes.count != 1;
    return does_more ? NULL : effect->deletes.items;
}

/* Conditional and quantified effects start from a marker: an atom for each of the operators. */
static ScopeJoins relax_action(Grounder *grounder, uint32_t id) {
    const Action *action = &grounder->model->actions.items[id];
    const Relaxer relaxer = {grounder, &action->scope, action->name, action->place};
    const IdList parameters = keep_range(&relaxer, action->scope.parameter_count, (IdList){0});
    ScopeJoins joins = begin_scope(&relaxer, &action->precondition);
    if (action->durative)
        add_quantifier_joins(&relaxer, &action->durative->end_condition, &joins);
    const LiftedEffects effects = action_effects(action);
    joins.effects = ARENA_NEW(&grounder->database.arena, Join *, effects.count);
    DatalogRule rule = {.heads = {effects.items->adds.items, effects.items->adds.count},
                        .action = id};
    JoinLiterals body = {0};
    for (uint32_t i = 1; i < effects.count && diagnostics_going(grounder->log); i++) {
        const LiftedEffect *effect = &effects.items[i];
        const Signed condition = signed_of(&effect->condition, true);
        add_quantifier_joins(&relaxer, &effect->condition, &joins);
        add_quantifier_joins(&relaxer, &effect->end_condition, &joins);
        if (effect->variables.count)
            joins.effects[i] =
                instance_join(&relaxer, condition, only_delete(effect), effect->variables);
        if (!effect->adds.count)
            continue;
        if (!rule.marker)
            rule.marker = new_predicate(&relaxer, parameters);
        VECTOR_PUSH(body, (JoinLiteral){rule.marker, true});
        relax(&relaxer, condition, !grounder->steps, &body);
        add_rule(&relaxer, &body, keep_range(&relaxer, parameters.count, effect->variables),
                 (DatalogRule){.heads = {effect->adds.items, effect->adds.count}, .action = NO_ID});
    }
    if (grounder->steps && !action->time) {
        rule.chosen = new_predicate(&relaxer, parameters);
        VECTOR_PUSH(body, (JoinLiteral){rule.chosen, true});
    }
    relax(&relaxer, signed_of(&action->precondition, true), !rule.chosen, &body);
    add_rule(&relaxer, &body, parameters, rule);
    return joins;
}

static ScopeJoins relax_derived(Grounder *grounder, const LiftedRule *rule) {
    const Relaxer relaxer = {grounder, &rule->scope,
                             grounder->model->predicates.items[rule->head.predicate].name,
                             rule->head.place};
    JoinLiterals body = {0};
    relax(&relaxer, signed_of(&rule->body, true), true, &body);
    add_rule(&relaxer, &body, keep_range(&relaxer, rule->scope.parameter_count, (IdList){0}),
             (DatalogRule){.heads = {&rule->head, 1}, .action = NO_ID});
    return begin_scope(&relaxer, &rule->body);
}

static ScopeJoins relax_constraint(Grounder *grounder, const LiftedConstraint *constraint) {
    static const Expression ANYTHING = {.kind = EXPRESSION_AND};
    const Relaxer relaxer = {.grounder = grounder, .scope = &constraint->scope};
    ScopeJoins joins = begin_scope(&relaxer, &constraint->conditions[0]);
    add_quantifier_joins(&relaxer, &constraint->conditions[1], &joins);
    if (constraint->variables.count)
        joins.instances =
            instance_join(&relaxer, signed_of(&ANYTHING, true), NULL, constraint->variables);
    return joins;
}

void relax_model(Grounder *grounder) {
    const Model *model = grounder->model;
    Arena *arena = &grounder->database.arena;
    grounder->predicate_count = model->predicates.count;
    grounder->action_joins = ARENA_NEW(arena, ScopeJoins, model->actions.count);
    for (uint32_t id = 0; id < model->actions.count && diagnostics_going(grounder->log); id++)
        grounder->action_joins[id] = relax_action(grounder, id);
    grounder->rule_joins = ARENA_NEW(arena, ScopeJoins, model->rules.count);
    for (uint32_t id = 0; id < model->rules.count && diagnostics_going(grounder->log); id++)
        grounder->rule_joins[id] = relax_derived(grounder, &model->rules.items[id]);
    grounder->constraint_joins = ARENA_NEW(arena, ScopeJoins, model->constraints.count);
    for (uint32_t id = 0; id < model->constraints.count && diagnostics_going(grounder->log); id++)
        grounder->constraint_joins[id] = relax_constraint(grounder, &model->constraints.items[id]);
    const Relaxer relaxer = {.grounder = grounder, .scope = &model->goal_scope};
    grounder->goal_joins = begin_scope(&relaxer, &model->goal);
}
