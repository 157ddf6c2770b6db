#include "analysis/refutation.h"

#include "task/state.h"

/* Each member of a subgoal costs a pass over the task. */
enum { MOST_MEMBERS = 64 };

typedef struct {
    const Task *task;
    const Invariants *invariants;
    const Condition *goal;
    HMax hmax;
} Refutation;

bool refute_condition(const Invariants *invariants, const Condition *condition) {
    const IdList facts = condition->positive;
    for (uint32_t i = 0; i < facts.count; i++)
        if (invariants_exclude_any(invariants, (IdList){facts.items, i + 1}, facts.items[i]))
            return true;
    VECTOR_EACH (fact, condition->negative)
        if (id_list_has(facts, *fact))
            return true;
    return condition->rest == FORMULA_FALSE;
}

HMax scoped_hmax(const ScopedTask *scoped, const RelaxedTask *relaxed, const Word *usable,
                 const Word *state) {
    HMax hmax = hmax_new(relaxed);
    for (OperatorId op = 0; op < scoped->task->operator_count; op++)
        if (bitset_has(scoped->banned, op) || (usable && !bitset_has(usable, op)))
            hmax.costs[op] = HMAX_INFINITE;
    IdVector atoms = {0};
    relaxed_atoms_of(relaxed, state, &atoms);
    hmax_explore(&hmax, &atoms);
    VECTOR_FREE(atoms);
    return hmax;
}

static bool misses_goal(const Refutation *refutation) {
    VECTOR_EACH (fact, refutation->goal->positive)
        if (refutation->hmax.level[*fact] == HMAX_INFINITE)
            return true;
    return false;
}

/* Whether the goal is out of reach from every state with only these facts, which it frees. */
static bool is_dead_end(Refutation *refutation, Word *facts) {
    const RelaxedTask *relaxed = refutation->hmax.relaxed;
    IdVector atoms = {0};
    relaxed_atoms_of(relaxed, facts, &atoms);
    VECTOR_EACH (fact, relaxed->negated)
        VECTOR_PUSH(atoms, relaxed->negation[*fact]);
    for (uint32_t id = 0; id < relaxed->inequalities.count; id++)
        VECTOR_PUSH(atoms, relaxed->first_inequality + id);
    hmax_explore(&refutation->hmax, &atoms);
    VECTOR_FREE(atoms);
    free(facts);
    return misses_goal(refutation);
}

static void add_all(Word *facts, IdList added) {
    VECTOR_EACH (fact, added)
        bitset_add(facts, *fact);
}

/* Every fact that a state with these facts may have. */
static Word *compatible_facts(const Refutation *refutation, IdList given) {
    const Invariants *invariants = refutation->invariants;
    Word *facts = NEW_ARRAY(Word, state_words(refutation->task));
    for (FactId fact = 0; fact < refutation->task->fact_count; fact++)
        bitset_add(facts, fact);
    VECTOR_EACH (fact, given)
        if (invariants->exclusions)
            bitset_subtract(facts, invariants->exclusions + *fact * invariants->row_words,
                            invariants->row_words);
    return facts;
}

static Word *facts_after(const Refutation *refutation, const Operator *op) {
    Word *facts = compatible_facts(refutation, op->precondition.positive);
    VECTOR_EACH (fact, op->deletes)
        bitset_remove(facts, *fact);
    add_all(facts, op->adds);
    for (uint32_t i = 0; i < op->effect_count; i++)
        add_all(facts, op->effects[i].adds);
    return facts;
}

/* Whether each of its members never holds, or leaves the goal out of reach. */
static bool refute_subgoal(Refutation *refutation, const Subgoal *subgoal) {
    size_t passes = 0;
    VECTOR_EACH (fact, subgoal->facts)
        if (!invariants_exclude(refutation->invariants, *fact, *fact) &&
            (++passes > MOST_MEMBERS ||
             !is_dead_end(refutation, compatible_facts(refutation, (IdList){fact, 1}))))
            return false;
    VECTOR_EACH (op, subgoal->operators)
        if (refutation->hmax.costs[*op] != HMAX_INFINITE &&
            (++passes > MOST_MEMBERS ||
             !is_dead_end(refutation, facts_after(refutation, &refutation->task->operators[*op]))))
            return false;
    return true;
}

/* The operators whose preconditions no mutex rules out. The invariants' useless operators will not
 * do, as they depend on the task's own goal. */
static Word *possible_operators(const Task *task, const Invariants *invariants) {
    Word *possible = bitset_new(task->operator_count);
    ticks_add(40 * (size_t)task->operator_count);
    for (OperatorId op = 0; op < task->operator_count; op++)
        if (!refute_condition(invariants, &task->operators[op].precondition))
            bitset_add(possible, op);
    return possible;
}

/* The state after the prefix, or NULL if that breaks the scope. */
static Word *after_prefix(const ScopedTask *scoped) {
    Word *state = scoped->is_empty ? NULL : mem_copy(scoped->start, scoped->words, sizeof *state);
    for (size_t i = 0; state && i < scoped->scope->prefix.count; i++) {
        Word *next = NEW_ARRAY(Word, scoped->words);
        if (!scoped_step(scoped, state, scoped->scope->prefix.items[i], next)) {
            free(next);
            next = NULL;
        }
        free(state);
        state = next;
    }
    return state;
}

bool refute_goal(Analysis *analysis, const ScopedTask *scoped, const Condition *goal,
                 Budget *budget, bool *refuted, Error *error) {
    const Task *task = analysis_task(analysis);
    const Invariants *invariants = analysis_invariants(analysis, budget, error);
    if (!invariants)
        return false;
    Word *state = refute_condition(invariants, goal) ? NULL : after_prefix(scoped);
    *refuted = !state;
    if (*refuted)
        return true;
    Word *possible = possible_operators(task, invariants);
    Refutation refutation = {task, invariants, goal,
                             scoped_hmax(scoped, analysis_relaxed_task(analysis), possible, state)};
    *refuted = misses_goal(&refutation);
    bool going = true;
    VECTOR_EACH (subgoal, scoped->subgoals)
        if (!*refuted && subgoal_is_open(scoped, subgoal, state) &&
            (going = going && budget_poll(budget, error)))
            *refuted = refute_subgoal(&refutation, subgoal);
    hmax_free(&refutation.hmax);
    free(possible);
    free(state);
    return going;
}
