/* What the commands that explain have in common: their effort, and places and chains as data. */
#pragma once

#include "command/call.h"
#include "command/render/page.h"
#include "explain/why/explanation.h"

#define EFFORT_FLAG                                                                                \
    {                                                                                              \
        "--effort", "SECONDS",                                                                     \
            "about so many seconds' work for what may never be settled (default 5)"                \
    }

/* An inquiry with the effort that the command was given. */
MUST_CHECK bool call_inquiry(const Call *call, Inquiry *inquiry, Error *error);

/* Sets `file`, `line` and `column`, if the place has a source. */
void set_place(json_t *object, Place place);
json_t *json_strings(const Strings *strings);
json_t *json_chain(const Remarks *chain);
json_t *json_goals(const Task *task, const IdVector *parts);
/* Its conflict is made of positions in `route`. */
json_t *json_explanation(const Task *task, const Entries *route, const Explanation *explanation);

/* The text, followed by the object's file and line, for the caller to free. */
char *text_with_place(const char *text, const json_t *object);
/* The `chain` of an object, each link with its place. */
void page_chain(Page *page, const json_t *object);
void render_explanation(const json_t *explanation, Page *page);
