#include "ddnnf/reason/counting/repeats.h"

#include "ddnnf/parallel.h"
#include "ddnnf/reason/atoms/prefixes.h"

enum { MOST_TIMES_PER_NODE = 12 };

/* What all threads share. */
typedef struct {
    const Events *events;
    const NodeCounts *walks, *completions;
    size_t limbs;
    Limb *repeats;
} RepeatCount;

typedef struct {
    uint32_t first, end;
} ListRange;

/* For each node at one time, some lanes, and for each the ways to finish that have its atom. */
typedef struct {
    Lanes *listed;
    ListRange *lists;
    VECTOR(uint8_t) lanes;
    VECTOR(Limb) numbers;
    size_t limbs; /* enough for the sums of the time before */
} LaneLists;

typedef struct {
    const RepeatCount *shared;
    Prefixes prefixes;
    LaneLists now, later;
    Limb *completions; /* for each node, at the later time and as wide as its lists */
    Limb *sums;        /* for each lane; junk for those that the node at hand does not list */
    Limb *repeats;     /* of the batch */
    Limb *widened;
} RepeatPass;

bool repeats_suit(const Circuit *graph) {
    size_t times = 0;
    for (NodeId node = 0; node < graph->state_count; node++)
        times += graph->limit + 1 - graph->from_start[node] - graph->to_goal[node];
    return times <= (size_t)MOST_TIMES_PER_NODE * graph->state_count;
}

/* The edge has the lane's atom. So all ways on from it have that, and those listed repeat it. */
static ALWAYS_INLINE void add_occurrence(RepeatPass *pass, NodeId target, size_t lane,
                                         const Limb *walks, const size_t limbs) {
    const LaneLists *later = &pass->later;
    Limb *sum = pass->sums + lane * limbs;
    wide_add(sum, pass->completions + target * limbs, limbs);
    if (!lanes_has(&later->listed[target], lane))
        return;
    const Limb *again =
        later->numbers.items +
        (later->lists[target].first + lanes_rank(&later->listed[target], lane)) * limbs;
    const size_t all_limbs = pass->shared->limbs;
    wide_subtract(sum, again, limbs);
    wide_copy(pass->widened, all_limbs, again, limbs);
    wide_add_product(pass->repeats + lane * all_limbs, walks, pass->widened, all_limbs);
}

static ALWAYS_INLINE void add_lists(RepeatPass *pass, const Circuit *graph, NodeId node,
                                    uint32_t time, const Limb *walks, const size_t limbs) {
    const LaneLists later = pass->later;
    const Lanes listed = pass->now.listed[node];
    Limb *const sums = pass->sums;
    LANES_EACH (lane, &listed)
        wide_clear(sums + lane * limbs, limbs);
    const size_t lead = circuit_lead(graph, node);
    EDGES_EACH (edge, graph, node) {
        __builtin_prefetch(pass->completions + edge[lead].target * limbs);
        if (!circuit_in_time(graph, edge->target, time + 1))
            continue;
        const ListRange list = later.lists[edge->target];
        ticks_add(6 + (list.end - list.first) * limbs);
        for (size_t i = list.first; i < list.end; i++)
            wide_add(sums + later.lanes.items[i] * limbs, later.numbers.items + i * limbs, limbs);
        const Lanes again =
            pass->prefixes.holding[edge->label] & (listed | later.listed[edge->target]);
        if (lanes_any(&again))
            LANES_EACH (lane, &again)
                add_occurrence(pass, edge->target, lane, walks, limbs);
    }
}

static ALWAYS_INLINE void keep_sums(RepeatPass *pass, NodeId node, const size_t limbs, Work *work) {
    LaneLists *now = &pass->now;
    if (!WORK_RESERVE(work, now->lanes, LANE_COUNT) ||
        !WORK_RESERVE(work, now->numbers, LANE_COUNT * now->limbs))
        return;
    const LaneLists lists = *now;
    const Lanes listed = lists.listed[node];
    size_t end = lists.lanes.count;
    LANES_EACH (lane, &listed) {
        wide_copy(lists.numbers.items + end * lists.limbs, lists.limbs, pass->sums + lane * limbs,
                  limbs);
        lists.lanes.items[end++] = (uint8_t)lane;
    }
    lists.lists[node] = (ListRange){(uint32_t)lists.lanes.count, (uint32_t)end};
    now->lanes.count = end;
    now->numbers.count = end * lists.limbs;
    if (end > UINT32_MAX)
        work_note(work, FAIL(work->error, ERROR_SIZE, "not finished: too many atoms can repeat"));
}

