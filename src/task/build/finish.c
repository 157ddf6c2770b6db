#include "task/build/passes.h"
#include "task/state.h"

#include <string.h>

struct TaskStorage {
    Arena arena;
    Vocabulary vocabulary;
    Interner quantities, comparisons;
};

typedef struct {
    TaskBuilder *builder;
    Task *task;
    Budget *budget;
    Error *error;
    Folder folder;
    NamedVector basic, derived, constant, operators, idle; /* with the ids of their drafts */
} Assembly;

static bool enlist(Assembly *assembly, NamedVector *list, uint32_t id, const Symbol *symbol,
                   IdList arguments) {
    const char *const *objects = assembly->builder->vocabulary.objects;
    size_t length = strlen(symbol->name) + sizeof "()";
    VECTOR_EACH (object, arguments)
        length += 1 + strlen(objects[*object]);
    char *text = ARENA_NEW(&assembly->builder->arena, char, length);
    text[0] = '(';
    char *end = stpcpy(text + 1, symbol->name);
    VECTOR_EACH (object, arguments) {
        *end = ' ';
        end = stpcpy(end + 1, objects[*object]);
    }
    *end = ')';
    VECTOR_PUSH(*list, (Named){.text = text, .id = id});
    return budget_poll(assembly->budget, assembly->error);
}

static bool enlist_facts(Assembly *assembly) {
    const TaskBuilder *builder = assembly->builder;
    const Word *possible = assembly->folder.possible;
    for (FactId id = 0; id < builder->facts.count; id++) {
        const DraftFact *fact = &builder->facts.items[id];
        if (!bitset_has(possible, literal_of(id, true)))
            continue;
        NamedVector *list = !bitset_has(possible, literal_of(id, false)) ? &assembly->constant
                            : fact->derived                              ? &assembly->derived
                                                                         : &assembly->basic;
        if (!enlist(assembly, list, id, &builder->vocabulary.predicates[fact->predicate],
                    fact->arguments))
            return false;
    }
    return true;
}

static bool enlist_operators(Assembly *assembly) {
    const TaskBuilder *builder = assembly->builder;
    for (OperatorId id = 0; id < builder->operators.count; id++) {
        const DraftOperator *op = &builder->operators.items[id];
        if (bitset_has(assembly->folder.possible, pool_size(&builder->pool) + op->first_effect) &&
            !enlist(assembly, op->dropped_as_idle ? &assembly->idle : &assembly->operators, id,
                    &builder->vocabulary.actions[op->action], op->arguments))
            return false;
    }
    return true;
}

static bool sort_lists(Assembly *assembly) {
    NamedVector *lists[] = {&assembly->basic, &assembly->derived, &assembly->constant,
                            &assembly->operators, &assembly->idle};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        if (!sort_by_text(lists[i], assembly->budget, assembly->error))
            return false;
    return true;
}

static AtomName keep_name(TaskBuilder *builder, const char *text, uint32_t symbol,
                          IdList arguments) {
    return (AtomName){text, symbol, {ARENA_KEEP(&builder->arena, arguments), arguments.count}};
}

static AtomName operator_name(TaskBuilder *builder, const Named *named) {
    const DraftOperator *op = &builder->operators.items[named->id];
    return keep_name(builder, named->text, op->action, op->arguments);
}

static void name_facts(TaskBuilder *builder, const NamedVector *list, AtomName *names) {
    VECTOR_EACH (named, *list) {
        const DraftFact *fact = &builder->facts.items[named->id];
        *names++ = keep_name(builder, named->text, fact->predicate, fact->arguments);
    }
}

static void map_fact(Folder *folder, FactId draft, FormulaId literal) {
    folder->folded[literal_of(draft, true)] = literal;
    folder->folded[literal_of(draft, false)] = literal_opposite(literal);
}

static void map_facts(Assembly *assembly) {
    Folder *folder = &assembly->folder;
    const FormulaPool *pool = &assembly->builder->pool;
    folder->folded = NEW_ARRAY(FormulaId, pool_size(pool));
    for (FormulaId id = 0; id < pool_size(pool); id++) {
        if (id >= pool_first_junction(pool))
            folder->folded[id] = NO_ID;
        else
            folder->folded[id] = bitset_has(folder->possible, id) ? FORMULA_TRUE : FORMULA_FALSE;
    }
    FactId next = 0;
    VECTOR_EACH (named, assembly->basic)
        map_fact(folder, named->id, literal_of(next++, true));
    VECTOR_EACH (named, assembly->derived)
        map_fact(folder, named->id, literal_of(next++, true));
    fold_begin(folder, next);
}

