#include "command/render/page.h"

#include "base/text/unicode.h"

#include <string.h>

enum { INDENT = 2, GUTTER = 2, MOST_COLUMNS = 8, WIDEST_PROSE = 100, MOST_IN_A_RUN = 40 };

/* The screen wraps a message to its window. Elsewhere it is printed as it is. */
Page page_for_message(const Request *request, Text *out) {
    const Printer *printer = request->printer;
    const unsigned width = printer && !printer->json ? printer->style.width : 0;
    return (Page){out, {.width = request->on_screen ? UNWRAPPED : width ? width : DEFAULT_WIDTH}};
}

static void pad(Page *page, size_t columns) {
    text_printf(page->out, "%*s", (int)columns, "");
}

void page_write(Page *page, Tone tone, const char *format, ...) {
    FORMATTED(text, format);
    const bool coloured = page->style.tones && tone != TONE_PLAIN && *text;
    text_append(page->out, coloured ? page->style.tones[tone] : "");
    unicode_append_safe(page->out, text, strlen(text));
    text_append(page->out, coloured ? page->style.tones[TONE_PLAIN] : "");
    free(text);
}

void page_end_line(Page *page) {
    Text *out = page->out;
    while (out->count && out->items[out->count - 1] == ' ')
        out->count--;
    text_append(out, "\n");
}

void page_heading(Page *page, const char *text) {
    page_write(page, TONE_STRONG, "%s", text);
    page_end_line(page);
}

void page_line(Page *page, const char *format, ...) {
    FORMATTED(text, format);
    unicode_append_safe(page->out, text, strlen(text));
    page_end_line(page);
    free(text);
}

/* Goes on from a line that takes `column` columns. A word that is longer than a line, such as a
 * path, stays whole, so that it can be copied. */
static void wrap(Page *page, const char *text, size_t column, size_t indent) {
    const size_t most = page->style.width;
    const size_t width = most < WIDEST_PROSE || most == UNWRAPPED ? most : WIDEST_PROSE;
    char *safe = unicode_safe_lines(text);
    for (const char *at = safe + strspn(safe, " ");; column = indent) {
        size_t length = unicode_wrap(at, strcspn(at, "\n"), width > column ? width - column : 0);
        length += strcspn(at + length, " \n");
        text_append_bytes(page->out, at, length);
        page_end_line(page);
        at += length + strspn(at + length, " ");
        if (!*at)
            break;
        at += *at == '\n';
        at += strspn(at, " ");
        pad(page, indent);
    }
    free(safe);
}

void page_paragraph(Page *page, unsigned indent, const char *format, ...) {
    FORMATTED(text, format);
    pad(page, indent);
    wrap(page, text, indent, indent);
    free(text);
}

void page_hanging(Page *page, unsigned indent, const char *text) {
    wrap(page, text, indent, indent);
}

void page_pair(Page *page, const char *name, unsigned columns, const char *text) {
    const unsigned indent = INDENT + columns + 1;
    page_write(page, TONE_PLAIN, "%*s%-*s ", INDENT, "", (int)columns, name);
    if (strlen(name) > columns) {
        page_end_line(page);
        pad(page, indent);
    }
    wrap(page, text, indent, indent);
}

void page_lines(Page *page, unsigned indent, const char *lines) {
    for (; *lines; lines += *lines == '\n') {
        const size_t length = strcspn(lines, "\n");
        page_line(page, "%*s%.*s", (int)indent, "", (int)length, lines);
        lines += length;
    }
}

void page_run(Page *page, const char *label, const json_t *strings) {
    const size_t count = json_array_size(strings);
    if (!count)
        return;
    Text text = {0};
    text_append(&text, label);
    for (size_t i = 0; i < count && i < MOST_IN_A_RUN; i++)
        text_printf(&text, " %s", string_in(strings, i));
    if (count > MOST_IN_A_RUN)
        text_printf(&text, " and %zu more", count - MOST_IN_A_RUN);
    pad(page, INDENT);
    wrap(page, text_string(&text), INDENT, *label ? INDENT + GUTTER : INDENT);
    text_free(&text);
}

void page_list(Page *page, const json_t *strings) {
    for (size_t i = 0; i < json_array_size(strings); i++)
        page_line(page, "%*s%s", INDENT, "", string_in(strings, i));
}

void page_plan(Page *page, const char *title, const json_t *plan, const char *cost) {
    const size_t length = json_array_size(plan);
    page_write(page, TONE_STRONG, "%s", title);
    page_line(page, " (%zu step%s%s%s)", length, plural(length), *cost ? ", cost " : "", cost);
    for (size_t i = 0; i < length; i++) {
        page_write(page, TONE_FAINT, "%*zu  ", INDENT + snprintf(NULL, 0, "%zu", length), i + 1);
        page_line(page, "%s", string_in(plan, i));
    }
}

void page_schedule_lines(Page *page, int indent, const json_t *object) {
    const json_t *schedule = array_at(object, "schedule");
    const size_t actions = json_array_size(schedule);
    const int columns =
        indent + (int)strlen(string_at(json_array_get(schedule, actions - 1), "time"));
    for (size_t i = 0; i < actions; i++) {
        const json_t *row = json_array_get(schedule, i);
        page_write(page, TONE_FAINT, "%*s: ", columns, string_at(row, "time"));
        page_line(page, *string_at(row, "duration") ? "%s [%s]" : "%s%s",
                  string_at(row, "operator"), string_at(row, "duration"));
    }
}

