#include "read/diagnostics.h"

#include "base/text/unicode.h"

#include <string.h>

enum { MOST_SHOWN = 50, LONGEST_MESSAGE = 600 };

static char *compose(Place place, const char *severity, const char *format, va_list arguments) {
    Text message = {0}, text = {0};
    text_vprintf(&message, format, arguments);
    const size_t fitting = unicode_fit(text_string(&message), message.count, LONGEST_MESSAGE);
    if (fitting < message.count) {
        message.count = fitting;
        text_append(&message, "...");
    }
    place_message(place, severity, text_string(&message), &text);
    text_free(&message);
    return text_take(&text);
}

static uint32_t file_number(Diagnostics *log, Place place) {
    return place.source ? intern_string(&log->files, place.source->path) : NO_ID;
}

static void add(Diagnostics *log, DiagnosticList *list, Place place, const char *format,
                va_list arguments) {
    log->noted = list->count++ < MOST_SHOWN ? list : NULL;
    if (!log->noted)
        return;
    char *text = compose(place, list == &log->errors ? "error" : "warning", format, arguments);
    const Diagnostic entry = {file_number(log, place), place.offset, (uint32_t)list->count, text};
    VECTOR_PUSH(list->kept, entry);
}

void report_error(Diagnostics *log, Place place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add(log, &log->errors, place, format, arguments);
    va_end(arguments);
}

void report_warning(Diagnostics *log, Place place, const char *format, ...) {
    const void *key[] = {place.source, format};
    const uint32_t known = intern_count(&log->warned);
    log->noted = NULL;
    if (intern(&log->warned, key, sizeof key) < known)
        return;
    va_list arguments;
    va_start(arguments, format);
    add(log, &log->warnings, place, format, arguments);
    va_end(arguments);
}

void report_doubt(Diagnostics *log, Place place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add(log, &log->warnings, place, format, arguments);
    va_end(arguments);
}

void report_note(Diagnostics *log, Place place, const char *format, ...) {
    if (!log->noted || !place.source)
        return;
    va_list arguments;
    va_start(arguments, format);
    char *note = compose(place, "note", format, arguments);
    va_end(arguments);
    char *text = VECTOR_LAST(log->noted->kept).text;
    VECTOR_LAST(log->noted->kept).text = text_format("%s%s", text, note);
    free(text);
    free(note);
}

void report_unknown(Diagnostics *log, Place place, const char *what, const Spelling *spelling) {
    const char *nearest = spelling_plausible(spelling);
    if (nearest)
        report_error(log, place, "unknown %s '%s'; did you mean '%s'?", what, spelling->word,
                     nearest);
    else
        report_error(log, place, "unknown %s '%s'", what, spelling->word);
}

static void fail_with(Diagnostics *log, ErrorKind kind, char *lines) {
    lines[strlen(lines) - 1] = '\0';
    error_set(log->error, kind, "%s", lines);
    free(lines);
    log->stopped = true;
}

void report_limit(Diagnostics *log, Place place, const char *format, ...) {
    if (log->stopped)
        return;
    va_list arguments;
    va_start(arguments, format);
    fail_with(log, ERROR_SIZE, compose(place, "error", format, arguments));
    va_end(arguments);
}

bool diagnostics_full(const Diagnostics *log) {
    return log->errors.count >= MOST_SHOWN;
}

bool diagnostics_going(Diagnostics *log) {
    log->stopped = log->stopped || !budget_poll(log->budget, log->error);
    return !log->stopped;
}

static int compare_diagnostics(const void *left, const void *right) {
    const Diagnostic *a = left, *b = right;
    if (a->file != b->file)
        return a->file < b->file ? -1 : 1;
    if (a->offset != b->offset)
        return a->offset < b->offset ? -1 : 1;
    return a->order < b->order ? -1 : 1;
}

/* Frees the list. */
static char *take_lines(DiagnosticList *list, const char *plural) {
    Text lines = {0};
    if (list->kept.count)
        qsort(list->kept.items, list->kept.count, sizeof(Diagnostic), compare_diagnostics);
    VECTOR_EACH (entry, list->kept) {
        text_append(&lines, entry->text);
        free(entry->text);
    }
    if (list->count > list->kept.count)
        text_printf(&lines, "%zu of %zu %s are shown\n", list->kept.count, list->count, plural);
    VECTOR_FREE(list->kept);
    return text_take(&lines);
}

bool diagnostics_finish(Diagnostics *log, Text *warnings) {
    char *errors = take_lines(&log->errors, "errors");
    char *mild = take_lines(&log->warnings, "warnings");
    if (*errors && !log->stopped)
        fail_with(log, ERROR_INPUT, errors);
    else
        free(errors);
    if (*mild && !log->stopped && warnings)
        text_append(warnings, mild);
    free(mild);
    intern_free(&log->files);
    intern_free(&log->warned);
    return !log->stopped;
}
