/* The packed state of a node of an unfolded circuit: its node in the quotient, and then its coset.
 *
 * The coset says which frames the node stands for, namely those that differ only within the
 * stabiliser's cells and the node's blocks. It is written as the block of each listed row, followed
 * by the remembered facts. The rows of each orbit's largest cell are not listed: they fill the
 * positions that are left. Blocks ascend within a cell, so that a coset has one spelling. */
#pragma once

#include "analysis/symmetry/stabiliser.h"
#include "ddnnf/reason/symmetry/quotient.h"

typedef struct CosetCode {
    const Quotient *quotient;
    const Stabiliser *stabiliser;
    uint32_t words; /* of a coset */

    Row *by_cell; /* all rows, in the order of their cells */
    bool *is_listed;
    uint32_t listed_count;
    Row *cell_begin; /* for each listed row, where its cell begins among them */

    uint32_t first_fact_word, fact_words; /* the part of a state that has remembered facts */

    /* Set by coset_code_load: the row at each position, and the position of each listed row. */
    Row *frame, *positions;
    Row *room, *element;
    Word *state;
} CosetCode;

/* Borrows both. */
CosetCode *coset_code_new(const Quotient *quotient, const Stabiliser *stabiliser);
void coset_code_free(CosetCode *code);

/* Finds a frame of the coset. Within a block, its rows are in the order of their cells. */
void coset_code_load(CosetCode *code, NodeId in_quotient, const Word *coset);
/* Also gives the node's state in that frame. Facts that are still forgotten are false. */
void coset_code_state(CosetCode *code, NodeId in_quotient, const Word *coset, Word *state);
/* The same as a Circuit's `unpack`. */
void coset_code_unpack(void *code, const Word *packed, Word *state);
/* The next three write parts of a coset. First the blocks, for a node of the quotient with the rows
 * at these positions. */
void coset_code_place(CosetCode *code, const Row *position_of, NodeId node, Word *coset);
/* The blocks that an edge leads to from the node last loaded. */
void coset_code_follow(const CosetCode *code, const QuotientStep *step, Word *coset);
void coset_code_remember(const CosetCode *code, const Word *state, Word *coset);

/* Visits the cosets of a finer code that make up one of this code, until `visit` gives false. Each
 * has a spare word after it. Neither code remembers facts. */
void coset_code_split(CosetCode *code, NodeId in_quotient, const Word *coset, CosetCode *finer,
                      bool (*visit)(void *context, Word *coset), void *context);
