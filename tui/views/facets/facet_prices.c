#include "tui/views/facets/facet_prices.h"

#include "command/handlers/plans/price.h"

static const Answer *ask_price(Navigator *navigator, Urgency urgency, const char *atom) {
    return schedule_ask_so_far(navigator->schedule, urgency, FIRST_TURN, "price %s", atom);
}

/* Once a row has a plan either way, its proof waits for the count and the facets, unless it is
 * selected. */
const json_t *facet_priced(Navigator *navigator, const FacetRow *row, bool is_selected) {
    if (row->priced || navigator->position->circuit == CIRCUIT_READY)
        return row->priced;
    const json_t *priced = ask_price(navigator, URGENCY_LAST, row->atom)->result;
    if (is_selected || !*best_amount(priced, "with").text || !*best_amount(priced, "without").text)
        ask_price(navigator, is_selected ? URGENCY_DETAIL : URGENCY_EXTRA, row->atom);
    return priced;
}

void facet_put_price(Pen pen, const Position *position, const FacetRow *row, const json_t *priced,
                     bool with) {
    const char *key = (with ? WITH_KEYS : WITHOUT_KEYS)[position->has_costs];
    const Phrase amount = best_amount(priced, key), extra = amount_at(priced, key, "_extra");
    /* A cost beyond the horizon may be below that of every current plan. */
    if (*extra.text && !(row->is_beyond && position->has_costs))
        pen_printf_right(&pen, strcmp(extra.text, "0") == 0 ? INK_FAINT : INK_NOTICE, "+%s",
                         extra.text);
    else if (*amount.text)
        pen_printf_right(&pen, INK_PLAIN, "%s%s", json_object_get(priced, key) ? "" : "≤",
                         amount.text);
    else
        pen_printf_right(&pen, INK_FAINT, "?");
}

static void write_side(Text *out, const json_t *priced, PriceKeys keys, const char *side) {
    text_printf(out, "%s it %s", side, price_phrase(priced, keys[MEASURE_LENGTH], "step").text);
    if (has_price(priced, keys[MEASURE_COST]))
        text_printf(out, ", cost %s", price_phrase(priced, keys[MEASURE_COST], "").text);
}

static void write_bargain(Description *description, const json_t *current, const json_t *any_length,
                          const char *key, const char *side) {
    const Phrase lower = best_amount(any_length, key);
    if (!*lower.text || strtod(lower.text, NULL) >= strtod(string_at(current, key), NULL))
        return;
    text_printf(&description->prose, NOTICE "A longer plan %s it costs only %s.\n", side,
                lower.text);
}

void facet_describe_price(Navigator *navigator, Description *description, const FacetRow *row) {
    const json_t *priced = facet_priced(navigator, row, true);
    Text *out = &description->prose;
    if (!has_price(priced, "with")) {
        text_append(out, FAINT "…\n");
        return;
    }
    write_side(out, priced, WITH_KEYS, "with");
    if (!row->is_beyond)
        write_side(out, priced, WITHOUT_KEYS, "; without");
    text_append(out, row->priced ? "\n" : FAINT " (at any length)\n");
    if (row->is_beyond) {
        text_append(out, "No current plan has it. " HEADING "r" PLAIN
                         " requires it, with the horizon that it needs.\n");
    } else if (row->priced && navigator->position->has_costs) {
        const json_t *any_length = ask_price(navigator, URGENCY_EXTRA, row->atom)->result;
        write_bargain(description, priced, any_length, "with_cost", "with");
        write_bargain(description, priced, any_length, "without_cost", "without");
    }
}
