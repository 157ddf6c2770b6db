/* Plans that between them show many facets.
 *
 * Finding the one plan that shows the most is NP-hard, so each is found by a beam search that keeps
 * the most promising walks of each length. In a small graph that is all of them. A graph that is
 * too symmetric to unfold gives the best of some samples instead. */
#include "ddnnf/reason/symmetry/views.h"

#include <string.h>

/* The beam is as wide as lets one search look at about SEARCH_EFFORT edges. */
enum { SEARCH_EFFORT = 1 << 18, NARROWEST_BEAM = 16, SAMPLES = 32 };

typedef struct {
    uint64_t signature; /* of the set of weighted operators on the walk */
    NodeId node;
    uint32_t previous;
    uint32_t last_weighted; /* the latest walk, itself included, that added to that set; or 0 */
    OperatorId step;
    int32_t gain;
    uint32_t to_goal;
} BeamWalk;

typedef struct {
    const Circuit *graph;
    /* 1 where the facet with the operator is still to be shown, and -1 for that without. */
    int8_t *weights;
    uint32_t *on_walk; /* for each operator, the walk being extended plus one if it is on it */
    VECTOR(BeamWalk) walks, candidates;
    Interner seen; /* a node and a signature for each walk */
} Beam;

static void add_candidates(Beam *beam, uint32_t id, uint32_t time) {
    const Circuit *graph = beam->graph;
    const BeamWalk from = beam->walks.items[id];
    for (uint32_t at = from.last_weighted; at;) {
        const BeamWalk *walk = &beam->walks.items[at];
        beam->on_walk[walk->step] = id + 1;
        at = beam->walks.items[walk->previous].last_weighted;
    }
    EDGES_EACH (edge, graph, from.node) {
        if (!circuit_in_time(graph, edge->target, time + 1))
            continue;
        BeamWalk walk = {from.signature,
                         edge->target,
                         id,
                         from.last_weighted,
                         edge->label,
                         from.gain,
                         graph->to_goal[edge->target]};
        if (beam->weights[edge->label] && beam->on_walk[edge->label] != id + 1) {
            walk.signature ^= random_word(&(Random){edge->label});
            walk.gain += beam->weights[edge->label];
        }
        VECTOR_PUSH(beam->candidates, walk);
    }
}

static int compare_promise(const void *left, const void *right) {
    const BeamWalk *a = left, *b = right;
    if (a->gain != b->gain)
        return a->gain > b->gain ? -1 : 1;
    if (a->to_goal != b->to_goal)
        return a->to_goal < b->to_goal ? -1 : 1;
    if (a->previous != b->previous)
        return a->previous < b->previous ? -1 : 1;
    return (a->step > b->step) - (a->step < b->step);
}

/* A walk is dropped if an earlier one ends in the same node with the same weighted operators. */
static void keep_best(Beam *beam, size_t width) {
    if (beam->candidates.count)
        qsort(beam->candidates.items, beam->candidates.count, sizeof(BeamWalk), compare_promise);
    const size_t end = beam->walks.count + width;
    for (size_t i = 0; i < beam->candidates.count && beam->walks.count < end; i++) {
        BeamWalk walk = beam->candidates.items[i];
        const uint64_t key[] = {walk.signature, walk.node};
        const uint32_t id = intern(&beam->seen, key, sizeof key);
        if (id < beam->walks.count)
            continue;
        if (id && walk.signature != beam->walks.items[walk.previous].signature)
            walk.last_weighted = id;
        VECTOR_PUSH(beam->walks, walk);
    }
    beam->candidates.count = 0;
}

static Plan best_plan(Beam *beam, Work *work) {
    const Circuit *graph = beam->graph;
    const uint32_t operators = graph->task->operator_count;
    const size_t width = NARROWEST_BEAM + SEARCH_EFFORT / (graph->limit + 1) /
                                              (graph->edge_count / graph->state_count + 1);
    int32_t perfect = 0;
    for (OperatorId id = 0; id < operators; id++)
        perfect += beam->weights[id] > 0;
    memset(beam->on_walk, 0, operators * sizeof *beam->on_walk);
    beam->walks.count = 0;
    VECTOR_PUSH(beam->candidates, (BeamWalk){.to_goal = graph->to_goal[0]});
    uint32_t best = 0, length = 0;
    int32_t best_gain = INT32_MIN;
    for (uint32_t id = 0, time = 0; beam->candidates.count && best_gain < perfect; time++)
        for (keep_best(beam, width);
             id < beam->walks.count && circuit_visit(graph, beam->walks.items[id].node, 60, work);
             id++) {
            const BeamWalk *walk = &beam->walks.items[id];
            if (walk->to_goal == 0 && walk->gain > best_gain) {
                best = id;
                best_gain = walk->gain;
                length = time;
            }
            add_candidates(beam, id, time);
        }
    beam->candidates.count = 0;
    intern_free(&beam->seen);
    Plan plan = {NEW_ARRAY(OperatorId, length), length, length};
    for (; length-- > 0; best = beam->walks.items[best].previous)
        plan.items[length] = beam->walks.items[best].step;
    return plan;
}

typedef struct {
    PlanSet *set;
    AtomRange range;
    Word *facets;
    Beam beam;
    DiversePlans *result;
} Chooser;

