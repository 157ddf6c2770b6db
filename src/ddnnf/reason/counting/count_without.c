#include "ddnnf/reason/counting/count_without.h"

#include "ddnnf/reason/atoms/lanes.h"

#include <string.h>

enum { BATCH = 2 * LANE_WORDS };

/* One digit for each atom of the batch. */
typedef struct {
    Lanes low, high;
} Digits;

typedef struct {
    const Circuit *graph;
    unsigned spare_bits;
    size_t width;     /* in digits; the last one may use its spare bits too */
    uint8_t *blocked; /* for each event, the atoms of the batch that it makes true */
    Digits *kept;     /* for each value of `blocked`, all ones for the other atoms */
    Digits *now, *later;
} DigitCounter;

/* Sets `now` to the ways of finishing from each node at this time. */
VECTORISED static void count_at(const DigitCounter *counter, uint32_t time, Work *work) {
    const Circuit *graph = counter->graph;
    const unsigned digit_bits = WORD_BITS - counter->spare_bits;
    const size_t width = counter->width;
    const size_t enough = (size_t)(graph->limit - time) * counter->spare_bits / digit_bits + 1;
    WINDOW_EACH (node, graph, time) {
        if (!circuit_in_time(graph, node, time) || !work_tick(work))
            continue;
        const Lanes ends_here = (Lanes){0} + (Word)circuit_is_goal(graph, node);
        Lanes low = ends_here, high = ends_here;
        for (size_t digit = 0; digit < width && digit < enough; digit++) {
            EDGES_EACH (edge, graph, node) {
                const Digits *term = &counter->later[edge->target * width + digit];
                const Digits *kept = &counter->kept[counter->blocked[edge->label]];
                low += term->low & kept->low;
                high += term->high & kept->high;
            }
            const Word mask = ~(Word)0 >> (digit + 1 < width ? counter->spare_bits : 0);
            counter->now[node * width + digit] = (Digits){low & mask, high & mask};
            low >>= digit_bits;
            high >>= digit_bits;
        }
    }
}

static void read_count(const DigitCounter *counter, size_t lane, mpz_t count) {
    mpz_t part;
    mpz_init(part);
    for (size_t digit = counter->width; digit-- > 0;) {
        const Digits *digits = &counter->now[digit];
        const Word word = lane < LANE_WORDS ? digits->low[lane] : digits->high[lane - LANE_WORDS];
        mpz_import(part, 1, -1, sizeof word, 0, 0, &word);
        mpz_mul_2exp(count, count, WORD_BITS - counter->spare_bits);
        mpz_add(count, count, part);
    }
    mpz_clear(part);
}

static void count_batch(DigitCounter *counter, Work *work) {
    const size_t size = counter->graph->state_count * counter->width * sizeof(Digits);
    memset(counter->now, 0, size);
    memset(counter->later, 0, size);
    for (uint32_t time = counter->graph->limit + 1; time-- > 0 && work_tick(work);) {
        Digits *stale = counter->later;
        counter->later = counter->now;
        counter->now = stale;
        count_at(counter, time, work);
    }
}

static DigitCounter counter_new(const Events *events, const mpz_t all_plans, Work *work) {
    const Circuit *graph = &events->graph;
    DigitCounter counter = {.graph = graph, .spare_bits = 1, .width = 1};
    for (NodeId node = 0; node < graph->state_count; node++)
        while ((circuit_degree(graph, node) + 1) >> counter.spare_bits)
            counter.spare_bits++;
    for (size_t bits = WORD_BITS; bits < mpz_sizeinbase(all_plans, 2); counter.width++)
        bits += WORD_BITS - counter.spare_bits;
    counter.kept = NEW_ARRAY(Digits, 1 << BATCH);
    for (unsigned blocked = 0; blocked < 1 << BATCH; blocked++)
        for (unsigned lane = 0; lane < LANE_WORDS; lane++) {
            counter.kept[blocked].low[lane] = (Word)(blocked >> lane & 1) - 1;
            counter.kept[blocked].high[lane] = (Word)(blocked >> (lane + LANE_WORDS) & 1) - 1;
        }
    counter.blocked = WORK_ARRAY(work, uint8_t, events->count);
    counter.now = WORK_ARRAY(work, Digits, graph->state_count * counter.width);
    counter.later = WORK_ARRAY(work, Digits, graph->state_count * counter.width);
    return counter;
}

bool count_without(const Events *events, const IdVector *atoms, const mpz_t all_plans,
                   mpz_t *counts, Work *work) {
    DigitCounter counter = counter_new(events, all_plans, work);
    for (size_t first = 0; first < atoms->count && !work->failed; first += BATCH) {
        const size_t lanes = atoms->count - first < BATCH ? atoms->count - first : BATCH;
        budget_report(work->budget, "counting the plans of atom %zu of %zu", first + 1,
                      atoms->count);
        memset(counter.blocked, 0, events->count);
        for (size_t lane = 0; lane < lanes; lane++)
            VECTOR_EACH (event, events->of_atom[atoms->items[first + lane]])
                counter.blocked[*event] |= 1U << lane;
        count_batch(&counter, work);
        for (size_t lane = 0; lane < lanes; lane++)
            read_count(&counter, lane, counts[first + lane]);
    }
    free(counter.kept);
    free(counter.blocked);
    free(counter.now);
    free(counter.later);
    return !work->failed;
}
