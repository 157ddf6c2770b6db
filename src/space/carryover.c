/* Carrying a route over to a task that is read anew, and may have changed. */
#include "space/saved.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

/* Which entries can be in force is decided first for those that were, for they include all that the
 * user has chosen since the others were set aside. A step is only ever in force after the very
 * steps that it was taken after. */

typedef struct {
    const Entry *old;
    PrefixKey through; /* for a step: the steps up to and including it */
    Entry fitted;      /* {0} for a step that the user has taken again meanwhile */
} FitCandidate;

typedef struct {
    Space *space;
    Budget *budget;
    VECTOR(FitCandidate) candidates; /* in the route's order */
    Entries kept;                    /* borrowed from those that are in force */
    VECTOR(PrefixKey) prefixes;      /* of the kept steps, from none to all of them */
} Fitting;

/* ---- One entry ---- */

static void set_aside(FitCandidate *candidate, const char *reason) {
    const Entry *old = candidate->old;
    entry_free(&candidate->fitted);
    candidate->fitted =
        (Entry){old->kind, mem_strdup(old->argument),
                .reason = mem_strndup(reason, strcspn(reason, "\n")), .after = old->after};
}

static bool is_kept(const Fitting *fitting, PrefixKey prefix) {
    return prefix.steps < fitting->prefixes.count &&
           prefix_keys_equal(fitting->prefixes.items[prefix.steps], prefix);
}

/* NULL if the step was taken after exactly the steps that are kept so far. */
static const char *why_misplaced(const Fitting *fitting, const Entry *step) {
    if (prefix_keys_equal(step->after, VECTOR_LAST(fitting->prefixes)))
        return NULL;
    if (is_kept(fitting, step->after))
        return "another step has taken its place";
    VECTOR_EACH (other, fitting->candidates)
        if (prefix_keys_equal(other->through, step->after))
            return "it follows a step that is set aside";
    return "the steps before it are no longer the same";
}

static bool leaves_plan(const Fitting *fitting, const Entries *entries, bool *exists,
                        Error *error) {
    Space *space = fitting->space;
    PlanScope scope;
    if (!space_scope(space, fitting->budget, &scope, error))
        return false;
    scope.constraints.count -= space_route(space)->count;
    return entries_leave_plan(space_portfolio(space), scope, entries, fitting->budget, exists,
                              error);
}

/* Gives the entry its query, or sets it aside, without asking an engine. */
static void read_entry(const Fitting *fitting, FitCandidate *candidate) {
    const Entry *old = candidate->old;
    const bool is_step = old->kind == ENTRY_STEP;
    entry_free(&candidate->fitted);
    if (is_step && is_kept(fitting, candidate->through))
        return;
    const char *misplaced = is_step ? why_misplaced(fitting, old) : NULL;
    Error error = {0};
    if (misplaced)
        set_aside(candidate, misplaced);
    else if (!entry_parse(space_task(fitting->space), old->kind, old->argument,
                          old->after.steps + 1, &candidate->fitted, &error))
        set_aside(candidate, error.message);
    else if (is_step && !candidate->fitted.query->atoms.ids.count)
        set_aside(candidate, "it can never be applied");
    error_clear(&error);
}

/* ---- A group of entries ---- */

/* If `checked`, each must leave a plan together with those that are kept before it. */
static bool keep_each(Fitting *fitting, const IdVector *group, bool checked, Error *error) {
    VECTOR_EACH (id, *group) {
        FitCandidate *candidate = &fitting->candidates.items[*id];
        read_entry(fitting, candidate);
        if (!candidate->fitted.query)
            continue;
        VECTOR_PUSH(fitting->kept, candidate->fitted);
        bool exists = true;
        if (checked && !leaves_plan(fitting, &fitting->kept, &exists, error))
            return false;
        if (!exists) {
            fitting->kept.count--;
            set_aside(candidate, "it would leave no plan");
        } else if (candidate->old->kind == ENTRY_STEP) {
            VECTOR_PUSH(fitting->prefixes, candidate->through);
        }
    }
    return true;
}

/* Most often the whole group fits, which takes one question. */
static bool keep_group(Fitting *fitting, const IdVector *group, bool was_in_force, Error *error) {
    const size_t kept = fitting->kept.count, prefixes = fitting->prefixes.count;
    bool with_group = true, task_has_plan = true;
    if (!keep_each(fitting, group, false, error) ||
        (fitting->kept.count > kept && !leaves_plan(fitting, &fitting->kept, &with_group, error)) ||
        (!with_group && was_in_force &&
         !leaves_plan(fitting, &(Entries){0}, &task_has_plan, error)))
        return false;
    /* A task without any plan is no fault of the route. */
    if (with_group || !task_has_plan)
        return true;
    fitting->kept.count = kept;
    fitting->prefixes.count = prefixes;
    return keep_each(fitting, group, true, error);
}

