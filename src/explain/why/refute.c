#include "explain/why/refute.h"

#include "task/state.h"

/* Each atom of a pattern costs a pass over the task. */
enum { MOST_ATOMS = 64 };

typedef struct {
    const Task *task;
    const Invariants *invariants;
    const Condition *goal;
    Budget *budget;
    HMax hmax; /* without the operators that the constraints forbid, or that never apply */
} Refuter;

bool refute_condition(const Invariants *invariants, const Condition *condition) {
    const IdList facts = condition->positive;
    for (uint32_t a = 0; a < facts.count; a++)
        for (uint32_t b = 0; b <= a; b++)
            if (invariants_exclude(invariants, facts.items[a], facts.items[b]))
                return true;
    VECTOR_EACH (fact, condition->negative)
        if (ids_find(facts.items, facts.count, *fact) != SIZE_MAX)
            return true;
    return condition->rest == FORMULA_FALSE;
}

static void add_all(Word *facts, IdList added) {
    VECTOR_EACH (fact, added)
        bitset_add(facts, *fact);
}

/* Whether the goal's facts stay out of reach from these even if nothing is ever deleted. Negations
 * are taken to hold. Frees the facts. */
static bool stuck(Refuter *refuter, Word *facts, bool *is_stuck, Error *error) {
    const RelaxedTask *relaxed = refuter->hmax.relaxed;
    IdVector atoms = {0};
    relaxed_atoms_of(relaxed, facts, &atoms);
    VECTOR_EACH (fact, relaxed->negated)
        VECTOR_PUSH(atoms, relaxed->negation[*fact]);
    hmax_explore(&refuter->hmax, &atoms);
    *is_stuck = false;
    VECTOR_EACH (fact, refuter->goal->positive)
        *is_stuck |= refuter->hmax.level[*fact] == HMAX_INFINITE;
    VECTOR_FREE(atoms);
    free(facts);
    return budget_poll(refuter->budget, error);
}

/* Every fact that a state with these facts may have. */
static Word *compatible_facts(const Refuter *refuter, IdList given) {
    const Invariants *invariants = refuter->invariants;
    Word *facts = NEW_ARRAY(Word, state_words(refuter->task));
    for (FactId fact = 0; fact < refuter->task->fact_count; fact++)
        bitset_add(facts, fact);
    VECTOR_EACH (fact, given)
        if (invariants->exclusions)
            bitset_subtract(facts, invariants->exclusions + *fact * invariants->row_words,
                            invariants->row_words);
    return facts;
}

static Word *facts_after(const Refuter *refuter, const Operator *op) {
    Word *facts = compatible_facts(refuter, op->precondition.positive);
    VECTOR_EACH (fact, op->deletes)
        bitset_remove(facts, *fact);
    add_all(facts, op->adds);
    for (uint32_t i = 0; i < op->effect_count; i++)
        add_all(facts, op->effects[i].adds);
    return facts;
}

/* Whether each of the atoms never holds, or leaves the goal out of reach. */
static bool refute_atoms(Refuter *refuter, const AtomSet *atoms, bool *refuted, Error *error) {
    *refuted = !atoms->always_true && !atoms->comparison;
    size_t passes = 0;
    for (size_t i = 0; *refuted && i < atoms->ids.count; i++) {
        const uint32_t id = atoms->ids.items[i];
        if (atoms->facts ? invariants_exclude(refuter->invariants, id, id)
                         : refuter->hmax.costs[id] == HMAX_INFINITE)
            continue;
        *refuted = ++passes <= MOST_ATOMS;
        if (*refuted && !stuck(refuter,
                               atoms->facts ? compatible_facts(refuter, (IdList){&id, 1})
                                            : facts_after(refuter, &refuter->task->operators[id]),
                               refuted, error))
            return false;
    }
    return true;
}

static void ban_forbidden(const Refuter *refuter, const Query *query) {
    if (query->kind == QUERY_AND)
        VECTOR_EACH (child, query->children)
            ban_forbidden(refuter, *child);
    const Query *inner = query->kind == QUERY_NOT ? query->children.items[0] : NULL;
    if (!inner || inner->kind != QUERY_OCCURS)
        return;
    const IdVector *ids = &inner->atoms.ids;
    for (size_t i = 0; !inner->atoms.facts && i < ids->count; i++)
        refuter->hmax.costs[ids->items[i]] = HMAX_INFINITE;
    for (OperatorId id = 0; inner->atoms.facts && id < refuter->task->operator_count; id++)
        VECTOR_EACH (added, refuter->task->operators[id].adds)
            if (ids_find(ids->items, ids->count, *added) != SIZE_MAX)
                refuter->hmax.costs[id] = HMAX_INFINITE;
}

static bool refute_query(Refuter *refuter, const Query *query, bool *refuted, Error *error) {
    if (query->kind == QUERY_OCCURS || query->kind == QUERY_AT_STEP || query->kind == QUERY_AT_END)
        return refute_atoms(refuter, &query->atoms, refuted, error);
    const bool needs_one = query->kind == QUERY_OR;
    *refuted = needs_one;
    if (needs_one || query->kind == QUERY_AND || query->kind == QUERY_BEFORE)
        for (size_t i = 0; *refuted == needs_one && i < query->children.count; i++)
            if (!refute_query(refuter, query->children.items[i], refuted, error))
                return false;
    return true;
}

bool refute_goal(Analysis *analysis, const Condition *goal, Constraints constraints, Budget *budget,
                 bool *refuted, Error *error) {
    const Task *task = analysis_task(analysis);
    const Invariants *invariants = analysis_invariants(analysis, budget, error);
    if (!invariants)
        return false;
    *refuted = refute_condition(invariants, goal);
    if (*refuted)
        return true;
    Refuter refuter = {task, invariants, goal, budget, hmax_new(analysis_relaxed_task(analysis))};
    for (OperatorId id = 0; id < task->operator_count; id++)
        if (refute_condition(invariants, &task->operators[id].precondition))
            refuter.hmax.costs[id] = HMAX_INFINITE;
    VECTOR_EACH (query, constraints)
        ban_forbidden(&refuter, *query);
    bool finished = stuck(&refuter, state_copy(task, task->initial_state), refuted, error);
    for (size_t i = 0; finished && !*refuted && i < constraints.count; i++)
        finished = refute_query(&refuter, constraints.items[i], refuted, error);
    hmax_free(&refuter.hmax);
    return finished;
}
