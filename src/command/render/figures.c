#include "command/render/figures.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { EXACT_DIGITS = 8, GROUP = 3 };

void figure_write_exact(const char *decimal, Text *out) {
    for (size_t left = strlen(decimal); left > 0; left--) {
        text_append_bytes(out, decimal++, 1);
        if (left > 1 && left % GROUP == 1)
            text_append(out, ",");
    }
}

/* The number with its point after the first digit. */
static double mantissa(const char *decimal) {
    double value = 0;
    double unit = 1;
    for (size_t i = 0; decimal[i] && i <= DBL_DIG; i++) {
        value += unit * (decimal[i] - '0');
        unit /= 10;
    }
    return value;
}

Figure figure_rounded(const char *decimal) {
    Figure figure;
    const int rounded = (int)lround(mantissa(decimal) * 100);
    const bool carried = rounded == 1000;
    snprintf(figure.text, sizeof figure.text, "%d.%02de%u", carried ? 1 : rounded / 100,
             rounded % 100, (unsigned)(strlen(decimal) - !carried));
    return figure;
}

Figure figure_count(const char *decimal) {
    if (strlen(decimal) > EXACT_DIGITS)
        return figure_rounded(decimal);
    Figure figure;
    Text exact = {0};
    figure_write_exact(decimal, &exact);
    snprintf(figure.text, sizeof figure.text, "%s", text_string(&exact));
    text_free(&exact);
    return figure;
}

Figure figure_at_least(const char *decimal) {
    if (strlen(decimal) <= EXACT_DIGITS)
        return figure_count(decimal);
    Figure figure;
    snprintf(figure.text, sizeof figure.text, "%c.%.2se%u", *decimal, decimal + 1,
             (unsigned)strlen(decimal) - 1);
    return figure;
}

Figure figure_size(size_t number) {
    Figure plain;
    snprintf(plain.text, sizeof plain.text, "%zu", number);
    return figure_count(plain.text);
}

double figure_share(const char *part, const char *whole) {
    if (strcmp(part, "0") == 0)
        return 0;
    if (figure_compare(part, whole) >= 0)
        return 1;
    const double scale = pow(10, (double)strlen(part) - (double)strlen(whole));
    return fmax(DBL_MIN, fmin(1 - DBL_EPSILON, mantissa(part) / mantissa(whole) * scale));
}

Figure figure_percent(double share) {
    const int percent = (int)lround(share * 100);
    if (percent == 0 && share > 0)
        return (Figure){"<1%"};
    if (percent == 100 && share < 1)
        return (Figure){">99%"};
    Figure figure;
    snprintf(figure.text, sizeof figure.text, "%d%%", percent);
    return figure;
}

int figure_compare(const char *decimal, const char *other) {
    const size_t digits = strlen(decimal);
    const size_t other_digits = strlen(other);
    return digits == other_digits ? strcmp(decimal, other) : digits < other_digits ? -1 : 1;
}
