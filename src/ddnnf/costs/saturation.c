#include "ddnnf/costs/saturation.h"

#include "analysis/relaxed/hmax.h"

/* Only a dead end is infinitely far. */
static uint32_t add_distances(uint32_t a, uint32_t b) {
    if (a == HMAX_INFINITE || b == HMAX_INFINITE)
        return HMAX_INFINITE;
    return a < HMAX_INFINITE - b ? a + b : HMAX_INFINITE - 1;
}

CostSaturation saturation_new(const Projection *projection, const uint32_t *costs) {
    uint32_t *label_costs = ids_new_unset(projection->label_count);
    for (uint32_t label = 0; label < projection->label_count; label++) {
        const IdList actions = projection_actions(projection, label);
        VECTOR_EACH (id, actions)
            label_costs[label] = costs[*id] < label_costs[label] ? costs[*id] : label_costs[label];
    }
    uint32_t *distances = ids_new_unset(projection->ranks.count);
    RadixHeap queue = {0};
    VECTOR_EACH (goal, projection->goals)
        radix_heap_push(&queue, distances[*goal] = 0, *goal);
    for (RadixEntry next; radix_heap_pop(&queue, &next);) {
        if (next.key != distances[next.id])
            continue;
        for (uint32_t at = projection->first_transition[next.id];
             at < projection->first_transition[next.id + 1]; at++) {
            const Transition step = projection->transitions[at];
            const uint32_t distance = add_distances(next.key, label_costs[step.label]);
            if (distance < distances[step.source])
                radix_heap_push(&queue, distances[step.source] = distance, step.source);
        }
    }
    radix_heap_free(&queue);
    return (CostSaturation){projection, label_costs, distances};
}

void saturation_free(CostSaturation *saturation) {
    free(saturation->label_costs);
    free(saturation->distances);
}

void saturation_cap(CostSaturation *saturation, uint32_t cap) {
    for (size_t state = 0; state < saturation->projection->ranks.count; state++)
        if (saturation->distances[state] != HMAX_INFINITE && saturation->distances[state] > cap)
            saturation->distances[state] = cap;
}

uint64_t saturation_spend(CostSaturation *saturation, uint32_t *costs, const uint32_t *earlier) {
    const Projection *projection = saturation->projection;
    uint32_t *distances = saturation->distances, *needed = saturation->label_costs;
    memset(needed, 0, projection->label_count * sizeof *needed);
    for (size_t state = 0; state < projection->ranks.count; state++)
        for (uint32_t at = projection->first_transition[state];
             at < projection->first_transition[state + 1]; at++) {
            const Transition step = projection->transitions[at];
            if (distances[step.source] > distances[state] &&
                distances[step.source] - distances[state] > needed[step.label])
                needed[step.label] = distances[step.source] - distances[state];
        }
    uint64_t spent = 0;
    for (uint32_t label = 0; label < projection->label_count; label++) {
        const IdList actions = projection_actions(projection, label);
        spent += (uint64_t)needed[label] * actions.count;
        for (uint32_t i = 0; costs && i < actions.count; i++)
            costs[actions.items[i]] -= needed[label];
    }
    for (size_t state = 0; earlier && state < projection->ranks.count; state++)
        distances[state] = add_distances(distances[state], earlier[state]);
    return spent;
}
