#include "tui/teaching/tutor.h"

#include <string.h>

enum { WIDEST_PROSE = 100 };

void tutor_open_page(Tutor *tutor, size_t number) {
    Navigator *navigator = tutor->navigator;
    const LessonPage *page = &tutor->lesson->pages.items[number];
    tutor->page = number;
    tutor->done = false;
    Settings settings = tutor->settings;
    settings.first_path = page->task.first_path;
    settings.second_path = page->task.second_path;
    settings.horizon = page->task.horizon;
    settings.sequential |= page->task.sequential;
    navigator_open(navigator, settings, NULL);
    VECTOR_EACH (command, page->commands)
        navigator_run(navigator, *command, true);
    navigator->kind = (AtomKind){0};
    pager_close(&navigator->pager);
    tabs_reset(tutor->tabs);
    if (page->view >= 0)
        tabs_show(tutor->tabs, page->view);
}

bool tutor_input(Tutor *tutor, const char *key) {
    if (!tutor->lesson)
        return false;
    const KeyRequest request = key_request(SCOPE_LESSON, key);
    if (request == REQUEST_REVISIT) {
        tutor_open_page(tutor, tutor->page - (tutor->page > 0));
    } else if (request != REQUEST_CONTINUE) {
        const char *awaited = tutor->lesson->pages.items[tutor->page].until_key;
        tutor->done |= awaited && strcmp(key, awaited) == 0;
        return false;
    } else if (tutor->page + 1 < tutor->lesson->pages.count) {
        tutor_open_page(tutor, tutor->page + 1);
    } else {
        tutor->lesson = NULL;
        navigator_say(tutor->navigator, INK_GOOD, "The lesson is over, and the screen is yours.");
    }
    return true;
}

void tutor_draw(Tutor *tutor, Rect *area) {
    if (!tutor->lesson)
        return;
    const LessonPage *page = &tutor->lesson->pages.items[tutor->page];
    if (page->until_command && !tutor->done && !schedule_has_orders(tutor->navigator->schedule))
        tutor->done =
            schedule_ask(tutor->navigator->schedule, URGENCY_DETAIL, "%s", page->until_command)
                ->result;

    const char *prose =
        text_string(tutor->done && page->done_prose.count ? &page->done_prose : &page->prose);
    const int width = smaller(area->width - 2, WIDEST_PROSE);
    Rect panel = cut_bottom(area, smaller(prose_height(prose, width) + 1, area->height * 2 / 3));
    const Rect bar = cut_top(&panel, 1);
    pen_fill(pen_at(bar, 0), INK_TITLE, " ");
    Pen pen = pen_at(rect_inset(bar), 0);
    const bool awaiting = !tutor->done && (page->until_command || page->until_key);
    const char *keys = awaiting ? "< back  Space skips" : "< back  Space goes on";
    const int back = text_columns("< back  ");
    terminal_mark_key(pen.y, pen.end - text_columns(keys), back, "<");
    terminal_mark_key(pen.y, pen.end - text_columns(keys) + back, text_columns(keys) - back,
                      "Space");
    pen_put_right(&pen, text_columns(keys) + 1, awaiting ? INK_TITLE : INK_TITLE_STRONG, keys);
    pen_printf(&pen, INK_TITLE, "%zu/%zu  ", tutor->page + 1, tutor->lesson->pages.count);
    pen_printf(&pen, INK_TITLE_STRONG, "%s%s", page->title, tutor->done ? "  ✓" : "");
    cut_left(&panel, 1);
    prose_draw(cut_left(&panel, width), prose, NULL);
}
