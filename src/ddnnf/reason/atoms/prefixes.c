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

static ALWAYS_INLINE void record_changes(Prefixes *prefixes, uint32_t time, const size_t sides,
                                         Work *work) {
    const Circuit *graph = &prefixes->events->graph;
    LIVE_EACH (node, graph, time) {
        if (!prefixes->touched[node])
            continue;
        prefixes->touched[node] = false;
        const Lanes *value = prefixes->arriving + node * sides;
        if (graph->from_start[node] < time) {
            const Lanes *known = prefixes->values.items + prefixes->latest[node] * sides;
            const Lanes gained = (value[0] ^ known[0]) | (value[sides - 1] ^ known[sides - 1]);
            if (!lanes_any(&gained))
                continue;
        }
        if (!WORK_RESERVE(work, prefixes->changes, 1) ||
            !WORK_RESERVE(work, prefixes->values, sides))
            return;
        prefixes->changes.items[prefixes->changes.count] =
            (PrefixChange){node, prefixes->latest[node]};
        prefixes->latest[node] = (uint32_t)prefixes->changes.count++;
        for (size_t side = 0; side < sides; side++)
            prefixes->values.items[prefixes->values.count++] = value[side];
    }
}

/* Lanes also go to targets that are out of time. That saves a test, and nothing reads them. */
static ALWAYS_INLINE void pass_on(Prefixes *prefixes, uint32_t time, const size_t sides,
                                  Work *work) {
    const Circuit graph = prefixes->events->graph;
    const Lanes *const holding = prefixes->holding;
    Lanes *const arriving = prefixes->arriving;
    bool *const touched = prefixes->touched;
    const NodeId fresh = graph.windows[time].end;
    memset(arriving + fresh * sides, 0,
           (graph.windows[time + 1].end - fresh) * sides * sizeof *arriving);
    Lanes repeated = prefixes->repeated;
    for (size_t i = prefixes->first_change[time]; i < prefixes->changes.count && work_tick(work);
         i++) {
        const Lanes has = prefixes->values.items[i * sides];
        const Lanes lacks = prefixes->values.items[i * sides + sides - 1];
        const size_t lead = circuit_lead(&graph, prefixes->changes.items[i].node);
        EDGES_EACH (edge, &graph, prefixes->changes.items[i].node) {
            __builtin_prefetch(arriving + edge[lead].target * sides);
            const Edge step = *edge;
            const Lanes own = holding[step.label];
            repeated |= has & own;
            arriving[step.target * sides] |= has | own;
            if (sides == HAS_AND_LACKS)
                arriving[step.target * sides + 1] |= lacks & ~own;
            touched[step.target] = true;
        }
    }
    prefixes->repeated = repeated;
}

static ALWAYS_INLINE void run_steps(Prefixes *prefixes, const size_t sides, Work *work) {
    const uint32_t limit = prefixes->events->graph.limit;
    bool changing = true;
    for (uint32_t time = 0; time <= limit && work_tick(work); time++) {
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
    lanes_set_first(&prefixes->used, events->atom_count - first);
    memset(prefixes->holding, 0, events->count * sizeof *prefixes->holding);
    for (size_t lane = 0; lane < LANE_COUNT && first + lane < events->atom_count; lane++)
        VECTOR_EACH (event, events->of_atom[first + lane])
            lanes_add(&prefixes->holding[*event], lane);
    prefixes->changes.count = prefixes->values.count = 0;
    prefixes->repeated = prefixes->arriving[0] = (Lanes){0};
    if (prefixes->sides == HAS_AND_LACKS)
        prefixes->arriving[1] = prefixes->used;
    prefixes->touched[0] = true;
    run_batch(prefixes, work);
    return !work->failed;
}
