/* Natural numbers as arrays of a fixed number of limbs, least significant first. */
#pragma once

#include <stdbool.h>
#include <stdio.h> /* before gmp.h, which then declares its stream functions */

#include <gmp.h>

typedef mp_limb_t Limb;
#if GMP_LIMB_BITS == 64
__extension__ typedef unsigned __int128 DoubleLimb;
#else
typedef unsigned long long DoubleLimb;
#endif

/* Up to here a plain loop beats a call into GMP. */
enum { FEW_LIMBS = 4 };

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
    for (size_t i = 0; i < limbs; i++)
        number[i] = 0;
}

/* Returns the carry. */
static inline Limb wide_add(Limb *sum, const Limb *term, size_t limbs) {
    if (limbs == 1)
        return __builtin_add_overflow(*sum, *term, sum);
    if (limbs > FEW_LIMBS)
        return mpn_add_n(sum, sum, term, (mp_size_t)limbs);
    DoubleLimb carry = 0;
    for (size_t i = 0; i < limbs; i++, carry >>= GMP_LIMB_BITS)
        sum[i] = (Limb)(carry += (DoubleLimb)sum[i] + term[i]);
    return (Limb)carry;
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
