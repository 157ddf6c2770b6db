/* Commands that give whole plans: in order, as diverse as can be, or at random. */
#include "base/file.h"
#include "command/commands.h"
#include "command/render/output.h"
#include "command/session.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

enum {
    DEFAULT_PLANS = 5,
    PLANS_PER_REPORT = 256,
    MOST_KEPT = 10000, /* where plans are kept in the result instead of being printed */
};

/* Where the plans go. */
typedef struct {
    Call *call;
    PlanSet *set;
    char *folder; /* NULL without --out */
    uint64_t wanted, given;
    mpz_t count, skipped;
} Sink;

static bool parse_wanted(const Call *call, uint64_t fallback, uint64_t *wanted, Error *error) {
    *wanted = fallback;
    if (call->command == &PLANS_COMMAND && strcasecmp(call->argument, "all") == 0)
        *wanted = UINT64_MAX;
    else if (*call->argument &&
             !call_number(call->argument, "the number of plans", 0, UINT64_MAX, wanted, error))
        return false;
    if (!call->request->printer && !call_flag(call, "--out") && *wanted > MOST_KEPT)
        *wanted = MOST_KEPT;
    return true;
}

/* The sink is to be closed whatever the outcome. */
static bool sink_open(Sink *sink, Call *call, uint64_t fallback, Error *error) {
    const char *out = call_flag(call, "--out"), *skip = call_flag(call, "--skip");
    *sink = (Sink){.call = call, .folder = out ? call_path(out) : NULL};
    mpz_inits(sink->count, sink->skipped, NULL);
    if (skip && (skip[strspn(skip, "0123456789")] || mpz_set_str(sink->skipped, skip, 10) != 0))
        return FAIL(error, ERROR_INPUT, "--skip must be a whole number, not '%s'", skip);
    PlanScope scope;
    if (!parse_wanted(call, fallback, &sink->wanted, error) || !call_scope(call, &scope, error) ||
        !call_view(call, scope, &sink->set, error) ||
        !planset_count(sink->set, call->budget, sink->count, error) ||
        (out && !folder_make(sink->folder, error)))
        return false;
    output_begin_plans(call);
    call_set(call, "count", json_count(sink->count));
    if (skip)
        call_set(call, "skipped", json_count(sink->skipped));
    return true;
}

static char *plan_file_path(const Sink *sink, uint64_t number) {
    char *name = text_format("sas_plan.%" PRIu64, number), *path = path_join(sink->folder, name);
    free(name);
    return path;
}

static bool write_plan_file(const Sink *sink, const Plan *plan, Error *error) {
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
    file.hasty = true;
    return file_commit(&file, error);
}

static Phrase plan_title(const char *command, const mpz_t skipped, uint64_t number) {
    Phrase title;
    mpz_t rank;
    mpz_init(rank);
    mpz_add_ui(rank, skipped, number);
    gmp_snprintf(title.text, sizeof title.text, "%s %Zd",
                 strcmp(command, "sample") == 0 ? "Sample" : "Plan", rank);
    mpz_clear(rank);
    return title;
}

static bool sink_take(Sink *sink, const Plan *plan, Error *error) {
    Call *call = sink->call;
    if (sink->given++ % PLANS_PER_REPORT == 0)
        budget_report(call->budget, "listing plans: at least %" PRIu64 " so far", sink->given);
    if (!budget_poll(call->budget, error) || (sink->folder && !write_plan_file(sink, plan, error)))
        return false;
    if (!call->request->printer && sink->given > MOST_KEPT)
        return true;
    const Phrase title = plan_title(call->command->name, sink->skipped, sink->given);
    return output_plan(call, plan, sink->folder ? NULL : title.text, error);
}

static void sink_close(Sink *sink) {
    Call *call = sink->call;
    call_set(call, "given", json_size(sink->given));
    if (sink->folder) {
        char *next = plan_file_path(sink, sink->given + 1);
        call_set(call, "folder", json_text(sink->folder));
        call_set(call, "older_files", json_boolean(access(next, F_OK) == 0));
        free(next);
    }
    free(sink->folder);
    mpz_clears(sink->count, sink->skipped, NULL);
}

/* The plans that were kept in the result, or the files that they went to. */
static void render_given(const json_t *result, Page *page) {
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
        page_plan(page, plan_title(string_at(result, "command"), skipped, i + 1).text,
                  json_array_get(plans, i), cost ? cost : "");
        page_end_line(page);
    }
    mpz_clear(skipped);
}

/* ---- plans ---- */

static bool give_from_first(Sink *sink, Error *error) {
    PlanCursor *cursor = plan_cursor_new(sink->set);
    bool done = true;
    while (done && sink->given < sink->wanted) {
        const Plan *plan;
        done = plan_cursor_next(cursor, sink->call->budget, &plan, error);
        if (!done || !plan)
            break;
        done = sink_take(sink, plan, error);
    }
    plan_cursor_free(cursor);
    return done;
}

