/* `price`: what a query adds to the shortest and to the cheapest plan. */
#include "command/handlers/plans/price.h"

#include "base/text/unicode.h"
#include "command/commands.h"
#include "command/handlers/checking/trace.h"
#include "command/so_far.h"
#include "task/state.h"

PriceKeys BEST_KEYS = {"shortest", "cheapest"}, WITH_KEYS = {"with", "with_cost"},
          WITHOUT_KEYS = {"without", "without_cost"};

Constraints call_route(const Call *call) {
    const Constraints all = space_constraints(call->space);
    const CostBound *bound = space_known_cost_bound(call->space);
    return bound && bound->query ? (Constraints){all.items + 1, all.count - 1} : all;
}

static void set_amount(json_t *object, const char *key, const Task *task, Measure measure,
                       Cost amount) {
    json_object_set_new(object, key,
                        amount == NO_PRICE        ? json_null()
                        : measure == MEASURE_COST ? json_cost(task, cost_value(task, amount))
                                                  : json_integer(amount));
}

void json_set_price(json_t *object, PriceKeys keys, const Task *task, const Price *price,
                    const Price *best) {
    MEASURES_EACH(measure, task) {
        const char *key = keys[measure];
        const PriceBounds bounds = price->by[measure];
        const bool is_open = price_is_open(price, measure);
        set_amount(object, is_open ? phrase("%s_at_least", key).text : key, task, measure,
                   bounds.at_least);
        if (bounds.at_most == NO_PRICE)
            continue;
        if (is_open)
            set_amount(object, phrase("%s_at_most", key).text, task, measure, bounds.at_most);
        else if (best && !price_is_open(best, measure))
            set_amount(object, phrase("%s_extra", key).text, task, measure,
                       bounds.at_most - best->by[measure].at_most);
    }
}

Phrase amount_at(const json_t *object, const char *key, const char *suffix) {
    const json_t *amount = json_object_get(object, phrase("%s%s", key, suffix).text);
    return json_is_integer(amount)
               ? phrase("%lld", (long long)json_integer_value(amount))
               : phrase("%s", json_is_string(amount) ? json_string_value(amount) : "");
}

bool has_price(const json_t *object, const char *key) {
    return json_object_get(object, key) || *amount_at(object, key, "_at_least").text;
}

Phrase best_amount(const json_t *object, const char *key) {
    return amount_at(object, key, json_object_get(object, key) ? "" : "_at_most");
}

Phrase price_phrase(const json_t *object, const char *key, const char *unit) {
    const Phrase exact = amount_at(object, key, ""), extra = amount_at(object, key, "_extra"),
                 low = amount_at(object, key, "_at_least"),
                 high = amount_at(object, key, "_at_most");
    const char *last = *exact.text ? exact.text : *high.text ? high.text : low.text;
    const Phrase amount =
        phrase("%s%s%s%s", last, *unit ? " " : "", unit, *unit ? count_plural(last) : "");
    if (*extra.text && strcmp(extra.text, "0") != 0)
        return phrase("%s (+%s)", amount.text, extra.text);
    if (*exact.text)
        return amount;
    if (*high.text)
        return phrase("%s to %s", low.text, amount.text);
    return *low.text ? phrase("at least %s", amount.text) : phrase("no plan");
}

void page_open_prices(Page *page, const json_t *result) {
    if (json_object_get(result, "stopped_by"))
        page_paragraph(page, 0, "%s", string_at(result, "stopped_by"));
    else if (is_unfinished(result))
        page_line(page, "Not all prices are proved. Asking again goes on from there.");
}

static bool run_price(Call *call, Error *error) {
    if (!call_parse_query(call, call->argument, error))
        return false;
    Query *negation = query_not(query_copy(call->storage.query));
    const Query *const sides[] = {call->storage.query, negation};
    Budget search;
    call_limit_search(call, &search);
    Quote quotes[COUNT_OF(sides)];
    Price best;
    const bool done =
        portfolio_quote(call->portfolio, call_route(call), (Constraints){sides, COUNT_OF(sides)},
                        &search, quotes, &best, error);
    json_set_price(call->result, WITH_KEYS, call->task, &quotes[0].price, &best);
    json_set_price(call->result, WITHOUT_KEYS, call->task, &quotes[1].price, &best);
    call_set(call, "under_route", json_boolean(space_route(call->space)->count));
    quote_free(&quotes[0]);
    quote_free(&quotes[1]);
    query_free(negation);
    return call_end_search(call, &search, done, error);
}

static Phrase side_phrase(const json_t *prices, PriceKeys keys) {
    if (json_is_null(json_object_get(prices, keys[MEASURE_LENGTH])))
        return phrase("no plan of any length");
    const Phrase length = price_phrase(prices, keys[MEASURE_LENGTH], "step");
    return has_price(prices, keys[MEASURE_COST])
               ? phrase("the shortest plan has %s, the cheapest costs %s", length.text,
                        price_phrase(prices, keys[MEASURE_COST], "").text)
               : length;
}

void page_price_sides(Page *page, const json_t *prices, const char *with, const char *without) {
    const size_t first = unicode_columns(with), second = unicode_columns(without);
    const size_t widest = first > second ? first : second;
    const unsigned columns = widest < page->style.width / 2 ? (unsigned)widest + 1 : 0;
    page_pair(page, with, columns, side_phrase(prices, WITH_KEYS).text);
    page_pair(page, without, columns, side_phrase(prices, WITHOUT_KEYS).text);
}

static void render_price(const json_t *result, Page *page) {
    page_line(page, "The price of %s%s:", string_at(result, "query"),
              true_at(result, "under_route") ? ", under the route" : "");
    page_price_sides(page, result, "with it", "without it");
    page_open_prices(page, result);
}

const Command PRICE_COMMAND = {
    .name = "price",
    .usage = "QUERY",
    .summary = "show what a choice adds to the best plan, either way",
    .help = "It gives the length of the shortest plan that satisfies the query and of the shortest "
            "that does not, and on a task with costs what the cheapest ones cost. It keeps to the "
            "route, but not to the horizon or the cost bound.",
    .example = "price (get-ready)",
    .argument = ARGUMENT_QUERY,
    .takes = TAKES_SO_FAR,
    .answers_in_part = true,
    .generalises = true,
    .run = run_price,
    .render = render_price,
};
