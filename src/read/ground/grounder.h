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
    const LiftedAtom *chosen; /* in the body, and true of the grounder's steps; or NULL */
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
    Join *instances;    /* of a constraint; likewise */
} ScopeJoins;

typedef struct {
    uint32_t count;
    IdVector arguments; /* of one operator after another */
} Instances;

typedef struct {
    Interner spellings; /* of numbers, so that each is parsed once */
    VECTOR(Rational) spelt;
    VECTOR(FunctionTerm) terms; /* by the vocabulary's term_keys; the model's values come first */
    VECTOR(AtomName) fluents;
    uint32_t total_cost;      /* that function, or NO_ID */
    const Quantity *duration; /* what ?duration stands for at present */
    bool warned;              /* of a missing value */
} Numbers;

typedef struct {
    VECTOR(Rational) weights;   /* in the metric, by term; 0 beyond its end */
    bool metric_is_ignored;     /* there is one, but it is no cost */
    VECTOR(Rational) of_effect; /* for each of the builder's, until the scale is known */
} Costs;

/* A conjunct of an over-all condition, and the fact that its action is running. */
typedef struct {
    FormulaId conjunct;
    FactId running;
} Invariant;

typedef struct {
    FluentId zone;        /* NO_ID where states need none */
    IdVector first_facts; /* by action: the internal fact of its first instance */
    VECTOR(Invariant) invariants;
} GroundEvents;

/* The ways to find the operators, in the order in which they are tried. */
typedef enum {
    FIND_WHILE_FEW, /* as if nothing were deleted; gives up where they far outnumber the atoms */
    FIND_BY_PAIRS,  /* only those whose preconditions may hold in pairs; gives up if that is dear */
    FIND_ALL,
} FindingMethod;

typedef struct {
    const Model *model;
    Diagnostics *log;
    bool keep_noops;
    const Interner *steps; /* see ground_model */
    Database database;
    Joiner joiner;
    TaskBuilder builder;

    VECTOR(DatalogRule) rules;
    uint32_t predicate_count; /* with the auxiliary ones */
    ScopeJoins *action_joins, *rule_joins, *constraint_joins, goal_joins;
    Instances *operators; /* by action */
    size_t operator_count;
    size_t instance_count; /* towards LIMIT_INSTANCES, in this phase */

    FindingMethod method;
    ReachedPairs *pairs;  /* for FIND_BY_PAIRS */
    size_t operators_met; /* each as often as it was */
    bool gave_up;

    Numbers numbers;
    Costs costs;
    GroundEvents events;
} Grounder;

/* Counts one binding of a join, which may be NULL, towards LIMIT_INSTANCES. False, with a report
 * that names the owner, once that is passed or is sure to be. */
bool count_instance(Grounder *grounder, const Join *join, const char *owner, Place place);

/* relax.c: makes the rules and all joins. */
void relax_model(Grounder *grounder);
/* The body of a quantifier, past any quantifiers of the same kind directly inside it. */
const Expression *quantified_body(const Expression *quantifier);

/* reach.c: finds the atoms and the operators, unless the method gives up. */
void reach_all(Grounder *grounder);

/* instantiate.c and operators.c: fill the builder. The rules must come first, and the
 * constraints before the operators. */
void ground_rules(Grounder *grounder);
void ground_operators(Grounder *grounder);
void ground_goal(Grounder *grounder);
void ground_constraints(Grounder *grounder);

/* events.c */

void prepare_events(Grounder *grounder);
Symbol internal_predicate(Arena *arena, const Symbol *action);
void draft_internal_facts(Grounder *grounder);
FactId running_fact(const Grounder *grounder, uint32_t action, uint32_t instance);
/* `running` is NO_ID for a whole action. */
const Quantity *ground_event(Grounder *grounder, EventKind kind, FactId running,
                             const Quantity *least, const Quantity *most);
/* The event of an action without a duration, or NULL in a task without time. For timed literals it
 * adds what they need, and gives the literal that they make true; otherwise that is FORMULA_TRUE.
 */
const Quantity *ground_instant(Grounder *grounder, uint32_t action, IdVector *required,
                               FormulaId *change);
void ground_events_free(GroundEvents *events);

/* over_all.c */

void note_invariant(Grounder *grounder, FactId running, FormulaId formula);
/* Once all operators are drafted. */
void guard_invariants(Grounder *grounder);

/* idle.c: whether the operator in the joiner's binding is idle by its text. */
bool operator_is_idle(Grounder *grounder, const Action *action);

/* numbers.c. Variables are as in the joiner's binding. */

/* One numeric effect of an operator. */
typedef struct {
    uint32_t term, position;
    UpdateKind kind;
    FormulaId condition;
    const Quantity *target, *amount; /* the target is a number unless states keep it */
} GroundUpdate;

typedef VECTOR(GroundUpdate) GroundUpdates;
typedef VECTOR(Update) Updates;

void prepare_numbers(Grounder *grounder);
/* Steps change it, but nothing depends on that except the metric. */
bool function_is_untracked(const Predicate *function);
Rational ground_number(Grounder *grounder, const char *text);
const Quantity *add_internal_fluent(Grounder *grounder, const char *text, Rational initial,
                                    Place place);
uint32_t ground_term(Grounder *grounder, const LiftedAtom *term);
/* What a value is read for, which only decides the warning where it is missing. */
typedef enum { USE_NEEDED, USE_COMPARED, USE_NEGATED } NumberUse;
const Quantity *ground_quantity(Grounder *grounder, const LiftedQuantity *quantity, NumberUse use);
GroundUpdate ground_update(Grounder *grounder, const LiftedUpdate *update, FormulaId condition);
/* Takes effects that happen at once, and makes them on top of `updates`. Adds the conditions under
 * which they are defined and do not conflict. */
void settle_updates(Grounder *grounder, GroundUpdates *pending, Updates *updates,
                    IdVector *required);
/* The fluent's value after the updates. */
const Quantity *updated_value(const Updates *updates, const Quantity *fluent);
void finish_numbers(Grounder *grounder);
void numbers_free(Numbers *numbers);

/* costs.c */

typedef struct {
    Rational fixed;          /* of the effect in hand */
    const Quantity *varying; /* of the whole operator, or NULL */
} StepCost;

void prepare_costs(Grounder *grounder);
/* Each adds what the metric charges for it. The duration is NULL for an action without one. */
void charge_update(Grounder *grounder, const Action *action, const LiftedUpdate *lifted,
                   const GroundUpdate *update, StepCost *cost);
void charge_time(Grounder *grounder, const Quantity *duration, StepCost *cost);

/* cost_scale.c: chooses the scale, and gives the builder's effects their costs. */
void finish_costs(Grounder *grounder);
