/* Finds the actions that apply in a state, by a decision tree over their preconditions. */
#pragma once

#include "ddnnf/compile/dynamics.h"

/* The tree, flattened. A node is: a count and that many actions, whose needs the path has met; then
 * a count and that many branches of three words. A branch is a variable, a value and a node, or a
 * variable, NO_ID and the place of a table with a node (or 0) for each of its values. */
typedef IdVector ActionTree;

ActionTree action_tree_build(const Dynamics *dynamics);
/* Writes the applicable actions, for which there must be room, and returns their number. */
size_t action_tree_find(const ActionTree *tree, const Dynamics *dynamics, const StateView *view,
                        ActionId *found);
