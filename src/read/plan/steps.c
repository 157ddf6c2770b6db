#include "read/plan/steps.h"

#include "base/text/spelling.h"
#include "base/text/unicode.h"
#include "task/time/event.h"

#include <string.h>
#include <strings.h>

static const char NUMERALS[] = "0123456789.";

static Place place_between(const Source *source, const char *start, const char *end) {
    return (Place){source, (uint32_t)(start - source->text), (uint32_t)(end - start)};
}

static const char *past_spaces(const char *text) {
    return text + strspn(text, " ");
}

/* The step's text is NULL if there are no words. */
static PlanStep step_of_words(Place place, const char *separators) {
    Text text = {0};
    const char *at = place.source->text + place.offset, *end = at + place.length;
    while (at < end) {
        size_t length = 0;
        /* As in PDDL, a comma at the end of a word is never part of it. */
        while (at + length < end && !strchr(separators, at[length]) &&
               !(at[length] == ',' && strchr(" \n),", at[length + 1])))
            length++;
        if (length) {
            text_append(&text, text.count ? " " : "(");
            unicode_append_folded(&text, at, length);
        }
        at += length + 1;
    }
    if (text.count)
        text_append(&text, ")");
    return (PlanStep){text.count ? text_take(&text) : NULL, place, NO_TIME, NO_TIME, EVENT_WHOLE};
}

/* The kind of event that the text begins with, where that is an end or a timed one. */
static EventKind written_kind(const Task *task, const char *text) {
    if (task_has_time(task) && !strncasecmp(text, END_PREFIX "(", strlen(END_PREFIX "(")))
        return EVENT_END;
    return task->first_timed && !strncasecmp(text, TIMED_PREFIX, strlen(TIMED_PREFIX)) &&
                   strspn(text + strlen(TIMED_PREFIX), NUMERALS)
               ? EVENT_TIMED
               : EVENT_WHOLE;
}

/* As step_of_words, where the step may be any event. */
static PlanStep event_of_words(const Task *task, Place place, const char *separators) {
    const char *start = place.source->text + place.offset, *end = start + place.length;
    start += strspn(start, "'\"");
    EventKind kind = written_kind(task, start);
    PlanStep step = step_of_words(
        kind == EVENT_END ? place_between(place.source, start + strlen(END_PREFIX), end) : place,
        separators);
    char *words = step.text;
    if (words && kind == EVENT_WHOLE && written_kind(task, words + 1) == EVENT_TIMED)
        kind = EVENT_TIMED; /* in parentheses, as a query takes it too */
    if (!words || kind == EVENT_WHOLE)
        return step;
    step = (PlanStep){kind == EVENT_END ? text_format(END_PREFIX "%s", words)
                                        : mem_strndup(words + 1, strlen(words) - 2),
                      place, NO_TIME, NO_TIME, kind};
    free(words);
    return step;
}

static const char *past_end_prefix(const PlanStep *step) {
    return step->text + (step->kind == EVENT_END ? strlen(END_PREFIX) : 0);
}

Likeness step_likeness(const Task *task, const PlanStep *step) {
    if (step->kind == EVENT_TIMED)
        return (Likeness){.is_action = true, .is_near_action = true};
    Likeness likeness = {0};
    const Vocabulary *names = task->vocabulary;
    const char *text = past_end_prefix(step);
    char *words = mem_strndup(text + 1, strlen(text) - 2), *rest = NULL;
    Spelling spelling = {.word = strtok_r(words, " ", &rest)};
    likeness.is_action = symbols_have(names->actions, names->action_count, spelling.word);
    for (uint32_t i = 0; !likeness.is_action && i < names->action_count; i++)
        spelling_offer(&spelling, names->actions[i].name);
    likeness.is_near_action = likeness.is_action || spelling_plausible(&spelling);
    for (const char *word; (word = strtok_r(NULL, " ", &rest)); likeness.arguments++)
        likeness.objects += task_find_object(task, word) != NO_ID;
    free(words);
    return likeness;
}

/* For the words of a line, whatever stands around and between them. */
static Likeness loose_likeness(const Task *task, Place line) {
    const char *start = line.source->text + line.offset, *end = start;
    while (end < start + line.length && !strchr(";#", *end))
        end++;
    /* Numbers at either end are a label or a duration, unless they end a name. */
    start += strspn(start, "0123456789.:,+-*>()[]{}<'\"` ");
    for (const char *at = end; at > start && strchr("0123456789.:,-()[]{}<>'\"` ", at[-1]); at--)
        end = strchr(" )]", at[-1]) ? at - 1 : end;
    const PlanStep step = step_of_words(
        place_between(line.source, start, end > start ? end : start), " \n()[]{}<>,.:'\"`");
    const Likeness likeness = step.text ? step_likeness(task, &step) : (Likeness){0};
    free(step.text);
    return likeness;
}

