#include "base/share.h"

#include <float.h>
#include <math.h>

static const double ALMOST_ALL = 1 - 1e-15;

double share_of(const mpz_t part, const mpz_t whole) {
    if (mpz_sgn(part) == 0 || mpz_cmp(part, whole) == 0)
        return mpz_sgn(part);
    long part_exponent, whole_exponent;
    const double ratio =
        mpz_get_d_2exp(&part_exponent, part) / mpz_get_d_2exp(&whole_exponent, whole);
    const double share = ldexp(ratio, (int)(part_exponent - whole_exponent));
    return fmin(fmax(share, DBL_MIN), ALMOST_ALL);
}
