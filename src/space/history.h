/* The routes that undo and redo move through. It keeps a bounded number of them, and neighbours
 * share the entries that they have in common. */
#pragma once

#include "space/entry.h"
#include "space/settings.h"

/* The horizon, with what it was set from. */
typedef struct {
    HorizonSpec spec;
    uint32_t steps;
    bool is_provisional;
} HorizonSetting;

typedef struct {
    Entries route;
    bool stretched; /* the change to this route also made the horizon longer */
    HorizonSetting before, after;
} RouteChange;

typedef struct {
    VECTOR(RouteChange) changes; /* never empty; only consecutive routes share an entry */
    size_t current;
} History;

/* Takes over the route that no undo goes beyond. */
History history_new(Entries first);
void history_free(History *history);

static inline const Entries *history_route(const History *history) {
    return &history->changes.items[history->current].route;
}

/* Takes over a route, made of entries of the current one and of new ones, and forgets what could
 * have been redone. */
void history_push(History *history, Entries route);
