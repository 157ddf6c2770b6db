/* The backbone of the encoding, by the chunking algorithm of Janota, Lynce and Marques-Silva
 * (AI Communications 2015).
 *
 * It settles the open candidates of a listing by the cheapest means first: plans from the pool,
 * then variations of those that showed something, and only then the solver, which is asked for a
 * plan with any of a batch of candidates and so refutes them together. */
#pragma once

#include "sat/backbone/listing.h"
#include "sat/solver/prover.h"

/* What the questions to one engine share. */
typedef struct {
    Prover prover;
    Pool pool;
    char activity[PROGRESS_LENGTH / 2]; /* what a listing is part of, to open its reports with */
} Workbench;

/* On success the listing also knows whether there is a plan. */
MUST_CHECK bool backbone_settle(Workbench *bench, const Subject *subject, SatListing *listing,
                                Candidates candidates, Budget *budget, Error *error);
