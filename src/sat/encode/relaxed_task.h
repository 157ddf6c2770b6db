/* The task with nothing ever undone, as a graph of nodes and the actions that reach them.
 *
 * There is a node for each fact being true, for each being false, and for each formula. An action
 * is an effect of an operator, or else free: a rule, a part of a formula, the initial state or the
 * goal. Whatever a plan can do, the relaxation can do with the same operators. */
#pragma once

#include "task/task.h"

enum { NODE_START, NODE_GOAL };

/* For each key, a list of ids. */
typedef struct {
    IdVector starts, ids;
} ListTable;

static inline IdList list_at(const ListTable *table, uint32_t key) {
    const uint32_t *start = table->starts.items + key;
    return (IdList){table->ids.items + start[0], start[1] - start[0]};
}

typedef struct {
    uint32_t node_count;
    IdVector owners;                /* for each action, its operator or NO_ID */
    ListTable needs, reaches;       /* for each action; it needs at least one node */
    ListTable consumers, achievers; /* for each node */
} RelaxedTask;

/* Every operator that is not `useless`, which may be NULL, owns an action that needs just its
 * precondition. */
RelaxedTask *relaxed_task_new(const Task *task, const Word *useless);
void relaxed_task_free(RelaxedTask *relaxed);
