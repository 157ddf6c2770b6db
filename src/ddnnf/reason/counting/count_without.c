/* Walks are counted from both ends and meet halfway, so that numbers are half as wide. Each half
 * pulls along a list of arcs: the edges for the second half, and the edges reversed for the first.
 */
#include "ddnnf/reason/counting/count_without.h"

#include "base/vectorised.h"
#include "ddnnf/reason/counting/wide.h"
#include "ddnnf/reason/parallel.h"

enum { HALF_BATCH = 4, BATCH = 2 * HALF_BATCH };

typedef Limb HalfDigits __attribute__((vector_size(HALF_BATCH * sizeof(Limb))));

/* One digit for each atom of the batch. It fills a cache line. */
typedef struct {
    HalfDigits low, high;
} Digits;

typedef struct {
    size_t *first;
    Edge *arcs;
} Arcs;

/* What all batches share. */
typedef struct {
    const Events *events;
    const IdVector *atoms;
    mpz_t *counts;
    Arcs backward, forward;
    unsigned digit_bits; /* the others are spare, so that a node's arcs add up without carries */
    size_t nodes, width; /* the latter in digits */
    Digits *kept;        /* for each value of `blocked`, all ones for the other atoms */
} AvoidingCount;

/* The numbers of one half. First come the lowest digits of all nodes, then their next, and so on
 * for `width` digits, of which only `used` are not zero. */
typedef struct {
    const AvoidingCount *shared;
    uint8_t *blocked; /* for each event, the atoms of the batch that it makes true */
    Digits *now, *before;
    size_t used;
} HalfCount;

enum { MOST_IN_REGISTERS = 3, PREFETCH_LEAD = 16 };

/* Sums `digits` digits from `first` on, with `carry` coming in and going out. */
static ALWAYS_INLINE void pull_digits(const HalfCount *half, const Arcs *arcs, NodeId node,
                                      size_t first, const size_t digits, Digits *carry) {
    const AvoidingCount *shared = half->shared;
    const size_t nodes = shared->nodes, last = shared->events->graph.edge_count - 1;
    const Digits *before = half->before + first * nodes;
    Digits sums[MOST_IN_REGISTERS] = {0};
    for (size_t i = arcs->first[node], end = arcs->first[node + 1]; i < end; i++) {
        const Digits *term = before + arcs->arcs[i].target;
        const Digits *ahead =
            before + arcs->arcs[i + PREFETCH_LEAD < last ? i + PREFETCH_LEAD : last].target;
        const Digits *kept = &shared->kept[half->blocked[arcs->arcs[i].label]];
#pragma GCC unroll 3
        for (size_t digit = 0; digit < digits; digit++) {
            __builtin_prefetch(ahead + digit * nodes);
            sums[digit].low += term[digit * nodes].low & kept->low;
            sums[digit].high += term[digit * nodes].high & kept->high;
        }
    }
    const unsigned bits = shared->digit_bits;
    const Limb mask = ((Limb)1 << bits) - 1;
#pragma GCC unroll 3
    for (size_t digit = 0; digit < digits; digit++) {
        const HalfDigits low = sums[digit].low + carry->low, high = sums[digit].high + carry->high;
        Digits *sum = &half->now[(first + digit) * nodes + node];
        sum->low = low & mask;
        sum->high = high & mask;
        carry->low = low >> bits;
        carry->high = high >> bits;
    }
}

/* Sets the numbers of this time's nodes to the sums over their arcs, plus `at_goal` for a goal. */
VECTORISED static void pull(HalfCount *half, const Arcs *arcs, uint32_t time, Limb at_goal,
                            Work *work) {
    const Circuit *graph = &half->shared->events->graph;
    const size_t used = half->used, width = half->shared->width;
    WINDOW_EACH (node, graph, time) {
        if (!circuit_in_time(graph, node, time) || !work_tick(work))
            continue;
        const HalfDigits own = (HalfDigits){0} + (circuit_is_goal(graph, node) ? at_goal : 0);
        Digits carry = {own, own};
        size_t first = 0;
        for (; used - first >= MOST_IN_REGISTERS; first += MOST_IN_REGISTERS)
            pull_digits(half, arcs, node, first, MOST_IN_REGISTERS, &carry);
        if (used - first == 2)
            pull_digits(half, arcs, node, first, 2, &carry);
        else if (used - first == 1)
            pull_digits(half, arcs, node, first, 1, &carry);
        const HalfDigits any = carry.low | carry.high;
        if (used < width && (any[0] | any[1] | any[2] | any[3])) {
            half->now[used * half->shared->nodes + node] = carry;
            half->used = used + 1;
        }
    }
}

