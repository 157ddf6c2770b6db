/* Breadth-first search for the states that may lie on a plan. A state is pruned when its distance
 * from the start and an admissible heuristic add up to more than the horizon.
 *
 * It goes in rounds. In each, all threads expand batches of states, and one of them first merges
 * the batches of the round before. It does so in order, so the graph's live part does not depend on
 * the number of threads. */
#pragma once

#include "ddnnf/compile/expander.h"
#include "ddnnf/compile/graph.h"

/* The states at one distance from the start. */
typedef struct {
    StateId first;
    /* Only with LM-cut: */
    VECTOR(ParentLink) parents;
    CutVector cuts; /* lists that end with NULL; the first is empty */
} Layer;

/* Consecutive states that one thread expands. */
typedef struct {
    StateId first, end;
    bool with_cuts;
    ExpansionResult result;
    Ticks ticks;
} StateBatch;

typedef struct {
    VECTOR(StateBatch) batches; /* kept for their memory; `count` of them are in use */
    size_t count;
} SearchRound;

typedef struct {
    const Heuristics *heuristics;
    const SymmetryReduction *reduction; /* or NULL */
    uint32_t horizon;
    bool is_eager; /* see compiler.h */
    unsigned threads;
} SearchSettings;

typedef struct {
    SearchSettings settings;
    StateGraph graph;
    bool is_complete;
    uint32_t goal_depth;  /* of the first goal state, or NO_ID */
    Estimate start_bound; /* the heuristics' for the initial state; 0 until it is expanded */
    bool met_horizon;     /* something was pruned that a longer horizon might admit */
    Ticks ticks;          /* of all threads */

    uint32_t depth;
    Layer layer, next_layer;
    StateId position; /* the first that is not expanded */
    SearchRound unmerged, spare;
    /* Both without and with LM-cut: */
    size_t batch_size[2];
    double state_ticks[2];
    LmCutPolicy lmcut_policy;
    /* For the forecast: */
    Ticks lmcut_ticks;
    double log_growth;  /* of recent layers */
    double descendants; /* expected of a state in this layer */
    VECTOR(Expander *) expanders;
} Search;

/* NULL if the budget ends. */
Search *search_new(const SearchSettings *settings, Budget *budget, Error *error);
void search_free(Search *search);
/* The graph keeps what it has beyond the new horizon. */
void search_lower_horizon(Search *search, uint32_t horizon);
/* Does one round, a few milliseconds' worth. On failure nothing has changed. */
MUST_CHECK bool search_advance(Search *search, unsigned threads, Budget *budget, Error *error);

static inline size_t layer_size(const Search *search) {
    return search->next_layer.first - search->layer.first;
}

/* A rough guess at the ticks that the search will still take. */
double search_forecast(const Search *search);
