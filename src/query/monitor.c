#include "query/monitor.h"

#include "query/trajectory.h"
#include "task/state.h"

#include <assert.h>
#include <string.h>

typedef enum {
    SUBQUERY_ALL,     /* all children hold; with negations, this also gives "or" */
    SUBQUERY_SUM,     /* the probe's values add up to low..high; remembers the sum */
    SUBQUERY_AT_TIME, /* the probe holds in a state from low to high; remembers the time */
    SUBQUERY_AT_END, /* the probe holds in the last state, or for the last step; remembers that step
                      */
    SUBQUERY_FIRST,  /* the probe holds strictly before the next probe has; remembers a possible tie
                      */
    SUBQUERY_PHASES, /* the automaton `low` accepts `high` probes, in pairs; remembers its phase */
    SUBQUERY_FINISH, /* the makespan is within `bound`; remembers a zone that keeps time 0 */
} SubqueryKind;

/* Subqueries are stored parent first, and each has one number of the memory. */
typedef struct Subquery {
    SubqueryKind kind;
    bool negated;
    uint32_t size; /* itself and all below it */
    uint32_t probe;
    int64_t low, high;
    const Query *bound;
} Subquery;

/* Marks in the memory, where an undecided subquery keeps a number that is not negative. */
enum { KNOWN_TRUE = -DECISION_TRUE, KNOWN_FALSE = -DECISION_FALSE };

static void note_reads(const Query *query, Probe *probe) {
    if (query->kind == QUERY_GOAL_PART || query->atoms.facts)
        probe->reads_state = true;
    else if (query->kind < QUERY_BEFORE)
        probe->reads_step = true;
    VECTOR_EACH (child, query->children)
        note_reads(*child, probe);
}

static uint32_t add_probe(Monitor *monitor, Probe probe) {
    if (probe.query) {
        note_reads(probe.query, &probe);
        probe.reads_step |= !probe.reads_state; /* a constant */
    }
    if (probe.kind == PROBE_COST) {
        probe.reads_step = true;
        for (OperatorId id = 0; id < monitor->task->operator_count; id++)
            probe.reads_state |= operator_cost_varies(&monitor->task->operators[id]);
    }
    if (probe.kind == PROBE_TIMING)
        probe.reads_step = probe.reads_state = true;
    VECTOR_PUSH(monitor->probes, probe);
    return (uint32_t)monitor->probes.count - 1;
}

static void add_leaf(Monitor *monitor, SubqueryKind kind, bool negated, Probe probe, int64_t low,
                     int64_t high) {
    probe.summed = kind == SUBQUERY_SUM;
    const uint32_t index = add_probe(monitor, probe);
    VECTOR_PUSH(monitor->subqueries, (Subquery){kind, negated, 1, index, low, high, NULL});
}

static void add_subqueries(Monitor *monitor, const Query *query, bool negated);

static void add_conjunction(Monitor *monitor, const Query *query, bool negated) {
    const bool is_or = query->kind == QUERY_OR;
    const size_t first = monitor->subqueries.count;
    VECTOR_PUSH(monitor->subqueries, (Subquery){.kind = SUBQUERY_ALL, .negated = negated != is_or});
    if (query->kind == QUERY_BEFORE) {
        add_leaf(monitor, SUBQUERY_FIRST, false, (Probe){.query = query->children.items[0]}, 0, 0);
        add_subqueries(monitor, query->children.items[1], false);
    } else {
        VECTOR_EACH (child, query->children)
            add_subqueries(monitor, *child, is_or);
    }
    monitor->subqueries.items[first].size = (uint32_t)(monitor->subqueries.count - first);
}

