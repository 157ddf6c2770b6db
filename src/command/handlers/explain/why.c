#include "command/handlers/explain/commands.h"

#include "command/handlers/explain/contrast.h"
#include "command/handlers/explain/repair.h"
#include "command/handlers/explain/results.h"
#include "command/handlers/explain/simultaneous.h"
#include "explain/why/why.h"

#include <string.h>

enum { MOST_STEPS_SHOWN = 8, SUSPECT_INDENT = 5 };
/* Of the effort, what is set aside for seeking the mistake. */
static const double DIAGNOSIS_SHARE = 0.3, DIAGNOSIS_SHARE_FOR_QUERY = 0.1;

/* Beyond the effort, so that the answer can be completed once that is used up. */
#define EFFORT_BEYOND MEGATICKS(1500)

static json_t *json_near_miss(const Task *task, const Diagnosis *diagnosis) {
    const Replay *miss = &diagnosis->miss;
    json_t *missing = json_array();
    VECTOR_EACH (item, miss->missing)
        json_array_append_new(missing, json_text(item->text));
    char *text = diagnosis_miss_text(task, diagnosis);
    json_t *object =
        json_pack("{so so so so so}", "plan", json_strings(&diagnosis->repairs.best.items[0].plan),
                  "steps", json_plan(task, &miss->plan), "failed_step",
                  miss->failed_step ? json_size(miss->failed_step) : json_null(), "missing",
                  missing, "text", json_text(text));
    free(text);
    return object;
}

static json_t *json_suspect(const Model *model, const Suspect *suspect) {
    const Site site = suspect->site;
    char *text = site_text(model, site);
    json_t *object = json_pack(
        "{so ss so* so so}", "predicate", json_text(site.name), "part", edit_part_name(site.part),
        "action", site.action == NO_ID ? NULL : json_text(model->actions.items[site.action].name),
        "text", json_text(text), "reason", json_text(suspect->reason.text));
    free(text);
    set_place(object, suspect->reason.place);
    return object;
}

static void set_diagnosis(Call *call, const Query *query, const Diagnosis *diagnosis) {
    if (!query && diagnosis->suspects.count) {
        json_t *suspects = json_array();
        VECTOR_EACH (suspect, diagnosis->suspects)
            json_array_append_new(suspects,
                                  json_suspect(space_loaded(call->space)->model, *suspect));
        if (diagnosis->has_miss)
            call_set(call, "near_miss", json_near_miss(call->task, diagnosis));
        call_set(call, "suspects", suspects);
    }
    if (diagnosis->is_clear) {
        json_t *repairs = offer_repairs(call, &diagnosis->repairs, 1);
        json_object_set(call->result, "repair", json_array_get(repairs, 0));
        json_decref(repairs);
    }
}

static void set_misfit(Call *call, const Misfit *misfit) {
    json_t *suspects = json_array();
    VECTOR_EACH (suspect, misfit->suspects)
        json_array_append_new(suspects, json_suspect(space_loaded(call->space)->model, suspect));
    call_set(call, "suspects", suspects);
    call_set(call, "misfit",
             json_pack("{so so}", "plan", json_plan(call->task, &misfit->plan), "text",
                       json_text(misfit->clause)));
}

static void set_answer(Call *call, const Query *query, const Explanation *explanation) {
    const Reason reason = explanation->reason;
    if (query)
        call_set(call, "query", json_text(query->text));
    if (query && (reason != REASON_UNSETTLED || explanation->status == STATUS_IN_NONE)) {
        call_set(call, "status",
                 json_string(reason == REASON_FORCED     ? "landmark"
                             : reason == REASON_OPTIONAL ? "facet"
                                                         : "never"));
    }
    json_object_update_new(call->result,
                           json_explanation(call->task, space_route(call->space), explanation));
    set_diagnosis(call, query, &explanation->diagnosis);
    if (explanation->misfit.clause)
        set_misfit(call, &explanation->misfit);
    uint32_t horizon;
    if (space_known_horizon(call->space, &horizon))
        call_set(call, "horizon", json_integer(horizon));
}

