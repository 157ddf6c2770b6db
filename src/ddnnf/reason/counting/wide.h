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

/* Fills up with zeros, or drops leading limbs. */
static inline void wide_copy(Limb *to, size_t limbs, const Limb *from, size_t from_limbs) {
    if (limbs == from_limbs)
        for (size_t i = 0; i < from_limbs; i++)
            to[i] = from[i];
    else
        for (size_t i = 0; i < limbs; i++)
            to[i] = i < from_limbs ? from[i] : 0;
}

static inline DoubleLimb wide_pair(const Limb *limbs) {
    return (DoubleLimb)limbs[1] << GMP_LIMB_BITS | limbs[0];
}

/* Returns the carry. Limbs go in pairs, which the compiler adds with the processor's own carry. */
static inline Limb wide_add(Limb *sum, const Limb *term, size_t limbs) {
    if (limbs > FEW_LIMBS)
        return mpn_add_n(sum, sum, term, (mp_size_t)limbs);
    Limb carry = 0;
#pragma GCC unroll 2
    for (size_t i = 0; i + 1 < limbs; i += 2) {
        DoubleLimb pair;
        const Limb first = __builtin_add_overflow(wide_pair(sum + i), wide_pair(term + i), &pair);
        carry = first + __builtin_add_overflow(pair, (DoubleLimb)carry, &pair);
        sum[i] = (Limb)pair;
        sum[i + 1] = (Limb)(pair >> GMP_LIMB_BITS);
    }
    if (limbs % 2 == 0)
        return carry;
    Limb top;
    const Limb first = __builtin_add_overflow(sum[limbs - 1], term[limbs - 1], &top);
    return first + __builtin_add_overflow(top, carry, &sum[limbs - 1]);
}

/* Modulo the size. */
static inline void wide_subtract(Limb *number, const Limb *term, size_t limbs) {
    if (limbs == 1)
        *number -= *term;
    else
        mpn_sub_n(number, number, term, (mp_size_t)limbs);
}

/* Adds a * b, where that product fits. The sum is modulo the size. */
static inline void wide_add_product(Limb *sum, const Limb *a, const Limb *b, size_t limbs) {
    if (limbs == 1) {
        *sum += *a * *b;
        return;
    }
    if (limbs == 2) {
        const DoubleLimb pair = wide_pair(sum) + wide_pair(a) * wide_pair(b);
        sum[0] = (Limb)pair;
        sum[1] = (Limb)(pair >> GMP_LIMB_BITS);
        return;
    }
    const size_t a_size = wide_size(a, limbs), b_size = wide_size(b, limbs);
    for (size_t i = 0; b_size && i < a_size; i++) {
        const Limb carry = mpn_addmul_1(sum + i, b, (mp_size_t)b_size, a[i]);
        if (carry && i + b_size < limbs)
            mpn_add_1(sum + i + b_size, sum + i + b_size, (mp_size_t)(limbs - i - b_size), carry);
    }
}

/* The number as a read-only integer, which lives in `holder` and needs no clearing. */
static inline mpz_srcptr wide_integer(mpz_t holder, const Limb *number, size_t limbs) {
    return mpz_roinit_n(holder, number, (mp_size_t)limbs);
}
