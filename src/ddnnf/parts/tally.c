#include "ddnnf/parts/tally.h"

enum { TICKS_PER_NUMBER = 12 };

static size_t cell_count(const Tally *tally) {
    return tally_cell(tally, tally->limit + 1, 0);
}

Tally *tally_new(uint32_t limit, bool has_centre, bool goes_last, Work *work) {
    const Tally head = {limit, has_centre, goes_last};
    Tally *tally = work_alloc(work, 1, sizeof head + cell_count(&head) * sizeof(mpz_t));
    if (!tally)
        return NULL;
    *tally = head;
    for (size_t i = 0; i < cell_count(tally); i++)
        mpz_init(tally->cells[i]);
    return tally;
}

void tally_free(Tally *tally) {
    for (size_t i = 0; tally && i < cell_count(tally); i++)
        mpz_clear(tally->cells[i]);
    free(tally);
}

Tally *tally_subtract(const Tally *all, const Tally *some, Work *work) {
    Tally *rest = tally_new(all->limit, all->has_centre, all->goes_last, work);
    ticks_add(TICKS_PER_NUMBER * cell_count(all));
    for (size_t i = 0; rest && i < cell_count(rest); i++)
        if (mpz_sgn(all->cells[i]))
            mpz_sub(rest->cells[i], all->cells[i], some->cells[i]);
    return rest;
}

/* Adds the interleavings of one cell of `a` with all cells of `b`. */
static void interleave_cell(Tally *both, const Tally *a, uint32_t turns, uint32_t others,
                            const Tally *b, mpz_t ways) {
    const uint32_t room = both->limit - turns - others, most = room < b->limit ? room : b->limit;
    mpz_set(ways, a->cells[tally_cell(a, turns, others)]);
    for (uint32_t b_turns = 0; b_turns <= most && mpz_sgn(ways); b_turns++) {
        const mpz_t *terms = &b->cells[tally_cell(b, b_turns, 0)];
        mpz_t *sums = &both->cells[tally_cell(both, turns + b_turns, others)];
        size_t numbers = 2;
        for (uint32_t i = 0; i < tally_width(b) && b_turns + i <= most; i++)
            if (mpz_sgn(terms[i])) {
                mpz_addmul(sums[i], ways, terms[i]);
                numbers++;
            }
        ticks_add(numbers * (TICKS_PER_NUMBER + mpz_size(ways)));
        /* On to the next binomial coefficient. */
        mpz_mul_ui(ways, ways, turns + b_turns + 1 - a->goes_last);
        mpz_divexact_ui(ways, ways, b_turns + 1);
    }
}

Tally *tally_interleave(const Tally *a, const Tally *b, uint32_t limit, Work *work) {
    if (b->goes_last)
        return tally_interleave(b, a, limit, work);
    Tally *both = tally_new(limit, a->has_centre, a->goes_last, work);
    const uint32_t most = limit < a->limit ? limit : a->limit;
    mpz_t ways;
    mpz_init(ways);
    for (uint32_t turns = 0; turns <= most; turns++)
        for (uint32_t others = 0;
             others < tally_width(a) && turns + others <= most && work_poll(work); others++)
            interleave_cell(both, a, turns, others, b, ways);
    mpz_clear(ways);
    if (!work->failed)
        return both;
    tally_free(both);
    return NULL;
}

void tally_total(const Tally *tally, mpz_t total) {
    const uint32_t limit = tally->limit;
    mpz_t *by_length = NEW_ARRAY(mpz_t, limit + 1);
    for (uint32_t length = 0; length <= limit; length++) {
        mpz_init(by_length[length]);
        for (uint32_t others = 0; others < tally_width(tally) && others <= length; others++)
            mpz_add(by_length[length], by_length[length],
                    tally->cells[tally_cell(tally, length - others, others)]);
    }
    /* Stutters can go anywhere, which is a binomial transform. Repeated differences undo it. */
    for (uint32_t order = 1; tally->has_centre && order <= limit; order++)
        for (uint32_t length = limit; length >= order; length--)
            mpz_sub(by_length[length], by_length[length], by_length[length - 1]);
    mpz_set_ui(total, 0);
    for (uint32_t length = 0; length <= limit; length++) {
        mpz_add(total, total, by_length[length]);
        mpz_clear(by_length[length]);
    }
    free(by_length);
}
