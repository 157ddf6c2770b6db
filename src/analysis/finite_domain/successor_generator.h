/* Finds the actions that apply in a state, by a decision tree over their preconditions. */
#pragma once

#include "analysis/finite_domain/fd_task.h"

/* The tree, flattened. A node is: a count and that many actions, whose needs the path has met; then
 * a count and that many branches of three words. A branch is a variable, a value and a node, or a
 * variable, NO_ID and the place of a table with a node (or 0) for each of its values. */
typedef IdVector SuccessorGenerator;

SuccessorGenerator successor_generator_build(const FdTask *fd_task);
/* Writes the applicable actions, for which there must be room, and returns their number. */
size_t successor_generator_applicable(const SuccessorGenerator *tree, const FdTask *fd_task,
                                      const StateView *view, FdOperatorId *found);
