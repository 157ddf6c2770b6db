/* Runs h^2 over the facts and the negations that conditions ask for. Formulas,
 * derived facts and the conditions of effects are taken to hold, which only reaches more pairs. */
#include "analysis/mutexes/invariants.h"

typedef struct {
    const Task *task;
    uint32_t *negation; /* the atom that stands for "not fact", or NO_ID */
    uint32_t atom_count;
} LiteralNumbering;

static void number_negations(LiteralNumbering *literals, const Condition *condition) {
    VECTOR_EACH (fact, condition->negative)
        if (*fact < literals->task->basic_fact_count && literals->negation[*fact] == NO_ID)
            literals->negation[*fact] = literals->atom_count++;
}

static LiteralNumbering number_literals(const Task *task) {
    LiteralNumbering literals = {task, ids_new_unset(task->fact_count), task->fact_count};
    number_negations(&literals, &task->goal);
    for (OperatorId id = 0; id < task->operator_count; id++)
        number_negations(&literals, &task->operators[id].precondition);
    return literals;
}

static void push_literals(const LiteralNumbering *literals, IdList positive, IdList negative,
                          IdVector *atoms) {
    VECTOR_EACH (fact, positive)
        if (*fact < literals->task->basic_fact_count)
            VECTOR_PUSH(*atoms, *fact);
    VECTOR_EACH (fact, negative)
        if (literals->negation[*fact] != NO_ID)
            VECTOR_PUSH(*atoms, literals->negation[*fact]);
}

static void add_action(const LiteralNumbering *literals, OperatorId id, PairClosure *closure) {
    const Operator *op = &literals->task->operators[id];
    push_literals(literals, op->precondition.positive, op->precondition.negative, &closure->needs);
    push_literals(literals, op->adds, op->deletes, &closure->adds);
    push_literals(literals, op->deletes, op->adds, &closure->deletes);
    for (uint32_t i = 0; i < op->effect_count; i++)
        push_literals(literals, op->effects[i].adds, op->effects[i].deletes, &closure->adds);
    closure_add_action(closure, id);
}

static PairClosure *seed(const LiteralNumbering *literals) {
    Word *initial = bitset_new(literals->atom_count);
    for (FactId fact = 0; fact < literals->task->basic_fact_count; fact++)
        if (bitset_has(literals->task->initial_state, fact))
            bitset_add(initial, fact);
        else if (literals->negation[fact] != NO_ID)
            bitset_add(initial, literals->negation[fact]);
    PairClosure *closure = closure_new(literals->atom_count, initial, NULL);
    free(initial);
    return closure;
}

static void read_off(const LiteralNumbering *literals, Invariants *invariants) {
    const Task *task = literals->task;
    const PairTable *reached = &invariants->closure->table;
    VECTOR_EACH (action, invariants->closure->actions)
        if (!pairs_all_reached(reached, action->needs))
            bitset_add(invariants->useless_operators, action->id);

    IdVector goal = {0};
    push_literals(literals, task->goal.positive, task->goal.negative, &goal);
    invariants->unsolvable |=
        !pairs_all_reached(reached, (IdList){goal.items, (uint32_t)goal.count});
    VECTOR_FREE(goal);

    Word *basic = bitset_new(task->fact_count);
    for (FactId fact = 0; fact < task->basic_fact_count; fact++)
        bitset_add(basic, fact);
    invariants->exclusions = NEW_ARRAY(Word, task->fact_count * invariants->row_words);
    for (FactId fact = 0; fact < task->basic_fact_count; fact++) {
        Word *row = invariants->exclusions + fact * invariants->row_words;
        memcpy(row, basic, invariants->row_words * sizeof(Word));
        bitset_subtract(row, pairs_row(reached, fact), invariants->row_words);
    }
    free(basic);
}

static bool find_exclusions(const LiteralNumbering *literals, Budget *budget,
                            Invariants *invariants, Error *error) {
    if (!invariants->closure && !(invariants->closure = seed(literals)))
        return true;
    PairClosure *closure = invariants->closure;
    while (closure->actions.count < literals->task->operator_count) {
        add_action(literals, (OperatorId)closure->actions.count, closure);
        if (!budget_poll(budget, error))
            return false;
    }
    const PairsOutcome outcome = closure_run(closure, budget, error);
    if (outcome == PAIRS_STOPPED)
        return false;
    if (outcome == PAIRS_CLOSED)
        read_off(literals, invariants);
    closure_free(closure);
    invariants->closure = NULL;
    return true;
}

static void drop_groups(Invariants *invariants) {
    VECTOR_EACH (group, invariants->groups)
        VECTOR_FREE(group->facts);
    VECTOR_FREE(invariants->groups);
    free(invariants->groups_of);
    invariants->groups_of = NULL;
}

bool invariants_infer(const Task *task, Budget *budget, Invariants *invariants, Error *error) {
    budget_report(budget, "finding facts that exclude each other");
    if (!invariants->useless_operators)
        *invariants = (Invariants){.row_words = bitset_words(task->fact_count),
                                   .useless_operators = bitset_new(task->operator_count),
                                   .unsolvable = task->goal.rest == FORMULA_FALSE};
    drop_groups(invariants);
    const LiteralNumbering literals = number_literals(task);
    const bool finished =
        (invariants->exclusions || find_exclusions(&literals, budget, invariants, error)) &&
        (!invariants->exclusions || mutex_groups_find(task, budget, invariants, error));
    free(literals.negation);
    if (finished && !invariants->exclusions)
        balanced_groups_find(task, invariants);
    if (!finished && error->kind == ERROR_MEMORY)
        invariants_free(invariants);
    return finished;
}

void invariants_free(Invariants *invariants) {
    drop_groups(invariants);
    closure_free(invariants->closure);
    free(invariants->exclusions);
    free(invariants->useless_operators);
    *invariants = (Invariants){0};
}
