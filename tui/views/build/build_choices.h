/* Build's list of steps to choose from: those that apply, with their prices, or those that nearly
 * do, with what they lack. A row is one line, and keeps its place while the prices come in. */
#pragma once

#include "tui/views/view.h"

/* Starts as {0}. */
typedef struct {
    json_t *result;  /* the latest with `rows` for this place, or NULL */
    bool is_current; /* otherwise only its names still hold */
    bool by_cost;
    IdVector order, shown; /* positions in `rows`: all, and those that pass the filter */
    int widest;            /* of the names that are shown, in columns */
    char *marked;          /* the step that `w` compares with, or NULL */
} StepChoices;

/* For another place, or another kind of list. */
void choices_clear(StepChoices *choices);
/* Takes the latest answer, or NULL while there is none. The first one fixes the order. */
void choices_update(StepChoices *choices, ViewState *state, json_t *result, bool by_cost);
/* By the prices as they are now. */
void choices_sort(StepChoices *choices, ViewState *state);
/* `rows` of the other operators that apply in place of the step that follows so many. */
json_t *alternatives_after(const Position *position, size_t steps);

/* NULL if there is none. */
const json_t *choices_selected(const StepChoices *choices, const ViewState *state);
/* The marked step, or else the best, other than the selected one. NULL if there is none. */
const char *choices_rival(const StepChoices *choices, const ViewState *state);

/* What a row needs for its name and its price. */
int choices_columns(const StepChoices *choices, int widest_name);
void choices_draw(const Navigator *navigator, const StepChoices *choices, ViewState *state,
                  const char *title, Rect area);
