#include "base/text/unicode.h"

#include <stdlib.h>
#include <string.h>
#include <unicase.h>
#include <uninorm.h>
#include <unistr.h>
#include <uniwidth.h>

enum { REPLACEMENT = 0xFFFD, LONGEST_CHARACTER = 4 };

size_t unicode_decode(const char *bytes, size_t length, uint32_t *character) {
    return (size_t)u8_mbtouc(character, (const uint8_t *)bytes, length);
}

void unicode_append(Text *out, uint32_t character) {
    uint8_t bytes[LONGEST_CHARACTER];
    int length = u8_uctomb(bytes, character, sizeof bytes);
    if (length < 0)
        length = u8_uctomb(bytes, REPLACEMENT, sizeof bytes);
    text_append_bytes(out, (const char *)bytes, (size_t)length);
}

static bool is_plain_ascii(const char *bytes, size_t length) {
    for (size_t i = 0; i < length; i++)
        if (bytes[i] < ' ' || bytes[i] > '~')
            return false;
    return true;
}

/* Unlike a replacement character, an escape keeps different names apart. */
static void append_escaped(Text *out, const char *bytes, size_t length) {
    for (size_t at = 0; at < length;) {
        uint32_t character;
        at += unicode_decode(bytes + at, length - at, &character);
        if (unicode_is_unsafe(character))
            text_printf(out, character <= UINT8_MAX ? "\\x%02x" : "\\u%04x", character);
        else
            unicode_append(out, character);
    }
}

void unicode_append_folded(Text *out, const char *bytes, size_t length) {
    if (is_plain_ascii(bytes, length)) {
        text_append_bytes(out, bytes, length);
        for (char *letter = out->items + out->count - length; *letter; letter++)
            if (*letter >= 'A' && *letter <= 'Z')
                *letter += 'a' - 'A';
        return;
    }
    Text safe = {0};
    append_escaped(&safe, bytes, length);
    size_t folded_length = 0;
    uint8_t *folded = u8_tolower((const uint8_t *)safe.items, safe.count, NULL, UNINORM_NFC, NULL,
                                 &folded_length);
    if (folded)
        text_append_bytes(out, (const char *)folded, folded_length);
    else /* out of memory, which the next poll of a budget reports */
        text_append(out, text_string(&safe));
    free(folded);
    text_free(&safe);
}

char *unicode_fold(const char *bytes, size_t length) {
    Text folded = {0};
    unicode_append_folded(&folded, bytes, length);
    return text_take(&folded);
}

bool unicode_is_unsafe(uint32_t character) {
    return character < ' ' || (character >= 0x7F && character < 0xA0) ||
           (character >= 0x2028 && character <= 0x202E) ||
           (character >= 0x2066 && character <= 0x2069);
}

static size_t decode_safely(const char *bytes, size_t length, uint32_t *character) {
    const size_t used = unicode_decode(bytes, length, character);
    if (unicode_is_unsafe(*character))
        *character = REPLACEMENT;
    return used;
}

void unicode_append_safe(Text *out, const char *bytes, size_t length) {
    if (is_plain_ascii(bytes, length)) {
        text_append_bytes(out, bytes, length);
        return;
    }
    for (size_t at = 0; at < length;) {
        uint32_t character;
        at += decode_safely(bytes + at, length - at, &character);
        unicode_append(out, character);
    }
}

char *unicode_safe_lines(const char *string) {
    Text safe = {0};
    while (*string) {
        const size_t length = strcspn(string, "\n");
        unicode_append_safe(&safe, string, length);
        string += length;
        if (*string)
            text_append_bytes(&safe, string++, 1);
    }
    return text_take(&safe);
}

/* Measures the longest beginning that takes at most `columns`, and returns its length. */
static size_t measure(const char *bytes, size_t length, size_t columns, size_t *width) {
    size_t at = 0;
    for (*width = 0; at < length;) {
        uint32_t character;
        const size_t used = decode_safely(bytes + at, length - at, &character);
        const int cells = character <= '~' ? 1 : uc_width(character, "UTF-8");
        if (cells > 0 && *width + (size_t)cells > columns)
            break;
        *width += cells > 0 ? (size_t)cells : 0;
        at += used;
    }
    return at;
}

size_t unicode_width(const char *bytes, size_t length) {
    size_t width;
    measure(bytes, length, SIZE_MAX, &width);
    return width;
}

size_t unicode_columns(const char *string) {
    return unicode_width(string, strlen(string));
}

size_t unicode_fit(const char *bytes, size_t length, size_t columns) {
    size_t width;
    return measure(bytes, length, columns, &width);
}

size_t unicode_wrap(const char *bytes, size_t length, size_t columns) {
    size_t space = 0, outer_space = 0, depth = 0, used = 0;
    for (size_t at = 0, size; at < length; at += size) {
        uint32_t character;
        size = unicode_decode(bytes + at, length - at, &character);
        depth += character == '(';
        depth -= character == ')' && depth;
        if (character == ' ' && at > 0 && bytes[at - 1] != ' ') {
            space = at;
            outer_space = depth ? outer_space : at;
        }
        used += character < ' ' ? 0 : unicode_width(bytes + at, size);
        if (used > columns)
            return outer_space ? outer_space : space ? space : at ? at : size;
    }
    return length;
}

void unicode_cut_middle(const char *text, size_t columns, Text *out) {
    const size_t length = strlen(text);
    const size_t width = unicode_width(text, length);
    if (width <= columns) {
        text_append(out, text);
        return;
    }
    if (columns == 0)
        return;
    const size_t head = (columns - 1) / 2;
    const size_t tail = columns - 1 - head;
    size_t from = unicode_fit(text, length, width - tail);
    uint32_t character;
    while (unicode_width(text + from, length - from) > tail)
        from += unicode_decode(text + from, length - from, &character);
    const size_t kept = unicode_fit(text, length, head);
    const size_t mark = strlen("…");
    const bool marked = (kept >= mark && memcmp(text + kept - mark, "…", mark) == 0) ||
                        strncmp(text + from, "…", mark) == 0;
    text_append_bytes(out, text, kept);
    text_printf(out, "%s%s", marked ? "" : "…", text + from);
}
