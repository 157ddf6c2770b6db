#include "task/build/passes.h"
#include "task/state.h"
#include "task/time/event.h"

#include <string.h>

struct TaskStorage {
    Arena arena;
    Vocabulary vocabulary;
    Interner quantities, comparisons;
};

typedef struct {
    TaskBuilder *builder;
    Task *task;
    Work work;
    Folder folder;
    NamedVector facts;     /* those of the task, in their order */
    uint32_t *operator_of; /* by draft; NO_ID for one that is not kept. NULL if none is midway */
} Assembly;

static Named name_atom(TaskBuilder *builder, uint32_t id, const char *prefix, const Symbol *symbol,
                       IdList arguments) {
    if (symbol->is_timed)
        return (Named){symbol->name, id};
    const char *const *objects = builder->vocabulary.objects;
    size_t length = strlen(prefix) + strlen(symbol->name) + sizeof "()";
    VECTOR_EACH (object, arguments)
        length += 1 + strlen(objects[*object]);
    char *text = ARENA_NEW(&builder->arena, char, length);
    char *end = stpcpy(stpcpy(stpcpy(text, prefix), "("), symbol->name);
    VECTOR_EACH (object, arguments) {
        *end = ' ';
        end = stpcpy(end + 1, objects[*object]);
    }
    *end = ')';
    return (Named){text, id};
}

static void merge_sort(Named *names, size_t count, Named *spare, Work *work) {
    const size_t half = count / 2;
    if (!half || work->failed)
        return;
    merge_sort(names, half, spare, work);
    merge_sort(names + half, count - half, spare, work);
    memcpy(spare, names, half * sizeof *names);
    for (size_t left = 0, right = half; left < half && work_spend(work, 10);) {
        const bool takes_right = right < count && strcmp(names[right].text, spare[left].text) < 0;
        Named *next = &names[left + right - half];
        *next = takes_right ? names[right++] : spare[left++];
    }
}

/* Unlike qsort it can be interrupted, which matters with millions of names. */
static void sort_by_text(NamedVector *names, Work *work) {
    Named *spare = WORK_ARRAY(work, Named, names->count / 2);
    merge_sort(names->items, names->count, spare, work);
    free(spare);
}

static AtomName keep_name(TaskBuilder *builder, const char *text, uint32_t symbol,
                          IdList arguments) {
    return (AtomName){text, symbol, {ARENA_KEEP(&builder->arena, arguments), arguments.count}};
}

static const AtomName *keep_fact_names(TaskBuilder *builder, const NamedVector *list) {
    AtomName *names = ARENA_NEW(&builder->arena, AtomName, list->count);
    for (size_t i = 0; i < list->count; i++) {
        const DraftFact *fact = &builder->facts.items[list->items[i].id];
        names[i] = keep_name(builder, list->items[i].text, fact->predicate, fact->arguments);
    }
    return names;
}

static void keep_facts(Assembly *assembly) {
    TaskBuilder *builder = assembly->builder;
    const Word *possible = assembly->folder.possible;
    NamedVector derived = {0}, constant = {0};
    for (FactId id = 0; id < builder->facts.count && work_spend(&assembly->work, 20); id++) {
        const DraftFact *fact = &builder->facts.items[id];
        NamedVector *list = !bitset_has(possible, literal_of(id, false)) ? &constant
                            : fact->derived                              ? &derived
                                                                         : &assembly->facts;
        const Vocabulary *names = &builder->vocabulary;
        if (bitset_has(possible, literal_of(id, true)))
            VECTOR_PUSH(*list,
                        name_atom(builder, id,
                                  fact->predicate < names->predicate_count ? "" : RUNNING_PREFIX,
                                  &names->predicates[fact->predicate], fact->arguments));
    }
    sort_by_text(&assembly->facts, &assembly->work);
    sort_by_text(&derived, &assembly->work);
    sort_by_text(&constant, &assembly->work);
    if (!assembly->work.failed) {
        assembly->task->basic_fact_count = (uint32_t)assembly->facts.count;
        VECTOR_APPEND(assembly->facts, derived);
        assembly->task->fact_count = (uint32_t)assembly->facts.count;
        assembly->task->facts = keep_fact_names(builder, &assembly->facts);
        builder->vocabulary.constant_fact_count = (uint32_t)constant.count;
        builder->vocabulary.constant_facts = keep_fact_names(builder, &constant);
        fold_begin(&assembly->folder, &assembly->facts);
    }
    free(derived.items);
    free(constant.items);
}

/* Gives how many of the list it has written. */
static uint32_t fold_operators(Assembly *assembly, NamedVector *list, Operator *operators) {
    uint32_t count = 0;
    sort_by_text(list, &assembly->work);
    for (size_t i = 0; i < list->count && work_spend(&assembly->work, 20); i++) {
        const Named named = list->items[i];
        const DraftOperator *op = &assembly->builder->operators.items[named.id];
        if (!fold_operator(&assembly->folder, op, &operators[count]))
            continue;
        if (assembly->operator_of)
            assembly->operator_of[named.id] =
                (OperatorId)(operators + count - assembly->task->operators);
        operators[count++].name =
            keep_name(assembly->builder, named.text, op->action, op->arguments);
    }
    return count;
}

