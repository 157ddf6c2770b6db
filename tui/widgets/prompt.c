#include "tui/widgets/prompt.h"

#include "base/text/unicode.h"
#include "tui/keys.h"

#include <string.h>

enum { CANDIDATE_ROWS = 6 };

static void replace(Prompt *prompt, size_t from, size_t to, const char *text, size_t length) {
    Text line = {0};
    text_append_bytes(&line, text_string(&prompt->line), from);
    text_append_bytes(&line, text, length);
    prompt->cursor = line.count;
    text_append(&line, text_string(&prompt->line) + to);
    text_free(&prompt->line);
    prompt->line = line;
}

static void set_line(Prompt *prompt, const char *line) {
    replace(prompt, 0, prompt->line.count, line, strlen(line));
}

void prompt_open(Prompt *prompt, PromptKind kind, const char *line) {
    prompt->kind = kind;
    prompt->recalled = prompt->history.count;
    set_line(prompt, line);
}

void prompt_free(Prompt *prompt) {
    strings_free(&prompt->candidates.words);
    strings_free(&prompt->history);
    text_free(&prompt->line);
    text_free(&prompt->deleted);
}

/* ---- Editing ---- */

static size_t character_before(const char *line, size_t at) {
    while (at > 0 && unicode_is_continuation(line[--at]))
        continue;
    return at;
}

static size_t character_after(const char *line, size_t at) {
    while (line[at] && unicode_is_continuation(line[++at]))
        continue;
    return at;
}

static size_t word_before(const char *line, size_t at, const char *breaks) {
    while (at > 0 && strchr(breaks, line[at - 1]))
        at--;
    while (at > 0 && !strchr(breaks, line[at - 1]))
        at--;
    return at;
}

static size_t word_after(const char *line, size_t at, const char *breaks) {
    at += strspn(line + at, breaks);
    return at + strcspn(line + at, breaks);
}

static bool is_key(const Input *input, const char *names) {
    return key_is_among(input->key, names);
}

/* The keys are those of Emacs and readline. Each moves to a place, or deletes up to it. */
static void edit(Prompt *prompt, const Input *input) {
    static const char BREAKS[] = " ()[]@!&|/\"'";
    const char *line = text_string(&prompt->line);
    const size_t at = prompt->cursor;
    const struct {
        const char *moving, *deleting;
        size_t place;
    } keys[] = {
        {"Left Ctrl-B", "Backspace", character_before(line, at)},
        {"Right Ctrl-F", "Delete Ctrl-D", character_after(line, at)},
        {"Alt-b Alt-Left Ctrl-Left", "Alt-Backspace", word_before(line, at, BREAKS)},
        {"Alt-f Alt-Right Ctrl-Right", "Alt-d", word_after(line, at, BREAKS)},
        {"", "Ctrl-W", word_before(line, at, " ")},
        {"Home Ctrl-A", "Ctrl-U", 0},
        {"End Ctrl-E", "Ctrl-K", prompt->line.count},
    };
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        const size_t from = at < keys[i].place ? at : keys[i].place;
        const size_t to = at + keys[i].place - from;
        if (is_key(input, keys[i].moving))
            prompt->cursor = keys[i].place;
        if (!is_key(input, keys[i].deleting))
            continue;
        if (!is_key(input, "Backspace Delete Ctrl-D")) {
            text_free(&prompt->deleted);
            text_append_bytes(&prompt->deleted, line + from, to - from);
        }
        replace(prompt, from, to, "", 0);
    }
    const char *text = is_key(input, "Ctrl-Y") ? text_string(&prompt->deleted) : input->typed;
    if (*text)
        replace(prompt, at, at, text, strlen(text));
}

static void complete(Prompt *prompt, const Task *task) {
    /* An atom or the name of a file is completed as the argument of a command that takes one. */
    const char *lead = prompt->kind == PROMPT_COMMAND  ? ""
                       : prompt->kind == PROMPT_ANSWER ? "count "
                                                       : "save ";
    char *line = text_format("%s%.*s", lead, (int)prompt->cursor, text_string(&prompt->line));
    const Completions *candidates = &prompt->candidates;
    prompt->candidates = command_complete(task, line);
    free(line);
    if (candidates->words.count == 0 || candidates->start < strlen(lead))
        return;
    const char *first = candidates->words.items[0];
    const size_t common = candidates->common;
    const size_t start = candidates->start - strlen(lead);
    if (common >= prompt->cursor - start)
        replace(prompt, start, prompt->cursor, first, common);
    if (candidates->words.count > 1)
        return;
    if (!*lead && common > 0 && first[common - 1] != '/' && first[common - 1] != ')')
        replace(prompt, prompt->cursor, prompt->cursor, " ", 1);
    strings_free(&prompt->candidates.words);
}

