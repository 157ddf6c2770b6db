#include "search/traces/order_counter.h"

/* All parts are convex, so steps are ordered within a part by the dependencies in it alone. */
struct OrderCounter {
    size_t steps, words;
    Word *dependents[2]; /* by step: the earlier ones, and the later ones */
    Interner parts;      /* connected sets of steps */
    VECTOR(__mpz_struct) orders;
};

static Word *row_of(const OrderCounter *counter, bool later, size_t step) {
    return counter->dependents[later] + step * counter->words;
}

OrderCounter *order_counter_new(StubbornSets *sets, const Plan *plan) {
    const size_t words = bitset_words(plan->count);
    OrderCounter *counter = NEW(OrderCounter);
    *counter = (OrderCounter){
        plan->count, words,
        .dependents = {NEW_ARRAY(Word, plan->count * words), NEW_ARRAY(Word, plan->count * words)}};
    ticks_add(200 + plan->count * plan->count);
    for (size_t step = 0; step < plan->count; step++) {
        const Word *dependents = dependents_of(sets, plan->items[step]);
        for (size_t earlier = 0; earlier < step; earlier++)
            if (bitset_has(dependents, plan->items[earlier])) {
                bitset_add(row_of(counter, false, step), earlier);
                bitset_add(row_of(counter, true, earlier), step);
            }
    }
    return counter;
}

void order_counter_free(OrderCounter *counter) {
    if (!counter)
        return;
    free(counter->dependents[false]);
    free(counter->dependents[true]);
    intern_free(&counter->parts);
    VECTOR_EACH (orders, counter->orders)
        mpz_clear(orders);
    VECTOR_FREE(counter->orders);
    free(counter);
}

/* Moves a connected part out of `rest`, which is not empty. */
static Word *take_part(const OrderCounter *counter, Word *rest) {
    Word *part = bitset_new(counter->steps), *open = bitset_new(counter->steps);
    bitset_add(open, bitset_next(rest, counter->words, 0));
    for (size_t step; (step = bitset_next(open, counter->words, 0)) != SIZE_MAX;) {
        bitset_add(part, step);
        bitset_remove(rest, step);
        bitset_unite(open, row_of(counter, false, step), counter->words);
        bitset_unite(open, row_of(counter, true, step), counter->words);
        bitset_intersect(open, rest, counter->words);
        ticks_add(10 + 4 * counter->words);
    }
    free(open);
    return part;
}

static IdVector ends_of(const OrderCounter *counter, const Word *part, bool last) {
    IdVector ends = {0};
    BITSET_EACH (step, part, counter->words) {
        Word beyond = 0;
        for (size_t i = 0; i < counter->words; i++)
            beyond |= row_of(counter, last, step)[i] & part[i];
        if (!beyond)
            VECTOR_PUSH(ends, (uint32_t)step);
    }
    return ends;
}

static void add_orders(OrderCounter *counter, const Word *steps, mpz_t sum, Work *work);

/* Valid until the next call. Junk once the work has failed. */
static mpz_srcptr orders_of_part(OrderCounter *counter, Word *part, Work *work) {
    const uint32_t id = intern(&counter->parts, part, counter->words * sizeof *part);
    if (id == counter->orders.count)
        mpz_init(&VECTOR_RESERVE(counter->orders, id + 1)[counter->orders.count++]);
    if (mpz_sgn(&counter->orders.items[id]) || !work_spend(work, 300))
        return &counter->orders.items[id];
    IdVector firsts = ends_of(counter, part, false), lasts = ends_of(counter, part, true);
    mpz_t sum;
    mpz_init(sum);
    VECTOR_EACH (step, firsts.count < lasts.count ? firsts : lasts) {
        bitset_remove(part, *step);
        add_orders(counter, part, sum, work);
        bitset_add(part, *step);
    }
    if (!work->failed)
        mpz_swap(&counter->orders.items[id], sum);
    mpz_clear(sum);
    VECTOR_FREE(firsts);
    VECTOR_FREE(lasts);
    return &counter->orders.items[id];
}

static void add_orders(OrderCounter *counter, const Word *steps, mpz_t sum, Work *work) {
    Word *rest = mem_copy(steps, counter->words, sizeof *steps);
    mpz_t product, shuffles;
    mpz_init_set_ui(product, 1);
    mpz_init(shuffles);
    for (size_t left; !work->failed && (left = bitset_count(rest, counter->words));) {
        Word *part = take_part(counter, rest);
        mpz_bin_uiui(shuffles, left, bitset_count(part, counter->words));
        mpz_mul(product, product, shuffles);
        mpz_mul(product, product, orders_of_part(counter, part, work));
        ticks_add(200);
        free(part);
    }
    if (!work->failed)
        mpz_add(sum, sum, product);
    mpz_clears(product, shuffles, NULL);
    free(rest);
}

bool order_counter_run(OrderCounter *counter, mpz_t sum, Work *work) {
    Word *all = bitset_new_full(counter->steps);
    add_orders(counter, all, sum, work);
    free(all);
    return !work->failed;
}