static void keep_operators(Assembly *assembly) {
    TaskBuilder *builder = assembly->builder;
    Task *task = assembly->task;
    NamedVector kept = {0}, idle = {0};
    assembly->operator_of = builder->midway.count ? ids_new_unset(builder->operators.count) : NULL;
    for (OperatorId id = 0; id < builder->operators.count && work_spend(&assembly->work, 20);
         id++) {
        const DraftOperator *op = &builder->operators.items[id];
        NamedVector *list = op->dropped_as_idle ? &idle : &kept;
        const bool is_end =
            op->numbers && op->numbers->event && op->numbers->event->event == EVENT_END;
        if (bitset_has(assembly->folder.possible, pool_size(&builder->pool) + op->first_effect))
            VECTOR_PUSH(*list, name_atom(builder, id, is_end ? END_PREFIX : "",
                                         &builder->vocabulary.actions[op->action], op->arguments));
    }
    Operator *operators = WORK_ARRAY(&assembly->work, Operator, kept.count + idle.count);
    if (operators) {
        VECTOR_PUSH(builder->arena.blocks, (char *)operators);
        task->operators = operators;
        task->operator_count = fold_operators(assembly, &kept, operators);
        task->idle_count = fold_operators(assembly, &idle, operators + task->operator_count);
    }
    free(kept.items);
    free(idle.items);
}

static void keep_goal(Assembly *assembly) {
    TaskBuilder *builder = assembly->builder;
    Task *task = assembly->task;
    GoalPart *parts = ARENA_NEW(&builder->arena, GoalPart, builder->goals.count);
    IdVector all = {0};
    VECTOR_APPEND(all, builder->at_rest);
    task->at_rest = fold_condition(&assembly->folder, (IdList){all.items, (uint32_t)all.count});
    VECTOR_EACH (goal, builder->goals) {
        VECTOR_PUSH(all, goal->formula);
        parts[task->goal_part_count++] =
            (GoalPart){goal->text, fold_condition(&assembly->folder, (IdList){&goal->formula, 1})};
    }
    task->goal_parts = parts;
    task->goal = fold_condition(&assembly->folder, (IdList){all.items, (uint32_t)all.count});
    VECTOR_FREE(all);
}

static bool holds_of_every_plan(const TrajectoryConstraint *constraint) {
    const FormulaId first = constraint->formulas[0], second = constraint->formulas[1];
    switch (constraint->kind) {
    case TRAJECTORY_AT_MOST_ONCE:
        return first <= FORMULA_FALSE;
    case TRAJECTORY_SOMETIME_BEFORE:
        return first == FORMULA_FALSE;
    case TRAJECTORY_SOMETIME_AFTER:
        return first == FORMULA_FALSE || second == FORMULA_TRUE;
    default:
        return first == FORMULA_TRUE;
    }
}

static void keep_midway(Assembly *assembly) {
    TaskBuilder *builder = assembly->builder;
    VECTOR_EACH (draft, builder->midway)
        builder->constraints.items[draft->constraint].midway_count++;
    VECTOR_EACH (constraint, builder->constraints) {
        constraint->midway = ARENA_NEW(&builder->arena, MidwayFormulas, constraint->midway_count);
        constraint->midway_count = 0;
    }
    VECTOR_EACH (draft, builder->midway) {
        TrajectoryConstraint *constraint = &builder->constraints.items[draft->constraint];
        MidwayFormulas kept = {.op = assembly->operator_of[draft->formulas.op]};
        for (size_t i = 0; kept.op != NO_ID && i < COUNT_OF(kept.formulas); i++)
            kept.formulas[i] = fold_formula(&assembly->folder, draft->formulas.formulas[i]);
        if (kept.op != NO_ID)
            ((MidwayFormulas *)constraint->midway)[constraint->midway_count++] = kept;
    }
}

static void keep_constraints(Assembly *assembly) {
    TaskBuilder *builder = assembly->builder;
    TrajectoryConstraint *kept =
        ARENA_NEW(&builder->arena, TrajectoryConstraint, builder->constraints.count);
    assembly->task->constraints = kept;
    VECTOR_EACH (constraint, builder->constraints) {
        for (size_t i = 0; i < COUNT_OF(constraint->formulas); i++)
            constraint->formulas[i] = fold_formula(&assembly->folder, constraint->formulas[i]);
        if (constraint->midway_count || !holds_of_every_plan(constraint))
            kept[assembly->task->constraint_count++] = *constraint;
    }
}

/* Changes them in place, as nothing looks them up any more. */
static void fold_quantities(Assembly *assembly) {
    const Interner *quantities = &assembly->builder->quantities.quantities;
    for (uint32_t id = 0; id < intern_count(quantities); id++) {
        Quantity *quantity = (Quantity *)intern_key(quantities, id);
        quantity->condition = fold_formula(&assembly->folder, quantity->condition);
    }
}

