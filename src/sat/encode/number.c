#include "sat/encode/number.h"

static unsigned width_of(uint64_t value) {
    return value ? NUMBER_BITS - (unsigned)__builtin_clzll(value) : 0;
}

Number number_if(Lit condition, uint64_t value) {
    Number number = {.most = value};
    for (unsigned bit = 0; bit < width_of(value); bit++)
        number.bits[bit] = (value >> bit) & 1 ? condition : LIT_FALSE;
    return number;
}

Number number_sum(Cnf *cnf, const Number *a, const Number *b) {
    Number sum = {0};
    if (__builtin_add_overflow(a->most, b->most, &sum.most))
        sum.most = UINT64_MAX;
    const unsigned width = width_of(sum.most);
    Lit carry = LIT_FALSE;
    for (unsigned bit = 0; bit < width; bit++) {
        sum.bits[bit] = cnf_xor(cnf, cnf_xor(cnf, a->bits[bit], b->bits[bit]), carry);
        if (bit + 1 < width)
            carry = cnf_majority(cnf, a->bits[bit], b->bits[bit], carry);
    }
    return sum;
}

Lit number_less(Cnf *cnf, const Number *a, const Number *b) {
    Lit borrow = LIT_FALSE;
    for (unsigned bit = 0; bit < width_of(a->most | b->most); bit++)
        borrow = cnf_majority(cnf, lit_not(a->bits[bit]), b->bits[bit], borrow);
    return borrow;
}
