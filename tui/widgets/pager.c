#include "tui/widgets/pager.h"

#include "tui/widgets/list.h"

#include <string.h>

enum { NARROWEST_RESULT = 20, WIDEST_RESULT = 110 };

void pager_close(Pager *pager) {
    free(pager->title);
    free(pager->prose);
    free(pager->ending);
    free(pager->repair);
    free(pager->stretch);
    free(pager->file);
    json_decref(pager->result);
    VECTOR_FREE(pager->lines);
    *pager = (Pager){0};
}

void pager_open(Pager *pager, const char *title, char *prose) {
    pager_close(pager);
    pager->title = mem_strdup(title);
    pager->prose = prose;
}

/* Indented lines would pass for the rows of a table. Only an excerpt with a caret must stay whole.
 */
static void write_message(const char *message, Text *out) {
    const bool has_excerpt = strstr(message, " ^");
    for (const char *at = message; *at;) {
        const size_t spaces = strspn(at, " "), end = strcspn(at, "\n");
        const size_t indent = spaces + (strncmp(at + spaces, "- ", 2) == 0 ? 2 : 0);
        text_printf(out, "%.*s%s%.*s\n", (int)indent, at, indent && !has_excerpt ? HANG : "",
                    (int)(end - indent), at + indent);
        at += end + (at[end] == '\n');
    }
}

void pager_show_error(Pager *pager, const char *title, char *message) {
    Text prose = {0};
    write_message(message, &prose);
    pager_open(pager, title, text_take(&prose));
    const MessagePlace place = message_place(message);
    pager->line = place.line;
    pager->file = place.line ? mem_strndup(message, place.file_length) : NULL;
    free(message);
}

void pager_answer(Pager *pager, const json_t *result) {
    pager->asking = false;
    pager->result = json_incref((json_t *)result);
    const json_t *proposal = json_array_get(json_object_get(result, "repairs"), 0);
    const json_t *place = proposal ? proposal : result;
    pager->line = (unsigned)number_at(place, "line");
    pager->file = pager->line ? mem_strdup(string_at(place, "file")) : NULL;
}

void pager_show_result(Pager *pager, const char *line, const json_t *result) {
    pager_open(pager, line, NULL);
    pager_answer(pager, result);
}

void pager_ask(Pager *pager, char *line) {
    pager_open(pager, line, NULL);
    pager->asking = true;
    free(line);
}

static bool shows_check(const Pager *pager) {
    const char *command = string_at(pager->result, "command");
    return strcmp(command, "reach") == 0 || strcmp(command, "deadends") == 0 ||
           strcmp(command, "assert") == 0;
}

const json_t *pager_trace(const Pager *pager) {
    const json_t *result = pager->result;
    const json_t *steps = shows_check(pager)
                              ? array_at(result, array_at(result, "plan") ? "plan" : "steps")
                              : array_at(json_object_get(result, "near_miss"), "steps");
    return json_array_size(steps) ? steps : NULL;
}

const char *pager_trace_repair(const Pager *pager) {
    if (!shows_check(pager) || !pager_trace(pager))
        return NULL;
    return array_at(pager->result, "plan") ? "repair --reject" : "repair --disallow";
}

static void write_keys(KeyScope scope, Text *out) {
    text_printf(out, STRONG "%s\n", key_scope_name(scope));
    for (size_t i = 0; i < key_binding_count; i++)
        if (key_bindings[i].scope == scope)
            text_printf(out, "  " HEADING "%-19s" PLAIN HANG "%s\n", key_bindings[i].keys,
                        key_bindings[i].help);
    text_append(out, "\n");
}

