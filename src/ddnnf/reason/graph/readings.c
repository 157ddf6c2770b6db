#include "ddnnf/reason/graph/readings.h"

#include "task/state.h"

#include <string.h>

typedef struct {
    Cost least, most;
} CostRange;

typedef struct ProbeTable {
    int64_t *by_operator;     /* where the value depends on nothing else */
    Word *on_edge, *at_end;   /* where a test holds */
    bool *can_hit, *can_miss; /* nodes from which a goal is reached with it, and without */
    Cost *edge_costs;
    CostRange *costs_to_come;
} ProbeTable;

static void tabulate_node(const Readings *readings, size_t index, NodeId node, const Word *state) {
    const Circuit *graph = readings->graph;
    const Task *task = graph->task;
    const Probe *probe = &readings->monitor->probes.items[index];
    const ProbeTable *table = &readings->tables[index];
    if (probe->kind == PROBE_STEPS)
        return;
    const bool at_end = probe_value(task, probe, state, NO_ID);
    if (at_end)
        bitset_add(table->at_end, node);
    if (!probe->reads_step && !at_end)
        return;
    EDGES_EACH (edge, graph, node) {
        const size_t position = (size_t)(edge - graph->edges);
        const int64_t value = table->by_operator  ? table->by_operator[edge->label]
                              : probe->reads_step ? probe_value(task, probe, state, edge->label)
                                                  : 1;
        if (table->edge_costs)
            table->edge_costs[position] = value;
        else if (value)
            bitset_add(table->on_edge, position);
    }
}

static void tabulate(const Readings *readings, Work *work) {
    const Circuit *graph = readings->graph;
    const Task *task = graph->task;
    Word *state = state_copy(task, task->initial_state);
    bool reads_state = false;
    for (size_t i = 0; i < readings->monitor->probes.count; i++) {
        const Probe *probe = &readings->monitor->probes.items[i];
        reads_state |= probe->reads_state;
        if (probe->reads_state || !probe->reads_step ||
            task->operator_count > graph->edge_count / 8)
            continue;
        int64_t *values = readings->tables[i].by_operator =
            WORK_ARRAY(work, int64_t, task->operator_count);
        for (OperatorId id = 0; id < task->operator_count && work_tick(work); id++)
            values[id] = probe_value(task, probe, state, id);
    }
    for (NodeId node = 0; node < graph->state_count && work_tick(work); node++) {
        if (reads_state)
            circuit_state(graph, node, state);
        for (size_t i = 0; i < readings->monitor->probes.count; i++)
            tabulate_node(readings, i, node, state);
    }
    free(state);
}

static inline bool leads_on(const Circuit *graph, const ProbeTable *table, NodeId node, bool hit,
                            const bool *known) {
    bool leads = false;
    if (hit)
        EDGES_EACH (edge, graph, node)
            leads |= known[edge->target];
    else
        for (size_t i = graph->first_edge[node]; !leads && i < graph->first_edge[node + 1]; i++)
            leads = known[graph->edges[i].target] && !bitset_has(table->on_edge, i);
    return leads;
}

/* Most edges lead to later nodes, so a sweep from the last node settles nearly all of them. */
static bool *nodes_leading_to(const Circuit *graph, const ProbeTable *table, bool hit, Work *work) {
    bool *nodes = WORK_ARRAY(work, bool, graph->state_count);
    size_t next_hit =
        hit ? bitset_next(table->on_edge, bitset_words(graph->edge_count), 0) : SIZE_MAX;
    for (NodeId node = 0; node < graph->state_count && work_tick(work); node++) {
        nodes[node] = circuit_is_goal(graph, node) && bitset_has(table->at_end, node) == hit;
        if (next_hit >= graph->first_edge[node + 1])
            continue;
        nodes[node] = true;
        next_hit = bitset_next(table->on_edge, bitset_words(graph->edge_count),
                               graph->first_edge[node + 1]);
    }
    for (bool grew = true; grew;) {
        grew = false;
        for (NodeId node = graph->state_count; node-- > 0 && work_tick(work);)
            if (!nodes[node] && leads_on(graph, table, node, hit, nodes))
                grew = nodes[node] = true;
        grew &= graph->first_recurring <= graph->limit;
    }
    return nodes;
}

static CostRange costs_from(const Circuit *graph, const ProbeTable *table, NodeId node,
                            uint32_t time) {
    CostRange range = {circuit_is_goal(graph, node) ? 0 : INT64_MAX, 0};
    EDGES_EACH (edge, graph, node) {
        if (!circuit_in_time(graph, edge->target, time + 1))
            continue;
        const Cost cost = table->edge_costs[edge - graph->edges];
        const CostRange later = table->costs_to_come[edge->target];
        if (cost + later.least < range.least)
            range.least = cost + later.least;
        if (cost + later.most > range.most)
            range.most = cost + later.most;
    }
    return range;
}

