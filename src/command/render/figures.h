/* Plan counts and shares, short enough to read. Counts arrive as decimal strings of any length. */
#pragma once

#include "base/text/text.h"

typedef struct {
    char text[32];
} Figure;

/* To three digits: "1.23e20". */
Figure figure_rounded(const char *decimal);
/* For a narrow column: exact up to eight digits, "12,345,678", and rounded beyond. */
Figure figure_count(const char *decimal);
/* The same for a lower bound, which is rounded down. */
Figure figure_at_least(const char *decimal);
Figure figure_size(size_t number);
/* Appends every digit, in groups of three. */
void figure_write_exact(const char *decimal, Text *out);

/* part / whole. It is 0 or 1 only where that is exact. */
double figure_share(const char *part, const char *whole);
/* Shows "0%" and "100%" only for 0 and 1. */
Figure figure_percent(double share);
/* Negative, zero or positive, as strcmp. */
int figure_compare(const char *decimal, const char *other);
