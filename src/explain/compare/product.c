/* The difference has an operator for each way in which the second task can refuse: one for each
 * conjunct that it asks for and the first does not. These are plain STRIPS where the tasks are, so
 * mutexes can rule them out, and heuristics lead a search to them. */
#include "explain/compare/product.h"

#include "explain/compare/correspondence.h"
#include "explain/compare/translation.h"
#include "query/trajectory.h"
#include "task/build/builder.h"
#include "task/time/zone.h"

#include <stdio.h>

/* The product's actions. Their arguments are an operator of the first task, and a serial number. */
typedef enum {
    MOVE_BOTH,
    MOVE_REPRICED, /* the same, where the costs may differ */
    MOVE_REFUSED,  /* the first task takes a step that the second cannot */
    MOVE_ALONE,    /* a later one */
    /* The rest are no steps of the tasks. */
    MOVE_FORGET, /* follows a refusal, and clears the second's state so that it splits no others */
    MOVE_MISS_GOAL,
    MOVE_BREAK_CONSTRAINT, /* the query sees to it that one is broken */
    MOVE_COUNT
} ProductMove;

/* The difference's own facts. A walk is in at most one of the first three. */
typedef enum { STAGE_TOGETHER, STAGE_REFUSED, STAGE_ALONE, STAGE_PARTED, STAGE_COUNT } ProductStage;

static const char SECOND_MARK[] = "{second} ";

typedef struct {
    TaskBuilder builder;
    FormulaPool *pool;
    Work work;
    Correspondence correspondence;
    Translation first;
    /* These two speak of the same facts, and are true only while both tasks take the steps. */
    Translation first_merged, second;
    VECTOR(const char *) numerals;                  /* the objects */
    VECTOR(Update) updates;                         /* of the operator in hand */
    VECTOR(const TrajectoryConstraint *) originals; /* of the constraints; the first task's first */
} ProductDraft;

/* ---- Names and variables ---- */

/* Each number is an object, whose name keeps its order. */
static IdList arguments_of(ProductDraft *draft, const uint32_t *numbers, uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        while (draft->numerals.count <= numbers[i]) {
            char numeral[32];
            snprintf(numeral, sizeof numeral, "%08zu", draft->numerals.count);
            VECTOR_PUSH(draft->numerals, arena_strdup(&draft->builder.arena, numeral));
        }
    return (IdList){arena_copy(&draft->builder.scratch, numbers, count, sizeof *numbers), count};
}

static void name_everything(ProductDraft *draft) {
    static const uint32_t TYPES[2];
    static const Symbol FACT = {.name = "fact", .parameter_types = {TYPES, 1}};
    static const char *const MOVES[MOVE_COUNT] = {"both",   "repriced",  "refused",         "alone",
                                                  "forget", "miss-goal", "break-constraint"};
    TaskBuilder *builder = &draft->builder;
    Symbol *actions = ARENA_NEW(&builder->arena, Symbol, MOVE_COUNT);
    for (size_t move = 0; move < MOVE_COUNT; move++)
        actions[move] = (Symbol){.name = MOVES[move], .parameter_types = {TYPES, 2}};
    builder->vocabulary = (Vocabulary){.objects = ARENA_KEEP(&builder->arena, draft->numerals),
                                       .object_count = (uint32_t)draft->numerals.count,
                                       .actions = actions,
                                       .action_count = MOVE_COUNT,
                                       .predicates = &FACT,
                                       .predicate_count = 1};
}

static FormulaId stage(const ProductDraft *draft, ProductStage stage, bool holds) {
    return literal_of(draft->correspondence.facts.end + stage, holds);
}

/* The second task's facts and fluents that agree with one of the first are left to that. */
static bool keeps(const ProductDraft *draft, const Translation *side, const Agreement *agreement,
                  uint32_t number) {
    return side == &draft->first || number >= agreement->first_count;
}

static void define_variables(ProductDraft *draft, Translation *side) {
    const Task *task = side->task;
    DraftFact *facts = draft->builder.facts.items;
    for (FactId fact = 0; fact < task->basic_fact_count; fact++)
        facts[translate_fact(side, fact)].initially_true = bitset_has(task->initial_state, fact);
    for (const Rule *rule = task->rules; rule < task->rules + task->rule_count; rule++) {
        const FactId head = translate_fact(side, rule->head);
        facts[head].derived = true;
        if (keeps(draft, side, &draft->correspondence.facts, head))
            facts[head].rule = translate_condition(side, &rule->body);
    }
    for (FluentId fluent = 0; fluent < task->fluent_count; fluent++)
        draft->builder.quantities.initial.items[translate_fluent(side, fluent)] =
            translate_initial_value(side, draft->builder.task.zones, fluent);
}

