/* Text from files and users: comparing it, showing it safely, and measuring it.
 *
 * Everything here is UTF-8 whatever the locale, and accepts invalid bytes, which count as U+FFFD.
 */
#pragma once

#include "base/text/text.h"

#include <stdint.h>

/* The character at the start of `bytes`, of which there is at least one; returns its length. */
size_t unicode_decode(const char *bytes, size_t length, uint32_t *character);
void unicode_append(Text *out, uint32_t character);

/* Whether the byte is within a character, and not its first. */
static inline bool unicode_is_continuation(char byte) {
    return ((unsigned char)byte & 0xC0) == 0x80;
}

/* Appends the form in which names are compared and shown: lower case, composed (NFC), and with each
 * unsafe character spelt out, as in \x1b. Folding twice changes nothing more. */
void unicode_append_folded(Text *out, const char *bytes, size_t length);
/* The same, as a new string. */
NEVER_NULL char *unicode_fold(const char *bytes, size_t length);

/* Whether a terminal might act on the character instead of showing it: the control characters
 * (newline and tab too), and those that reorder text or break lines. */
bool unicode_is_unsafe(uint32_t character);
/* Appends the text with U+FFFD in place of each unsafe character and invalid byte. */
void unicode_append_safe(Text *out, const char *bytes, size_t length);
/* The same for a message of several lines, as a new string: newlines stay. */
NEVER_NULL char *unicode_safe_lines(const char *string);

/* The terminal columns that the text takes once it is made safe. */
size_t unicode_width(const char *bytes, size_t length);
/* The same for a whole string. */
size_t unicode_columns(const char *string);
/* The length in bytes of the longest beginning that takes at most `columns`. */
size_t unicode_fit(const char *bytes, size_t length, size_t columns);
/* Word wrap: how many bytes go on a line of that width. The line ends before a space outside
 * parentheses if it can, so that atoms stay whole, or else before any space, or else within the
 * word. It has at least one character. Control characters take no room, so they can mark up the
 * text. */
size_t unicode_wrap(const char *bytes, size_t length, size_t columns);
/* Appends the text, with an ellipsis for its middle if it takes more than `columns`. */
void unicode_cut_middle(const char *text, size_t columns, Text *out);
