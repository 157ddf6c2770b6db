/* Walks are counted from both ends and meet halfway, so that numbers are half as wide. Each half
 * pulls along a list of arcs: the edges for the second half, and the edges reversed for the first.
 */
#include "ddnnf/reason/counting/count_without.h"

#include "base/vectorised.h"
#include "ddnnf/parallel.h"
#include "ddnnf/reason/counting/wide.h"

enum { PER_VECTOR = 4, MOST_VECTORS = 2, SUM_LIMBS = 3 };

/* One digit for each of some atoms. A batch has one of these, or fills a cache line. */
typedef Limb Digits __attribute__((vector_size(PER_VECTOR * sizeof(Limb))));

static const Digits ZERO_AND_ONE[] = {{0}, {1, 1, 1, 1}};

/* What all batches share. */
typedef struct {
    const Events *events;
    mpz_t *counts;
    Circuit reversed;
    unsigned digit_bits; /* the others are spare, so that a node's arcs add up without carries */
    size_t width;        /* the most digits of a number */
    size_t vectors;      /* of a batch */
} AvoidingCount;

/* One digit of the numbers of all nodes, at two times. */
typedef struct {
    Digits *now, *before;
} Plane;

typedef struct {
    const AvoidingCount *shared;
    const Circuit *arcs;
    const Digits *kept;   /* for each event, all ones for the atoms that it does not make true */
    VECTOR(Plane) planes; /* lowest digit first */
    size_t used;          /* the later planes are zero */
} HalfCount;

static void add_plane(HalfCount *half, Work *work) {
    const size_t size = half->arcs->state_count * half->shared->vectors;
    if (half->used == half->planes.count)
        VECTOR_PUSH(half->planes,
                    (Plane){WORK_LINES(work, Digits, size), WORK_LINES(work, Digits, size)});
    half->used += !work->failed;
}

/* Sums one or two digits, with `carry` coming in and going out. */
static ALWAYS_INLINE void pull_digits(const HalfCount *half, const Circuit *arcs, NodeId node,
                                      size_t first, Digits *carry, const size_t digits,
                                      const size_t vectors) {
    const Digits *const kept = half->kept;
    const Plane planes[] = {half->planes.items[first], half->planes.items[first + digits - 1]};
    Digits sums[2][MOST_VECTORS] = {0};
    const size_t lead = circuit_lead(arcs, node);
    EDGES_EACH (arc, arcs, node)
#pragma GCC unroll 2
        for (size_t digit = 0; digit < digits; digit++) {
            __builtin_prefetch(planes[digit].before + arc[lead].target * vectors);
#pragma GCC unroll 2
            for (size_t i = 0; i < vectors; i++)
                sums[digit][i] += planes[digit].before[arc->target * vectors + i] &
                                  kept[arc->label * vectors + i];
        }
    const unsigned bits = half->shared->digit_bits;
#pragma GCC unroll 2
    for (size_t digit = 0; digit < digits; digit++)
#pragma GCC unroll 2
        for (size_t i = 0; i < vectors; i++) {
            carry[i] += sums[digit][i];
            planes[digit].now[node * vectors + i] = carry[i] & (((Limb)1 << bits) - 1);
            carry[i] >>= bits;
        }
}

static ALWAYS_INLINE void pull_window(HalfCount *half, uint32_t time, bool may_end,
                                      const size_t vectors, Work *work) {
    const Circuit arcs = *half->arcs;
    LIVE_EACH (node, &arcs, time) {
        if (!circuit_visit(&arcs, node, 1 + half->used * vectors, work))
            continue;
        Digits carry[MOST_VECTORS], any = {0};
#pragma GCC unroll 2
        for (size_t i = 0; i < vectors; i++)
            carry[i] = ZERO_AND_ONE[circuit_is_goal(&arcs, node) && may_end];
        for (size_t digit = 0; digit + 1 < half->used; digit += 2)
            pull_digits(half, &arcs, node, digit, carry, 2, vectors);
        if (half->used % 2)
            pull_digits(half, &arcs, node, half->used - 1, carry, 1, vectors);
#pragma GCC unroll 2
        for (size_t i = 0; i < vectors; i++)
            any |= carry[i];
        if (!(any[0] | any[1] | any[2] | any[3]))
            continue;
        add_plane(half, work);
#pragma GCC unroll 2
        for (size_t i = 0; i < vectors; i++)
            if (!work->failed)
                half->planes.items[half->used - 1].now[node * vectors + i] = carry[i];
    }
}

