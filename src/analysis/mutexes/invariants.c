/* Runs h^2 over the facts and the negations that conditions ask for. Formulas,
 * derived facts and the conditions of effects are taken to hold, which only reaches more pairs. */
#include "analysis/mutexes/invariants.h"

#include "analysis/mutexes/h2_table.h"

#include <string.h>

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

static PairAction relax(const LiteralNumbering *literals, const Operator *op) {
    PairAction action = {0};
    push_literals(literals, op->precondition.positive, op->precondition.negative, &action.needs);
    push_literals(literals, op->adds, op->deletes, &action.adds);
    push_literals(literals, op->deletes, op->adds, &action.deletes);
    for (uint32_t i = 0; i < op->effect_count; i++)
        push_literals(literals, op->effects[i].adds, op->effects[i].deletes, &action.adds);
    return action;
}

static void seed(const LiteralNumbering *literals, PairTable *table) {
    Word *initial = bitset_new(literals->atom_count);
    for (FactId fact = 0; fact < literals->task->basic_fact_count; fact++)
        if (bitset_has(literals->task->initial_state, fact))
            bitset_add(initial, fact);
        else if (literals->negation[fact] != NO_ID)
            bitset_add(initial, literals->negation[fact]);
    pairs_seed(table, initial);
    free(initial);
}

static void read_off(const LiteralNumbering *literals, const PairTable *reached,
                     const PairAction *actions, Invariants *invariants) {
    const Task *task = literals->task;
    for (OperatorId id = 0; id < task->operator_count; id++)
        if (!pairs_all_reached(reached, actions[id].needs.items, actions[id].needs.count))
            bitset_add(invariants->useless_operators, id);

    IdVector goal = {0};
    push_literals(literals, task->goal.positive, task->goal.negative, &goal);
    invariants->unsolvable |= !pairs_all_reached(reached, goal.items, goal.count);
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
    const Task *task = literals->task;
    PairTable reached;
    if (!pairs_new(&reached, literals->atom_count))
        return true;
    seed(literals, &reached);
    PairAction *actions = budget_alloc(budget, task->operator_count, sizeof *actions, error);
    uint32_t relaxed = 0;
    for (; actions && relaxed < task->operator_count && budget_poll(budget, error); relaxed++)
        actions[relaxed] = relax(literals, &task->operators[relaxed]);
    const PairsOutcome outcome = actions && relaxed == task->operator_count
                                     ? pairs_close(&reached, actions, relaxed, NULL, budget, error)
                                     : PAIRS_STOPPED;
    if (outcome == PAIRS_CLOSED)
        read_off(literals, &reached, actions, invariants);
    pair_actions_free(actions, relaxed);
    free(reached.bits);
    return outcome != PAIRS_STOPPED;
}

bool invariants_infer(const Task *task, Budget *budget, Invariants *invariants, Error *error) {
    budget_report(budget, "finding facts that exclude each other");
    *invariants = (Invariants){.row_words = bitset_words(task->fact_count),
                               .useless_operators = bitset_new(task->operator_count),
                               .unsolvable = task->goal.rest == FORMULA_FALSE};
    const LiteralNumbering literals = number_literals(task);
    const bool finished =
        find_exclusions(&literals, budget, invariants, error) &&
        (!invariants->exclusions || mutex_groups_find(task, budget, invariants, error));
    free(literals.negation);
    if (!finished)
        invariants_free(invariants);
    return finished;
}

void invariants_free(Invariants *invariants) {
    VECTOR_EACH (group, invariants->groups)
        VECTOR_FREE(group->facts);
    VECTOR_FREE(invariants->groups);
    free(invariants->exclusions);
    free(invariants->useless_operators);
    *invariants = (Invariants){0};
}
