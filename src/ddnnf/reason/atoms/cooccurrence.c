#include "ddnnf/reason/atoms/cooccurrence.h"

#include <string.h>

bool cooccurrence_init(Cooccurrence *cooccurrence, const Events *events, Work *work) {
    const size_t nodes = events->graph.state_count;
    *cooccurrence = (Cooccurrence){.with_event = WORK_LINES(work, Sides, events->count),
                                   .now = WORK_LINES(work, Sides, nodes),
                                   .later = WORK_LINES(work, Sides, nodes),
                                   .changes = WORK_ARRAY(work, bool, nodes),
                                   .changed = WORK_ARRAY(work, bool, nodes)};
    return prefixes_init(&cooccurrence->prefixes, events, HAS_AND_LACKS, work);
}

void cooccurrence_free(Cooccurrence *cooccurrence) {
    prefixes_free(&cooccurrence->prefixes);
    work_free_lines(cooccurrence->with_event);
    work_free_lines(cooccurrence->now);
    work_free_lines(cooccurrence->later);
    free(cooccurrence->changes);
    free(cooccurrence->changed);
}

/* Sets the node's sides and, given those `before` it, adds the plans through its edges. */
static ALWAYS_INLINE void pull_sides(const Cooccurrence *cooccurrence, const Circuit *graph,
                                     NodeId node, uint32_t time, const Lanes *before) {
    const Lanes *const holding = cooccurrence->prefixes.holding;
    const Sides *const later = cooccurrence->later;
    Sides *const with_event = cooccurrence->with_event;
    const Sides so_far = before ? (Sides){before[0], before[1]} : (Sides){0};
    Sides sides = {0};
    if (circuit_is_goal(graph, node))
        sides.lacks = cooccurrence->prefixes.used;
    const size_t lead = circuit_lead(graph, node);
    EDGES_EACH (edge, graph, node) {
        __builtin_prefetch(later + edge[lead].target);
        const Edge step = *edge;
        const Lanes in_time = (Lanes){0} - (Word)circuit_in_time(graph, step.target, time + 1);
        const Lanes own = holding[step.label];
        const Sides rest = {(later[step.target].has | own) & in_time,
                            later[step.target].lacks & ~own & in_time};
        sides_unite(&sides, &rest);
        if (before)
            sides_unite(&with_event[step.label],
                        &(Sides){(so_far.has & in_time) | rest.has, so_far.lacks & rest.lacks});
    }
    cooccurrence->now[node] = sides;
}

static inline bool leads_to_change(const Circuit *graph, const bool *changed, NodeId node) {
    EDGES_EACH (edge, graph, node)
        if (changed[edge->target])
            return true;
    return false;
}

/* Returns whether any node changes. */
static ALWAYS_INLINE bool step_back(Cooccurrence *cooccurrence, const Circuit *graph, uint32_t time,
                                    Work *work) {
    const Prefixes *prefixes = &cooccurrence->prefixes;
    Sides *const now = cooccurrence->now, *const later = cooccurrence->later;
    bool *const changes = cooccurrence->changes, *const changed = cooccurrence->changed;
    size_t change = prefixes->first_change[time];
    bool any = false;
    LIVE_EACH (node, graph, time) {
        if (!work_tick(work))
            return false;
        const bool is_new =
            !circuit_in_time(graph, node, time + 1) || time < graph->first_recurring;
        if (change < prefixes->first_change[time + 1] &&
            prefixes->changes.items[change].node == node) {
            pull_sides(cooccurrence, graph, node, time,
                       prefixes->values.items + change++ * HAS_AND_LACKS);
        } else if (is_new || leads_to_change(graph, changed, node)) {
            pull_sides(cooccurrence, graph, node, time, NULL);
        } else {
            if (changed[node])
                now[node] = later[node];
            changes[node] = false;
            continue;
        }
        any |= changes[node] = is_new || sides_differ(&now[node], &later[node]);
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
    for (uint32_t time = graph.limit + 1; time-- > 0 && work_tick(work);)
        if (changing || prefixes->first_change[time] < prefixes->first_change[time + 1])
            changing = step_back(cooccurrence, &graph, time, work);
}

bool cooccurrence_run(Cooccurrence *cooccurrence, size_t first, Work *work) {
    memset(cooccurrence->with_event, 0,
           cooccurrence->prefixes.events->count * sizeof *cooccurrence->with_event);
    if (prefixes_run(&cooccurrence->prefixes, first, work))
        run_back(cooccurrence, work);
    return !work->failed;
}
