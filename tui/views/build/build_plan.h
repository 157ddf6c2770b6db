/* Build's pane of the steps so far: the one that is selected, what the last edit changed, and from
 * where no plan follows. */
#pragma once

#include "task/alignment.h"
#include "tui/views/describe.h"
#include "tui/views/view.h"

/* Starts as {0}. */
typedef struct {
    const Task *task; /* whose operators these are; only compared */
    Plan steps;       /* as they were last seen */
    size_t place;     /* of the selected step, from 1; or 0 for the step after the last */
    List list;

    Plan before;       /* the last change, if that was an edit, */
    Alignment changes; /* and what it made of them */
    bool awaits_edit;
    OperatorId followed; /* by the selection, once that edit is made; or NO_ID */
    size_t followed_to;

    size_t dead_from; /* no plan follows this step, or 0 if none is known to be so */
    size_t others;    /* how many entries of the route are no steps */
    uint64_t revision;
} PlanPane;

void plan_pane_free(PlanPane *pane);
/* Returns whether the route has changed. */
bool plan_pane_update(PlanPane *pane, const Navigator *navigator);
/* An edit has been ordered, after which the selection goes to that operator, near that place. */
void plan_pane_await_edit(PlanPane *pane, OperatorId followed, size_t place);

/* What its widest row needs. */
int plan_pane_columns(const Position *position);
void plan_pane_draw(PlanPane *pane, const Position *position, Rect area);
void plan_pane_describe_edit(const PlanPane *pane, Description *description);
