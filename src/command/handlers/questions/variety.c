#include "command/handlers/questions/variety.h"

bool call_variety(const Call *call, Variety *variety, Error *error) {
    const bool unordered = call_flag(call, "--unordered"), minimal = call_flag(call, "--minimal");
    *variety = minimal ? VARIETY_MINIMAL : unordered ? VARIETY_UNORDERED : VARIETY_ALL;
    return !(unordered && minimal) ||
           FAIL(error, ERROR_INPUT,
                "give only one of --unordered and --minimal: minimal plans are unordered already");
}

void call_set_variety(Call *call) {
    static const char *const FLAGS[] = {"--loopless", "--unordered", "--minimal"};
    for (size_t i = 0; i < COUNT_OF(FLAGS); i++)
        if (call_flag(call, FLAGS[i]))
            call_set(call, "variety", json_string(FLAGS[i] + strlen("--")));
    if (call_flag(call, "--loopless"))
        call_set(call, "loopless", json_true());
}

bool call_plans(Call *call, PlanSet **set, Error *error) {
    Variety variety;
    PlanScope scope;
    PlanSet *all;
    *set = NULL;
    return call_variety(call, &variety, error) && call_scope(call, &scope, error) &&
           call_view(call, scope, &all, error) &&
           planset_of_variety(all, variety, call->budget, set, error);
}

bool call_count(Call *call, PlanScope scope, mpz_t count, Error *error) {
    Variety variety;
    PlanSet *set;
    if (!call_variety(call, &variety, error) || !call_may_count(call, scope, error))
        return false;
    if (variety == VARIETY_ALL)
        return portfolio_count(call->portfolio, scope, call->budget, count, error);
    return call_view(call, scope, &set, error) &&
           variety_count(set, variety, call->budget, count, error);
}

bool call_minimal_verdicts(Call *call, PlanScope scope, AtomKind kind, PartialVerdicts **known,
                           Error *error) {
    *known = NULL;
    PlanSet *set;
    Verdicts verdicts;
    if (!call_view(call, scope, &set, error) ||
        !variety_verdicts(set, VARIETY_MINIMAL, kind, call->budget, &verdicts, error))
        return false;
    if ((*known = partial_verdicts_new(call->task, verdicts.range, call->budget, error)))
        partial_verdicts_complete(*known, &verdicts);
    verdicts_free(&verdicts);
    return *known != NULL;
}

static bool has_second(PlanSet *set, Variety variety, Budget *budget, bool *has, Error *error) {
    VarietyCursor *cursor = variety_cursor_new(set, variety);
    const Plan *plan;
    bool done = true;
    for (int taken = 0; done && taken < 2; taken++)
        done = variety_cursor_next(cursor, budget, &plan, error);
    *has = done && plan;
    variety_cursor_free(cursor);
    return done;
}

void call_set_only_order(Call *call, PlanScope scope) {
    if (call_flag(call, "--unordered") || call_flag(call, "--minimal"))
        return;
    call_set_engine(call);
    Budget moment;
    budget_extra(&moment, call->budget, EFFORT_MOMENT / 2);
    PlanSet *set = portfolio_view_soon(call->portfolio, scope, EFFORT_MOMENT / 2, &moment);
    Error ignored = {0};
    bool several, repeats;
    if (set && has_second(set, VARIETY_ALL, &moment, &several, &ignored) && several &&
        has_second(set, VARIETY_UNORDERED, &moment, &repeats, &ignored))
        call_set(call, "only_order", json_boolean(!repeats));
    error_clear(&ignored);
}

Phrase variety_phrase(const json_t *result) {
    const char *variety = string_at(result, "variety");
    return phrase("%s%s", variety, *variety ? " " : "");
}

void page_no_variety(Page *page, const json_t *result) {
    if (true_at(result, "loopless"))
        page_line(page, "There is no loopless plan.");
    else
        page_no_plan(page);
}

void page_only_order(Page *page, const json_t *only_order) {
    page_paragraph(page, 0, "The plans differ only in %s. `facets --timed` lists those choices.",
                   json_is_true(only_order) ? "the order of their steps"
                                            : "order, or in how often they take an operator");
}
