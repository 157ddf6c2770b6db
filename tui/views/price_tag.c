#include "tui/views/price_tag.h"

#include "command/handlers/plans/price.h"

#include <float.h>
#include <math.h>

static const char *const KEYS[] = {"shortest", "cheapest"};

/* The proved amount, or else that bound on it, or "". */
static Phrase bound_of(const json_t *priced, bool by_cost, const char *bound) {
    const Phrase exact = amount_at(priced, KEYS[by_cost], "");
    return *exact.text ? exact : amount_at(priced, KEYS[by_cost], bound);
}

static Phrase difference(const char *minuend, const char *subtrahend) {
    RationalTable *table = rational_table_new();
    Rational a, b;
    Text text = {0};
    if (rational_parse(table, minuend, strlen(minuend), &a) &&
        rational_parse(table, subtrahend, strlen(subtrahend), &b))
        rational_write(table, rational_combine(table, ARITHMETIC_SUBTRACT, a, b), &text);
    const Phrase made = phrase("%s", text_string(&text));
    text_free(&text);
    rational_table_free(table);
    return made;
}

bool is_dead_end(const json_t *priced) {
    return json_is_null(json_object_get(priced, "shortest"));
}

PriceTag price_tag(const json_t *row, const json_t *whole, bool by_cost) {
    if (is_dead_end(row))
        return (PriceTag){phrase("dead end"), phrase("%s", ""), INK_BAD};
    const Phrase most = bound_of(row, by_cost, "_at_most");
    const Phrase exact = amount_at(row, KEYS[by_cost], "_extra");
    const Phrase extra =
        *exact.text ? exact : difference(most.text, bound_of(whole, by_cost, "_at_least").text);
    const Phrase total =
        phrase("%s%s", *most.text && !json_object_get(row, KEYS[by_cost]) ? "≤" : "", most.text);
    if (!*extra.text)
        return (PriceTag){phrase("?"), total, INK_NOTICE};
    if (strcmp(extra.text, "0") == 0)
        return (PriceTag){phrase("best"), total, INK_GOOD};
    return *exact.text ? (PriceTag){phrase("+%s", extra.text), total, INK_ACCENT}
                       : (PriceTag){phrase("≤+%s", extra.text), total, INK_NOTICE};
}

double price_rank(const json_t *row, bool by_cost) {
    const Phrase most = bound_of(row, by_cost, "_at_most");
    return is_dead_end(row) ? INFINITY : *most.text ? strtod(most.text, NULL) : DBL_MAX;
}

double price_at_least(const json_t *priced, bool by_cost) {
    return strtod(bound_of(priced, by_cost, "_at_least").text, NULL);
}