static ALWAYS_INLINE void step_back(RepeatPass *pass, uint32_t time, const size_t limbs,
                                    Work *work) {
    const Circuit graph = pass->shared->events->graph;
    const NodeCounts *walks = &pass->shared->walks[time];
    const Lanes *const holding = pass->prefixes.holding, *const later = pass->later.listed;
    const ListRange *const lists = pass->later.lists;
    for (size_t i = 0; i < walks->count && circuit_visit(&graph, walks->nodes[i], 3, work); i++) {
        const NodeId node = walks->nodes[i];
        Lanes after = {0}, repeated = {0};
        const size_t lead = circuit_lead(&graph, node);
        EDGES_EACH (edge, &graph, node) {
            const NodeId ahead = edge[lead].target;
            __builtin_prefetch(later + ahead);
            __builtin_prefetch(lists + ahead);
            const Lanes in_time =
                (Lanes){0} - (Word)circuit_in_time(&graph, edge->target, time + 1);
            after |= (later[edge->target] | holding[edge->label]) & in_time;
            repeated |= later[edge->target] & holding[edge->label] & in_time;
        }
        pass->now.listed[node] = after & *prefixes_rewind(&pass->prefixes, node, time);
        pass->now.lists[node] = (ListRange){0};
        const Lanes needed = pass->now.listed[node] | repeated;
        if (!lanes_any(&needed))
            continue;
        add_lists(pass, &graph, node, time, walks->values + i * walks->limbs, limbs);
        keep_sums(pass, node, limbs, work);
    }
}

VECTORISED static void run_back(RepeatPass *pass, Work *work) {
    const NodeCounts *completions = pass->shared->completions;
    const uint32_t limit = pass->shared->events->graph.limit;
    pass->later.limbs = 1;
    for (uint32_t time = limit + 1; time-- > 0 && work_poll(work);) {
        const size_t limbs = pass->later.limbs;
        pass->now.limbs = completions[time ? time - 1 : 0].limbs;
        pass->now.lanes.count = pass->now.numbers.count = 0;
        if (time < limit)
            node_counts_spread(&completions[time + 1], pass->completions, limbs);
        if (limbs == 1)
            step_back(pass, time, 1, work);
        else if (limbs == 2)
            step_back(pass, time, 2, work);
        else
            step_back(pass, time, limbs, work);
        const LaneLists stale = pass->later;
        pass->later = pass->now;
        pass->now = stale;
    }
}

static LaneLists lists_new(size_t nodes, Work *work) {
    return (LaneLists){.listed = WORK_LINES(work, Lanes, nodes),
                       .lists = WORK_ARRAY(work, ListRange, nodes)};
}

static void lists_free(LaneLists *lists) {
    work_free_lines(lists->listed);
    free(lists->lists);
    free(lists->lanes.items);
    free(lists->numbers.items);
}

static void count_batches(void *context, Batches *batches, Work *work) {
    const RepeatCount *shared = context;
    const size_t nodes = shared->events->graph.state_count, limbs = shared->limbs;
    RepeatPass pass = {.shared = shared,
                       .now = lists_new(nodes, work),
                       .later = lists_new(nodes, work),
                       .completions = WORK_ARRAY(work, Limb, nodes * limbs),
                       .sums = NEW_ARRAY(Limb, LANE_COUNT * limbs),
                       .widened = NEW_ARRAY(Limb, limbs)};
    if (prefixes_init(&pass.prefixes, shared->events, ONLY_HAS, work))
        for (size_t batch; batches_take(batches, &batch, work);) {
            budget_report(work->budget, "counting the plans of atom %zu of %zu",
                          batch * LANE_COUNT + 1, shared->events->atom_count);
            pass.repeats = shared->repeats + batch * LANE_COUNT * limbs;
            if (prefixes_run(&pass.prefixes, batch * LANE_COUNT, work) &&
                lanes_any(&pass.prefixes.repeated))
                run_back(&pass, work);
        }
    prefixes_free(&pass.prefixes);
    lists_free(&pass.now);
    lists_free(&pass.later);
    free(pass.completions);
    free(pass.sums);
    free(pass.widened);
}

bool count_repeats(const Events *events, const NodeCounts *walks, const NodeCounts *completions,
                   size_t limbs, Limb *repeats, Work *work) {
    RepeatCount shared = {
        .events = events, .walks = walks, .completions = completions, .limbs = limbs};
    shared.repeats = repeats;
    work_in_parallel(work, lane_batches(events->atom_count), events->graph.edge_count,
                     count_batches, &shared);
    return !work->failed;
}
