/* The commands about costs, and what others borrow from them. */
#pragma once

#include "command/handlers/plans/plan_sink.h"

extern const Command CHEAPEST_COMMAND, COSTS_COMMAND;

/* Adds `cheapest` to the rows of `next`, for a task with costs, if that is soon known. */
void add_cheapest_to_rows(Call *call, PlanSet *set, uint32_t step, const NextSteps *next,
                          json_t *rows);
/* Gives the sink the set's plans, cheapest first. */
MUST_CHECK bool give_by_cost(PlanSink *sink, PlanSet *set, Error *error);
