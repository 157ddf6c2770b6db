/* `preview`: what a choice would settle, both ways, without making it. */
#include "command/commands.h"

/* The atoms of the first set that are not in the second. */
static json_t *atoms_lost(const Task *task, const AtomRange *range, const Word *set,
                          const Word *other) {
    json_t *atoms = json_array();
    BITSET_EACH (atom, set, bitset_words(range->count))
        if (!bitset_has(other, atom))
            json_array_append_new(atoms, json_atom(task, range, atom));
    return atoms;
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
        if (portfolio_view_soon(call->portfolio, narrowed, EFFORT_MOMENT, call->budget)) {
            json_t *plans = json_counted(call->portfolio, narrowed, call->budget, error);
            ok = plans && json_object_set_new(outlook, "plans", plans) == 0;
        }
    }
    scope_release(&narrowed);
    return ok;
}

static bool run_preview(Call *call, Error *error) {
    PlanScope scope;
    Verdicts now;
    if (!call_parse_query(call, call->argument, error) || !call_scope(call, &scope, error) ||
        !portfolio_verdicts(call->portfolio, scope, call_kind(call), call->budget, &now, error))
        return false;
    call_set(call, "facet_count", json_size(verdicts_facet_count(&now)));
    Query *negation = query_not(query_copy(call->storage.query));
    const bool ok = add_outlook(call, "required", scope, call->storage.query, &now, error) &&
                    add_outlook(call, "forbidden", scope, negation, &now, error);
    query_free(negation);
    verdicts_free(&now);
    return ok;
}

static void render_atoms(const json_t *atoms, const char *heading, Page *page) {
    char *names = joined_strings(atoms, " ");
    if (*names)
        page_paragraph(page, 2, "%s: %s", heading, names);
    free(names);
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
            page_write(page, TONE_PLAIN, "%s plan%s and ", plans, count_plural(plans));
        page_line(page, "%zu of %zu facets.", number_at(outlook, "facet_count"),
                  number_at(result, "facet_count"));
        render_atoms(json_object_get(outlook, "landmarks"), "then in every plan", page);
        render_atoms(json_object_get(outlook, "never"), "then in no plan", page);
    }
}

const Command PREVIEW_COMMAND = {
    .name = "preview",
    .usage = "[--facts] [--timed] QUERY",
    .summary = "what requiring or forbidding a query would settle",
    .example = "preview (get-ready)",
    .argument = ARGUMENT_QUERY,
    .flags = KIND_FLAGS,
    .takes = TAKES_QUESTION,
    .run = run_preview,
    .render = render_preview,
};
