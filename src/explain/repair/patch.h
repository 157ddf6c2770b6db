/* Edits as changes to the user's text. All else stays as it was, and what is new is spelt and laid
 * out like its neighbours. */
#pragma once

#include "explain/repair/edit.h"
#include "read/pddl/syntax.h"

enum { MOST_SOURCES = 2 };

/* The brackets of a model's files. It must not be moved. */
typedef struct {
    const Model *model;
    Diagnostics log;
    Syntax syntax;
} Patcher;

/* The caller frees the patcher even after a failure. */
MUST_CHECK bool patcher_init(Patcher *patcher, const Model *model, Budget *budget, Error *error);
void patcher_free(Patcher *patcher);

typedef struct {
    Text bytes[MOST_SOURCES]; /* for each of the model's sources, changed or not */
    Place place;              /* of the first edit */
} Patch;

/* False, with nothing to free, where the text has no room for the edits. */
bool patch_make(const Patcher *patcher, EditSet edits, Patch *patch);
void patch_free(Patch *patch);
