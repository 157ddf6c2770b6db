#include "ddnnf/reason/atoms/cooccurrence.h"

bool cooccurrence_init(Cooccurrence *cooccurrence, const Events *events, Work *work) {
    *cooccurrence = (Cooccurrence){.with_event = WORK_LINES(work, Sides, events->count)};
    return prefixes_init(&cooccurrence->prefixes, events, HAS_AND_LACKS, work);
}

void cooccurrence_free(Cooccurrence *cooccurrence) {
    prefixes_free(&cooccurrence->prefixes);
    work_free_lines(cooccurrence->with_event);
    free(cooccurrence->waiting.items);
}

/* Finds the node's sides. Given the value of its `prefixes`, it also adds the plans through its
 * edges. */
static ALWAYS_INLINE void pull_sides(const Cooccurrence *cooccurrence, const Circuit *graph,
                                     NodeId node, uint32_t time, const Lanes *prefixes,
                                     Sides *result) {
    const Lanes *const holding = cooccurrence->prefixes.holding;
    const Sides *const later = (const Sides *)cooccurrence->prefixes.arriving;
    Sides *const with_event = cooccurrence->with_event;
    Sides sides = {0};
    if (circuit_is_goal(graph, node))
        sides.lacks = cooccurrence->prefixes.used;
    const size_t lead = circuit_lead(graph, node);
    EDGES_EACH (edge, graph, node) {
        __builtin_prefetch(later + edge[lead].target);
        const Edge step = *edge;
        const Lanes in_time = (Lanes){0} - (Word)circuit_in_time(graph, step.target, time + 1);
        const Sides rest = {(later[step.target].has | holding[step.label]) & in_time,
                            later[step.target].lacks & ~holding[step.label] & in_time};
        sides_unite(&sides, &rest);
        if (prefixes)
            sides_unite(&with_event[step.label],
                        &(Sides){rest.has | (prefixes[0] & in_time), rest.lacks & prefixes[1]});
    }
    *result = sides;
}

VECTORISED static void run_back(Cooccurrence *cooccurrence, Work *work) {
    const Prefixes *prefixes = &cooccurrence->prefixes;
    const Circuit graph = prefixes->events->graph;
    Sides *const later = (Sides *)prefixes->arriving;
    for (uint32_t time = graph.limit + 1; time-- > 0 && work_poll(work);) {
        size_t change = prefixes->first_change[time];
        LIVE_EACH (node, &graph, time) {
            if (!circuit_visit(&graph, node, 4, work) ||
                !WORK_RESERVE(work, cooccurrence->waiting, 1))
                return;
            NodeSides *waiting = &cooccurrence->waiting.items[cooccurrence->waiting.count];
            const bool waits = circuit_in_time(&graph, node, time + 1);
            Sides *result = waits ? &waiting->sides : &later[node];
            waiting->node = node;
            cooccurrence->waiting.count += waits;
            if (change < prefixes->first_change[time + 1] &&
                prefixes->changes.items[change].node == node)
                pull_sides(cooccurrence, &graph, node, time, prefixes_value(prefixes, change++),
                           result);
            else
                pull_sides(cooccurrence, &graph, node, time, NULL, result);
        }
        VECTOR_EACH (waiting, cooccurrence->waiting)
            later[waiting->node] = waiting->sides;
        cooccurrence->waiting.count = 0;
    }
}

bool cooccurrence_run(Cooccurrence *cooccurrence, size_t first, Work *work) {
    memset(cooccurrence->with_event, 0, cooccurrence->prefixes.events->count * sizeof(Sides));
    if (prefixes_run(&cooccurrence->prefixes, first, work))
        run_back(cooccurrence, work);
    return !work->failed;
}
