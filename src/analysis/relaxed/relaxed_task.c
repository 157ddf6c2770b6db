#include "analysis/relaxed/relaxed_task.h"

typedef struct {
    RelaxedTask *relaxed;
    bool has_own_goal;
    const Disjunction *goals; /* otherwise these, each of which has an atom */
    uint32_t first_goal, goal_count;
    IdVector needs, adds; /* of the relaxed operator being written */
} Relaxing;

static IdList take(Arena *arena, IdVector *ids) {
    const IdList list = {ARENA_KEEP(arena, *ids), (uint32_t)ids->count};
    ids->count = 0;
    return list;
}

static void number_negation(RelaxedTask *relaxed, FactId fact) {
    if (fact >= relaxed->task->basic_fact_count || relaxed->negation[fact] != NO_ID)
        return;
    relaxed->negation[fact] = relaxed->atom_count++;
    VECTOR_PUSH(relaxed->negated, fact);
}

static void number_negations_in(RelaxedTask *relaxed, const Condition *condition) {
    VECTOR_EACH (fact, condition->negative)
        number_negation(relaxed, *fact);
}

static void number_negations(RelaxedTask *relaxed) {
    const Task *task = relaxed->task;
    number_negations_in(relaxed, &task->goal);
    for (FormulaId id = 0; id < task->formula_count; id++)
        if (task->formulas[id].kind == FORMULA_NOT_FACT)
            number_negation(relaxed, task->formulas[id].fact);
    for (uint32_t i = 0; i < task->rule_count; i++)
        number_negations_in(relaxed, &task->rules[i].body);
    for (const Operator *op = task->operators; op != task->operators + task->operator_count; op++) {
        number_negations_in(relaxed, &op->precondition);
        for (uint32_t i = 0; i < op->effect_count; i++)
            number_negations_in(relaxed, &op->effects[i].condition);
    }
}

/* Returns the arcs from each operator to the atoms of those that it achieves. */
static Digraph number_inequalities(RelaxedTask *relaxed) {
    relaxed->inequalities = inequalities_of(relaxed->task);
    relaxed->first_inequality = relaxed->atom_count;
    ArcVector arcs = {0};
    VECTOR_EACH (inequality, relaxed->inequalities) {
        VECTOR_EACH (achiever, inequality->achievers)
            VECTOR_PUSH(arcs, (Arc){achiever->op, relaxed->atom_count});
        relaxed->atom_count++;
    }
    return digraph_take(relaxed->task->operator_count, &arcs);
}

static void push_literals(const RelaxedTask *relaxed, IdList positive, IdList negative,
                          IdVector *atoms) {
    VECTOR_EACH (fact, positive)
        VECTOR_PUSH(*atoms, *fact);
    VECTOR_EACH (fact, negative)
        if (relaxed->negation[*fact] != NO_ID)
            VECTOR_PUSH(*atoms, relaxed->negation[*fact]);
}

static void need_formula(Relaxing *draft, FormulaId id) {
    const Formula *formula = &draft->relaxed->task->formulas[id];
    const IdList fact = {&formula->fact, 1}, none = {0};
    if (formula->kind == FORMULA_FACT)
        push_literals(draft->relaxed, fact, none, &draft->needs);
    else if (formula->kind == FORMULA_NOT_FACT)
        push_literals(draft->relaxed, none, fact, &draft->needs);
    else if (id != FORMULA_TRUE)
        VECTOR_PUSH(draft->needs, formula_atom(draft->relaxed, id));
}

static void need(Relaxing *draft, const Condition *condition) {
    push_literals(draft->relaxed, condition->positive, condition->negative, &draft->needs);
    need_formula(draft, condition->rest);
}

static void close_operator(Relaxing *draft, OperatorId owner) {
    RelaxedTask *relaxed = draft->relaxed;
    if (!draft->needs.count)
        VECTOR_PUSH(draft->needs, relaxed->always);
    ids_sort_unique(&draft->needs);
    const IdList needs = take(&relaxed->arena, &draft->needs);
    VECTOR_PUSH(relaxed->operators,
                (RelaxedOperator){needs, take(&relaxed->arena, &draft->adds), owner});
}

static void close_free(Relaxing *draft, uint32_t atom) {
    VECTOR_PUSH(draft->adds, atom);
    close_operator(draft, draft->relaxed->task->operator_count);
}

static uint32_t enabler_of(const Relaxing *draft, uint32_t atom, OperatorId op) {
    return inequality_achiever(atom_inequality(draft->relaxed, atom), op)->enabler;
}