static void add_variables(ProductDraft *draft) {
    TaskBuilder *builder = &draft->builder;
    const Correspondence *shared = &draft->correspondence;
    for (FactId fact = 0; fact < shared->facts.end + STAGE_COUNT; fact++)
        VECTOR_PUSH(builder->facts,
                    (DraftFact){.arguments = arguments_of(draft, &fact, 1),
                                .initially_true = fact == shared->facts.end + STAGE_TOGETHER});
    builder_close_facts(builder);
    AtomName *fluents = ARENA_NEW(&builder->arena, AtomName, shared->fluents.end);
    for (FluentId fluent = 0; fluent < shared->fluents.end; fluent++) {
        char *text = text_format("(fluent %u)", fluent);
        fluents[fluent].text = arena_strdup(&builder->arena, text);
        free(text);
        VECTOR_PUSH(builder->quantities.initial, RATIONAL_UNDEFINED);
    }
    builder->task.fluents = fluents;
    builder->task.fluent_count = shared->fluents.end;
    define_variables(draft, &draft->first);
    define_variables(draft, &draft->second);
}

/* ---- Operators ---- */

/* The literals on the pool's stack are its changes. */
static void add_effect(ProductDraft *draft, FormulaId condition, Cost cost) {
    DraftEffect effect = {.changes = builder_take_changes(&draft->builder, 0), .cost = cost};
    effect.condition =
        (IdList){arena_copy(&draft->builder.scratch, &condition, 1, sizeof condition), 1};
    if ((cost || effect.changes.count) && WORK_RESERVE(&draft->work, draft->builder.effects, 1))
        VECTOR_PUSH(draft->builder.effects, effect);
}

static void push_changes(ProductDraft *draft, const Translation *side, IdList facts, bool holds) {
    VECTOR_EACH (fact, facts)
        if (keeps(draft, side, &draft->correspondence.facts, translate_fact(side, *fact)))
            pool_push(draft->pool, literal_of(translate_fact(side, *fact), holds));
}

static void add_update(ProductDraft *draft, FluentId fluent, const Quantity *value) {
    VECTOR_EACH (update, draft->updates)
        if (update->fluent == fluent)
            return;
    VECTOR_PUSH(draft->updates, (Update){fluent, value});
}

static void add_effects_of(ProductDraft *draft, Translation *side, OperatorId id) {
    const Operator *op = &side->task->operators[id];
    push_changes(draft, side, op->adds, true);
    push_changes(draft, side, op->deletes, false);
    add_effect(draft, FORMULA_TRUE, 0);
    for (uint32_t i = 0; i < op->effect_count && work_spend(&draft->work, 100); i++) {
        const FormulaId condition = translate_condition(side, &op->effects[i].condition);
        push_changes(draft, side, op->effects[i].adds, true);
        push_changes(draft, side, op->effects[i].deletes, false);
        add_effect(draft, condition, 0);
    }
    for (uint32_t i = 0; i < op->update_count; i++) {
        const FluentId fluent = translate_fluent(side, op->updates[i].fluent);
        if (keeps(draft, side, &draft->correspondence.fluents, fluent))
            add_update(draft, fluent, translate_quantity(side, op->updates[i].value));
    }
}

static void clear_second(ProductDraft *draft) {
    const Correspondence *shared = &draft->correspondence;
    for (FactId fact = shared->facts.first_count; fact < shared->facts.end; fact++)
        if (!draft->builder.facts.items[fact].derived)
            pool_push(draft->pool, literal_of(fact, false));
    add_effect(draft, FORMULA_TRUE, 0);
    const Quantity *zero = pool_number(&draft->builder.quantities, rational_of(0));
    for (FluentId fluent = shared->fluents.first_count; fluent < shared->fluents.end; fluent++)
        VECTOR_PUSH(draft->updates, (Update){fluent, zero});
}

