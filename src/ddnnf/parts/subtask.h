/* Subtasks of a STRIPS task, and how they fall into independent parts.
 *
 * A subtask is a set of AtomIds: its operators other than moves, the facts of the goal that it asks
 * for, and its places. Two operators are in the same part if they share a place, or a fact that the
 * subtask both reads and changes. */
#pragma once

#include "analysis/mutexes/invariants.h"
#include "analysis/symmetry/group.h"
#include "ddnnf/parts/centre.h"

typedef struct {
    const Task *task;
    Centre centre;
    size_t words; /* of a subtask */
    Word *whole;
} Subtasks;

/* Whether the task is STRIPS, with negations. Nothing else here takes any other. */
bool subtasks_exist(const Task *task);
Subtasks subtasks_new(const Task *task, const Word *banned);
void subtasks_free(Subtasks *subtasks);

typedef struct {
    uint32_t *part_of; /* by atom, or NO_ID; the caller frees it */
    uint32_t count;
    uint32_t with_operators; /* the number of parts that have any */
} Split;

Split subtask_split(const Subtasks *subtasks, const Word *subtask);
/* The caller frees it. */
Word *subtask_part(const Subtasks *subtasks, const Split *split, uint32_t part);

/* A flag is a goal that is false at the start, and that no operator reads or deletes. These are the
 * flags that are worth taking out, which the caller frees. Without a centre they are those that
 * several parts would achieve. With one, and only then are the invariants read, they are those that
 * can be achieved again: other facts tell the value of the rest, which so add no states. */
IdVector subtask_flags(const Subtasks *subtasks, const Word *subtask, const Invariants *invariants);
void subtask_ban_achievers(const Subtasks *subtasks, Word *subtask, FactId flag);

/* The subtask as a task, without the effects that nothing reads. It has a move from the start and
 * from each of its places to each of its places, even the same one. They are the last operators,
 * from *first_move on. */
Task *subtask_as_task(const Subtasks *subtasks, const Word *subtask, Arena *arena,
                      OperatorId *first_move);
