/* What the commands share that give prices. */
#pragma once

#include "command/call.h"
#include "command/render/page.h"
#include "portfolio/prices.h"

/* What the plans "of any length" keep to: the scope's constraints without the bound on cost. */
Constraints call_route(const Call *call);

/* A key for each measure: `shortest` and `cheapest`, `with` and `with_cost`, and so on. */
typedef const char *const PriceKeys[MEASURE_COUNT];
extern PriceKeys BEST_KEYS, WITH_KEYS, WITHOUT_KEYS;

/* Sets each key once it is proved, to null where there is no plan, and until then KEY_at_least and
 * any KEY_at_most. Unless `best` is NULL, KEY_extra is what a proved price has more than that. */
void json_set_price(json_t *object, PriceKeys keys, const Task *task, const Price *price,
                    const Price *best);

/* A length or a cost, or "" where it is missing. */
Phrase amount_at(const json_t *object, const char *key, const char *suffix);
/* Whether the key or its bounds are there. */
bool has_price(const json_t *object, const char *key);
/* That of the best plan known, or "". */
Phrase best_amount(const json_t *object, const char *key);
/* "14 steps (+2)", "12 to 14 steps", "at least 12 steps" or "no plan". The unit may be "". */
Phrase price_phrase(const json_t *object, const char *key, const char *unit);
/* A line for the keys `with…` and one for `without…`, each after its label. */
void page_price_sides(Page *page, const json_t *prices, const char *with, const char *without);
/* Says how to go on, if the result is unfinished. */
void page_open_prices(Page *page, const json_t *result);
