/* A page of text in place of the view: help, an explanation, a command's result. It starts closed,
 * as {0}. */
#pragma once

#include "command/render/page.h"
#include "tui/keys.h"
#include "tui/widgets/prose.h"

typedef struct {
    char *title; /* NULL while it is closed */
    char *prose;
    json_t *result; /* if set, the prose is made from it for each width */
    char *ending;   /* what follows the result; may be NULL */
    bool asking;    /* the title is a command, whose answer is awaited */
    char *repair;   /* a command that proposes repairs for what the page reports; may be NULL */
    char *stretch;  /* likewise one that makes a refused choice after all, at a longer horizon */
    uint32_t room;  /* that horizon, or 0 if it is not known */
    char *file;     /* with the line, the place that the page is about; may be NULL */
    unsigned line;
    ProseLines lines;
    int width, height, top, left;
    int widest; /* of the lines; a table that is wider than the page scrolls sideways */
} Pager;

/* Takes over the prose. */
void pager_open(Pager *pager, const char *title, char *prose);
/* Takes over the message. If it begins FILE:LINE:COLUMN:, that is the page's place. */
void pager_show_error(Pager *pager, const char *title, char *message);
void pager_show_result(Pager *pager, const char *line, const json_t *result);
/* Shows the answer to a command once it comes. Takes over the line. */
void pager_ask(Pager *pager, char *line);
void pager_answer(Pager *pager, const json_t *result);
/* The keys of that scope and those that apply everywhere. */
void pager_show_keys(Pager *pager, KeyScope scope, bool in_lesson);
void pager_close(Pager *pager);

static inline bool pager_is_open(const Pager *pager) {
    return pager->title != NULL;
}

/* Whether it shows proposals for `repair --apply`. */
static inline bool pager_proposes(const Pager *pager) {
    return length_at(pager->result, "repairs") || json_object_get(pager->result, "repair");
}

/* The steps from the start that it shows, or NULL. */
const json_t *pager_trace(const Pager *pager);
/* The command that asks for repairs against those steps, without them; or NULL. */
const char *pager_trace_repair(const Pager *pager);

void pager_draw(Pager *pager, Rect area);
/* False for a key that it leaves to the navigator. Most of those close the page. */
bool pager_input(Pager *pager, const char *key);

/* For a Style that writes prose. */
extern const char *const PROSE_TONES[TONE_COUNT];
/* Appends a result as prose, as the prompt would show it. */
void result_write(const json_t *result, int width, Text *out);
