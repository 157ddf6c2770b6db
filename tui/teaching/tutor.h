/* Leads through a lesson inside the real screen. The student is never held back: any page can be
 * left undone, and each sets up its own task, horizon and route. */
#pragma once

#include "tui/teaching/lesson.h"
#include "tui/widgets/draw.h"

typedef struct Navigator Navigator;

typedef struct {
    const Lesson *lesson; /* NULL if there is none, or it is over */
    Settings settings;    /* the user's, apart from the task and horizon */
    size_t page;
    bool done; /* the page's exercise */
} Tutor;

/* The lesson must outlive the navigator. */
void tutor_begin(Navigator *navigator, const Lesson *lesson, Settings settings);
/* False for a key that is not only the tutor's. */
bool tutor_input(Navigator *navigator, const char *key);
/* Cuts its panel off the area. */
void tutor_draw(Navigator *navigator, Rect *area);
