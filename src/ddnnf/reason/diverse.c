/* Plans that between them show many facets.
 *
 * Finding the one plan that shows the most is NP-hard, so each is found by a breadth-first beam
 * search. It keeps the best few sets of operators at every node, and all of them in a small graph.
 */
#include "ddnnf/reason/set.h"

#include <math.h>
#include <string.h>

/* The beam is as wide as keeps edges * width * width near BEAM_EFFORT. */
enum { BEAM_EFFORT = 1 << 22, WIDEST_BEAM = 256 };

typedef struct {
    uint64_t signature; /* of the set of weighted operators on the walk */
    NodeId node;
    uint32_t previous;
    uint32_t last_weighted; /* the latest walk, itself included, that added to that set; or 0 */
    OperatorId step;
    int32_t gain;
} Walk;

typedef struct {
    const PlanGraph *graph;
    /* 1 where the facet with the operator is still to be shown, and -1 for that without. */
    int8_t *weights;
    size_t width;
    uint32_t *beams;   /* `width` walks for each node, plus one */
    uint32_t *on_walk; /* for each operator, the walk being extended plus one if it is on it */
    VECTOR(Walk) walks;
    size_t first_new; /* the walks from here on have not been extended */
} Search;

static void offer(Search *search, Walk walk, bool weighted, Work *work) {
    uint32_t *beam = search->beams + walk.node * search->width, *worst = beam;
    for (uint32_t *slot = beam; slot < beam + search->width; slot++) {
        if (!*slot) {
            worst = slot;
            break;
        }
        const Walk *held = &search->walks.items[*slot - 1];
        if (held->signature == walk.signature)
            return;
        if (held->gain < search->walks.items[*worst - 1].gain)
            worst = slot;
    }
    if (*worst && search->walks.items[*worst - 1].gain >= walk.gain)
        return;
    if (*worst <= search->first_new) {
        if (search->walks.count == NO_ID || !WORK_RESERVE(work, search->walks, 1))
            return;
        *worst = (uint32_t)++search->walks.count;
    }
    if (weighted)
        walk.last_weighted = *worst - 1;
    search->walks.items[*worst - 1] = walk;
}

static void extend(Search *search, uint32_t id, uint32_t time, Work *work) {
    const Walk from = search->walks.items[id];
    for (uint32_t at = from.last_weighted; at;) {
        const Walk *walk = &search->walks.items[at];
        search->on_walk[walk->step] = id + 1;
        at = search->walks.items[walk->previous].last_weighted;
    }
    EDGES_EACH (edge, search->graph, from.node) {
        if (!graph_in_time(search->graph, edge->target, time + 1))
            continue;
        Walk walk = {from.signature, edge->target, id, from.last_weighted, edge->label, from.gain};
        const bool weighted =
            search->weights[edge->label] && search->on_walk[edge->label] != id + 1;
        if (weighted) {
            walk.signature ^= random_word(&(Random){edge->label});
            walk.gain += search->weights[edge->label];
        }
        offer(search, walk, weighted, work);
    }
}

static Plan best_plan(Search *search, Work *work) {
    const PlanGraph *graph = search->graph;
    memset(search->beams, 0, graph->node_count * search->width * sizeof *search->beams);
    memset(search->on_walk, 0, graph->circuit->task->operator_count * sizeof *search->on_walk);
    search->walks.count = search->first_new = 0;
    offer(search, (Walk){0}, false, work);
    uint32_t best = NO_ID, length = 0;
    for (uint32_t id = 0, time = 0; id < search->walks.count && !work->failed; time++)
        for (search->first_new = search->walks.count; id < search->first_new && work_tick(work);
             id++) {
            const Walk *walk = &search->walks.items[id];
            if (graph_is_goal(graph, walk->node) &&
                (best == NO_ID || walk->gain > search->walks.items[best].gain)) {
                best = id;
                length = time;
            }
            extend(search, id, time, work);
        }
    Plan plan = {NEW_ARRAY(OperatorId, length), length, length};
    for (; length-- > 0; best = search->walks.items[best].previous)
        plan.items[length] = search->walks.items[best].step;
    return plan;
}

typedef struct {
    PlanSet *set;
    AtomRange range;
    Word *facets;
    Search search;
    DiversePlans *result;
} Chooser;

/* Takes the plan over, and keeps it if it is the first or shows something new. */
static bool accept(Chooser *chooser, Plan plan) {
    DiversePlans *result = chooser->result;
    const bool first = result->plans.count == 0;
    const size_t shown_before = result->facets_shown;
    Word *used = bitset_new(chooser->range.count);
    atoms_of_plan(chooser->set->graph.circuit->task, &chooser->range, &plan, used);
    BITSET_EACH (id, chooser->facets, bitset_words(chooser->range.count)) {
        const int side = bitset_has(used, id) ? 1 : -1;
        if (first || chooser->search.weights[id] == side) {
            chooser->search.weights[id] = (int8_t)(first ? -side : 0);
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
    while (!chooser->search.weights[id])
        id++;
    Query *query = atom_query(chooser->set->graph.circuit->task, &chooser->range, id);
    if (chooser->search.weights[id] < 0)
        query = query_not(query);
    const Query *const constraint = query;
    PlanSet *narrowed;
    if (work_note(work, planset_narrow(chooser->set, (Constraints){&constraint, 1}, work->budget,
                                       &narrowed, work->error)))
        accept(chooser, planset_shortest(narrowed));
    planset_free(narrowed);
    query_free(query);
}

static void choose_plans(Chooser *chooser, size_t wanted, Work *work) {
    const PlanGraph *graph = &chooser->set->graph;
    const DiversePlans *result = chooser->result;
    const double width = sqrt((double)BEAM_EFFORT / (double)(graph->edge_count + 1));
    Search *search = &chooser->search;
    *search = (Search){.graph = graph, .width = (size_t)fmin(fmax(width, 1), WIDEST_BEAM)};
    search->weights = NEW_ARRAY(int8_t, chooser->range.count);
    search->on_walk = NEW_ARRAY(uint32_t, chooser->range.count);
    search->beams = WORK_ARRAY(work, uint32_t, graph->node_count * search->width);
    accept(chooser, plan_graph_shortest(graph));
    while (result->plans.count < wanted && result->facets_shown < result->facet_count &&
           !work->failed) {
        budget_report(work->budget, "choosing plan %zu of %zu", result->plans.count + 1, wanted);
        if (!accept(chooser, best_plan(search, work)) && !work->failed)
            show_first_missing(chooser, work);
    }
    free(search->walks.items);
    free(search->beams);
    free(search->on_walk);
    free(search->weights);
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