/* The rules are the last to need formulas. */
static void keep_rules_and_formulas(Assembly *assembly) {
    TaskBuilder *builder = assembly->builder;
    Task *task = assembly->task;
    Rule *rules = ARENA_NEW(&builder->arena, Rule, task->fact_count - task->basic_fact_count);
    for (FactId head = task->basic_fact_count; head < task->fact_count; head++) {
        if (!work_spend(&assembly->work, 20))
            return;
        const IdList body = {&builder->facts.items[assembly->facts.items[head].id].rule, 1};
        rules[task->rule_count++] = (Rule){head, .body = fold_condition(&assembly->folder, body)};
    }
    task->formulas = ARENA_KEEP(&builder->arena, assembly->folder.formulas);
    task->formula_count = (uint32_t)assembly->folder.formulas.count;
    stratify(task, rules, &assembly->facts);
    task->rules = rules;
}

static void keep_initial_state(Assembly *assembly) {
    Task *task = assembly->task;
    Word *state = ARENA_NEW(&assembly->builder->arena, Word, state_words(task));
    for (FactId fact = 0; fact < task->basic_fact_count; fact++)
        if (assembly->builder->facts.items[assembly->facts.items[fact].id].initially_true)
            bitset_add(state, fact);
    for (FluentId fluent = 0; fluent < task->fluent_count; fluent++)
        state[fact_words(task) + fluent] = assembly->builder->quantities.initial.items[fluent];
    state_derive(task, state);
    task->initial_state = state;
}

/* Copies `room` symbols, and marks those of the first `count` that have a namesake among the
 * others. */
static const Symbol *mark_shared(Arena *arena, const Symbol *symbols, uint32_t count, uint32_t room,
                                 const Symbol *others, uint32_t other_count) {
    Interner names = {0};
    for (uint32_t i = 0; i < other_count; i++)
        intern_string(&names, others[i].name);
    Symbol *marked = arena_copy(arena, symbols, room, sizeof *symbols);
    for (uint32_t i = 0; i < count; i++)
        marked[i].is_shared = intern_find_string(&names, marked[i].name) != NO_ID;
    intern_free(&names);
    return marked;
}

static Task *hand_over(TaskBuilder *builder) {
    Vocabulary *names = &builder->vocabulary;
    names->actions = mark_shared(&builder->arena, names->actions, names->action_count,
                                 names->action_count, names->predicates, names->predicate_count);
    names->predicates = mark_shared(&builder->arena, names->predicates, names->predicate_count,
                                    names->predicate_count + names->internal_count, names->actions,
                                    names->action_count);
    QuantityPool *pool = &builder->quantities;
    Task *task = mem_copy(&builder->task, 1, sizeof *task);
    task->storage = NEW(struct TaskStorage);
    *task->storage =
        (struct TaskStorage){builder->arena, *names, pool->quantities, pool->comparisons};
    task->vocabulary = &task->storage->vocabulary;
    builder->arena = (Arena){0};
    names->term_keys = pool->quantities = pool->comparisons = (Interner){0};
    pool->rationals = NULL;
    builder->task.zones = NULL;
    return task;
}

bool builder_finish(TaskBuilder *builder, Budget *budget, Task **task, Error *error) {
    budget_report(budget, "grounding: simplifying %zu operators", builder->operators.count);
    builder->task.rationals = builder->quantities.rationals;
    Assembly assembly = {builder, &builder->task, .work = {.budget = budget, .error = error}};
    assembly.folder = (Folder){builder, .possible = find_possible(builder, &assembly.work)};
    void (*const passes[])(Assembly *) = {
        keep_facts,  keep_goal,        fold_quantities,         keep_operators,
        keep_midway, keep_constraints, keep_rules_and_formulas, keep_initial_state};
    for (size_t i = 0; i < COUNT_OF(passes) && !assembly.work.failed; i++)
        passes[i](&assembly);
    if (!assembly.work.failed)
        *task = hand_over(builder);
    fold_free(&assembly.folder);
    free(assembly.facts.items);
    free(assembly.operator_of);
    return !assembly.work.failed;
}

void builder_free(TaskBuilder *builder) {
    arena_free(&builder->arena);
    arena_free(&builder->scratch);
    pool_free(&builder->pool);
    free(builder->facts.items);
    free(builder->operators.items);
    free(builder->effects.items);
    free(builder->goals.items);
    free(builder->at_rest.items);
    zone_table_free(builder->task.zones);
    free(builder->constraints.items);
    free(builder->midway.items);
    intern_free(&builder->vocabulary.term_keys);
    quantity_pool_free(&builder->quantities);
    *builder = (TaskBuilder){0};
}

void task_free(Task *task) {
    if (!task)
        return;
    arena_free(&task->storage->arena);
    intern_free(&task->storage->vocabulary.term_keys);
    intern_free(&task->storage->quantities);
    intern_free(&task->storage->comparisons);
    zone_table_free(task->zones);
    rational_table_free(task->rationals);
    free(task->storage);
    free(task);
}
