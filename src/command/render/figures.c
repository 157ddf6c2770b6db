#include "command/render/figures.h"

#include "base/share.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { EXACT_DIGITS = 8, MOST_DIGITS = 12, GROUP = 3 };

Phrase phrase(const char *format, ...) {
    Phrase made;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(made.text, sizeof made.text, format, arguments);
    va_end(arguments);
    return made;
}

void figure_write_exact(const char *decimal, Text *out) {
    for (size_t left = strlen(decimal); left > 0; left--) {
        text_append_bytes(out, decimal++, 1);
        if (left > 1 && left % GROUP == 1)
            text_append(out, ",");
    }
}

/* To three digits: "1.23e20". */
static Phrase figure_rounded(const char *decimal) {
    const long rounded = (strtol(phrase("%.4s", decimal).text, NULL, 10) + 5) / 10;
    const bool carried = rounded == 1000;
    return phrase("%ld.%02lde%zu", carried ? 1 : rounded / 100, rounded % 100,
                  strlen(decimal) - !carried);
}

Phrase figure_count(const char *decimal) {
    if (strlen(decimal) > EXACT_DIGITS)
        return figure_rounded(decimal);
    Text exact = {0};
    figure_write_exact(decimal, &exact);
    const Phrase figure = phrase("%s", text_string(&exact));
    text_free(&exact);
    return figure;
}

Phrase figure_at_least(const char *decimal) {
    if (strlen(decimal) <= EXACT_DIGITS)
        return figure_count(decimal);
    return phrase("%c.%.2se%zu", *decimal, decimal + 1, strlen(decimal) - 1);
}

Phrase figure_size(size_t number) {
    return figure_count(phrase("%zu", number).text);
}

const char *count_plural(const char *count) {
    return strcmp(count, "1") == 0 ? "" : "s";
}

Phrase count_phrase(const char *count) {
    return phrase("%s", strlen(count) <= MOST_DIGITS ? count : figure_rounded(count).text);
}

Phrase plans_phrase(const char *count) {
    return phrase("%s%s plan%s", strlen(count) > MOST_DIGITS ? "about " : "",
                  count_phrase(count).text, count_plural(count));
}

Phrase percent_phrase(double share) {
    if (share <= 0 || share >= 1)
        return phrase("%d%%", share <= 0 ? 0 : 100);
    if (share < 0.001 || share > 0.999)
        return phrase("%s%%", share < 0.001 ? "<0.1" : ">99.9");
    return phrase("%.1f%%", 100 * share);
}

double figure_share(const char *part, const char *whole) {
    mpz_t some, all;
    mpz_init_set_str(some, part, 10);
    mpz_init_set_str(all, whole, 10);
    const double share = share_of(some, all);
    mpz_clears(some, all, NULL);
    return share;
}

Phrase figure_percent(double share) {
    const int percent = (int)lround(share * 100);
    if (percent == 0 && share > 0)
        return phrase("<1%%");
    return percent == 100 && share < 1 ? phrase(">99%%") : phrase("%d%%", percent);
}

int figure_compare(const char *decimal, const char *other) {
    const size_t digits = strlen(decimal);
    const size_t other_digits = strlen(other);
    return digits == other_digits ? strcmp(decimal, other) : digits < other_digits ? -1 : 1;
}
