/* Derived facts as the least fixed point of their rules, so that none can support itself.
 *
 * A recursive stratum with few cycles is iterated as often as it can need, which unit propagation
 * evaluates directly. Any other gives each fact a binary rank, the round in which it is derived,
 * which costs only a logarithmic factor. Either way the basic facts determine every variable. */
#pragma once

#include "sat/encode/conditions.h"

typedef struct {
    const Rule *rules;
    uint32_t count;
    IdVector *reads; /* for each rule, the other rules here that it reads */
    IdVector order;  /* in which its rules are fired */
    uint32_t rounds; /* of firing them all that reach the fixed point; 0 if it is ranked instead */
} Stratum;

typedef VECTOR(Stratum) Strata;

Strata strata_new(const Conditions *conditions);
void strata_free(Strata *strata);

/* Fills in the derived facts of the current state, which start as false. */
void strata_derive(const Strata *strata, Conditions *conditions);
