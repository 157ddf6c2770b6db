#include "ddnnf/costs/histogram.h"

/* The walks of one length, by their last node and their cost. */
typedef struct {
    Interner keys; /* pairs of costs, of which the first holds the node */
    CostHistogram bars;
} WalkCounts;

static void add_walks(WalkCounts *counts, NodeId node, Cost cost, const mpz_t walks, Work *work) {
    if (!WORK_RESERVE(work, counts->bars, 1))
        return;
    ticks_add(20 + mpz_size(walks));
    const Cost key[] = {node, cost};
    const uint32_t id = intern(&counts->keys, key, sizeof key);
    if (id == counts->bars.count) {
        VECTOR_PUSH(counts->bars, (CostBar){.cost = cost});
        mpz_init(counts->bars.items[id].plans);
    }
    mpz_add(counts->bars.items[id].plans, counts->bars.items[id].plans, walks);
}

static void walk_counts_free(WalkCounts *counts) {
    intern_free(&counts->keys);
    cost_histogram_free(&counts->bars);
}

static int compare_bars(const void *left, const void *right) {
    const Cost a = ((const CostBar *)left)->cost, b = ((const CostBar *)right)->cost;
    return (a > b) - (a < b);
}

bool cost_histogram_of(const CostGraph *graph, CostHistogram *histogram, Work *work) {
    WalkCounts now = {0}, ended = {0};
    mpz_t one;
    mpz_init_set_ui(one, 1);
    if (graph->node_count)
        add_walks(&now, 0, 0, one, work);
    mpz_clear(one);
    for (uint32_t time = 0; now.bars.count; time++) {
        budget_report(work->budget, "counting by cost: step %u of %u", time, graph->limit);
        WalkCounts next = {0};
        for (uint32_t id = 0; id < now.bars.count && work_poll(work); id++) {
            const NodeId node = (NodeId) * (const Cost *)intern_key(&now.keys, id);
            const CostBar *bar = &now.bars.items[id];
            if (!cost_graph_remainder(graph, node, time)->steps)
                add_walks(&ended, 0, bar->cost, bar->plans, work);
            EDGES_EACH (edge, graph, node)
                if (cost_graph_remainder(graph, edge->target, time + 1))
                    add_walks(&next, edge->target, bar->cost + graph->costs[edge - graph->edges],
                              bar->plans, work);
        }
        walk_counts_free(&now);
        now = next;
    }
    walk_counts_free(&now);
    intern_free(&ended.keys);
    *histogram = ended.bars;
    if (histogram->count)
        qsort(histogram->items, histogram->count, sizeof *histogram->items, compare_bars);
    return !work->failed;
}

void cost_histogram_free(CostHistogram *histogram) {
    VECTOR_EACH (bar, *histogram)
        mpz_clear(bar->plans);
    VECTOR_FREE(*histogram);
}
