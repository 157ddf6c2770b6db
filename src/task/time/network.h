/* The simple temporal network of an event sequence, and its earliest solution (Dechter, Meiri and
 * Pearl, "Temporal constraint networks", AIJ 1991). */
#pragma once

#include "task/plan.h"
#include "task/time/zone.h"

/* How far a point comes after the one before it: by the gap, by a hair, by 0, or not at all. */
typedef enum { SPACING_GAP, SPACING_HAIR, SPACING_TIE, SPACING_FREE } Spacing;

/* An event of the network. A whole action with a duration gives two. */
typedef struct {
    EventTiming timing;
    uint32_t step;
    size_t start; /* of an end; otherwise its own index */
    size_t end;   /* likewise of a start; SIZE_MAX while it runs */
    Rational time;
    Rational earliest; /* may be undefined */
    size_t cause;      /* the point that last delayed it, or SIZE_MAX */
    Spacing spacing;
    IdVector waits; /* other points that it follows by the gap */
} TimePoint;

typedef struct {
    const Task *task;
    const Plan *plan;
    VECTOR(TimePoint) points;
} Network;

Network network_of(const Task *task, const Plan *plan);
void network_free(Network *network);

/* Gives the points their times. If there are none it gives a point that is too late, and otherwise
 * NULL. The causes of that point run in a circle, unless it is a timed event. */
const TimePoint *network_find_late(const Network *network, Rational gap);
/* The point that so many causes lead back to; NULL if they end sooner. */
const TimePoint *network_cause(const Network *network, const TimePoint *point, size_t steps);
