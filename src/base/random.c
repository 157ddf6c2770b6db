#include "base/random.h"

#include "base/containers/bitset.h"

#include <assert.h>
#include <stdlib.h>

Random random_seeded(uint64_t seed) {
    /* Mixed once, so that related seeds do not give shifted copies of one stream. */
    Random mixer = {seed};
    return (Random){random_word(&mixer)};
}

uint64_t random_word(Random *random) {
    uint64_t word = random->state += UINT64_C(0x9e3779b97f4a7c15);
    word = (word ^ (word >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    word = (word ^ (word >> 27)) * UINT64_C(0x94d049bb133111eb);
    return word ^ (word >> 31);
}

uint64_t random_below(Random *random, uint64_t bound) {
    assert(bound > 0);
    const uint64_t surplus = -bound % bound;
    uint64_t word = random_word(random);
    while (word < surplus)
        word = random_word(random);
    return word % bound;
}

void random_below_big(Random *random, const mpz_t bound, mpz_t result) {
    assert(mpz_sgn(bound) > 0 && result != bound);
    const size_t bits = mpz_sizeinbase(bound, 2), count = bitset_words(bits);
    Word *words = bitset_new(bits);
    do {
        for (size_t i = 0; i < count; i++)
            words[i] = random_word(random);
        mpz_import(result, count, -1, sizeof *words, 0, 0, words);
        mpz_fdiv_r_2exp(result, result, bits);
    } while (mpz_cmp(result, bound) >= 0);
    free(words);
}

double random_fraction(Random *random) {
    return (double)random_below(random, 1U << 30) / (1U << 30);
}

void random_shuffle(Random *random, uint32_t *ids, size_t count) {
    for (size_t i = count; i > 1; i--) {
        const size_t other = (size_t)((random_word(random) >> 32) * i >> 32);
        const uint32_t moved = ids[other];
        ids[other] = ids[i - 1];
        ids[i - 1] = moved;
    }
}
