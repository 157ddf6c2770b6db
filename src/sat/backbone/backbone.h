/* The backbone of the encoding, by the chunking algorithm of Janota, Lynce and Marques-Silva
 * (AI Communications 2015).
 *
 * It tries the plans of the pool first. Then the solver is asked for a plan with any of a batch of
 * open candidates, and so refutes them together. */
#pragma once

#include "query/listing/partial_verdicts.h"
#include "query/scope.h"
#include "sat/backbone/pool.h"
#include "sat/solver/prover.h"

/* What the questions to one engine share. */
typedef struct {
    Prover prover;
    Pool pool;
    char activity[PROGRESS_LENGTH / 2]; /* what a listing is part of, to open its reports with */
} SatContext;

/* Settles the candidates, and whether there is a plan. *next_pooled is the first plan of the pool
 * that `known` has not been shown. */
MUST_CHECK bool backbone_settle(SatContext *context, PlanScope scope, PartialVerdicts *known,
                                Candidates candidates, uint64_t *next_pooled, Budget *budget,
                                Error *error);
