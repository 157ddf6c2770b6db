#include "command/handlers/explain/commands.h"

#include "base/text/unicode.h"
#include "command/handlers/checking/trace.h"
#include "command/handlers/explain/landmark_mark.h"
#include "command/handlers/explain/results.h"
#include "command/handlers/plans/price.h"
#include "explain/plans/disjunctive_landmarks.h"
#include "explain/plans/landmark_order.h"
#include "portfolio/avoidance.h"
#include "query/listing/pattern.h"

/* For what --order says of the plans of any length. */
static const Ticks BEYOND_EFFORT = MEGATICKS(400);

/* The landmarks of one untimed kind, and the pattern that narrows them. */
typedef struct {
    PlanScope scope;
    Pattern pattern;
    Verdicts verdicts;
    Inquiry inquiry;
} LandmarkListing;

bool call_any_length_verdicts(Call *call, const Word *wanted, Budget *budget,
                              PartialVerdicts **known, Error *error) {
    const AtomKind kind = call_kind(call);
    PartialVerdicts *verdicts = *known = partial_verdicts_new(
        call->task, atom_range(call->task, 0, kind), call->request->budget, error);
    if (!verdicts)
        return false;
    Word *asked = mem_copy(verdicts->open[false], verdicts->words, sizeof *asked);
    if (wanted)
        bitset_intersect(asked, wanted, verdicts->words);
    Avoidance beyond;
    const bool done = portfolio_avoid(call->portfolio, call_route(call), kind.facts, asked, false,
                                      budget, &beyond, error);
    verdicts->any_plan = beyond.any_plan;
    if (beyond.any_plan == PLANS_NONE)
        partial_verdicts_refute_all(verdicts);
    for (size_t id = 0; beyond.without && id < verdicts->range.count; id++) {
        if (!bitset_has(asked, id) || is_undecided(&beyond.without[id]))
            continue;
        bitset_remove(verdicts->open[false], id);
        bitset_add(verdicts->shown[is_unavoidable(&beyond.without[id])], id);
    }
    free(asked);
    call_set(call, "any_length", json_true());
    return done;
}

/* Takes every atom to be brave, as no horizon rules any out. */
static bool list_any_length(Call *call, LandmarkListing *landmarks, Error *error) {
    landmarks->scope = (PlanScope){NO_HORIZON, call_route(call)};
    PartialVerdicts *known;
    const bool done =
        call_any_length_verdicts(call, NULL, landmarks->inquiry.budget, &known, error);
    if (done) {
        landmarks->verdicts = partial_verdicts_whole(known);
        bitset_unite(landmarks->verdicts.brave, known->open[true], known->words);
    }
    partial_verdicts_free(known);
    return done;
}

static bool with_landmarks(Call *call, bool (*use)(Call *, LandmarkListing *, Error *),
                           Error *error) {
    const AtomKind kind = call_kind(call);
    const bool any_length = call_flag(call, "--any-length");
    Budget search;
    call_limit_search(call, &search);
    LandmarkListing landmarks = {
        .inquiry = inquiry_new(call->space, any_length ? &search : call->budget, 0)};
    if (!pattern_parse(call->task, call->argument, kind, &landmarks.pattern, error))
        return false;
    bool done = any_length ? list_any_length(call, &landmarks, error)
                           : call_scope(call, &landmarks.scope, error) &&
                                 portfolio_verdicts(call->portfolio, landmarks.scope, kind,
                                                    call->budget, &landmarks.verdicts, error);
    if (done) {
        call_set_any_plan(call, landmarks.verdicts.any_plan);
        done = use(call, &landmarks, error);
        verdicts_free(&landmarks.verdicts);
    }
    pattern_free(&landmarks.pattern);
    inquiry_free(&landmarks.inquiry);
    return done || call_fail_search(&search, error);
}

