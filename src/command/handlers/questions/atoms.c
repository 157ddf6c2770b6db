/* Commands that say what holds in some, all or none of the plans, for every atom of a kind. */
#include "command/commands.h"
#include "command/handlers/checking/trace.h"
#include "command/handlers/explain/commands.h"
#include "command/handlers/questions/variety.h"
#include "command/so_far.h"
#include "query/listing/pattern.h"

typedef enum { LIST_BRAVE, LIST_CAUTIOUS, LIST_NEVER, LIST_FACETS } Listing;

typedef enum { PROVED_OUT, UNDECIDED, PROVED_IN } Membership;

static Membership negated(Membership membership) {
    return PROVED_IN - membership;
}

static Membership both(Membership a, Membership b) {
    return a < b ? a : b;
}

/* Verdicts, and whether they are for the current plans or for a superset of them. */
typedef struct {
    PlanScope scope;
    const PartialVerdicts *known; /* NULL if there are none */
    PartialVerdicts *owned;       /* the same, where they are not the portfolio's */
    bool exact;
    Membership any_plan;
} ListedVerdicts;

static Membership some_plan_gives(const ListedVerdicts *listed, AtomIndex atom, bool value) {
    const PartialVerdicts *known = listed->known;
    if (!known || bitset_has(known->open[value], atom))
        return UNDECIDED;
    return !bitset_has(known->shown[value], atom) ? PROVED_OUT
           : listed->exact                        ? PROVED_IN
                                                  : UNDECIDED;
}

static Membership membership(const ListedVerdicts *listed, Listing listing, AtomIndex atom) {
    Membership with = some_plan_gives(listed, atom, true);
    const Membership without = some_plan_gives(listed, atom, false);
    if (without == PROVED_OUT && with == UNDECIDED)
        with = listed->any_plan;
    return listing == LIST_BRAVE    ? with
           : listing == LIST_NEVER  ? negated(with)
           : listing == LIST_FACETS ? both(with, without)
                                    : both(with, negated(without));
}

static bool gather_verdicts(Call *call, AtomKind kind, ListedVerdicts *listed, Error *error) {
    *listed = (ListedVerdicts){.any_plan = UNDECIDED};
    Variety variety;
    if (!call_variety(call, &variety, error) ||
        !call_scope_so_far(call, &listed->scope, &listed->exact, error))
        return false;
    const PlanScope scope = listed->scope;
    if (scope.horizon == NO_HORIZON)
        return !kind.timed || FAIL(error, ERROR_TIME, "not finished: the steps are not known yet");
    /* Every plan has one of the unordered multisets, so any engine will do for those. */
    const bool done =
        variety != VARIETY_MINIMAL
            ? portfolio_settle(call->portfolio, scope, kind, call->budget, &listed->known, error)
            : !listed->exact || call_minimal_verdicts(call, scope, kind, &listed->owned, error);
    if (listed->owned)
        listed->known = listed->owned;
    if (!call_accept_part(call, done, error))
        return false;
    if (!listed->known)
        return true;
    /* A horizon that is no shorter than the shortest plan has that plan. */
    const bool has_shortest =
        !listed->exact && !scope.constraints.count &&
        scope.horizon >= portfolio_bounds(call->portfolio, scope.constraints).at_most;
    if (listed->known->any_plan == PLANS_NONE)
        listed->any_plan = PROVED_OUT;
    else if (has_shortest || (listed->exact && listed->known->any_plan == PLANS_SOME))
        listed->any_plan = PROVED_IN;
    return true;
}

static bool gather_any_length(Call *call, const Pattern *pattern, ListedVerdicts *listed,
                              Error *error) {
    *listed = (ListedVerdicts){.exact = true, .any_plan = UNDECIDED};
    Budget search;
    call_limit_search(call, &search);
    const bool done =
        call_any_length_verdicts(call, pattern->ids, &search, &listed->owned, error) ||
        call_fail_search(&search, error);
    if ((listed->known = listed->owned) && listed->known->any_plan != PLANS_UNKNOWN)
        listed->any_plan = listed->known->any_plan == PLANS_SOME ? PROVED_IN : PROVED_OUT;
    return call_accept_part(call, done, error);
}

/* Counts the atoms of a listing that match the pattern in `text`. Unless `lists` is NULL, it
 * appends to those for PROVED_IN and UNDECIDED. */
