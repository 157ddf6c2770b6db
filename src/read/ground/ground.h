/* From a lifted model to a ground task.
 *
 * The model is relaxed to a Datalog program, whose least model holds every atom and operator that
 * could be reached if nothing were ever deleted. Where the operators are very many, only those are
 * kept whose preconditions may also hold in pairs (reached_pairs.h). Operators and rules are then
 * instantiated exactly, as drafts for the task builder. */
#pragma once

#include "read/diagnostics.h"
#include "read/model.h"

/* NULL unless the log stays clean. */
Task *ground_model(const Model *model, bool keep_noops, Diagnostics *log);
