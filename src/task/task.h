/* The ground task: what every engine reasons about. It never changes once it is built.
 *
 * Facts and operators are numbered in the order of their names, except that derived facts come
 * after all others. A condition is a conjunction of literals, which is all that STRIPS needs, and
 * a formula for whatever is left. Facts that never change are not here but in the vocabulary. */
#pragma once

#include "base/containers/bitset.h"
#include "base/containers/digraph.h"
#include "base/containers/intern.h"
#include "task/rational.h"

typedef uint32_t FactId;
typedef uint32_t OperatorId;
typedef uint32_t FluentId;

/* See task/quantity.h. */
typedef struct Quantity Quantity;
typedef struct Comparison Comparison;
typedef struct Update Update;

/* See task/time/event.h. */
typedef struct ZoneTable ZoneTable;
typedef enum { EVENT_WHOLE, EVENT_START, EVENT_END, EVENT_TIMED } EventKind;
/* What the times of a plan's events must do. Only explanations ask for less than the first. */
typedef enum { TIMES_INCREASE, TIMES_MAY_TIE, TIMES_IGNORED } TimeRule;

/* An array that the task owns. */
typedef struct {
    const uint32_t *items;
    uint32_t count;
} IdList;

static inline bool id_list_has(IdList sorted, uint32_t id) {
    return ids_find(sorted.items, sorted.count, id) != SIZE_MAX;
}

/* Moves the ids into the arena, and leaves the vector empty. */
static inline IdList id_list_take(Arena *arena, IdVector *ids) {
    const IdList list = {ARENA_KEEP(arena, *ids), (uint32_t)ids->count};
    VECTOR_FREE(*ids);
    return list;
}

static inline IdList arcs_from(const Digraph *graph, uint32_t node) {
    return (IdList){graph->targets + graph->starts[node],
                    (uint32_t)(graph->starts[node + 1] - graph->starts[node])};
}

/* Of a key that is a symbol followed by its arguments, the arguments. */
static inline IdList key_arguments(const Interner *table, uint32_t id) {
    const uint32_t *key = intern_key(table, id);
    return (IdList){key + 1, (uint32_t)(intern_length(table, id) / sizeof *key) - 1};
}

/* Formulas are in negation normal form and share their parts. Children have smaller ids than their
 * parents. The first two nodes are the constants, which occur inside no other node. */
typedef uint32_t FormulaId;
enum { FORMULA_TRUE = 0, FORMULA_FALSE = 1 };

typedef enum { FORMULA_AND, FORMULA_OR, FORMULA_FACT, FORMULA_NOT_FACT } FormulaKind;

typedef struct {
    FormulaKind kind; /* the constants are an AND and an OR of nothing */
    FactId fact;
    IdList children;
    /* A numeric condition is an AND of nothing that has this too. So an analysis that does not
     * look here takes it to be true, which is sound. Only a task with fluents has any. */
    const Comparison *comparison;
} Formula;

typedef struct {
    IdList positive, negative; /* sorted facts */
    FormulaId rest;
} Condition;

/* In units of 1 / Task.cost_scale. Never negative, and LIMIT_HORIZON steps cannot overflow it. */
typedef int64_t Cost;

typedef struct {
    Condition condition;
    IdList adds, deletes; /* sorted */
    Cost cost;            /* paid on top of the operator's when the condition holds */
} Effect;

/* What an atom is called, as text and as indices into the vocabulary. */
typedef struct {
    const char *text; /* "(stack a b)" */
    uint32_t symbol;  /* its action or predicate */
    IdList arguments; /* objects */
} AtomName;

/* All conditions read the state before the step, and an add wins over any delete. */
typedef struct {
    AtomName name;
    Condition precondition;
    IdList adds, deletes; /* unconditional, sorted and disjoint */
    const Effect *effects;
    uint32_t effect_count;
    uint32_t update_count;
    const Update *updates; /* the precondition makes sure that their values are defined */
    Cost cost;
    /* Paid on top: what depends on fluents, or is no whole number of units. Otherwise NULL. */
    const Quantity *varying_cost;
    const Quantity *duration; /* of a durative action or its start; otherwise NULL */
    const Quantity *event;    /* NULL unless the task has time */
} Operator;