static void add_subqueries(Monitor *monitor, const Query *query, bool negated) {
    const Probe itself = {.query = query};
    const bool always = query->kind == QUERY_ALWAYS;
    const int64_t lead = !query->atoms.facts; /* step k is taken from state k - 1 */
    switch (query->kind) {
    case QUERY_OCCURS:
        add_leaf(monitor, SUBQUERY_SUM, negated, itself, 1, INT64_MAX);
        break;
    case QUERY_SOMETIME:
    case QUERY_ALWAYS:
        add_leaf(monitor, SUBQUERY_SUM, negated != always,
                 (Probe){.query = query->children.items[0], .negated = always}, 1, INT64_MAX);
        break;
    case QUERY_LENGTH:
    case QUERY_COST:
        add_leaf(monitor, SUBQUERY_SUM, negated,
                 (Probe){.kind = query->kind == QUERY_COST ? PROBE_COST : PROBE_STEPS}, query->low,
                 query->high);
        break;
    case QUERY_MAKESPAN:
        add_leaf(monitor, SUBQUERY_FINISH, negated, (Probe){.kind = PROBE_TIMING}, 0, 0);
        VECTOR_LAST(monitor->subqueries).bound = query;
        break;
    case QUERY_USES:
        add_leaf(monitor, SUBQUERY_SUM, negated, (Probe){.kind = PROBE_USES, .query = query},
                 query->low, query->high);
        break;
    case QUERY_AT_STEP:
        add_leaf(monitor, SUBQUERY_AT_TIME, negated, itself, query->step - lead,
                 query->step - lead);
        break;
    case QUERY_IN_RANGE:
        add_leaf(monitor, SUBQUERY_AT_TIME, negated, itself, query->low - lead,
                 query->high == INT64_MAX ? INT64_MAX : query->high - lead);
        break;
    case QUERY_AT_END:
    case QUERY_GOAL_PART:
        add_leaf(monitor, SUBQUERY_AT_END, negated, itself, 0, 0);
        break;
    case QUERY_TRAJECTORY:
        add_leaf(monitor, SUBQUERY_PHASES, negated, (Probe){.query = query->children.items[0]},
                 query->trajectory, (int64_t)query->children.count);
        for (size_t i = 1; i < query->children.count; i++)
            add_probe(monitor, (Probe){.query = query->children.items[i]});
        break;
    case QUERY_NOT:
        add_subqueries(monitor, query->children.items[0], !negated);
        break;
    default:
        assert(query->kind != QUERY_NOW);
        add_conjunction(monitor, query, negated);
    }
}

Monitor monitor_new(const Task *task, const Query *query, bool negated) {
    Monitor monitor = {.task = task};
    add_subqueries(&monitor, query, negated);
    monitor.width = monitor.subqueries.count;
    return monitor;
}

void monitor_free(Monitor *monitor) {
    VECTOR_FREE(monitor->probes);
    VECTOR_FREE(monitor->subqueries);
}

int64_t probe_value(const Task *task, const Probe *probe, const Word *state, OperatorId step) {
    if (probe->kind == PROBE_TIMING && step != NO_ID)
        return zone_number_timing(task->zones,
                                  event_timing(task, task->operators[step].event, state));
    if (!probe->query)
        return step == NO_ID                ? 0
               : probe->kind == PROBE_STEPS ? 1
                                            : state_step_cost(task, step, state);
    const Query *query = probe->query;
    if (query->kind == QUERY_GOAL_PART)
        return condition_holds(task, &task->goal_parts[query->goal_part].condition, state);
    const bool holds = query->kind >= QUERY_NOW ? query_holds_now(query, state, step)
                                                : atom_set_holds(&query->atoms, state, step);
    return holds != probe->negated;
}

static Decision decided(bool value) {
    return value ? DECISION_TRUE : DECISION_FALSE;
}

static int64_t saturated_sum(int64_t a, int64_t b) {
    return a > INT64_MAX - b ? INT64_MAX : a + b;
}

static Decision advance_sum(const Subquery *subquery, Moment moment, const Reading *reading,
                            int64_t *sum) {
    if (moment != MOMENT_START)
        *sum = saturated_sum(*sum, reading->value);
    const int64_t least = moment == MOMENT_END ? *sum : saturated_sum(*sum, reading->least);
    const int64_t most = moment == MOMENT_END ? *sum : saturated_sum(*sum, reading->most);
    if (least > subquery->high || most < subquery->low || subquery->low > subquery->high)
        return DECISION_FALSE;
    return least >= subquery->low && most <= subquery->high ? DECISION_TRUE : DECISION_OPEN;
}

static Decision advance_time(const Subquery *subquery, Moment moment, bool holds, int64_t *time) {
    if (moment == MOMENT_END || *time == subquery->high || (holds && *time >= subquery->low))
        return decided(holds);
    /* Without an end, all times in the range are alike. */
    *time += *time < subquery->low || subquery->high != INT64_MAX;
    return DECISION_OPEN;
}

