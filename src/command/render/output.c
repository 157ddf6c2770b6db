#include "command/render/output.h"

#include "command/handlers/route/change.h"
#include "command/render/page.h"
#include "command/so_far.h"

#include <errno.h>
#include <string.h>

enum { JSON_FLAGS = JSON_COMPACT | JSON_REAL_PRECISION(15) };

static Page page_for(Text *out, Style style) {
    style.width = style.width ? style.width : DEFAULT_WIDTH;
    return (Page){out, style};
}

static void render_unanswered(const json_t *result, Style style, Page *page, Text *out) {
    const json_t *known = json_object_get(result, "known");
    if (json_object_get(result, "stopped_by"))
        page_paragraph(page, 0, "%s", string_at(result, "stopped_by"));
    else
        page_line(page, "Not finished. Asking again goes on from there.");
    if (known) {
        page_line(page, "`%s` knows this much:", string_at(known, "command"));
        command_render(known, style, out);
    }
    render_open_horizon(result, page);
}

void command_render(const json_t *result, Style style, Text *out) {
    const Command *command = command_find(string_at(result, "command"));
    const bool answered =
        true_at(result, "ok") || strcmp(string_at(result, "error_kind"), "refused") == 0;
    Page page = page_for(out, style);
    if (json_is_false(json_object_get(result, "answered")))
        render_unanswered(result, style, &page, out);
    else if (command && command->render && answered)
        command->render(result, &page);
    if (true_at(result, "loopless") && answered)
        page_line(&page, "Only plans that visit no state twice were considered.");
    if (*string_at(result, "caveat"))
        page_paragraph(&page, 0, "%s", string_at(result, "caveat"));
    change_render(json_object_get(result, "change"), &page);
}

static int append_json(const char *bytes, size_t length, void *out) {
    text_append_bytes(out, bytes, length);
    return 0;
}

/* Frees the text. */
static bool print(Call *call, Text *text, bool flush, Error *error) {
    const Printer *printer = call->request->printer;
    if (printer->before_output)
        printer->before_output();
    const bool printed = fwrite(text_string(text), 1, text->count, printer->out) == text->count &&
                         (!flush || fflush(printer->out) == 0);
    const int cause = errno;
    text_free(text);
    call->outcome->output_closed |= !printed && cause == EPIPE;
    return printed || FAIL(error, ERROR_SYSTEM, "cannot write the answer: %s", strerror(cause));
}

void output_begin_plans(Call *call) {
    call_set(call, "plans", json_array());
    if (!call->request->printer && call->task->has_costs)
        call_set(call, "costs", json_array());
}

static void write_plan(const Call *call, const json_t *steps, const json_t *cost, const char *title,
                       Text *out) {
    const Printer *printer = call->request->printer;
    if (printer->json) {
        if (call->plan_printed)
            text_append(out, ",");
        else
            text_printf(out, "{\"command\":\"%s\",\"plans\":[", call->command->name);
        json_dump_callback(steps, append_json, out, JSON_FLAGS);
    } else if (title) {
        Page page = page_for(out, printer->style);
        page_plan(&page, title, steps, cost ? json_string_value(cost) : "");
        page_end_line(&page);
    }
}

bool output_plan(Call *call, const Plan *plan, const char *title, Error *error) {
    const Task *task = call->task;
    json_t *steps = json_plan(task, plan);
    json_t *cost = task->has_costs ? json_cost(task, plan_cost(task, plan)) : NULL;
    bool done = true;
    if (call->request->printer) {
        Text text = {0};
        write_plan(call, steps, cost, title, &text);
        call->plan_printed = true;
        done = print(call, &text, false, error);
    } else {
        json_array_append(json_object_get(call->result, "plans"), steps);
        if (cost)
            json_array_append(json_object_get(call->result, "costs"), cost);
    }
    json_decref(steps);
    json_decref(cost);
    return done;
}

/* Closes the list of plans and goes on with the other keys. */
static void write_rest(json_t *result, Text *out) {
    json_t *rest = json_copy(result);
    json_object_del(rest, "command");
    json_object_del(rest, "plans");
    text_append(out, "],");
    json_dump_callback(rest, append_json, out, JSON_FLAGS | JSON_EMBED);
    text_append(out, "}");
    json_decref(rest);
}

bool output_finish(Call *call, Error *error) {
    const Printer *printer = call->request->printer;
    Text text = {0};
    if (!printer->json)
        command_render(call->result, printer->style, &text);
    else if (call->plan_printed)
        write_rest(call->result, &text);
    else
        json_dump_callback(call->result, append_json, &text, JSON_FLAGS);
    if (printer->json)
        text_append(&text, "\n");
    return print(call, &text, true, error);
}
