/* Reachability of pairs of atoms (h^2: Haslum and Geffner, AIPS 2000), over any actions.
 *
 * A pair that is not reached is in no reachable state. The table is symmetric, and an atom is
 * reached when it is paired with itself. */
#pragma once

#include "base/budget.h"
#include "task/task.h"

typedef struct {
    Word *bits;
    uint32_t atom_count;
    size_t row_words;
} PairTable;

typedef struct {
    IdVector needs;
    IdVector adds;    /* everything that it can make true */
    IdVector deletes; /* only what it is sure to make false, unless it adds it */
} PairAction;

typedef enum { PAIRS_CLOSED, PAIRS_TOO_HARD, PAIRS_STOPPED } PairsOutcome;

/* An empty table, unless it would be too large to be worth having. */
bool pairs_new(PairTable *table, uint32_t atom_count);
/* Reaches every pair within a set of atoms. */
void pairs_seed(PairTable *table, const Word *atoms);
/* Whether every pair within a list is reached. */
bool pairs_all_reached(const PairTable *table, const uint32_t *atoms, size_t count);

/* Extends the table until the actions reach nothing new. Pairs in `barred`, which may be NULL, are
 * never reached. The table means nothing unless the outcome is PAIRS_CLOSED. */
PairsOutcome pairs_close(PairTable *table, const PairAction *actions, size_t action_count,
                         const PairTable *barred, Budget *budget, Error *error);
/* Turns the reached pairs into the unreached ones. */
void pairs_complement(PairTable *table);
void pair_actions_free(PairAction *actions, size_t count);

static inline Word *pairs_row(const PairTable *table, uint32_t atom) {
    return table->bits + atom * table->row_words;
}
