#include "ddnnf/reason/counting/flow.h"

bool flow_init(Flow *flow, const PlanSet *set, const PlanGraph *graph, Work *work) {
    *flow = (Flow){.graph = graph, .limbs = count_limbs(set)};
    flow->walks = WORK_ARRAY(work, Limb, graph->node_count * flow->limbs);
    flow->completions = WORK_ARRAY(work, Limb, graph->node_count * flow->limbs);
    flow->spare = WORK_ARRAY(work, Limb, graph->node_count * flow->limbs);
    if (work->failed)
        return false;
    flow->walks[0] = 1;
    return true;
}

void flow_advance(Flow *flow, Limb *by_label, Work *work) {
    const PlanGraph *graph = flow->graph;
    const size_t limbs = flow->limbs;
    const uint32_t step = flow->time + 1;
    WINDOW_EACH (node, graph, flow->time) {
        Limb *walks = flow->walks + node * limbs;
        if (!graph_in_time(graph, node, flow->time) || wide_is_zero(walks, limbs))
            continue;
        if (!work_tick(work))
            return;
        EDGES_EACH (edge, graph, node) {
            if (!graph_in_time(graph, edge->target, step))
                continue;
            wide_add(flow->spare + edge->target * limbs, walks, limbs);
            if (by_label)
                wide_add_product(by_label + edge->label * limbs, walks,
                                 flow->completions + edge->target * limbs, limbs);
        }
        wide_clear(walks, limbs);
    }
    Limb *cleared = flow->walks;
    flow->walks = flow->spare;
    flow->spare = cleared;
    flow->time = step;
}

void flow_free(Flow *flow) {
    free(flow->walks);
    free(flow->completions);
    free(flow->spare);
}
