#include "query/syntax/scanner.h"

#include "base/text/unicode.h"

#include <string.h>
#include <strings.h>
#include <unictype.h>

/* How much of a long text an error shows on each side of its place. */
enum { CONTEXT_BYTES = 100, LONGEST_CHARACTER = 4 };

/* 0 unless white space starts here. */
static size_t space_length(const char *at) {
    uint32_t character = 0;
    const size_t length = *at ? unicode_decode(at, strnlen(at, LONGEST_CHARACTER), &character) : 0;
    return uc_is_property_white_space(character) ? length : 0;
}

static void skip_spaces(Scanner *scanner) {
    while (space_length(scanner->at))
        scanner->at += space_length(scanner->at);
}

Scanner scanner_new(const Task *task, const char *text, Error *error) {
    Scanner scanner = {task, text, text, .error = error};
    skip_spaces(&scanner);
    return scanner;
}

bool scan_symbol(Scanner *scanner, const char *symbol) {
    const size_t length = strlen(symbol);
    if (strncasecmp(scanner->at, symbol, length) != 0)
        return false;
    scanner->at += length;
    skip_spaces(scanner);
    return true;
}

static Span scan_until(Scanner *scanner, const char *delimiters) {
    const char *start = scanner->at;
    while (*scanner->at && !strchr(delimiters, *scanner->at) && !space_length(scanner->at))
        scanner->at++;
    const Span token = {start, (size_t)(scanner->at - start)};
    skip_spaces(scanner);
    return token;
}

Span scan_word(Scanner *scanner) {
    return scan_until(scanner, "()[]&|!@<>=");
}

Span scan_name(Scanner *scanner) {
    return scan_until(scanner, "()");
}

bool scan_keyword(Scanner *scanner, const char *keyword) {
    Scanner ahead = *scanner;
    const Span word = scan_word(&ahead);
    if (word.length != strlen(keyword) || strncasecmp(word.start, keyword, word.length) != 0)
        return false;
    *scanner = ahead;
    return true;
}

uint32_t scan_head(Scanner *scanner, const char *const *symbols, uint32_t count) {
    Scanner ahead = *scanner;
    if (!scan_symbol(&ahead, "("))
        return NO_ID;
    const Span name = scan_name(&ahead);
    for (uint32_t i = 0; i < count; i++)
        if (name.length == strlen(symbols[i]) &&
            strncasecmp(name.start, symbols[i], name.length) == 0) {
            *scanner = ahead;
            return i;
        }
    return NO_ID;
}

static void append_on_one_line(Text *out, const char *start, const char *end) {
    char *copy = mem_strndup(start, (size_t)(end - start));
    for (char *space = copy; (space = strpbrk(space, "\t\r\n"));)
        *space = ' ';
    unicode_append_safe(out, copy, strlen(copy));
    free(copy);
}

static void append_excerpt(Text *out, const char *text, const char *place) {
    const char *start = place - text > CONTEXT_BYTES ? place - CONTEXT_BYTES : text;
    const char *end = place + strnlen(place, CONTEXT_BYTES);
    while (start < place && unicode_is_continuation(*start))
        start++;
    while (end > place && unicode_is_continuation(*end))
        end--;
    text_append(out, "\n");
    const size_t line = out->count;
    text_append(out, start > text ? "  ..." : "  ");
    append_on_one_line(out, start, place);
    const size_t column = unicode_width(out->items + line, out->count - line);
    append_on_one_line(out, place, end);
    text_printf(out, "%s\n%*s^", *end ? "..." : "", (int)column, "");
}

void scan_error(const Scanner *scanner, const char *place, const char *format, ...) {
    FORMATTED(message, format);
    Text excerpt = {0};
    append_excerpt(&excerpt, scanner->text, place);
    error_set(scanner->error, ERROR_INPUT, "%s%s", message, excerpt.items);
    text_free(&excerpt);
    free(message);
}

bool scan_end(const Scanner *scanner, const char *what) {
    return !*scanner->at || SCAN_FAIL(scanner, scanner->at, "expected nothing after %s", what);
}
