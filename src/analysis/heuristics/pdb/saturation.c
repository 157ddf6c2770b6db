/* Distances in a projection under costs of 0 and 1, and the costs that they use up. */
#include "analysis/heuristics/pdb/projection.h"

typedef enum { LABEL_FREE, LABEL_COSTLY, LABEL_SPENT } LabelCost;

typedef struct {
    const Projection *projection;
    uint8_t *costs; /* by label */
    uint16_t *distances;
    uint32_t *toward;
    uint32_t *queue; /* the states in order of distance */
    size_t queued;
} Sweep;

static bool all_unspent(const Word *unspent, IdList actions) {
    VECTOR_EACH (action, actions)
        if (!bitset_has(unspent, *action))
            return false;
    return true;
}

static void settle(Sweep *sweep, uint32_t state, uint32_t next, uint32_t distance) {
    sweep->distances[state] = (uint16_t)distance;
    sweep->queue[sweep->queued++] = state;
    if (sweep->toward)
        sweep->toward[state] = next;
}

/* Completes the level that starts at `first` in the queue with the states that reach it for free.
 */
static void close_level(Sweep *sweep, size_t first, uint32_t level) {
    const Projection *projection = sweep->projection;
    for (size_t i = first; i < sweep->queued; i++) {
        const uint32_t state = sweep->queue[i], end = projection->first_transition[state + 1];
        for (uint32_t at = projection->first_transition[state]; at < end; at++) {
            const Transition transition = projection->transitions[at];
            if (sweep->costs[transition.label] == LABEL_FREE &&
                sweep->distances[transition.source] > level)
                settle(sweep, transition.source, state, level);
        }
    }
}

static void start_next_level(Sweep *sweep, size_t first, uint32_t level) {
    const Projection *projection = sweep->projection;
    for (size_t i = first, last = sweep->queued; i < last; i++) {
        const uint32_t state = sweep->queue[i], end = projection->first_transition[state + 1];
        for (uint32_t at = projection->first_transition[state]; at < end; at++) {
            const Transition transition = projection->transitions[at];
            const uint32_t known = sweep->distances[transition.source];
            if (known <= level)
                continue;
            sweep->costs[transition.label] = LABEL_SPENT;
            if (known > level + 1)
                settle(sweep, transition.source, state, level + 1);
        }
    }
}

static uint32_t spend(const Sweep *sweep, Word *unspent) {
    uint32_t spent = 0;
    for (uint32_t label = 0; label < sweep->projection->label_count; label++) {
        if (sweep->costs[label] != LABEL_SPENT)
            continue;
        const IdList actions = projection_actions(sweep->projection, label);
        VECTOR_EACH (action, actions)
            bitset_remove(unspent, *action);
        spent += actions.count;
    }
    return spent;
}

uint32_t projection_saturate(const Projection *projection, Word *unspent, Estimate cap,
                             uint16_t *distances, uint32_t *toward) {
    const size_t states = projection->ranks.count;
    Sweep sweep = {.projection = projection,
                   .costs = NEW_ARRAY(uint8_t, projection->label_count),
                   .distances = distances,
                   .queue = mem_resize(NULL, states, sizeof(uint32_t))};
    sweep.toward = toward;
    uint32_t costly = 0;
    for (uint32_t label = 0; label < projection->label_count; label++)
        if (all_unspent(unspent, projection_actions(projection, label))) {
            sweep.costs[label] = LABEL_COSTLY;
            costly++;
        }
    for (size_t state = 0; state < states; state++)
        distances[state] = ESTIMATE_DEAD_END;
    VECTOR_EACH (goal, projection->goals)
        settle(&sweep, *goal, NO_ID, 0);

    if (!costly && cap != ESTIMATE_DEAD_END)
        cap = 0;
    uint32_t level = 0;
    for (size_t first = 0; first < sweep.queued && level < cap && level < ESTIMATE_DEAD_END - 1;
         level++) {
        if (costly < projection->label_count)
            close_level(&sweep, first, level);
        const size_t last = sweep.queued;
        start_next_level(&sweep, first, level);
        first = last;
    }
    /* What is left is a dead end only if the sweep ran dry. */
    if (cap != ESTIMATE_DEAD_END || level == ESTIMATE_DEAD_END - 1)
        for (size_t state = 0; state < states; state++)
            if (distances[state] > level)
                distances[state] = (uint16_t)level;
    const uint32_t spent = spend(&sweep, unspent);
    free(sweep.costs);
    free(sweep.queue);
    return spent;
}
