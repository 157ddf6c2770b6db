#include "ddnnf/reason/counting/completions.h"

#include <string.h>

typedef struct {
    const Circuit *graph;
    PlanLengths lengths;
    Limb *later; /* the counts of the next time, for every node; zero between times */
    size_t limbs;
} BackwardPass;

void node_counts_free(NodeCounts *counts) {
    free(counts->nodes);
    free(counts->values);
    memset(counts, 0, sizeof *counts);
}

void node_counts_spread(const NodeCounts *counts, Limb *values, size_t limbs) {
    ticks_add(counts->count * (2 + limbs));
    for (size_t i = 0; i < counts->count; i++)
        wide_copy(values + counts->nodes[i] * limbs, limbs, counts->values + i * counts->limbs,
                  counts->limbs);
}

/* `sum` has one more limb, for the carries. */
static inline void add_targets(const BackwardPass *pass, NodeId node, Limb *sum) {
    const size_t limbs = pass->limbs;
    Limb carries = 0;
    if (limbs == 1) {
        Limb low = *sum;
        EDGES_EACH (edge, pass->graph, node)
            carries += __builtin_add_overflow(low, pass->later[edge->target], &low);
        *sum = low;
    } else {
        EDGES_EACH (edge, pass->graph, node)
            carries += wide_add(sum, pass->later + edge->target * limbs, limbs);
    }
    sum[limbs] = carries;
}

static void node_counts_shrink(NodeCounts *counts, size_t limbs) {
    if (limbs < counts->limbs)
        for (size_t i = 0; i < counts->count; i++)
            for (size_t limb = 0; limb < limbs; limb++)
                counts->values[i * limbs + limb] = counts->values[i * counts->limbs + limb];
    counts->limbs = limbs;
    counts->nodes = mem_resize(counts->nodes, counts->count, sizeof *counts->nodes);
    counts->values = mem_resize(counts->values, counts->count, limbs * sizeof *counts->values);
}

static void node_counts_fill(const BackwardPass *pass, uint32_t time, NodeCounts *counts,
                             Work *work) {
    const Circuit *graph = pass->graph;
    const uint32_t steps_left = pass->lengths.length - time;
    const bool may_end = !pass->lengths.exactly || steps_left == 0;
    Limb overflow = 0;
    LIVE_EACH (node, graph, time) {
        if (graph->to_goal[node] > steps_left)
            continue;
        if (!circuit_visit(graph, node, 1 + pass->limbs, work))
            return;
        Limb *sum = counts->values + counts->count * counts->limbs;
        *sum = may_end && circuit_is_goal(graph, node);
        add_targets(pass, node, sum);
        overflow |= sum[pass->limbs];
        if (!wide_is_zero(sum, counts->limbs))
            counts->nodes[counts->count++] = node;
    }
    node_counts_shrink(counts, pass->limbs + (overflow != 0));
}

static NodeCounts node_counts_before(BackwardPass *pass, uint32_t time, const NodeCounts *later,
                                     Work *work) {
    const Circuit *graph = pass->graph;
    if (!pass->later || pass->limbs != later->limbs) {
        free(pass->later);
        pass->limbs = later->limbs;
        pass->later = WORK_ARRAY(work, Limb, graph->state_count * pass->limbs);
    }
    size_t most = 0;
    ticks_add(graph->windows[time].end - graph->windows[time].begin);
    WINDOW_EACH (node, graph, time)
        most += time + graph->to_goal[node] <= pass->lengths.length;
    NodeCounts counts = {.limbs = later->limbs + 1};
    counts.nodes = WORK_ARRAY(work, NodeId, most);
    counts.values = WORK_ARRAY(work, Limb, most * counts.limbs);
    if (!work_poll(work))
        return counts;
    node_counts_spread(later, pass->later, pass->limbs);
    node_counts_fill(pass, time, &counts, work);
    for (size_t i = 0; i < later->count; i++)
        wide_clear(pass->later + later->nodes[i] * pass->limbs, pass->limbs);
    return counts;
}

/* Fills in the counts from the last time back to `time`. Unless told to, it keeps only those. */
static bool count_back(BackwardCounts *completions, const Circuit *graph, uint32_t time, bool keep,
                       Work *work) {
    const uint32_t last = completions->lengths.length;
    BackwardPass pass = {.graph = graph, .lengths = completions->lengths};
    NodeCounts *at = completions->at = NEW_ARRAY(NodeCounts, last + 2);
    at[last + 1].limbs = 1;
    for (uint32_t now = last + 1; now-- > time && !work->failed;) {
        at[now] = node_counts_before(&pass, now, &at[now + 1], work);
        if (!keep)
            node_counts_free(&at[now + 1]);
    }
    free(pass.later);
    if (work->failed)
        backward_counts_free(completions);
    return !work->failed;
}

bool backward_counts_ensure(BackwardCounts *completions, const Circuit *graph, PlanLengths lengths,
                            Work *work) {
    if (completions->at && completions->lengths.length == lengths.length &&
        completions->lengths.exactly == lengths.exactly)
        return true;
    backward_counts_free(completions);
    completions->lengths = lengths;
    return count_back(completions, graph, 0, true, work);
}

void backward_counts_free(BackwardCounts *completions) {
    for (uint32_t time = 0; completions->at && time <= completions->lengths.length; time++)
        node_counts_free(&completions->at[time]);
    free(completions->at);
    completions->at = NULL;
}

bool backward_counts_find_one(BackwardCounts *completions, const Circuit *graph, uint32_t time,
                              Work *work) {
    *completions = (BackwardCounts){.lengths = {graph->limit, false}};
    return count_back(completions, graph, time, false, work);
}

const Limb *node_counts_find(const NodeCounts *counts, NodeId node) {
    ticks_add(TICKS_PER_CACHE_MISS);
    const size_t position = ids_find(counts->nodes, counts->count, node);
    return position == SIZE_MAX ? NULL : counts->values + position * counts->limbs;
}
