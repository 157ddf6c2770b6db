/* Carrying a route over to a task that is read anew, and may have changed. */
#include "space/saved.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

void carryover_free(Carryover *carryover) {
    VECTOR_EACH (dropped, carryover->dropped) {
        free(dropped->entry);
        free(dropped->reason);
    }
    VECTOR_FREE(carryover->dropped);
    carryover->task_changed = false;
}

static void note_dropped(Carryover *carryover, EntryKind kind, const char *argument,
                         const char *reason) {
    VECTOR_PUSH(carryover->dropped, (DroppedEntry){text_format("%s %s", entry_verb(kind), argument),
                                                   mem_strndup(reason, strcspn(reason, "\n"))});
}

static const char STEP_LOST[] = "an earlier step was dropped";

/* The entries whose names the task still has. */
static Entries parse_entries(const Task *task, const SavedRoute *saved, Carryover *carryover) {
    Entries entries = {0};
    uint32_t steps = 0;
    bool step_lost = false;
    VECTOR_EACH (old, saved->entries) {
        const bool is_step = old->kind == ENTRY_STEP;
        Entry entry;
        Error error = {0};
        if (is_step && step_lost) {
            note_dropped(carryover, old->kind, old->argument, STEP_LOST);
        } else if (entry_parse(task, old->kind, old->argument, steps + 1, &entry, &error)) {
            VECTOR_PUSH(entries, entry);
            steps += is_step;
        } else {
            note_dropped(carryover, old->kind, old->argument, error.message);
            step_lost |= is_step;
        }
        error_clear(&error);
    }
    return entries;
}

static bool leaves_plan(Space *space, const Entries *entries, Budget *budget, bool *exists,
                        Error *error) {
    PlanScope scope;
    if (!space_scope(space, budget, &scope, error))
        return false;
    scope = scope_with_entries(scope, entries);
    const bool done = any_plan_with(space_portfolio(space), scope, NULL, budget, exists, error);
    scope_release(&scope);
    return done;
}

/* Keeps each entry that leaves a plan together with those kept before it. */
static bool keep_greedily(Space *space, Entries *entries, Budget *budget, Carryover *carryover,
                          Error *error) {
    Entries kept = {0};
    bool done = true, step_lost = false;
    VECTOR_EACH (entry, *entries) {
        const bool orphan = entry->kind == ENTRY_STEP && step_lost;
        bool exists = false;
        VECTOR_PUSH(kept, *entry);
        done = done && (orphan || leaves_plan(space, &kept, budget, &exists, error));
        if (exists)
            continue;
        note_dropped(carryover, entry->kind, entry->argument,
                     orphan ? STEP_LOST : "it would leave no plan");
        step_lost |= entry->kind == ENTRY_STEP;
        entry_free(entry);
        kept.count--;
    }
    free(entries->items);
    *entries = kept;
    return done;
}

/* A task without any plan is no fault of the route, which is kept for when the task is mended. */
static bool drop_conflicts(Space *space, Entries *entries, Budget *budget, Carryover *carryover,
                           Error *error) {
    bool with_route, without_route;
    if (!leaves_plan(space, entries, budget, &with_route, error))
        return false;
    if (with_route)
        return true;
    return leaves_plan(space, &(Entries){0}, budget, &without_route, error) &&
           (!without_route || keep_greedily(space, entries, budget, carryover, error));
}

/* A step that grounding removed cannot stay even then, since it is no part of any plan so far. */
static void drop_unknown_steps(Entries *entries, Carryover *carryover) {
    size_t kept = 0;
    bool step_lost = false;
    VECTOR_EACH (entry, *entries) {
        if (entry->kind != ENTRY_STEP || (!step_lost && entry->query->atoms.ids.count)) {
            entries->items[kept++] = *entry;
            continue;
        }
        note_dropped(carryover, entry->kind, entry->argument,
                     step_lost ? STEP_LOST : "it can never be applied");
        step_lost = true;
        entry_free(entry);
    }
    entries->count = kept;
}

