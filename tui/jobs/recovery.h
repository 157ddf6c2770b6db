/* Keeps each task's latest route under the XDG state directory, as an ordinary saved route. */
#pragma once

#include "space/space.h"

/* Saves the route, or forgets the saved one if the route is empty. Sets the error if it cannot. */
void recovery_save(const Space *space, Error *error);

/* A route that was left on a task. Starts as {0}, for none. */
typedef struct {
    char *path;
    Text summary;       /* its horizon and entries, one to a line */
    Text given_horizon; /* the one that the user has asked for this time, if any */
} Offer;

Offer recovery_find(const Space *space);
/* Leaves it as {0}. */
void offer_free(Offer *offer);
