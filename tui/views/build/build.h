/* What the two halves of the Build view share: build.c draws it, and build_keys.c acts on keys.
 *
 * The list is of the steps that apply after the last one, or of those that nearly do. While a step
 * of the plan is selected, it is of those that could stand in its place. */
#pragma once

#include "tui/views/build/build_choices.h"
#include "tui/views/build/build_plan.h"
#include "tui/views/chart_pane.h"

typedef struct {
    PlanPane plan;
    ChartPane chart;
    StepChoices choices;
    bool shows_nearly;
    const json_t *next; /* the answer of `next --all`; NULL while there is none */

    size_t listed_place; /* what the choices are for */
    KeyScope listed_mode;
    int widest_ever; /* of their names, so that the layout does not jump at each step */
} Build;

bool build_handle(Navigator *navigator, ViewState *state, KeyRequest request);
