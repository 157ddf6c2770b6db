/* A lesson's question: the solution that a command's result holds, and what a reply means. */
#pragma once

#include "base/containers/intern.h"
#include "command/command.h"

typedef struct {
    const char *command; /* NULL on a page without a question */
    const char *path;    /* keys and atoms that lead to the solution; NULL for the main answer */
    bool any_one;        /* of a list will do, and not only all of it */
    Strings choices;
} LessonQuestion;

/* A boolean, a number as a string, or an array of names, which is empty also for null. It fails,
 * with NULL, where the command failed or is not finished, or the path leads to nothing such. */
json_t *question_solution(const LessonQuestion *question, const Outcome *outcome, Error *error);
/* As a student could reply. */
void solution_write(const json_t *solution, Text *out);

typedef enum { REPLY_RIGHT, REPLY_WRONG, REPLY_UNCLEAR } ReplyMark;

/* Appends a remark for the student, which does not give the solution away. `words` are those of the
 * task's names, to tell a slip of the hand from a wrong reply; it may be NULL. */
ReplyMark question_mark(const LessonQuestion *question, const json_t *solution, const char *reply,
                        const Interner *words, Text *remark);
