#include "tui/views/describe.h"

#include "command/inspect.h"
#include "task/vocabulary.h"
#include "tui/views/view.h"

#include <string.h>

enum { MOST_NAMED = 12, MOST_GOALS_TICKED = 8, LABEL_COLUMNS = 8 };

void describe_label(Description *description, const char *label) {
    text_printf(&description->prose, FAINT "%-*s" PLAIN HANG, LABEL_COLUMNS, label);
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

/* A line for each name that passes the filter and is not among `except`, which may be NULL. */
static void write_marked(Description *description, const char *mark, const json_t *names,
                         const json_t *except, const char *filter) {
    for (size_t i = 0; i < json_array_size(names); i++) {
        const char *name = string_in(names, i);
        if (filter_matches(filter, name) && !array_has(except, name))
            text_printf(&description->prose, "%s " HANG "%s\n", mark, name);
    }
}

static void describe_goals(Description *description, const json_t *state) {
    const size_t open = length_at(state, "open_goals");
    const size_t reached = length_at(state, "reached_goals");
    if (open)
        text_printf(&description->prose, STRONG "Goals" FAINT "  %zu of %zu open\n", open,
                    open + reached);
    else
        text_append(&description->prose, STRONG "Goals" GOOD "  all reached\n");
    write_marked(description, NOTICE "○", array_at(state, "open_goals"), NULL, "");
    /* A long list of goals that are reached would only push the state out of sight. */
    if (reached <= MOST_GOALS_TICKED)
        write_marked(description, GOOD "✓" PLAIN, array_at(state, "reached_goals"), NULL, "");
}

static const char *value_text(const json_t *value) {
    return json_is_string(value) ? json_string_value(value) : "undefined";
}

/* The fluents that the last step changed, or else the others under a heading. */
static void write_values(const json_t *values, bool changed, const char *filter, Text *out) {
    const char *heading = changed ? "" : STRONG "Values\n";
    for (size_t i = 0; i < json_array_size(values); i++) {
        const json_t *entry = json_array_get(values, i), *before = json_object_get(entry, "before");
        if ((before != NULL) != changed || !filter_matches(filter, string_at(entry, "fluent")))
            continue;
        text_printf(out, "%s%s  " HANG "%s %s%s %s\n", heading, changed ? ACCENT : "",
                    string_at(entry, "fluent"), changed ? value_text(before) : "",
                    changed ? " →" : "=", value_text(json_object_get(entry, "value")));
        heading = "";
    }
}

void describe_state(Description *description, const Plan *plan, size_t steps, const char *filter) {
    Text *out = &description->prose;
    if (!description->position->task)
        return;
    json_t *state = inspect_state(description->position->task, &(Plan){plan->items, steps, steps});
    const json_t *added = array_at(state, "added");
    const size_t taken = length_at(state, "steps");
    if (taken < steps)
        text_printf(out, BAD "Step %zu cannot be taken.\n", taken + 1);
    if (taken)
        text_printf(out, STRONG "Changed by step %zu\n", taken);
    write_marked(description, GOOD "+", added, NULL, filter);
    write_marked(description, BAD "−", array_at(state, "deleted"), NULL, filter);
    write_values(array_at(state, "values"), true, filter, out);
    if (length_at(state, "running"))
        text_append(out, STRONG "Running\n");
    write_marked(description, ACCENT "▸" PLAIN, array_at(state, "running"), NULL, "");
    describe_goals(description, state);
    write_values(array_at(state, "values"), false, filter, out);
    if (length_at(state, "facts") > json_array_size(added))
        text_append(out, taken ? STRONG "Also true\n" : STRONG "True at the start\n");
    write_marked(description, " ", array_at(state, "facts"), added, filter);
    json_decref(state);
}
