#include "command/handlers/checking/trace.h"

#include "command/so_far.h"
#include "task/time/event.h"

#include <math.h>

static const Ticks NUMERIC_EFFORT = MEGATICKS(5000);

void call_limit_search(const Call *call, Budget *search) {
    if (task_own_fluent_count(call->task) && !isfinite(budget_seconds_left(call->budget)))
        budget_slice(search, call->budget, NUMERIC_EFFORT);
    else
        budget_init(search, call->budget, 0, 0);
}

bool call_fail_search(Budget *search, Error *error) {
    if (error->kind == ERROR_TIME && search->allowance && budget_spent(search) >= search->allowance)
        error_set(error, ERROR_SIZE,
                  "not finished: with numbers the states may be endless, so the search ends at a "
                  "limit of work; --so-far SECONDS or --time-limit takes its place");
    return false;
}

bool call_end_search(Call *call, Budget *search, bool done, Error *error) {
    if (done || !error_stopped_short(error))
        return done;
    call_fail_search(search, error);
    if (call->so_far && error_outgrew(error))
        call_set(call, "stopped_by", json_text(error->message));
    if (call_accept_part(call, false, error))
        return true;
    Text known = {0};
    Page page = page_for_message(call->request, &known);
    call->command->render(call->result, &page);
    error_set(error, error->kind, "%s\n%.*s", error->message, (int)known.count - 1,
              text_string(&known));
    text_free(&known);
    return false;
}

void call_set_way(Call *call, const Way *way) {
    call_set(call, "steps",
             way->best.exists ? json_plan(call->task, &way->best.plan) : json_null());
    if (way->best.exists)
        call_set(call, "shortest", json_boolean(way_is_shortest(way)));
    if (way->at_least != NO_ID && !way_is_shortest(way))
        call_set(call, "shortest_at_least", json_size(way->at_least));
}

void page_way(Page *page, const json_t *result, const char *what) {
    const size_t at_least = number_at(result, "shortest_at_least");
    const bool shortest = true_at(result, "shortest"), found = length_at(result, "steps");
    if (found)
        page_plan(page, phrase("A %sway to %s", shortest ? "shortest " : "", what).text,
                  array_at(result, "steps"), "");
    if (found && !shortest)
        page_line(page, "A shorter one may exist.");
    if (at_least > 1)
        page_line(page, "No way to %s has fewer than %zu steps.", what, at_least);
}

void page_trace_advice(Page *page, const json_t *result) {
    const bool is_plan = array_at(result, "plan");
    const json_t *steps = array_at(result, is_plan ? "plan" : "steps");
    if (!json_array_size(steps))
        return;
    char *line = joined_strings(steps, " ");
    page_paragraph(
        page, 0,
        "`step --anyway --anew STEPS` builds this, and `repair %s \"STEPS\"` looks for a "
        "change that rules it out. STEPS is:",
        is_plan ? "--reject" : "--disallow");
    page_write(page, TONE_FAINT, "  %s", line);
    page_end_line(page);
    free(line);
}
