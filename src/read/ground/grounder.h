/* What the phases of grounding share. An atom's number in the database is its draft fact. */
#pragma once

#include "read/ground/join.h"
#include "read/ground/polarity.h"
#include "task/build/builder.h"

/* Under every binding of the body, the heads are reached. */
typedef struct {
    Join *body;
    LIST(LiftedAtom) heads;
    const LiftedAtom *marker; /* one more head, or NULL */
    uint32_t action;          /* whose operators the bindings are, or NO_ID */
    const char *owner;        /* the action or predicate that it came from */
    Place place;
    uint32_t filled; /* the first atoms of the body, which are known to have rows */
    bool queued, fired;
} DatalogRule;

/* The joins that find the instances which can matter. */
typedef struct {
    Join **quantifiers; /* by their first variable */
    Join **effects;     /* NULL for one without variables */
} ScopeJoins;

typedef struct {
    uint32_t count;
    IdVector arguments; /* of one operator after another */
} Instances;

typedef struct {
    const Model *model;
    Diagnostics *log;
    bool keep_noops;
    Database database;
    Joiner joiner;
    TaskBuilder builder;

    VECTOR(DatalogRule) rules;
    uint32_t predicate_count; /* with the auxiliary ones */
    ScopeJoins *action_joins, *rule_joins, goal_joins;
    Instances *operators; /* by action */
    size_t operator_count;
    size_t instance_count; /* towards LIMIT_INSTANCES, in this phase */

    Interner valued;         /* the function terms, in the order of the model's values */
    uint32_t *most_decimals; /* by function */
    uint32_t cost_decimals;
} Grounder;

/* Counts one binding of a join, which may be NULL, towards LIMIT_INSTANCES. False, with a report
 * that names the owner, once that is passed or is sure to be. */
bool count_instance(Grounder *grounder, const Join *join, const char *owner, Place place);

/* relax.c: makes the rules and all joins. */
void relax_model(Grounder *grounder);
/* The body of a quantifier, past any quantifiers of the same kind directly inside it. */
const Expression *quantified_body(const Expression *quantifier);

/* reach.c: finds the atoms and the operators. */
void reach_all(Grounder *grounder);

/* instantiate.c: gives the builder its rules, operators and goals. */
void instantiate_all(Grounder *grounder);

/* idle.c: whether the operator in the joiner's binding is idle by its text. */
bool operator_is_idle(Grounder *grounder, const Action *action);

/* costs.c */
void prepare_costs(Grounder *grounder);
/* What an effect costs under the joiner's binding; false if that is undefined. */
bool effect_cost(Grounder *grounder, const Action *action, const LiftedEffect *effect, Cost *cost);
/* Reports a step that may cost more than a plan's cost can hold. */
void check_step_cost(Grounder *grounder, const Action *action, const DraftOperator *op);
