/* Leads through a lesson inside the real screen. The student is never held back: any page can be
 * left undone, and each sets up its own task, horizon and route.
 *
 * A reply or a saved file is checked in a session of its own, so that nothing which the student has
 * done to the route or the horizon changes what is right. */
#pragma once

#include "tui/teaching/lesson.h"
#include "tui/views/tabs.h"

/* Starts with its first four members set. */
typedef struct {
    const Lesson *lesson; /* NULL if there is none, or it is over */
    Settings settings;    /* the user's, apart from the task and horizon */
    Navigator *navigator;
    Tabs *tabs;
    size_t page;
    Settings task;            /* the page's, or the student's copy of it */
    Strings paths;            /* of all copies */
    bool done;                /* the page's exercise */
    size_t hints;             /* how often one was asked for */
    char *reply;              /* the latest; may be NULL */
    bool checking;            /* that, or the student's files */
    uint64_t checked_reading; /* see Navigator.readings */
    Text remark;              /* on what was last checked */
} Tutor;

/* After the navigator, which the lesson must outlive too. */
void tutor_free(Tutor *tutor);
void tutor_open_page(Tutor *tutor, size_t number);
/* Whether the key is the tutor's on this page, and so not the view's. */
bool tutor_takes(const Tutor *tutor, const char *key);
/* False for a key that is not only the tutor's. */
bool tutor_input(Tutor *tutor, const char *key);
/* Has a reply to the page's question checked. */
void tutor_reply(Tutor *tutor, const char *reply);
/* Before a frame: finds out whether the page is done. */
void tutor_check(Tutor *tutor);
/* Cuts its panel off the area (panel.c). */
void tutor_draw(const Tutor *tutor, Rect *area);

static inline const LessonPage *tutor_page(const Tutor *tutor) {
    return &tutor->lesson->pages.items[tutor->page];
}