/* `applies` is the next unused atom of those that say that an operator applies. */
static void add_operator(Relaxing *draft, OperatorId id, IdList achieved, uint32_t applies) {
    const Operator *op = &draft->relaxed->task->operators[id];
    need(draft, &op->precondition);
    push_literals(draft->relaxed, op->adds, op->deletes, &draft->adds);
    for (uint32_t i = 0; i < draft->goal_count; i++)
        if (id_list_has(draft->goals[i].operators, id))
            VECTOR_PUSH(draft->adds, draft->first_goal + i);
    VECTOR_EACH (atom, achieved)
        if (enabler_of(draft, *atom, id) == NO_ID)
            VECTOR_PUSH(draft->adds, *atom);
    close_operator(draft, id);
    VECTOR_EACH (atom, achieved)
        if (enabler_of(draft, *atom, id) != NO_ID) {
            need(draft, &op->precondition);
            VECTOR_PUSH(draft->needs,
                        draft->relaxed->first_inequality + enabler_of(draft, *atom, id));
            VECTOR_PUSH(draft->adds, *atom);
            close_operator(draft, id);
        }
    for (uint32_t i = 0; i < op->effect_count; i++) {
        VECTOR_PUSH(draft->needs, applies);
        need(draft, &op->effects[i].condition);
        push_literals(draft->relaxed, op->effects[i].adds, op->effects[i].deletes, &draft->adds);
        close_operator(draft, id);
    }
}

static void add_formula(Relaxing *draft, FormulaId id) {
    const RelaxedTask *relaxed = draft->relaxed;
    const Formula *formula = &relaxed->task->formulas[id];
    const ComparisonParts parts =
        formula->comparison ? relaxed->inequalities.parts[id] : (ComparisonParts){0};
    const bool needs_one =
        formula->kind == FORMULA_OR || (parts.count && formula->comparison->negated);
    for (uint32_t i = 0; i < parts.count + formula->children.count; i++) {
        if (parts.count)
            VECTOR_PUSH(draft->needs, relaxed->first_inequality + parts.items[i]);
        else
            need_formula(draft, formula->children.items[i]);
        if (needs_one)
            close_free(draft, formula_atom(relaxed, id));
    }
    if (formula->kind == FORMULA_AND && !needs_one)
        close_free(draft, formula_atom(relaxed, id));
}

static void add_goal(Relaxing *draft) {
    for (uint32_t i = 0; i < draft->goal_count; i++)
        VECTOR_EACH (fact, draft->goals[i].facts) {
            VECTOR_PUSH(draft->needs, *fact);
            close_free(draft, draft->first_goal + i);
        }
    for (uint32_t i = 0; i < draft->goal_count; i++)
        VECTOR_PUSH(draft->needs, draft->first_goal + i);
    if (draft->has_own_goal)
        need(draft, &draft->relaxed->task->goal);
    close_free(draft, draft->relaxed->goal);
}

static void add_all(Relaxing *draft, const Word *usable) {
    RelaxedTask *relaxed = draft->relaxed;
    const Task *task = relaxed->task;
    Digraph achieved = number_inequalities(relaxed);
    uint32_t applies = relaxed->atom_count;
    IdVector conditional = {0};
    for (OperatorId id = 0; id < task->operator_count; id++) {
        if (usable && !bitset_has(usable, id))
            continue;
        add_operator(draft, id, arcs_from(&achieved, id), relaxed->atom_count);
        if (task->operators[id].effect_count) {
            VECTOR_PUSH(conditional, id);
            relaxed->atom_count++;
        }
    }
    VECTOR_EACH (id, conditional) {
        need(draft, &task->operators[*id].precondition);
        close_free(draft, applies++);
    }
    VECTOR_FREE(conditional);
    digraph_free(&achieved);
    for (FormulaId id = FORMULA_FALSE + 1; id < task->formula_count; id++)
        add_formula(draft, id);
    for (uint32_t i = 0; i < task->rule_count; i++) {
        need(draft, &task->rules[i].body);
        close_free(draft, task->rules[i].head);
    }
    add_goal(draft);
}

/* For each atom, the relaxed operators that add it, or those that need it. */
static IdList *index_by_atom(const RelaxedTask *relaxed, bool adding, Arena *arena) {
    IdList *index = ARENA_NEW(arena, IdList, relaxed->atom_count);
    VECTOR_EACH (op, relaxed->operators)
        VECTOR_EACH (atom, adding ? op->adds : op->needs)
            index[*atom].count++;
    uint32_t **next = NEW_ARRAY(uint32_t *, relaxed->atom_count);
    for (uint32_t atom = 0; atom < relaxed->atom_count; atom++)
        index[atom].items = next[atom] = ARENA_NEW(arena, uint32_t, index[atom].count);
    VECTOR_EACH (op, relaxed->operators)
        VECTOR_EACH (atom, adding ? op->adds : op->needs)
            *next[*atom]++ = (uint32_t)(op - relaxed->operators.items);
    free(next);
    return index;
}

