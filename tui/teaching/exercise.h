/* A lesson's exercise in modelling: the student's copy of a task, and how it differs from the
 * reference. */
#pragma once

#include "tui/teaching/lesson.h"

/* Points the task, which is a domain and a problem, to the student's copy of them, and makes the
 * files that are missing there. The folder depends on the text of the two, so a lesson finds the
 * work of an earlier run, and of no other exercise. The new paths are added to `paths`. */
MUST_CHECK bool exercise_take_copy(const Lesson *lesson, Settings *task, Strings *paths,
                                   Error *error);
/* The `compare` against the page's reference, as a new string. */
char *exercise_command(const LessonPage *page);
/* Whether the result of that proves that nothing differs. Otherwise it appends what does, or that
 * this is undecided, and quotes nothing of the reference's text. */
bool exercise_is_solved(const json_t *comparison, Text *remark);
