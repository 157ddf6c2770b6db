#include "ddnnf/reason/graph/conditioning.h"

#include "ddnnf/reason/graph/occurrence.h"

/* A monitor as a PlanAutomaton, whose states number the monitor's memories. */
typedef struct {
    Readings *readings;
    Interner memories;
    int64_t *memory;
    /* The latest move, which the next edge very often repeats. */
    uint32_t last_from, last_to;
    Reading *last_readings;
} MonitorRun;

/* `from` is not read at the start. */
static uint32_t state_after(MonitorRun *run, uint32_t from, Moment moment,
                            const Reading *readings) {
    const Monitor *monitor = run->readings->monitor;
    const size_t size = monitor->width * sizeof *run->memory;
    if (moment != MOMENT_START)
        memcpy(run->memory, intern_key(&run->memories, from), size);
    const Decision outcome = monitor_advance(monitor, moment, readings, run->memory);
    return outcome == DECISION_OPEN   ? intern(&run->memories, run->memory, size)
           : outcome == DECISION_TRUE ? PLAN_ACCEPTED
                                      : PLAN_REJECTED;
}

static uint32_t read_edge(void *context, uint32_t from, const Edge *edge, uint32_t step) {
    MonitorRun *run = context;
    const Reading *readings =
        readings_on_edge(run->readings, (size_t)(edge - run->readings->graph->edges), step);
    const size_t size = run->readings->monitor->probes.count * sizeof *readings;
    if (from != run->last_from || memcmp(readings, run->last_readings, size) != 0) {
        memcpy(run->last_readings, readings, size);
        run->last_from = from;
        run->last_to = state_after(run, from, MOMENT_STEP, readings);
    }
    return run->last_to;
}

static bool accepts_end(void *context, uint32_t from, NodeId node) {
    MonitorRun *run = context;
    return state_after(run, from, MOMENT_END, readings_at_end(run->readings, node)) ==
           PLAN_ACCEPTED;
}

static Circuit *follow_monitor(Readings *readings, uint32_t **origins, Work *work) {
    MonitorRun run = {.readings = readings,
                      .memory = NEW_ARRAY(int64_t, readings->monitor->width),
                      .last_from = PLAN_ACCEPTED,
                      .last_readings = NEW_ARRAY(Reading, readings->monitor->probes.count)};
    const PlanAutomaton automaton = {
        .context = &run,
        .start = state_after(&run, 0, MOMENT_START, readings_at_start(readings)),
        .advance = read_edge,
        .accepts = accepts_end};
    Circuit *product =
        circuit_product(readings->graph, &automaton, readings->graph->limit, origins, work);
    intern_free(&run.memories);
    free(run.memory);
    free(run.last_readings);
    return product;
}

Circuit *circuit_condition(const Circuit *graph, const Query *query, bool negated,
                           uint32_t **origins, Work *work) {
    const bool is_always = query->kind == QUERY_ALWAYS;
    Monitor monitor = monitor_new(graph->task, query, negated);
    Readings readings;
    Circuit *product = NULL;
    if (readings_init(&readings, graph, &monitor, work))
        product = is_always || query->kind == QUERY_OCCURS || query->kind == QUERY_SOMETIME
                      ? circuit_by_occurrence(&readings, negated == is_always, origins, work)
                      : follow_monitor(&readings, origins, work);
    readings_free(&readings);
    monitor_free(&monitor);
    return product;
}
