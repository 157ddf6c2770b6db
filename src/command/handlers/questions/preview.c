/* `preview`: what a choice would settle, both ways, without making it. */
#include "command/commands.h"

#include <string.h>

/* The atoms of the first set that are not in the second. */
static json_t *atoms_lost(const Task *task, const AtomRange *range, const Word *set,
                          const Word *other) {
    json_t *atoms = json_array();
    BITSET_EACH (atom, set, bitset_words(range->count))
        if (!bitset_has(other, atom))
            json_array_append_new(atoms, json_atom(task, range, atom));
    return atoms;
}

static bool add_count(Call *call, PlanScope scope, json_t *outlook, Error *error) {
    mpz_t count;
    mpz_init(count);
    const bool ok = portfolio_count(call->portfolio, scope, call->budget, count, error);
    if (ok)
        json_object_set_new(outlook, "plans", json_count(count));
    mpz_clear(count);
    return ok;
}

static bool add_outlook(Call *call, const char *key, PlanScope scope, const Query *query,
                        const Verdicts *now, Error *error) {
    PlanScope narrowed = scope_with(scope, query);
    Verdicts then;
    bool ok =
        portfolio_verdicts(call->portfolio, narrowed, now->range.kind, call->budget, &then, error);
    if (ok) {
        json_t *outlook =
            json_pack("{sb sI so so}", "possible", then.any_plan, "facet_count",
                      (json_int_t)verdicts_facet_count(&then), "landmarks",
                      atoms_lost(call->task, &now->range, then.cautious, now->cautious), "never",
                      atoms_lost(call->task, &now->range, now->brave, then.brave));
        call_set(call, key, outlook);
        verdicts_free(&then);
        ok = !portfolio_view_soon(call->portfolio, narrowed, EFFORT_MOMENT, call->budget) ||
             add_count(call, narrowed, outlook, error);
    }
    scope_release(&narrowed);
    return ok;
}

static bool run_preview(Call *call, Error *error) {
    Query *query;
    if (!query_parse(call->task, call->argument, &query, error))
        return false;
    Query *negation = query_not(query_copy(query));
    PlanScope scope;
    Verdicts now;
    bool ok =
        call_scope(call, &scope, error) &&
        portfolio_verdicts(call->portfolio, scope, call_kind(call), call->budget, &now, error);
    if (ok) {
        call_set(call, "query", json_text(query->text));
        call_set(call, "facet_count", json_integer((json_int_t)verdicts_facet_count(&now)));
        ok = add_outlook(call, "required", scope, query, &now, error) &&
             add_outlook(call, "forbidden", scope, negation, &now, error);
        verdicts_free(&now);
    }
    query_free(negation);
    query_free(query);
    return ok;
}

static void render_atoms(const json_t *atoms, const char *heading, Page *page) {
    if (json_array_size(atoms) == 0)
        return;
    Text names = {0};
    for (size_t i = 0; i < json_array_size(atoms); i++)
        text_printf(&names, " %s", json_string_value(json_array_get(atoms, i)));
    page_paragraph(page, 2, "%s:%s", heading, text_string(&names));
    text_free(&names);
}

static void render_preview(const json_t *result, Page *page) {
    static const char *const sides[][2] = {{"required", "Requiring"}, {"forbidden", "Forbidding"}};
    for (size_t i = 0; i < COUNT_OF(sides); i++) {
        const json_t *outlook = json_object_get(result, sides[i][0]);
        const char *plans = string_at(outlook, "plans");
        page_write(page, TONE_STRONG, "%s %s", sides[i][1], string_at(result, "query"));
        if (!true_at(outlook, "possible")) {
            page_line(page, " leaves no plan.");
            continue;
        }
        page_write(page, TONE_PLAIN, " leaves ");
        if (*plans)
            page_write(page, TONE_PLAIN, "%s plan%s and ", plans, strcmp(plans, "1") ? "s" : "");
        page_line(page, "%zu of %zu facets.", number_at(outlook, "facet_count"),
                  number_at(result, "facet_count"));
        render_atoms(json_object_get(outlook, "landmarks"), "then in every plan", page);
        render_atoms(json_object_get(outlook, "never"), "then in no plan", page);
    }
}

const Command PREVIEW_COMMAND = {
    .name = "preview",
    .usage = "[--facts] [--timed] QUERY",
    .group = GROUP_INSPECTING,
    .summary = "what requiring or forbidding a query would settle",
    .example = "preview (get-ready)",
    .argument = ARGUMENT_QUERY,
    .flags = KIND_FLAGS,
    .takes = TAKES_QUESTION,
    .run = run_preview,
    .render = render_preview,
};