static void swap_rounds(HalfCount *half) {
    Digits *stale = half->before;
    half->before = half->now;
    half->now = stale;
}

/* Clears only what was used, so that the other digits are never touched. */
static void clear_nodes(const HalfCount *half, Digits *numbers, NodeId begin, NodeId end) {
    for (size_t digit = 0; begin < end && digit < half->used; digit++)
        memset(numbers + digit * half->shared->nodes + begin, 0, (end - begin) * sizeof *numbers);
}

/* Sums of products for each atom of the batch and each position of a digit, with three limbs each.
 */
static void add_product(Limb *sums, const HalfCount *a, const Digits *x, size_t y_used,
                        const Digits *y) {
    for (size_t i = 0; i < a->used; i++)
        for (size_t j = 0; j < y_used; j++)
            for (size_t lane = 0; lane < BATCH; lane++) {
                const size_t at = lane % HALF_BATCH;
                const Digits *p = x + i * a->shared->nodes, *q = y + j * a->shared->nodes;
                const DoubleLimb product = lane < HALF_BATCH
                                               ? (DoubleLimb)p->low[at] * q->low[at]
                                               : (DoubleLimb)p->high[at] * q->high[at];
                const Limb term[] = {(Limb)product, (Limb)(product >> GMP_LIMB_BITS), 0};
                wide_add(sums + ((i + j) * BATCH + lane) * 3, term, 3);
            }
}

/* Adds the plans that end before the halves meet, and leaves the walks that go on. */
static void count_first_half(HalfCount *half, uint32_t middle, Limb *sums, Work *work) {
    const Circuit *graph = &half->shared->events->graph;
    const Digits one = {(HalfDigits){0} + 1, (HalfDigits){0} + 1};
    half->now[0] = one;
    for (uint32_t time = 0; time < middle && work_tick(work); time++) {
        WINDOW_EACH (node, graph, time)
            if (circuit_is_goal(graph, node))
                add_product(sums, half, half->now + node, 1, &one);
        swap_rounds(half);
        if (time > 0)
            clear_nodes(half, half->now, graph->windows[time - 1].begin,
                        graph->windows[time + 1].begin);
        pull(half, &half->shared->forward, time + 1, 0, work);
    }
}

static void count_batch(HalfCount *early, HalfCount *late, size_t first, Work *work) {
    const AvoidingCount *shared = early->shared;
    const Circuit *graph = &shared->events->graph;
    const size_t width = shared->width, left = shared->atoms->count - first;
    memset(early->blocked, 0, shared->events->count);
    for (size_t lane = 0; lane < BATCH && lane < left; lane++)
        VECTOR_EACH (event, shared->events->of_atom[shared->atoms->items[first + lane]])
            early->blocked[*event] |= 1U << lane;
    const uint32_t middle = graph->limit / 2;
    Limb *sums = NEW_ARRAY(Limb, 2 * width * BATCH * 3);
    count_first_half(early, middle, sums, work);
    for (uint32_t time = graph->limit + 1; time-- > middle && work_tick(work);) {
        swap_rounds(late);
        pull(late, &shared->backward, time, 1, work);
    }
    WINDOW_EACH (node, graph, middle)
        if (circuit_in_time(graph, node, middle) && work_tick(work))
            add_product(sums, early, early->now + node, late->used, late->now + node);
    for (size_t lane = 0; lane < BATCH && lane < left; lane++)
        for (size_t digit = 2 * width; digit-- > 0;) {
            mpz_ptr count = shared->counts[first + lane];
            mpz_t holder;
            mpz_mul_2exp(count, count, shared->digit_bits);
            mpz_add(count, count, wide_integer(holder, sums + (digit * BATCH + lane) * 3, 3));
        }
    free(sums);
}

