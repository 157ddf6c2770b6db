/* What the encoding needs to know about a task, whatever the horizon. It is worked out once. */
#pragma once

#include "analysis/analysis.h"
#include "sat/encode/operator_tree.h"

typedef struct {
    FactId a, b;
} FactPair;

/* Starts as {.analysis = ..., .task = ...}. */
typedef struct {
    Analysis *analysis;
    const Task *task;
    const Invariants *invariants;
    const ActionLandmarks *landmarks;
    Word *usable; /* the operators that some plan may have */
    OperatorTree tree;
    /* Pairs that exclude each other and share no mutex group; no more than the task's size allows
     * for an encoding that is linear in it. */
    VECTOR(FactPair) exclusions;
    bool complete;
} EncodingTask;

/* Completes it, or goes on with it. */
MUST_CHECK bool encoding_task_complete(EncodingTask *encoding_task, Budget *budget, Error *error);
void encoding_task_free(EncodingTask *encoding_task);
