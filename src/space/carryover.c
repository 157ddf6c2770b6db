/* Carrying a route over to a task that is read anew, and may have changed. */
#include "space/fit.h"
#include "space/saved.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

void carryover_free(Carryover *carryover) {
    entries_free(&carryover->dropped);
    strings_free(&carryover->restored);
    carryover->task_changed = false;
}

static bool same_reasons(const Entries *old, const Entries *fitted) {
    bool same = old->count == fitted->count;
    for (size_t i = 0; same && i < old->count; i++) {
        const char *before = old->items[i].reason, *after = fitted->items[i].reason;
        same = before && after ? strcmp(before, after) == 0 : before == after;
    }
    return same;
}

bool space_retry(Space *space, Budget *budget, Carryover *carryover, Error *error) {
    if (!space_set_aside(space)->count)
        return true;
    Entries old = entries_detached(space_whole_route(space)), fitted = {0};
    const bool done = route_fit(space, &old, false, budget, &fitted, carryover, error);
    if (done && !same_reasons(&old, &fitted))
        space_set_route(space, fitted);
    else
        entries_free(&fitted);
    entries_free(&old);
    return done;
}

/* `same_settings`: they are those under which the route was made. */
static bool restore(const SavedRoute *saved, bool same_settings, Budget *budget, Space **restored,
                    Carryover *carryover, Error *error) {
    Space *space;
    if (!space_open(&saved->settings, budget, &space, error))
        return false;
    carryover->task_changed = space_loaded(space)->fingerprint != saved->fingerprint;
    Entries route;
    if (!route_fit(space, &saved->entries, same_settings && !carryover->task_changed, budget,
                   &route, carryover, error)) {
        carryover_free(carryover);
        space_free(space);
        return false;
    }
    space_begin_route(space, route);
    *restored = space;
    return true;
}

static bool check_file(const char *route, size_t line, const char *file, Error *error) {
    return !file || access(file, F_OK) == 0 ||
           FAIL(error, ERROR_SYSTEM,
                "%s:%zu:1: error: cannot read %s: %s\nIf the task has moved, put its new path on "
                "that line.",
                route, line, file, strerror(errno));
}

/* A route that was moved without its task still fits an open task with the same text. */
static bool find_files(const char *route, const Space *current, SavedRoute *saved, Error *error) {
    settings_set_files(&saved->settings, saved->domain_path, saved->problem_path);
    if (check_file(route, saved->domain_line, saved->domain_path, error) &&
        check_file(route, saved->problem_line, saved->problem_path, error))
        return true;
    const LoadedTask *loaded = current ? space_loaded(current) : NULL;
    if (!loaded || loaded->fingerprint != saved->fingerprint)
        return false;
    error_clear(error);
    settings_set_files(&saved->settings, loaded->domain_path, loaded->problem_path);
    return true;
}

bool space_resume(const char *path, const Space *current, const Settings *settings, Budget *budget,
                  Space **space, Carryover *carryover, Error *error) {
    SavedRoute saved;
    bool done = saved_route_read(path, &saved, error) && find_files(path, current, &saved, error);
    if (done) {
        const bool same_settings = !settings->horizon_given && !settings->max_cost_given &&
                                   (saved.settings.keep_noops || !settings->keep_noops);
        saved.settings = settings_resumed(saved.settings, settings);
        done = restore(&saved, same_settings, budget, space, carryover, error);
    }
    saved_route_free(&saved);
    return done;
}

bool space_reopen(const Space *space, const char *first, const char *second, Budget *budget,
                  Space **fresh, Carryover *carryover, Error *error) {
    SavedRoute saved = {.fingerprint = space_loaded(space)->fingerprint,
                        .settings = *space_settings(space),
                        .entries = entries_detached(space_whole_route(space))};
    saved.settings.first_path = first;
    saved.settings.second_path = second;
    const bool done = restore(&saved, true, budget, fresh, carryover, error);
    saved_route_free(&saved);
    return done;
}
