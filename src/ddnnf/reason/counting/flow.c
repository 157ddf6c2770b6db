#include "ddnnf/reason/counting/flow.h"

enum { PREFETCH_LEAD = 24 };

bool flow_init(Flow *flow, const Circuit *graph, size_t limbs, Work *work) {
    *flow = (Flow){.graph = graph, .limbs = limbs};
    flow->walks = WORK_ARRAY(work, Limb, graph->state_count * limbs);
    flow->completions = WORK_ARRAY(work, Limb, graph->state_count * limbs);
    flow->spare = WORK_ARRAY(work, Limb, graph->state_count * limbs);
    if (work->failed)
        flow_free(flow);
    else
        flow->walks[0] = 1;
    return !work->failed;
}

bool flow_widen(Flow *flow, Work *work) {
    const size_t limbs = flow->limbs;
    Flow wider;
    if (!flow_init(&wider, flow->graph, limbs + 1, work))
        return false;
    wider.walks[0] = 0;
    wider.time = flow->time;
    WINDOW_EACH (node, flow->graph, flow->time)
        for (size_t i = 0; i < limbs; i++)
            wider.walks[node * (limbs + 1) + i] = flow->walks[node * limbs + i];
    flow_free(flow);
    *flow = wider;
    return true;
}

/* Walks also go to targets that are out of time. That saves a test, and nothing reads them. */
static inline __attribute__((always_inline)) void push_walks(Flow *flow, Limb *by_label,
                                                             const size_t limbs, Work *work) {
    const Circuit *graph = flow->graph;
    const NodeRange window = graph->windows[flow->time];
    const Edge *const last_led =
        graph->edges + (graph->edge_count > PREFETCH_LEAD ? graph->edge_count - PREFETCH_LEAD : 0);
    Limb *restrict next = flow->spare;
    NodeId node = window.begin + flow->done;
    for (; node < window.end; node++) {
        Limb *restrict walks = flow->walks + node * limbs;
        if (!circuit_in_time(graph, node, flow->time) || wide_is_zero(walks, limbs))
            continue;
        if (!work_tick(work))
            break;
        EDGES_EACH (edge, graph, node) {
            if (edge < last_led)
                __builtin_prefetch(next + edge[PREFETCH_LEAD].target * limbs);
            wide_add(next + edge->target * limbs, walks, limbs);
            if (by_label && circuit_in_time(graph, edge->target, flow->time + 1))
                wide_add_product(by_label + edge->label * limbs, walks,
                                 flow->completions + edge->target * limbs, limbs);
        }
        wide_clear(walks, limbs);
    }
    flow->done = node - window.begin;
}

void flow_advance(Flow *flow, Limb *by_label, Work *work) {
    /* With a constant width the numbers stay in registers. */
    switch (flow->limbs) {
    case 1:
        push_walks(flow, by_label, 1, work);
        break;
    case 2:
        push_walks(flow, by_label, 2, work);
        break;
    case 3:
        push_walks(flow, by_label, 3, work);
        break;
    case 4:
        push_walks(flow, by_label, 4, work);
        break;
    default:
        push_walks(flow, by_label, flow->limbs, work);
    }
    if (work->failed)
        return;
    Limb *cleared = flow->walks;
    flow->walks = flow->spare;
    flow->spare = cleared;
    flow->done = 0;
    flow->time++;
}

void flow_free(Flow *flow) {
    free(flow->walks);
    free(flow->completions);
    free(flow->spare);
    *flow = (Flow){0};
}
