/* One thread's part in the search: evaluates states, and lists the successors that may be live.
 *
 * Every heuristic is applied to the state itself. To its successors only those are applied that
 * follow cheaply from the state's; the others wait until duplicates have been merged. */
#pragma once

#include "analysis/heuristics/lmcut.h"
#include "analysis/symmetry/reduction.h"
#include "ddnnf/compile/heuristics.h"

typedef struct {
    const Word *packed;
    Estimate allowed;            /* steps left to the horizon */
    const Cut *const *inherited; /* see lmcut_begin; NULL to do without LM-cut */
    FdOperatorId step;
    bool counts_landmarks;
} Visit;

typedef struct {
    Estimate bound; /* 0 exactly for a goal state */
    uint32_t successor_count, cut_count;
} Expansion;

/* What LM-cut cost and what it pruned beyond the other heuristics. */
typedef struct {
    double seconds;
    size_t states, pruned_states, successors, pruned_successors;
} CutTally;

/* What some visits found, in their order. Starts as {0}. */
typedef struct {
    VECTOR(Expansion) expansions;
    /* A successor's record is a word with its key's hash (upper half) and its operator, then its
     * packed state, then any separate key. */
    VECTOR(Word) successors;
    CutVector cuts;
    bool met_horizon; /* something was pruned that a longer horizon might admit */
    CutTally tally;
    size_t landmark_prunings; /* beyond the pattern databases' */
} Yield;

void yield_clear(Yield *yield);
void yield_free(Yield *yield);

typedef struct {
    const Heuristics *heuristics;
    const SymmetryReduction *reduction; /* or NULL, and a state is its own key */
    uint32_t key_words;
    uint32_t record_words;
    Yield yield;

    StateView view;
    Agenda agenda;
    SortedState sorted;
    LmCut *lmcut;
    /* Consecutive states differ little, so their places in all sums' tables are only moved. */
    IdVector places, moved;
    Value *placed; /* the state whose places they are, by variable */
    uint32_t *changed;
    FdOperatorId *applicable;
    Word *value_set;
} Expander;

Expander *expander_new(const Heuristics *heuristics, const SymmetryReduction *reduction);
void expander_free(Expander *expander);
/* Empties the yield. Must be called after the heuristics have changed. */
void expander_reset(Expander *expander);
/* Appends to the yield. */
void expander_visit(Expander *expander, const Visit *visit, Budget *budget);
/* Appends the initial state as a successor. */
void expander_start(Expander *expander);
