#include "base/text/spelling.h"

#include <stdlib.h>
#include <string.h>

/* Longer names are compared by their beginnings, which bounds the cost of a comparison. */
enum { COMPARED_BYTES = 96 };

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

static size_t edit_distance(const char *a, const char *b) {
    const size_t rows = strnlen(a, COMPARED_BYTES), columns = strnlen(b, COMPARED_BYTES);
    size_t table[3][COMPARED_BYTES + 1];
    for (size_t j = 0; j <= columns; j++)
        table[0][j] = j;
    for (size_t i = 1; i <= rows; i++) {
        size_t *row = table[i % 3];
        const size_t *above = table[(i + 2) % 3], *two_above = table[(i + 1) % 3];
        row[0] = i;
        for (size_t j = 1; j <= columns; j++) {
            row[j] = least(least(above[j], row[j - 1]) + 1, above[j - 1] + (a[i - 1] != b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                row[j] = least(row[j], two_above[j - 2] + 1);
        }
    }
    return table[rows % 3][columns];
}

/* Whether both have equally many numbers, but not the same ones. */
static bool is_renumbered(const char *a, const char *b) {
    static const char DIGITS[] = "0123456789";
    bool differs = false;
    for (;; a += strspn(a, DIGITS), b += strspn(b, DIGITS)) {
        a += strcspn(a, DIGITS);
        b += strcspn(b, DIGITS);
        if (!*a || !*b)
            return differs && !*a && !*b;
        differs |= strtoull(a, NULL, 10) != strtoull(b, NULL, 10);
    }
}

void spelling_offer(Spelling *spelling, const char *candidate) {
    const size_t distance = edit_distance(spelling->word, candidate);
    if (spelling->best && distance >= spelling->distance + spelling->renumbered)
        return;
    const bool renumbered = is_renumbered(spelling->word, candidate);
    if (!spelling->best || distance < spelling->distance || !renumbered)
        *spelling = (Spelling){spelling->word, candidate, distance, renumbered};
}

static const char *best_within(const Spelling *spelling, size_t letters_per_slip) {
    const size_t slips = 1 + strlen(spelling->word) / letters_per_slip;
    return !spelling->renumbered && spelling->distance <= slips ? spelling->best : NULL;
}

const char *spelling_plausible(const Spelling *spelling) {
    return best_within(spelling, 3);
}

const char *spelling_likely(const Spelling *spelling) {
    return best_within(spelling, 8);
}
