/* What the commands with --so-far have in common. Nothing undecided may pass for decided. */
#pragma once

#include "command/call.h"
#include "command/render/page.h"

typedef struct {
    bool asked;     /* otherwise the answer is to be whole, and the rest is not set */
    double seconds; /* that are left for the question */
    PlanScope scope;
    /* If false, the horizon is still unknown and the scope has a longer one, or NO_HORIZON. What is
     * refuted there is refuted, but its plans prove nothing. */
    bool exact;
} SoFar;

/* Reads the flag. A person who works at the best length found need not give it. */
MUST_CHECK bool so_far_seconds(const Call *call, bool *asked, double *seconds, Error *error);
/* Also spends a part of the time on the horizon, if that is unknown. */
MUST_CHECK bool so_far_begin(Call *call, SoFar *so_far, Error *error);
/* Sets `finished`, and what is known of an unknown horizon. */
void so_far_end(Call *call, const SoFar *so_far, bool finished);

bool is_unfinished(const json_t *result);
/* Says so if the result's horizon is unknown, and how to go on. */
void render_open_horizon(const json_t *result, Page *page);
