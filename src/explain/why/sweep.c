#include "explain/why/sweep.h"

#include "query/monitor.h"
#include "task/state.h"

#include <string.h>

enum { MOST_BYTES = 512 << 20, BYTES_BESIDE_NODE = 40, WORK_OF_SUCCESSOR = 8 };

/* A node is a state's words, followed by the memory of each monitor. */
struct Sweep {
    const Task *task;
    VECTOR(Monitor) monitors;
    Reading *readings;
    size_t node_words;
    Word *scratch;
    /* Each operator is listed under one fact that it needs, or under fact_count if there is none.
     */
    IdVector *watchers;
    Interner nodes;
    uint32_t next, layer_end; /* the nodes from `next` up to `layer_end` are `depth` steps away */
    uint32_t depth;
    size_t work;
};

/* Moves on the memories of the node, and tells whether every constraint may still hold. */
static bool observe(Sweep *sweep, Moment moment, const Word *state, OperatorId step, Word *node) {
    int64_t *memory = (int64_t *)(node + state_words(sweep->task));
    VECTOR_EACH (monitor, sweep->monitors) {
        for (size_t i = 0; i < monitor->probes.count; i++) {
            const int64_t value = probe_value(sweep->task, &monitor->probes.items[i], state, step);
            sweep->readings[i] = (Reading){value, 0, INT64_MAX};
        }
        sweep->work += monitor->probes.count;
        if (monitor_advance(monitor, moment, sweep->readings, memory) == OUTCOME_FALSE)
            return false;
        memory += monitor->width;
    }
    return true;
}

static void list_watchers(Sweep *sweep) {
    const Task *task = sweep->task;
    sweep->watchers = NEW_ARRAY(IdVector, task->fact_count + 1);
    for (OperatorId id = 0; id < task->operator_count; id++) {
        FactId rarest = task->fact_count;
        VECTOR_EACH (fact, task->operators[id].precondition.positive)
            if (rarest == task->fact_count ||
                sweep->watchers[*fact].count < sweep->watchers[rarest].count)
                rarest = *fact;
        VECTOR_PUSH(sweep->watchers[rarest], id);
    }
}

static void keep_scratch(Sweep *sweep) {
    intern(&sweep->nodes, sweep->scratch, sweep->node_words * sizeof(Word));
}

Sweep *sweep_new(const Task *task, Constraints constraints) {
    Sweep *sweep = NEW(Sweep);
    sweep->task = task;
    sweep->node_words = state_words(task);
    size_t probes = 0;
    VECTOR_EACH (query, constraints) {
        VECTOR_PUSH(sweep->monitors, monitor_new(task, *query, false));
        sweep->node_words += VECTOR_LAST(sweep->monitors).width;
        probes += VECTOR_LAST(sweep->monitors).probes.count;
    }
    sweep->readings = NEW_ARRAY(Reading, probes);
    sweep->scratch = NEW_ARRAY(Word, sweep->node_words);
    list_watchers(sweep);
    memcpy(sweep->scratch, task->initial_state, state_words(task) * sizeof(Word));
    if (observe(sweep, MOMENT_START, task->initial_state, NO_ID, sweep->scratch))
        keep_scratch(sweep);
    sweep->layer_end = intern_count(&sweep->nodes);
    return sweep;
}

void sweep_free(Sweep *sweep) {
    VECTOR_EACH (monitor, sweep->monitors)
        monitor_free(monitor);
    VECTOR_FREE(sweep->monitors);
    id_vectors_free(sweep->watchers, sweep->task->fact_count + 1);
    free(sweep->readings);
    free(sweep->scratch);
    intern_free(&sweep->nodes);
    free(sweep);
}

static bool may_end(Sweep *sweep, const Word *node) {
    memcpy(sweep->scratch, node, sweep->node_words * sizeof(Word));
    return condition_holds(sweep->task, &sweep->task->goal, node) &&
           observe(sweep, MOMENT_END, node, NO_ID, sweep->scratch);
}

static void try_operators(Sweep *sweep, const Word *node, const IdVector *operators) {
    const Task *task = sweep->task;
    sweep->work += operators->count + 1;
    VECTOR_EACH (id, *operators) {
        if (!condition_holds(task, &task->operators[*id].precondition, node))
            continue;
        sweep->work += WORK_OF_SUCCESSOR + sweep->node_words + task->rule_count +
                       task->operators[*id].effect_count;
        memcpy(sweep->scratch, node, sweep->node_words * sizeof(Word));
        if (observe(sweep, MOMENT_STEP, node, *id, sweep->scratch)) {
            state_apply(task, *id, node, sweep->scratch);
            keep_scratch(sweep);
        }
    }
}

bool sweep_run(Sweep *sweep, size_t work, Budget *budget, Reach *reach, Error *error) {
    const size_t most_nodes = MOST_BYTES / (sweep->node_words * sizeof(Word) + BYTES_BESIDE_NODE);
    for (sweep->work = 0; sweep->next < intern_count(&sweep->nodes); sweep->next++) {
        if (sweep->next == sweep->layer_end) {
            sweep->depth++;
            sweep->layer_end = intern_count(&sweep->nodes);
            budget_report(budget, "visiting all states: step %u, %u states", sweep->depth,
                          sweep->layer_end);
        }
        if (reach->length < sweep->depth)
            reach->length = sweep->depth;
        if (sweep->work > work || intern_count(&sweep->nodes) > most_nodes)
            return true;
        if (!budget_poll(budget, error))
            return false;
        const Word *node = intern_key(&sweep->nodes, sweep->next);
        if (may_end(sweep, node)) {
            *reach = (Reach){REACH_FOUND, sweep->depth};
            return true;
        }
        BITSET_EACH (fact, node, state_words(sweep->task))
            try_operators(sweep, node, &sweep->watchers[fact]);
        try_operators(sweep, node, &sweep->watchers[sweep->task->fact_count]);
    }
    reach->outcome = REACH_NEVER;
    return true;
}