static bool list_atoms(Call *call, Listing listing, const char *text, ListedVerdicts *listed,
                       json_t *const *lists, size_t *count, Error *error) {
    const AtomKind kind = call_kind(call);
    Pattern pattern;
    if (!pattern_parse(call->task, text, kind, &pattern, error))
        return false;
    bool done = call_flag(call, "--any-length") ? gather_any_length(call, &pattern, listed, error)
                                                : gather_verdicts(call, kind, listed, error);
    const AtomRange range = atom_range(call->task, listed->scope.horizon, kind);
    for (AtomIndex atom = 0; done && atom < range.count; atom++) {
        const Membership member = membership(listed, listing, atom);
        if (member != PROVED_OUT && atom_is_listed(call->task, &range, atom) &&
            pattern_matches(&pattern, &range, atom)) {
            *count += member == PROVED_IN;
            if (lists)
                json_array_append_new(lists[member], json_atom(call->task, &range, atom));
        }
        done = atom % 1024 != 1023 || budget_poll(call->request->budget, error);
    }
    if (listed->any_plan != UNDECIDED)
        call_set_any_plan(call, listed->any_plan == PROVED_IN);
    partial_verdicts_free(listed->owned);
    pattern_free(&pattern);
    return done;
}

bool count_facets(Call *call, const char *text, size_t *count, Error *error) {
    size_t atoms = 0;
    const bool done =
        list_atoms(call, LIST_FACETS, text, &(ListedVerdicts){0}, NULL, &atoms, error);
    *count = 2 * atoms;
    return done;
}

static Listing listing_of(const Command *command) {
    return command == &BRAVE_COMMAND    ? LIST_BRAVE
           : command == &NEVER_COMMAND  ? LIST_NEVER
           : command == &FACETS_COMMAND ? LIST_FACETS
                                        : LIST_CAUTIOUS;
}

static bool run_listing(Call *call, Error *error) {
    const Listing listing = listing_of(call->command);
    json_t *const lists[] = {[UNDECIDED] = json_array(), [PROVED_IN] = json_array()};
    call_set(call, "atoms", lists[PROVED_IN]);
    ListedVerdicts listed;
    size_t count = 0;
    const bool done = list_atoms(call, listing, call->argument, &listed, lists, &count, error);
    /* The work may have been stopped on atoms that this listing does not turn on. */
    const bool finished = !json_array_size(lists[UNDECIDED]);
    call->outcome->unfinished = !finished;
    call->generalises |= finished && !count;
    if (call->so_far)
        json_object_set(call->result, "undecided", lists[UNDECIDED]);
    json_decref(lists[UNDECIDED]);
    if (listing == LIST_FACETS && finished)
        call_set(call, "facet_count", json_size(2 * count));
    const AtomKind kind = call_kind(call);
    if (done && listing == LIST_FACETS && !count && !call->so_far && !kind.facts && !kind.timed &&
        !*call->argument && listed.any_plan == PROVED_IN)
        call_set_only_order(call, listed.scope);
    call_set_kind(call, kind);
    if (*call->argument)
        call_set(call, "pattern", json_text(call->argument));
    return done;
}

static void render_undecided(const json_t *result, Page *page) {
    enum { MOST_SHOWN = 12 };
    const json_t *undecided = json_object_get(result, "undecided");
    const size_t count = json_array_size(undecided);
    page_write(page, TONE_STRONG, "Not finished: ");
    page_line(page, "%zu %s%s %s undecided%s", count, kind_phrase(result).text, plural(count),
              count == 1 ? "is" : "are",
              count <= MOST_SHOWN ? ":" : ". Asking again goes on from here.");
    if (count <= MOST_SHOWN)
        page_list(page, undecided);
    render_open_horizon(result, page);
}

static void render_listing(const json_t *result, Page *page) {
    static const char *const WHERE[] = {"in some plan", "in every plan", "in no plan",
                                        "in some plans but not all"};
    if (json_is_false(json_object_get(result, "any_plan"))) {
        page_no_variety(page, result);
        return;
    }
    /* Of loopless plans the last line of every answer tells. */
    if (json_object_get(result, "variety") && strcmp(string_at(result, "variety"), "loopless") != 0)
        page_line(page, "Over the %splans:", variety_phrase(result).text);
    const Listing listing = listing_of(command_find(string_at(result, "command")));
    const char *where =
        true_at(result, "any_length") ? "in every plan of any length" : WHERE[listing];
    const json_t *atoms = json_object_get(result, "atoms");
    const size_t count = json_array_size(atoms);
    const char *matching = json_object_get(result, "pattern") ? "matching " : "";
    const bool unfinished = is_unfinished(result);
    if (unfinished && !count) {
        page_line(page, "No %s%s is proved to be %s yet.", matching, kind_phrase(result).text,
                  where);
    } else if (!count && listing == LIST_NEVER) {
        page_line(page, "Each %s%s is in some plan.", matching, kind_phrase(result).text);
    } else if (!count) {
        page_line(page, "No %s%s is %s.", matching, kind_phrase(result).text, where);
    } else {
        page_write(page, TONE_STRONG, "%s%zu %s%s%s", unfinished ? "At least " : "", count,
                   matching, kind_phrase(result).text, plural(count));
        page_write(page, TONE_PLAIN, " %s %s", count == 1 ? "is" : "are", where);
        if (listing == LIST_FACETS && !unfinished)
            page_write(page, TONE_PLAIN, " (%zu facets)", number_at(result, "facet_count"));
        page_line(page, ":");
        page_list(page, atoms);
    }
    if (json_object_get(result, "only_order"))
        page_only_order(page, json_object_get(result, "only_order"));
    if (unfinished)
        render_undecided(result, page);
}

