#include "ddnnf/compile/tally.h"

enum { STATES_PER_POLL = 4096, PREFETCH_LEAD = 24 };

struct Tally {
    const StateGraph *graph;
    uint32_t horizon;
    unsigned digit_bits;
    size_t digits;
    Word *before, *now;    /* `digits` for each state, the least significant first */
    Word top_digits;       /* the OR of those of this round */
    uint16_t *least_bound; /* for each block of STATES_PER_POLL states */
    uint32_t round;
    StateId position;
    mpz_t *by_length;
};

static size_t expanded_states(const Tally *tally) {
    return tally->graph->bounds.count;
}

Tally *tally_new(const StateGraph *graph, uint32_t horizon) {
    Tally *tally = NEW(Tally);
    *tally =
        (Tally){.graph = graph, .horizon = horizon, .by_length = NEW_ARRAY(mpz_t, horizon + 1)};
    for (uint32_t length = 0; length <= horizon; length++)
        mpz_init(tally->by_length[length]);
    tally->least_bound = NEW_ARRAY(uint16_t, expanded_states(tally) / STATES_PER_POLL + 1);
    size_t degrees = 1;
    for (size_t state = 0; state < expanded_states(tally); state++) {
        uint16_t *least = &tally->least_bound[state / STATES_PER_POLL];
        if (state % STATES_PER_POLL == 0 || graph->bounds.items[state] < *least)
            *least = graph->bounds.items[state];
        degrees |= graph->first_edge.items[state + 1] - graph->first_edge.items[state];
    }
    tally->digit_bits = (unsigned)__builtin_clzll(degrees) - 1;
    return tally;
}

void tally_free(Tally *tally) {
    if (!tally)
        return;
    for (uint32_t length = 0; length <= tally->horizon; length++)
        mpz_clear(tally->by_length[length]);
    free(tally->by_length);
    free(tally->least_bound);
    free(tally->before);
    free(tally->now);
    free(tally);
}

/* Where the states end that may have `round` steps left. */
static size_t round_end(const Tally *tally, uint32_t round) {
    const IdVector *ends = &tally->graph->layer_ends;
    return tally->horizon - round < ends->count ? ends->items[tally->horizon - round]
                                                : expanded_states(tally);
}

/* Adds a digit to the last round's numbers, and moves into it what the top one has too much. */
static bool widen(Tally *tally, Budget *budget, Error *error) {
    const size_t old = tally->digits, digits = old + 1;
    const size_t states = tally->round ? round_end(tally, tally->round - 1) : 0;
    const size_t room = tally->round > 1 ? states : tally->graph->state_count;
    Word *before = budget_alloc(budget, room * digits, sizeof(Word), error);
    Word *now = before ? budget_alloc(budget, room * digits, sizeof(Word), error) : NULL;
    if (!now) {
        free(before);
        return false;
    }
    for (size_t state = 0; state < states; state++) {
        if (tally->graph->bounds.items[state] >= tally->round)
            continue;
        Word *number = before + state * digits;
        for (size_t i = 0; i < old; i++)
            number[i] = tally->before[state * old + i];
        number[old] = number[old - 1] >> tally->digit_bits;
        number[old - 1] -= number[old] << tally->digit_bits;
    }
    free(tally->before);
    free(tally->now);
    tally->before = before;
    tally->now = now;
    tally->digits = digits;
    tally->top_digits = 0;
    return true;
}

static inline __attribute__((always_inline)) void sum_states(Tally *tally, size_t first, size_t end,
                                                             const size_t digits) {
    const StateGraph *graph = tally->graph;
    const StateId *targets = graph->targets.items;
    const size_t last_edge = graph->targets.count - 1;
    const Word *restrict before = tally->before;
    const unsigned bits = tally->digit_bits;
    Word top_digits = 0;
    for (size_t state = first; state < end; state++) {
        if (graph->bounds.items[state] > tally->round)
            continue;
        Word *restrict sum = tally->now + state * digits;
        for (size_t i = 0; i < digits; i++)
            sum[i] = 0;
        for (size_t edge = graph->first_edge.items[state],
                    stop = graph->first_edge.items[state + 1];
             edge < stop; edge++) {
            __builtin_prefetch(
                before +
                targets[edge + PREFETCH_LEAD < last_edge ? edge + PREFETCH_LEAD : last_edge] *
                    digits);
            for (size_t i = 0; i < digits; i++)
                sum[i] += before[targets[edge] * digits + i];
        }
        for (size_t i = 0; i + 1 < digits; i++) {
            sum[i + 1] += sum[i] >> bits;
            sum[i] &= ((Word)1 << bits) - 1;
        }
        top_digits |= sum[digits - 1];
    }
    tally->top_digits |= top_digits;
}

static void sum_block(Tally *tally, size_t first, size_t end) {
    /* With a constant width the sums stay in registers. */
    if (tally->round == 0)
        for (size_t state = first; state < end; state++)
            tally->now[state] = tally->graph->bounds.items[state] == 0;
    else if (tally->digits == 1)
        sum_states(tally, first, end, 1);
    else if (tally->digits == 2)
        sum_states(tally, first, end, 2);
    else if (tally->digits == 3)
        sum_states(tally, first, end, 3);
    else if (tally->digits == 4)
        sum_states(tally, first, end, 4);
    else
        sum_states(tally, first, end, tally->digits);
}

static void finish_round(Tally *tally) {
    mpz_ptr count = tally->by_length[tally->round];
    mpz_import(count, 1, 1, sizeof(Word), 0, 0, &tally->now[tally->digits - 1]);
    for (size_t i = tally->digits - 1; i--;) {
        mpz_t digit;
        mpz_init(digit);
        mpz_import(digit, 1, 1, sizeof(Word), 0, 0, &tally->now[i]);
        mpz_mul_2exp(count, count, tally->digit_bits);
        mpz_add(count, count, digit);
        mpz_clear(digit);
    }
    Word *done = tally->now;
    tally->now = tally->before;
    tally->before = done;
    tally->round++;
    tally->position = 0;
}

bool tally_run(Tally *tally, Budget *budget, mpz_t *by_length, Error *error) {
    while (expanded_states(tally) && tally->round <= tally->horizon) {
        budget_report(budget, "counting: plans of %u steps, of up to %u", tally->round,
                      tally->horizon);
        if (!tally->position && (!tally->digits || tally->top_digits >> tally->digit_bits) &&
            !widen(tally, budget, error))
            return false;
        for (const size_t end = round_end(tally, tally->round); tally->position < end;
             tally->position += STATES_PER_POLL) {
            if (tally->least_bound[tally->position / STATES_PER_POLL] > tally->round)
                continue;
            if (!budget_poll(budget, error))
                return false;
            sum_block(tally, tally->position,
                      tally->position + STATES_PER_POLL < end ? tally->position + STATES_PER_POLL
                                                              : end);
        }
        finish_round(tally);
    }
    for (uint32_t length = 0; length <= tally->horizon; length++)
        mpz_set(by_length[length], tally->by_length[length]);
    return true;
}