/* Each node ends up with the range for its earliest time, which encloses those for later ones. */
static void find_costs_to_come(const Circuit *graph, ProbeTable *table, Work *work) {
    table->costs_to_come = WORK_ARRAY(work, CostRange, graph->state_count);
    CostRange *earlier = WORK_ARRAY(work, CostRange, graph->state_count);
    for (uint32_t time = graph->limit + 1; time-- > 0 && work_tick(work);) {
        WINDOW_EACH (node, graph, time)
            if (circuit_in_time(graph, node, time) && work_tick(work))
                earlier[node] = costs_from(graph, table, node, time);
        const NodeRange window = graph->windows[time];
        memcpy(table->costs_to_come + window.begin, earlier + window.begin,
               (window.end - window.begin) * sizeof *earlier);
    }
    free(earlier);
}

bool readings_init(Readings *readings, const Circuit *graph, const Monitor *monitor, Work *work) {
    const size_t count = monitor->probes.count;
    *readings = (Readings){graph, monitor, NEW_ARRAY(ProbeTable, count), NEW_ARRAY(Reading, count)};
    for (size_t i = 0; i < count; i++) {
        ProbeTable *table = &readings->tables[i];
        if (monitor->probes.items[i].kind == PROBE_TEST) {
            table->on_edge = WORK_ARRAY(work, Word, bitset_words(graph->edge_count));
            table->at_end = WORK_ARRAY(work, Word, bitset_words(graph->state_count));
        } else if (monitor->probes.items[i].kind == PROBE_COST) {
            table->edge_costs = WORK_ARRAY(work, Cost, graph->edge_count);
        }
    }
    tabulate(readings, work);
    for (size_t i = 0; i < count && !work->failed; i++) {
        ProbeTable *table = &readings->tables[i];
        if (table->edge_costs) {
            find_costs_to_come(graph, table, work);
        } else if (table->on_edge && monitor->probes.items[i].summed) {
            table->can_hit = nodes_leading_to(graph, table, true, work);
            table->can_miss = nodes_leading_to(graph, table, false, work);
        }
    }
    return !work->failed;
}

void readings_free(Readings *readings) {
    for (size_t i = 0; i < readings->monitor->probes.count; i++) {
        const ProbeTable *table = &readings->tables[i];
        free(table->by_operator);
        free(table->on_edge);
        free(table->at_end);
        free(table->can_hit);
        free(table->can_miss);
        free(table->edge_costs);
        free(table->costs_to_come);
    }
    free(readings->tables);
    free(readings->items);
}

static Reading outlook(const Circuit *graph, const ProbeTable *table, NodeId node, uint32_t time) {
    if (table->can_hit)
        return (Reading){0, !table->can_miss[node], table->can_hit[node] ? INT64_MAX : 0};
    if (table->on_edge)
        return (Reading){0, 0, INT64_MAX};
    if (table->edge_costs)
        return (Reading){0, table->costs_to_come[node].least, table->costs_to_come[node].most};
    return (Reading){0, graph->to_goal[node], graph->limit - time};
}

const Reading *readings_at_start(Readings *readings) {
    for (size_t i = 0; i < readings->monitor->probes.count; i++)
        readings->items[i] = outlook(readings->graph, &readings->tables[i], 0, 0);
    return readings->items;
}

const Reading *readings_on_edge(Readings *readings, size_t edge, uint32_t time) {
    const NodeId target = readings->graph->edges[edge].target;
    for (size_t i = 0; i < readings->monitor->probes.count; i++) {
        const ProbeTable *table = &readings->tables[i];
        readings->items[i] = outlook(readings->graph, table, target, time);
        readings->items[i].value = table->on_edge      ? bitset_has(table->on_edge, edge)
                                   : table->edge_costs ? table->edge_costs[edge]
                                                       : 1;
    }
    return readings->items;
}

uint32_t readings_digest(const Readings *readings, size_t edge) {
    enum { BITS = 3, MOST_PROBES = 10 };
    const NodeId target = readings->graph->edges[edge].target;
    uint32_t digest = 0;
    for (size_t i = 0; i < readings->monitor->probes.count; i++) {
        const ProbeTable *table = &readings->tables[i];
        if (!table->on_edge || i == MOST_PROBES)
            return NO_ID;
        digest = digest << BITS | bitset_has(table->on_edge, edge);
        if (table->can_hit)
            digest |= (uint32_t)table->can_hit[target] << 1 | (uint32_t)table->can_miss[target]
                                                                  << 2;
    }
    return digest;
}

const Reading *readings_at_end(Readings *readings, NodeId node) {
    for (size_t i = 0; i < readings->monitor->probes.count; i++) {
        const Word *at_end = readings->tables[i].at_end;
        readings->items[i].value = at_end && bitset_has(at_end, node);
    }
    return readings->items;
}
