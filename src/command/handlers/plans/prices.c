/* `prices`: of the facets among the current plans, and of the operators beyond them. */
#include "command/commands.h"
#include "command/handlers/checking/trace.h"
#include "command/handlers/plans/price.h"
#include "command/so_far.h"
#include "query/listing/pattern.h"

/* Of a deadline, for finding the operators that no current plan has. */
static const double SETTLING_SHARE = 0.4;

typedef struct {
    enum { BY_PRICE_WITH, BY_PRICE_WITHOUT, BY_NAME } key;
    bool beyond;
    Measure measure;
    uint64_t most; /* rows */
    Pattern pattern;
} PriceListing;

static bool parse_listing(const Call *call, PriceListing *listing, Error *error) {
    const char *sort = call_flag(call, "--sort"), *top = call_flag(call, "--top");
    const AtomKind kind = call_kind(call);
    *listing = (PriceListing){.beyond = call_flag(call, "--beyond") != NULL,
                              .measure = (Measure)(measures_of(call->task) - 1),
                              .most = UINT64_MAX};
    if (listing->beyond && (kind.facts || kind.timed))
        return FAIL(error, ERROR_INPUT,
                    "--beyond lists operators, so it goes with neither --facts nor --timed");
    if (sort && strcmp(sort, "atom") == 0)
        listing->key = BY_NAME;
    else if (sort && strcmp(sort, "without") == 0 && !listing->beyond)
        listing->key = BY_PRICE_WITHOUT;
    else if (sort && strcmp(sort, "with") != 0)
        return FAIL(error, ERROR_INPUT, "--sort takes %s or atom, not '%s'",
                    listing->beyond ? "with" : "with, without", sort);
    return (!top || call_number(top, "--top", 1, UINT32_MAX, &listing->most, error)) &&
           pattern_parse(call->task, call->argument, kind, &listing->pattern, error);
}

/* Facets go from the dearest down, and what lies beyond from the cheapest up. */
static int compare_rows(const void *first, const void *second, void *context) {
    const PriceRow *a = first, *b = second;
    const PriceListing *listing = context;
    const bool without = listing->key == BY_PRICE_WITHOUT;
    const Cost of_a = (without ? a->without : a->with).by[listing->measure].at_most,
               of_b = (without ? b->without : b->with).by[listing->measure].at_most;
    if (listing->key != BY_NAME && of_a != of_b)
        return (of_a < of_b) == listing->beyond ? -1 : 1;
    return (a->atom > b->atom) - (a->atom < b->atom);
}

static bool set_rows(Call *call, PriceListing *listing, PriceTable *table, Error *error) {
    const Task *task = call->task;
    if (table->rows.count)
        sort_with(table->rows.items, table->rows.count, sizeof(PriceRow), compare_rows, listing);
    json_t *rows = json_array();
    uint64_t matching = 0;
    bool going = true;
    VECTOR_EACH (row, table->rows) {
        if (!going || !pattern_matches(&listing->pattern, &table->range, row->atom) ||
            ++matching > listing->most)
            continue;
        json_t *object = json_pack("{so}", "atom", json_atom(task, &table->range, row->atom));
        json_set_price(object, WITH_KEYS, task, &row->with, &table->best);
        if (!listing->beyond)
            json_set_price(object, WITHOUT_KEYS, task, &row->without, &table->best);
        json_array_append_new(rows, object);
        going = budget_poll(call->request->budget, error);
    }
    call_set(call, "rows", rows);
    call_set(call, "more", json_boolean(matching > listing->most));
    return going;
}

static bool price_facets(Call *call, PriceListing *listing, Error *error) {
    PlanScope scope;
    PlanSet *set;
    PriceTable table;
    if (!call_scope(call, &scope, error) || !call_view(call, scope, &set, error) ||
        !planset_prices(set, call_kind(call), call->budget, &table, error))
        return false;
    call_set_any_plan(call, !planset_is_empty(set));
    call_set_kind(call, table.range.kind);
    call_set(call, "horizon", json_size(scope.horizon));
    const bool done = set_rows(call, listing, &table, error);
    VECTOR_FREE(table.rows);
    return done;
}

/* ---- Beyond the current plans ---- */

/* Sorts the matching operators into those that no current plan has, and those that one might. */
static bool find_absent(Call *call, const PriceListing *listing, const AtomRange *range,
                        PlanScope *scope, Word *absent, Word *undecided, Error *error) {
    bool exact;
    if (!call_scope_so_far(call, scope, &exact, error))
        return false;
    Budget part;
    budget_part(&part, call->budget, call->so_far ? SETTLING_SHARE : 1);
    const PartialVerdicts *known = NULL;
    if (scope->horizon != NO_HORIZON &&
        !call_accept_part(
            call, portfolio_settle(call->portfolio, *scope, range->kind, &part, &known, error),
            error))
        return false;
    for (OperatorId id = 0; id < range->count; id++) {
        const bool is_shown = known && bitset_has(known->shown[true], id);
        if (pattern_matches(&listing->pattern, range, id) && !(is_shown && exact))
            bitset_add(
                known && !is_shown && !bitset_has(known->open[true], id) ? absent : undecided, id);
    }
    return true;
}

