/* `nearly`: the steps that lack little to be the next one. */
#include "explain/plans/nearly.h"
#include "command/commands.h"

enum { USUAL_ROWS = 15, MOST_ROWS = 10000, LACK_INDENT = 6 };

static json_t *json_missing(const Task *task, const Missing *missing) {
    char *sentence = missing_sentence(task, missing);
    json_t *object = json_pack(
        "{so sb so* so* so}", "condition", json_text(missing->text), "static", missing->is_static,
        "made_false_by", missing->step ? json_size(missing->step) : NULL, "values",
        missing->detail && !missing->is_sentence ? json_text(missing->detail) : NULL, "text",
        json_text(sentence));
    if (missing->kind == MISSING_TURN)
        json_object_set_new(object, "turn", json_true());
    free(sentence);
    return object;
}

static void set_rows(Call *call, const NearSteps *near) {
    json_t *rows = json_array();
    VECTOR_EACH (step, near->steps) {
        json_t *missing = json_array();
        VECTOR_EACH (item, step->missing)
            json_array_append_new(missing, json_missing(call->task, item));
        json_array_append_new(
            rows, json_pack("{soso}", "atom", json_text(step->name), "missing", missing));
    }
    call_set(call, "rows", rows);
    call_set(call, "left_out", json_size(near->left_out));
    call_set(call, "more", json_boolean(near->left_out || near->has_further));
    call_set(call, "exhaustive", json_boolean(near->is_exhaustive));
}

static bool run_nearly(Call *call, Error *error) {
    const char *limit = call_flag(call, "--limit");
    uint64_t most = USUAL_ROWS;
    Plan steps;
    if ((limit && !call_number(limit, "--limit", 1, MOST_ROWS, &most, error)) ||
        (*call->argument &&
         !query_parse_operators(call->task, call->argument, &call->storage.query, error)) ||
        !replay_prefix(call, &steps, error))
        return false;
    const Query *pattern = call->storage.query;
    Inquiry inquiry = inquiry_new(call->space, call->budget, 0);
    NearSteps near;
    const bool done =
        near_steps_find(&inquiry, &steps, pattern ? &pattern->atoms : NULL, most, &near, error);
    if (pattern)
        call_set(call, "pattern", json_text(pattern->text));
    call_set(call, "step", json_size(steps.count + 1));
    set_rows(call, &near);
    near_steps_free(&near);
    inquiry_free(&inquiry);
    VECTOR_FREE(steps);
    return done;
}

static void render_row(const json_t *row, Page *page) {
    Text text = {0};
    for (size_t i = 0; i < length_at(row, "missing"); i++) {
        const json_t *item = json_array_get(array_at(row, "missing"), i);
        const bool is_turn = true_at(item, "turn");
        text_printf(&text, "%s%s", i ? " and " : "",
                    is_turn ? "its turn" : string_at(item, "condition"));
        if (is_turn)
            text_printf(&text, " [%s]", string_at(item, "text"));
        else if (json_object_get(item, "values"))
            text_printf(&text, " [%s]", string_at(item, "values"));
        else if (true_at(item, "static"))
            text_append(&text, " [static]");
        else if (number_at(item, "made_false_by"))
            text_printf(&text, " [lost at step %zu]", number_at(item, "made_false_by"));
    }
    char *line = text_format("%s lacks %s", string_at(row, "atom"), text_string(&text));
    page_write(page, TONE_PLAIN, "  ");
    page_hanging(page, LACK_INDENT, line);
    free(line);
    text_free(&text);
}

static void render_nearly(const json_t *result, Page *page) {
    const size_t left_out = number_at(result, "left_out"), step = number_at(result, "step");
    const bool is_exhaustive = true_at(result, "exhaustive");
    if (length_at(result, "rows"))
        page_line(page, "These nearly apply as step %zu, the nearest first:", step);
    else if (is_exhaustive)
        page_line(page, "No %soperator lacks anything to be step %zu.",
                  json_object_get(result, "pattern") ? "such " : "", step);
    for (size_t i = 0; i < length_at(result, "rows"); i++)
        render_row(json_array_get(array_at(result, "rows"), i), page);
    if (left_out)
        page_paragraph(page, 0, "At least %zu more %s left out. A pattern or --limit N shows them.",
                       left_out, left_out == 1 ? "is" : "are");
    else if (true_at(result, "more"))
        page_line(page, "Those that lack more are left out. A narrower pattern finds them.");
    if (!is_exhaustive)
        page_paragraph(page, 0,
                       "There were too many operators to try them all, so some may be "
                       "missing. A pattern narrows the search.");
}

const Command NEARLY_COMMAND = {
    .name = "nearly",
    .usage = "[PATTERN]",
    .summary = "list the steps that nearly apply, with what each lacks",
    .help = "These lack one or two preconditions after the steps so far, or else the fewest. No "
            "action changes a static one, so such an operator is in no other listing. If one of "
            "them should be possible, `repair --allow` proposes changes to the model.",
    .example = "nearly\nnearly give-talk",
    .argument = ARGUMENT_QUERY,
    .flags = (const Flag[]){{"--limit", "N", "list at most so many (default 15)"}, {0}},
    .run = run_nearly,
    .render = render_nearly,
};
