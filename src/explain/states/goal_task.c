#include "explain/states/goal_task.h"

#include "query/normal_scope.h"
#include "task/build/formula_pool.h"

typedef struct {
    GoalTask *result;
    const Invariants *invariants;
    Budget *budget;
    Error *error;
    bool stopped;
    FormulaPool pool;
    VECTOR(const Comparison *) comparisons; /* the pool knows each by twice its position */
    /* What the conjunctions around the current part demand. */
    IdVector true_facts, false_facts;
    Word *is_false;
} GoalWriter;

static bool cannot_be_true(const GoalWriter *writer, FactId fact) {
    ticks_add(5 + writer->true_facts.count);
    return bitset_has(writer->is_false, fact) ||
           invariants_exclude(writer->invariants, fact, fact) ||
           invariants_exclude_any(writer->invariants, steps_of(&writer->true_facts), fact);
}

/* Whether no fact can be true in some group that always has one. */
static bool empties_a_group(const GoalWriter *writer) {
    VECTOR_EACH (group, writer->invariants->groups) {
        bool empty = group->exactly_one;
        for (size_t i = 0; empty && i < group->facts.count; i++)
            empty = cannot_be_true(writer, group->facts.items[i]);
        if (empty)
            return true;
    }
    return false;
}

static FormulaId pool_test(GoalWriter *writer, const StateTest *test, bool negated) {
    Comparison *comparison =
        arena_copy(&writer->result->arena, &test->comparison, 1, sizeof *comparison);
    comparison->negated ^= negated;
    VECTOR_PUSH(writer->comparisons, comparison);
    return pool_comparison(&writer->pool, 2 * ((uint32_t)writer->comparisons.count - 1));
}

static FormulaId pool_atoms(GoalWriter *writer, const AtomSet *atoms, bool negated) {
    if (atoms->test && atoms->test->reads_state)
        return pool_test(writer, atoms->test, negated);
    if (atoms->always_true)
        return negated ? FORMULA_FALSE : FORMULA_TRUE;
    const size_t base = writer->pool.stack.count;
    VECTOR_EACH (fact, atoms->ids)
        if (negated || !cannot_be_true(writer, *fact))
            pool_push(&writer->pool, literal_of(*fact, !negated));
    return pool_combine(&writer->pool, negated ? FORMULA_AND : FORMULA_OR, base);
}

/* False if that contradicts what is demanded already. */
static bool demand(GoalWriter *writer, SignedQuery conjunct) {
    const AtomSet *atoms = &conjunct.query->atoms;
    if (conjunct.negated) {
        VECTOR_EACH (fact, atoms->ids)
            if (!bitset_has(writer->is_false, *fact)) {
                bitset_add(writer->is_false, *fact);
                VECTOR_PUSH(writer->false_facts, *fact);
            }
    } else if (atoms->ids.count == 1 && !atoms->always_true) {
        if (cannot_be_true(writer, atoms->ids.items[0]))
            return false;
        VECTOR_PUSH(writer->true_facts, atoms->ids.items[0]);
    }
    return true;
}

static FormulaId pool_formula(GoalWriter *writer, SignedQuery formula);

static FormulaId pool_conjunct(GoalWriter *writer, SignedQuery conjunct) {
    if (conjunct.query->kind == QUERY_NOW)
        return pool_atoms(writer, &conjunct.query->atoms, conjunct.negated);
    const size_t base = writer->pool.stack.count;
    VECTOR_EACH (child, conjunct.query->children)
        pool_push(&writer->pool, pool_formula(writer, query_signed(*child, conjunct.negated)));
    return pool_combine(&writer->pool, FORMULA_OR, base);
}

