/* A part of a whole as a floating-point number, for bars, shades and percentages. */
#pragma once

#include <gmp.h>

/* It is 0 or 1 only where that is exact, also once it is printed with 15 digits. */
double share_of(const mpz_t part, const mpz_t whole);