/* If so, `cost` is only a lower bound, and state_step_cost gives the cost of a step. */
static inline bool operator_cost_varies(const Operator *op) {
    for (uint32_t i = 0; i < op->effect_count; i++)
        if (op->effects[i].cost)
            return true;
    return op->varying_cost != NULL;
}

/* The derived facts of a state are the least fixed point of their rules, stratum by stratum. */
typedef struct {
    FactId head;
    Condition body;
    /* A stratum is one strongly connected component of the rules. A body reads facts of its own
     * stratum only positively, and none of a later one. */
    uint32_t stratum;
    bool recursive; /* its stratum reads itself */
} Rule;

/* One conjunct of the goal, as the modeller wrote it. */
typedef struct {
    const char *text;
    Condition condition;
} GoalPart;

/* The operators of Gerevini and others, "Deterministic planning in the fifth International Planning
 * Competition: PDDL3", AIJ 2009. */
typedef enum {
    TRAJECTORY_AT_END,
    TRAJECTORY_ALWAYS,
    TRAJECTORY_SOMETIME,
    TRAJECTORY_AT_MOST_ONCE,    /* the states that have the first formula are consecutive */
    TRAJECTORY_SOMETIME_BEFORE, /* a state with the first has a strictly earlier with the second */
    TRAJECTORY_SOMETIME_AFTER,  /* a state with the first has the second too, or a later one has */
    /* Only in queries: the earliest state with the first comes right after one with the second. */
    TRAJECTORY_FIRST_AFTER,
} TrajectoryKind;

/* Where a start and its end are one operator: a constraint's formulas in the state between the two,
 * in terms of the state before. */
typedef struct {
    OperatorId op;
    FormulaId formulas[2];
} MidwayFormulas;

/* A hard constraint on a plan's states, the initial one included. */
typedef struct {
    const char *text; /* as the modeller wrote it, with objects for the variables of a `forall` */
    TrajectoryKind kind;
    FormulaId formulas[2];
    const MidwayFormulas *midway; /* for the operators whose start may change them */
    uint32_t midway_count;
} TrajectoryConstraint;

typedef struct Vocabulary Vocabulary;

typedef struct {
    const char *domain_name, *problem_name;
    const Vocabulary *vocabulary;

    const AtomName *facts;
    uint32_t fact_count;
    uint32_t basic_fact_count; /* the facts from here on are derived */

    /* After them come the idle ones that were dropped. No engine sees those, but a plan that the
     * user gives may have them. */
    const Operator *operators;
    uint32_t operator_count, idle_count;

    const Formula *formulas;
    uint32_t formula_count;

    const Rule *rules; /* exactly one for each derived fact, ordered by stratum */
    uint32_t rule_count;

    const AtomName *fluents; /* the numeric ones that are part of a state */
    uint32_t fluent_count;
    RationalTable *rationals;

    const Word *initial_state; /* see task/state.h */
    Condition goal;            /* the conjunction of the parts and of `at_rest` */
    const GoalPart *goal_parts;
    uint32_t goal_part_count;
    Condition at_rest; /* nothing is running, and all timed literals are past */

    /* Engines do not look at these: they get them as queries, from query/trajectory.h. */
    const TrajectoryConstraint *constraints;
    uint32_t constraint_count;

    ZoneTable *zones;     /* NULL unless it has durative actions or timed literals */
    Rational first_timed; /* the time of the first timed literals; undefined if there are none */
    TimeRule time_rule;
    bool is_product; /* of two tasks, whose zones are mere fluents here: it has no events */
    Rational haste;  /* if an explanation defines it, actions may take this share of their time */
    const Word *clocked; /* likewise: the starts and ends, by number, whose times alone count */
    bool sequential;     /* it has durative actions, which are taken one at a time */

    bool has_costs;  /* otherwise every operator costs 1 */
    Cost cost_scale; /* a common denominator of the costs: a power of ten, if one will do */
    bool costs_outgrow_scale; /* none is within the limit, so engines cannot compare costs */
    Rational time_cost;       /* what one unit of a duration costs */

    struct TaskStorage *storage; /* owns all of the above; NULL in a shallow copy */
} Task;

static inline bool task_has_time(const Task *task) {
    return task->zones && !task->is_product;
}

/* Whether it is one of the idle ones that were dropped. */
static inline bool operator_is_dropped(const Task *task, OperatorId id) {
    return id >= task->operator_count;
}

void task_free(Task *task);
