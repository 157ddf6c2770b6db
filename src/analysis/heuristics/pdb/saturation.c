/* Goal distances in a projection, and the saturated costs: the least that preserve them. */
#include "analysis/heuristics/pdb/projection.h"

#include "base/containers/radix_heap.h"

uint32_t projection_label_cost(const Projection *projection, uint32_t label,
                               const uint32_t *costs) {
    const IdList actions = projection_actions(projection, label);
    uint32_t least = MOST_PDB_DISTANCE;
    for (uint32_t i = 0; i < actions.count && least; i++)
        least = costs[actions.items[i]] < least ? costs[actions.items[i]] : least;
    return least;
}

/* Dijkstra's algorithm from the goals. Returns the distance at which it has stopped. */
static uint32_t find_distances(const Projection *projection, const uint16_t *label_costs,
                               uint32_t perimeter, uint16_t *distances, uint32_t *toward) {
    memset(distances, UINT8_MAX, projection->ranks.count * sizeof *distances);
    RadixHeap queue = {0};
    VECTOR_EACH (goal, projection->goals)
        radix_heap_push(&queue, distances[*goal] = 0, *goal);
    uint32_t radius = MOST_PDB_DISTANCE;
    for (RadixEntry next; radix_heap_pop(&queue, &next);) {
        if (perimeter != NO_ID && next.key >= distances[perimeter]) {
            radius = distances[perimeter];
            break;
        }
        if (next.key != distances[next.id])
            continue;
        TRANSITIONS_EACH(transition, projection, next.id) {
            const uint32_t sum = next.key + label_costs[transition->label];
            const uint16_t distance = (uint16_t)(sum < MOST_PDB_DISTANCE ? sum : MOST_PDB_DISTANCE);
            if (distance >= distances[transition->source])
                continue;
            radix_heap_push(&queue, distances[transition->source] = distance, transition->source);
            if (toward)
                toward[transition->source] = (uint32_t)(transition - projection->transitions);
        }
    }
    radix_heap_free(&queue);
    return radius;
}

uint64_t projection_saturate(const Projection *projection, uint32_t *costs, uint32_t perimeter,
                             uint16_t *distances, uint32_t *toward) {
    const size_t states = projection->ranks.count;
    uint16_t *label_costs = NEW_ARRAY(uint16_t, projection->label_count);
    for (uint32_t label = 0; label < projection->label_count; label++)
        label_costs[label] = (uint16_t)projection_label_cost(projection, label, costs);
    const uint32_t radius = find_distances(projection, label_costs, perimeter, distances, toward);
    for (size_t state = 0; perimeter != NO_ID && state < states; state++)
        distances[state] = distances[state] < radius ? distances[state] : (uint16_t)radius;

    uint16_t *saturated = memset(label_costs, 0, projection->label_count * sizeof *label_costs);
    size_t settled = 0;
    for (size_t state = 0; state < states; state++) {
        const int distance = distances[state];
        if ((uint32_t)distance >= radius)
            continue;
        settled++;
        TRANSITIONS_EACH(transition, projection, state) {
            const int fall = distances[transition->source] - distance,
                      known = saturated[transition->label];
            saturated[transition->label] = (uint16_t)(fall > known ? fall : known);
        }
    }
    uint64_t total = 0;
    for (uint32_t label = 0; label < projection->label_count; label++) {
        const IdList actions = projection_actions(projection, label);
        for (uint32_t i = 0; saturated[label] && i < actions.count; i++)
            costs[actions.items[i]] -= saturated[label];
        total += (uint64_t)saturated[label] * actions.count;
    }
    free(saturated);
    ticks_add(300 + 4 * (size_t)projection->label_count +
              projection->first_action[projection->label_count] + states +
              settled * (25 + 4 * projection->transition_count / states));
    return total;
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
