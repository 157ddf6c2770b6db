/* Finds the operators that apply in a state, by a decision tree over their preconditions (Helmert,
 * JAIR 2006). A tree is built either for states as facts or for those of a finite-domain task. */
#pragma once

#include "analysis/finite_domain/fd_task.h"

/* The tree, flattened. A node is: a count and that many operators, whose needs the path has met;
 * then a count and that many branches. A branch is a variable, a first value (or a fact), a span,
 * and the place of a table with a node or 0 for each value in the span, and then a 0. */
typedef IdVector SuccessorGenerator;

SuccessorGenerator successor_generator_for_facts(const Task *task);
/* Replaces the content of `found`. */
void applicable_operators(const SuccessorGenerator *tree, const Task *task, const Word *state,
                          IdVector *found);

SuccessorGenerator successor_generator_build(const FdTask *fd_task);
/* Writes the applicable operators, for which there must be room, and returns their number. */
size_t successor_generator_applicable(const SuccessorGenerator *tree, const FdTask *fd_task,
                                      const StateView *view, FdOperatorId *found);