static bool run_landmarks(Call *call, Error *error) {
    const bool order = call_flag(call, "--order"), some = call_flag(call, "--some");
    if ((order && some) || ((order || some) && call_flag(call, "--timed")))
        return FAIL(error, ERROR_INPUT, "give only one of --timed, --order and --some");
    if ((order || some) && (call_flag(call, "--unordered") || call_flag(call, "--minimal")))
        return FAIL(error, ERROR_INPUT,
                    "--order and --some put questions about all current plans, and so do not go "
                    "with --unordered or --minimal");
    if (call_flag(call, "--any-length") && order)
        return FAIL(error, ERROR_INPUT,
                    "--order does not go with --any-length: it is about the current plans, and "
                    "itself says which landmarks hold at any length");
    if (call_flag(call, "--any-length") &&
        (call_flag(call, "--timed") || call_flag(call, "--unordered") ||
         call_flag(call, "--minimal")))
        return FAIL(error, ERROR_INPUT,
                    "--timed, --unordered and --minimal need a horizon, and so do not go with "
                    "--any-length");
    if (call->so_far && !order && !some)
        call->budget = call->so_far; /* there is no simpler question to leave time for */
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

/* What is known where --order or --some is not finished. */
static const Command PLAIN_LANDMARKS = {.name = "landmarks", .run = run_listing};

static const Flag LANDMARK_FLAGS[] = {
    FLAG_FACTS,
    FLAG_TIMED,
    {"--any-length", NULL, "over the plans of any length, whatever the horizon and the cost bound"},
    {"--order", NULL, "with their steps, orderings and first achievers, and how far each holds"},
    {"--some", NULL, "also disjunctive ones: patterns such as (load box *), and sets of facts"},
    {0},
};

const Command FACETS_COMMAND = {
    .name = "facets",
    .usage = "[PATTERN]",
    .summary = "list the open choices: in some plans but not all",
    .example = "facets\nfacets --timed (go-to-aaai)\nfacets --minimal",
    .argument = ARGUMENT_QUERY,
    .flags = KIND_FLAGS,
    .takes = TAKES_LISTING,
    .answers_in_part = true,
    .run = run_listing,
    .render = render_listing,
};

const Command LANDMARKS_COMMAND = {
    .name = "landmarks",
    .usage = "[PATTERN]",
    .summary = "list what is in every plan",
    .help = "--any-length gives those that a planner would call landmarks. --order marks each as "
            "holding at "
            "any length, by the route, or as avoidable in so many steps; `help ordering` explains "
            "the rest.",
    .example = "landmarks --any-length --facts\nlandmarks --order --facts\nlandmarks --some",
    .argument = ARGUMENT_QUERY,
    .flags = LANDMARK_FLAGS,
    .takes = TAKES_LISTING,
    .simpler = &PLAIN_LANDMARKS,
    .answers_in_part = true,
    .generalises = true,
    .run = run_landmarks,
    .render = render_landmarks,
};

const Command CAUTIOUS_COMMAND = {
    .name = "cautious",
    .usage = "[PATTERN]",
    .summary = "the same as landmarks",
    .argument = ARGUMENT_QUERY,
    .flags = LANDMARK_FLAGS,
    .takes = TAKES_LISTING,
    .simpler = &PLAIN_LANDMARKS,
    .answers_in_part = true,
    .generalises = true,
    .run = run_landmarks,
    .render = render_landmarks,
};

const Command BRAVE_COMMAND = {
    .name = "brave",
    .usage = "[PATTERN]",
    .summary = "list what is in some plan",
    .argument = ARGUMENT_QUERY,
    .flags = KIND_FLAGS,
    .takes = TAKES_LISTING,
    .answers_in_part = true,
    .run = run_listing,
    .render = render_listing,
};

const Command NEVER_COMMAND = {
    .name = "never",
    .usage = "[PATTERN]",
    .summary = "list what is in no plan",
    .help = "It lists the atoms that grounding kept. `lint` and `why` speak for those that it "
            "removed.",
    .argument = ARGUMENT_QUERY,
    .flags = KIND_FLAGS,
    .takes = TAKES_LISTING,
    .answers_in_part = true,
    .generalises = true,
    .run = run_listing,
    .render = render_listing,
};
