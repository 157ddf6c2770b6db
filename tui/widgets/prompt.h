/* The line that the user types: a filter, a command, or the name of a file. It starts as {0}. */
#pragma once

#include "base/strings.h"
#include "command/command.h"
#include "tui/widgets/draw.h"

typedef struct Navigator Navigator;

typedef enum { PROMPT_NONE, PROMPT_FILTER, PROMPT_COMMAND, PROMPT_SAVE, PROMPT_WRITE } PromptKind;

typedef struct {
    PromptKind kind;
    Text line;
    size_t cursor;
    Completions offers; /* shown after a Tab that had several */
    Strings history;    /* of commands */
    size_t recalled;
    char *plan_text; /* what PROMPT_WRITE is to write */
    bool confirming; /* the file exists, and the user has been told */
} Prompt;

void prompt_open(Navigator *navigator, PromptKind kind, const char *line);
/* Each asks for a file's name, and then writes to it. */
void prompt_ask_save(Navigator *navigator);
void prompt_ask_write(Navigator *navigator, const Plan *plan);
void prompt_free(Prompt *prompt);

void prompt_input(Navigator *navigator, const Input *input);
/* The offers are drawn over the bottom of `above`. */
void prompt_draw(const Prompt *prompt, Rect line, Rect above);