/* Sets the numbers of this time's nodes to the sums over their arcs, plus one at a goal if they
 * `may_end`. */
VECTORISED static void pull(HalfCount *half, uint32_t time, bool may_end, Work *work) {
    if (half->shared->vectors == 1)
        pull_window(half, time, may_end, 1, work);
    else
        pull_window(half, time, may_end, MOST_VECTORS, work);
}

static void swap_rounds(HalfCount *half) {
    VECTOR_EACH (plane, half->planes)
        *plane = (Plane){plane->before, plane->now};
}

static void clear_nodes(const HalfCount *half, NodeId begin, NodeId end) {
    const size_t vectors = half->shared->vectors;
    for (size_t digit = 0; begin < end && digit < half->used; digit++)
        memset(half->planes.items[digit].now + begin * vectors, 0,
               (end - begin) * vectors * sizeof(Digits));
}

/* Leaves one plane, of zeros. Only the nodes before `end` have had numbers. */
static void restart(HalfCount *half, NodeId end, Work *work) {
    for (unsigned round = 0; round < 2; round++) {
        clear_nodes(half, 0, end);
        swap_rounds(half);
    }
    half->used = 0;
    add_plane(half, work);
}

static Limb digit_of(const HalfCount *half, size_t digit, NodeId node, size_t lane) {
    return half->planes.items[digit]
        .now[node * half->shared->vectors + lane / PER_VECTOR][lane % PER_VECTOR];
}

/* `sums` has SUM_LIMBS limbs for each position of a digit and each lane. Adds the walks to the
 * node, times those from it unless `late` is NULL. */
static void add_plans(Limb *sums, const HalfCount *early, const HalfCount *late, NodeId node) {
    const size_t lanes = early->shared->vectors * PER_VECTOR;
    for (size_t i = 0; i < early->used; i++)
        for (size_t j = 0; j < (late ? late->used : 1); j++)
            for (size_t lane = 0; lane < lanes; lane++) {
                const DoubleLimb product = (DoubleLimb)digit_of(early, i, node, lane) *
                                           (late ? digit_of(late, j, node, lane) : 1);
                const Limb term[] = {(Limb)product, (Limb)(product >> GMP_LIMB_BITS), 0};
                wide_add(sums + ((i + j) * lanes + lane) * SUM_LIMBS, term, SUM_LIMBS);
            }
}

/* Adds the plans that end before the halves meet, and leaves the walks that go on. */
static void count_first_half(HalfCount *half, uint32_t middle, Limb *sums, Work *work) {
    const Circuit *graph = half->arcs;
    for (size_t i = 0; i < half->shared->vectors && !work->failed; i++)
        half->planes.items[0].now[i] = ZERO_AND_ONE[1];
    for (uint32_t time = 0; time < middle && work_poll(work); time++) {
        WINDOW_EACH (node, graph, time)
            if (circuit_is_goal(graph, node))
                add_plans(sums, half, NULL, node);
        swap_rounds(half);
        if (time > 0)
            clear_nodes(half, graph->windows[time - 1].begin, graph->windows[time + 1].begin);
        pull(half, time + 1, false, work);
    }
}

static void count_batch(HalfCount *early, HalfCount *late, size_t first, Work *work) {
    const AvoidingCount *shared = early->shared;
    const Circuit *graph = late->arcs;
    const size_t lanes = shared->vectors * PER_VECTOR, positions = 2 * shared->width;
    const uint32_t middle = graph->limit / 2;
    Limb *sums = NEW_ARRAY(Limb, positions * lanes * SUM_LIMBS);
    restart(early, graph->windows[middle].end, work);
    restart(late, graph->state_count, work);
    count_first_half(early, middle, sums, work);
    for (uint32_t time = graph->limit + 1; time-- > middle && work_poll(work);) {
        swap_rounds(late);
        pull(late, time, true, work);
    }
    LIVE_EACH (node, graph, middle)
        if (work_spend(work, 2 * lanes * early->used * late->used))
            add_plans(sums, early, late, node);
    for (size_t lane = 0; lane < lanes && first + lane < shared->events->atom_count; lane++)
        for (size_t digit = positions; digit-- > 0;) {
            mpz_ptr count = shared->counts[first + lane];
            mpz_t holder;
            mpz_mul_2exp(count, count, shared->digit_bits);
            mpz_add(count, count,
                    wide_integer(holder, sums + (digit * lanes + lane) * SUM_LIMBS, SUM_LIMBS));
        }
    free(sums);
}

