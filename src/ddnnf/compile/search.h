/* Breadth-first search for the states that may lie on a plan, in batches.
 *
 * A batch is expanded by all threads and then merged in order by one, so the graph's live part does
 * not depend on their number. A state is pruned when its distance from the start and an admissible
 * heuristic add up to more than the horizon. */
#pragma once

#include "ddnnf/compile/graph.h"
#include "ddnnf/compile/tuning/cut_policy.h"

/* The states at one distance from the start. */
typedef struct {
    /* For each, a word with the place of its parent's cuts (upper half) and the action that led
     * here, and then the packed state. Under symmetry it is the first that was found for its key.
     */
    VECTOR(Word) entries;
    CutVector cuts; /* lists that end with NULL; the first is empty */
} Layer;

typedef struct {
    const Heuristics *heuristics;
    const SymmetryReduction *reduction; /* or NULL */
    uint32_t horizon;
    bool stops_at_goal; /* the horizon shrinks to the first goal's distance */
    bool is_eager;      /* see compiler.h */
    unsigned threads;
} SearchSettings;

typedef struct {
    SearchSettings settings;
    StateGraph graph;
    bool is_complete, found_goal;
    bool met_horizon; /* something was pruned that a longer horizon might admit */

    uint32_t depth;
    Layer layer, next_layer;
    uint32_t entry_words;
    size_t position;      /* entries of the layer that have been expanded */
    size_t batch_size[2]; /* without and with LM-cut */
    CutPolicy policy;
    VECTOR(Expander *) expanders;
} Search;

/* NULL if the budget ends. */
Search *search_new(const SearchSettings *settings, Budget *budget, Error *error);
void search_free(Search *search);
/* Expands one batch, a few milliseconds' worth. On failure nothing has changed. */
MUST_CHECK bool search_advance(Search *search, Budget *budget, Error *error);

static inline size_t layer_size(const Search *search, const Layer *layer) {
    return layer->entries.count / search->entry_words;
}

static inline const Word *layer_entry(const Search *search, const Layer *layer, size_t index) {
    return layer->entries.items + index * search->entry_words;
}
