#include "command/handlers/route/change.h"

#include "command/handlers/questions/variety.h"

#include <string.h>

static void read_operators(Space *space, PlanScope scope, Budget *budget, bool thorough,
                           Snapshot *snapshot, Error *error) {
    Verdicts verdicts;
    if (!portfolio_verdicts(space_portfolio(space), scope, (AtomKind){0}, budget, &verdicts, error))
        return;
    BITSET_EACH (id, verdicts.brave, bitset_words(verdicts.range.count)) {
        json_t *spelt = json_name(space_task(space), false, (uint32_t)id);
        const char *name = json_string_value(spelt);
        if (thorough)
            intern_string(&snapshot->brave, name);
        if (bitset_has(verdicts.cautious, id))
            intern_string(&snapshot->landmarks, name);
        json_decref(spelt);
    }
    snapshot->facets = json_size(verdicts_facet_count(&verdicts));
    if (!verdicts.any_plan)
        snapshot->plans = json_string("0");
    verdicts_free(&verdicts);
}

static void read_count(Portfolio *portfolio, PlanScope scope, Budget *budget, Ticks effort,
                       bool thorough, Snapshot *snapshot, Error *error) {
    /* A circuit that has lost a race will not be done in another moment. */
    const bool is_likely = thorough || portfolio_circuit(portfolio, scope);
    if (!is_likely && !portfolio_compiles_ahead(portfolio))
        return;
    Budget moment;
    budget_extra(&moment, budget, is_likely ? effort : effort / 5);
    snapshot->plans = json_counted(portfolio, scope, &moment, error);
}

Snapshot snapshot_take(Space *space, Budget *budget, Ticks effort, bool thorough) {
    Snapshot snapshot = {0};
    Error error = {0};
    Budget moment;
    budget_extra(&moment, budget, effort);
    PlanScope scope;
    if (space_scope(space, &moment, &scope, &error)) {
        read_operators(space, scope, &moment, thorough, &snapshot, &error);
        if (!snapshot.plans)
            read_count(space_portfolio(space), scope, budget, effort, thorough, &snapshot, &error);
    }
    error_clear(&error);
    return snapshot;
}

void snapshot_free(Snapshot *snapshot) {
    json_decref(snapshot->plans);
    json_decref(snapshot->facets);
    intern_free(&snapshot->landmarks);
    intern_free(&snapshot->brave);
}

static json_t *names_only_in(const Interner *names, const Interner *others) {
    json_t *only = json_array();
    for (uint32_t id = 0; id < intern_count(names); id++)
        if (intern_find_string(others, intern_key(names, id)) == NO_ID)
            json_array_append_new(only, json_text(intern_key(names, id)));
    return only;
}

json_t *change_between(const Snapshot *before, const Snapshot *after) {
    json_t *change =
        json_pack("{sO*sO*sO*sO*}", "plans_before", before->plans, "plans_after", after->plans,
                  "facets_before", before->facets, "facets_after", after->facets);
    if (!before->facets || !after->facets)
        return change;
    json_object_set_new(change, "new_landmarks",
                        names_only_in(&after->landmarks, &before->landmarks));
    json_object_set_new(change, "lost_landmarks",
                        names_only_in(&before->landmarks, &after->landmarks));
    if (intern_count(&before->brave) || intern_count(&after->brave)) {
        json_object_set_new(change, "newly_dead", names_only_in(&before->brave, &after->brave));
        json_object_set_new(change, "revived", names_only_in(&after->brave, &before->brave));
    }
    return change;
}

static Phrase figure(const json_t *value) {
    return json_is_string(value) ? count_phrase(json_string_value(value))
                                 : phrase("%" JSON_INTEGER_FORMAT, json_integer_value(value));
}

static void write_figures(Page *page, const char *what, const json_t *before, const json_t *after) {
    page_write(page, TONE_PLAIN, "  %s ", what);
    if (!after) {
        page_write(page, TONE_FAINT, "not known yet");
        return;
    }
    const bool same = before && json_equal(before, after);
    if (before && !same)
        page_write(page, TONE_PLAIN, "%s %s ", figure(before).text,
                   page->style.unicode ? "→" : "->");
    page_write(page, TONE_STRONG, "%s", figure(after).text);
    page_write(page, TONE_PLAIN, "%s", same ? " as before" : "");
}

void change_render(const json_t *change, Page *page) {
    if (!change)
        return;
    write_figures(page, "plans", json_object_get(change, "plans_before"),
                  json_object_get(change, "plans_after"));
    page_write(page, TONE_PLAIN, " ");
    write_figures(page, "facets", json_object_get(change, "facets_before"),
                  json_object_get(change, "facets_after"));
    page_end_line(page);
    if (strcmp(string_at(change, "plans_after"), "0") == 0) {
        page_no_plan(page);
        return;
    }
    const json_t *facets = json_object_get(change, "facets_after");
    if (facets && !json_integer_value(facets) && json_object_get(change, "plans_after") &&
        strcmp(string_at(change, "plans_after"), "1") != 0)
        page_only_order(page, NULL);
    page_run(page, "new landmarks:", json_object_get(change, "new_landmarks"));
    page_run(page, "no longer landmarks:", json_object_get(change, "lost_landmarks"));
    page_run(page, "now in no plan:", json_object_get(change, "newly_dead"));
    page_run(page, "now in some plan:", json_object_get(change, "revived"));
}
