/* The passes that fill in a table of shares, each for the first atom of each class. */
#pragma once

#include "ddnnf/reason/symmetry/views.h"

/* The table is zero but for its count, which is the set's. */
void share_timed(PlanSet *set, const AtomId *classes, const Shares *shares, Work *work);
void share_untimed(PlanSet *set, const AtomId *classes, const Verdicts *verdicts,
                   const Shares *shares, Work *work);

/* A view gives the right total for each class that it serves, whose atoms have equal shares.
 * `shown` has a number for each atom of the table. */
void share_among_classes(const Views *views, const Shares *shown, const Shares *shares, Work *work);

static inline Limb *number_of(const Shares *shares, AtomIndex atom) {
    return shares->values + atom * shares->limbs;
}

static inline void set_share(const Shares *shares, AtomIndex atom, const mpz_t plans) {
    wide_copy(number_of(shares, atom), shares->limbs, mpz_limbs_read(plans), mpz_size(plans));
}
