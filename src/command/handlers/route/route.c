/* Commands that show and change the route. */
#include "command/commands.h"
#include "command/handlers/explain/commands.h"
#include "command/handlers/route/stretch.h"

#include <ctype.h>

/* ---- require, forbid ---- */

/* False also after a failure. */
static bool leave_a_plan(Call *call, const Entries *added, Error *error) {
    error_clear(error);
    PlanScope scope;
    bool exists;
    return call_scope(call, &scope, error) &&
           entries_leave_plan(call->portfolio, scope, added, call->budget, &exists, error) &&
           exists;
}

static bool check_entries(Call *call, const Entries *added, Error *error) {
    if (leave_a_plan(call, added, error) || error->kind)
        return !error->kind;
    space_set_loopless(call->space, false);
    if (call_flag(call, "--loopless") && leave_a_plan(call, added, error))
        return FAIL(
            error, ERROR_REFUSED,
            "every plan that this leaves visits a state twice, so the route stays as it was");
    return !error->kind && refuse_entries(call, added, error);
}

/* Does nothing without --stretch. */
static bool find_room(Call *call, const Entries *added, Room *room, Error *error) {
    PlanScope scope;
    if (!call_flag(call, "--stretch"))
        return true;
    if (!call_scope(call, &scope, error))
        return false;
    scope = scope_with_entries(scope, added);
    const bool done = room_find(call, scope, false, room, error);
    scope_release(&scope);
    return done;
}

bool extend_route(Call *call, Entries *added, Error *error) {
    Room room = {0};
    const bool accepted = find_room(call, added, &room, error) &&
                          (room.kind == ROOM_FOUND || check_entries(call, added, error));
    if (accepted) {
        call_set(call, "added", json_size(added->count));
        space_extend(call->space, added);
        room_take(call, room);
    }
    entries_free(added);
    call_set_route(call);
    return accepted;
}

static void render_added(const json_t *result, Page *page) {
    const json_t *entries = json_object_get(result, "entries");
    const size_t count = json_array_size(entries);
    for (size_t i = count - number_at(result, "added"); i < count; i++) {
        const json_t *entry = json_array_get(entries, i);
        page_write(page, TONE_FAINT, "Route entry %zu: ", i + 1);
        page_line(page, "%s %s", string_at(entry, "kind"), string_at(entry, "argument"));
    }
    page_stretch(page, result);
}

static bool run_constrain(Call *call, Error *error) {
    const EntryKind kind = call->command == &FORBID_COMMAND ? ENTRY_FORBID : ENTRY_REQUIRE;
    Entry entry;
    if (!entry_parse(call->task, kind, call->argument, 0, &entry, error))
        return false;
    Entries added = {0};
    VECTOR_PUSH(added, entry);
    return extend_route(call, &added, error);
}

const Command REQUIRE_COMMAND = {
    .name = "require",
    .usage = "QUERY",
    .summary = "keep only the plans that satisfy the query",
    .help = "Adds the query to the route. If that would leave no plan it is refused, and the "
            "entries that it conflicts with are named. `help query` has the forms of a query.",
    .example = "require (get-ready)\nrequire (go-to-aaai)@3",
    .argument = ARGUMENT_QUERY,
    .flags = (const Flag[]){FLAG_STRETCH, {0}},
    .takes = TAKES_LOOPLESS,
    .run = run_constrain,
    .render = render_added,
    .moves = true,
    .extends_route = true,
};

const Command FORBID_COMMAND = {
    .name = "forbid",
    .usage = "QUERY",
    .summary = "keep only the plans that do not satisfy it",
    .help = "Adds the query's negation to the route. If that would leave no plan it is refused, "
            "and the entries that it conflicts with are named.",
    .example = "forbid (get-ready)",
    .argument = ARGUMENT_QUERY,
    .flags = (const Flag[]){FLAG_STRETCH, {0}},
    .takes = TAKES_LOOPLESS,
    .run = run_constrain,
    .render = render_added,
    .moves = true,
    .extends_route = true,
};

/* ---- route, undo, redo, drop, reset ---- */

static bool run_route(Call *call, Error *error) {
    (void)error;
    call_set_route(call);
    return true;
}

static bool run_undo(Call *call, Error *error) {
    if (space_undo(call->space))
        return run_route(call, error);
    return FAIL(error, ERROR_INPUT, "there is nothing to undo%s",
                space_set_aside(call->space)->count ? "; what is set aside returns once it fits"
                                                    : "");
}

static bool run_redo(Call *call, Error *error) {
    return space_redo(call->space) ? run_route(call, error)
                                   : FAIL(error, ERROR_INPUT, "there is nothing to redo");
}

static bool run_drop(Call *call, Error *error) {
    Space *space = call->space;
    const bool aside = tolower((unsigned char)*call->argument) == 'a';
    const size_t count = (aside ? space_set_aside(space) : space_route(space))->count;
    const size_t total = space_whole_route(space)->count;
    if (!count)
        return FAIL(error, ERROR_INPUT, "there is nothing to drop: %s",
                    !total  ? "the route is empty"
                    : aside ? "no entry is set aside"
                            : "no entry is in force, and `drop a1` drops one that is set aside");
    uint64_t number;
    if (!call_number(call->argument + aside, aside ? "the number after 'a'" : "the entry", 1, count,
                     &number, error))
        return false;
    (aside ? space_drop_aside : space_drop)(space, number - 1);
    call_set(call, "removed", json_size(total - space_whole_route(space)->count));
    return run_route(call, error);
}

static bool run_reset(Call *call, Error *error) {
    space_reset(call->space, call_flag(call, "--aside"));
    return run_route(call, error);
}

static void render_route(const json_t *result, Page *page) {
    const size_t removed = number_at(result, "removed");
    if (removed > 1)
        page_line(page, "Also dropped the %zu later step%s.", removed - 1, plural(removed - 1));
    page_route(page, result);
}

const Command ROUTE_COMMAND = {
    .name = "route",
    .summary = "list what has been required, forbidden and fixed",
    .run = run_route,
    .render = render_route,
};

const Command UNDO_COMMAND = {
    .name = "undo",
    .summary = "take back the last change of the route",
    .help = "It also takes back a `drop` or a `reset`. The horizon stays as it is, unless that "
            "change stretched it.",
    .run = run_undo,
    .render = render_route,
    .moves = true,
};

const Command REDO_COMMAND = {
    .name = "redo",
    .summary = "make the change that was undone again",
    .run = run_redo,
    .render = render_route,
    .moves = true,
};

const Command DROP_COMMAND = {
    .name = "drop",
    .usage = "K",
    .summary = "remove entry K of the route",
    .help = "Entries count from 1, as `route` shows them, and those that are set aside from a1. "
            "Dropping a step also drops the later steps, which build on it.",
    .example = "require (get-ready)\ndrop 1",
    .argument = ARGUMENT_OTHER,
    .run = run_drop,
    .render = render_route,
    .moves = true,
};

const Command RESET_COMMAND = {
    .name = "reset",
    .summary = "empty the route",
    .flags = (const Flag[]){{"--aside", NULL, "remove only the entries that are set aside"}, {0}},
    .run = run_reset,
    .render = render_route,
    .moves = true,
};
