#include "ddnnf/reason/atoms/cooccurrence.h"

#include <string.h>

bool cooccurrence_init(Cooccurrence *cooccurrence, const Events *events, Work *work) {
    const PrefixSides sides = 2 * events->atom_count <= LANE_COUNT ? BOTH_IN_HALVES : HAS_AND_LACKS;
    const size_t nodes = events->graph.state_count, vectors = vectors_of(sides);
    *cooccurrence = (Cooccurrence){.with_event = WORK_LINES(work, Lanes, events->count * vectors),
                                   .now = WORK_LINES(work, Lanes, nodes * vectors),
                                   .later = WORK_LINES(work, Lanes, nodes * vectors),
                                   .changes = WORK_ARRAY(work, bool, nodes),
                                   .changed = WORK_ARRAY(work, bool, nodes)};
    return prefixes_init(&cooccurrence->prefixes, events, sides, work);
}

void cooccurrence_free(Cooccurrence *cooccurrence) {
    prefixes_free(&cooccurrence->prefixes);
    work_free_lines(cooccurrence->with_event);
    work_free_lines(cooccurrence->now);
    work_free_lines(cooccurrence->later);
    free(cooccurrence->changes);
    free(cooccurrence->changed);
}

/* Sets the node's value and, given that `before` it, adds the plans through its edges. */
static ALWAYS_INLINE void pull_value(const Cooccurrence *cooccurrence, const Circuit *graph,
                                     NodeId node, uint32_t time, const Lanes *before,
                                     const PrefixSides sides) {
    const size_t vectors = vectors_of(sides);
    const Lanes *const holding = cooccurrence->prefixes.holding, *const later = cooccurrence->later;
    Lanes *const with_event = cooccurrence->with_event;
    Lanes value[2] = {0};
    if (circuit_is_goal(graph, node))
        value[vectors - 1] = cooccurrence->prefixes.no_steps[vectors - 1];
    const size_t lead = circuit_lead(graph, node);
    EDGES_EACH (edge, graph, node) {
        __builtin_prefetch(later + edge[lead].target * vectors);
        const Edge step = *edge;
        const Lanes in_time = (Lanes){0} - (Word)circuit_in_time(graph, step.target, time + 1);
        const Lanes own = holding[step.label];
#pragma GCC unroll 2
        for (size_t i = 0; i < vectors; i++) {
            const Lanes flip = *lacking_lanes(sides, i);
            const Lanes rest = (later[step.target * vectors + i] ^ flip) | own;
            value[i] |= (rest ^ flip) & in_time;
            if (before)
                with_event[step.label * vectors + i] |=
                    ((rest | (before[i] ^ flip)) ^ flip) & in_time;
        }
    }
    cooccurrence->now[node * vectors] = value[0];
    cooccurrence->now[node * vectors + vectors - 1] = value[vectors - 1];
}

static inline bool leads_to_change(const Circuit *graph, const bool *changed, NodeId node) {
    EDGES_EACH (edge, graph, node)
        if (changed[edge->target])
            return true;
    return false;
}

/* Returns whether any node changes. */
static ALWAYS_INLINE bool step_back(Cooccurrence *cooccurrence, const Circuit *graph, uint32_t time,
                                    const PrefixSides sides, Work *work) {
    const size_t vectors = vectors_of(sides);
    const Prefixes *prefixes = &cooccurrence->prefixes;
    Lanes *const now = cooccurrence->now, *const later = cooccurrence->later;
    bool *const changes = cooccurrence->changes, *const changed = cooccurrence->changed;
    size_t change = prefixes->first_change[time];
    bool any = false;
    LIVE_EACH (node, graph, time) {
        if (!circuit_visit(graph, node, 2 + 2 * vectors, work))
            return false;
        const bool is_new =
            !circuit_in_time(graph, node, time + 1) || time < graph->first_recurring;
        if (change < prefixes->first_change[time + 1] &&
            prefixes->changes.items[change].node == node) {
            pull_value(cooccurrence, graph, node, time, prefixes->values.items + change++ * vectors,
                       sides);
        } else if (is_new || leads_to_change(graph, changed, node)) {
            pull_value(cooccurrence, graph, node, time, NULL, sides);
        } else {
            if (changed[node])
                memcpy(now + node * vectors, later + node * vectors, vectors * sizeof *now);
            changes[node] = false;
            continue;
        }
        any |= changes[node] =
            is_new || values_differ(now + node * vectors, later + node * vectors, vectors);
    }
    cooccurrence->later = now;
    cooccurrence->now = later;
    cooccurrence->changed = changes;
    cooccurrence->changes = changed;
    return any;
}

VECTORISED static void run_back(Cooccurrence *cooccurrence, Work *work) {
    const Prefixes *prefixes = &cooccurrence->prefixes;
    const Circuit graph = prefixes->events->graph;
    bool changing = true;
    for (uint32_t time = graph.limit + 1; time-- > 0 && work_poll(work);)
        if (changing || prefixes->first_change[time] < prefixes->first_change[time + 1])
            changing = prefixes->sides == HAS_AND_LACKS
                           ? step_back(cooccurrence, &graph, time, HAS_AND_LACKS, work)
                           : step_back(cooccurrence, &graph, time, BOTH_IN_HALVES, work);
}

bool cooccurrence_run(Cooccurrence *cooccurrence, size_t first, Work *work) {
    memset(cooccurrence->with_event, 0,
           cooccurrence->prefixes.events->count * vectors_of(cooccurrence->prefixes.sides) *
               sizeof(Lanes));
    if (prefixes_run(&cooccurrence->prefixes, first, work))
        run_back(cooccurrence, work);
    return !work->failed;
}
