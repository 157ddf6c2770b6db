/* Lessons, read from plain files; docs/lessons.md gives the format. */
#pragma once

#include "base/text/strings.h"
#include "base/text/text.h"
#include "space/settings.h"

#define DEFAULT_LESSON "tutorial"

typedef struct {
    const char *title;
    Text prose;
    Text done_prose; /* shown instead once the exercise is done */
    /* The task, which is the previous page's unless this one names another. */
    Settings task;                 /* its paths, horizon and `sequential` */
    int view;                      /* among VIEWS, or -1 to stay */
    VECTOR(const char *) commands; /* run when the page opens */
    const char *until_command;     /* the exercise is done when this succeeds; may be NULL */
    const char *until_key;         /* or when this is pressed; may be NULL */
} LessonPage;

typedef struct {
    const char *title;
    VECTOR(LessonPage) pages; /* at least one */
    char *text;               /* of the file; the other strings point into it, or into `paths` */
    Strings paths;
} Lesson;

/* `name` is a file, or a bundled lesson. A mistake is reported with its file and line. */
MUST_CHECK bool lesson_read(const char *name, Lesson *lesson, Error *error);
void lesson_free(Lesson *lesson);

/* The bundled lessons, sorted. */
Strings lesson_names(void);
