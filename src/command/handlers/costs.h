/* The commands about costs, and what others borrow from them. */
#pragma once

#include "command/handlers/plan_sink.h"

extern const Command MAX_COST_COMMAND, CHEAPEST_COMMAND, COSTS_COMMAND;

/* Sets `max_cost` and what goes with it, if there is a bound and it is known. */
void call_set_max_cost(Call *call);
/* Adds `cheapest` to the rows of `next`, for a task with costs, if that is soon known. */
void add_cheapest_to_rows(Call *call, PlanSet *set, uint32_t step, const NextSteps *next,
                          json_t *rows);
/* Gives the sink the set's plans, cheapest first. */
MUST_CHECK bool give_by_cost(PlanSink *sink, PlanSet *set, Error *error);

/* "54 (the cheapest plan costs 50)". */
void page_max_cost(Page *page, const json_t *result);
