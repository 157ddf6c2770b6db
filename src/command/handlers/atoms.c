/* Commands that say what holds in some, all or none of the plans. They need no counting. */
#include "command/commands.h"
#include "command/handlers/explain/commands.h"
#include "query/pattern.h"

#include <string.h>

/* ---- Listings ---- */

typedef enum { LIST_BRAVE, LIST_CAUTIOUS, LIST_NEVER, LIST_FACETS } Listing;

static bool is_listed(const Task *task, const Verdicts *verdicts, Listing listing, AtomIndex atom) {
    const bool brave = bitset_has(verdicts->brave, atom);
    const bool cautious = bitset_has(verdicts->cautious, atom);
    if (listing == LIST_NEVER)
        return !brave && atom_is_listed(task, &verdicts->range, atom);
    return listing == LIST_BRAVE ? brave : listing == LIST_CAUTIOUS ? cautious : brave && !cautious;
}

/* Counts the atoms of a listing, and appends them to `atoms` unless that is NULL. */
static bool list_atoms(Call *call, Listing listing, const char *text, json_t *atoms, size_t *count,
                       Error *error) {
    const AtomKind kind = call_kind(call);
    Pattern pattern;
    if (!pattern_parse(call->task, text, kind, &pattern, error))
        return false;
    PlanScope scope;
    Verdicts verdicts;
    if (!call_scope(call, &scope, error) ||
        !portfolio_verdicts(call->portfolio, scope, kind, call->budget, &verdicts, error)) {
        pattern_free(&pattern);
        return false;
    }
    bool done = true;
    *count = 0;
    for (AtomIndex atom = 0; done && atom < verdicts.range.count; atom++) {
        if (is_listed(call->task, &verdicts, listing, atom) &&
            pattern_matches(&pattern, &verdicts.range, atom)) {
            ++*count;
            if (atoms)
                json_array_append_new(atoms, json_atom(call->task, &verdicts.range, atom));
        }
        done = atom % 1024 != 1023 || budget_poll(call->budget, error);
    }
    call_set(call, "any_plan", json_boolean(verdicts.any_plan));
    verdicts_free(&verdicts);
    pattern_free(&pattern);
    return done;
}

bool count_facets(Call *call, const char *text, size_t *count, Error *error) {
    if (!list_atoms(call, LIST_FACETS, text, NULL, count, error))
        return false;
    *count *= 2;
    return true;
}

static Listing listing_of(const Command *command) {
    return command == &BRAVE_COMMAND    ? LIST_BRAVE
           : command == &NEVER_COMMAND  ? LIST_NEVER
           : command == &FACETS_COMMAND ? LIST_FACETS
                                        : LIST_CAUTIOUS;
}

static bool run_listing(Call *call, Error *error) {
    const Listing listing = listing_of(call->command);
    json_t *atoms = json_array();
    call_set(call, "atoms", atoms);
    size_t count;
    if (!list_atoms(call, listing, call->argument, atoms, &count, error))
        return false;
    if (listing == LIST_FACETS)
        call_set(call, "facet_count", json_size(2 * count));
    call_set_kind(call, call_kind(call));
    if (*call->argument)
        call_set(call, "pattern", json_text(call->argument));
    return true;
}

static void render_listing(const json_t *result, Page *page) {
    static const char *const WHERE[] = {"in some plan", "in every plan", "in no plan",
                                        "in some plans but not all"};
    if (!true_at(result, "any_plan")) {
        page_no_plan(page);
        return;
    }
    const Listing listing = listing_of(command_find(string_at(result, "command")));
    const json_t *atoms = json_object_get(result, "atoms");
    const size_t count = json_array_size(atoms);
    const char *matching = json_object_get(result, "pattern") ? "matching " : "";
    if (!count && listing == LIST_NEVER) {
        page_line(page, "Each %s%s is in some plan.", matching, kind_phrase(result).text);
    } else if (!count) {
        page_line(page, "No %s%s is %s.", matching, kind_phrase(result).text, WHERE[listing]);
    } else {
        page_write(page, TONE_STRONG, "%zu %s%s%s", count, matching, kind_phrase(result).text,
                   plural(count));
        page_write(page, TONE_PLAIN, " %s %s", count == 1 ? "is" : "are", WHERE[listing]);
        if (listing == LIST_FACETS)
            page_write(page, TONE_PLAIN, " (%zu facets)", number_at(result, "facet_count"));
        page_line(page, ":");
        page_list(page, atoms);
    }
}

static bool run_landmarks(Call *call, Error *error) {
    const bool order = call_flag(call, "--order"), some = call_flag(call, "--some");
    if ((order && some) || ((order || some) && call_flag(call, "--timed")))
        return FAIL(error, ERROR_INPUT, "give only one of --timed, --order and --some");
    return (order ? run_landmark_order : some ? run_landmark_patterns : run_listing)(call, error);
}

static void render_landmarks(const json_t *result, Page *page) {
    if (json_object_get(result, "rows"))
        render_landmark_order(result, page);
    else if (json_object_get(result, "patterns"))
        render_landmark_patterns(result, page);
    else
        render_listing(result, page);
}

static const Flag LANDMARK_FLAGS[] = {
    FLAG_FACTS,
    FLAG_TIMED,
    {"--order", NULL, "with their earliest and latest steps, and what each comes after"},
    {"--some", NULL, "patterns such as (load box *) that every plan matches"},
    {0},
};

