#include "explain/repair/diff.h"

#include <ctype.h>
#include <unistr.h>

/* Lines around a change, and how many a change may span before the rest is taken as one. */
enum { CONTEXT = 2, MOST_CHANGED = 64 };

/* With its line end, if it has one. */
typedef struct {
    const char *start;
    size_t length;
} DiffLine;

typedef VECTOR(DiffLine) DiffLines;

static DiffLines split_lines(const char *bytes, size_t length) {
    DiffLines lines = {0};
    for (size_t at = 0; at < length; at += VECTOR_LAST(lines).length) {
        const char *end = memchr(bytes + at, '\n', length - at);
        VECTOR_PUSH(lines,
                    (DiffLine){bytes + at, end ? (size_t)(end - bytes) + 1 - at : length - at});
    }
    return lines;
}

/* Whether the next `count` lines are the same, or all the rest are. */
static bool agree(const DiffLines *old, size_t i, const DiffLines *new, size_t j, size_t count) {
    for (; count > 0 && i < old->count && j < new->count; count--, i++, j++)
        if (old->items[i].length != new->items[j].length ||
            memcmp(old->items[i].start, new->items[j].start, old->items[i].length) != 0)
            return false;
    return count == 0 || (i == old->count && j == new->count);
}

/* Moves past the fewest lines after which the texts agree. */
static void skip_change(const DiffLines *old, size_t *i, const DiffLines *new, size_t *j) {
    for (size_t skipped = 1; skipped <= MOST_CHANGED; skipped++)
        for (size_t removed = 0; removed <= skipped; removed++)
            if (agree(old, *i + removed, new, *j + skipped - removed, 1)) {
                *i += removed;
                *j += skipped - removed;
                return;
            }
    *i = old->count;
    *j = new->count;
}

static void write_lines(char mark, const DiffLines *lines, size_t from, size_t to, Text *out) {
    for (const DiffLine *line = lines->items + from; from < to; from++, line++) {
        text_append_bytes(out, &mark, 1);
        text_append_bytes(out, line->start, line->length);
        if (line->start[line->length - 1] != '\n')
            text_append(out, "\n\\ No newline at end of file\n");
    }
}

/* From a change at lines i and j to where the texts agree for long enough. */
static void write_hunk(const DiffLines *old, size_t *i, const DiffLines *new, size_t *j,
                       size_t context, Text *out) {
    const size_t before = *i < context ? *i : context, old_start = *i - before,
                 new_start = *j - before;
    Text body = {0};
    write_lines(' ', old, old_start, *i, &body);
    while (!agree(old, *i, new, *j, 2 * context + 1)) {
        const size_t old_from = *i, new_from = *j;
        if (agree(old, *i, new, *j, 1)) {
            write_lines(' ', old, old_from, ++*i, &body);
            ++*j;
            continue;
        }
        skip_change(old, i, new, j);
        write_lines('-', old, old_from, *i, &body);
        write_lines('+', new, new_from, *j, &body);
    }
    const size_t after = old->count - *i < context ? old->count - *i : context;
    write_lines(' ', old, *i, *i + after, &body);
    const size_t old_count = *i + after - old_start, new_count = *j + after - new_start;
    text_printf(out, "@@ -%zu,%zu +%zu,%zu @@\n", old_start + (old_count > 0), old_count,
                new_start + (new_count > 0), new_count);
    text_append_bytes(out, body.items, body.count);
    text_free(&body);
}

/* Appends the hunks if they are text in UTF-8. */
static bool write_hunks(const char *old_bytes, size_t old_length, const char *new_bytes,
                        size_t new_length, size_t context, Text *out) {
    DiffLines old = split_lines(old_bytes, old_length), new = split_lines(new_bytes, new_length);
    Text hunks = {0};
    for (size_t i = 0, j = 0; i < old.count || j < new.count;) {
        if (agree(&old, i, &new, j, 1)) {
            i++;
            j++;
        } else {
            write_hunk(&old, &i, &new, &j, context, &hunks);
        }
    }
    const char *text = text_string(&hunks);
    const bool is_text =
        strlen(text) == hunks.count && !u8_check((const uint8_t *)text, hunks.count);
    if (is_text)
        text_append(out, text);
    text_free(&hunks);
    VECTOR_FREE(old);
    VECTOR_FREE(new);
    return is_text;
}

/* `patch` ends a name at a space, unless it is quoted as a string is in C. */
static void write_heading(const char *mark, const char *path, Text *out) {
    const bool is_text = !u8_check((const uint8_t *)path, strlen(path));
    Text name = {0};
    for (const unsigned char *at = (const unsigned char *)path; *at; at++) {
        const bool plain = *at < 0x80 ? isprint(*at) && !strchr("\"\\", *at) : is_text;
        text_printf(&name, plain ? "%c" : "\\%03o", *at);
    }
    const char *quote = strpbrk(text_string(&name), " \\") ? "\"" : "";
    text_printf(out, "%s %s%s%s\n", mark, quote, text_string(&name), quote);
    text_free(&name);
}

bool diff_write(const Source *source, const Text *bytes, const char *path, Text *out) {
    const Text *old = &source->bytes;
    if (old->count == bytes->count && memcmp(old->items, bytes->items, old->count) == 0)
        return true;
    write_heading("---", path, out);
    write_heading("+++", path, out);
    if (write_hunks(old->items, old->count, bytes->items, bytes->count, CONTEXT, out) ||
        write_hunks(old->items, old->count, bytes->items, bytes->count, 0, out))
        return true;
    Source *decoded;
    Error error = {0};
    if (source_decode(path, bytes->items, bytes->count, &decoded, &error)) {
        write_hunks(source->text, source->length, decoded->text, decoded->length, CONTEXT, out);
        source_free(decoded);
    }
    error_clear(&error);
    return false;
}
