#include "command/handlers/plans/plan_sink.h"

#include "base/system/file.h"
#include "command/render/output.h"
#include "task/plan_text.h"
#include "task/time/event.h"
#include "task/time/schedule.h"

#include <inttypes.h>
#include <strings.h>
#include <unistd.h>

enum {
    PLANS_PER_REPORT = 256,
    MOST_KEPT = 10000, /* where plans are kept in the result instead of being printed */
};

static bool parse_wanted(const Call *call, uint64_t fallback, uint64_t *wanted, Error *error) {
    *wanted = fallback;
    if (call->command->keywords && strcasecmp(call->argument, "all") == 0)
        *wanted = UINT64_MAX;
    else if (*call->argument &&
             !call_number(call->argument, "the number of plans", 0, UINT64_MAX, wanted, error))
        return false;
    if (!call->request->printer && !call_flag(call, "--out") && *wanted > MOST_KEPT)
        *wanted = MOST_KEPT;
    return true;
}

bool sink_open(PlanSink *sink, Call *call, uint64_t fallback, Error *error) {
    const char *out = call_flag(call, "--out"), *skip = call_flag(call, "--skip");
    *sink = (PlanSink){.call = call, .folder = out ? call_path(out) : NULL};
    mpz_init(sink->skipped);
    if (skip && (skip[strspn(skip, "0123456789")] || mpz_set_str(sink->skipped, skip, 10) != 0))
        return FAIL(error, ERROR_INPUT, "--skip must be a whole number, not '%s'", skip);
    if (skip)
        call_set(call, "skipped", json_count(sink->skipped));
    if (!parse_wanted(call, fallback, &sink->wanted, error))
        return false;
    if (task_has_events(call->task) && sink->wanted <= MOST_KEPT)
        sink->makespans = json_array();
    return true;
}

static char *plan_file_path(const PlanSink *sink, uint64_t number) {
    char *name = text_format("sas_plan.%" PRIu64, number), *path = path_join(sink->folder, name);
    free(name);
    return path;
}

/* Earlier runs leave files that are numbered without gaps. */
static bool may_replace_files(const PlanSink *sink, Error *error) {
    bool exists = true, allowed = true;
    for (uint64_t number = 1; allowed && exists && number <= sink->wanted; number++) {
        char *path = plan_file_path(sink, number);
        exists = access(path, F_OK) == 0;
        allowed = call_may_replace(sink->call, path, error);
        free(path);
    }
    return allowed;
}

bool sink_begin(PlanSink *sink, Error *error) {
    if (sink->folder && (!may_replace_files(sink, error) || !folder_make(sink->folder, error)))
        return false;
    output_begin_plans(sink->call);
    return true;
}

static bool write_plan_file(const PlanSink *sink, const Plan *plan, Error *error) {
    char *path = plan_file_path(sink, sink->given);
    NewFile file;
    const bool begun = file_begin(&file, path, error);
    free(path);
    if (!begun)
        return false;
    Text text = {0};
    plan_write(sink->call->task, plan, &text);
    fputs(text_string(&text), file.stream);
    text_free(&text);
    file.skips_sync = true;
    return file_commit(&file, error);
}

static Phrase plan_title(const char *command, const mpz_t skipped, uint64_t number,
                         const json_t *orderings, const json_t *makespan) {
    Phrase title;
    mpz_t rank;
    mpz_init(rank);
    mpz_add_ui(rank, skipped, number);
    const char *orders = json_string_value(json_array_get(orderings, number - 1));
    gmp_snprintf(title.text, sizeof title.text,
                 !orders                    ? "%s %Zd"
                 : strcmp(orders, "1") == 0 ? "%s %Zd, in %s order"
                                            : "%s %Zd, in %s orders",
                 strcmp(command, "sample") == 0 ? "Sample" : "Plan", rank,
                 count_phrase(orders ? orders : "").text);
    mpz_clear(rank);
    return makespan ? phrase("%s, makespan %s", title.text, json_string_value(makespan)) : title;
}

