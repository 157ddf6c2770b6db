#include "ddnnf/reason/counting/completions.h"

#include <string.h>

typedef struct {
    const Circuit *graph;
    Deadline deadline;
    Limb *later; /* the round after the one being made, for every node; zero between rounds */
    size_t limbs;
} RoundCounter;

static const Round AFTER_DEADLINE = {.limbs = 1};

void round_free(Round *round) {
    free(round->nodes);
    free(round->values);
    memset(round, 0, sizeof *round);
}

void round_spread(const Round *round, Limb *values, size_t limbs) {
    for (size_t i = 0; i < round->count; i++) {
        Limb *to = values + round->nodes[i] * limbs;
        for (size_t limb = 0; limb < limbs; limb++)
            to[limb] = limb < round->limbs ? round->values[i * round->limbs + limb] : 0;
    }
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
    WINDOW_EACH (node, graph, time) {
        if (graph->to_goal[node] > steps_left)
            continue;
        if (!work_tick(work))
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
    WINDOW_EACH (node, graph, time)
        most += time + graph->to_goal[node] <= counter->deadline.length;
    Round round = {.limbs = later->limbs + 1};
    round.nodes = WORK_ARRAY(work, NodeId, most);
    round.values = WORK_ARRAY(work, Limb, most * round.limbs);
    if (!work_tick(work))
        return round;
    round_spread(later, counter->later, counter->limbs);
    round_fill(counter, time, &round, work);
    for (size_t i = 0; i < later->count; i++)
        wide_clear(counter->later + later->nodes[i] * counter->limbs, counter->limbs);
    return round;
}

bool rounds_ensure(Rounds *rounds, const Circuit *graph, Deadline deadline, Work *work) {
    if (rounds->at && rounds->deadline.length == deadline.length &&
        rounds->deadline.exactly == deadline.exactly)
        return true;
    rounds_free(rounds);
    rounds->deadline = deadline;
    rounds->at = NEW_ARRAY(Round, deadline.length + 1);
    RoundCounter counter = {.graph = graph, .deadline = deadline};
    const Round *later = &AFTER_DEADLINE;
    for (uint32_t time = deadline.length + 1; time-- > 0 && !work->failed;) {
        rounds->at[time] = round_before(&counter, time, later, work);
        later = &rounds->at[time];
    }
    free(counter.later);
    if (work->failed)
        rounds_free(rounds);
    return !work->failed;
}

void rounds_free(Rounds *rounds) {
    for (uint32_t time = 0; rounds->at && time <= rounds->deadline.length; time++)
        round_free(&rounds->at[time]);
    free(rounds->at);
    rounds->at = NULL;
}

bool round_at(const Circuit *graph, uint32_t time, Round *round, Work *work) {
    RoundCounter counter = {.graph = graph, .deadline = {graph->limit, false}};
    Round later = AFTER_DEADLINE;
    for (uint32_t now = graph->limit + 1; now-- > time && !work->failed;) {
        const Round earlier = round_before(&counter, now, &later, work);
        round_free(&later);
        later = earlier;
    }
    free(counter.later);
    *round = later;
    if (work->failed)
        round_free(round);
    return !work->failed;
}

const Limb *round_find(const Round *round, NodeId node) {
    const size_t position = ids_find(round->nodes, round->count, node);
    return position == SIZE_MAX ? NULL : round->values + position * round->limbs;
}
