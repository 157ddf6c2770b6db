/* The line that the user types: a filter, a command, a reply, or the name of a file. It starts as
 * {0}. */
#pragma once

#include "base/text/strings.h"
#include "command/command.h"
#include "tui/widgets/draw.h"

typedef enum {
    PROMPT_NONE,
    PROMPT_FILTER,
    PROMPT_SEARCH,
    PROMPT_COMMAND,
    PROMPT_ANSWER,
    PROMPT_SAVE,
    PROMPT_WRITE,
    PROMPT_APPLY,
    PROMPT_MAX_COST,
    PROMPT_CHOICE
} PromptKind;

typedef struct {
    PromptKind kind;
    Text line;
    size_t cursor;
    Text deleted;           /* the words that were deleted last, for Ctrl-Y */
    Completions candidates; /* shown after a Tab that had several */
    Strings history;        /* of commands */
    size_t recalled;        /* where in the history the line is from */
    const Strings *choices; /* of PROMPT_CHOICE; borrowed */
} Prompt;

void prompt_open(Prompt *prompt, PromptKind kind, const char *line);
void prompt_free(Prompt *prompt);

/* Edits, completes from the task (which may be NULL), recalls or cancels. Enter is for the caller.
 */
void prompt_input(Prompt *prompt, const Input *input, const Task *task);
/* The candidates are drawn over the bottom of `above`. */
void prompt_draw(const Prompt *prompt, Rect line, Rect above);
