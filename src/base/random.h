/* A seeded generator (SplitMix64) that gives the same numbers on every machine. Not for secrets. */
#pragma once

#include <stdint.h>
#include <stdio.h> /* before gmp.h, which then declares its stream functions */

#include <gmp.h>

typedef struct {
    uint64_t state;
} Random;

Random random_seeded(uint64_t seed);
uint64_t random_word(Random *random);
/* Exactly uniform over 0 .. bound - 1. The bound is positive. */
uint64_t random_below(Random *random, uint64_t bound);
/* From 0 up to, but not including, 1. */
double random_fraction(Random *random);
/* Puts the ids in a random order. Quick, and not exactly uniform. */
void random_shuffle(Random *random, uint32_t *ids, size_t count);
/* As random_below. `result` must not be `bound`. */
void random_below_big(Random *random, const mpz_t bound, mpz_t result);
