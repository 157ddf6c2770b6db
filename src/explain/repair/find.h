/* Finds repairs.
 *
 * Candidates are listed, sifted by the given plans, ranked by their plausibility, and then put on
 * trial, the likeliest first. An undecided trial comes back with more time and a lower rank, as in
 * Levin's search. Where no single change is plausible and passes, they are combined. The ranking is
 * a guess; that a proposal meets the demands is proved. */
#pragma once

#include "explain/repair/repair.h"

/* Finds up to `count`, within the inquiry's effort. There must be a model. The caller frees the
 * repairs even after a failure. */
MUST_CHECK bool repairs_find(Inquiry *inquiry, const Demands *demands, RepairAim aim, size_t count,
                             Repairs *repairs, Error *error);
