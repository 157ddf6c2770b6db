/* Novelty (Lipovetzky and Geffner, AAAI 2017): the size of the smallest set of facts that a state
 * is the first of its class to make true. Novel states lead a search off a heuristic's plateaus.
 * That a fluent lies in a range is a fact too (after Chen and Thiébaux, SoCS 2024).
 *
 * It only orders states, so classes may share a table once memory is short. */
#pragma once

#include "task/task.h"

enum { NOT_NOVEL = 3 };

typedef struct {
    const Task *task;
    uint32_t fact_count; /* with the ranges */
    Word *facts;         /* of the state at hand; NULL without fluents */
    bool has_pairs;      /* otherwise they would cost too much, and no state has novelty 2 */
    Interner classes;
    VECTOR(Word *) tables; /* the facts seen, and then for each fact those seen with it */
} Novelty;

Novelty novelty_new(const Task *task);
void novelty_free(Novelty *novelty);
/* 1, 2 or NOT_NOVEL. The state counts as seen from now on. */
uint32_t novelty_visit(Novelty *novelty, uint64_t class, const Word *state);
/* Quicker, for a step from a state that was seen: whether a fact that it adds is in a new pair. */
bool novelty_visit_step(Novelty *novelty, IdList adds, const Word *state);
