/* The single edits that `repair` considers. All are well typed. */
#pragma once

#include "explain/repair/edit.h"
#include "explain/repair/statistics.h"

/* Starts as {0}. */
typedef struct {
    VECTOR(Edit) edits;
    bool cut_short; /* some kind of edit was too numerous to list in full */
    Arena arena;
} EditList;

/* `facts` are those that some given plans touch (see simulation.h): only they can matter in :init
 * and the goal. Where it is NULL, only edits that can give the task a plan are listed. The caller
 * frees the list even after a failure. */
MUST_CHECK bool edits_list(const ModelStatistics *stats, const Interner *facts, Budget *budget,
                           EditList *list, Error *error);
void edit_list_free(EditList *list);
