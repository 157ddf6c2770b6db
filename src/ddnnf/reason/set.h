/* What a PlanSet holds. */
#pragma once

#include "ddnnf/planset.h"
#include "ddnnf/reason/completions.h"

struct PlanSet {
    unsigned references;
    PlanGraph graph;
    mpz_t *by_length; /* for lengths 0..graph.limit; NULL until counted */
    mpz_t count;
    Rounds rounds; /* as many as walks along plans have needed so far */
};

/* Makes `by_length` and `count` valid. */
MUST_CHECK bool planset_ensure_counted(PlanSet *set, Work *work);