const Command FACETS_COMMAND = {
    .name = "facets",
    .usage = "[PATTERN]",
    .group = GROUP_ATOMS,
    .summary = "list the open choices: in some plans but not all",
    .example = "facets\nfacets --timed (go-to-aaai)",
    .argument = ARGUMENT_QUERY,
    .flags = KIND_FLAGS,
    .run = run_listing,
    .render = render_listing,
};

const Command LANDMARKS_COMMAND = {
    .name = "landmarks",
    .usage = "[PATTERN]",
    .group = GROUP_ATOMS,
    .summary = "list what is in every plan",
    .example = "landmarks --facts\nlandmarks --order",
    .argument = ARGUMENT_QUERY,
    .flags = LANDMARK_FLAGS,
    .run = run_landmarks,
    .render = render_landmarks,
};

const Command CAUTIOUS_COMMAND = {
    .name = "cautious",
    .usage = "[PATTERN]",
    .group = GROUP_ATOMS,
    .summary = "the same as landmarks",
    .argument = ARGUMENT_QUERY,
    .flags = LANDMARK_FLAGS,
    .run = run_landmarks,
    .render = render_landmarks,
};

const Command BRAVE_COMMAND = {
    .name = "brave",
    .usage = "[PATTERN]",
    .group = GROUP_ATOMS,
    .summary = "list what is in some plan",
    .argument = ARGUMENT_QUERY,
    .flags = KIND_FLAGS,
    .run = run_listing,
    .render = render_listing,
};

const Command NEVER_COMMAND = {
    .name = "never",
    .usage = "[PATTERN]",
    .group = GROUP_ATOMS,
    .summary = "list what is in no plan",
    .help = "It lists the atoms that grounding kept. `lint` and `why` speak for those that it "
            "removed.",
    .argument = ARGUMENT_QUERY,
    .flags = KIND_FLAGS,
    .run = run_listing,
    .render = render_listing,
};

/* ---- status ---- */

static bool some_plan_has(Call *call, const Query *query, bool *exists, Error *error) {
    PlanScope scope;
    return call_scope(call, &scope, error) &&
           any_plan_with(call->portfolio, scope, query, call->budget, exists, error);
}

static bool run_status(Call *call, Error *error) {
    Query *query;
    if (!query_parse(call->task, call->argument, &query, error))
        return false;
    call_set(call, "atom", json_text(query->text));
    bool with, without = false;
    bool done = some_plan_has(call, query, &with, error);
    if (done && with) {
        query = query_not(query);
        done = some_plan_has(call, query, &without, error);
    }
    query_free(query);
    if (done)
        call_set(call, "status", json_string(!with ? "never" : without ? "facet" : "landmark"));
    return done;
}

static void render_status(const json_t *result, Page *page) {
    const char *status = string_at(result, "status");
    page_write(page, TONE_STRONG, "%s", status);
    page_line(page, ": %s is in %s", string_at(result, "atom"),
              strcmp(status, "never") == 0   ? "no plan"
              : strcmp(status, "facet") == 0 ? "some plans but not all"
                                             : "every plan");
}

const Command STATUS_COMMAND = {
    .name = "status",
    .usage = "ATOM",
    .group = GROUP_ATOMS,
    .summary = "say whether it is a landmark, a facet or never",
    .help = "Any query may stand for the atom. `why` gives the reason.",
    .example = "status (sleep)\nstatus (ready)@end",
    .argument = ARGUMENT_QUERY,
    .run = run_status,
    .render = render_status,
};

/* ---- exists ---- */

static bool set_witness(Call *call, PlanScope scope, Error *error) {
    Existence answer;
    bool first;
    if (!portfolio_witness(call->portfolio, scope, call->budget, &answer, &first, error))
        return false;
    call_set(call, "exists", json_boolean(answer.exists));
    call_set(call, "plan", answer.exists ? json_plan(call->task, &answer.plan) : json_null());
    if (answer.exists)
        call_set(call, "shortest", json_boolean(first));
    if (answer.exists && call->task->has_costs)
        call_set(call, "cost", json_cost(call->task, plan_cost(call->task, &answer.plan)));
    existence_free(&answer);
    return true;
}

static bool run_exists(Call *call, Error *error) {
    Query *query;
    PlanScope scope;
    if (!call_query_scope(call, call->argument, &query, &scope, error))
        return false;
    const bool done = set_witness(call, scope, error);
    scope_release(&scope);
    query_free(query);
    return done;
}

static void render_exists(const json_t *result, Page *page) {
    const char *query = string_at(result, "query");
    if (true_at(result, "exists"))
        page_plan(page, true_at(result, "shortest") ? "Yes. A shortest one" : "Yes. One of them",
                  json_object_get(result, "plan"), string_at(result, "cost"));
    else if (*query)
        page_line(page, "No such plan. `why %s` explains.", query);
    else
        page_no_plan(page);
}

const Command EXISTS_COMMAND = {
    .name = "exists",
    .usage = "[QUERY]",
    .group = GROUP_ATOMS,
    .summary = "say whether there is such a plan, and show one",
    .help = "It needs no counting, so it also works where the circuit is out of reach.",
    .example = "exists (get-ready) before (go-to-aaai)",
    .argument = ARGUMENT_QUERY,
    .run = run_exists,
    .render = render_exists,
};
