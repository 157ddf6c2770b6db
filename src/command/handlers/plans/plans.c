/* Commands that give whole plans: in order, those that really differ, or at random. */
#include "command/commands.h"
#include "command/handlers/plans/plan_sink.h"
#include "command/handlers/questions/variety.h"
#include "command/session.h"
#include "command/so_far.h"

#include <strings.h>

enum { DEFAULT_PLANS = 5, MOST_ORDERING_NODES = 30000 };

static bool set_count(PlanSink *sink, PlanSet *set, mpz_t count, Error *error) {
    if (!planset_count(set, sink->call->budget, count, error))
        return false;
    call_set_count(sink->call, count);
    return true;
}

/* ---- plans ---- */

static bool give_diverse(PlanSink *sink, PlanSet *set, Error *error) {
    DiversePlans diverse;
    if (!planset_diverse(set, sink->wanted, sink->call->budget, &diverse, error))
        return false;
    bool done = true;
    VECTOR_EACH (plan, diverse.plans)
        done = done && sink_take(sink, plan, error);
    call_set(sink->call, "facets_shown", json_size(diverse.facets_shown));
    call_set(sink->call, "facet_count", json_size(diverse.facet_count));
    diverse_plans_free(&diverse);
    return done;
}

static bool give_counted(PlanSink *sink, PlanSet *set, Error *error) {
    Call *call = sink->call;
    const bool by_cost = call_flag(call, "--by-cost");
    sink->costs = by_cost ? json_array() : NULL;
    mpz_t count;
    mpz_init(count);
    const bool done =
        set_count(sink, set, count, error) &&
        (call_flag(call, "--diverse")       ? give_diverse(sink, set, error)
         : call_flag(call, "--by-makespan") ? give_by_makespan(sink, error)
         : by_cost && call->task->has_costs ? give_by_cost(sink, set, error)
         : call_flag(call, "--skip") ? sink_take_ranked(sink, set, sink->skipped, count, error)
                                     : sink_take_shortest(sink, set, error));
    mpz_sub_ui(count, count, sink->given);
    call_set(call, "more", json_boolean(mpz_cmp(sink->skipped, count) < 0));
    mpz_clear(count);
    return done;
}

/* Null where the number is not cheap to know. */
static bool note_orderings(PlanSink *sink, const VarietyCursor *cursor, const Plan *plan,
                           Error *error) {
    mpz_t count;
    mpz_init(count);
    const bool known =
        variety_orderings(cursor, plan, MOST_ORDERING_NODES, sink->call->budget, count, error);
    json_array_append_new(sink->orderings, known ? json_count(count) : json_null());
    mpz_clear(count);
    if (!known && error->kind != ERROR_SIZE)
        return false;
    error_clear(error);
    return true;
}

static bool ends_soon(VarietyCursor *cursor, Budget *budget) {
    Budget moment;
    budget_extra(&moment, budget, 2 * EFFORT_GLANCE);
    Error ignored = {0};
    const Plan *plan;
    const bool ends = variety_cursor_next(cursor, &moment, &plan, &ignored) && !plan;
    error_clear(&ignored);
    return ends;
}

static bool give_variety(PlanSink *sink, PlanSet *set, Variety variety, Error *error) {
    Call *call = sink->call;
    VarietyCursor *cursor = variety_cursor_new(set, variety);
    uint64_t met = 0;
    bool done = true, ended = false;
    if (call_flag(call, "--orderings"))
        sink->orderings = json_array();
    while (done && !ended && sink_wants_more(sink)) {
        const Plan *plan;
        done = variety_cursor_next(cursor, call->budget, &plan, error);
        ended = !plan;
        if (done && plan && mpz_cmp_ui(sink->skipped, met++) <= 0)
            done = (!sink->orderings || note_orderings(sink, cursor, plan, error)) &&
                   sink_take(sink, plan, error);
    }
    ended = done && (ended || ends_soon(cursor, call->budget));
    call_set(call, "more", json_boolean(!ended));
    if (ended)
        call_set(call, "count", json_sprintf("%llu", (unsigned long long)met));
    variety_cursor_free(cursor);
    return done;
}

static bool list_counted(PlanSink *sink, Error *error) {
    PlanSet *set;
    const bool done = call_plans(sink->call, &set, error) && sink_begin(sink, error) &&
                      call_accept_part(sink->call, give_counted(sink, set, error), error);
    planset_free(set);
    return done;
}

/* The first plans of a variety come long before its circuit would. */
static bool list_lazily(PlanSink *sink, Variety variety, Error *error) {
    Call *call = sink->call;
    if (variety == VARIETY_ALL) {
        variety = VARIETY_LOOPLESS;
        space_set_loopless(call->space, false);
    }
    PlanScope scope;
    PlanSet *set;
    return call_scope(call, &scope, error) && call_view(call, scope, &set, error) &&
           sink_begin(sink, error) &&
           call_accept_part(call, give_variety(sink, set, variety, error), error);
}

