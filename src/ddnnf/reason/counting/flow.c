#include "ddnnf/reason/counting/flow.h"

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

/* Gives the walks of the next time one more limb, which takes what was carried. */
static void widen(Flow *flow, Work *work) {
    const size_t limbs = flow->limbs;
    Flow wider;
    if (!flow_init(&wider, flow->graph, limbs + 1, work))
        return;
    wider.walks[0] = 0;
    wider.time = flow->time;
    wider.ended = flow->ended;
    WINDOW_EACH (node, flow->graph, flow->time + 1)
        wide_copy(wider.spare + node * (limbs + 1), limbs + 1, flow->spare + node * limbs, limbs);
    VECTOR_EACH (node, flow->carried)
        wider.spare[*node * (limbs + 1) + limbs]++;
    flow_free(flow);
    *flow = wider;
}

static void note_carry(Flow *flow, NodeId node) {
    if (circuit_in_time(flow->graph, node, flow->time + 1))
        VECTOR_PUSH(flow->carried, node);
}

static void note_ending(Flow *flow, const Limb *walks) {
    mpz_t holder;
    mpz_ptr plans = flow->ended[flow->time];
    mpz_add(plans, plans, wide_integer(holder, walks, flow->limbs));
}

/* Walks also go to targets that are out of time. That saves a test, and nothing reads them. */
static ALWAYS_INLINE void push_walks(Flow *flow, Limb *by_label, const size_t limbs, Work *work) {
    const Circuit graph = *flow->graph;
    const uint32_t time = flow->time;
    const Limb *const completions = flow->completions;
    Limb *const next = flow->spare;
    LIVE_EACH (node, &graph, time) {
        Limb *stored = flow->walks + node * limbs, held[FEW_LIMBS];
        if (wide_is_zero(stored, limbs))
            continue;
        if (!circuit_visit(&graph, node, by_label ? 2 + 3 * limbs : 1 + limbs, work))
            return;
        if (limbs <= FEW_LIMBS)
            wide_copy(held, limbs, stored, limbs);
        const Limb *walks = limbs > FEW_LIMBS ? stored : held;
        const size_t lead = circuit_lead(&graph, node);
        EDGES_EACH (edge, &graph, node) {
            __builtin_prefetch(next + edge[lead].target * limbs);
            if (__builtin_expect(wide_add(next + edge->target * limbs, walks, limbs) != 0, false))
                note_carry(flow, edge->target);
        }
        if (circuit_is_goal(&graph, node) && flow->ended)
            note_ending(flow, stored);
        if (by_label)
            EDGES_EACH (edge, &graph, node) {
                __builtin_prefetch(completions + edge[lead].target * limbs);
                if (circuit_in_time(&graph, edge->target, time + 1))
                    wide_add_product(by_label + edge->label * limbs, walks,
                                     completions + edge->target * limbs, limbs);
            }
        wide_clear(stored, limbs);
    }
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
    if (flow->carried.count)
        widen(flow, work);
    if (work->failed)
        return;
    Limb *cleared = flow->walks;
    flow->walks = flow->spare;
    flow->spare = cleared;
    flow->time++;
}

NodeCounts flow_walks(const Flow *flow, Work *work) {
    NodeCounts counts = {.limbs = flow->limbs};
    size_t count = 0;
    LIVE_EACH (node, flow->graph, flow->time)
        count += flow_reaches(flow, node);
    counts.nodes = WORK_ARRAY(work, NodeId, count);
    counts.values = WORK_ARRAY(work, Limb, count * counts.limbs);
    LIVE_EACH (node, flow->graph, flow->time)
        if (!work->failed && flow_reaches(flow, node)) {
            wide_copy(counts.values + counts.count * counts.limbs, counts.limbs,
                      flow->walks + node * counts.limbs, counts.limbs);
            counts.nodes[counts.count++] = node;
        }
    return counts;
}

void flow_free(Flow *flow) {
    free(flow->walks);
    free(flow->completions);
    free(flow->spare);
    free(flow->carried.items);
    *flow = (Flow){0};
}
