#include "ddnnf/variety/variety.h"

#include "ddnnf/reason/symmetry/views.h"
#include "ddnnf/variety/unfolding.h"

/* Each of these two frees the circuit, which may be NULL once the work has failed. */

static bool count_unfolded(Circuit *circuit, mpz_t count, Work *work) {
    PlanSet *set = NULL;
    const bool done = circuit &&
                      planset_new(circuit, (Constraints){0}, work->budget, &set, work->error) &&
                      planset_count(set, work->budget, count, work->error);
    planset_free(set);
    circuit_free(circuit);
    return work_note(work, done);
}

static bool judge_unfolded(Circuit *circuit, AtomKind kind, Verdicts *verdicts, Work *work) {
    PlanSet *set = NULL;
    const bool done = circuit &&
                      planset_new(circuit, (Constraints){0}, work->budget, &set, work->error) &&
                      planset_verdicts(set, kind, work->budget, verdicts, work->error);
    planset_free(set);
    circuit_free(circuit);
    return work_note(work, done);
}

bool variety_count(PlanSet *set, Variety variety, Budget *budget, mpz_t count, Error *error) {
    if (variety == VARIETY_ALL || planset_is_empty(set))
        return planset_count(set, budget, count, error);
    Work work = {.budget = budget, .error = error};
    /* The cursor then walks this graph too, which is quicker where it must see all of it. */
    const Circuit *graph = planset_concrete_graph(set, &work);
    if (!graph)
        return false;
    if (variety == VARIETY_LOOPLESS)
        return count_unfolded(unfold_loopless(graph, &work), count, &work);
    VarietyCursor *cursor = variety_cursor_new(set, variety);
    const Plan *plan;
    bool done;
    mpz_set_ui(count, 0);
    while ((done = variety_cursor_next(cursor, budget, &plan, error)) && plan)
        mpz_add_ui(count, count, 1);
    variety_cursor_free(cursor);
    return done;
}

/* Takes the plans with one multiset into the verdicts. */
static void judge_multiset(const Circuit *graph, const Plan *plan, Verdicts *verdicts, Work *work) {
    const AtomKind kind = verdicts->range.kind;
    const size_t words = bitset_words(verdicts->range.count);
    Verdicts part;
    if (!kind.facts && !kind.timed) {
        part = verdicts_new(verdicts->range);
        VECTOR_EACH (id, *plan) {
            bitset_add(part.brave, *id);
            bitset_add(part.cautious, *id);
        }
    } else if (!judge_unfolded(unfold_reorderings(graph, plan, NO_ID / 2, work), kind, &part,
                               work)) {
        return;
    }
    bitset_unite(verdicts->brave, part.brave, words);
    (verdicts->any_plan ? bitset_intersect : bitset_unite)(verdicts->cautious, part.cautious,
                                                           words);
    verdicts->any_plan = true;
    verdicts_free(&part);
}

bool variety_verdicts(PlanSet *set, Variety variety, AtomKind kind, Budget *budget,
                      Verdicts *verdicts, Error *error) {
    /* Among plans of one length, every multiset is minimal. */
    if (variety == VARIETY_ALL || variety == VARIETY_UNORDERED || planset_is_empty(set) ||
        (variety == VARIETY_MINIMAL && set->graph->to_goal[0] == set->graph->limit))
        return planset_verdicts(set, kind, budget, verdicts, error);
    Work work = {.budget = budget, .error = error};
    const Circuit *graph = planset_concrete_graph(set, &work);
    if (!graph)
        return false;
    if (variety == VARIETY_LOOPLESS)
        return judge_unfolded(unfold_loopless(graph, &work), kind, verdicts, &work);
    *verdicts = verdicts_new(atom_range(graph->task, graph->horizon, kind));
    VarietyCursor *cursor = variety_cursor_new(set, variety);
    const Plan *plan;
    while (!work.failed && work_note(&work, variety_cursor_next(cursor, budget, &plan, error)) &&
           plan)
        judge_multiset(graph, plan, verdicts, &work);
    variety_cursor_free(cursor);
    if (work.failed)
        verdicts_free(verdicts);
    return !work.failed;
}

bool variety_orderings(const VarietyCursor *cursor, const Plan *plan, size_t most_nodes,
                       Budget *budget, mpz_t count, Error *error) {
    Work work = {.budget = budget, .error = error};
    const Circuit *graph = variety_cursor_graph(cursor);
    if (!graph)
        return FAIL(error, ERROR_SIZE, "not finished: the graph is too large to count orderings");
    return count_unfolded(unfold_reorderings(graph, plan, most_nodes, &work), count, &work);
}