/* What the constraints see in the middle of the next operator, which is a step of these. */
static void add_midway(ProductDraft *draft, OperatorId first, OperatorId second) {
    TaskBuilder *builder = &draft->builder;
    for (uint32_t id = 0; id < draft->originals.count; id++) {
        const TrajectoryConstraint *constraint = draft->originals.items[id];
        const bool is_first = id < draft->first.task->constraint_count;
        Translation *side = is_first ? &draft->first : &draft->second;
        ticks_add(constraint->midway_count);
        for (uint32_t i = 0; i < constraint->midway_count; i++) {
            const MidwayFormulas *midway = &constraint->midway[i];
            if (midway->op == (is_first ? first : second))
                VECTOR_PUSH(builder->midway,
                            (DraftMidway){id,
                                          {(OperatorId)builder->operators.count,
                                           {translate_formula(side, midway->formulas[0]),
                                            translate_formula(side, midway->formulas[1])}}});
        }
    }
}

/* `id` is 0 for a move that is no step. */
static void add_operator(ProductDraft *draft, ProductMove move, OperatorId id, uint32_t serial,
                         FormulaId precondition) {
    static const struct {
        ProductStage from, to;
    } STAGES[MOVE_COUNT] = {[MOVE_REFUSED] = {STAGE_TOGETHER, STAGE_REFUSED},
                            [MOVE_ALONE] = {STAGE_ALONE, STAGE_ALONE},
                            [MOVE_FORGET] = {STAGE_REFUSED, STAGE_ALONE},
                            [MOVE_MISS_GOAL] = {STAGE_TOGETHER, STAGE_PARTED},
                            [MOVE_BREAK_CONSTRAINT] = {STAGE_TOGETHER, STAGE_PARTED}};
    TaskBuilder *builder = &draft->builder;
    if (!work_spend(&draft->work, 1000) || !WORK_RESERVE(&draft->work, builder->operators, 1))
        return;
    DraftOperator op = {.action = move,
                        .arguments = arguments_of(draft, (const uint32_t[]){id, serial}, 2),
                        .first_effect = (uint32_t)builder->effects.count};
    if (STAGES[move].from != STAGES[move].to) {
        pool_push(draft->pool, stage(draft, STAGES[move].from, false));
        pool_push(draft->pool, stage(draft, STAGES[move].to, true));
    }
    if (move == MOVE_FORGET)
        pool_push(draft->pool, stage(draft, STAGE_PARTED, true));
    add_effect(draft, pool_and(draft->pool, precondition, stage(draft, STAGES[move].from, true)),
               1);
    draft->updates.count = 0;
    if (move <= MOVE_ALONE)
        add_effects_of(draft, &draft->first, id);
    if (move <= MOVE_REPRICED)
        add_effects_of(draft, &draft->second, draft->correspondence.counterparts[id]);
    if (move <= MOVE_ALONE)
        add_midway(draft, id,
                   move <= MOVE_REPRICED ? draft->correspondence.counterparts[id] : NO_ID);
    if (move == MOVE_FORGET)
        clear_second(draft);
    if (draft->updates.count) {
        const DraftNumbers numbers = {.updates = ARENA_KEEP(&builder->arena, draft->updates),
                                      .update_count = (uint32_t)draft->updates.count};
        op.numbers = arena_copy(&builder->scratch, &numbers, 1, sizeof numbers);
    }
    op.effect_count = (uint32_t)builder->effects.count - op.first_effect;
    VECTOR_PUSH(builder->operators, op);
}

static const Condition *second_precondition(const ProductDraft *draft, OperatorId id) {
    static const Condition NEVER = {.rest = FORMULA_FALSE};
    const OperatorId counterpart = draft->correspondence.counterparts[id];
    return counterpart == NO_ID ? &NEVER : &draft->second.task->operators[counterpart].precondition;
}

static FormulaId both_hold(ProductDraft *draft, const Condition *first, const Condition *second) {
    const FormulaId first_holds = translate_condition(&draft->first, first);
    return pool_and(draft->pool, first_holds, translate_condition(&draft->second, second));
}

static void add_common_steps(ProductDraft *draft) {
    const Task *first = draft->first.task, *second = draft->second.task;
    for (OperatorId id = 0; id < first->operator_count && work_poll(&draft->work); id++) {
        const OperatorId counterpart = draft->correspondence.counterparts[id];
        if (counterpart == NO_ID)
            continue;
        const Operator *op = &first->operators[id], *twin = &second->operators[counterpart];
        const Quantity *cost = translate_cost(&draft->first_merged, op);
        /* One that is too deep to restate comes out undefined. */
        const bool alike =
            cost == translate_cost(&draft->second, twin) && !draft->builder.quantities.too_deep;
        add_operator(draft, alike ? MOVE_BOTH : MOVE_REPRICED, id, 0,
                     both_hold(draft, &op->precondition, &twin->precondition));
    }
}

