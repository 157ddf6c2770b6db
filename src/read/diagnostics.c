#include "read/diagnostics.h"

#include "base/text/unicode.h"

#include <string.h>

enum { MOST_SHOWN = 50, LONGEST_MESSAGE = 600 };

/* Frees the message. */
static void compose(Place place, const char *severity, char *message, Text *out) {
    const size_t fitting = unicode_fit(message, strlen(message), LONGEST_MESSAGE);
    char *shown = text_format("%.*s%s", (int)fitting, message, message[fitting] ? "..." : "");
    place_message(place, severity, shown, out);
    free(shown);
    free(message);
}

static void add(Diagnostics *log, DiagnosticList *list, Place place, char *message) {
    log->noted = list->count++ < MOST_SHOWN ? list : NULL;
    if (!log->noted) {
        free(message);
        return;
    }
    Diagnostic entry = {.file =
                            place.source ? intern_string(&log->files, place.source->path) : NO_ID,
                        .offset = place.offset,
                        .order = (uint32_t)list->count};
    compose(place, list == &log->errors ? "error" : "warning", message, &entry.text);
    VECTOR_PUSH(list->kept, entry);
}

void report_error(Diagnostics *log, Place place, const char *format, ...) {
    FORMATTED(message, format);
    add(log, &log->errors, place, message);
}

void report_warning(Diagnostics *log, Place place, const char *format, ...) {
    const void *key[] = {place.source, format};
    const uint32_t known = intern_count(&log->warned);
    log->noted = NULL;
    if (intern(&log->warned, key, sizeof key) < known)
        return;
    FORMATTED(message, format);
    add(log, &log->warnings, place, message);
}

void report_doubt(Diagnostics *log, Place place, const char *format, ...) {
    FORMATTED(message, format);
    add(log, &log->warnings, place, message);
}

void report_note(Diagnostics *log, Place place, const char *format, ...) {
    if (!log->noted || !place.source)
        return;
    FORMATTED(message, format);
    compose(place, "note", message, &VECTOR_LAST(log->noted->kept).text);
}

void report_unknown(Diagnostics *log, Place place, const char *what, const Spelling *spelling) {
    const char *nearest = spelling_plausible(spelling);
    if (nearest)
        report_error(log, place, "unknown %s '%s'; did you mean '%s'?", what, spelling->word,
                     nearest);
    else
        report_error(log, place, "unknown %s '%s'", what, spelling->word);
}

static void fail_with(Diagnostics *log, ErrorKind kind, const Text *lines) {
    error_set(log->error, kind, "%.*s", (int)lines->count - 1, lines->items);
    log->stopped = true;
}

void report_limit(Diagnostics *log, Place place, const char *format, ...) {
    if (log->stopped)
        return;
    FORMATTED(message, format);
    Text lines = {0};
    compose(place, "error", message, &lines);
    fail_with(log, ERROR_SIZE, &lines);
    text_free(&lines);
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
static Text take_lines(DiagnosticList *list, const char *plural) {
    Text lines = {0};
    if (list->kept.count)
        qsort(list->kept.items, list->kept.count, sizeof(Diagnostic), compare_diagnostics);
    VECTOR_EACH (entry, list->kept) {
        text_append(&lines, entry->text.items);
        text_free(&entry->text);
    }
    if (list->count > list->kept.count)
        text_printf(&lines, "%zu of %zu %s are shown\n", list->kept.count, list->count, plural);
    VECTOR_FREE(list->kept);
    return lines;
}

bool diagnostics_finish(Diagnostics *log, Text *warnings) {
    Text errors = take_lines(&log->errors, "errors"), mild = take_lines(&log->warnings, "warnings");
    if (errors.count && !log->stopped)
        fail_with(log, ERROR_INPUT, &errors);
    if (mild.count && !log->stopped && warnings)
        text_append(warnings, mild.items);
    text_free(&errors);
    text_free(&mild);
    intern_free(&log->files);
    intern_free(&log->warned);
    return !log->stopped;
}