/* Whether some plan has the query, and whether some lacks it. */
static bool find_status(Call *call, const Query *query, bool exists[2], Error *error) {
    PlanScope scope;
    Query *negation = query ? query_not(query_copy(query)) : NULL;
    const bool done =
        call_scope(call, &scope, error) &&
        any_plan_with(call->portfolio, scope, query, call->budget, &exists[true], error) &&
        any_plan_with(call->portfolio, scope, negation, call->budget, &exists[false], error);
    query_free(negation);
    return done;
}

/* Where leaving the loops out makes no difference, the reason is the one for all plans. */
static bool explain(Call *call, Inquiry *inquiry, const Query *query, Explanation *explanation,
                    Error *error) {
    const bool loopless = call_flag(call, "--loopless");
    bool without_loops[2] = {0}, with_loops[2] = {0};
    bool done = !loopless || find_status(call, query, without_loops, error);
    space_set_loopless(call->space, false);
    done = done && (!loopless || find_status(call, query, with_loops, error));
    if (done && without_loops[true] != with_loops[true])
        explanation_sum_up(explanation, REASON_LOOPS, "Every plan%s%s visits a state twice.",
                           query ? " with " : "", query ? query->text : "");
    else if (done && query && without_loops[true] && without_loops[false] != with_loops[false])
        explanation_sum_up(explanation, REASON_FORCED,
                           "Every plan without %s visits a state twice.", query->text);
    else if (done)
        done = query ? why_query(inquiry, query, explanation, error)
                     : why_space(inquiry, explanation, error);
    space_set_loopless(call->space, loopless);
    return done;
}

/* Even the questions within the horizon, which do end, may take longer than the user will wait. */
static bool explain_within_effort(Call *call, Inquiry *inquiry, const Query *query,
                                  Explanation *explanation, Error *error) {
    Budget limit, *const whole = call->budget;
    budget_slice(&limit, whole, inquiry->effort + EFFORT_BEYOND);
    inquiry_plan_diagnosis(inquiry, query ? DIAGNOSIS_SHARE_FOR_QUERY : DIAGNOSIS_SHARE);
    inquiry->budget = call->budget = &limit;
    const bool done = explain(call, inquiry, query, explanation, error);
    inquiry->budget = call->budget = whole;
    if (done || budget_spent(&limit) < limit.allowance)
        return done;
    explanation_give_up(explanation, query);
    return attempt_end(inquiry, &limit, false, error);
}

static bool run_contrast(Call *call, size_t length, const char *second, Ticks effort,
                         Error *error) {
    if (call_flag(call, "--loopless"))
        return FAIL(error, ERROR_INPUT,
                    "prices are over the plans of any length, so `rather than` does not go with "
                    "--loopless");
    if (!length || !*second)
        return call_misused(call, error);
    char *first = mem_strndup(call->argument, length);
    Query *fact = NULL, *foil = NULL;
    const bool done = query_parse(call->task, first, &fact, error) &&
                      query_parse(call->task, second, &foil, error) &&
                      contrast_queries(call, fact, foil, effort, error);
    query_free(fact);
    query_free(foil);
    free(first);
    return done;
}

static bool run_why(Call *call, Error *error) {
    Inquiry inquiry;
    Query *query = NULL;
    size_t length;
    const char *foil = contrast_foil(call->argument, &length);
    if (!call_inquiry(call, &inquiry, error))
        return false;
    if (foil)
        return run_contrast(call, length, foil, inquiry.effort, error);
    if (*call->argument && !query_parse(call->task, call->argument, &query, error))
        return false;
    inquiry_lift_constraints(&inquiry);
    Explanation explanation = explanation_new();
    bool finished = explain_within_effort(call, &inquiry, query, &explanation, error);
    if (finished)
        set_answer(call, query, &explanation);
    if (finished && explanation.reason == REASON_SIMULTANEOUS)
        finished = call_set_simultaneous(call, &explanation.misfit.plan, error);
    if (finished && query && explanation.reason == REASON_OPTIONAL)
        finished = contrast_facet(call, query, error);
    explanation_free(&explanation);
    inquiry_free(&inquiry);
    query_free(query);
    return finished;
}

