/* The commands that explain, and the explanations that other commands borrow. */
#pragma once

#include "command/command.h"

extern const Command WHY_COMMAND, GOALS_COMMAND, CHECK_COMMAND, FOLLOW_COMMAND, SCHEDULE_COMMAND,
    LINT_COMMAND;

/* Settles which of the wanted atoms, or of all if that is NULL, are in every plan of any length,
 * and sets `any_length`. *known is for the caller to free, also when it is stopped, and NULL if it
 * does not fit. */
MUST_CHECK bool call_any_length_verdicts(Call *call, const Word *wanted, Budget *budget,
                                         PartialVerdicts **known, Error *error);
/* `landmarks --order [--facts] [PATTERN]`, whose result has `rows`. */
MUST_CHECK bool run_landmark_order(Call *call, Error *error);
void render_landmark_order(const json_t *result, Page *page);
/* `landmarks --some [--facts] [--any-length] [PATTERN]`, whose result has `patterns`. */
MUST_CHECK bool run_landmark_patterns(Call *call, Error *error);
void render_landmark_patterns(const json_t *result, Page *page);

/* Each refuses a change that is known to leave no plan, before the space is changed: it adds the
 * minimal conflict to the result, puts the whole explanation in an ERROR_REFUSED, and is false. */
MUST_CHECK bool refuse_entries(Call *call, const Entries *added, Error *error);
/* For steps in place of those of the route. */
MUST_CHECK bool refuse_prefix(Call *call, const Entries *steps, Error *error);
MUST_CHECK bool refuse_horizon(Call *call, uint32_t horizon, Error *error);
