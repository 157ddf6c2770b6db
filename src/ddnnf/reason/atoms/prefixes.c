#include "ddnnf/reason/atoms/prefixes.h"

#include <string.h>

bool prefixes_init(Prefixes *prefixes, const Events *events, PrefixSides sides, Work *work) {
    const size_t nodes = events->graph.state_count;
    *prefixes = (Prefixes){.events = events,
                           .sides = sides,
                           .holding = WORK_LINES(work, Lanes, events->count),
                           .first_change = NEW_ARRAY(size_t, events->graph.limit + 2),
                           .latest = WORK_ARRAY(work, uint32_t, nodes),
                           .arriving = WORK_LINES(work, Lanes, nodes * sides),
                           .touched = WORK_ARRAY(work, bool, nodes)};
    return !work->failed;
}

void prefixes_free(Prefixes *prefixes) {
    work_free_lines(prefixes->holding);
    work_free_lines(prefixes->arriving);
    free(prefixes->changes.items);
    free(prefixes->values.items);
    free(prefixes->first_change);
    free(prefixes->latest);
    free(prefixes->touched);
}

static inline bool values_differ(const Lanes *a, const Lanes *b, size_t vectors) {
    const Lanes difference = (a[0] ^ b[0]) | (a[vectors - 1] ^ b[vectors - 1]);
    return lanes_any(&difference);
}

static ALWAYS_INLINE void record_changes(Prefixes *prefixes, uint32_t time, const size_t vectors,
                                         Work *work) {
    const Circuit *graph = &prefixes->events->graph;
    LIVE_EACH (node, graph, time) {
        if (!prefixes->touched[node])
            continue;
        prefixes->touched[node] = false;
        const Lanes *value = prefixes->arriving + node * vectors;
        if (graph->from_start[node] < time &&
            !values_differ(value, prefixes_value(prefixes, prefixes->latest[node]), vectors))
            continue;
        if (!WORK_RESERVE(work, prefixes->changes, 1) ||
            !WORK_RESERVE(work, prefixes->values, vectors))
            return;
        const bool is_kept = circuit_in_time(graph, node, graph->from_start[node] + 1U);
        prefixes->changes.items[prefixes->changes.count] =
            (PrefixChange){node, prefixes->latest[node],
                           is_kept ? (uint32_t)(prefixes->values.count / vectors) : NO_ID};
        prefixes->latest[node] = (uint32_t)prefixes->changes.count++;
        for (size_t i = 0; is_kept && i < vectors; i++)
            prefixes->values.items[prefixes->values.count++] = value[i];
    }
}

static ALWAYS_INLINE void pass_on(Prefixes *prefixes, uint32_t time, const PrefixSides sides,
                                  Work *work) {
    const Circuit graph = prefixes->events->graph;
    const size_t vectors = sides;
    const Lanes *const holding = prefixes->holding;
    Lanes *const arriving = prefixes->arriving;
    bool *const touched = prefixes->touched;
    const NodeId fresh = graph.windows[time].end;
    memset(arriving + fresh * vectors, 0,
           (graph.windows[time + 1].end - fresh) * vectors * sizeof *arriving);
    Lanes repeated = prefixes->repeated;
    for (size_t change = prefixes->first_change[time];
         change < prefixes->changes.count &&
         circuit_visit(&graph, prefixes->changes.items[change].node, 2 + 2 * vectors, work);
         change++) {
        const NodeId node = prefixes->changes.items[change].node;
        const Lanes *value = prefixes_value(prefixes, change);
        const Lanes has = value[0], lacks = value[vectors - 1];
        const size_t lead = circuit_lead(&graph, node);
        const bool is_late = graph.from_start[node] < time; /* or else every edge is in time */
        EDGES_EACH (edge, &graph, node) {
            __builtin_prefetch(arriving + edge[lead].target * vectors);
            const Edge step = *edge;
            const Lanes in_time =
                (Lanes){0} - (Word)(!is_late || circuit_in_time(&graph, step.target, time + 1));
            const Lanes own = holding[step.label];
            arriving[step.target * vectors] |= (has | own) & in_time;
            if (sides == ONLY_HAS)
                repeated |= has & own;
            else
                arriving[step.target * vectors + 1] |= lacks & ~own & in_time;
            touched[step.target] = true;
        }
    }
    prefixes->repeated = repeated;
}

static ALWAYS_INLINE void run_steps(Prefixes *prefixes, const PrefixSides sides, Work *work) {
    const uint32_t limit = prefixes->events->graph.limit;
    bool changing = true;
    for (uint32_t time = 0; time <= limit && work_poll(work); time++) {
        if (changing)
            record_changes(prefixes, time, sides, work);
        prefixes->first_change[time + 1] = prefixes->changes.count;
        changing = prefixes->changes.count > prefixes->first_change[time];
        if (changing && time < limit)
            pass_on(prefixes, time, sides, work);
    }
}

VECTORISED static void run_batch(Prefixes *prefixes, Work *work) {
    if (prefixes->sides == ONLY_HAS)
        run_steps(prefixes, ONLY_HAS, work);
    else
        run_steps(prefixes, HAS_AND_LACKS, work);
}

bool prefixes_run(Prefixes *prefixes, size_t first, Work *work) {
    const Events *events = prefixes->events;
    memset(prefixes->holding, 0, events->count * sizeof *prefixes->holding);
    prefixes->used = prefixes->repeated = prefixes->arriving[0] = (Lanes){0};
    for (size_t lane = 0; lane < LANE_COUNT && first + lane < events->atom_count; lane++) {
        lanes_add(&prefixes->used, lane);
        VECTOR_EACH (event, events->of_atom[first + lane])
            lanes_add(&prefixes->holding[*event], lane);
    }
    if (prefixes->sides == HAS_AND_LACKS)
        prefixes->arriving[1] = prefixes->used;
    prefixes->changes.count = prefixes->values.count = 0;
    prefixes->touched[0] = true;
    run_batch(prefixes, work);
    return !work->failed;
}