/* A whole step behind other words, the end of one that is also misspelt, or a duration alone. */
static bool has_piece_of_step(const Task *task, Place line) {
    const char *text = line.source->text + line.offset;
    const size_t length = strcspn(text, ";#\n");
    const char *open = memchr(text, '(', length), *close = memchr(text, ')', length);
    if (!close) {
        const char *end = text + strspn(text, "[0123456789. ");
        return task_has_time(task) && *text == '[' && *end == ']' &&
               past_spaces(end + 1) == text + length;
    }
    const bool is_whole = open && open < close;
    const Likeness likeness =
        loose_likeness(task, place_between(line.source, is_whole ? open : text, close + 1));
    return is_whole ? likeness.is_action && likeness.objects == likeness.arguments
                    : likeness.is_near_action;
}

bool line_has_only_names(const PlanLine *line, const PlanSteps *steps) {
    return line->step_count && !line->fault &&
           !strpbrk(past_end_prefix(&steps->items[line->first_step]), ":.=!'\"|/");
}

StepDamage line_damage(const Task *task, const PlanLine *line, const PlanSteps *steps) {
    if (line->kind == LINE_COMMENT)
        return DAMAGE_NONE;
    const Likeness strict = line_has_only_names(line, steps)
                                ? step_likeness(task, &steps->items[line->first_step])
                                : (Likeness){0};
    if (strict.is_near_action || strict.objects)
        return DAMAGE_SPELLING;
    const Likeness loose = loose_likeness(task, line->place);
    const bool all_objects = loose.objects == loose.arguments;
    const bool has_bracket =
        strcspn(line->place.source->text + line->place.offset, "()[]\n") < line->place.length;
    if (loose.is_action && loose.arguments && all_objects)
        return DAMAGE_CERTAIN;
    if (!loose.arguments       ? loose.is_action && has_bracket
        : loose.is_near_action ? 2 * loose.objects >= loose.arguments
                               : all_objects && line->fault)
        return DAMAGE_PUNCTUATION;
    return has_piece_of_step(task, line->place) ? DAMAGE_FRAGMENT : DAMAGE_NONE;
}

/* ---- Lines ---- */

/* A line holds any number of steps in brackets, or one without. Before a step may stand a label,
 * and after it a duration `[1]` or a cost `(1)`. */
typedef struct {
    const Task *task;
    const Source *source;
    PlanSteps *steps;
    RationalTable *rationals;
    const char *at;
    PlanLine line;
    PlanTime label; /* the last on this line */
} LineCursor;

/* Reads a number, if one starts here, and gives its end. */
static const char *read_time(const LineCursor *cursor, const char *start, PlanTime *time) {
    const char *end = start + strspn(start, NUMERALS);
    if (end > start && (*end == 'e' || *end == 'E')) {
        const char *exponent = end + 1 + (end[1] == '-' || end[1] == '+');
        end = strspn(exponent, NUMERALS) ? exponent + strspn(exponent, NUMERALS) : end;
    }
    Rational number;
    bool exact;
    const bool read = end > start &&
                      rational_parse(cursor->rationals, start, (size_t)(end - start), &number) &&
                      rational_scale(cursor->rationals, number, TIME_SCALE, time, &exact);
    if (!read)
        *time = NO_TIME;
    return read ? end : start;
}

static const char *past_prefix(const char *text, const char *prefix) {
    return strncasecmp(text, prefix, strlen(prefix)) ? text : past_spaces(text + strlen(prefix));
}

static bool read_label(LineCursor *cursor) {
    const char *number = past_prefix(past_prefix(cursor->at, "time step "), "step ");
    PlanTime label;
    const char *end = read_time(cursor, number, &label), *next = past_spaces(end);
    const bool marked = *next == ':' || *next == ')';
    const bool step_follows = *next == '(' || written_kind(cursor->task, next) != EVENT_WHOLE;
    if (end == number || !(marked || step_follows || (end[-1] == '.' && next > end)))
        return false;
    const bool has_fraction = memchr(number, '.', (size_t)(end - number) - 1);
    cursor->line.form |= *next == ':' || has_fraction ? FORM_STAMPED : FORM_NUMBERED;
    cursor->line.gives_time |= number == cursor->at && cursor->line.form & FORM_STAMPED;
    cursor->label = label;
    if (cursor->line.label == NO_TIME)
        cursor->line.label = label;
    cursor->at = next + marked;
    return true;
}

