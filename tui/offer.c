/* Offers the routes that earlier runs left on a task, one at a time, in a dialog. */
#include "base/text/unicode.h"
#include "space/saved.h"
#include "tui/navigator.h"

#include <inttypes.h>
#include <string.h>

/* From this many routes on a task, starting afresh discards the oldest, and the offer says so. */
enum { MOST_LEFT_ROUTES = 20 };

/* ---- What resuming does ---- */

static void write_horizon(const Settings *settings, Text *out) {
    text_append(out, "horizon ");
    if (settings_length_by_cost(settings))
        text_append(out, "auto");
    else
        horizon_write(settings->horizon, out);
}

/* The commands that set the bounds which the user gave for this run. */
static Strings given_bounds(const Settings *current) {
    Strings lines = {0};
    Text line = {0};
    if (current->horizon_given) {
        write_horizon(current, &line);
        VECTOR_PUSH(lines, text_take(&line));
    }
    if (current->max_cost_given) {
        text_append(&line, "max-cost ");
        cost_spec_write(current->max_cost, &line);
        VECTOR_PUSH(lines, text_take(&line));
    }
    return lines;
}

/* The horizon, and each other setting that is not the default or is not the current one. */
static void write_settings(const Settings *saved, const Settings *current, Text *out) {
    const Settings given = settings_for_loading(*current);
    const Settings resumed = settings_resumed(*saved, &given);
    write_horizon(&resumed, out);
    if (resumed.max_cost.kind != COST_NONE || current->max_cost.kind != COST_NONE) {
        text_append(out, "\nmax-cost ");
        cost_spec_write(resumed.max_cost, out);
    }
    text_append(out, "\n");
    if (resumed.sequential)
        text_append(out, "sequential yes\n");
    if (resumed.keep_noops || current->keep_noops)
        text_printf(out, "keep-noops %s\n", resumed.keep_noops ? "yes" : "no");
    if (resumed.engine != current->engine)
        text_printf(out, "engine %s\n", engine_name(resumed.engine));
    if (resumed.seed != current->seed)
        text_printf(out, "seed %" PRIu64 "\n", resumed.seed);
}

/* False if the file cannot be read, which it then says. */
static bool write_route(const char *path, const Settings *current, Text *out) {
    SavedRoute saved;
    Error error = {0};
    if (!saved_route_read(path, &saved, &error)) {
        text_append(out, BAD "It cannot be resumed. " PLAIN);
        unicode_append_safe(out, error.message, strcspn(error.message, "\n"));
        error_clear(&error);
        return false;
    }
    write_settings(&saved.settings, current, out);
    VECTOR_EACH (entry, saved.entries) {
        text_printf(out, "%s ", entry_verb(entry->kind));
        unicode_append_safe(out, entry->argument, strlen(entry->argument));
        text_append(out, entry->reason ? NOTICE "  set aside\n" : "\n");
    }
    saved_route_free(&saved);
    return true;
}

/* ---- The dialog ---- */

static void write_heading(const RouteOffer *offer, Text *out) {
    char when[32] = "";
    struct tm local;
    if (localtime_r(&offer->routes.items[offer->shown].saved_at.tv_sec, &local))
        strftime(when, sizeof when, "%Y-%m-%d %H:%M", &local);
    text_printf(out, STRONG "You left a route on this task, on %s", when);
    if (offer->routes.count > 1)
        text_printf(out, " (%zu of %zu)", offer->shown + 1, offer->routes.count);
    text_append(out, ".\n\n");
}

static void write_choices(const RouteOffer *offer, const Strings *bounds, Text *out) {
    text_append(out, HEADING "y" PLAIN "  resumes it");
    VECTOR_EACH (line, *bounds)
        text_printf(out, "%s the %s", line == bounds->items ? ", and then tries" : " and", *line);
    text_append(out, "\n" HEADING "n" PLAIN "  starts afresh, and ");
    if (offer->routes.count >= MOST_LEFT_ROUTES)
        text_printf(out, NOTICE "discards route %zu, the oldest\n", offer->routes.count);
    else
        text_append(out, "keeps it for another time\n");
    for (size_t i = 0; i < key_binding_count; i++) {
        const Binding *binding = &key_bindings[i];
        if (binding->scope == SCOPE_OFFER &&
            (binding->request != REQUEST_OLDER || offer->routes.count > 1))
            text_printf(out, HEADING "%s" PLAIN "  %s\n", binding->keys, binding->help);
    }
    text_append(out, "\n");
}

static void order_resuming(const char *path, const Strings *bounds, Dialog *dialog) {
    const WorkerJob load = {
        .line = command_on_file("load", path), mem_strdup(path), .resumes_left_route = true};
    VECTOR_PUSH(dialog->orders, (UserOrder){load, mem_strdup("Resumed."), .may_reread = true});
    VECTOR_EACH (line, *bounds)
        VECTOR_PUSH(dialog->orders,
                    (UserOrder){{.line = mem_strdup(*line)},
                                .report = text_format("Resumed, with the %s.", *line)});
}

static void show(Navigator *navigator) {
    RouteOffer *offer = &navigator->offer;
    if (!offer->routes.count) {
        navigator_answer(navigator, false);
        return;
    }
    offer->shown %= offer->routes.count;
    const char *path = offer->routes.items[offer->shown].path;
    Strings bounds = given_bounds(&offer->current);
    Text prose = {0};
    write_heading(offer, &prose);
    write_choices(offer, &bounds, &prose);
    const bool readable = write_route(path, &offer->current, &prose);
    Dialog *dialog = navigator_open_dialog(navigator, text_take(&prose), "resume", "start afresh");
    dialog->harmless = true;
    if (readable)
        order_resuming(path, &bounds, dialog);
    strings_free(&bounds);
}

void offer_begin(Navigator *navigator, const Space *space) {
    RouteOffer *offer = &navigator->offer;
    left_routes_free(&offer->routes);
    *offer = (RouteOffer){recovery_find(space), .current = *space_settings(space)};
    offer->current.first_path = offer->current.second_path = NULL;
    if (offer->routes.count)
        show(navigator);
}

static void discard(Navigator *navigator, size_t position) {
    Error error = {0};
    if (left_routes_discard(&navigator->offer.routes, position, &error))
        navigator_say(navigator, INK_GOOD, "Discarded route %zu.", position + 1);
    else
        navigator_say(navigator, INK_NOTICE, "%s", error.message);
    error_clear(&error);
}

bool offer_input(Navigator *navigator, const char *key) {
    RouteOffer *offer = &navigator->offer;
    if (!offer->routes.count)
        return false;
    if (strcmp(key, "n") == 0 && offer->routes.count >= MOST_LEFT_ROUTES)
        discard(navigator, offer->routes.count - 1);
    const KeyRequest request = key_request(SCOPE_OFFER, key);
    if (request == REQUEST_OLDER)
        offer->shown++;
    else if (request == REQUEST_DROP)
        discard(navigator, offer->shown);
    else
        return false;
    show(navigator);
    return true;
}
