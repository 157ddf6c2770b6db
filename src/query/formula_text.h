/* A formula of the ground task, written with the connectives of a query: [(a) | !(b)]. */
#pragma once

#include "base/text.h"
#include "task/task.h"

/* Formulas share their parts, so one that is written out can be far larger than the task. A long
 * one is cut short with "...". */
void formula_write(const Task *task, FormulaId id, Text *out);
