#include "tui/views/describe.h"

#include "command/inspect.h"
#include "command/render/scene_text.h"
#include "task/vocabulary.h"
#include "tui/views/view.h"

#include <string.h>

enum { MOST_NAMED = 12, LABEL_COLUMNS = 8 };

void describe_label(Description *description, const char *label) {
    text_printf(&description->prose, FAINT "%-*s " PLAIN HANG, LABEL_COLUMNS - 1, label);
}

void description_draw(Description *description, int *top) {
    prose_draw(description->area, text_string(&description->prose), top);
    text_free(&description->prose);
}

static void write_each(const json_t *strings, const char *lead, Text *out) {
    for (size_t i = 0; i < json_array_size(strings); i++)
        text_printf(out, "%s%s ", lead, string_in(strings, i));
}

static void write_condition(Description *description, const char *label, const json_t *parts) {
    describe_label(description, label);
    write_each(parts, "", &description->prose);
    if (json_array_size(parts) == 0)
        text_append(&description->prose, FAINT "nothing that can change ");
}

static void write_changes(const json_t *effect, Text *out) {
    write_each(array_at(effect, "adds"), GOOD "+", out);
    write_each(array_at(effect, "deletes"), BAD "−", out);
    write_each(array_at(effect, "updates"), ACCENT, out);
    text_append(out, "\n");
}

static void describe_operator(Description *description, const json_t *shown) {
    Text *out = &description->prose;
    write_condition(description, "needs", array_at(shown, "preconditions"));
    text_append(out, "\n");
    if (length_at(shown, "adds") + length_at(shown, "deletes") + length_at(shown, "updates")) {
        describe_label(description, "makes");
        write_changes(shown, out);
    }
    for (size_t i = 0; i < length_at(shown, "effects"); i++) {
        const json_t *effect = json_array_get(array_at(shown, "effects"), i);
        const char *cost = string_at(effect, "cost");
        write_condition(description, "when", array_at(effect, "when"));
        text_append(out, FAINT "→ ");
        if (*cost && strcmp(cost, "0") != 0)
            text_printf(out, PLAIN "cost +%s ", cost);
        write_changes(effect, out);
    }
    if (length_at(shown, "not_during"))
        describe_names(description, "not in", array_at(shown, "not_during"), "");
    if (*string_at(shown, "duration")) {
        describe_label(description, "lasts");
        text_printf(out, "%s\n", string_at(shown, "duration"));
    }
    if (*string_at(shown, "cost")) {
        describe_label(description, "costs");
        text_printf(out, "%s%s%s\n", string_at(shown, "cost"),
                    *string_at(shown, "varying_cost") ? " + " : "",
                    string_at(shown, "varying_cost"));
    }
    if (json_object_get(shown, "end")) {
        text_append(out, STRONG "At its end\n");
        describe_operator(description, json_object_get(shown, "end"));
    }
}

void describe_names(Description *description, const char *label, const json_t *names,
                    const char *except) {
    size_t count = 0;
    describe_label(description, label);
    for (size_t i = 0; i < json_array_size(names); i++)
        if (strcmp(string_in(names, i), except) != 0 && count++ < MOST_NAMED)
            text_printf(&description->prose, "%s ", string_in(names, i));
    if (count > MOST_NAMED)
        text_printf(&description->prose, FAINT "and %s more", figure_size(count - MOST_NAMED).text);
    text_append(&description->prose, count ? "\n" : FAINT "no operator\n");
}

static void describe_fact(Description *description, const json_t *shown) {
    if (array_at(shown, "derived_from")) {
        write_condition(description, "follows", array_at(shown, "derived_from"));
        text_append(&description->prose, "\n");
        return;
    }
    describe_names(description, "made by", array_at(shown, "added_by"), "");
    describe_names(description, "lost by", array_at(shown, "deleted_by"), "");
}

void describe_atom(Description *description, bool fact, const char *atom) {
    const Task *task = description->position->task;
    if (!task)
        return;
    char *name = atom_name_read(atom);
    const uint32_t id = fact ? task_find_fact(task, name) : task_find_operator(task, name);
    free(name);
    if (id == NO_ID)
        return;
    json_t *shown = fact ? inspect_fact(task, id) : inspect_operator(task, id);
    (fact ? describe_fact : describe_operator)(description, shown);
    json_decref(shown);
}

void describe_state(Description *description, Schedule *schedule, const Plan *plan, size_t steps,
                    const char *filter) {
    const Position *position = description->position;
    Text *out = &description->prose;
    if (!position->task)
        return;
    if (!position->knows_mutexes) /* which this finds */
        schedule_ask(schedule, URGENCY_DETAIL, "state");
    json_t *scene = inspect_scene(position->subjects, &(Plan){plan->items, steps, steps});
    if (number_at(scene, "step") < steps)
        text_printf(out, BAD "Step %zu cannot be taken.\n", number_at(scene, "step") + 1);
    const int width = larger(description->area.width, 1);
    Page page = {out, {(unsigned)width, PROSE_TONES, .unicode = terminal_has_unicode()}};
    page_goal_counts(&page, scene);
    const SceneFrame whole = {
        .height =
            (size_t)larger(1, description->area.height - prose_height(text_string(out), width))};
    const SceneFrame filtered = {.passes = filter_matches, .filter = filter};
    if (*filter && page_scene(&page, scene, filtered))
        text_printf(out, NOTICE "only /%s\n", filter);
    else
        page_scene(&page, scene, whole);
    json_decref(scene);
}
