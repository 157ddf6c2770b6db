/* From a lifted model to a ground task.
 *
 * The model is relaxed to a Datalog program, whose least model holds every atom and operator that
 * could be reached if nothing were ever deleted. Where the operators are very many, only those are
 * kept whose preconditions may also hold in pairs (reached_pairs.h). Operators and rules are then
 * instantiated exactly, as drafts for the task builder. */
#pragma once

#include "read/diagnostics.h"
#include "read/flags.h"
#include "read/model.h"
#include "task/build/quantity_pool.h"

/* NULL unless the log stays clean. Of the flags it reads READ_KEEP_NOOPS and READ_SEQUENTIAL.
 *
 * Unless `steps` is NULL, it has keys of an action and its objects, and the task gets no other
 * operators but for timed events. Such a task serves to replay those steps, and for nothing else:
 * what cannot be done in it may well be done in the model. */
Task *ground_model(const Model *model, unsigned flags, const Interner *steps, Diagnostics *log);

/* The duration that an operator gets where its bounds leave a choice: the least that they ask for,
 * but no less than 0, or else the most that they allow. Starts as {0}, and needs one bound. */
typedef struct {
    const Quantity *tightest[RELATION_GREATER]; /* by relation; NULL where there is no such bound */
} DurationChoice;

void duration_bound(QuantityPool *pool, DurationChoice *choice, Relation relation,
                    const Quantity *value);
const Quantity *duration_chosen(QuantityPool *pool, const DurationChoice *choice);
