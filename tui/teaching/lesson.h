/* Lessons, read from plain files; docs/lessons.md gives the format. */
#pragma once

#include "space/settings.h"
#include "tui/teaching/question.h"

#define DEFAULT_LESSON "tutorial"

typedef struct {
    const char *title;
    unsigned line; /* of its heading */
    Text prose;
    Text done_prose; /* shown instead once the exercise is done */
    VECTOR(Text) hints;
    int view;                      /* among VIEWS, or -1 to stay */
    bool shows_facts;              /* and not operators */
    VECTOR(const char *) commands; /* run when the page opens */

    /* These three are the previous page's unless this one says otherwise. */
    Settings task; /* its paths, horizon and `sequential`; of two paths the first is the domain */
    bool in_copy;  /* the student has a copy of the task */
    bool withholds_fixes;

    /* The exercise is done when... Each may be NULL. */
    const char *until_command; /* this succeeds */
    const char *until_key;     /* this is pressed */
    const char *reference;     /* the copy has the plans of this domain */
    LessonQuestion question;   /* this is answered */
} LessonPage;

typedef struct {
    const char *title, *path;
    VECTOR(LessonPage) pages; /* at least one */
    char *text;               /* of the file; the other strings point into it, or into `paths` */
    Strings paths;
} Lesson;

/* `name` is a file, or a bundled lesson. A mistake is reported with its place. */
MUST_CHECK bool lesson_read(const char *name, Lesson *lesson, Error *error);
void lesson_free(Lesson *lesson);

bool lesson_page_has_goal(const LessonPage *page);
/* The user's settings, with the page's task and horizon. */
Settings lesson_page_task(const LessonPage *page, Settings settings);
/* The page's commands and then `last`, which may be NULL, as the lines of a new string. */
char *lesson_page_script(const LessonPage *page, const char *last);

/* The bundled lessons, sorted. */
Strings lesson_names(void);
