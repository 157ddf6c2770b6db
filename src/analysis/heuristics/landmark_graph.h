/* LAMA's landmark count (Richter and Westphal, JAIR 2010): the facts that every relaxed plan needs,
 * and that the path to a state has not reached yet or must reach again. They are found by label
 * propagation (Zhu and Givan, ICAPS 2003).
 *
 * It depends on the path and may overestimate, so it guides a search and proves nothing. The
 * admissible count that the compiler prunes by is in landmark_count.h. */
#pragma once

#include "analysis/heuristics/ff.h"
#include "base/budget.h"

/* Starts as {0}. A set of landmarks takes `words` words. */
typedef struct {
    IdVector facts;
    size_t words;
    Word *goals;
    Word *enables; /* by landmark: those whose first achievers all need it */
    /* While it is unfinished: */
    Word *labels; /* by atom: the landmarks that it cannot be reached without */
    Word *is_reached, *is_pending;
    uint32_t *index_of; /* by atom */
    IdVector pending;
    size_t next;
} LandmarkGraph;

/* Starts with the relaxed plan that `ff` holds, which reaches the goal and has every landmark. */
void landmark_graph_begin(LandmarkGraph *graph, const Ff *ff);
/* Finishes the graph, or goes on with that. */
MUST_CHECK bool landmark_graph_finish(LandmarkGraph *graph, const RelaxedTask *relaxed,
                                      Budget *budget, Error *error);
void landmark_graph_free(LandmarkGraph *graph);

/* Adds the landmarks that hold in the state to those that a path has reached. */
void landmarks_reach(const LandmarkGraph *graph, const Word *state, Word *reached);
uint32_t landmarks_left(const LandmarkGraph *graph, const Word *state, const Word *reached);