static bool list_absent(Call *call, PriceListing *listing, PriceTable *table, PlanScope scope,
                        const Word *absent, Word *undecided, Error *error) {
    Budget search;
    call_limit_search(call, &search);
    OperatorPrices prices;
    const bool done = portfolio_prices_beyond(call->portfolio, call_route(call), scope, absent,
                                              &search, &prices, error);
    table->best = prices.whole;
    VECTOR_EACH (row, prices.rows) {
        if (row->price.by[MEASURE_LENGTH].at_most != NO_PRICE)
            VECTOR_PUSH(table->rows, (PriceRow){.atom = row->id, .with = row->price});
        else if (price_is_open(&row->price, MEASURE_LENGTH))
            bitset_add(undecided, row->id);
    }
    VECTOR_FREE(prices.rows);
    json_t *names = json_array();
    BITSET_EACH (id, undecided, bitset_words(table->range.count))
        json_array_append_new(names, json_name(call->task, false, (OperatorId)id));
    call->outcome->unfinished = json_array_size(names) > 0;
    call_set(call, "beyond", json_true());
    call_set(call, "undecided", names);
    json_set_price(call->result, BEST_KEYS, call->task, &prices.whole, NULL);
    return set_rows(call, listing, table, error) && call_end_search(call, &search, done, error);
}

static bool price_beyond(Call *call, PriceListing *listing, Error *error) {
    PriceTable table = {.range = atom_range(call->task, 0, (AtomKind){0})};
    Word *absent = bitset_new(table.range.count), *undecided = bitset_new(table.range.count);
    PlanScope scope;
    const bool done = find_absent(call, listing, &table.range, &scope, absent, undecided, error) &&
                      list_absent(call, listing, &table, scope, absent, undecided, error);
    VECTOR_FREE(table.rows);
    free(undecided);
    free(absent);
    return done;
}

static bool run_prices(Call *call, Error *error) {
    PriceListing listing;
    const bool done = parse_listing(call, &listing, error) &&
                      (listing.beyond ? price_beyond : price_facets)(call, &listing, error);
    pattern_free(&listing.pattern);
    return done;
}

/* ---- Text ---- */

static void render_rows(const json_t *result, Page *page) {
    static const char *const COLUMNS[][2] = {{"with", "steps with"},
                                             {"without", "without"},
                                             {"with_cost", "cost with"},
                                             {"without_cost", "without"}};
    const json_t *rows = array_at(result, "rows"), *first = json_array_get(rows, 0);
    size_t shown = 0;
    Table table = {.headed = true};
    for (size_t column = 0; column < COUNT_OF(COLUMNS); column++)
        if (has_price(first, COLUMNS[column][0])) {
            table_cell(&table, "%s", COLUMNS[column][1]);
            shown++;
        }
    table_cell(&table, "atom");
    table.columns = &"rrrrl"[COUNT_OF(COLUMNS) - shown];
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *row = json_array_get(rows, i);
        for (size_t column = 0; column < COUNT_OF(COLUMNS); column++)
            if (has_price(first, COLUMNS[column][0]))
                table_cell(&table, "%s", price_phrase(row, COLUMNS[column][0], "").text);
        table_cell(&table, "%s", string_at(row, "atom"));
    }
    page_table(page, &table);
    if (true_at(result, "more"))
        page_line(page, "There are more rows.");
}

static void render_beyond(const json_t *result, Page *page) {
    const size_t undecided = length_at(result, "undecided");
    if (length_at(result, "rows")) {
        page_line(page, "In no current plan, and their prices at any length:");
        render_rows(result, page);
    } else if (!undecided) {
        page_line(page, "No such operator is only in longer or dearer plans.");
    }
    if (undecided)
        page_line(page, "Undecided: %zu operator%s.", undecided, plural(undecided));
    page_open_prices(page, result);
    render_open_horizon(result, page);
}

static void render_prices(const json_t *result, Page *page) {
    const size_t horizon = number_at(result, "horizon");
    if (true_at(result, "beyond")) {
        render_beyond(result, page);
    } else if (!true_at(result, "any_plan")) {
        page_no_plan(page);
    } else if (!length_at(result, "rows")) {
        page_line(page, "No such %s is a facet. `prices --beyond` looks past the horizon.",
                  kind_phrase(result).text);
    } else {
        page_line(page, "Prices among the current plans, which have at most %zu step%s:", horizon,
                  plural(horizon));
        render_rows(result, page);
    }
}

static const Flag PRICES_FLAGS[] = {
    FLAG_FACTS,
    FLAG_TIMED,
    {"--beyond", NULL, "the operators that only longer or dearer plans have, cheapest first"},
    {"--sort", "with|without|atom",
     "by the price with the atom (the default), without it, or by name"},
    {"--top", "N", "only the first N rows"},
    {0},
};

const Command PRICES_COMMAND = {
    .name = "prices",
    .usage = "[PATTERN]",
    .summary = "show the price of each facet, either way",
    .help = "Each has the length of the shortest current plan with it and without it, and on a "
            "task with costs what the cheapest ones cost. The dearest come first. That needs the "
            "circuit; `price` does not, and also looks past the horizon.",
    .example = "prices --facts --sort without\nprices --beyond",
    .argument = ARGUMENT_QUERY,
    .flags = PRICES_FLAGS,
    .takes = TAKES_SO_FAR,
    .answers_in_part = true,
    .generalises = true,
    .run = run_prices,
    .render = render_prices,
};