static void give_up_line(LineCursor *cursor, const char *start, const char *last,
                         const char *message) {
    cursor->line.kind = LINE_TEXT;
    cursor->line.fault = message;
    cursor->line.fault_place = place_between(cursor->source, start, last + 1);
    cursor->at = last + strcspn(last, "\n");
}

static void add_step(LineCursor *cursor, const char *start, const char *end, const char *next) {
    PlanStep step = event_of_words(cursor->task, place_between(cursor->source, start, end),
                                   *start == '(' ? " \n()" : " \n(),");
    if (!step.text) {
        give_up_line(cursor, start, end - 1, "this step has no name");
        return;
    }
    step.start = cursor->label;
    VECTOR_PUSH(*cursor->steps, step);
    cursor->line.kind = LINE_TEXT;
    cursor->line.step_count++;
    cursor->at = next;
}

/* Also `name(a, b)`, where the bracket comes after the start. */
static void read_bracketed(LineCursor *cursor, const char *bracket) {
    const bool is_call =
        bracket != cursor->at && written_kind(cursor->task, cursor->at) != EVENT_END;
    const char *end = bracket + 1 + strcspn(bracket + 1, is_call ? "();\n" : "();");
    if (!cursor->line.step_count)
        cursor->line.form |= is_call ? FORM_CALL : FORM_BRACKETED;
    if (*end == ')')
        add_step(cursor, cursor->at, end + 1, end + 1);
    else
        give_up_line(cursor, bracket, bracket,
                     "this step has no closing bracket; a step looks like '(stack a b)'");
}

/* The length of a cost such as `(1)`, or 0. */
static size_t cost_length(const char *text) {
    const size_t digits = *text == '(' ? strspn(text + 1, NUMERALS) : 0;
    return digits && text[digits + 1] == ')' ? digits + 2 : 0;
}

static void read_bare(LineCursor *cursor) {
    const char *start = cursor->at, *end = start + strcspn(start, "\n;()[");
    const size_t cost = end > start && end[-1] == ' ' ? cost_length(end) : 0;
    if (!cost && *end == '(' && past_spaces(start + strcspn(start, " (")) == end) {
        read_bracketed(cursor, end);
    } else if (!cost && (*end == '(' || *end == ')')) {
        give_up_line(cursor, start, end,
                     "expected a step such as '(stack a b)', or a comment that starts with ';'");
    } else {
        const char *next = cursor->at = end + cost;
        while (end[-1] == ' ')
            end--;
        cursor->line.form |= cost ? FORM_COSTED : 0;
        if (end[-1] != ':')
            add_step(cursor, start, end, next);
        else if (cursor->line.kind != LINE_TEXT)
            cursor->line.kind = LINE_HEADING;
    }
}

/* `[1.5]` or `[D:1.5; C:1]` after a step, and anything in square brackets before it. */
static void read_square(LineCursor *cursor) {
    const char *start = cursor->at + 1, *end = start + strcspn(start, "]()\n");
    if (*end != ']') {
        give_up_line(cursor, cursor->at, cursor->at, "expected a duration such as '[1]'");
        return;
    }
    cursor->at = end + 1;
    if (!cursor->line.step_count) {
        cursor->line.form |= FORM_LOGGED;
        return;
    }
    cursor->at += *cursor->at == ')'; /* some planners print one here */
    PlanTime *duration = &VECTOR_LAST(*cursor->steps).duration;
    if (*duration != NO_TIME)
        return;
    const char *rest = read_time(cursor, past_prefix(past_spaces(start), "d:"), duration);
    cursor->line.gives_time |= *duration != NO_TIME;
    if (task_has_time(cursor->task) && (*duration == NO_TIME || !strchr("];", *past_spaces(rest))))
        give_up_line(cursor, start - 1, end,
                     "expected a duration such as '[1.5]': a number, 0 or more");
}

static void read_timed_event(LineCursor *cursor) {
    const char *time = cursor->at + strlen(TIMED_PREFIX),
               *end = time + strspn(time, "0123456789./");
    if (!cursor->line.step_count)
        cursor->line.form |= FORM_BRACKETED;
    add_step(cursor, cursor->at, end, end);
}