static bool check_flags(const Call *call, Variety variety, Error *error) {
    const bool diverse = call_flag(call, "--diverse"), by_cost = call_flag(call, "--by-cost");
    if (call_flag(call, "--by-makespan") && (diverse || by_cost || variety != VARIETY_ALL))
        return FAIL(error, ERROR_INPUT,
                    "--by-makespan decides which plans come, and so does not go with --by-cost, "
                    "--diverse, --unordered or --minimal");
    if (diverse && by_cost)
        return FAIL(error, ERROR_INPUT,
                    "give only one of --by-cost and --diverse: each decides which plans come");
    if ((diverse || by_cost) && call_flag(call, "--orderings"))
        return FAIL(error, ERROR_INPUT,
                    "--orderings lists plans in their own order, and so does not go with --by-cost "
                    "or --diverse");
    if (diverse && (call_flag(call, "--skip") || strcasecmp(call->argument, "all") == 0))
        return FAIL(error, ERROR_INPUT, "--diverse takes a number of plans, and no --skip");
    return !call_flag(call, "--orderings") || variety != VARIETY_ALL ||
           FAIL(error, ERROR_INPUT, "--orderings goes with --unordered or --minimal");
}

static bool run_plans(Call *call, Error *error) {
    Variety variety;
    if (!call_variety(call, &variety, error) || !check_flags(call, variety, error))
        return false;
    PlanSink sink;
    const bool is_lazy = (variety != VARIETY_ALL || call_flag(call, "--loopless")) &&
                         !call_flag(call, "--diverse") && !call_flag(call, "--by-cost") &&
                         !call_flag(call, "--by-makespan");
    const bool done = sink_open(&sink, call, DEFAULT_PLANS, error) &&
                      (is_lazy ? list_lazily(&sink, variety, error) : list_counted(&sink, error));
    sink_close(&sink);
    return done;
}

static void render_variety(const json_t *result, Page *page) {
    const char *variety = string_at(result, "variety"), *count = string_at(result, "count");
    const size_t given = number_at(result, "given");
    if (true_at(result, "more"))
        page_line(page, "%zu %s plan%s so far. `count --%s` says how many there are.", given,
                  variety, plural(given), variety);
    else if (strcmp(count, "0") == 0)
        page_no_variety(page, result);
    else
        page_line(page, "%s %s plan%s in all: there are no more.", count, variety,
                  count_plural(count));
}

static void render_plans(const json_t *result, Page *page) {
    const char *count = string_at(result, "count");
    const size_t given = number_at(result, "given");
    page_given_plans(page, result);
    if (is_unfinished(result))
        page_line(page, "Not finished: there may be more plans.");
    else if (json_object_get(result, "variety"))
        render_variety(result, page);
    else if (strcmp(count, "0") == 0)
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

static const Flag PLANS_FLAGS[] = {
    {"--skip", "K", "leave out the first K"},
    {"--orderings", NULL, "with --unordered or --minimal: how many plans each stands for"},
    {"--by-cost", NULL, "cheapest first"},
    {"--by-makespan", NULL, "fastest first"},
    {"--diverse", NULL, "N plans that between them show as many facets as they can"},
    FLAG_OUT,
    {0},
};

const Command PLANS_COMMAND = {
    .name = "plans",
    .usage = "[N|all]",
    .summary = "list distinct plans, shortest first",
    .help = "It gives five unless told otherwise. Plans are printed as they are found, so `all` "
            "takes no more memory than one. `help variety` explains the plans that really differ.",
    .example = "plans all\nplans 1 --skip 1\nplans --minimal\nplans --diverse 2",
    .argument = ARGUMENT_OTHER,
    .keywords = "all",
    .flags = PLANS_FLAGS,
    .takes = TAKES_LISTING,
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
    PlanSink sink;
    Plan plan = {0};
    PlanSet *set = NULL;
    mpz_t count;
    mpz_init(count);
    bool done = sink_open(&sink, call, 1, error) && call_plans(call, &set, error) &&
                set_count(&sink, set, count, error) && sink_begin(&sink, error);
    const bool has_begun = done;
    while (done && mpz_sgn(count) && sink_wants_more(&sink))
        done = planset_sample(set, &random, call->budget, &plan, error) &&
               sink_take(&sink, &plan, error);
    done = has_begun && call_accept_part(call, done, error);
    planset_free(set);
    if (done && !seed_text)
        call->session->random = random;
    VECTOR_FREE(plan);
    mpz_clear(count);
    sink_close(&sink);
    return done;
}

static void render_sample(const json_t *result, Page *page) {
    const char *count = string_at(result, "count");
    page_given_plans(page, result);
    if (strcmp(count, "0") == 0)
        page_no_plan(page);
    else
        page_line(page, "Drawn uniformly from %s.", plans_phrase(count).text);
}

const Command SAMPLE_COMMAND = {
    .name = "sample",
    .usage = "[N]",
    .summary = "draw plans at random, each equally likely",
    .help = "The draws are independent, so a plan may come twice. A run with the same seed gives "
            "the same plans.",
    .example = "sample 3 --seed 7",
    .argument = ARGUMENT_OTHER,
    .flags =
        (const Flag[]){{"--seed", "N", "draw as a fresh run with this seed would"}, FLAG_OUT, {0}},
    .takes = TAKES_LISTING,
    .run = run_sample,
    .render = render_sample,
};
