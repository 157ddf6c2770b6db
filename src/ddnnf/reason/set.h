/* What a PlanSet holds. */
#pragma once

#include "ddnnf/planset.h"
#include "ddnnf/reason/counting/completions.h"

struct PlanSet {
    unsigned references;
    PlanGraph graph;
    mpz_t count;                   /* zero until counted */
    Limb *by_length;               /* count_limbs for each length 0..horizon; NULL until counted */
    Rounds for_samples, for_ranks; /* kept because walks come in numbers */
};

MUST_CHECK bool planset_ensure_counted(PlanSet *set, Work *work);
MUST_CHECK bool planset_ensure_lengths(PlanSet *set, Work *work);
/* Once lengths are counted. The integer is read-only, and lives in `holder`. */
mpz_srcptr plans_of_length(const PlanSet *set, uint32_t length, mpz_t holder);
/* As planset_shares, given the verdicts of the kind. Timed kinds need only their range. */
MUST_CHECK bool shares_of_verdicts(PlanSet *set, const Verdicts *verdicts, Shares *shares,
                                   Work *work);

/* The limbs of the count of a counted set; at least one. */
static inline size_t count_limbs(const PlanSet *set) {
    return mpz_sgn(set->count) ? mpz_size(set->count) : 1;
}
