/* Finds the name that a misspelt word most likely meant: offer every candidate, then read `best`.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Starts as {.word = the misspelt word}. */
typedef struct {
    const char *word;
    const char *best; /* NULL until a candidate has been offered */
    size_t distance;  /* of `best`: insertions, deletions, changes and swaps of neighbours */
    bool renumbered;  /* `best` has other numbers in it, as block1 has for block8 */
} Spelling;

void spelling_offer(Spelling *spelling, const char *candidate);
/* `best` if it is near enough to be a plausible slip, and NULL otherwise. Another number is no
 * slip, but another thing. */
const char *spelling_plausible(const Spelling *spelling);
/* The same if it is so near that the word can hardly be a name of its own. */
const char *spelling_likely(const Spelling *spelling);
