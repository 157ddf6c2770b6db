/* Operators that no plan takes twice, as the task alone shows.
 *
 * A fact is used up by an operator that needs and deletes it. It can be used up only once if
 * nothing adds it, or if it starts false and all that adds it uses up one and the same such fact.
 */
#pragma once

#include "base/work.h"
#include "task/task.h"

/* The caller frees the set. It may lack some if the work fails. */
Word *single_use_operators(const Task *task, Work *work);
