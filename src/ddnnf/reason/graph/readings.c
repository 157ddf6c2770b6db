#include "ddnnf/reason/graph/readings.h"

#include "task/state.h"

#include <string.h>

typedef struct {
    Cost least, most;
} CostRange;

typedef struct ProbeTable {
    int64_t *by_operator;     /* where the value depends on nothing else */
    Word *on_edge, *at_end;   /* where a test holds */
    Word *can_hit, *can_miss; /* nodes from which a goal is reached with it, and without */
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

static bool leads_to(const Circuit *graph, const ProbeTable *table, NodeId node, bool hit,
                     const Word *known) {
    if (circuit_is_goal(graph, node) && bitset_has(table->at_end, node) == hit)
        return true;
    EDGES_EACH (edge, graph, node) {
        const bool here = bitset_has(table->on_edge, (size_t)(edge - graph->edges));
        const bool later = bitset_has(known, edge->target);
        if (hit ? here || later : !here && later)
            return true;
    }
    return false;
}

/* Most edges lead to later nodes, so a sweep from the last node settles nearly all of them. */
static Word *nodes_leading_to(const Circuit *graph, const ProbeTable *table, bool hit, Work *work) {
    Word *nodes = WORK_ARRAY(work, Word, bitset_words(graph->state_count));
    for (bool grew = true; grew;) {
        grew = false;
        for (NodeId node = graph->state_count; node-- > 0 && work_tick(work);)
            if (!bitset_has(nodes, node) && leads_to(graph, table, node, hit, nodes)) {
                bitset_add(nodes, node);
                grew = true;
            }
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
        return (Reading){0, !bitset_has(table->can_miss, node),
                         bitset_has(table->can_hit, node) ? INT64_MAX : 0};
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

const Reading *readings_at_end(Readings *readings, NodeId node) {
    for (size_t i = 0; i < readings->monitor->probes.count; i++) {
        const Word *at_end = readings->tables[i].at_end;
        readings->items[i].value = at_end && bitset_has(at_end, node);
    }
    return readings->items;
}
