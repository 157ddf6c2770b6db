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

/* An empty table, unless it would be too large to be worth having. */
bool pairs_new(PairTable *table, uint32_t atom_count);
/* Whether every pair within a list is reached. */
bool pairs_all_reached(const PairTable *table, IdList atoms);
/* Turns the reached pairs into the unreached ones. */
void pairs_complement(PairTable *table);

typedef struct {
    OperatorId id;
    IdList needs, adds, deletes;
    uint64_t fired_at;
    /* The operator's own action, which those of its conditional effects follow; and their end. */
    uint32_t first_part, end_of_parts;
} PairAction;

/* The computation of one table, which may be stopped and taken up again. */
typedef struct {
    PairTable table;
    VECTOR(PairAction) actions;
    /* The next action, for the caller to fill in. */
    IdVector needs;
    IdVector adds;    /* everything that it can make true */
    IdVector deletes; /* only what it is sure to make false, unless it adds it */

    const PairTable *barred;
    Word *reached, *partners;
    IdVector beside;      /* what the other parts of an operator may add */
    uint64_t *changed_at; /* when each row last grew */
    uint64_t clock, last_change, round_start, word_steps;
    size_t next;
    Arena arena;
} PairClosure;

typedef enum { PAIRS_CLOSED, PAIRS_TOO_HARD, PAIRS_STOPPED } PairsOutcome;

/* Starts from every pair within `atoms`. Pairs in `barred`, which may be NULL, are never reached.
 * NULL if the table would be too large. */
PairClosure *closure_new(uint32_t atom_count, const Word *atoms, const PairTable *barred);
void closure_free(PairClosure *closure);
void closure_add_action(PairClosure *closure, OperatorId id);
/* The same for a conditional effect of the last action, whose needs it must repeat. */
void closure_add_effect(PairClosure *closure);
/* Extends the table until the actions reach nothing new. It means nothing until PAIRS_CLOSED. */
PairsOutcome closure_run(PairClosure *closure, Budget *budget, Error *error);

static inline Word *pairs_row(const PairTable *table, uint32_t atom) {
    return table->bits + atom * table->row_words;
}
