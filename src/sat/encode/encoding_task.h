/* What the encoding needs to know about a task, whatever the horizon. It is worked out once. */
#pragma once

#include "sat/encode/landmarks.h"
#include "sat/encode/operator_tree.h"

typedef struct {
    FactId a, b;
} FactPair;

/* Starts as {.task = ..., .invariants = ...}. */
typedef struct {
    const Task *task;
    const Invariants *invariants;
    Landmarks landmarks;
    Word *usable; /* the operators that some plan may have */
    OperatorTree tree;
    /* Pairs that exclude each other and share no mutex group; no more than the task's size allows
     * for an encoding that is linear in it. */
    VECTOR(FactPair) exclusions;
    bool complete;
} EncodingTask;

/* Completes the analysis, or goes on with it. */
MUST_CHECK bool encoding_task_complete(EncodingTask *encoding_task, Budget *budget, Error *error);
void encoding_task_free(EncodingTask *encoding_task);