static void count_batches(void *context, Batches *batches, Work *work) {
    const AvoidingCount *shared = context;
    const NodeId nodes = shared->events->graph.state_count;
    uint8_t *blocked = WORK_ARRAY(work, uint8_t, shared->events->count);
    HalfCount halves[2];
    for (size_t i = 0; i < COUNT_OF(halves); i++)
        halves[i] = (HalfCount){shared, blocked, WORK_LINES(work, Digits, nodes * shared->width),
                                WORK_LINES(work, Digits, nodes * shared->width), 1};
    for (size_t batch; batches_take(batches, &batch, work);) {
        budget_report(work->budget, "counting the plans of atom %zu of %zu", batch * BATCH + 1,
                      shared->atoms->count);
        for (size_t i = 0; i < COUNT_OF(halves); i++) {
            clear_nodes(&halves[i], halves[i].now, 0, nodes);
            clear_nodes(&halves[i], halves[i].before, 0, nodes);
            halves[i].used = 1;
        }
        count_batch(&halves[0], &halves[1], batch * BATCH, work);
    }
    for (size_t i = 0; i < COUNT_OF(halves); i++) {
        work_free_lines(halves[i].now);
        work_free_lines(halves[i].before);
    }
    free(blocked);
}

static Arcs reversed_arcs(const Circuit *graph, Work *work) {
    const Arcs reversed = {WORK_ARRAY(work, size_t, graph->state_count + 2),
                           WORK_ARRAY(work, Edge, graph->edge_count)};
    if (work->failed)
        return reversed;
    for (size_t i = 0; i < graph->edge_count; i++)
        reversed.first[graph->edges[i].target + 2]++;
    for (NodeId node = 0; node < graph->state_count; node++)
        reversed.first[node + 2] += reversed.first[node + 1];
    for (NodeId node = 0; node < graph->state_count && work_tick(work); node++)
        EDGES_EACH (edge, graph, node)
            reversed.arcs[reversed.first[edge->target + 1]++] = (Edge){edge->label, node};
    return reversed;
}

bool count_without(const Events *events, const IdVector *atoms, const mpz_t all_plans,
                   mpz_t *counts, Work *work) {
    const Circuit *graph = &events->graph;
    AvoidingCount shared = {.events = events,
                            .atoms = atoms,
                            .counts = counts,
                            .nodes = graph->state_count,
                            .backward = {graph->first_edge, graph->edges},
                            .forward = reversed_arcs(graph, work),
                            .digit_bits = GMP_LIMB_BITS - 1,
                            .kept = WORK_LINES(work, Digits, 1 << BATCH)};
    size_t degrees = 1;
    for (NodeId node = 0; node < graph->state_count && work_tick(work); node++)
        degrees |= (circuit_degree(graph, node) + 1) |
                   (shared.forward.first[node + 1] - shared.forward.first[node] + 1);
    while (degrees >>= 1)
        shared.digit_bits--;
    shared.width = mpz_sizeinbase(all_plans, 2) / shared.digit_bits + 1;
    for (unsigned blocked = 0; blocked < 1 << BATCH && !work->failed; blocked++)
        for (unsigned lane = 0; lane < HALF_BATCH; lane++) {
            shared.kept[blocked].low[lane] = (Limb)(blocked >> lane & 1) - 1;
            shared.kept[blocked].high[lane] = (Limb)(blocked >> (lane + HALF_BATCH) & 1) - 1;
        }
    work_in_parallel(work, (atoms->count + BATCH - 1) / BATCH, graph->edge_count, count_batches,
                     &shared);
    work_free_lines(shared.kept);
    free(shared.forward.first);
    free(shared.forward.arcs);
    return !work->failed;
}
