/* The rows of the command table. Each is defined beside its handler and its renderer. */
#pragma once

#include "command/call.h"
#include "command/render/page.h"

extern const Command REQUIRE_COMMAND, FORBID_COMMAND, ROUTE_COMMAND, UNDO_COMMAND, REDO_COMMAND,
    DROP_COMMAND, RESET_COMMAND, HORIZON_COMMAND, MAX_COST_COMMAND;
extern const Command PLAN_COMMAND, NEXT_COMMAND, STEP_COMMAND, BACK_COMMAND, FINISH_COMMAND,
    STATE_COMMAND, LINKS_COMMAND, CHART_COMMAND;
extern const Command FACETS_COMMAND, LANDMARKS_COMMAND, CAUTIOUS_COMMAND, BRAVE_COMMAND,
    NEVER_COMMAND, STATUS_COMMAND, EXISTS_COMMAND;
extern const Command COUNT_COMMAND, LENGTHS_COMMAND, PROBABILITY_COMMAND, SHARES_COMMAND;
extern const Command SIGNIFICANCE_COMMAND, SUGGEST_COMMAND;
extern const Command PRICE_COMMAND, PRICES_COMMAND, USES_COMMAND;
extern const Command NEAREST_COMMAND, EDIT_COMMAND, NEARLY_COMMAND;
extern const Command ASSERT_COMMAND;
extern const Command PLANS_COMMAND, SAMPLE_COMMAND, CHEAPEST_COMMAND, FASTEST_COMMAND,
    COSTS_COMMAND;
extern const Command INFO_COMMAND, SHOW_COMMAND, PREVIEW_COMMAND;
extern const Command SAVE_COMMAND, LOAD_COMMAND, RELOAD_COMMAND, WRITE_COMMAND, EXPORT_COMMAND;
extern const Command HELP_COMMAND, QUIT_COMMAND;
/* What --plan-file does. It is in no row, and is only invoked. */
extern const Command PLAN_FILE_COMMAND;

/* ---- What one command borrows from another ---- */

/* Adds the entries to the route, or refuses them if they leave no plan. It frees them. */
MUST_CHECK bool extend_route(Call *call, Entries *added, Error *error);

/* The plan being built, for the caller to free. Fails if a step of it is not applicable. */
MUST_CHECK bool replay_prefix(const Call *call, Plan *plan, Error *error);
/* Those of the PLAN in the argument, or else those. They are to be freed also after a failure. */
MUST_CHECK bool call_steps_to_show(Call *call, Plan *steps, Error *error);

/* The plans under the route that satisfy the query in `text`, which may be empty. */
MUST_CHECK bool count_plans(Call *call, const char *text, mpz_t count, Error *error);
/* The counts under `key`, each beside its share of `count`. */
void page_histogram(Page *page, const json_t *result, const char *key, const char *headings);
/* Those plans over all plans under the route, in lowest terms. It sets `plans` and `count`. */
MUST_CHECK bool find_probability(Call *call, const char *text, mpq_t probability, Error *error);
json_t *json_fraction(const mpq_t fraction);
/* Of the kind that the flags give, over the atoms that match the pattern in `text`. */
MUST_CHECK bool count_facets(Call *call, const char *text, size_t *count, Error *error);

/* Sets `max_cost` and what goes with it, if there is a bound and it is known. */
void call_set_max_cost(Call *call);
/* "54 (the cheapest plan costs 50)". */
void page_max_cost(Page *page, const json_t *result);

/* Adds `cheapest` to the rows of `next`, for a task with costs, if that is soon known. */
void add_cheapest_to_rows(Call *call, PlanSet *set, uint32_t step, const NextSteps *next,
                          json_t *rows);