static bool give_by_rank(Sink *sink, Error *error) {
    Plan plan = {0};
    mpz_t rank;
    bool done = true;
    for (mpz_init_set(rank, sink->skipped);
         done && sink->given < sink->wanted && mpz_cmp(rank, sink->count) < 0;
         mpz_add_ui(rank, rank, 1))
        done = planset_plan_at(sink->set, rank, sink->call->budget, &plan, error) &&
               sink_take(sink, &plan, error);
    mpz_clear(rank);
    VECTOR_FREE(plan);
    return done;
}

static bool give_diverse(Sink *sink, Error *error) {
    DiversePlans diverse;
    if (!planset_diverse(sink->set, sink->wanted, sink->call->budget, &diverse, error))
        return false;
    bool done = true;
    VECTOR_EACH (plan, diverse.plans)
        done = done && sink_take(sink, plan, error);
    call_set(sink->call, "facets_shown", json_size(diverse.facets_shown));
    call_set(sink->call, "facet_count", json_size(diverse.facet_count));
    diverse_plans_free(&diverse);
    return done;
}

static bool run_plans(Call *call, Error *error) {
    const bool diverse = call_flag(call, "--diverse"), skip = call_flag(call, "--skip");
    if (diverse && (skip || strcasecmp(call->argument, "all") == 0))
        return FAIL(error, ERROR_INPUT, "--diverse takes a number of plans, and no --skip");
    Sink sink;
    const bool done =
        sink_open(&sink, call, DEFAULT_PLANS, error) && (diverse ? give_diverse
                                                         : skip  ? give_by_rank
                                                                 : give_from_first)(&sink, error);
    mpz_add_ui(sink.skipped, sink.skipped, sink.given);
    call_set(call, "more", json_boolean(mpz_cmp(sink.skipped, sink.count) < 0));
    sink_close(&sink);
    return done;
}

static void render_plans(const json_t *result, Page *page) {
    const char *count = string_at(result, "count");
    const size_t given = number_at(result, "given");
    render_given(result, page);
    if (strcmp(count, "0") == 0)
        page_no_plan(page);
    else if (json_object_get(result, "facets_shown"))
        page_line(page, "%zu of %s, showing %zu of the %zu facets.", given,
                  plans_phrase(count).text, number_at(result, "facets_shown"),
                  number_at(result, "facet_count"));
    else if (true_at(result, "more"))
        page_line(page, "%zu of %s. There are more: see `help plans`.", given,
                  plans_phrase(count).text);
    else
        page_line(page, "%s in all: there are no more.", plans_phrase(count).text);
}

#define FLAG_OUT                                                                                   \
    { "--out", "DIR", "write them to DIR/sas_plan.1, DIR/sas_plan.2 and so on" }

static const Flag PLANS_FLAGS[] = {
    {"--skip", "K", "leave out the first K"},
    {"--diverse", NULL, "N plans that between them show as many facets as they can"},
    FLAG_OUT,
    {0},
};

const Command PLANS_COMMAND = {
    .name = "plans",
    .usage = "[N|all]",
    .group = GROUP_COUNTING,
    .summary = "list distinct plans, shortest first",
    .help = "It gives five unless told otherwise. Plans are printed as they are found, so `all` "
            "takes no more memory than one.",
    .example = "plans all\nplans 1 --skip 1\nplans --diverse 2",
    .argument = ARGUMENT_OTHER,
    .keywords = "all",
    .flags = PLANS_FLAGS,
    .run = run_plans,
    .render = render_plans,
};

/* ---- sample ---- */

static bool run_sample(Call *call, Error *error) {
    const char *seed_text = call_flag(call, "--seed");
    uint64_t seed;
    if (seed_text && !call_number(seed_text, "--seed", 0, UINT64_MAX, &seed, error))
        return false;
    Random random = seed_text ? random_seeded(seed) : call->session->random;
    Sink sink;
    Plan plan = {0};
    bool done = sink_open(&sink, call, 1, error);
    while (done && mpz_sgn(sink.count) && sink.given < sink.wanted)
        done = planset_sample(sink.set, &random, call->budget, &plan, error) &&
               sink_take(&sink, &plan, error);
    if (done && !seed_text)
        call->session->random = random;
    VECTOR_FREE(plan);
    sink_close(&sink);
    return done;
}

static void render_sample(const json_t *result, Page *page) {
    const char *count = string_at(result, "count");
    render_given(result, page);
    if (strcmp(count, "0") == 0)
        page_no_plan(page);
    else
        page_line(page, "Drawn uniformly from %s.", plans_phrase(count).text);
}

static const Flag SAMPLE_FLAGS[] = {
    {"--seed", "N", "draw as a fresh run with this seed would"}, FLAG_OUT, {0}};

const Command SAMPLE_COMMAND = {
    .name = "sample",
    .usage = "[N]",
    .group = GROUP_COUNTING,
    .summary = "draw plans at random, each equally likely",
    .help = "The draws are independent, so a plan may come twice. A run with the same seed gives "
            "the same plans.",
    .example = "sample 3 --seed 7",
    .argument = ARGUMENT_OTHER,
    .flags = SAMPLE_FLAGS,
    .run = run_sample,
    .render = render_sample,
};