static IdVector matching_landmarks(const LandmarkListing *landmarks) {
    const AtomRange *range = &landmarks->verdicts.range;
    IdVector ids = {0};
    BITSET_EACH (atom, landmarks->verdicts.cautious, bitset_words(range->count))
        if (pattern_matches(&landmarks->pattern, range, atom))
            VECTOR_PUSH(ids, (uint32_t)atom);
    return ids;
}

/* The landmarks at a set of positions, in the order of `sequence`. */
static json_t *json_landmarks(const Task *task, const LandmarkOrder *order,
                              const IdVector *sequence, const Word *positions) {
    json_t *names = json_array();
    VECTOR_EACH (position, *sequence) {
        const FirstSteps *landmark = &order->landmarks.items[*position];
        if (bitset_has(positions, *position))
            json_array_append_new(names, json_name(task, landmark->fact, landmark->id));
    }
    return names;
}

static json_t *json_row(const Task *task, const LandmarkOrder *order, const IdVector *sequence,
                        size_t position) {
    const FirstSteps *landmark = &order->landmarks.items[position];
    Word *direct = landmark_order_direct(order, position);
    json_t *row = json_pack("{so si si so}", "atom", json_name(task, landmark->fact, landmark->id),
                            "earliest", (int)landmark->earliest, "latest", (int)landmark->latest,
                            "after", json_landmarks(task, order, sequence, direct));
    free(direct);
    if (!order->achievers)
        return row;
    json_object_set_new(row, "first_achievers",
                        json_names(task, false, steps_of(&order->achievers[position])));
    json_object_set_new(
        row, "needs", json_landmarks(task, order, sequence, landmark_order_needs(order, position)));
    return row;
}

/* `unforced` are the verdicts without the route. */
static void set_rows(Call *call, const LandmarkOrder *order, const Verdicts *unforced,
                     const Avoidance *beyond) {
    json_t *atoms = json_array(), *rows = json_array();
    IdVector sequence = landmark_order_sequence(order);
    VECTOR_EACH (position, sequence) {
        const uint32_t id = order->landmarks.items[*position].id;
        const Price without = beyond->without ? beyond->without[id] : UNKNOWN_PRICE;
        json_t *row = json_row(call->task, order, &sequence, *position);
        json_object_set_new(row, "by_route", json_boolean(!bitset_has(unforced->cautious, id)));
        if (!is_undecided(&without))
            json_object_set_new(row, "any_length", json_boolean(is_unavoidable(&without)));
        if (is_avoidable(&without))
            json_set_price(row, WITHOUT_KEYS, call->task, &without, &beyond->best);
        json_array_append(atoms, json_object_get(row, "atom"));
        json_array_append_new(rows, row);
    }
    VECTOR_FREE(sequence);
    call_set(call, "atoms", atoms);
    call_set(call, "rows", rows);
}

/* The answer is whole without this, so only Ctrl-C makes it fail. */
static bool look_beyond(Call *call, const LandmarkListing *landmarks, const IdVector *ids,
                        Constraints constraints, bool priced, Avoidance *beyond, Error *error) {
    call_set_engine(call);
    Word *wanted = bitset_new(landmarks->verdicts.range.count);
    VECTOR_EACH (id, *ids)
        bitset_add(wanted, *id);
    Budget extra;
    budget_extra(&extra, call->budget, BEYOND_EFFORT);
    const bool done = portfolio_avoid(call->portfolio, constraints, call_kind(call).facts, wanted,
                                      priced, &extra, beyond, error);
    free(wanted);
    if (!done && error->kind == ERROR_CANCELLED)
        return false;
    error_clear(error);
    portfolio_recover(call->portfolio);
    return true;
}

