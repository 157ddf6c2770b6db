#include "space/history.h"

enum { MOST_ROUTES = 500 };

History history_new(Entries first) {
    History history = {0};
    VECTOR_PUSH(history.changes, (RouteChange){.route = first});
    return history;
}

/* Frees the route, and those of its entries that the neighbour does not share. Shared entries have
 * the same order in both, so each search starts where the last one ended. */
static void free_unshared(Entries *route, const Entries *neighbour) {
    size_t from = 0;
    VECTOR_EACH (entry, *route) {
        size_t at = from;
        while (at < neighbour->count && neighbour->items[at].argument != entry->argument)
            at++;
        if (at < neighbour->count)
            from = at + 1;
        else
            entry_free(entry);
    }
    VECTOR_FREE(*route);
}

static void keep_first(History *history, size_t count) {
    while (history->changes.count > count) {
        Entries last = VECTOR_POP(history->changes).route;
        free_unshared(&last, &VECTOR_LAST(history->changes).route);
    }
}

void history_free(History *history) {
    keep_first(history, 1);
    entries_free(&history->changes.items[0].route);
    VECTOR_FREE(history->changes);
}

void history_push(History *history, Entries route) {
    keep_first(history, history->current + 1);
    VECTOR_PUSH(history->changes, (RouteChange){.route = route});
    if (history->changes.count > MOST_ROUTES) {
        free_unshared(&history->changes.items[0].route, &history->changes.items[1].route);
        VECTOR_REMOVE(history->changes, 0);
    }
    history->current = history->changes.count - 1;
}
