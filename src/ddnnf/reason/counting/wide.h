/* Natural numbers as arrays of a fixed number of limbs, least significant first. */
#pragma once

#include <stdbool.h>
#include <stdio.h> /* before gmp.h, which then declares its stream functions */

#include <gmp.h>

typedef mp_limb_t Limb;

/* Up to here a plain loop beats a call into GMP. */
enum { FEW_LIMBS = 3 };

/* The limbs that are left without the leading zeros. */
static inline size_t wide_size(const Limb *number, size_t limbs) {
    while (limbs && !number[limbs - 1])
        limbs--;
    return limbs;
}

static inline bool wide_is_zero(const Limb *number, size_t limbs) {
    return !number[0] && !wide_size(number, limbs);
}

static inline void wide_clear(Limb *number, size_t limbs) {
    number[0] = 0;
    if (limbs > 1)
        mpn_zero(number + 1, (mp_size_t)limbs - 1);
}

/* Returns the carry. */
static inline Limb wide_add(Limb *sum, const Limb *term, size_t limbs) {
    if (limbs == 1)
        return __builtin_add_overflow(*sum, *term, sum);
    if (limbs > FEW_LIMBS)
        return mpn_add_n(sum, sum, term, (mp_size_t)limbs);
    Limb carry = 0;
    for (size_t i = 0; i < limbs; i++) {
        const Limb first = __builtin_add_overflow(sum[i], carry, &sum[i]);
        carry = first + __builtin_add_overflow(sum[i], term[i], &sum[i]);
    }
    return carry;
}

/* Adds a * b, where the result is known to fit. */
static inline void wide_add_product(Limb *sum, const Limb *a, const Limb *b, size_t limbs) {
    if (limbs == 1) {
        *sum += *a * *b;
        return;
    }
    const size_t a_size = wide_size(a, limbs), b_size = wide_size(b, limbs);
    for (size_t i = 0; b_size && i < a_size; i++) {
        const Limb carry = mpn_addmul_1(sum + i, b, (mp_size_t)b_size, a[i]);
        if (carry)
            mpn_add_1(sum + i + b_size, sum + i + b_size, (mp_size_t)(limbs - i - b_size), carry);
    }
}

/* The number as a read-only integer, which lives in `holder` and needs no clearing. */
static inline mpz_srcptr wide_integer(mpz_t holder, const Limb *number, size_t limbs) {
    return mpz_roinit_n(holder, number, (mp_size_t)limbs);
}
