/* A line holds any number of steps in brackets, or one without. Before a step may stand a label
 * such as `3:`, `0.001:`, `3.` or `step 0:`, and after it a duration `[1]` or a cost `(1)`. */
#include "read/plan/plan_file.h"

#include "base/unicode.h"
#include "read/diagnostics.h"

#include <string.h>
#include <strings.h>

static const char NUMERALS[] = "0123456789.";

typedef struct {
    PlanFile *plan;
    Diagnostics *log;
    const char *at;
    unsigned long long label; /* the whole part of the last one */
} Cursor;

static Place place_from(const Cursor *cursor, const char *start, const char *end) {
    const Source *source = cursor->plan->source;
    return (Place){source, (uint32_t)(start - source->text), (uint32_t)(end - start)};
}

static const char *past_spaces(const char *text) {
    return text + strspn(text, " ");
}

static bool skip_label(Cursor *cursor) {
    static const char STEP[] = "step ";
    const char *number = cursor->at;
    if (strncasecmp(number, STEP, strlen(STEP)) == 0)
        number = past_spaces(number + strlen(STEP));
    const char *end = number + strspn(number, NUMERALS), *next = past_spaces(end);
    const bool marked = *next == ':' || *next == ')';
    if (end == number || !(marked || *next == '(' || (end[-1] == '.' && next > end)))
        return false;
    /* Validators order steps by their labels, and people by their lines. */
    const unsigned long long label = strtoull(number, NULL, 10);
    if (label < cursor->label)
        report_error(
            cursor->log, place_from(cursor, number, end),
            "this step is numbered lower than the one before it; reorder or renumber them");
    cursor->label = label;
    cursor->at = next + marked;
    return true;
}

/* In `(a b)`, as in PDDL, a comma in the middle of a word is part of it. */
static bool separates(const char *at, bool bracketed) {
    return strchr(" \n()", *at) || (*at == ',' && (!bracketed || strchr(" \n),", at[1])));
}

static void add_step(Cursor *cursor, const char *start, const char *end) {
    Text text = {0};
    for (const char *at = start; at < end;) {
        size_t length = 0;
        while (at + length < end && !separates(at + length, *start == '('))
            length++;
        if (length) {
            text_append(&text, text.count ? " " : "(");
            unicode_append_folded(&text, at, length);
        }
        at += length + 1;
    }
    const Place place = place_from(cursor, start, end);
    if (!text.count) {
        report_error(cursor->log, place, "this step has no name");
        return;
    }
    text_append(&text, ")");
    VECTOR_PUSH(cursor->plan->steps, (PlanStep){text_take(&text), place});
}

static void give_up_line(Cursor *cursor, const char *start, const char *last, const char *message) {
    report_error(cursor->log, place_from(cursor, start, last + 1), "%s", message);
    cursor->at = strchrnul(last, '\n');
}

/* Also `name(a, b)`, where the bracket comes after the start. */
static void read_bracketed(Cursor *cursor, const char *bracket) {
    const char *end = bracket + 1 + strcspn(bracket + 1, "();");
    if (*end != ')') {
        give_up_line(cursor, bracket, bracket,
                     "this step has no closing bracket; a step looks like '(stack a b)'");
        return;
    }
    add_step(cursor, cursor->at, end + 1);
    cursor->at = end + 1;
}

/* The length of a cost such as `(1)`, or 0. */
static size_t cost_length(const char *text) {
    const size_t digits = *text == '(' ? strspn(text + 1, NUMERALS) : 0;
    return digits && text[digits + 1] == ')' ? digits + 2 : 0;
}

static void read_bare(Cursor *cursor) {
    const char *start = cursor->at, *end = start + strcspn(start, "\n;()[");
    const size_t cost = end > start && end[-1] == ' ' ? cost_length(end) : 0;
    if (!cost && *end == '(' && past_spaces(start + strcspn(start, " (")) == end) {
        read_bracketed(cursor, end);
    } else if (!cost && (*end == '(' || *end == ')')) {
        give_up_line(cursor, start, end,
                     "expected a step such as '(stack a b)', or a comment that starts with ';'");
    } else {
        cursor->at = end + cost;
        while (end[-1] == ' ')
            end--;
        if (end[-1] != ':') /* a heading */
            add_step(cursor, start, end);
    }
}

static void skip_duration(Cursor *cursor) {
    const char *end = cursor->at + strcspn(cursor->at, "]()\n");
    if (*end == ']')
        cursor->at = end + 1;
    else
        give_up_line(cursor, cursor->at, cursor->at, "expected a duration such as '[1]'");
}

static void read_next(Cursor *cursor) {
    const char *at = cursor->at;
    if (*at == ' ' || *at == '\n' || *at == ',')
        cursor->at++;
    else if (*at == ';' || *at == '#' || *at == '%' || strncmp(at, "//", 2) == 0)
        cursor->at = strchrnul(at, '\n');
    else if (*at == '[')
        skip_duration(cursor);
    else if (*at == '(')
        read_bracketed(cursor, at);
    else if (!skip_label(cursor))
        read_bare(cursor);
}

bool plan_file_parse(Source *source, PlanFile *plan, Error *error) {
    *plan = (PlanFile){.source = source};
    Diagnostics log = {.error = error};
    for (Cursor cursor = {.plan = plan, .log = &log, .at = source->text}; *cursor.at;)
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