void pager_show_keys(Pager *pager, KeyScope scope, bool in_lesson) {
    Text prose = {0};
    write_keys(scope, &prose);
    if (scope == SCOPE_BUILD) {
        write_keys(SCOPE_PLAN_STEP, &prose);
        write_keys(SCOPE_NEARLY, &prose);
    }
    if (in_lesson)
        write_keys(SCOPE_LESSON, &prose);
    write_keys(SCOPE_EVERYWHERE, &prose);
    write_keys(SCOPE_MOVING, &prose);
    text_append(&prose,
                "Each view has its own page of keys. " HEADING ":help" PLAIN
                " lists the commands, and " HEADING ":help facet" PLAIN " explains a term.");
    pager_open(pager, "Keys", text_take(&prose));
}

const char *const PROSE_TONES[TONE_COUNT] = {PLAIN, STRONG, FAINT, GOOD, BAD, ACCENT, NOTICE};

void result_write(const json_t *result, int width, Text *out) {
    const Style style = {(unsigned)clamped(width, NARROWEST_RESULT, WIDEST_RESULT),
                         .tones = PROSE_TONES};
    command_render(result, style, out);
}

static void lay_out(Pager *pager, int width) {
    if (pager->result) {
        Text prose = {0};
        result_write(pager->result, width, &prose);
        write_message(pager->ending ? pager->ending : "", &prose);
        free(pager->prose);
        pager->prose = text_take(&prose);
    }
    VECTOR_FREE(pager->lines);
    pager->lines = prose_wrap(pager->prose, width, true);
    pager->widest = 0;
    VECTOR_EACH (line, pager->lines)
        pager->widest = larger(pager->widest, prose_line_columns(line));
    pager->width = width;
}

void pager_draw(Pager *pager, Rect area) {
    area = rect_inset(area);
    Pen title = pen_at(cut_top(&area, 2), 0);
    Pen place = pen_take_right(&title, 20);
    pen_put(&title, INK_HEADING, pager->title);
    if (pager->asking)
        return;
    if (pager->width != area.width)
        lay_out(pager, area.width);
    const int count = (int)pager->lines.count;
    pager->height = area.height;
    pager->top = clamped(pager->top, 0, count - area.height);
    pager->left = clamped(pager->left, 0, pager->widest - area.width);
    const int end = smaller(count, pager->top + area.height);
    for (int line = pager->top; line < end; line++) {
        Pen pen = pen_at(area, line - pager->top);
        const ProseLine *text = &pager->lines.items[line];
        const Pen edge = pen_take_right(&pen, prose_line_columns(text) - pager->left > area.width);
        prose_write_line(&pen, text, pager->left);
        pen_fill(edge, INK_NOTICE, "›");
    }
    if (count > area.height)
        pen_printf_right(&place, INK_FAINT, "%d-%d of %d %s", pager->top + 1, end, count,
                         end < count ? "↓" : "↑");
}

bool pager_input(Pager *pager, const char *key) {
    const KeyRequest request =
        strcmp(key, "Space") == 0 ? REQUEST_PAGE_DOWN : key_request(SCOPE_MOVING, key);
    const int distance = list_distance(request, pager->height, (int)pager->lines.count);
    pager->top += distance;
    if (distance)
        return true;
    switch (request) {
    case REQUEST_LEFT:
    case REQUEST_RIGHT:
        pager->left += (request == REQUEST_LEFT ? -1 : 1) * pager->width / 3;
        return true;
    case REQUEST_COMMAND:
    case REQUEST_COUNT:
    case REQUEST_MOUSE:
    case REQUEST_REDRAW:
        return false;
    case REQUEST_UNDO:
    case REQUEST_REDO:
    case REQUEST_LONGER:
    case REQUEST_SHORTER:
    case REQUEST_BEST:
    case REQUEST_MAX_COST:
    case REQUEST_SAVE:
    case REQUEST_VIEW:
    case REQUEST_NEXT_VIEW:
    case REQUEST_PREVIOUS_VIEW:
    case REQUEST_RELOAD:
    case REQUEST_HELP:
        pager_close(pager);
        return false;
    case REQUEST_CANCEL:
    case REQUEST_QUIT:
        pager_close(pager);
        return true;
    default:
        if (strcmp(key, "Enter") == 0)
            pager_close(pager);
        return true;
    }
}
