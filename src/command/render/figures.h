/* Plan counts and shares, short enough to read. Counts arrive as decimal strings of any length. */
#pragma once

#include "base/text/text.h"

/* A short string by value, to be used within one expression: plans_phrase(count).text. */
typedef struct {
    char text[160];
} Phrase;

/* What does not fit is cut off, so it is not for names. */
PRINTF_LIKE(1) Phrase phrase(const char *format, ...);

/* In a sentence: the digits, or 3.31e22 where they are too many to read. */
Phrase count_phrase(const char *count);
/* "1 plan", "190 plans", "about 3.31e22 plans". */
Phrase plans_phrase(const char *count);
/* As plural. */
const char *count_plural(const char *count);
/* For a narrow column: exact up to eight digits, "12,345,678", and rounded beyond. */
Phrase figure_count(const char *decimal);
/* The same for a lower bound, which is rounded down. */
Phrase figure_at_least(const char *decimal);
Phrase figure_size(size_t number);
/* Appends every digit, in groups of three. */
void figure_write_exact(const char *decimal, Text *out);

/* part / whole. It is 0 or 1 only where that is exact. */
double figure_share(const char *part, const char *whole);
/* To a whole percent, and to a tenth. Both say 0% and 100% only for 0 and 1. */
Phrase figure_percent(double share);
Phrase percent_phrase(double share);
/* Negative, zero or positive, as strcmp. */
int figure_compare(const char *decimal, const char *other);