/* They are sorted, and borrowed from the pool or from the argument. */
static IdList conjuncts_of(const FormulaPool *pool, const FormulaId *formula) {
    return *formula >= pool_first_junction(pool) && pool_kind(pool, *formula) == FORMULA_AND
               ? pool_children(pool, *formula)
               : (IdList){formula, *formula != FORMULA_TRUE};
}

/* A move for each way in which the first condition can hold without the second. */
static void add_partings(ProductDraft *draft, ProductMove move, OperatorId id,
                         const Condition *first, const Condition *second) {
    const FormulaId given = translate_condition(&draft->first_merged, first);
    const FormulaId asked = translate_condition(&draft->second, second);
    const IdList conjuncts = conjuncts_of(draft->pool, &asked);
    for (uint32_t i = 0; i < conjuncts.count; i++)
        if (!id_list_has(conjuncts_of(draft->pool, &given), conjuncts.items[i])) {
            const FormulaId fails = pool_negate(draft->pool, conjuncts.items[i]);
            add_operator(draft, move, id, i,
                         pool_and(draft->pool, translate_condition(&draft->first, first), fails));
        }
}

/* ---- Goals and constraints ---- */

/* One part for each conjunct, since searches count the parts that are reached. */
static void add_goal(ProductDraft *draft, FormulaId goal) {
    const IdList conjuncts = conjuncts_of(draft->pool, &goal);
    VECTOR_EACH (conjunct, conjuncts)
        VECTOR_PUSH(draft->builder.goals, (DraftGoal){"", *conjunct});
}

static TrajectoryConstraint translate_constraint(ProductDraft *draft, Translation *side,
                                                 const TrajectoryConstraint *constraint) {
    char *text = text_format("%s%s", side == &draft->second ? SECOND_MARK : "", constraint->text);
    TrajectoryConstraint translated = {.text = arena_strdup(&draft->builder.arena, text),
                                       .kind = constraint->kind};
    for (size_t i = 0; i < COUNT_OF(translated.formulas); i++)
        translated.formulas[i] = translate_formula(side, constraint->formulas[i]);
    free(text);
    VECTOR_PUSH(draft->originals, constraint);
    return translated;
}

static uint32_t constraint_number(Interner *numbers, const Task *first, Translation *side,
                                  const TrajectoryConstraint *constraint) {
    IdVector key = {0};
    VECTOR_PUSH(key, constraint->kind);
    for (uint32_t i = 0; i <= constraint->midway_count; i++) {
        const MidwayFormulas *midway = i ? &constraint->midway[i - 1] : NULL;
        if (midway)
            VECTOR_PUSH(key,
                        task_find_operator(first, side->task->operators[midway->op].name.text));
        for (size_t j = 0; j < COUNT_OF(constraint->formulas); j++)
            VECTOR_PUSH(key, translate_formula(
                                 side, (midway ? midway->formulas : constraint->formulas)[j]));
    }
    const uint32_t number = intern(numbers, key.items, key.count * sizeof *key.items);
    VECTOR_FREE(key);
    return number;
}

/* The first task's, and then those of the second that say something else. */
static void add_constraints(ProductDraft *draft) {
    const Task *first = draft->first.task, *second = draft->second.task;
    Interner numbers = {0};
    for (uint32_t i = 0; i < first->constraint_count; i++) {
        constraint_number(&numbers, first, &draft->first_merged, &first->constraints[i]);
        VECTOR_PUSH(draft->builder.constraints,
                    translate_constraint(draft, &draft->first, &first->constraints[i]));
    }
    for (uint32_t i = 0; i < second->constraint_count; i++) {
        const uint32_t next = intern_count(&numbers);
        if (constraint_number(&numbers, first, &draft->second, &second->constraints[i]) == next)
            VECTOR_PUSH(draft->builder.constraints,
                        translate_constraint(draft, &draft->second, &second->constraints[i]));
    }
    intern_free(&numbers);
}

static Query *query_of_move(const Task *task, ProductMove move) {
    return query_pattern(task, false, move, (const uint32_t[]){NO_ID, NO_ID});
}

/* Takes the second's constraints out of the task. The query says that a plan which claims to break
 * one of them does. It is NULL where no plan can claim that: engines do best without any. */
