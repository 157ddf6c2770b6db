/* A line holds any number of steps in brackets, or one without. Before a step may stand a label
 * such as `3:`, `0.001:`, `3.` or FF's `step 0:`, and after it a duration such as `[1]`. */
#include "read/plan_file.h"

#include "base/unicode.h"
#include "read/diagnostics.h"

#include <string.h>
#include <strings.h>

typedef struct {
    PlanFile *plan;
    Diagnostics *log;
    const char *at;
} Cursor;

static Place place_from(const Cursor *cursor, const char *start, const char *end) {
    const Source *source = cursor->plan->source;
    return (Place){source, (uint32_t)(start - source->text), (uint32_t)(end - start)};
}

static const char *past_spaces(const char *text) {
    return text + strspn(text, " ");
}

static const char *past_label(const char *text) {
    const char *number = strncasecmp(text, "step ", strlen("step ")) == 0
                             ? past_spaces(text + strlen("step "))
                             : text;
    const char *end = number + strspn(number, "0123456789.");
    if (end == number)
        return text;
    const char *next = past_spaces(end);
    if (*next == ':' || *next == ')')
        return next + 1;
    return *next == '(' || (end[-1] == '.' && next > end) ? next : text;
}

/* Adds the step whose words lie between `start` and `end`. */
static void add_step(Cursor *cursor, const char *start, const char *end, Place place) {
    static const char SEPARATORS[] = " \n,()";
    Text text = {0};
    for (const char *at = start; at < end;) {
        size_t length = 0;
        while (at + length < end && !strchr(SEPARATORS, at[length]))
            length++;
        if (length) {
            text_append(&text, text.count ? " " : "(");
            unicode_append_folded(&text, at, length);
        }
        at += length + 1;
    }
    if (!text.count) {
        report_error(cursor->log, place, "this step has no name");
        return;
    }
    text_append(&text, ")");
    VECTOR_PUSH(cursor->plan->steps, (PlanStep){text_take(&text), place});
}

/* Also `name(a, b)`, where the bracket comes after the start. */
static void read_bracketed(Cursor *cursor, const char *bracket) {
    const char *start = cursor->at, *end = bracket + 1 + strcspn(bracket + 1, "();");
    if (*end == ')') {
        add_step(cursor, start, end, place_from(cursor, start, end + 1));
        cursor->at = end + 1;
        return;
    }
    report_error(cursor->log, place_from(cursor, bracket, bracket + 1),
                 "this step has no closing bracket; a step looks like '(stack a b)'");
    cursor->at = strchrnul(bracket, '\n');
}

static void read_bare(Cursor *cursor) {
    const char *start = cursor->at, *end = start + strcspn(start, "\n;()[");
    if (*end == '(' && past_spaces(start + strcspn(start, " (")) == end) {
        read_bracketed(cursor, end);
    } else if (*end == '(' || *end == ')') {
        report_error(cursor->log, place_from(cursor, start, end + 1),
                     "expected a step such as '(stack a b)', or a comment that starts with ';'");
        cursor->at = strchrnul(end, '\n');
    } else {
        cursor->at = end;
        while (end[-1] == ' ')
            end--;
        add_step(cursor, start, end, place_from(cursor, start, end));
    }
}

static void skip_duration(Cursor *cursor) {
    const char *end = cursor->at + strcspn(cursor->at, "]()\n");
    if (*end != ']')
        report_error(cursor->log, place_from(cursor, cursor->at, cursor->at + 1),
                     "expected a duration such as '[1]'");
    cursor->at = *end == ']' ? end + 1 : strchrnul(end, '\n');
}

static void read_next(Cursor *cursor) {
    const char *at = cursor->at, *labelled = past_label(at);
    if (*at == ' ' || *at == '\n' || *at == ',')
        cursor->at++;
    else if (*at == ';' || *at == '#' || *at == '%' || strncmp(at, "//", 2) == 0)
        cursor->at = strchrnul(at, '\n');
    else if (labelled != at)
        cursor->at = labelled;
    else if (*at == '[')
        skip_duration(cursor);
    else if (*at == '(')
        read_bracketed(cursor, at);
    else
        read_bare(cursor);
}

bool plan_file_parse(Source *source, PlanFile *plan, Error *error) {
    *plan = (PlanFile){.source = source};
    Diagnostics log = {.error = error};
    for (Cursor cursor = {plan, &log, source->text}; *cursor.at;)
        read_next(&cursor);
    if (diagnostics_finish(&log, NULL))
        return true;
    plan_file_free(plan);
    return false;
}

bool plan_file_read(const char *path, PlanFile *plan, Error *error) {
    *plan = (PlanFile){0};
    Source *source;
    return source_read(path, &source, error) && plan_file_parse(source, plan, error);
}

void plan_file_free(PlanFile *plan) {
    VECTOR_EACH (step, plan->steps)
        free(step->text);
    free(plan->steps.items);
    source_free(plan->source);
    *plan = (PlanFile){0};
}
