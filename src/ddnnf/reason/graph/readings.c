#include "ddnnf/reason/graph/readings.h"

#include "ddnnf/eager.h"
#include "ddnnf/parallel.h"
#include "task/state.h"

#include <string.h>

static void tabulate_node(const Readings *readings, size_t index, NodeId node, const Word *state) {
    const Circuit *graph = readings->graph;
    const Task *task = graph->task;
    const Probe *probe = &readings->monitor->probes.items[index];
    const ProbeTable *table = &readings->tables[index];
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

typedef struct {
    const Circuit *graph;
    const ProbeTable *table;
} StepTest;

/* The parts are of the table's words. */
static void tabulate_words(void *context, Part part) {
    const StepTest *test = context;
    const int64_t *const by_operator = test->table->by_operator;
    for (size_t at = part.nodes.begin; at < part.nodes.end; at++) {
        const Edge *edges = test->graph->edges + at * WORD_BITS;
        const size_t left = test->graph->edge_count - at * WORD_BITS;
        Word word = 0;
        for (size_t i = 0; i < (left < WORD_BITS ? left : WORD_BITS); i++)
            word |= (Word)by_operator[edges[i].label] << i;
        test->table->on_edge[at] = word;
    }
    ticks_add((size_t)(part.nodes.end - part.nodes.begin) * WORD_BITS);
}

/* A test of the step alone, of which the state says nothing. */
static void tabulate_steps(const Circuit *graph, const ProbeTable *table, bool at_end, Work *work) {
    if (at_end)
        memset(table->at_end, UINT8_MAX, bitset_words(graph->state_count) * sizeof(Word));
    pass_over_parts(&(PartPass){&(StepTest){graph, table}, .visit = tabulate_words,
                                .ticks_per_node = WORD_BITS},
                    (NodeRange){0, (NodeId)bitset_words(graph->edge_count)}, work);
}

static void tabulate(const Readings *readings, Work *work) {
    const Circuit *graph = readings->graph;
    const Task *task = graph->task;
    Word *state = state_copy(task, task->initial_state);
    IdVector by_node = {0};
    bool reads_state = false;
    for (uint32_t i = 0; i < readings->monitor->probes.count; i++) {
        const Probe *probe = &readings->monitor->probes.items[i];
        ProbeTable *table = &readings->tables[i];
        reads_state |= probe->reads_state;
        if (!probe->reads_state && probe->reads_step &&
            (task->operator_count <= graph->edge_count / 8 || is_eager()))
            table->by_operator = WORK_ARRAY(work, int64_t, task->operator_count);
        for (OperatorId id = 0;
             table->by_operator && id < task->operator_count && work_spend(work, 10); id++)
            table->by_operator[id] = probe_value(task, probe, state, id);
        if (table->by_operator && table->on_edge)
            tabulate_steps(graph, table, probe_value(task, probe, state, NO_ID), work);
        else if (probe->kind != PROBE_STEPS)
            VECTOR_PUSH(by_node, i);
    }
    for (NodeId node = 0; by_node.count && node < graph->state_count &&
                          circuit_visit(graph, node, 3 * by_node.count, work);
         node++) {
        if (reads_state)
            circuit_state(graph, node, state);
        VECTOR_EACH (index, by_node)
            tabulate_node(readings, *index, node, state);
    }
    free(by_node.items);
    free(state);
}

/* `earlier` is taken for granted of the nodes before this one. */
static inline uint8_t outlook_from(const Circuit *graph, const ProbeTable *table, NodeId node,
                                   unsigned earlier) {
    unsigned outlook = table->outlooks[node];
    if (circuit_is_goal(graph, node))
        outlook |= bitset_has(table->at_end, node) ? CAN_HIT : CAN_MISS;
    for (size_t i = graph->first_edge[node];
         outlook != (CAN_HIT | CAN_MISS) && i < graph->first_edge[node + 1]; i++) {
        const NodeId target = graph->edges[i].target;
        const unsigned later = table->outlooks[target] | (target < node ? earlier : 0);
        outlook |= bitset_has(table->on_edge, i) ? CAN_HIT : later;
    }
    return (uint8_t)outlook;
}

/* Most edges lead to later nodes, so one sweep from the last node settles most outlooks. Unless
 * they are to be `exact`, anything is deemed possible after the other edges. */
static void find_outlooks(const Circuit *graph, ProbeTable *table, bool exact, Work *work) {
    table->outlooks = WORK_ARRAY(work, uint8_t, graph->state_count);
    const Circuit own_graph = *graph;
    const ProbeTable own = *table;
    for (bool grew = true; grew;) {
        grew = false;
        for (NodeId node = graph->state_count; node-- > 0 && circuit_visit(graph, node, 1, work);) {
            const uint8_t outlook =
                outlook_from(&own_graph, &own, node, exact ? 0 : CAN_HIT | CAN_MISS);
            grew |= outlook != own.outlooks[node];
            own.outlooks[node] = outlook;
        }
        grew &= exact && graph->first_recurring <= graph->limit;
    }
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
    for (uint32_t time = graph->limit + 1; time-- > 0 && work_poll(work);) {
        WINDOW_EACH (node, graph, time)
            if (circuit_in_time(graph, node, time) && circuit_visit(graph, node, 3, work))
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
        } else if (monitor->probes.items[i].kind != PROBE_STEPS) {
            table->edge_costs = WORK_ARRAY(work, Cost, graph->edge_count);
        }
    }
    tabulate(readings, work);
    for (size_t i = 0; i < count && !work->failed; i++) {
        ProbeTable *table = &readings->tables[i];
        if (table->edge_costs) {
            find_costs_to_come(graph, table, work);
        } else if (table->on_edge && monitor->probes.items[i].summed) {
            /* Only the combinations of several probes can multiply the graph by much. */
            find_outlooks(graph, table, count > 1, work);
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
        free(table->outlooks);
        free(table->edge_costs);
        free(table->costs_to_come);
    }
    free(readings->tables);
    free(readings->items);
}

static Reading outlook(const Circuit *graph, const ProbeTable *table, NodeId node, uint32_t time) {
    if (table->outlooks)
        return (Reading){0, !(table->outlooks[node] & CAN_MISS),
                         table->outlooks[node] & CAN_HIT ? INT64_MAX : 0};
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
