#include "ddnnf/reason/counting/completions.h"

#include <string.h>

typedef struct {
    const Circuit *graph;
    Deadline deadline;
    Limb *later; /* the round after the one being made, for every node; zero between rounds */
    size_t limbs;
} RoundCounter;

void round_free(Round *round) {
    free(round->nodes);
    free(round->values);
    memset(round, 0, sizeof *round);
}

void round_spread(const Round *round, Limb *values, size_t limbs) {
    ticks_add(round->count * (2 + limbs));
    for (size_t i = 0; i < round->count; i++)
        wide_copy(values + round->nodes[i] * limbs, limbs, round->values + i * round->limbs,
                  round->limbs);
}

/* `sum` has one more limb, for the carries. */
static inline void add_targets(const RoundCounter *counter, NodeId node, Limb *sum) {
    const size_t limbs = counter->limbs;
    Limb carries = 0;
    if (limbs == 1) {
        Limb low = *sum;
        EDGES_EACH (edge, counter->graph, node)
            carries += __builtin_add_overflow(low, counter->later[edge->target], &low);
        *sum = low;
    } else {
        EDGES_EACH (edge, counter->graph, node)
            carries += wide_add(sum, counter->later + edge->target * limbs, limbs);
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

static void round_fill(const RoundCounter *counter, uint32_t time, Round *round, Work *work) {
    const Circuit *graph = counter->graph;
    const uint32_t steps_left = counter->deadline.length - time;
    const bool may_end = !counter->deadline.exactly || steps_left == 0;
    Limb overflow = 0;
    LIVE_EACH (node, graph, time) {
        if (graph->to_goal[node] > steps_left)
            continue;
        if (!circuit_visit(graph, node, 1 + counter->limbs, work))
            return;
        Limb *sum = round->values + round->count * round->limbs;
        *sum = may_end && circuit_is_goal(graph, node);
        add_targets(counter, node, sum);
        overflow |= sum[counter->limbs];
        if (!wide_is_zero(sum, round->limbs))
            round->nodes[round->count++] = node;
    }
    round_shrink(round, counter->limbs + (overflow != 0));
}

static Round round_before(RoundCounter *counter, uint32_t time, const Round *later, Work *work) {
    const Circuit *graph = counter->graph;
    if (!counter->later || counter->limbs != later->limbs) {
        free(counter->later);
        counter->limbs = later->limbs;
        counter->later = WORK_ARRAY(work, Limb, graph->state_count * counter->limbs);
    }
    size_t most = 0;
    ticks_add(graph->windows[time].end - graph->windows[time].begin);
    WINDOW_EACH (node, graph, time)
        most += time + graph->to_goal[node] <= counter->deadline.length;
    Round round = {.limbs = later->limbs + 1};
    round.nodes = WORK_ARRAY(work, NodeId, most);
    round.values = WORK_ARRAY(work, Limb, most * round.limbs);
    if (!work_poll(work))
        return round;
    round_spread(later, counter->later, counter->limbs);
    round_fill(counter, time, &round, work);
    for (size_t i = 0; i < later->count; i++)
        wide_clear(counter->later + later->nodes[i] * counter->limbs, counter->limbs);
    return round;
}

/* Fills in the rounds from the deadline back to `time`. Unless told to, it keeps only that one. */
static bool count_back(Rounds *rounds, const Circuit *graph, uint32_t time, bool keep, Work *work) {
    const uint32_t last = rounds->deadline.length;
    RoundCounter counter = {.graph = graph, .deadline = rounds->deadline};
    Round *at = rounds->at = NEW_ARRAY(Round, last + 2);
    at[last + 1].limbs = 1;
    for (uint32_t now = last + 1; now-- > time && !work->failed;) {
        at[now] = round_before(&counter, now, &at[now + 1], work);
        if (!keep)
            round_free(&at[now + 1]);
    }
    free(counter.later);
    if (work->failed)
        rounds_free(rounds);
    return !work->failed;
}

bool rounds_ensure(Rounds *rounds, const Circuit *graph, Deadline deadline, Work *work) {
    if (rounds->at && rounds->deadline.length == deadline.length &&
        rounds->deadline.exactly == deadline.exactly)
        return true;
    rounds_free(rounds);
    rounds->deadline = deadline;
    return count_back(rounds, graph, 0, true, work);
}

void rounds_free(Rounds *rounds) {
    for (uint32_t time = 0; rounds->at && time <= rounds->deadline.length; time++)
        round_free(&rounds->at[time]);
    free(rounds->at);
    rounds->at = NULL;
}

bool rounds_find_one(Rounds *rounds, const Circuit *graph, uint32_t time, Work *work) {
    *rounds = (Rounds){.deadline = {graph->limit, false}};
    return count_back(rounds, graph, time, false, work);
}

const Limb *round_find(const Round *round, NodeId node) {
    ticks_add(TICKS_PER_CACHE_MISS);
    const size_t position = ids_find(round->nodes, round->count, node);
    return position == SIZE_MAX ? NULL : round->values + position * round->limbs;
}