static void keep_relevant(Relaxing *draft) {
    RelaxedTask *relaxed = draft->relaxed;
    Arena scratch = {0};
    const IdList *added_by = index_by_atom(relaxed, true, &scratch);
    bool *relevant = ARENA_NEW(&scratch, bool, relaxed->atom_count);
    IdVector *pending = &draft->needs;
    relevant[relaxed->goal] = true;
    VECTOR_PUSH(*pending, relaxed->goal);
    while (pending->count) {
        const IdList adders = added_by[VECTOR_POP(*pending)];
        VECTOR_EACH (id, adders)
            VECTOR_EACH (atom, relaxed->operators.items[*id].needs)
                if (!relevant[*atom]) {
                    relevant[*atom] = true;
                    VECTOR_PUSH(*pending, *atom);
                }
    }
    size_t kept = 0;
    VECTOR_EACH (op, relaxed->operators) {
        VECTOR_EACH (atom, op->adds)
            if (relevant[*atom] && ids_find(op->needs.items, op->needs.count, *atom) == SIZE_MAX)
                VECTOR_PUSH(draft->adds, *atom);
        if (draft->adds.count)
            relaxed->operators.items[kept++] =
                (RelaxedOperator){op->needs, take(&relaxed->arena, &draft->adds), op->owner};
    }
    relaxed->operators.count = kept;
    arena_free(&scratch);
}

static RelaxedTask *relax(const Task *task, const Word *usable, bool for_goal_only,
                          Relaxing draft) {
    RelaxedTask *relaxed = NEW(RelaxedTask);
    *relaxed = (RelaxedTask){.task = task,
                             .always = task->fact_count,
                             .goal = task->fact_count + 1,
                             .atom_count = task->fact_count + 2 + task->formula_count,
                             .negation = ids_new_unset(task->fact_count)};
    draft.relaxed = relaxed;
    draft.first_goal = relaxed->atom_count;
    relaxed->atom_count += draft.goal_count;
    number_negations(relaxed);
    add_all(&draft, usable);
    if (for_goal_only)
        keep_relevant(&draft);
    VECTOR_FREE(draft.needs);
    VECTOR_FREE(draft.adds);

    relaxed->added_by = index_by_atom(relaxed, true, &relaxed->arena);
    relaxed->needed_by = index_by_atom(relaxed, false, &relaxed->arena);
    relaxed->need_counts = ARENA_NEW(&relaxed->arena, uint32_t, relaxed->operators.count);
    relaxed->first_owned = ARENA_NEW(&relaxed->arena, uint32_t, task->operator_count + 2);
    for (uint32_t id = 0; id < relaxed->operators.count; id++) {
        relaxed->need_counts[id] = relaxed->operators.items[id].needs.count;
        relaxed->first_owned[relaxed->operators.items[id].owner + 1]++;
    }
    for (OperatorId id = 0; id <= task->operator_count; id++)
        relaxed->first_owned[id + 1] += relaxed->first_owned[id];
    return relaxed;
}

RelaxedTask *relaxed_task_new(const Task *task, const Word *usable, bool for_goal_only) {
    return relax(task, usable, for_goal_only, (Relaxing){.has_own_goal = true});
}

RelaxedTask *relaxed_task_towards(const Task *task, const Disjunction *goals, uint32_t count) {
    return relax(task, NULL, true, (Relaxing){.goals = goals, .goal_count = count});
}

void relaxed_task_free(RelaxedTask *relaxed) {
    if (!relaxed)
        return;
    free(relaxed->negation);
    VECTOR_FREE(relaxed->negated);
    inequalities_free(&relaxed->inequalities);
    VECTOR_FREE(relaxed->operators);
    arena_free(&relaxed->arena);
    free(relaxed);
}

void relaxed_atoms_of(const RelaxedTask *relaxed, const Word *state, IdVector *atoms) {
    relaxed_measure(relaxed, state, atoms, NULL);
}

void relaxed_measure(const RelaxedTask *relaxed, const Word *state, IdVector *atoms,
                     Rational *slacks) {
    atoms->count = 0;
    VECTOR_PUSH(*atoms, relaxed->always);
    BITSET_EACH (fact, state, bitset_words(relaxed->task->basic_fact_count))
        if (fact < relaxed->task->basic_fact_count)
            VECTOR_PUSH(*atoms, (FactId)fact);
    VECTOR_EACH (fact, relaxed->negated)
        if (!bitset_has(state, *fact))
            VECTOR_PUSH(*atoms, relaxed->negation[*fact]);
    for (uint32_t id = 0; id < relaxed->inequalities.count; id++) {
        const Inequality *inequality = &relaxed->inequalities.items[id];
        const Rational slack = inequality_slack(relaxed->task, inequality, state);
        if (inequality_holds(relaxed->task, inequality, slack))
            VECTOR_PUSH(*atoms, relaxed->first_inequality + id);
        if (slacks)
            slacks[id] = slack;
    }
}
