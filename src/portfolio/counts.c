#include "portfolio/counts.h"

#include "base/containers/vector.h"

mpz_t *counts_new(uint32_t horizon) {
    mpz_t *counts = NEW_ARRAY(mpz_t, (size_t)horizon + 1);
    for (uint32_t length = 0; length <= horizon; length++)
        mpz_init(counts[length]);
    return counts;
}

void counts_free(mpz_t *counts, uint32_t horizon) {
    for (uint32_t length = 0; counts && length <= horizon; length++)
        mpz_clear(counts[length]);
    free(counts);
}