static void count_batches(void *context, Batches *batches, Work *work) {
    const AvoidingCount *shared = context;
    const Events *events = shared->events;
    const size_t vectors = shared->vectors, lanes = vectors * PER_VECTOR;
    Digits *kept = WORK_LINES(work, Digits, events->count * vectors);
    HalfCount halves[] = {{.shared = shared, .arcs = &shared->reversed, .kept = kept},
                          {.shared = shared, .arcs = &events->graph, .kept = kept}};
    for (size_t batch; batches_take(batches, &batch, work);) {
        const size_t first = batch * lanes;
        budget_report(work->budget, "counting the plans of atom %zu of %zu", first + 1,
                      shared->events->atom_count);
        memset(kept, UINT8_MAX, events->count * vectors * sizeof *kept);
        for (size_t lane = 0; lane < lanes && first + lane < shared->events->atom_count; lane++)
            VECTOR_EACH (event, events->of_atom[first + lane])
                kept[*event * vectors + lane / PER_VECTOR][lane % PER_VECTOR] = 0;
        count_batch(&halves[0], &halves[1], first, work);
    }
    for (size_t i = 0; i < COUNT_OF(halves); i++) {
        VECTOR_EACH (plane, halves[i].planes) {
            work_free_lines(plane->now);
            work_free_lines(plane->before);
        }
        free(halves[i].planes.items);
    }
    work_free_lines(kept);
}

/* A shallow copy, but for its edges. It has those that a plan can take before the halves meet. */
static Circuit reverse_edges(const Circuit *graph, Work *work) {
    const NodeId sources = graph->windows[graph->limit / 2].end;
    Circuit reversed = *graph;
    reversed.edge_count = graph->first_edge[sources];
    size_t *first = reversed.first_edge = WORK_ARRAY(work, size_t, graph->state_count + 2);
    reversed.edges = WORK_ARRAY(work, Edge, reversed.edge_count);
    if (work->failed)
        return reversed;
    for (size_t i = 0; i < reversed.edge_count; i++)
        first[graph->edges[i].target + 2]++;
    for (NodeId node = 0; node < graph->state_count; node++)
        first[node + 2] += first[node + 1];
    for (NodeId node = 0; node < sources && circuit_visit(graph, node, 6, work); node++)
        EDGES_EACH (edge, graph, node)
            reversed.edges[first[edge->target + 1]++] = (Edge){edge->label, node};
    return reversed;
}

bool count_without(const Events *events, const mpz_t all_plans, mpz_t *counts, Work *work) {
    const Circuit *graph = &events->graph;
    AvoidingCount shared = {.events = events,
                            .counts = counts,
                            .reversed = reverse_edges(graph, work),
                            .digit_bits = GMP_LIMB_BITS - 1,
                            .vectors = events->atom_count > PER_VECTOR ? MOST_VECTORS : 1};
    size_t degrees = 1;
    for (NodeId node = 0; node < graph->state_count && work_poll(work); node++)
        degrees |= (circuit_degree(graph, node) + 1) | (circuit_degree(&shared.reversed, node) + 1);
    while (degrees >>= 1)
        shared.digit_bits--;
    shared.width = mpz_sizeinbase(all_plans, 2) / shared.digit_bits + 1;
    const size_t lanes = shared.vectors * PER_VECTOR;
    work_in_parallel(work, (events->atom_count + lanes - 1) / lanes, graph->edge_count,
                     count_batches, &shared);
    free(shared.reversed.first_edge);
    free(shared.reversed.edges);
    return !work->failed;
}
