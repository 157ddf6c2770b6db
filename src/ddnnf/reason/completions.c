#include "ddnnf/reason/completions.h"

#include <string.h>

/* The previous round, spread out to one number for every node. Zero between rounds. */
typedef struct {
    Limb *values;
    size_t limbs;
} Spread;

static void round_free(Round *round) {
    free(round->nodes);
    free(round->values);
    *round = (Round){0};
}

static void spread_set(Spread *spread, const Round *round, bool clear) {
    for (size_t i = 0; i < round->count; i++) {
        Limb *to = spread->values + round->nodes[i] * round->limbs;
        for (size_t limb = 0; limb < round->limbs; limb++)
            to[limb] = clear ? 0 : round->values[i * round->limbs + limb];
    }
}

/* `sum` is zero, and has one more limb for the carries. */
static inline void sum_targets(const PlanGraph *graph, NodeId node, const Spread *later,
                               Limb *sum) {
    const size_t limbs = later->limbs;
    Limb carries = 0;
    if (limbs == 1) {
        Limb low = 0;
        EDGES_EACH (edge, graph, node)
            carries += __builtin_add_overflow(low, later->values[edge->target], &low);
        *sum = low;
    } else {
        EDGES_EACH (edge, graph, node)
            carries += wide_add(sum, later->values + edge->target * limbs, limbs);
    }
    sum[limbs] = carries;
}

static void round_shrink(Round *round, size_t limbs) {
    if (limbs < round->limbs)
        for (size_t i = 0; i < round->count; i++)
            for (size_t limb = 0; limb < limbs; limb++)
                round->values[i * limbs + limb] = round->values[i * round->limbs + limb];
    round->limbs = limbs;
    round->nodes = mem_resize(round->nodes, round->count, sizeof *round->nodes);
    round->values = mem_resize(round->values, round->count, limbs * sizeof *round->values);
}

static void round_fill(const PlanGraph *graph, uint32_t steps, const Spread *later, Round *round,
                       Work *work) {
    const uint32_t time = graph->limit - steps;
    Limb overflow = 0;
    WINDOW_EACH (node, graph, time) {
        if (!graph_in_time(graph, node, time))
            continue;
        if (!work_tick(work))
            return;
        Limb *sum = round->values + round->count * round->limbs;
        if (steps)
            sum_targets(graph, node, later, sum);
        else
            *sum = 1;
        overflow |= sum[later->limbs];
        if (!wide_is_zero(sum, round->limbs))
            round->nodes[round->count++] = node;
    }
    round_shrink(round, later->limbs + (overflow != 0));
}

static bool round_compute(const PlanGraph *graph, uint32_t steps, const Round *previous,
                          Spread *spread, Round *round, Work *work) {
    if (spread->limbs != previous->limbs) {
        free(spread->values);
        spread->limbs = previous->limbs;
        spread->values = WORK_ARRAY(work, Limb, graph->node_count * spread->limbs);
    }
    const uint32_t time = graph->limit - steps;
    size_t most = 0;
    WINDOW_EACH (node, graph, time)
        most += graph_in_time(graph, node, time);
    *round = (Round){.limbs = previous->limbs + 1};
    round->nodes = WORK_ARRAY(work, NodeId, most);
    round->values = WORK_ARRAY(work, Limb, most * round->limbs);
    if (work_tick(work)) {
        spread_set(spread, previous, false);
        round_fill(graph, steps, spread, round, work);
        spread_set(spread, previous, true);
    }
    if (work->failed)
        round_free(round);
    return !work->failed;
}

bool rounds_extend(Rounds *rounds, const PlanGraph *graph, uint32_t last, Work *work) {
    Spread spread = {0};
    while (rounds->count <= last) {
        const Round previous = rounds->count ? VECTOR_LAST(*rounds) : (Round){.limbs = 1};
        Round round;
        if (!round_compute(graph, (uint32_t)rounds->count, &previous, &spread, &round, work))
            break;
        VECTOR_PUSH(*rounds, round);
    }
    free(spread.values);
    return !work->failed;
}

void rounds_free(Rounds *rounds) {
    VECTOR_EACH (round, *rounds)
        round_free(round);
    VECTOR_FREE(*rounds);
}

bool rounds_visit(const PlanGraph *graph, uint32_t last, RoundVisitor *visit, void *context,
                  Work *work) {
    Spread spread = {0};
    Round previous = {.limbs = 1}, round;
    for (uint32_t steps = 0;
         steps <= last && round_compute(graph, steps, &previous, &spread, &round, work); steps++) {
        visit(context, steps, &round);
        round_free(&previous);
        previous = round;
    }
    round_free(&previous);
    free(spread.values);
    return !work->failed;
}

const Limb *round_find(const Round *round, NodeId node) {
    const size_t position = ids_find(round->nodes, round->count, node);
    return position == SIZE_MAX ? NULL : round->values + position * round->limbs;
}

void round_add_to(const Round *round, Limb *totals, size_t limbs) {
    for (size_t i = 0; i < round->count; i++) {
        Limb *total = totals + round->nodes[i] * limbs;
        mpn_add(total, total, (mp_size_t)limbs, round->values + i * round->limbs,
                (mp_size_t)round->limbs);
    }
}

void round_take_from(const Round *round, Limb *totals, size_t limbs) {
    for (size_t i = 0; i < round->count; i++) {
        Limb *total = totals + round->nodes[i] * limbs;
        mpn_sub(total, total, (mp_size_t)limbs, round->values + i * round->limbs,
                (mp_size_t)round->limbs);
    }
}