bool sink_take(PlanSink *sink, const Plan *plan, Error *error) {
    Call *call = sink->call;
    if (sink->given++ % PLANS_PER_REPORT == 0)
        budget_report(call->budget, "listing plans: at least %" PRIu64 " so far", sink->given);
    if (!budget_poll(call->budget, error) || (sink->folder && !write_plan_file(sink, plan, error)))
        return false;
    if (!call->request->printer && sink->given > MOST_KEPT)
        return true;
    if (sink->costs)
        json_array_append_new(sink->costs, json_cost(call->task, plan_cost(call->task, plan)));
    json_t *makespan = sink->makespans || task_has_events(call->task)
                           ? json_cost(call->task, plan_makespan(call->task, plan))
                           : NULL;
    if (sink->makespans)
        json_array_append(sink->makespans, makespan);
    const Phrase title =
        plan_title(call->command->name, sink->skipped, sink->given, sink->orderings, makespan);
    json_decref(makespan);
    return output_plan(call, plan, sink->folder || sink->is_silent ? NULL : title.text, error);
}

bool sink_take_shortest(PlanSink *sink, PlanSet *set, Error *error) {
    PlanCursor *cursor = plan_cursor_new(set);
    bool done = true;
    while (done && sink_wants_more(sink)) {
        const Plan *plan;
        done = plan_cursor_next(cursor, sink->call->budget, &plan, error);
        if (!done || !plan)
            break;
        done = sink_take(sink, plan, error);
    }
    plan_cursor_free(cursor);
    return done;
}

bool sink_take_ranked(PlanSink *sink, PlanSet *set, const mpz_t first, const mpz_t count,
                      Error *error) {
    Plan plan = {0};
    mpz_t rank;
    bool done = true;
    for (mpz_init_set(rank, first); done && sink_wants_more(sink) && mpz_cmp(rank, count) < 0;
         mpz_add_ui(rank, rank, 1))
        done = planset_plan_at(set, rank, sink->call->budget, &plan, error) &&
               sink_take(sink, &plan, error);
    mpz_clear(rank);
    VECTOR_FREE(plan);
    return done;
}

void sink_close(PlanSink *sink) {
    Call *call = sink->call;
    call_set(call, "given", json_size(sink->given));
    if (sink->costs)
        call_set(call, "costs", sink->costs);
    if (sink->makespans)
        call_set(call, "makespans", sink->makespans);
    if (sink->orderings)
        call_set(call, "orderings", sink->orderings);
    if (sink->folder) {
        char *next = plan_file_path(sink, sink->given + 1);
        call_set(call, "folder", json_text(sink->folder));
        call_set(call, "older_files", json_boolean(access(next, F_OK) == 0));
        free(next);
    }
    free(sink->folder);
    mpz_clear(sink->skipped);
}

void page_given_plans(Page *page, const json_t *result) {
    const size_t given = number_at(result, "given");
    if (json_object_get(result, "folder")) {
        if (given)
            page_line(page, "Wrote sas_plan.1%s%.0zu in %s.", given > 1 ? " to sas_plan." : "",
                      given > 1 ? given : 0, string_at(result, "folder"));
        if (true_at(result, "older_files"))
            page_line(page, "The files from sas_plan.%zu on are from an earlier run.", given + 1);
        return;
    }
    const json_t *plans = json_object_get(result, "plans");
    mpz_t skipped;
    mpz_init(skipped);
    if (json_object_get(result, "skipped"))
        mpz_set_str(skipped, string_at(result, "skipped"), 10);
    for (size_t i = 0; i < json_array_size(plans); i++) {
        const char *cost = json_string_value(json_array_get(json_object_get(result, "costs"), i));
        page_plan(page,
                  plan_title(string_at(result, "command"), skipped, i + 1,
                             json_object_get(result, "orderings"),
                             json_array_get(array_at(result, "makespans"), i))
                      .text,
                  json_array_get(plans, i), cost ? cost : "");
        page_end_line(page);
    }
    mpz_clear(skipped);
}