static void keep_facts(Assembly *assembly) {
    TaskBuilder *builder = assembly->builder;
    Task *task = assembly->task;
    task->basic_fact_count = (uint32_t)assembly->basic.count;
    task->fact_count = task->basic_fact_count + (uint32_t)assembly->derived.count;
    AtomName *facts = ARENA_NEW(&builder->arena, AtomName, task->fact_count);
    name_facts(builder, &assembly->basic, facts);
    name_facts(builder, &assembly->derived, facts + task->basic_fact_count);
    task->facts = facts;

    AtomName *constants = ARENA_NEW(&builder->arena, AtomName, assembly->constant.count);
    name_facts(builder, &assembly->constant, constants);
    builder->vocabulary.constant_facts = constants;
    builder->vocabulary.constant_fact_count = (uint32_t)assembly->constant.count;
}

static bool fold_operators(Assembly *assembly, const NamedVector *list, Operator *operators,
                           uint32_t *count) {
    TaskBuilder *builder = assembly->builder;
    VECTOR_EACH (named, *list) {
        if (!budget_poll(assembly->budget, assembly->error))
            return false;
        if (fold_operator(&assembly->folder, &builder->operators.items[named->id],
                          &operators[*count]))
            operators[(*count)++].name = operator_name(builder, named);
    }
    return true;
}

static bool keep_operators(Assembly *assembly) {
    Task *task = assembly->task;
    Operator *operators =
        budget_alloc(assembly->budget, assembly->operators.count + assembly->idle.count,
                     sizeof *operators, assembly->error);
    if (!operators)
        return false;
    VECTOR_PUSH(assembly->builder->arena.blocks, (char *)operators);
    task->operators = operators;
    return fold_operators(assembly, &assembly->operators, operators, &task->operator_count) &&
           fold_operators(assembly, &assembly->idle, operators + task->operator_count,
                          &task->idle_count);
}