static Query *take_second_constraints(Task *task) {
    Constraints all = trajectory_queries(task);
    VECTOR(Query *) options = {0};
    Query *claim = query_of_move(task, MOVE_BREAK_CONSTRAINT);
    const bool is_needed = claim->atoms.ids.count;
    VECTOR_PUSH(options, query_not(claim));
    VECTOR_EACH (constraint, all)
        if (strncmp((*constraint)->text, SECOND_MARK, strlen(SECOND_MARK)) == 0) {
            VECTOR_PUSH(options, query_not(query_copy(*constraint)));
            task->constraint_count--;
        }
    Query *query = query_join(QUERY_OR, options.items, options.count);
    VECTOR_FREE(options);
    trajectory_queries_free(&all);
    if (!is_needed)
        query_free(query);
    return is_needed ? query : NULL;
}

/* ---- Products ---- */

static void draft_common(ProductDraft *draft) {
    add_common_steps(draft);
    add_goal(draft, both_hold(draft, &draft->first.task->goal, &draft->second.task->goal));
}

static void draft_difference(ProductDraft *draft) {
    const Task *first = draft->first.task;
    const FormulaId goal = translate_condition(&draft->first, &first->goal);
    add_goal(draft, pool_and(draft->pool, goal, stage(draft, STAGE_PARTED, true)));
    for (OperatorId id = 0; id < first->operator_count && work_spend(&draft->work, 200); id++)
        add_partings(draft, MOVE_REFUSED, id, &first->operators[id].precondition,
                     second_precondition(draft, id));
    if (draft->builder.operators.count) {
        add_operator(draft, MOVE_FORGET, 0, 0, FORMULA_TRUE);
        for (OperatorId id = 0; id < first->operator_count && work_poll(&draft->work); id++)
            add_operator(draft, MOVE_ALONE, id, 0,
                         translate_condition(&draft->first, &first->operators[id].precondition));
    }
    add_partings(draft, MOVE_MISS_GOAL, 0, &first->goal, &draft->second.task->goal);
    if (draft->builder.constraints.count > first->constraint_count)
        add_operator(draft, MOVE_BREAK_CONSTRAINT, 0, 0, goal);
    if (draft->builder.operators.count)
        add_common_steps(draft);
}

static bool build(const Task *first, const Task *second, void (*complete)(ProductDraft *),
                  Budget *budget, Task **task, Error *error) {
    budget_report(budget, "matching the two tasks");
    ProductDraft draft = {.work = {.budget = budget, .error = error}};
    TaskBuilder *builder = &draft.builder;
    QuantityPool *pool = &builder->quantities;
    builder->task = (Task){.domain_name = "product", .problem_name = "product", .cost_scale = 1};
    pool->formulas = draft.pool = &builder->pool;
    pool->rationals = rational_table_new();
    builder->task.is_product = true;
    builder->task.zones = first->zones || second->zones ? zone_table_new(pool->rationals) : NULL;
    draft.correspondence = correspondence_find(first, second, &draft.work);
    const Agreement *facts = &draft.correspondence.facts, *fluents = &draft.correspondence.fluents;
    draft.first = translation_new(first, first, pool, NULL, NULL);
    draft.first_merged = translation_new(first, first, pool, facts->numbers, fluents->numbers);
    draft.second =
        translation_new(second, first, pool, second_numbers(facts), second_numbers(fluents));
    if (!draft.work.failed) {
        add_variables(&draft);
        add_constraints(&draft);
        complete(&draft);
        name_everything(&draft);
    }
    const bool built = !draft.work.failed && builder_finish(builder, budget, task, error);
    builder_free(builder);
    correspondence_free(&draft.correspondence);
    translation_free(&draft.first);
    translation_free(&draft.first_merged);
    translation_free(&draft.second);
    VECTOR_FREE(draft.numerals);
    VECTOR_FREE(draft.updates);
    VECTOR_FREE(draft.originals);
    return built;
}

bool product_common(const Task *first, const Task *second, Budget *budget, TaskProduct *product,
                    Error *error) {
    if (!build(first, second, draft_common, budget, &product->task, error))
        return false;
    product->query = query_of_move(product->task, MOVE_REPRICED);
    return true;
}

bool product_difference(const Task *first, const Task *second, Budget *budget, TaskProduct *product,
                        Error *error) {
    if (!build(first, second, draft_difference, budget, &product->task, error))
        return false;
    product->query = take_second_constraints(product->task);
    return true;
}

Plan product_steps(const TaskProduct *product, const Plan *plan) {
    Plan steps = {0};
    VECTOR_EACH (id, *plan) {
        const AtomName *name = &product->task->operators[*id].name;
        if (name->symbol <= MOVE_ALONE)
            VECTOR_PUSH(steps, name->arguments.items[0]);
    }
    return steps;
}

void product_free(TaskProduct *product) {
    query_free(product->query);
    task_free(product->task);
}
