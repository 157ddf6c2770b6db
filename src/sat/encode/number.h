/* Natural numbers in binary, whose bits are literals. */
#pragma once

#include "sat/encode/cnf.h"

enum { NUMBER_BITS = 64 };

/* Starts as {0}, which is zero. */
typedef struct {
    Lit bits[NUMBER_BITS]; /* least significant first */
    uint64_t most;         /* a bound on its value; higher bits are false */
} Number;

/* `value` where `condition` holds, and zero elsewhere. */
Number number_if(Lit condition, uint64_t value);
Number number_sum(Cnf *cnf, const Number *a, const Number *b);
Lit number_less(Cnf *cnf, const Number *a, const Number *b);
