#include "command/handlers/explain/commands.h"

#include "command/handlers/explain/results.h"
#include "explain/plans/disjunctive_landmarks.h"
#include "explain/plans/landmark_order.h"
#include "query/listing/pattern.h"

/* The landmarks of one untimed kind, and the pattern that narrows them. */
typedef struct {
    PlanScope scope;
    Pattern pattern;
    Verdicts verdicts;
    Inquiry inquiry;
} LandmarkListing;

static bool with_landmarks(Call *call, bool (*use)(Call *, LandmarkListing *, Error *),
                           Error *error) {
    const AtomKind kind = call_kind(call);
    LandmarkListing landmarks = {.inquiry = inquiry_new(call->space, call->budget, 0)};
    if (!pattern_parse(call->task, call->argument, kind, &landmarks.pattern, error))
        return false;
    bool done = call_scope(call, &landmarks.scope, error) &&
                portfolio_verdicts(call->portfolio, landmarks.scope, kind, call->budget,
                                   &landmarks.verdicts, error);
    if (done) {
        call_set_any_plan(call, landmarks.verdicts.any_plan);
        done = use(call, &landmarks, error);
        verdicts_free(&landmarks.verdicts);
    }
    pattern_free(&landmarks.pattern);
    inquiry_free(&landmarks.inquiry);
    return done;
}

static IdVector matching_landmarks(const LandmarkListing *landmarks) {
    const AtomRange *range = &landmarks->verdicts.range;
    IdVector ids = {0};
    BITSET_EACH (atom, landmarks->verdicts.cautious, bitset_words(range->count))
        if (pattern_matches(&landmarks->pattern, range, atom))
            VECTOR_PUSH(ids, (uint32_t)atom);
    return ids;
}

/* `unforced` are the verdicts without the route. */
static void set_rows(Call *call, const LandmarkOrder *order, const Verdicts *unforced) {
    const AtomRange *range = &unforced->range;
    json_t *atoms = json_array(), *rows = json_array();
    IdVector sequence = landmark_order_sequence(order);
    VECTOR_EACH (position, sequence) {
        const FirstSteps *landmark = &order->landmarks.items[*position];
        json_t *after = json_array();
        Word *direct = landmark_order_direct(order, *position);
        VECTOR_EACH (earlier, sequence)
            if (bitset_has(direct, *earlier))
                json_array_append_new(
                    after, json_atom(call->task, range, order->landmarks.items[*earlier].id));
        free(direct);
        json_t *atom = json_atom(call->task, range, landmark->id);
        json_array_append_new(rows, json_pack("{sO si si so sb}", "atom", atom, "earliest",
                                              (int)landmark->earliest, "latest",
                                              (int)landmark->latest, "after", after, "by_route",
                                              !bitset_has(unforced->cautious, landmark->id)));
        json_array_append_new(atoms, atom);
    }
    VECTOR_FREE(sequence);
    call_set(call, "atoms", atoms);
    call_set(call, "rows", rows);
}

static bool set_order(Call *call, LandmarkListing *landmarks, Error *error) {
    const AtomKind kind = landmarks->verdicts.range.kind;
    const PlanScope scope = landmarks->scope;
    Verdicts unforced;
    if (!portfolio_verdicts(call->portfolio, (PlanScope){.horizon = scope.horizon}, kind,
                            call->budget, &unforced, error))
        return false;
    LandmarkOrder order = {0};
    IdVector ids = matching_landmarks(landmarks);
    VECTOR_EACH (id, ids)
        VECTOR_PUSH(order.landmarks, (FirstSteps){.fact = kind.facts, .id = *id});
    VECTOR_FREE(ids);
    PlanSet *set = NULL;
    const bool done = (!portfolio_counts_at_hand(call->portfolio, scope) ||
                       call_view(call, scope, &set, error)) &&
                      landmark_order_find(&landmarks->inquiry, scope, set, &order, error);
    if (done)
        set_rows(call, &order, &unforced);
    landmark_order_free(&order);
    verdicts_free(&unforced);
    return done;
}

bool run_landmark_order(Call *call, Error *error) {
    return with_landmarks(call, set_order, error);
}

static bool set_patterns(Call *call, LandmarkListing *landmarks, Error *error) {
    const Verdicts *verdicts = &landmarks->verdicts;
    json_t *atoms = json_array();
    IdVector ids = matching_landmarks(landmarks);
    VECTOR_EACH (id, ids)
        json_array_append_new(atoms, json_atom(call->task, &verdicts->range, *id));
    call_set(call, "atoms", atoms);
    Word *candidates = mem_copy(verdicts->brave, bitset_words(verdicts->range.count), sizeof(Word));
    if (landmarks->pattern.ids)
        bitset_intersect(candidates, landmarks->pattern.ids, bitset_words(verdicts->range.count));
    Strings found = {0};
    const bool done =
        patterns_find(&landmarks->inquiry, landmarks->scope, verdicts, candidates, &found, error);
    call_set(call, "patterns", json_strings(&found));
    if (landmarks->pattern.ids)
        call_set(call, "every_plan", json_boolean(ids.count + found.count > 0));
    strings_free(&found);
    free(candidates);
    VECTOR_FREE(ids);
    return done;
}

bool run_landmark_patterns(Call *call, Error *error) {
    if (call_kind(call).facts)
        return FAIL(error, ERROR_INPUT, "--some is about operators, and does not go with --facts");
    return with_landmarks(call, set_patterns, error);
}

/* Says so if the listing is empty. */
static bool page_if_none(Page *page, const json_t *result, size_t count) {
    if (!true_at(result, "any_plan"))
        page_no_plan(page);
    else if (count == 0)
        page_line(page, "No landmarks.");
    return count == 0;
}

void render_landmark_order(const json_t *result, Page *page) {
    const json_t *rows = json_object_get(result, "rows");
    if (page_if_none(page, result, json_array_size(rows)))
        return;
    Table table = {.columns = "rrll"};
    table_headings(&table, "earliest|latest|landmark|always after");
    bool any_by_route = false;
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *row = json_array_get(rows, i);
        char *after = joined_strings(json_object_get(row, "after"), " ");
        table_cell(&table, "%zu", number_at(row, "earliest"));
        table_cell(&table, "%zu", number_at(row, "latest"));
        table_cell(&table, "%s%s", string_at(row, "atom"), true_at(row, "by_route") ? " +" : "");
        table_cell(&table, "%s", after);
        any_by_route = any_by_route || true_at(row, "by_route");
        free(after);
    }
    page_table(page, &table);
    if (any_by_route)
        page_line(page, "+ a landmark only under the route");
}

void render_landmark_patterns(const json_t *result, Page *page) {
    const json_t *atoms = json_object_get(result, "atoms");
    const json_t *patterns = json_object_get(result, "patterns");
    if (page_if_none(page, result, json_array_size(atoms) + json_array_size(patterns)))
        return;
    page_line(page, "In every plan:");
    page_list(page, atoms);
    for (size_t i = 0; i < json_array_size(patterns); i++)
        page_line(page, "  some %s", json_string_value(json_array_get(patterns, i)));
}
