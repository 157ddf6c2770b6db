#include "ddnnf/variety/variety.h"

#include "ddnnf/reason/symmetry/views.h"
#include "ddnnf/variety/automata.h"

/* A trie numbers pairs of a parent and an operator, which is NO_ID where a plan ends. The root has
 * no parent. */
static uint32_t add_child(Interner *trie, uint32_t parent, OperatorId label) {
    return intern(trie, &(Edge){label, parent}, sizeof(Edge));
}

static uint32_t follow_trie(void *context, uint32_t parent, const Edge *edge, uint32_t step) {
    (void)step;
    const uint32_t child = intern_find(context, &(Edge){edge->label, parent}, sizeof(Edge));
    return child == NO_ID ? PLAN_REJECTED : child;
}

static bool ends_in_trie(void *context, uint32_t parent, NodeId node) {
    (void)node;
    return intern_find(context, &(Edge){NO_ID, parent}, sizeof(Edge)) != NO_ID;
}

/* The product with the trie of the plans that a cursor gives. */
static PlanSet *listed_plans(PlanSet *set, Variety variety, Work *work) {
    VarietyCursor *cursor = variety_cursor_new(set, variety);
    Interner trie = {0};
    const PlanAutomaton automaton = {&trie, add_child(&trie, NO_ID, NO_ID), follow_trie,
                                     .accepts = ends_in_trie};
    const Plan *plan;
    while (work_note(work, variety_cursor_next(cursor, work->budget, &plan, work->error)) && plan) {
        uint32_t prefix = automaton.start;
        VECTOR_EACH (id, *plan)
            prefix = add_child(&trie, prefix, *id);
        add_child(&trie, prefix, NO_ID);
    }
    variety_cursor_free(cursor);
    PlanSet *listed = planset_accepted(set, &automaton, set->graph->limit, work);
    intern_free(&trie);
    return listed;
}

bool planset_of_variety(PlanSet *set, Variety variety, Budget *budget, PlanSet **result,
                        Error *error) {
    *result = NULL;
    if (variety == VARIETY_ALL || planset_is_empty(set)) {
        *result = planset_share(set);
        return true;
    }
    Work work = {.budget = budget, .error = error};
    PlanSet *concrete = planset_unfolded(set, true, SIZE_MAX, &work);
    if (concrete)
        *result = variety == VARIETY_LOOPLESS ? loopless_plans(concrete, &work)
                                              : listed_plans(concrete, variety, &work);
    return !work.failed;
}

bool variety_count(PlanSet *set, Variety variety, Budget *budget, mpz_t count, Error *error) {
    if (variety == VARIETY_ALL || variety == VARIETY_LOOPLESS) {
        PlanSet *plans;
        const bool done = planset_of_variety(set, variety, budget, &plans, error) &&
                          planset_count(plans, budget, count, error);
        planset_free(plans);
        return done;
    }
    /* A cursor that must see all of the graph is quicker without symmetry. */
    PlanSet *concrete =
        planset_unfolded(set, true, SIZE_MAX, &(Work){.budget = budget, .error = error});
    if (!concrete)
        return false;
    VarietyCursor *cursor = variety_cursor_new(concrete, variety);
    const Plan *plan;
    bool done;
    mpz_set_ui(count, 0);
    while ((done = variety_cursor_next(cursor, budget, &plan, error)) && plan)
        mpz_add_ui(count, count, 1);
    variety_cursor_free(cursor);
    return done;
}

/* Takes the plans with one multiset into the verdicts. */
static void judge_multiset(PlanSet *concrete, const Plan *plan, Verdicts *verdicts, Work *work) {
    const AtomKind kind = verdicts->range.kind;
    const size_t words = bitset_words(verdicts->range.count);
    Verdicts part;
    if (!kind.facts && !kind.timed) {
        part = verdicts_new(verdicts->range);
        VECTOR_EACH (id, *plan) {
            bitset_add(part.brave, *id);
            bitset_add(part.cautious, *id);
        }
    } else {
        PlanSet *reorderings = reorderings_of(concrete, plan, 0, work);
        const bool done =
            reorderings && planset_verdicts(reorderings, kind, work->budget, &part, work->error);
        planset_free(reorderings);
        if (!work_note(work, done))
            return;
    }
    ticks_add(4 * words);
    bitset_unite(verdicts->brave, part.brave, words);
    (verdicts->any_plan ? bitset_intersect : bitset_unite)(verdicts->cautious, part.cautious,
                                                           words);
    verdicts->any_plan = true;
    verdicts_free(&part);
}

bool variety_verdicts(PlanSet *set, Variety variety, AtomKind kind, Budget *budget,
                      Verdicts *verdicts, Error *error) {
    /* Among plans of one length, every multiset is minimal. */
    if (variety != VARIETY_MINIMAL || planset_is_empty(set) ||
        set->graph->to_goal[0] == set->graph->limit) {
        PlanSet *plans;
        const bool done =
            planset_of_variety(set, variety == VARIETY_LOOPLESS ? variety : VARIETY_ALL, budget,
                               &plans, error) &&
            planset_verdicts(plans, kind, budget, verdicts, error);
        planset_free(plans);
        return done;
    }
    Work work = {.budget = budget, .error = error};
    PlanSet *concrete = planset_unfolded(set, true, SIZE_MAX, &work);
    if (!concrete)
        return false;
    *verdicts = verdicts_new(atom_range(set->graph->task, set->graph->horizon, kind));
    VarietyCursor *cursor = variety_cursor_new(concrete, variety);
    const Plan *plan;
    while (!work.failed && work_note(&work, variety_cursor_next(cursor, budget, &plan, error)) &&
           plan)
        judge_multiset(concrete, plan, verdicts, &work);
    variety_cursor_free(cursor);
    atoms_keep_listed(set->graph->task, &verdicts->range, verdicts->brave);
    atoms_keep_listed(set->graph->task, &verdicts->range, verdicts->cautious);
    if (work.failed)
        verdicts_free(verdicts);
    return !work.failed;
}

bool variety_orderings(const VarietyCursor *cursor, const Plan *plan, size_t most_nodes,
                       Budget *budget, mpz_t count, Error *error) {
    PlanSet *concrete = variety_cursor_concrete(cursor);
    if (!concrete)
        return FAIL(error, ERROR_SIZE, "not finished: the graph is too large to count orderings");
    PlanSet *reorderings =
        reorderings_of(concrete, plan, most_nodes, &(Work){.budget = budget, .error = error});
    const bool done = reorderings && planset_count(reorderings, budget, count, error);
    planset_free(reorderings);
    return done;
}
