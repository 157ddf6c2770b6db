/* A page of text in place of the view: help, an explanation, a command's result. It starts closed,
 * as {0}. */
#pragma once

#include "command/command.h"
#include "tui/keys.h"
#include "tui/widgets/prose.h"

typedef struct {
    char *title; /* NULL while it is closed */
    char *prose;
    json_t *result; /* if set, the prose is made from it for each width */
    char *ending;   /* what follows the result; may be NULL */
    bool asking;    /* the title is a command, whose answer is awaited */
    ProseLines lines;
    int width, height, top;
} Pager;

/* Takes over the prose. */
void pager_open(Pager *pager, const char *title, char *prose);
void pager_show_result(Pager *pager, const char *line, const json_t *result);
/* What a refused command had to say, and then why it was refused. */
void pager_show_refusal(Pager *pager, const char *line, const Outcome *outcome);
/* Shows the answer to a command once it comes. Takes over the line. */
void pager_ask(Pager *pager, char *line);
/* The table of keys, with those of that scope first. */
void pager_show_keys(Pager *pager, KeyScope first);
void pager_close(Pager *pager);

static inline bool pager_is_open(const Pager *pager) {
    return pager->title != NULL;
}

void pager_draw(Pager *pager, Rect area);
/* False for a key that it leaves to the navigator. Most of those close it. */
bool pager_input(Pager *pager, const char *key);

/* Appends a result as prose, as the prompt would show it. */
void result_write(const json_t *result, int width, Text *out);
