/* Decimal numbers, read exactly and whatever the locale. */
#include "read/pddl/parser.h"

#include <string.h>

enum { MOST_DIGITS = 18, LONGEST_EXPONENT = 3 };

static const char DIGITS[] = "0123456789";

/* The digits without their point, which stands after `whole` of them once the exponent is applied.
 */
typedef struct {
    const char *before, *after;
    long before_count, after_count, whole;
} Spelt;

static bool split_number(const char *text, Spelt *spelt) {
    spelt->before = text + (*text == '-' || *text == '+');
    spelt->whole = spelt->before_count = (long)strspn(spelt->before, DIGITS);
    spelt->after = spelt->before + spelt->before_count;
    spelt->after += *spelt->after == '.';
    spelt->after_count = (long)strspn(spelt->after, DIGITS);
    const char *rest = spelt->after + spelt->after_count;
    if (*rest == 'e') {
        const char *exponent = rest + 1 + (rest[1] == '-' || rest[1] == '+');
        const size_t length = strspn(exponent, DIGITS);
        if (length == 0 || length > LONGEST_EXPONENT)
            return false;
        spelt->whole += strtol(rest + 1, NULL, 10);
        rest = exponent + length;
    }
    return !*rest && spelt->before_count + spelt->after_count > 0;
}

static int digit_at(const Spelt *spelt, long position) {
    if (position < 0 || position >= spelt->before_count + spelt->after_count)
        return 0;
    return (position < spelt->before_count ? spelt->before[position]
                                           : spelt->after[position - spelt->before_count]) -
           '0';
}

bool parse_number(Parser *parser, const Node *node, Decimal *number) {
    Spelt spelt;
    if (!node_is_word(node) || !split_number(parser_word(parser, node->word), &spelt))
        return false;
    long end = spelt.before_count + spelt.after_count;
    while (end > spelt.whole && digit_at(&spelt, end - 1) == 0)
        end--;
    const bool rounded = end > spelt.whole + LIMIT_DECIMALS;
    end = rounded ? spelt.whole + LIMIT_DECIMALS : end > spelt.whole ? end : spelt.whole;
    *number = (Decimal){0, (uint32_t)(end - spelt.whole)};
    for (long position = 0, significant = 0; position < end; position++) {
        significant += significant || digit_at(&spelt, position);
        if (significant > MOST_DIGITS) {
            report_limit(parser->log, node->place, "this number is beyond the limit of %d digits",
                         MOST_DIGITS);
            return true;
        }
        number->digits = 10 * number->digits + digit_at(&spelt, position);
    }
    if (rounded) {
        number->digits += digit_at(&spelt, end) >= 5;
        report_warning(parser->log, node->place, "numbers such as this are rounded to %d decimals",
                       LIMIT_DECIMALS);
    }
    if (parser_word(parser, node->word)[0] == '-')
        number->digits = -number->digits;
    return true;
}
