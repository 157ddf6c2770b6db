#include "command/handlers/explain/commands.h"

#include "command/handlers/explain/results.h"
#include "command/session.h"
#include "explain/why/conflict.h"
#include "explain/why/why.h"

/* Nobody asked for this explanation, so it takes less time than `why`. */
static const Ticks REFUSAL_EFFORT = 2 * EFFORT_MOMENT;

/* Gives the entries their numbers in the space's route. Those that are only being added have none.
 */
static void renumber(json_t *why, const IdVector *numbers) {
    json_t *positions = json_object_get(why, "conflict_numbers");
    for (size_t i = 0; i < json_array_size(positions); i++) {
        const size_t position = (size_t)json_integer_value(json_array_get(positions, i)) - 1;
        json_array_set_new(positions, i,
                           position < numbers->count ? json_integer(numbers->items[position])
                                                     : json_null());
    }
}

/* The refusal stands even where its explanation was stopped. */
static bool refuse_unexplained(Error *error) {
    return FAIL(error, ERROR_REFUSED,
                "refused: that would leave no plan\nThe search for why was %s", error->message);
}

static bool may_explain(const Call *call, Error *error) {
    return session_may_give_fixes(call->session, error) ||
           FAIL(error, ERROR_REFUSED, "refused: that would leave no plan\n%s", error->message);
}

/* Takes over `change` and `why`, which is NULL if the error stopped the explanation. */
static bool refuse(Call *call, char *change, json_t *why, Error *error) {
    if (!why) {
        free(change);
        return refuse_unexplained(error);
    }
    json_object_set(call->result, "conflict", json_object_get(why, "conflict"));
    json_object_set(call->result, "conflict_numbers", json_object_get(why, "conflict_numbers"));
    call_set(call, "why", why);
    Text text = {0};
    Page page = page_for_message(call->request, &text);
    page_line(&page, "refused: `%s` would leave no plan", change);
    render_explanation(why, &page);
    error_set(error, ERROR_REFUSED, "%.*s", (int)text.count - 1, text_string(&text));
    text_free(&text);
    free(change);
    return false;
}

/* The route, and then those of the added entries that still leave a plan. Entries are borrowed. */
typedef struct {
    Entries entries;
    Queries queries;
    Plan steps;
} TentativeRoute;

static void tentative_add(TentativeRoute *tentative, const Entry *entry) {
    VECTOR_PUSH(tentative->entries, *entry);
    VECTOR_PUSH(tentative->queries, entry->query);
    if (entry->kind == ENTRY_STEP && entry->query->atoms.ids.count == 1)
        VECTOR_PUSH(tentative->steps, entry->query->atoms.ids.items[0]);
}

static bool explain_culprit(Call *call, TentativeRoute *tentative, const IdVector *numbers,
                            const Entries *added, Error *error) {
    PlanScope scope;
    if (!call_scope(call, &scope, error))
        return refuse_unexplained(error);
    Inquiry inquiry = inquiry_new(call->space, call->budget, REFUSAL_EFFORT);
    inquiry_lift_constraints(&inquiry);
    const Entry *culprit = added->items;
    for (;; culprit++) {
        scope = inquiry_bounded(&inquiry, scope.horizon,
                                (Constraints){tentative->queries.items, tentative->queries.count});
        bool exists = false;
        if (culprit != &VECTOR_LAST(*added) &&
            !any_plan_with(inquiry.portfolio, scope, culprit->query, call->budget, &exists,
                           error)) {
            inquiry_free(&inquiry);
            return refuse_unexplained(error);
        }
        if (!exists)
            break;
        tentative_add(tentative, culprit);
    }
    Explanation explanation = explanation_new();
    json_t *why = NULL;
    if (why_never(&inquiry, scope, &tentative->steps, culprit->query, &explanation, error)) {
        why = json_explanation(call->task, &tentative->entries, &explanation);
        renumber(why, numbers);
    }
    explanation_free(&explanation);
    inquiry_free(&inquiry);
    call_set(call, "refused", json_text(culprit->query->text));
    return refuse(call, text_format("%s %s", entry_verb(culprit->kind), culprit->argument), why,
                  error);
}

static bool refuse_addition(Call *call, bool keep_steps, const Entries *added, Error *error) {
    if (!may_explain(call, error))
        return false;
    const Entries *route = space_route(call->space);
    TentativeRoute tentative = {0};
    IdVector numbers = {0};
    for (uint32_t i = 0; i < route->count; i++)
        if (keep_steps || route->items[i].kind != ENTRY_STEP) {
            tentative_add(&tentative, &route->items[i]);
            VECTOR_PUSH(numbers, i + 1);
        }
    explain_culprit(call, &tentative, &numbers, added, error);
    VECTOR_FREE(tentative.entries);
    VECTOR_FREE(tentative.queries);
    VECTOR_FREE(tentative.steps);
    VECTOR_FREE(numbers);
    return false;
}

bool refuse_entries(Call *call, const Entries *added, Error *error) {
    return refuse_addition(call, true, added, error);
}

bool refuse_prefix(Call *call, const Entries *steps, Error *error) {
    return refuse_addition(call, false, steps, error);
}

bool refuse_horizon(Call *call, uint32_t horizon, Error *error) {
    if (!may_explain(call, error))
        return false;
    Inquiry inquiry = inquiry_new(call->space, call->budget, REFUSAL_EFFORT);
    Explanation explanation = explanation_new();
    inquiry_lift_constraints(&inquiry);
    const PlanScope scope = inquiry_bounded(&inquiry, horizon, inquiry_route(&inquiry));
    json_t *why = why_empty(&inquiry, scope, &explanation, error)
                      ? json_explanation(call->task, space_route(call->space), &explanation)
                      : NULL;
    explanation_free(&explanation);
    inquiry_free(&inquiry);
    return refuse(call, text_format("horizon %u", horizon), why, error);
}