/* A route can make what held only within the horizon hold at any length. */
static bool look_without_route(Call *call, const LandmarkListing *landmarks,
                               const LandmarkOrder *order, Error *error) {
    json_t *rows = json_object_get(call->result, "rows");
    IdVector sequence = landmark_order_sequence(order), asked = {0}, asking = {0};
    for (uint32_t i = 0; i < sequence.count; i++)
        if (landmark_mark(json_array_get(rows, i)) == LANDMARK_AT_ANY_LENGTH) {
            VECTOR_PUSH(asked, order->landmarks.items[sequence.items[i]].id);
            VECTOR_PUSH(asking, i);
        }
    Constraints own = call_route(call);
    own.count -= space_route(call->space)->count;
    Avoidance beyond = {0};
    const bool done =
        !asked.count || look_beyond(call, landmarks, &asked, own, false, &beyond, error);
    for (size_t i = 0; done && i < asked.count; i++) {
        const Price without = beyond.without ? beyond.without[asked.items[i]] : UNKNOWN_PRICE;
        json_object_set_new(json_array_get(rows, asking.items[i]), "any_length_without_route",
                            is_undecided(&without) ? json_null()
                                                   : json_boolean(is_unavoidable(&without)));
    }
    VECTOR_FREE(sequence);
    VECTOR_FREE(asked);
    VECTOR_FREE(asking);
    return done;
}

static bool set_order(Call *call, LandmarkListing *landmarks, Error *error) {
    const AtomKind kind = landmarks->verdicts.range.kind;
    const PlanScope scope = landmarks->scope;
    PlanScope without_route = scope;
    without_route.constraints.count -= space_route(call->space)->count;
    Verdicts unforced;
    if (!portfolio_verdicts(call->portfolio, without_route, kind, call->budget, &unforced, error))
        return false;
    LandmarkOrder order = {0};
    IdVector ids = matching_landmarks(landmarks);
    VECTOR_EACH (id, ids)
        VECTOR_PUSH(order.landmarks, (FirstSteps){.fact = kind.facts, .id = *id});
    PlanSet *set = NULL;
    Avoidance beyond = {0};
    bool done =
        (!portfolio_counts_at_hand(call->portfolio, scope) ||
         call_view(call, scope, &set, error)) &&
        landmark_order_find(&landmarks->inquiry, scope, set, &order, error) &&
        (!ids.count || look_beyond(call, landmarks, &ids, call_route(call), true, &beyond, error));
    if (done)
        set_rows(call, &order, &unforced, &beyond);
    done = done &&
           (!space_route(call->space)->count || look_without_route(call, landmarks, &order, error));
    VECTOR_FREE(ids);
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
    DisjunctiveLandmarks found = {0};
    const bool done = disjunctive_landmarks_find(&landmarks->inquiry, landmarks->scope, verdicts,
                                                 candidates, &found, error);
    call_set(call, "patterns", json_strings(&found.patterns));
    if (verdicts->range.kind.facts)
        call_set(call, "sets", json_array());
    else if (landmarks->pattern.ids)
        call_set(call, "every_plan", json_boolean(ids.count + found.patterns.count > 0));
    VECTOR_EACH (set, found.sets)
        json_array_append_new(json_object_get(call->result, "sets"),
                              json_names(call->task, true, steps_of(set)));
    disjunctive_landmarks_free(&found);
    free(candidates);
    VECTOR_FREE(ids);
    return done;
}

