/* Distances in a projection under costs of 0 and 1, and the costs that they use up. */
#include "analysis/heuristics/pdb/projection.h"

enum { LABEL_FREE = 0, LABEL_COSTLY = 1, LABEL_SPENT = 3 }; /* each has the bits of the last */

typedef struct {
    const Projection *projection;
    uint8_t *costs; /* by label */
    uint16_t *distances;
    uint32_t *toward;
    uint32_t *queue; /* the states in order of distance */
    size_t queued;
} Saturation;

static bool all_unspent(const Word *unspent, IdList actions) {
    VECTOR_EACH (action, actions)
        if (!bitset_has(unspent, *action))
            return false;
    return true;
}

static void settle(Saturation *saturation, uint32_t state, uint32_t next, uint32_t distance) {
    saturation->distances[state] = (uint16_t)distance;
    saturation->queue[saturation->queued++] = state;
    if (saturation->toward)
        saturation->toward[state] = next;
}

/* Completes the level that starts at `first` in the queue with the states that reach it for free.
 */
static void close_level(Saturation *saturation, size_t first, uint32_t level) {
    const Projection *projection = saturation->projection;
    const uint16_t *distances = saturation->distances;
    const uint8_t *costs = saturation->costs;
    for (size_t i = first; i < saturation->queued; i++) {
        const uint32_t state = saturation->queue[i];
        const Transition *end = projection->transitions + projection->first_transition[state + 1];
        for (const Transition *at = projection->transitions + projection->first_transition[state];
             at < end; at++)
            if (distances[at->source] * (uint32_t)(costs[at->label] == LABEL_FREE) > level)
                settle(saturation, at->source, state, level);
    }
}

/* Both loops are written so that their one jump is seldom taken. */
static void start_next_level(Saturation *saturation, size_t first, uint32_t level) {
    const Projection *projection = saturation->projection;
    const uint16_t *distances = saturation->distances;
    uint8_t *costs = saturation->costs;
    for (size_t i = first, last = saturation->queued; i < last; i++) {
        const uint32_t state = saturation->queue[i];
        const Transition *end = projection->transitions + projection->first_transition[state + 1];
        for (const Transition *at = projection->transitions + projection->first_transition[state];
             at < end; at++) {
            const uint32_t known = distances[at->source];
            costs[at->label] |= (uint8_t)((known > level) * LABEL_SPENT);
            if (known > level + 1)
                settle(saturation, at->source, state, level + 1);
        }
    }
}

static uint32_t spend(const Saturation *saturation, Word *unspent) {
    uint32_t spent = 0;
    for (uint32_t label = 0; label < saturation->projection->label_count; label++) {
        if (saturation->costs[label] != LABEL_SPENT)
            continue;
        const IdList actions = projection_actions(saturation->projection, label);
        VECTOR_EACH (action, actions)
            bitset_remove(unspent, *action);
        spent += actions.count;
    }
    return spent;
}

uint32_t projection_saturate(const Projection *projection, Word *unspent, Estimate cap,
                             uint16_t *distances, uint32_t *toward) {
    const size_t states = projection->ranks.count;
    Saturation saturation = {.projection = projection,
                             .costs = NEW_ARRAY(uint8_t, projection->label_count),
                             .distances = distances,
                             .queue = mem_resize(NULL, states, sizeof(uint32_t))};
    saturation.toward = toward;
    uint32_t costly = 0;
    for (uint32_t label = 0; label < projection->label_count; label++)
        if (all_unspent(unspent, projection_actions(projection, label))) {
            saturation.costs[label] = LABEL_COSTLY;
            costly++;
        }
    for (size_t state = 0; state < states; state++)
        distances[state] = ESTIMATE_DEAD_END;
    VECTOR_EACH (goal, projection->goals)
        settle(&saturation, *goal, NO_ID, 0);

    if (!costly && cap != ESTIMATE_DEAD_END)
        cap = 0;
    uint32_t level = 0;
    for (size_t first = 0;
         first < saturation.queued && level < cap && level < ESTIMATE_DEAD_END - 1; level++) {
        if (costly < projection->label_count)
            close_level(&saturation, first, level);
        const size_t last = saturation.queued;
        start_next_level(&saturation, first, level);
        first = last;
    }
    /* What is left is a dead end only if the queue ran dry. */
    if (cap != ESTIMATE_DEAD_END || level == ESTIMATE_DEAD_END - 1)
        for (size_t state = 0; state < states; state++)
            if (distances[state] > level)
                distances[state] = (uint16_t)level;
    const uint32_t spent = spend(&saturation, unspent);
    free(saturation.costs);
    free(saturation.queue);
    return spent;
}