static void recall(Prompt *prompt, bool earlier) {
    if (earlier ? prompt->recalled == 0 : prompt->recalled == prompt->history.count)
        return;
    prompt->recalled = earlier ? prompt->recalled - 1 : prompt->recalled + 1;
    const bool past = prompt->recalled < prompt->history.count;
    set_line(prompt, past ? prompt->history.items[prompt->recalled] : "");
}

/* The next choice after the one that the line holds, or the one before. */
static void choose(Prompt *prompt, bool earlier) {
    const size_t count = prompt->choices->count;
    size_t at = 0;
    while (at < count && strcmp(prompt->choices->items[at], text_string(&prompt->line)) != 0)
        at++;
    at = earlier ? (at ? at : count) - 1 : at + 1 < count ? at + 1 : 0;
    set_line(prompt, prompt->choices->items[at]);
}

void prompt_input(Prompt *prompt, const Input *input, const Task *task) {
    strings_free(&prompt->candidates.words);
    if (is_key(input, "Esc Ctrl-C") || (is_key(input, "Backspace") && prompt->line.count == 0)) {
        set_line(prompt, "");
        prompt->kind = PROMPT_NONE;
    } else if (is_key(input, "Tab") && prompt->kind >= PROMPT_COMMAND &&
               prompt->kind <= PROMPT_WRITE) {
        complete(prompt, task);
    } else if (is_key(input, "Up Down Ctrl-P Ctrl-N") && prompt->kind == PROMPT_COMMAND) {
        recall(prompt, is_key(input, "Up Ctrl-P"));
    } else if (is_key(input, "Left Up Shift-Tab Right Down Tab") && prompt->kind == PROMPT_CHOICE) {
        choose(prompt, is_key(input, "Left Up Shift-Tab"));
    } else {
        edit(prompt, input);
    }
}

/* ---- Drawing ---- */

static void draw_candidates(const Completions *candidates, Rect above) {
    const int count = (int)candidates->words.count;
    int width = 1;
    for (int i = 0; i < smaller(count, CANDIDATE_ROWS * above.width); i++)
        width = larger(width, text_columns(candidates->words.items[i]) + 2);
    const int columns = larger(1, (above.width - 1) / width);
    const Rect area =
        cut_lower_pane(&above, smaller(CANDIDATE_ROWS, (count + columns - 1) / columns));
    for (int row = 0, next = 0; row < area.height; row++) {
        Pen pen = pen_at(area, row);
        pen_fill(pen, INK_PLAIN, " ");
        pen_take(&pen, 1);
        for (int column = 0; column < columns && next < count; column++, next++) {
            Pen cell = pen_take(&pen, width);
            if (next == area.height * columns - 1 && next < count - 1)
                pen_printf(&cell, INK_FAINT, "+%d more", count - next);
            else
                pen_put(&cell, INK_ACCENT, candidates->words.items[next]);
        }
    }
}

void prompt_draw(const Prompt *prompt, Rect line, Rect above) {
    static const char *const leads[][2] = {
        [PROMPT_FILTER] = {"/", "Enter keeps  Esc clears"},
        [PROMPT_SEARCH] = {"/", "Enter opens  Esc clears"},
        [PROMPT_COMMAND] = {":", "Tab completes  Esc cancels"},
        [PROMPT_ANSWER] = {"Answer: ", "Tab completes  Esc cancels"},
        [PROMPT_CHOICE] = {"Answer: ", "arrows choose  Enter answers  Esc cancels"},
        [PROMPT_SAVE] = {"Save the route to: ", "Esc cancels"},
        [PROMPT_APPLY] = {"Change the file by proposal: ", "Enter applies  Esc cancels"},
        [PROMPT_MAX_COST] = {"Cost at most: ", "a number, +0 for the cheapest, x1.5, or none"},
        [PROMPT_WRITE] = {"Write the plan to: ", "Esc cancels"},
    };
    if (prompt->candidates.words.count)
        draw_candidates(&prompt->candidates, above);
    Pen pen = pen_at(rect_inset(line), 0);
    pen_put(&pen, INK_HEADING, leads[prompt->kind][0]);
    const char *text = text_string(&prompt->line);
    size_t from = prompt->cursor;
    while (from > 0 && (int)unicode_width(text + from, prompt->cursor - from) + 3 < pen_room(&pen))
        from = character_before(text, from);
    terminal_place_cursor(pen.y, pen.x + (int)unicode_width(text + from, prompt->cursor - from));
    pen_put(&pen, INK_PLAIN, text + from);
    const char *hint = leads[prompt->kind][1];
    if (text_columns(hint) + 2 <= pen_room(&pen))
        pen_put_right(&pen, pen_room(&pen), INK_FAINT, hint);
}
