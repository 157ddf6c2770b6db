/* Runs h^2 over the facts and the negations that preconditions ask for. Formulas and derived facts
 * are taken to hold, which only reaches more pairs. */
#include "analysis/mutexes/invariants.h"

/* Beyond so many pairs of effects of one operator, in all, their conditions are taken to hold. */
enum { MOST_EFFECT_PAIRS = 20000000 };

typedef struct {
    const Task *task;
    uint32_t *negation; /* the atom that stands for "not fact", or NO_ID */
    uint32_t atom_count;
    uint64_t effect_pairs;
} LiteralNumbering;

static void number_negations(LiteralNumbering *literals, const Condition *condition) {
    VECTOR_EACH (fact, condition->negative)
        if (*fact < literals->task->basic_fact_count && literals->negation[*fact] == NO_ID)
            literals->negation[*fact] = literals->atom_count++;
}

static LiteralNumbering number_literals(const Task *task) {
    LiteralNumbering literals = {task, ids_new_unset(task->fact_count), task->fact_count, 0};
    number_negations(&literals, &task->goal);
    for (OperatorId id = 0; id < task->operator_count; id++) {
        const Operator *op = &task->operators[id];
        number_negations(&literals, &op->precondition);
        literals.effect_pairs += (uint64_t)op->effect_count * op->effect_count;
    }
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

static void push_changes(const LiteralNumbering *literals, IdList adds, IdList deletes,
                         PairClosure *closure) {
    push_literals(literals, adds, deletes, &closure->adds);
    push_literals(literals, deletes, adds, &closure->deletes);
}

/* Whether it deletes the one fact that it needs, so that this cannot simply stay true. */
static bool consumes_its_condition(const Effect *effect) {
    const Condition *condition = &effect->condition;
    return condition->positive.count == 1 && !condition->negative.count &&
           condition->rest == FORMULA_TRUE &&
           id_list_has(effect->deletes, condition->positive.items[0]);
}

static void add_action(const LiteralNumbering *literals, OperatorId id, PairClosure *closure) {
    const Operator *op = &literals->task->operators[id];
    const Effect *end = op->effects + op->effect_count;
    const bool splits = literals->effect_pairs <= MOST_EFFECT_PAIRS;
    push_literals(literals, op->precondition.positive, op->precondition.negative, &closure->needs);
    push_changes(literals, op->adds, op->deletes, closure);
    for (const Effect *effect = op->effects; effect != end; effect++) {
        if (consumes_its_condition(effect))
            VECTOR_APPEND(closure->deletes, effect->condition.positive);
        if (!splits)
            push_literals(literals, effect->adds, effect->deletes, &closure->adds);
    }
    closure_add_action(closure, id);
    for (const Effect *effect = op->effects; splits && effect != end; effect++) {
        push_literals(literals, op->precondition.positive, op->precondition.negative,
                      &closure->needs);
        push_literals(literals, effect->condition.positive, effect->condition.negative,
                      &closure->needs);
        push_changes(literals, effect->adds, effect->deletes, closure);
        closure_add_effect(closure);
    }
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
        if (action == &invariants->closure->actions.items[action->first_part] &&
            !pairs_all_reached(reached, action->needs))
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
    for (OperatorId id = closure->actions.count ? VECTOR_LAST(closure->actions).id + 1 : 0;
         id < literals->task->operator_count; id++) {
        add_action(literals, id, closure);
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
