#include "ddnnf/reason/graph/occurrence.h"

#include "ddnnf/trim.h"

enum { OUT_OF_REACH = UINT16_MAX };

typedef struct {
    Circuit base;
    ProbeTable test;
    bool wanted;
    uint16_t *distances; /* to a goal, for the copies before the test has held */

    Circuit *live;
    uint32_t *origins;
    uint32_t *keys;  /* of each copy: twice its base node, plus one once the test has held */
    NodeId *copy_of; /* by key, plus one */
    bool narrower;
} Occurrence;

/* Where the test is sure to hold yet, it may as well have done. */
static inline bool is_sure(const Occurrence *own, NodeId node) {
    return own->wanted && !(own->test.outlooks[node] & CAN_MISS);
}

static inline uint32_t distance_from(const Occurrence *own, NodeId node) {
    const Circuit *base = &own->base;
    if (circuit_is_goal(base, node) && bitset_has(own->test.at_end, node) == own->wanted)
        return 0;
    uint32_t nearest = OUT_OF_REACH;
    for (size_t edge = base->first_edge[node];
         edge < base->first_edge[node + 1] && nearest >= base->to_goal[node]; edge++) {
        const NodeId target = base->edges[edge].target;
        uint32_t distance = own->distances[target];
        if (__builtin_expect(bitset_has(own->test.on_edge, edge), false))
            distance = own->wanted ? base->to_goal[target] : OUT_OF_REACH;
        nearest = distance < nearest ? distance : nearest;
    }
    return nearest + 1;
}

/* Sweeps from the last node. A sweep misses only edges that lead back, and those cost a step. So
 * the plans that it finds are longer than the shortest that the sweep before it found. */
static void find_distances(const Occurrence own, Work *work) {
    const Circuit *base = &own.base;
    NodeId *open = WORK_ARRAY(work, NodeId, base->state_count);
    size_t count = 0;
    for (NodeId node = base->state_count; node-- > 0 && work_spend(work, 2);) {
        own.distances[node] = is_sure(&own, node) ? base->to_goal[node] : OUT_OF_REACH;
        open[count] = node;
        count += !is_sure(&own, node);
    }
    for (uint32_t least = 0; least <= base->limit && work_poll(work);) {
        uint32_t shortest = base->limit;
        size_t kept = 0;
        for (size_t i = 0; i < count && circuit_visit(base, open[i], 2, work); i++) {
            const NodeId node = open[i];
            const uint32_t depth = base->from_start[node];
            if (depth + own.distances[node] <= least)
                continue;
            const uint32_t distance = distance_from(&own, node);
            if (distance < own.distances[node] && depth + distance <= base->limit) {
                own.distances[node] = (uint16_t)distance;
                shortest = depth + distance < shortest ? depth + distance : shortest;
            }
            open[kept] = node;
            kept += own.distances[node] != base->to_goal[node];
        }
        count = base->first_recurring <= base->limit ? kept : 0;
        least = shortest + 1;
    }
    free(open);
}

static inline NodeId add_copy(const Occurrence *own, uint32_t key, uint32_t depth,
                              uint32_t distance) {
    Circuit *live = own->live;
    const NodeId id = live->state_count++;
    own->keys[id] = key;
    live->from_start[id] = (uint16_t)depth;
    live->to_goal[id] = (uint16_t)distance;
    return own->copy_of[key] = id + 1;
}

static ALWAYS_INLINE void copy_node(Occurrence *own, NodeId id, const bool has_held) {
    const Circuit *base = &own->base;
    Circuit *live = own->live;
    const NodeId node = own->keys[id] / 2;
    const uint32_t depth = live->from_start[id] + 1U, left = base->limit + 1 - depth;
    for (size_t i = 0; i < base->words; i++)
        live->packed[(size_t)id * base->words + i] = base->packed[(size_t)node * base->words + i];
    own->narrower |= live->to_goal[id] != base->to_goal[node];
    Edge *const edges = live->edges;
    size_t count = live->edge_count;
    const size_t lead = circuit_lead(base, node);
    EDGES_EACH (edge, base, node) {
        __builtin_prefetch(own->copy_of + 2 * (size_t)edge[lead].target);
        const size_t position = (size_t)(edge - base->edges);
        const bool holds = has_held || bitset_has(own->test.on_edge, position);
        const uint32_t distance = !holds        ? own->distances[edge->target]
                                  : own->wanted ? base->to_goal[edge->target]
                                                : OUT_OF_REACH;
        if (distance >= left) {
            own->narrower |= base->to_goal[edge->target] < left;
            continue;
        }
        const uint32_t key = 2 * edge->target + (holds || is_sure(own, edge->target));
        const NodeId copy =
            own->copy_of[key] ? own->copy_of[key] : add_copy(own, key, depth, distance);
        if (own->origins)
            own->origins[count] = (uint32_t)position;
        edges[count++] = (Edge){edge->label, copy - 1};
    }
    live->first_edge[id + 1] = live->edge_count = count;
}

/* Returns whether any plan is left out. */
static bool copy_live_part(Occurrence own, Work *work) {
    if (own.distances[0] == OUT_OF_REACH)
        return true;
    add_copy(&own, 0, 0, own.distances[0]);
    for (NodeId id = 0;
         id < own.live->state_count && circuit_visit(&own.base, own.keys[id] / 2, 6, work); id++)
        if (own.keys[id] % 2)
            copy_node(&own, id, true);
        else
            copy_node(&own, id, false);
    return own.narrower;
}

Circuit *circuit_by_occurrence(const Readings *readings, bool wanted, uint32_t **origins,
                               Work *work) {
    const Circuit *base = readings->graph;
    Occurrence own = {.base = *base, .test = readings->tables[0], .wanted = wanted};
    if (!(own.test.outlooks[0] & (wanted ? CAN_MISS : CAN_HIT)))
        return NULL;
    const size_t nodes = (size_t)base->state_count << wanted, edges = base->edge_count << wanted;
    own.distances = WORK_ARRAY(work, uint16_t, base->state_count);
    own.keys = WORK_ARRAY(work, uint32_t, nodes);
    own.copy_of = WORK_ARRAY(work, NodeId, 2 * (size_t)base->state_count);
    own.origins = origins ? WORK_ARRAY(work, uint32_t, edges) : NULL;
    find_distances(own, work);
    const bool is_made = !work->failed &&
                         work_note(work, circuit_allocate(base, nodes, edges, work->budget,
                                                          &own.live, work->error)) &&
                         copy_live_part(own, work) && !work->failed;
    free(own.distances);
    free(own.keys);
    free(own.copy_of);
    if (!is_made) {
        free(own.origins);
        circuit_free(own.live);
        return NULL;
    }
    if (origins)
        *origins = mem_resize(own.origins, own.live->edge_count, sizeof *own.origins);
    circuit_finish(own.live);
    return own.live;
}