void page_found_plan(Page *page, const char *title, const json_t *result, const char *key,
                     const char *cost) {
    const json_t *schedule = json_object_get(result, "schedule");
    if (!schedule || true_at(result, "sequential")) {
        page_plan(page, title, json_object_get(result, key), cost);
        return;
    }
    const size_t actions = json_array_size(schedule), steps = length_at(result, key);
    page_write(page, TONE_STRONG, "%s", title);
    page_line(page, " (%zu action%s in %zu step%s, makespan %s%s%s)", actions, plural(actions),
              steps, plural(steps), string_at(result, "makespan"), *cost ? ", cost " : "", cost);
    page_schedule_lines(page, INDENT, result);
}

void page_no_plan(Page *page) {
    page_line(page, "There is no plan. `why` explains.");
}

void page_route(Page *page, const json_t *result) {
    const json_t *entries = json_object_get(result, "entries");
    const json_t *aside = json_object_get(result, "set_aside");
    const size_t count = json_array_size(entries), aside_count = json_array_size(aside);
    page_line(page, count || aside_count ? "Route:" : "The route is empty.");
    const int columns = INDENT + (aside_count ? snprintf(NULL, 0, "a%zu", count + aside_count)
                                              : snprintf(NULL, 0, "%zu", count));
    for (size_t shown = 0, shown_aside = 0; shown < count || shown_aside < aside_count;) {
        const json_t *entry = json_array_get(aside, shown_aside);
        const bool is_aside = entry && number_at(entry, "after") == shown;
        entry = is_aside ? entry : json_array_get(entries, shown);
        page_write(page, TONE_FAINT, "%*s  ", columns,
                   phrase(is_aside ? "a%zu" : "%zu", is_aside ? ++shown_aside : ++shown).text);
        page_line(page, "%-7s %s", string_at(entry, "kind"), string_at(entry, "argument"));
        if (is_aside) {
            page_write(page, TONE_BAD, "%*sset aside: ", columns + GUTTER, "");
            page_hanging(page, (unsigned)columns + GUTTER + strlen("set aside: "),
                         string_at(entry, "reason"));
        }
    }
    if (aside_count)
        page_paragraph(page, 0,
                       "What is set aside constrains nothing. Each `reload` tries it again, and "
                       "`drop a1` removes entry a1.");
}

/* ---- Tables ---- */

void table_cell(Table *table, const char *format, ...) {
    FORMATTED(text, format);
    VECTOR_PUSH(table->cells, text);
}

void table_headings(Table *table, const char *headings) {
    table->headed = true;
    do {
        const size_t length = strcspn(headings, "|");
        table_cell(table, "%.*s", (int)length, headings);
        headings += length;
    } while (*headings++);
}

static size_t cell_width(const char *cell) {
    return unicode_columns(cell);
}

void page_table(Page *page, Table *table) {
    const size_t columns = strnlen(table->columns, MOST_COLUMNS);
    size_t widths[MOST_COLUMNS] = {0};
    for (size_t i = 0; columns && i < table->cells.count; i++)
        if (cell_width(table->cells.items[i]) > widths[i % columns])
            widths[i % columns] = cell_width(table->cells.items[i]);
    for (size_t i = 0; columns && i < table->cells.count; i++) {
        char *cell = table->cells.items[i];
        const size_t column = i % columns, slack = widths[column] - cell_width(cell);
        const bool right = table->columns[column] == 'r';
        pad(page, (column ? GUTTER : INDENT) + (right ? slack : 0));
        page_write(page, table->headed && i < columns ? TONE_FAINT : TONE_PLAIN, "%s", cell);
        pad(page, right ? 0 : slack);
        if (column + 1 == columns || i + 1 == table->cells.count)
            page_end_line(page);
        free(cell);
    }
    VECTOR_FREE(table->cells);
}

/* ---- Reading a result ---- */

Phrase bar_phrase(const Page *page, double share, unsigned columns) {
    static const char *const EIGHTHS[] = {"", "▏", "▎", "▍", "▌", "▋", "▊", "▉"};
    const bool fine = page->style.unicode;
    const unsigned per_column = fine ? COUNT_OF(EIGHTHS) : 1;
    const unsigned units = (unsigned)((2 * share * columns * per_column + 1) / 2);
    if (!units && share > 0)
        return phrase("%s", fine ? EIGHTHS[1] : ".");
    Text bar = {0};
    for (unsigned i = 0; i < units / per_column; i++)
        text_append(&bar, fine ? "█" : "#");
    const Phrase made = phrase("%s%s", text_string(&bar), EIGHTHS[units % per_column]);
    text_free(&bar);
    return made;
}

Phrase kind_phrase(const json_t *result) {
    return phrase("%s%s", true_at(result, "timed") ? "timed " : "",
                  strcmp(string_at(result, "kind"), "facts") == 0 ? "fact" : "operator");
}

const char *string_at(const json_t *object, const char *key) {
    const char *string = json_string_value(json_object_get(object, key));
    return string ? string : "";
}

size_t number_at(const json_t *object, const char *key) {
    return (size_t)json_integer_value(json_object_get(object, key));
}

double real_at(const json_t *object, const char *key) {
    return json_number_value(json_object_get(object, key));
}

bool true_at(const json_t *object, const char *key) {
    return json_is_true(json_object_get(object, key));
}

const json_t *array_at(const json_t *object, const char *key) {
    return json_object_get(object, key);
}

size_t length_at(const json_t *object, const char *key) {
    return json_array_size(array_at(object, key));
}

const char *string_in(const json_t *array, size_t index) {
    const char *string = json_string_value(json_array_get(array, index));
    return string ? string : "";
}

char *joined_strings(const json_t *strings, const char *separator) {
    Text text = {0};
    for (size_t i = 0; i < json_array_size(strings); i++)
        text_printf(&text, "%s%s", i ? separator : "", string_in(strings, i));
    return text_take(&text);
}
