/* Keeps this run's latest route on each task in the state folder, as an ordinary saved route.
 *
 * Every run writes files of its own, and holds a lock for as long as it lives. So its routes are
 * offered to others only once it has ended, however it did. */
#pragma once

#include "space/space.h"

#include <time.h>

/* Takes a copy of the route in memory, for the next two functions. Only the thread that uses the
 * space calls this and recovery_save. */
void recovery_note(const Space *space);
/* Notes the route and saves it. If it is empty, the one that this run saved is deleted. */
MUST_CHECK bool recovery_save(const Space *space, Error *error);

typedef struct {
    const char *text; /* NULL if no route was noted */
    const char *path; /* NULL if it could not be saved */
} RescuedRoute;

/* For a process that is about to end: saves the route that was noted last. Any thread may call it,
 * once. It allocates nothing. */
RescuedRoute recovery_rescue(void);

typedef struct {
    char *path;
    struct timespec saved_at;
} LeftRoute;

typedef VECTOR(LeftRoute) LeftRoutes;

/* What runs that have ended left on this task, the latest first. */
LeftRoutes recovery_find(const Space *space);
/* Deletes its file, and takes it off the list. */
MUST_CHECK bool left_routes_discard(LeftRoutes *routes, size_t position, Error *error);
void left_routes_free(LeftRoutes *routes);
