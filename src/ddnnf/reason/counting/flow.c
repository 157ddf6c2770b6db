#include "ddnnf/reason/counting/flow.h"

bool flow_init(Flow *flow, const Circuit *graph, size_t limbs, Work *work) {
    *flow = (Flow){.graph = graph, .limbs = limbs};
    flow->walks = WORK_ARRAY(work, Limb, graph->state_count * limbs);
    flow->completions = WORK_ARRAY(work, Limb, graph->state_count * limbs);
    flow->arriving[0].walks = WORK_ARRAY(work, Limb, graph->state_count * limbs);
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
    Limb *walks = wider.arriving[0].walks;
    WINDOW_EACH (node, flow->graph, flow->time + 1)
        wide_copy(walks + node * (limbs + 1), limbs + 1, flow->arriving[0].walks + node * limbs,
                  limbs);
    for (size_t thread = 0; thread < MOST_PASS_THREADS; thread++)
        VECTOR_EACH (node, flow->arriving[thread].carried)
            walks[*node * (limbs + 1) + limbs]++;
    flow_free(flow);
    *flow = wider;
}

static void note_carry(Flow *flow, NodeId node, unsigned thread) {
    if (circuit_in_time(flow->graph, node, flow->time + 1))
        VECTOR_PUSH(flow->arriving[thread].carried, node);
}

/* Walks also go to targets that are out of time. That saves a test, and nothing reads them. */
static ALWAYS_INLINE void push_walks(Flow *flow, Part part, const size_t limbs) {
    const Circuit graph = *flow->graph;
    Limb *const now = flow->walks, *const next = flow->arriving[part.thread].walks;
    size_t edges = 0;
    LIVE_AMONG (node, &graph, flow->time, part.nodes) {
        Limb *stored = now + node * limbs, held[FEW_LIMBS];
        if (wide_is_zero(stored, limbs))
            continue;
        edges += circuit_degree(&graph, node) + EDGES_PER_NODE;
        if (limbs <= FEW_LIMBS)
            wide_copy(held, limbs, stored, limbs);
        const Limb *walks = limbs > FEW_LIMBS ? stored : held;
        const size_t lead = circuit_lead(&graph, node);
        EDGES_EACH (edge, &graph, node) {
            __builtin_prefetch(next + edge[lead].target * limbs);
            if (__builtin_expect(wide_add(next + edge->target * limbs, walks, limbs) != 0, false))
                note_carry(flow, edge->target, part.thread);
        }
        wide_clear(stored, limbs);
    }
    ticks_add(edges * (1 + limbs));
}

static void push_part(void *context, Part part) {
    Flow *flow = context;
    if (part.thread && !flow->is_shared)
        flow->is_shared = true;
    /* With a constant width the numbers stay in registers. */
    switch (flow->limbs) {
    case 1:
        push_walks(flow, part, 1);
        break;
    case 2:
        push_walks(flow, part, 2);
        break;
    case 3:
        push_walks(flow, part, 3);
        break;
    case 4:
        push_walks(flow, part, 4);
        break;
    default:
        push_walks(flow, part, flow->limbs);
    }
}

static void join_part(void *context, Part part) {
    Flow *flow = context;
    const size_t limbs = flow->limbs;
    Limb *const sums = flow->arriving[0].walks;
    for (size_t other = 1; other < MOST_PASS_THREADS && flow->arriving[other].walks; other++) {
        Limb *const walks = flow->arriving[other].walks;
        LIVE_AMONG (node, flow->graph, flow->time + 1, part.nodes) {
            if (wide_add(sums + node * limbs, walks + node * limbs, limbs))
                note_carry(flow, node, part.thread);
            wide_clear(walks + node * limbs, limbs);
        }
    }
    ticks_add((part.nodes.end - part.nodes.begin) * (2 + limbs));
}

static ALWAYS_INLINE void add_products(const Flow *flow, Limb *by_label, const size_t limbs,
                                       Work *work) {
    const Circuit graph = *flow->graph;
    const uint32_t time = flow->time;
    const Limb *const completions = flow->completions;
    LIVE_EACH (node, &graph, time) {
        const Limb *walks = flow->walks + node * limbs;
        if (wide_is_zero(walks, limbs) || !circuit_visit(&graph, node, 1 + 2 * limbs, work))
            continue;
        const size_t lead = circuit_lead(&graph, node);
        EDGES_EACH (edge, &graph, node) {
            __builtin_prefetch(completions + edge[lead].target * limbs);
            if (circuit_in_time(&graph, edge->target, time + 1))
                wide_add_product(by_label + edge->label * limbs, walks,
                                 completions + edge->target * limbs, limbs);
        }
    }
}

static void take_step(Flow *flow, Work *work) {
    const Circuit *graph = flow->graph;
    const size_t limbs = flow->limbs;
    for (size_t thread = 1; thread < pass_threads(work); thread++)
        if (!flow->arriving[thread].walks)
            flow->arriving[thread].walks = WORK_ARRAY(work, Limb, graph->state_count * limbs);
    resume_pass(
        &(PartPass){flow, .visit = push_part, .ticks_per_node = node_ticks(graph, 1 + limbs)},
        graph->windows[flow->time], &flow->pushed, work);
    if (flow->is_shared)
        resume_pass(&(PartPass){flow, .visit = join_part, .ticks_per_node = 4 + 2 * limbs},
                    graph->windows[flow->time + 1], &flow->joined, work);
    bool overflows = false;
    for (size_t thread = 0; thread < MOST_PASS_THREADS; thread++)
        overflows |= flow->arriving[thread].carried.count > 0;
    if (overflows)
        widen(flow, work);
}

void flow_advance(Flow *flow, Limb *by_label, Work *work) {
    if (by_label && flow->limbs == 1)
        add_products(flow, by_label, 1, work);
    else if (by_label && flow->limbs == 2)
        add_products(flow, by_label, 2, work);
    else if (by_label)
        add_products(flow, by_label, flow->limbs, work);
    if (flow->time < flow->graph->limit)
        take_step(flow, work);
    if (work->failed)
        return;
    Limb *cleared = flow->walks;
    flow->walks = flow->arriving[0].walks;
    flow->arriving[0].walks = cleared;
    flow->is_shared = false;
    flow->pushed = flow->joined = 0;
    flow->time++;
}

void flow_ended(const Flow *flow, mpz_t plans) {
    const Circuit *graph = flow->graph;
    mpz_t holder;
    mpz_set_ui(plans, 0);
    /* Only goals are in time at the limit. */
    LIVE_AMONG (node, graph, graph->limit, graph->windows[flow->time])
        mpz_add(plans, plans, wide_integer(holder, flow->walks + node * flow->limbs, flow->limbs));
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
    for (size_t thread = 0; thread < MOST_PASS_THREADS; thread++) {
        free(flow->arriving[thread].walks);
        free(flow->arriving[thread].carried.items);
    }
    *flow = (Flow){0};
}
