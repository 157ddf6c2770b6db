/* Keeps a run's latest route on each task under the XDG state directory, as an ordinary saved
 * route.
 *
 * Every run writes files of its own, and holds a lock for as long as it lives. So its routes are
 * offered to others only once it has ended, however it did. */
#pragma once

#include "space/space.h"

#include <time.h>

typedef struct Recovery Recovery;

/* Before any thread, for it changes the environment. */
Recovery *recovery_new(void);
/* Accepts NULL. The run's routes are then left for others. */
void recovery_free(Recovery *recovery);

/* Saves the route, or forgets the one that this run saved if the route is empty. */
MUST_CHECK bool recovery_save(Recovery *recovery, const Space *space, Error *error);

typedef struct {
    char *path;
    struct timespec saved_at;
} LeftRoute;

typedef VECTOR(LeftRoute) LeftRoutes;

/* What runs that have ended left on this task, the latest first. */
LeftRoutes recovery_find(Recovery *recovery, const Space *space);
/* Deletes its file, and takes it off the list. */
MUST_CHECK bool left_routes_discard(LeftRoutes *routes, size_t position, Error *error);
void left_routes_free(LeftRoutes *routes);