/* A step is read one moment before the state that it leads to, though both have the same time. */
static Decision advance_first(const Probe *probes, Moment moment, const Reading *readings,
                              int64_t *tie) {
    const bool first_is_fact = probes[0].reads_state, second_is_fact = probes[1].reads_state;
    if (first_is_fact && !second_is_fact && readings[0].value)
        return DECISION_TRUE;
    if (readings[1].value)
        return DECISION_FALSE;
    if (*tie || (readings[0].value && first_is_fact == second_is_fact))
        return DECISION_TRUE;
    *tie = readings[0].value;
    return moment == MOMENT_END ? DECISION_FALSE : DECISION_OPEN;
}

static Decision advance_phase(const Subquery *subquery, Moment moment, const Reading *readings,
                              int64_t *memory) {
    const TrajectoryKind kind = (TrajectoryKind)subquery->low;
    int phase = (int)*memory;
    for (int64_t i = 0; i < subquery->high; i += 2)
        phase = trajectory_advance(kind, phase, readings[i].value, readings[i + 1].value);
    if (phase < 0 || moment == MOMENT_END)
        return decided(trajectory_accepts(kind, phase));
    *memory = phase;
    return DECISION_OPEN;
}

/* The earliest finish only ever grows, and after the last step it is the makespan. */
static Decision advance_finish(const Task *task, const Query *bound, Moment moment, int64_t timing,
                               int64_t *memory) {
    if (moment == MOMENT_END)
        return DECISION_TRUE;
    const EventTiming event = moment == MOMENT_START
                                  ? (EventTiming){.kind = EVENT_TIMED}
                                  : zone_numbered_timing(task->zones, (uint32_t)timing);
    const Rational zone =
        moment == MOMENT_START
            ? zone_initial(task->zones, task->first_timed, true)
            : zone_after(task->zones, task->time_rule, rational_of((int32_t)*memory), event);
    *memory = rational_whole(zone);
    return zone && rational_compare(
                       task->rationals, bound->relation,
                       zone_earliest_finish(task->zones, zone, event.kind != EVENT_TIMED),
                       bound->amount)
               ? DECISION_OPEN
               : DECISION_FALSE;
}

static Decision advance_leaf(const Monitor *monitor, const Subquery *subquery, Moment moment,
                             const Reading *readings, int64_t *memory) {
    const Probe *probe = &monitor->probes.items[subquery->probe];
    const Reading *reading = &readings[subquery->probe];
    if (subquery->kind == SUBQUERY_SUM)
        return advance_sum(subquery, moment, reading, memory);
    if (subquery->kind == SUBQUERY_FINISH)
        return advance_finish(monitor->task, subquery->bound, moment, reading->value, memory);
    if (moment == MOMENT_START)
        return subquery->low < 0 ? DECISION_FALSE : DECISION_OPEN;
    if (subquery->kind == SUBQUERY_PHASES)
        return advance_phase(subquery, moment, reading, memory);
    if (subquery->kind == SUBQUERY_FIRST)
        return advance_first(probe, moment, reading, memory);
    if (subquery->kind == SUBQUERY_AT_TIME)
        return advance_time(subquery, moment, reading->value, memory);
    if (moment == MOMENT_END)
        return decided(probe->reads_step ? *memory : reading->value);
    *memory = probe->reads_step && reading->value;
    return DECISION_OPEN;
}

static Decision advance(const Monitor *monitor, const Subquery *subquery, Moment moment,
                        const Reading *readings, int64_t *memory) {
    if (*memory < 0)
        return *memory == KNOWN_TRUE ? DECISION_TRUE : DECISION_FALSE;
    Decision outcome = subquery->kind == SUBQUERY_ALL
                           ? DECISION_TRUE
                           : advance_leaf(monitor, subquery, moment, readings, memory);
    for (uint32_t i = 1; i < subquery->size && outcome != DECISION_FALSE; i += subquery[i].size) {
        const Decision child = advance(monitor, subquery + i, moment, readings, memory + i);
        if (child != DECISION_TRUE)
            outcome = child;
    }
    if (outcome == DECISION_OPEN)
        return outcome;
    const bool value = (outcome == DECISION_TRUE) != subquery->negated;
    if (subquery->size > 1)
        memset(memory, 0, subquery->size * sizeof *memory);
    *memory = value ? KNOWN_TRUE : KNOWN_FALSE;
    return decided(value);
}

Decision monitor_advance(const Monitor *monitor, Moment moment, const Reading *readings,
                         int64_t *memory) {
    if (moment == MOMENT_START)
        memset(memory, 0, monitor->width * sizeof *memory);
    return advance(monitor, monitor->subqueries.items, moment, readings, memory);
}
