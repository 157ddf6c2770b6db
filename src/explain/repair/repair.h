/* Small changes to the model as written, after which it does what the modeller demands.
 *
 * Every single edit is listed, sifted by the given plans, ranked by its plausibility, and then put
 * on trial, the likeliest first. An undecided trial comes back with more time and a lower rank, as
 * in Levin's search. Pairs are tried where no plausible single edit passes. The ranking is a guess;
 * that a proposal meets the demands is proved. */
#pragma once

#include "explain/repair/candidates.h"
#include "explain/repair/trial.h"

/* Above this plausibility, the model itself points to a repair. */
#define PLAUSIBLE 0.0

typedef struct {
    EditSet edits;
    double plausibility;
    char *reason; /* a sentence */
    Patch patch;
    Strings plan;
} Repair;

/* Starts as {0}. */
typedef struct {
    VECTOR(Repair) best; /* the most plausible first */
    bool needed;         /* false if the model is proved to meet the demands as it is */
    bool surely_needed;  /* it is proved not to */
    bool finished;       /* nothing that was left untried or undecided could be among them */
    size_t tried;        /* candidates, by replay or by trial */
    EditList edits;      /* which the repairs point into */
} Repairs;

/* Finds up to `count`, within the inquiry's effort. There must be a model. `unmet` says that it is
 * known not to meet the demands. The caller frees the repairs even after a failure. */
MUST_CHECK bool repairs_find(Inquiry *inquiry, const Demands *demands, bool unmet, size_t count,
                             Repairs *repairs, Error *error);
void repairs_free(Repairs *repairs);