static void read_next(LineCursor *cursor) {
    const char *at = cursor->at;
    if (*at == ' ' || *at == ',') {
        cursor->at++;
    } else if (*at == ';' || *at == '#' || *at == '%' || strncmp(at, "//", 2) == 0) {
        cursor->at += strcspn(at, "\n");
        cursor->line.kind = cursor->line.kind == LINE_BLANK ? LINE_COMMENT : cursor->line.kind;
    } else if (*at == '[') {
        read_square(cursor);
    } else if (cursor->line.step_count && cost_length(at)) {
        cursor->at += cost_length(at);
    } else if (*at == '(') {
        read_bracketed(cursor, at);
    } else if (written_kind(cursor->task, at) == EVENT_TIMED) {
        read_timed_event(cursor);
    } else if (!read_label(cursor)) {
        read_bare(cursor);
    }
}

PlanLines scan_plan_lines(const Task *task, const Source *source, PlanSteps *steps) {
    PlanLines lines = {0};
    LineCursor cursor = {task, source, steps, rational_table_new(), .at = source->text};
    for (; *cursor.at; cursor.at += *cursor.at == '\n') {
        const char *start = cursor.at = past_spaces(cursor.at);
        cursor.line = (PlanLine){.first_step = (uint32_t)steps->count, .label = NO_TIME};
        cursor.label = NO_TIME;
        while (*cursor.at && *cursor.at != '\n')
            read_next(&cursor);
        cursor.line.place = place_between(source, start, cursor.at);
        VECTOR_PUSH(lines, cursor.line);
    }
    rational_table_free(cursor.rationals);
    return lines;
}

/* ---- Lists ---- */

/* The end of the item that starts here: its comma, or the list's bracket. NULL if it has none, or
 * if it is more than one step: a dictionary, or a list of anything but single words. */
static const char *item_end(const char *start) {
    enum { LONGEST_ITEM = 4000 };
    unsigned depth = 0;
    char quote = 0;
    for (const char *at = start; *at && at - start < LONGEST_ITEM; at++) {
        if (quote && *start == '[' && strchr(" (", *at))
            return NULL;
        if (quote || *at == '"' || *at == '\'')
            quote = (char)(!quote ? *at : *at == quote ? 0 : quote);
        else if (!depth && (*at == ',' || *at == ']'))
            return at;
        else if (*at == '{' || (*at == '[' && at > start) || (!depth && *at == ')'))
            return NULL;
        else if (strchr("([)]", *at))
            depth += strchr("([", *at) ? 1 : (unsigned)-1;
    }
    return NULL;
}

/* Gives the place after the list, or NULL if none of its items is an operator of the task. */
static const char *read_list(const Task *task, const Source *source, const char *at,
                             PlanSteps *steps) {
    bool names_operator = false;
    for (const char *end = at; *end != ']'; at = end) {
        at += 1 + strspn(at + 1, " \n");
        end = item_end(at);
        if (!end)
            return NULL;
        /* An object may be printed as `<Op (stack a b)>`. */
        const char *opening = *at == '<' ? memchr(at, '(', (size_t)(end - at)) : NULL;
        const char *last = end;
        while (last > at && strchr(" \n", last[-1]))
            last--;
        const PlanStep step = event_of_words(
            task, place_between(source, opening ? opening : at, last), " \n()[]<>,'\"");
        if (!step.text)
            continue;
        VECTOR_PUSH(*steps, step);
        const Likeness likeness = step_likeness(task, &step);
        names_operator |=
            likeness.is_action && likeness.objects == likeness.arguments &&
            (likeness.arguments || strchr("'\"(<[", *at) || *end == ',' || at == source->text + 1);
    }
    return names_operator ? at + 1 : NULL;
}

PlanLines scan_plan_lists(const Task *task, const Source *source, PlanSteps *steps) {
    PlanLines lists = {0};
    for (const char *at = source->text; *(at += strcspn(at, "[;#"));) {
        const size_t first = steps->count;
        const char *end = *at == '[' ? read_list(task, source, at, steps) : NULL;
        if (end)
            VECTOR_PUSH(lists, (PlanLine){.kind = LINE_TEXT,
                                          .place = place_between(source, at, end),
                                          .first_step = (uint32_t)first,
                                          .step_count = (uint32_t)(steps->count - first),
                                          .label = NO_TIME,
                                          .in_plan = true});
        while (!end && steps->count > first)
            free(VECTOR_POP(*steps).text);
        at = end ? end : *at == '[' ? at + 1 : at + strcspn(at, "\n");
    }
    return lists;
}