bool run_landmark_patterns(Call *call, Error *error) {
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

/* Columns of the text. */
enum { NAME_AT = 12, LABEL_END = 19, MARK_COLUMNS = 28, WIDEST = 100 };

static Phrase mark_phrase(const json_t *row) {
    static const char *const MARKS[] = {[LANDMARK_AT_ANY_LENGTH] = "at any length",
                                        [LANDMARK_BY_ROUTE] = "by the route",
                                        [LANDMARK_UNDECIDED] = "undecided"};
    const LandmarkMark mark = landmark_mark(row);
    return mark == LANDMARK_WITHIN_BOUNDS ? avoidance_phrase(row) : phrase("%s", MARKS[mark]);
}

static bool has_string(const json_t *strings, const char *string) {
    for (size_t i = 0; i < json_array_size(strings); i++)
        if (strcmp(string_in(strings, i), string) == 0)
            return true;
    return false;
}

/* A line below a landmark, with the first few of the atoms that `said` does not have. Nothing if
 * there are none. */
static void page_relation(Page *page, const char *label, const json_t *atoms, const json_t *said) {
    enum { MOST_SHOWN = 4 };
    Text text = {0};
    size_t count = 0;
    for (size_t i = 0; i < json_array_size(atoms); i++)
        if (!has_string(said, string_in(atoms, i)) && count++ < MOST_SHOWN)
            text_printf(&text, " %s", string_in(atoms, i));
    if (count > MOST_SHOWN)
        text_printf(&text, " and %zu more", count - MOST_SHOWN);
    if (count) {
        page_write(page, TONE_FAINT, "%*s ", LABEL_END, label);
        page_hanging(page, LABEL_END + 1, text_string(&text));
    }
    text_free(&text);
}

static int name_width(const json_t *row) {
    const char *name = string_at(row, "atom");
    return (int)unicode_columns(name);
}

/* A name that is wider than its columns has its mark on the next line. */
static void page_landmark(Page *page, const json_t *row, int columns) {
    const size_t earliest = number_at(row, "earliest"), latest = number_at(row, "latest");
    const int mark_at = NAME_AT + columns + 2, slack = columns - name_width(row);
    page_write(page, TONE_PLAIN, "%*s  ", NAME_AT - 2,
               phrase(earliest == latest ? "%zu" : "%zu-%zu", earliest, latest).text);
    page_write(page, TONE_STRONG, "%s", string_at(row, "atom"));
    if (slack < 0)
        page_end_line(page);
    page_write(page, TONE_PLAIN, "%*s", slack < 0 ? mark_at : slack + 2, "");
    page_hanging(page, (unsigned)mark_at, mark_phrase(row).text);
    page_relation(page, "by", array_at(row, "first_achievers"), NULL);
    page_relation(page, "needs", array_at(row, "needs"), NULL);
    page_relation(page, "after", array_at(row, "after"), array_at(row, "needs"));
}

void render_landmark_order(const json_t *result, Page *page) {
    const json_t *rows = array_at(result, "rows");
    if (page_if_none(page, result, json_array_size(rows)))
        return;
    const bool facts = array_at(json_array_get(rows, 0), "needs");
    const int most_columns =
        (int)(page->style.width < WIDEST ? page->style.width : WIDEST) - NAME_AT - MARK_COLUMNS;
    int columns = strlen("landmark");
    bool any_undecided = false;
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *row = json_array_get(rows, i);
        if (name_width(row) > columns && name_width(row) <= most_columns)
            columns = name_width(row);
        any_undecided |= landmark_mark(row) == LANDMARK_UNDECIDED;
    }
    page_write(page, TONE_FAINT, "  first at  %-*s  holds", columns, "landmark");
    page_end_line(page);
    for (size_t i = 0; i < json_array_size(rows); i++)
        page_landmark(page, json_array_get(rows, i), columns);
    if (facts) {
        page_line(page,
                  "by: first achievers. needs: greedy-necessary orderings. after: natural ones.");
        page_line(page, "All three are of the current plans, and longer ones may differ.");
    }
    if (any_undecided)
        page_line(page,
                  "undecided: a longer plan may avoid it. `landmarks --any-length%s` goes on.",
                  facts ? " --facts" : "");
}

void render_landmark_patterns(const json_t *result, Page *page) {
    const json_t *atoms = array_at(result, "atoms"), *patterns = array_at(result, "patterns"),
                 *sets = array_at(result, "sets");
    if (!page_if_none(page, result,
                      json_array_size(atoms) + json_array_size(patterns) + json_array_size(sets)))
        page_line(page, "In every plan%s:", true_at(result, "any_length") ? " of any length" : "");
    page_list(page, atoms);
    for (size_t i = 0; i < json_array_size(patterns); i++)
        page_line(page, "  some %s", string_in(patterns, i));
    for (size_t i = 0; i < json_array_size(sets); i++)
        page_run(page, "one of", json_array_get(sets, i));
    if (sets && true_at(result, "any_plan"))
        page_line(page, "There may be other sets of facts of which every plan has one.");
}
