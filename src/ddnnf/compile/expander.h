/* One thread's part in the search: evaluates a state, and lists the successors that may be live.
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

typedef struct {
    const Heuristics *heuristics;
    const SymmetryReduction *reduction; /* or NULL, and a state is its own key */
    uint32_t key_words;
    uint32_t record_words;

    /* Results, appended to by each visit. A successor's record is a word with its key's hash
     * (upper half) and its action, then its packed state, then any separate key. */
    VECTOR(Expansion) expansions;
    VECTOR(Word) successors;
    CutVector cuts;
    bool met_horizon; /* something was pruned that a longer horizon might admit */
    CutTally tally;

    StateView view;
    Agenda agenda;
    SortedState sorted;
    LmCut *lmcut;
    IdVector places, best_places;
    FdOperatorId *applicable;
    Word *value_set;
} Expander;

Expander *expander_new(const Heuristics *heuristics, const SymmetryReduction *reduction);
void expander_free(Expander *expander);
/* Empties the results. */
void expander_reset(Expander *expander);
void expander_visit(Expander *expander, const Visit *visit, Budget *budget);
/* Appends the initial state as a successor. */
void expander_start(Expander *expander);

static inline const Word *record_key(const Expander *expander, const Word *record) {
    return record + expander->record_words - expander->key_words;
}
