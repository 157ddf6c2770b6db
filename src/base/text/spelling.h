/* Finds the name that a misspelt word most likely meant: offer every candidate, then read `best`.
 */
#pragma once

#include <stddef.h>

/* Starts as {.word = the misspelt word}. */
typedef struct {
    const char *word;
    const char *best; /* NULL until a candidate has been offered */
    size_t distance;  /* of `best`: insertions, deletions, changes and swaps of neighbours */
} Spelling;

void spelling_offer(Spelling *spelling, const char *candidate);
/* `best` if it is near enough to be a plausible slip, and NULL otherwise. */
const char *spelling_plausible(const Spelling *spelling);