/* By step number. Of two with the same, the one that the user chose later comes first. */
static int compare_steps(const void *left, const void *right, void *context) {
    const FitCandidate *candidates = context;
    const uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    const uint32_t first = candidates[a].through.steps, second = candidates[b].through.steps;
    return first != second ? (first > second) - (first < second) : (a < b) - (a > b);
}

/* Sorts the group's steps by their numbers, and leaves its other entries where they are. Steps can
 * be out of order where the user took a step back and took it again, while those after it were set
 * aside. */
static void order_steps(const Fitting *fitting, IdVector *group) {
    FitCandidate *candidates = fitting->candidates.items;
    IdVector steps = {0};
    VECTOR_EACH (id, *group)
        if (candidates[*id].through.steps)
            VECTOR_PUSH(steps, *id);
    if (!steps.count)
        return;
    sort_with(steps.items, steps.count, sizeof *steps.items, compare_steps, candidates);
    const uint32_t *next = steps.items;
    VECTOR_EACH (id, *group)
        if (candidates[*id].through.steps)
            *id = *next++;
    VECTOR_FREE(steps);
}

/* ---- The route ---- */

static bool decide(Fitting *fitting, bool settled, Error *error) {
    IdVector in_force = {0}, aside = {0};
    for (uint32_t id = 0; id < fitting->candidates.count; id++) {
        FitCandidate *candidate = &fitting->candidates.items[id];
        IdVector *group = candidate->old->reason ? &aside : &in_force;
        VECTOR_PUSH(*group, id);
        if (candidate->old->reason)
            set_aside(candidate, candidate->old->reason);
    }
    order_steps(fitting, &aside);
    const bool done = settled ? keep_each(fitting, &in_force, false, error)
                              : keep_group(fitting, &in_force, true, error) &&
                                    keep_group(fitting, &aside, false, error);
    VECTOR_FREE(in_force);
    VECTOR_FREE(aside);
    return done;
}

static void note_changes(const Fitting *fitting, Carryover *carryover) {
    VECTOR_EACH (candidate, fitting->candidates) {
        const char *reason = candidate->fitted.reason;
        if (reason && !candidate->old->reason)
            VECTOR_PUSH(carryover->dropped,
                        (Entry){candidate->old->kind, mem_strdup(candidate->old->argument),
                                .reason = mem_strdup(reason)});
        else if (!reason && candidate->old->reason)
            VECTOR_PUSH(carryover->restored, entry_command(candidate->old));
    }
}

static Entries take_route(const Fitting *fitting) {
    const FitCandidate *candidates = fitting->candidates.items;
    IdVector in_force = {0};
    for (uint32_t id = 0; id < fitting->candidates.count; id++)
        if (candidates[id].fitted.query)
            VECTOR_PUSH(in_force, id);
    order_steps(fitting, &in_force);
    Entries route = {0};
    size_t placed = 0;
    VECTOR_EACH (candidate, fitting->candidates) {
        if (candidate->fitted.reason)
            VECTOR_PUSH(route, candidate->fitted);
        else if (candidate->fitted.query)
            VECTOR_PUSH(route, candidates[in_force.items[placed++]].fitted);
    }
    VECTOR_FREE(in_force);
    return route;
}

/* Makes a whole route for the space from detached entries, and notes what that changes. The space's
 * own route plays no part. A `settled` route was made for this task and these settings, so no
 * engine is asked, and what was set aside stays so. */
static bool route_fit(Space *space, const Entries *detached, bool settled, Budget *budget,
                      Entries *fitted, Carryover *carryover, Error *error) {
    Fitting fitting = {.space = space, .budget = budget};
    VECTOR_PUSH(fitting.prefixes, (PrefixKey){0});
    VECTOR_EACH (entry, *detached) {
        FitCandidate candidate = {.old = entry};
        if (entry->kind == ENTRY_STEP)
            candidate.through = prefix_key_with(entry->after, entry->argument);
        VECTOR_PUSH(fitting.candidates, candidate);
    }
    const bool done = decide(&fitting, settled, error);
    if (done) {
        note_changes(&fitting, carryover);
        *fitted = take_route(&fitting);
    } else {
        VECTOR_EACH (candidate, fitting.candidates)
            entry_free(&candidate->fitted);
    }
    VECTOR_FREE(fitting.candidates);
    VECTOR_FREE(fitting.kept);
    VECTOR_FREE(fitting.prefixes);
    return done;
}

/* ---- Retrying, resuming and reopening ---- */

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
