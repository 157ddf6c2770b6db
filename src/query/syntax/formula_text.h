/* A formula of the ground task, written with the connectives of a query: [(a) | !(b)].
 *
 * Formulas and quantities share their parts, so one that is written out can be far larger than the
 * task. A long one is cut short with "...". */
#pragma once

#include "base/text/text.h"
#include "task/task.h"

/* What is left of each if the quantity `nonzero`, which may be NULL, is not 0. A start holds what
 * its end does where it lasts no time, and a reader is better off without that. */
FormulaId formula_given(const Task *task, FormulaId id, const Quantity *nonzero);
const Quantity *quantity_given(const Task *task, const Quantity *quantity, const Quantity *nonzero);

void formula_write_given(const Task *task, FormulaId id, const Quantity *nonzero, Text *out);
static inline void formula_write(const Task *task, FormulaId id, Text *out) {
    formula_write_given(task, id, NULL, out);
}
/* These are in PDDL, with `(if FORMULA A B)` for what conditional effects leave open. */
void quantity_write(const Task *task, const Quantity *quantity, Text *out);
void update_write(const Task *task, const Update *update, const Quantity *nonzero, Text *out);
/* It is cut short once `out` is longer than `limit`. */
void comparison_write(const Task *task, const Comparison *comparison, size_t limit, Text *out);