static FormulaId pool_formula(GoalWriter *writer, SignedQuery formula) {
    writer->stopped = writer->stopped || !budget_poll(writer->budget, writer->error);
    const size_t base = writer->pool.stack.count, true_count = writer->true_facts.count,
                 false_count = writer->false_facts.count;
    SignedQueries conjuncts = {0};
    query_split(formula, &conjuncts);
    bool possible = !writer->stopped;
    VECTOR_EACH (conjunct, conjuncts)
        possible = possible && demand(writer, *conjunct);
    if (!possible || (writer->false_facts.count && empties_a_group(writer)))
        pool_push(&writer->pool, FORMULA_FALSE);
    else
        VECTOR_EACH (conjunct, conjuncts)
            pool_push(&writer->pool, pool_conjunct(writer, *conjunct));
    VECTOR_FREE(conjuncts);
    writer->true_facts.count = true_count;
    while (writer->false_facts.count > false_count)
        bitset_remove(writer->is_false, VECTOR_POP(writer->false_facts));
    return pool_combine(&writer->pool, FORMULA_AND, base);
}

/* Adds a formula of the pool to the task's. */
static FormulaId adopt_formula(GoalWriter *writer, FormulaId id) {
    const FormulaPool *pool = &writer->pool;
    if (id == FORMULA_TRUE || id == FORMULA_FALSE)
        return id;
    Formula formula = {.kind = FORMULA_AND};
    if (id < pool_first_junction(pool)) {
        formula = (Formula){literal_holds(id) ? FORMULA_FACT : FORMULA_NOT_FACT,
                            .fact = literal_fact(id)};
    } else if (pool_is_comparison(pool, id)) {
        formula.comparison = writer->comparisons.items[pool_comparison_number(pool, id) / 2];
    } else {
        const IdList parts = pool_children(pool, id);
        IdVector children = {0};
        VECTOR_EACH (part, parts)
            VECTOR_PUSH(children, adopt_formula(writer, *part));
        formula = (Formula){pool_kind(pool, id),
                            .children = id_list_take(&writer->result->arena, &children)};
    }
    VECTOR_PUSH(writer->result->formulas, formula);
    return (FormulaId)writer->result->formulas.count - 1;
}

/* Heuristics and mutexes see most of the literals that stand outside `rest`. */
static Condition adopt_goal(GoalWriter *writer, FormulaId goal) {
    FormulaPool *pool = &writer->pool;
    IdVector facts[2] = {0}, rest = {0};
    pool_push(pool, goal);
    if (!pool_simplify(pool, FORMULA_AND, 0))
        return (Condition){.rest = FORMULA_FALSE};
    VECTOR_EACH (part, pool->stack) {
        if (*part < pool_first_junction(pool))
            VECTOR_PUSH(facts[literal_holds(*part)], literal_fact(*part));
        else
            VECTOR_PUSH(rest, *part);
    }
    const Condition condition = {id_list_take(&writer->result->arena, &facts[true]),
                                 id_list_take(&writer->result->arena, &facts[false]),
                                 adopt_formula(writer, pool_conjoin(pool, steps_of(&rest)))};
    VECTOR_FREE(rest);
    return condition;
}

bool goal_task_init(GoalTask *result, const Task *task, const Invariants *invariants,
                    const Query *formula, Budget *budget, Error *error) {
    *result = (GoalTask){*task, .formula = query_copy(formula)};
    for (FormulaId id = 0; id < task->formula_count; id++)
        VECTOR_PUSH(result->formulas, task->formulas[id]);
    GoalWriter writer = {result,
                         invariants,
                         budget,
                         error,
                         .pool = {.fact_count = task->fact_count},
                         .is_false = bitset_new(task->fact_count)};
    const Condition goal =
        adopt_goal(&writer, pool_formula(&writer, query_signed(result->formula, false)));
    result->whole_goal = (GoalPart){result->formula->text, goal};
    result->task.goal = goal;
    result->task.at_rest = (Condition){0}; /* a state in the middle of an action counts */
    result->task.goal_parts = &result->whole_goal;
    result->task.goal_part_count = 1;
    result->task.formulas = result->formulas.items;
    result->task.formula_count = (uint32_t)result->formulas.count;
    result->task.constraint_count = 0;
    result->task.storage = NULL;
    pool_free(&writer.pool);
    VECTOR_FREE(writer.comparisons);
    VECTOR_FREE(writer.true_facts);
    VECTOR_FREE(writer.false_facts);
    free(writer.is_false);
    return !writer.stopped;
}

void goal_task_free(GoalTask *goal_task) {
    query_free(goal_task->formula);
    VECTOR_FREE(goal_task->formulas);
    arena_free(&goal_task->arena);
}