/* Takes the plan over, and keeps it if it is the first or shows something new. */
static bool accept(Chooser *chooser, Plan plan) {
    DiversePlans *result = chooser->result;
    const bool first = result->plans.count == 0;
    const size_t shown_before = result->facets_shown;
    Word *used = bitset_new(chooser->range.count);
    atoms_of_plan(chooser->set->graph->task, &chooser->range, &plan, used);
    BITSET_EACH (id, chooser->facets, bitset_words(chooser->range.count)) {
        const int side = bitset_has(used, id) ? 1 : -1;
        if (first || chooser->beam.weights[id] == side) {
            chooser->beam.weights[id] = (int8_t)(first ? -side : 0);
            result->facets_shown++;
        }
    }
    free(used);
    const bool keep = first || result->facets_shown > shown_before;
    if (keep)
        VECTOR_PUSH(result->plans, plan);
    else
        free(plan.items);
    return keep;
}

/* The beam can miss the last facets, but each of them has a plan. */
static void show_first_missing(Chooser *chooser, Work *work) {
    OperatorId id = 0;
    while (!chooser->beam.weights[id])
        id++;
    Query *query = atom_query(chooser->set->graph->task, &chooser->range, id);
    if (chooser->beam.weights[id] < 0)
        query = query_not(query);
    const Query *const constraint = query;
    PlanSet *narrowed;
    if (work_note(work, planset_narrow(chooser->set, (Constraints){&constraint, 1}, work->budget,
                                       &narrowed, work->error)))
        accept(chooser, planset_shortest(narrowed));
    planset_free(narrowed);
    query_free(query);
}

static Plan best_sample(const Chooser *chooser, Random *random, Work *work) {
    Plan best = {0}, drawn = {0};
    int64_t best_gain = INT64_MIN;
    for (unsigned i = 0; i < SAMPLES && !work->failed; i++) {
        if (!work_note(work,
                       planset_sample(chooser->set, random, work->budget, &drawn, work->error)))
            break;
        IdVector used = {mem_copy(drawn.items, drawn.count, sizeof *drawn.items), drawn.count,
                         drawn.count};
        ids_sort_unique(&used);
        int64_t gain = 0;
        VECTOR_EACH (id, used)
            gain += chooser->beam.weights[*id];
        free(used.items);
        if (gain > best_gain) {
            const Plan worse = best;
            best = drawn;
            drawn = worse;
            best_gain = gain;
        }
    }
    free(drawn.items);
    return best;
}

static void choose_plans(Chooser *chooser, size_t wanted, Work *work) {
    const PlanSet *whole = planset_unfolded(
        chooser->set, false, SEARCH_EFFORT + edges_worth(chooser->set, SAMPLES), work);
    const DiversePlans *result = chooser->result;
    Random random = random_seeded(0);
    Beam *beam = &chooser->beam;
    beam->graph = whole ? whole->graph : NULL;
    beam->weights = NEW_ARRAY(int8_t, chooser->range.count);
    beam->on_walk = NEW_ARRAY(uint32_t, chooser->range.count);
    accept(chooser, planset_shortest(chooser->set));
    while (result->plans.count < wanted && result->facets_shown < result->facet_count &&
           !work->failed) {
        budget_report(work->budget, "choosing plan %zu of %zu", result->plans.count + 1, wanted);
        const Plan plan = whole ? best_plan(beam, work) : best_sample(chooser, &random, work);
        if (!accept(chooser, plan) && !work->failed)
            show_first_missing(chooser, work);
    }
    free(beam->walks.items);
    free(beam->candidates.items);
    free(beam->on_walk);
    free(beam->weights);
}

/* Once every facet is shown, the shortest of the other plans make up the number. */
static void fill_up(PlanSet *set, size_t wanted, DiversePlans *diverse, Work *work) {
    Interner chosen = {0};
    VECTOR_EACH (plan, diverse->plans)
        intern(&chosen, plan->items, plan->count * sizeof *plan->items);
    PlanCursor *cursor = plan_cursor_new(set);
    const Plan *plan;
    while (diverse->plans.count < wanted && WORK_RESERVE(work, diverse->plans, 1) &&
           work_note(work, plan_cursor_next(cursor, work->budget, &plan, work->error)) && plan)
        if (intern_find(&chosen, plan->items, plan->count * sizeof *plan->items) == NO_ID)
            diverse->plans.items[diverse->plans.count++] = (Plan){
                mem_copy(plan->items, plan->count, sizeof *plan->items), plan->count, plan->count};
    plan_cursor_free(cursor);
    intern_free(&chosen);
}

bool planset_diverse(PlanSet *set, size_t wanted, Budget *budget, DiversePlans *diverse,
                     Error *error) {
    *diverse = (DiversePlans){0};
    Verdicts verdicts;
    if (!planset_verdicts(set, (AtomKind){0}, budget, &verdicts, error))
        return false;
    diverse->facet_count = verdicts_facet_count(&verdicts);
    bitset_subtract(verdicts.brave, verdicts.cautious, bitset_words(verdicts.range.count));
    Work work = {.budget = budget, .error = error};
    if (verdicts.any_plan && wanted) {
        Chooser chooser = {set, verdicts.range, verdicts.brave, .result = diverse};
        choose_plans(&chooser, wanted, &work);
        fill_up(set, wanted, diverse, &work);
    }
    verdicts_free(&verdicts);
    if (work.failed)
        diverse_plans_free(diverse);
    return !work.failed;
}

void diverse_plans_free(DiversePlans *diverse) {
    VECTOR_EACH (plan, diverse->plans)
        free(plan->items);
    free(diverse->plans.items);
    *diverse = (DiversePlans){0};
}
