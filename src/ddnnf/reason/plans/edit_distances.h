/* For each node at each time, and each number of a sketch's steps that are behind, the fewest
 * insertions and deletions that make the rest of the sketch a way on. It is a lower bound where the
 * graph is reduced, and where the sketch bars an operator. */
#pragma once

#include "ddnnf/reason/set.h"
#include "task/alignment.h"

typedef struct {
    const Circuit *graph;
    size_t width;        /* of a row: the sketch's steps, and one */
    size_t *first_row;   /* of each node, for the earliest time at which a plan is in it */
    uint16_t *distances; /* NULL if they would not fit in memory */
} EditDistances;

/* To be freed even after a failure. */
EditDistances edit_distances_new(const PlanSet *set, const Sketch *sketch, Work *work);
void edit_distances_free(EditDistances *table);

static inline uint16_t *edit_distances_row(const EditDistances *table, NodeId node, uint32_t time) {
    return table->distances +
           (table->first_row[node] + time - table->graph->from_start[node]) * table->width;
}

/* Whether the compared steps may end in this node at this time. */
static inline bool sketch_may_end(const Sketch *sketch, const Circuit *graph, NodeId node,
                                  uint32_t time) {
    return sketch->least_beginning == NO_ID ? circuit_is_goal(graph, node)
                                            : time >= sketch->least_beginning;
}
