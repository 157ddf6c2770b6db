/* Leads through a lesson inside the real screen. The student is never held back: any page can be
 * left undone, and each sets up its own task, horizon and route. */
#pragma once

#include "tui/teaching/lesson.h"
#include "tui/views/tabs.h"

typedef struct {
    const Lesson *lesson; /* NULL if there is none, or it is over */
    Settings settings;    /* the user's, apart from the task and horizon */
    Navigator *navigator;
    Tabs *tabs;
    size_t page;
    bool done; /* the page's exercise */
} Tutor;

/* The lesson must outlive the navigator. */
void tutor_open_page(Tutor *tutor, size_t number);
/* False for a key that is not only the tutor's. */
bool tutor_input(Tutor *tutor, const char *key);
/* Cuts its panel off the area. */
void tutor_draw(Tutor *tutor, Rect *area);
