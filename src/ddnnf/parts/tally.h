/* The plans of a subtask, counted finely enough that those of independent parts can be interleaved.
 *
 * A plan is a row of *turns*, and between any two of them another part may have turns of its own.
 * Without a centre each step is a turn. With one, a turn is a move and the steps up to the next,
 * and plans may stutter: a move may lead to the place that it leaves. Seen from one part, that is
 * what a visit to another looks like. */
#pragma once

#include "base/work.h"

#include <stdio.h> /* before gmp.h, which then declares its stream functions */

#include <gmp.h>

typedef struct {
    uint32_t limit; /* on the length, which is the turns plus the other steps */
    bool has_centre;
    bool goes_last; /* it has the place where plans must end, so no other part may follow it */
    mpz_t cells[];
} Tally;

/* All zeros. Each function that gives a tally gives NULL if the work fails. */
Tally *tally_new(uint32_t limit, bool has_centre, bool goes_last, Work *work);
void tally_free(Tally *tally);

static inline uint32_t tally_width(const Tally *tally) {
    return tally->has_centre ? tally->limit + 1 : 1;
}

/* The index of the cell for plans with so many turns and other steps. */
static inline size_t tally_cell(const Tally *tally, uint32_t turns, uint32_t others) {
    return (size_t)turns * tally_width(tally) + others;
}

/* Of two tallies with the same limit. */
Tally *tally_subtract(const Tally *all, const Tally *some, Work *work);
/* All ways to interleave a plan of each, within the limit. */
Tally *tally_interleave(const Tally *a, const Tally *b, uint32_t limit, Work *work);
/* The number of plans that do not stutter. */
void tally_total(const Tally *tally, mpz_t total);