/* `trusted` says that the settings are those under which the route was made. */
static bool restore(const SavedRoute *saved, bool trusted, Budget *budget, Space **restored,
                    Carryover *carryover, Error *error) {
    Settings settings = saved->settings;
    settings.first_path = saved->domain_path ? saved->domain_path : saved->problem_path;
    settings.second_path = saved->domain_path ? saved->problem_path : NULL;
    Space *space;
    if (!space_open(&settings, budget, &space, error))
        return false;
    carryover->task_changed = space_loaded(space)->fingerprint != saved->fingerprint;
    Entries entries = parse_entries(space_task(space), saved, carryover);
    drop_unknown_steps(&entries, carryover);
    if (entries.count && (carryover->task_changed || !trusted) &&
        !drop_conflicts(space, &entries, budget, carryover, error)) {
        entries_free(&entries);
        carryover_free(carryover);
        space_free(space);
        return false;
    }
    /* One by one, so that undo goes back along the route. */
    VECTOR_EACH (entry, entries) {
        Entries one = {0};
        VECTOR_PUSH(one, *entry);
        space_extend(space, &one);
    }
    VECTOR_FREE(entries);
    *restored = space;
    return true;
}

static void apply_given(const Settings *given, Settings *settings) {
    settings->threads = given->threads;
    settings->keep_noops |= given->keep_noops;
    settings->sequential |= given->sequential;
    settings->max_cost = given->max_cost_given ? given->max_cost : settings->max_cost;
    settings->horizon = given->horizon_given ? given->horizon : settings->horizon;
    settings->engine = given->engine_given ? given->engine : settings->engine;
    settings->seed = given->seed_given ? given->seed : settings->seed;
    settings->engine_given = given->engine_given;
    settings->seed_given = given->seed_given;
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
    if (check_file(route, saved->domain_line, saved->domain_path, error) &&
        check_file(route, saved->problem_line, saved->problem_path, error))
        return true;
    const LoadedTask *loaded = current ? space_loaded(current) : NULL;
    if (!loaded || loaded->fingerprint != saved->fingerprint)
        return false;
    error_clear(error);
    free(saved->domain_path);
    free(saved->problem_path);
    saved->domain_path = loaded->domain_path ? mem_strdup(loaded->domain_path) : NULL;
    saved->problem_path = mem_strdup(loaded->problem_path);
    return true;
}

bool space_resume(const char *path, const Space *current, const Settings *settings, Budget *budget,
                  Space **space, Carryover *carryover, Error *error) {
    char *text;
    if (!read_text_file(path, &text, error))
        return false;
    SavedRoute saved;
    bool done =
        saved_route_parse(path, text, &saved, error) && find_files(path, current, &saved, error);
    free(text);
    if (done) {
        apply_given(settings, &saved.settings);
        done = restore(&saved, !settings->horizon_given && !settings->max_cost_given, budget, space,
                       carryover, error);
    }
    saved_route_free(&saved);
    return done;
}

bool space_reread(const Space *space, Budget *budget, Space **fresh, Carryover *carryover,
                  Error *error) {
    SavedRoute saved = saved_route_of(space);
    const bool done = restore(&saved, true, budget, fresh, carryover, error);
    saved_route_free(&saved);
    return done;
}

bool space_reopen(const Space *space, const char *first, const char *second, Budget *budget,
                  Space **fresh, Carryover *carryover, Error *error) {
    SavedRoute saved = saved_route_of(space);
    free(saved.domain_path);
    free(saved.problem_path);
    saved.domain_path = second ? mem_strdup(first) : NULL;
    saved.problem_path = mem_strdup(second ? second : first);
    const bool done = restore(&saved, true, budget, fresh, carryover, error);
    saved_route_free(&saved);
    return done;
}
