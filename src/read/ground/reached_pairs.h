/* The pairs of atoms that may hold together: h² reachability (Haslum and Geffner, "Admissible
 * heuristics for optimal planning", AIPS 2000), found while the operators are.
 *
 * Only predicates that nothing but unconditional effects add take part, and only their first few
 * thousand atoms. The others, negative conditions and conditional deletes are ignored, so a pair
 * that is missing at the fixed point holds in no reachable state. */
#pragma once

#include "read/ground/database.h"

enum { MOST_PAIRED_ATOMS = 4096, PAIR_ROW_WORDS = MOST_PAIRED_ATOMS / WORD_BITS };

typedef struct {
    Database *database;
    bool *takes_part; /* by predicate */
    IdVector slots;   /* by atom; NO_ID for one that takes no part */
    uint32_t slot_count;
    Word slotted[PAIR_ROW_WORDS]; /* the slots below that count */
    Word *rows;
    bool grown; /* since the owner last cleared it */
} ReachedPairs;

/* With the pairs of the initial state, which must be all that the database holds. */
ReachedPairs *reached_pairs_new(Database *database);
/* Accepts NULL. */
void reached_pairs_free(ReachedPairs *pairs);

/* Adds the atoms and the pairs that the unconditional effect of an operator brings about.
 * `required` has the slots of its precondition. */
void reached_pairs_apply(ReachedPairs *pairs, IdList required, const LiftedEffect *effect,
                         const uint32_t *binding);

/* The atom may be NO_ID. */
static inline uint32_t reached_pairs_slot(const ReachedPairs *pairs, uint32_t atom) {
    return atom < pairs->slots.count ? pairs->slots.items[atom] : NO_ID;
}

/* The slots that may hold together with this one. */
static inline Word *reached_pairs_row(const ReachedPairs *pairs, size_t slot) {
    return pairs->rows + slot * PAIR_ROW_WORDS;
}
