/* A deterministic automaton that follows a plan step by step and decides a query.
 *
 * It sees a plan through its probes. Each gives a number for a state and the step taken from it,
 * and another for the last state. Its memory is `width` numbers, is finite whatever the horizon,
 * and forgets every part of the query that is decided, so equal memories can be merged. A caller
 * that knows what is still to come can say so in its readings, and gets decisions earlier. */
#pragma once

#include "query/query.h"

typedef enum {
    PROBE_TEST,   /* 1 where the atoms, state formula or goal part hold, and otherwise 0 */
    PROBE_STEPS,  /* 1 for each step */
    PROBE_COST,   /* the cost of each step */
    PROBE_USES,   /* 1 for each step that the atoms match */
    PROBE_TIMING, /* the number of each step's EventTiming */
} ProbeKind;

typedef struct {
    ProbeKind kind;
    const Query *query;
    bool negated;
    bool reads_state, reads_step;
    bool summed; /* only then are the bounds of its readings used */
} Probe;

typedef struct {
    int64_t value;
    int64_t least, most; /* bounds on the sum of all later values; INT64_MAX for no upper one */
} Reading;

typedef struct {
    const Task *task;
    VECTOR(Probe) probes;
    VECTOR(struct Subquery) subqueries;
    size_t width;
} Monitor;

typedef enum { DECISION_OPEN, DECISION_TRUE, DECISION_FALSE } Decision;

typedef enum {
    MOMENT_START, /* sets the memory up; reads only bounds, which cover the whole plan */
    MOMENT_STEP,
    MOMENT_END, /* reads only values, and always decides */
} Moment;

/* Borrows the query. */
Monitor monitor_new(const Task *task, const Query *query, bool negated);
void monitor_free(Monitor *monitor);

/* `step` is NO_ID in the last state. */
int64_t probe_value(const Task *task, const Probe *probe, const Word *state, OperatorId step);
/* Moves the memory on, given one reading for each probe. A decision is final. */
Decision monitor_advance(const Monitor *monitor, Moment moment, const Reading *readings,
                         int64_t *memory);
