/* Whether steps can lead from the start to a state that has a formula, and the shortest way there.
 * The horizon, the route and trajectory constraints play no part. */
#pragma once

#include "space/space.h"

/* What is proved about the ways to some states. The caller frees `best`. */
typedef struct {
    Existence best;    /* the shortest one found */
    uint32_t at_least; /* none has fewer steps; NO_ID if there is none */
} Way;

static inline bool way_is_shortest(const Way *way) {
    return way->best.exists && way->best.plan.count == way->at_least;
}

/* Once there is a way, it seeks the shortest for at most `patience`, unless that is 0. It fills
 * `way` also when it is stopped, and the same question then goes on from there. *engine is
 * ENGINE_AUTO where none was needed. */
MUST_CHECK bool reach_state(Space *space, const Query *formula, Ticks patience, Budget *budget,
                            Way *way, Engine *engine, Error *error);
