#include "query/syntax/scanner.h"

#include "base/text/unicode.h"

#include <string.h>
#include <strings.h>
#include <unictype.h>

/* How much of a long text an error shows on each side of its place. */
enum { CONTEXT_BYTES = 100, LONGEST_CHARACTER = 4 };

static size_t next_character(const char *at, uint32_t *character) {
    return unicode_decode(at, strnlen(at, LONGEST_CHARACTER), character);
}

static void skip_spaces(Scanner *scanner) {
    while (*scanner->at) {
        uint32_t character;
        const size_t length = next_character(scanner->at, &character);
        if (!uc_is_property_white_space(character))
            return;
        scanner->at += length;
    }
}

Scanner scanner_new(const Task *task, const char *text, Error *error) {
    Scanner scanner = {task, text, text, error};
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
    while (*scanner->at && !strchr(delimiters, *scanner->at)) {
        uint32_t character;
        const size_t length = next_character(scanner->at, &character);
        if (uc_is_property_white_space(character))
            break;
        scanner->at += length;
    }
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

static bool continues_character(char byte) {
    return ((unsigned char)byte & 0xc0) == 0x80;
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
    while (start < place && continues_character(*start))
        start++;
    while (end > place && continues_character(*end))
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
    Text message = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&message, format, arguments);
    va_end(arguments);
    append_excerpt(&message, scanner->text, place);
    error_set(scanner->error, ERROR_INPUT, "%s", text_string(&message));
    text_free(&message);
}

bool scan_end(const Scanner *scanner, const char *what) {
    return !*scanner->at || SCAN_FAIL(scanner, scanner->at, "expected nothing after %s", what);
}
