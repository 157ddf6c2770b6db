/* Shortens names without hiding what tells them apart.
 *
 * A character of a word is distinctive if some other word of the task is the same up to there and
 * differs in it. Those characters stay, as do each word's first letter, a final digit and the
 * punctuation; the longest words give way first. */
#pragma once

#include "base/containers/intern.h"
#include "base/text/text.h"

/* Appends the name in at most `columns`. `words` holds the words that names are made of. */
void shorten(const Interner *words, const char *name, size_t columns, Text *out);