static void keep_goal(Assembly *assembly) {
    TaskBuilder *builder = assembly->builder;
    Task *task = assembly->task;
    GoalPart *parts = ARENA_NEW(&builder->arena, GoalPart, builder->goals.count);
    FormulaId *all = ARENA_NEW(&builder->scratch, FormulaId, builder->goals.count);
    VECTOR_EACH (goal, builder->goals) {
        all[task->goal_part_count] = goal->formula;
        parts[task->goal_part_count++] =
            (GoalPart){goal->text, fold_condition(&assembly->folder, (IdList){&goal->formula, 1})};
    }
    task->goal_parts = parts;
    task->goal = fold_condition(&assembly->folder, (IdList){all, task->goal_part_count});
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

static void keep_constraints(Assembly *assembly) {
    TaskBuilder *builder = assembly->builder;
    TrajectoryConstraint *kept =
        ARENA_NEW(&builder->arena, TrajectoryConstraint, builder->constraints.count);
    assembly->task->constraints = kept;
    VECTOR_EACH (constraint, builder->constraints) {
        for (size_t i = 0; i < COUNT_OF(constraint->formulas); i++)
            constraint->formulas[i] = fold_formula(&assembly->folder, constraint->formulas[i]);
        if (!holds_of_every_plan(constraint))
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
static bool keep_rules_and_formulas(Assembly *assembly) {
    TaskBuilder *builder = assembly->builder;
    Task *task = assembly->task;
    Rule *rules = ARENA_NEW(&builder->arena, Rule, assembly->derived.count);
    VECTOR_EACH (named, assembly->derived) {
        if (!budget_poll(assembly->budget, assembly->error))
            return false;
        const IdList body = {&builder->facts.items[named->id].rule, 1};
        rules[task->rule_count] = (Rule){.head = task->basic_fact_count + task->rule_count,
                                         .body = fold_condition(&assembly->folder, body)};
        task->rule_count++;
    }
    task->formulas = ARENA_KEEP(&builder->arena, assembly->folder.formulas);
    task->formula_count = (uint32_t)assembly->folder.formulas.count;
    stratify(task, rules, assembly->derived.items);
    task->rules = rules;
    return true;
}

static void keep_initial_state(Assembly *assembly) {
    Task *task = assembly->task;
    Word *state = ARENA_NEW(&assembly->builder->arena, Word, state_words(task));
    for (FactId fact = 0; fact < task->basic_fact_count; fact++)
        if (assembly->builder->facts.items[assembly->basic.items[fact].id].initially_true)
            bitset_add(state, fact);
    for (FluentId fluent = 0; fluent < task->fluent_count; fluent++)
        state[fact_words(task) + fluent] = assembly->builder->quantities.initial.items[fluent];
    state_derive(task, state);
    task->initial_state = state;
}

static bool assemble(Assembly *assembly) {
    if (!enlist_facts(assembly) || !enlist_operators(assembly) || !sort_lists(assembly))
        return false;
    map_facts(assembly);
    keep_facts(assembly);
    keep_goal(assembly);
    keep_constraints(assembly);
    fold_quantities(assembly);
    if (!keep_operators(assembly) || !keep_rules_and_formulas(assembly))
        return false;
    keep_initial_state(assembly);
    return true;
}

/* Marks the symbols that have a namesake among the others. */
static const Symbol *mark_shared(Arena *arena, const Symbol *symbols, uint32_t count,
                                 const Symbol *others, uint32_t other_count) {
    Interner names = {0};
    for (uint32_t i = 0; i < other_count; i++)
        intern_string(&names, others[i].name);
    Symbol *marked = arena_copy(arena, symbols, count, sizeof *symbols);
    for (uint32_t i = 0; i < count; i++)
        marked[i].is_shared = intern_find_string(&names, marked[i].name) != NO_ID;
    intern_free(&names);
    return marked;
}

static Task *hand_over(TaskBuilder *builder) {
    Vocabulary *names = &builder->vocabulary;
    names->actions = mark_shared(&builder->arena, names->actions, names->action_count,
                                 names->predicates, names->predicate_count);
    names->predicates = mark_shared(&builder->arena, names->predicates, names->predicate_count,
                                    names->actions, names->action_count);
    QuantityPool *pool = &builder->quantities;
    Task *task = mem_copy(&builder->task, 1, sizeof *task);
    task->storage = NEW(struct TaskStorage);
    *task->storage =
        (struct TaskStorage){builder->arena, *names, pool->quantities, pool->comparisons};
    task->vocabulary = &task->storage->vocabulary;
    builder->arena = (Arena){0};
    names->term_keys = pool->quantities = pool->comparisons = (Interner){0};
    pool->rationals = NULL;
    return task;
}

bool builder_finish(TaskBuilder *builder, Budget *budget, Task **task, Error *error) {
    budget_report(budget, "grounding: simplifying %zu operators", builder->operators.count);
    builder->task.rationals = builder->quantities.rationals;
    Word *possible = NULL;
    bool done = find_possible(builder, budget, &possible, error);
    Assembly assembly = {.builder = builder,
                         .task = &builder->task,
                         .budget = budget,
                         .error = error,
                         .folder = {.builder = builder, .possible = possible}};
    done = done && assemble(&assembly);
    if (done)
        *task = hand_over(builder);
    fold_free(&assembly.folder);
    free(assembly.basic.items);
    free(assembly.derived.items);
    free(assembly.constant.items);
    free(assembly.operators.items);
    free(assembly.idle.items);
    free(possible);
    return done;
}

void builder_free(TaskBuilder *builder) {
    arena_free(&builder->arena);
    arena_free(&builder->scratch);
    pool_free(&builder->pool);
    free(builder->facts.items);
    free(builder->operators.items);
    free(builder->effects.items);
    free(builder->goals.items);
    free(builder->constraints.items);
    intern_free(&builder->vocabulary.term_keys);
    intern_free(&builder->quantities.quantities);
    intern_free(&builder->quantities.comparisons);
    free(builder->quantities.initial.items);
    rational_table_free(builder->quantities.rationals);
    *builder = (TaskBuilder){0};
}

void task_free(Task *task) {
    if (!task)
        return;
    if (task->storage) {
        arena_free(&task->storage->arena);
        intern_free(&task->storage->vocabulary.term_keys);
        intern_free(&task->storage->quantities);
        intern_free(&task->storage->comparisons);
        rational_table_free(task->rationals);
    }
    free(task->storage);
    free(task);
}