static void page_near_miss(Page *page, const json_t *miss) {
    const size_t length = length_at(miss, "plan"), taken = length_at(miss, "steps");
    page_paragraph(page, 0, "%s", string_at(miss, "text"));
    Text steps = {0};
    for (size_t i = 0; i < length && i <= taken; i++)
        if (i + MOST_STEPS_SHOWN > taken)
            text_printf(&steps, " %s", string_in(array_at(miss, "plan"), i));
    if (taken)
        page_paragraph(page, 2, "Up to there:%s%s", taken >= MOST_STEPS_SHOWN ? " ..." : "",
                       text_string(&steps));
    text_free(&steps);
}

static void page_suspects(Page *page, const json_t *result) {
    const json_t *suspects = array_at(result, "suspects");
    const bool is_proved = strcmp(string_at(result, "reason"), reason_name(REASON_UNSETTLED)) != 0;
    /* What the repair or the suspect above gives as its reason is not said twice. */
    const char *told = string_at(json_object_get(result, "repair"), "reason"), *above = "";
    page_line(page, "%s, the likeliest first:",
              is_proved ? "Where the mistake may be"
                        : "If there is no plan, where the mistake may be");
    for (size_t i = 0; i < json_array_size(suspects); i++) {
        const json_t *suspect = json_array_get(suspects, i);
        char *place = text_with_place(string_at(suspect, "text"), suspect);
        const char *reason = string_at(suspect, "reason");
        const bool is_new = !strstr(told, reason) && !strstr(above, reason);
        char *text = text_format("%s%s%s", place, is_new ? ". " : "", is_new ? reason : "");
        above = reason;
        page_write(page, TONE_STRONG, "  %zu. ", i + 1);
        page_hanging(page, SUSPECT_INDENT, text);
        free(text);
        free(place);
    }
}

static void render_why(const json_t *result, Page *page) {
    render_explanation(result, page);
    page_simultaneous(page, result);
    if (json_object_get(result, "near_miss"))
        page_near_miss(page, json_object_get(result, "near_miss"));
    /* Those of a misfit are its chain. */
    if (json_object_get(result, "suspects") && !json_object_get(result, "misfit")) {
        page_suspects(page, result);
        if (!json_object_get(result, "repair"))
            page_paragraph(page, 0,
                           "The model points clearly to no one change. `repair` lists "
                           "some that give a plan.");
    }
    const json_t *repair = json_object_get(result, "repair");
    if (repair) {
        const bool query = json_object_get(result, "query");
        page_paragraph(page, 0, "%s: %s.",
                       query ? "If a plan should have it" : "The likeliest repair",
                       string_at(repair, "summary"));
        page_repair(page, repair);
        page_line(page, "`repair --apply 1` makes this change%s.",
                  query ? "" : ", and `repair` lists others");
    }
    if (json_object_get(result, "prices"))
        page_contrast(page, result);
}

const Command WHY_COMMAND = {
    .name = "why",
    .usage = "[QUERY [rather than QUERY]]",
    .summary = "why something is in no plan, in all or in some; alone, why there is no plan",
    .help =
        "For what never happens it tells apart an idle operator, a false static precondition, "
        "an unreachable atom, a dead end, times that do not fit, too short a horizon, and the "
        "route. For a landmark it "
        "gives a minimal set of goals and route entries that force it, and for a facet the price "
        "either way and the steps that differ. `rather than` does that for two choices. Where "
        "there is no plan it gives the nearest miss, the "
        "places where the mistake may be, and a repair if one stands out.",
    .example = "why (sleep)\nwhy (get-ready) before (wake-up)\nwhy (get-ready)@2 rather than "
               "(go-to-aaai)@2",
    .argument = ARGUMENT_QUERY,
    .flags = (const Flag[]){EFFORT_FLAG, {0}},
    .takes = TAKES_QUESTION,
    .generalises = true,
    .gives_fixes = true,
    .run = run_why,
    .render = render_why,
};
