/* The states along known plans and those nearest to them, with all steps between them: the plan
 * neighbourhood graph of Nakhost and Mueller (ICAPS 2010).
 *
 * Every walk in it from the start to a goal state is a real plan that keeps the conjuncts, and
 * different walks are different plans. So as a circuit it gives brave atoms, atoms that are not
 * cautious, and a lower bound on the count. A large enough one has all plans. */
#pragma once

#include "ddnnf/planset.h"
#include "search/walk.h"

typedef struct InnerGraph InnerGraph;

/* It takes in neighbours until it has `most_states`. */
InnerGraph *inner_graph_new(const SearchProblem *problem, size_t most_states);
/* Accepts NULL. */
void inner_graph_free(InnerGraph *graph);
size_t inner_graph_states(const InnerGraph *graph);

/* These two only before it grows. */

/* Makes it take in only the neighbours that are novel, or that one of these operators is the first
 * to lead to. It then reaches much further afield. Takes over the set. */
void inner_graph_seek(InnerGraph *graph, Word *operators);
/* The first walk added gives the start. */
MUST_CHECK bool inner_graph_add(InnerGraph *graph, const Walk *walk, Budget *budget, Error *error);
/* Goes on for about this much work. */
MUST_CHECK bool inner_graph_grow(InnerGraph *graph, Ticks work, Budget *budget, Error *error);
bool inner_graph_is_grown(const InnerGraph *graph);

/* The rest is for a grown graph. */

/* It has all plans with fewer steps than this, which is UINT32_MAX if it has all. */
uint32_t inner_graph_whole_below(const InnerGraph *graph);
/* Its plans within the horizon, as a set that the graph owns. NULL if the budget ends. */
MUST_CHECK PlanSet *inner_graph_plans(InnerGraph *graph, Budget *budget, Error *error);
