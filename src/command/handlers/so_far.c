#include "command/handlers/so_far.h"

#include "command/handlers/variety.h"

#include <math.h>

static const double PERSON_SECONDS = 2;
static const double HORIZON_SHARE = 0.7;

bool so_far_seconds(const Call *call, bool *asked, double *seconds, Error *error) {
    const char *text = call_flag(call, "--so-far");
    const Request *request = call->request;
    uint32_t best;
    *seconds = request->effort ? (double)request->effort / (double)MEGATICKS(1000) : PERSON_SECONDS;
    if (text && call_has_variety(call))
        return FAIL(error, ERROR_INPUT,
                    "--so-far does not go with --unordered, --minimal or --loopless");
    *asked = text || request->effort ||
             (!call_has_variety(call) && request->report_change && request->printer &&
              !request->printer->json && space_provisional(call->space, &best));
    char *end = NULL;
    if (text)
        *seconds = strtod(text, &end);
    return !text || (end != text && !*end && isfinite(*seconds) && *seconds >= 0) ||
           FAIL(error, ERROR_INPUT,
                "--so-far takes a number of seconds, such as 5 or 0.5, not '%s'", text);
}

bool so_far_begin(Call *call, SoFar *so_far, Error *error) {
    *so_far = (SoFar){0};
    const double start = budget_now();
    if (!so_far_seconds(call, &so_far->asked, &so_far->seconds, error) ||
        (so_far->asked && !space_scope_so_far(call->space, so_far->seconds * HORIZON_SHARE,
                                              call->budget, &so_far->scope, &so_far->exact, error)))
        return false;
    so_far->seconds = fmax(0, so_far->seconds - (budget_now() - start));
    return true;
}

void so_far_end(Call *call, const SoFar *so_far, bool finished) {
    call_set(call, "finished", json_boolean(finished));
    call->outcome->unfinished = !finished;
    if (!so_far->exact) {
        call_set(call, "horizon", json_null());
        call_set_bounds(call);
        if (!space_known_cost_bound(call->space) ||
            settings_length_by_cost(space_settings(call->space)))
            call_set(call, "awaits_cost_bound", json_true());
    }
    /* A part is the work of all engines together. */
    if (!finished)
        portfolio_take_answerer(call->portfolio);
}

bool is_unfinished(const json_t *result) {
    return json_is_false(json_object_get(result, "finished"));
}

void render_open_horizon(const json_t *result, Page *page) {
    if (!json_is_null(json_object_get(result, "horizon")))
        return;
    const size_t at_least = number_at(result, "shortest_at_least");
    if (true_at(result, "awaits_cost_bound"))
        page_paragraph(page, 0,
                       "What the cost bound comes to is not known yet. `max-cost C` with a horizon "
                       "in steps needs no search.");
    else if (json_object_get(result, "shortest_at_most"))
        page_paragraph(
            page, 0,
            "The horizon is not known yet: the shortest plan has between %zu and %zu steps. "
            "`horizon best` works at the best length found.",
            at_least, number_at(result, "shortest_at_most"));
    else
        page_paragraph(page, 0,
                       "The horizon is not known yet: no plan has been found, and none has fewer "
                       "than %zu steps.",
                       at_least);
}
