/* Mending the steps so far after an edit, so that they are a plan again, or the beginning of one.
 *
 * The edit becomes queries: a bound on the uses of a step that was taken out, and a place for one
 * that was put in. The horizon makes room for those, and the nearest plan does the rest. */
#pragma once

#include "command/handlers/route/stretch.h"

/* Places count from 1. */
typedef struct {
    Plan before, after; /* the steps so far, and what the edit alone makes of them */
    uint32_t from;      /* the place in `before` of the step that is taken out, or 0 */
    uint32_t to;        /* the place in `after` of the step that is put in, or 0 */
    bool is_move;
} StepEdit;

typedef struct {
    Plan steps;
    uint32_t place; /* that the step which was put in has got */
    Room room;
    bool is_plan;   /* as the steps were before; otherwise they are a beginning */
    bool is_proved; /* that neither a place nor a plan is nearer */
} Mended;

/* Changes nothing in the space, and refuses an edit that no plan honours. The caller frees the
 * steps, also after a failure. */
MUST_CHECK bool mend_edit(Call *call, const StepEdit *edit, Mended *mended, Error *error);
