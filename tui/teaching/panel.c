/* Draws a lesson's page below the view. */
#include "tui/teaching/tutor.h"

#include "base/text/unicode.h"

#include <string.h>

enum { WIDEST_PROSE = 100, ROWS_LEFT_TO_VIEW = 3 };

static void put_key(Pen *pen, Ink ink, const char *key, const char *label) {
    const int end = pen->end;
    pen_printf_right(pen, ink, "  %s %s", key, label);
    terminal_mark_key(pen->y, pen->end + 2, end - pen->end - 2, key);
}

static void draw_bar(const Tutor *tutor, Rect bar) {
    const LessonPage *page = tutor_page(tutor);
    const bool awaiting = !tutor->done && lesson_page_has_goal(page);
    pen_fill(pen_at(bar, 0), INK_TITLE, " ");
    Pen pen = pen_at(rect_inset(bar), 0);
    put_key(&pen, awaiting ? INK_TITLE : INK_TITLE_STRONG, "Space", awaiting ? "skips" : "goes on");
    put_key(&pen, INK_TITLE, "<", "back");
    for (size_t i = key_binding_count; i-- > 0;) {
        const Binding *binding = &key_bindings[i];
        if (binding->scope == SCOPE_EXERCISE && tutor_takes(tutor, binding->keys))
            put_key(&pen, awaiting ? INK_TITLE_STRONG : INK_TITLE, binding->keys, binding->label);
    }
    pen_printf(&pen, INK_TITLE, "%zu/%zu  ", tutor->page + 1, tutor->lesson->pages.count);
    pen_printf(&pen, INK_TITLE_STRONG, "%s%s", page->title, tutor->done ? "  ✓" : "");
}

static void write_choices(const Strings *choices, const Prompt *prompt, Text *out) {
    VECTOR_EACH (choice, *choices) {
        const bool chosen =
            prompt->kind == PROMPT_CHOICE && strcmp(*choice, text_string(&prompt->line)) == 0;
        text_append(out, chosen ? HEADING "▸" : ACCENT "·");
        unicode_append_safe(out, *choice, strlen(*choice));
        text_append(out, choice == &VECTOR_LAST(*choices) ? "\n" : "   ");
    }
}

static void write_copy(const char *path, Text *out) {
    const char *home = getenv("HOME");
    const size_t length = home ? strlen(home) : 0;
    const bool at_home = length && strncmp(path, home, length) == 0 && path[length] == '/';
    text_append(out, at_home ? FAINT "Your copy: ~" : FAINT "Your copy: ");
    path += at_home ? length : 0;
    unicode_append_safe(out, path, strlen(path));
    text_append(out, "\n");
}

/* What changes as the student works, and so must not be pushed off the panel. */
static char *notes_of(const Tutor *tutor) {
    const LessonPage *page = tutor_page(tutor);
    Text notes = {0};
    if (!tutor->done)
        write_choices(&page->question.choices, &tutor->navigator->prompt, &notes);
    if (page->reference)
        write_copy(tutor->task.first_path, &notes);
    if (tutor->hints && !tutor->done) {
        const size_t hint = (tutor->hints - 1) % page->hints.count;
        const Text *text = &page->hints.items[hint];
        text_printf(&notes, ACCENT "Hint %zu/%zu:" PLAIN " %s%s", hint + 1, page->hints.count,
                    text_string(text), VECTOR_LAST(*text) == '\n' ? "" : "\n");
    }
    text_append(&notes, tutor->checking ? FAINT "Checking…" : text_string(&tutor->remark));
    return text_take(&notes);
}

void tutor_draw(const Tutor *tutor, Rect *area) {
    if (!tutor->lesson)
        return;
    const LessonPage *page = tutor_page(tutor);
    const char *prose =
        text_string(tutor->done && page->done_prose.count ? &page->done_prose : &page->prose);
    char *notes = notes_of(tutor);
    const int width = smaller(area->width - 2, WIDEST_PROSE);
    const int note_rows = prose_height(notes, width);
    Rect panel = cut_bottom(area, smaller(1 + prose_height(prose, width) + note_rows,
                                          area->height - ROWS_LEFT_TO_VIEW));
    draw_bar(tutor, cut_top(&panel, 1));
    cut_left(&panel, 1);
    panel = cut_left(&panel, width);
    prose_draw(cut_bottom(&panel, note_rows), notes, NULL);
    if (prose_height(prose, width) > panel.height)
        prose_printf(cut_bottom(&panel, 1), NOTICE "… A larger window shows the rest.");
    prose_draw(panel, prose, NULL);
    free(notes);
}
