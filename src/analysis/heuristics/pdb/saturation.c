/* Distances in a projection under costs of 0 and 1, and the costs that they use up.
 *
 * Whether a transition leads to a new state is unpredictable, so the loops do not jump on that. */
#include "analysis/heuristics/pdb/projection.h"

enum { LABEL_FREE = 0, LABEL_COSTLY = 1, LABEL_SPENT = 3 }; /* each has the bits of the last */
enum { INDEX_LEAD = 16, TRANSITION_LEAD = 8 };

typedef struct {
    const Projection *projection;
    uint8_t *costs; /* by label */
    uint16_t *distances;
    uint32_t *queue; /* the states in order of distance */
    size_t queued;
    uint32_t
        *crossing; /* the costly transitions into the last level from states that may be beyond */
    size_t crossing_count;
} Saturation;

/* Completes the level that starts at `first` in the queue with the states that reach it for free.
 */
static void close_level(Saturation *saturation, size_t first, uint16_t level) {
    const uint32_t *starts = saturation->projection->first_transition;
    const Transition *transitions = saturation->projection->transitions;
    const uint8_t *costs = saturation->costs;
    uint16_t *distances = saturation->distances;
    uint32_t *queue = saturation->queue, *crossing = saturation->crossing;
    size_t queued = saturation->queued, crossed = 0;
    for (size_t i = first; i < queued; i++) {
        if (i + INDEX_LEAD < queued) {
            __builtin_prefetch(&starts[queue[i + INDEX_LEAD]]);
            __builtin_prefetch(&transitions[starts[queue[i + TRANSITION_LEAD]]]);
        }
        for (uint32_t at = starts[queue[i]], end = starts[queue[i] + 1]; at < end; at++) {
            const Transition transition = transitions[at];
            const uint16_t known = distances[transition.source];
            const unsigned is_beyond = known > level, is_costly = costs[transition.label] & 1U;
            const unsigned joins = is_beyond & ~is_costly;
            distances[transition.source] = (uint16_t)(known ^ ((known ^ level) & -joins));
            queue[queued] = transition.source;
            queued += joins;
            crossing[crossed] = at;
            crossed += is_beyond & is_costly;
        }
    }
    saturation->queued = queued;
    saturation->crossing_count = crossed;
}

static void start_next_level(Saturation *saturation, uint16_t level, uint32_t *toward) {
    const Transition *transitions = saturation->projection->transitions;
    uint8_t *costs = saturation->costs;
    uint16_t *distances = saturation->distances;
    uint32_t *queue = saturation->queue;
    size_t queued = saturation->queued;
    for (const uint32_t *at = saturation->crossing, *end = at + saturation->crossing_count;
         at < end; at++) {
        const Transition transition = transitions[*at];
        const uint16_t known = distances[transition.source];
        costs[transition.label] |= (uint8_t)((known > level) * LABEL_SPENT);
        distances[transition.source] = known > level ? level + 1 : known;
        queue[queued] = transition.source;
        queued += known > level + 1;
        if (toward)
            toward[transition.source] = *at;
    }
    saturation->queued = queued;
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

uint32_t projection_saturate(const Projection *projection, Word *unspent, uint32_t served,
                             uint16_t *distances, uint32_t *toward) {
    const size_t states = projection->ranks.count;
    Saturation saturation = {
        .projection = projection,
        .costs = NEW_ARRAY(uint8_t, projection->label_count),
        .distances = distances,
        .queue = mem_resize(NULL, states + 1, sizeof(uint32_t)),
        .crossing = mem_resize(NULL, projection->transition_count + 1, sizeof(uint32_t))};
    for (uint32_t label = 0; label < projection->label_count; label++)
        saturation.costs[label] = projection_label_is_unspent(projection, label, unspent);
    memset(distances, UINT8_MAX, states * sizeof *distances);
    VECTOR_EACH (goal, projection->goals) {
        distances[*goal] = 0;
        saturation.queue[saturation.queued++] = *goal;
    }
    uint16_t level = 0;
    size_t first = 0;
    for (; first < saturation.queued && level < ESTIMATE_DEAD_END - 1; level++) {
        if (served == NO_ID || distances[served] > level)
            close_level(&saturation, first, level);
        if (served != NO_ID && distances[served] <= level)
            break;
        first = saturation.queued;
        start_next_level(&saturation, level, toward);
    }
    /* What is left is a dead end only if the queue ran dry. */
    for (size_t state = 0; first < saturation.queued && level && state < states; state++)
        distances[state] = distances[state] < level ? distances[state] : level;
    ticks_add(200 + 4 * (size_t)projection->label_count +
              projection->first_action[projection->label_count] + states +
              saturation.queued * (15 + 4 * projection->transition_count / states));
    const uint32_t spent = spend(&saturation, unspent);
    free(saturation.costs);
    free(saturation.queue);
    free(saturation.crossing);
    return spent;
}

uint32_t projection_step(const Projection *projection, uint32_t state, uint32_t *label) {
    const uint32_t at = projection->toward[state];
    if (at == NO_ID)
        return NO_ID;
    *label = projection->transitions[at].label;
    size_t target = 0;
    for (size_t after = projection->ranks.count; after - target > 1;) {
        const size_t middle = (target + after) / 2;
        *(projection->first_transition[middle] <= at ? &target : &after) = middle;
    }
    return (uint32_t)target;
}
