/* The table of commands, from which dispatch, help and completion all come. */
#include "command/commands.h"
#include "command/handlers/checking/commands.h"
#include "command/handlers/explain/commands.h"
#include "command/handlers/explain/repair.h"

#include <string.h>

static const Command *const COMMANDS[] = {
    &REQUIRE_COMMAND,     &FORBID_COMMAND,  &ROUTE_COMMAND,        &UNDO_COMMAND,
    &REDO_COMMAND,        &DROP_COMMAND,    &RESET_COMMAND,        &HORIZON_COMMAND,
    &MAX_COST_COMMAND,    &FACETS_COMMAND,  &LANDMARKS_COMMAND,    &CAUTIOUS_COMMAND,
    &BRAVE_COMMAND,       &NEVER_COMMAND,   &STATUS_COMMAND,       &EXISTS_COMMAND,
    &COUNT_COMMAND,       &LENGTHS_COMMAND, &COSTS_COMMAND,        &USES_COMMAND,
    &PROBABILITY_COMMAND, &SHARES_COMMAND,  &SIGNIFICANCE_COMMAND, &PRICE_COMMAND,
    &PRICES_COMMAND,      &SUGGEST_COMMAND, &PLANS_COMMAND,        &CHEAPEST_COMMAND,
    &FASTEST_COMMAND,     &SAMPLE_COMMAND,  &ASSERT_COMMAND,       &PLAN_COMMAND,
    &NEXT_COMMAND,        &NEARLY_COMMAND,  &STEP_COMMAND,         &BACK_COMMAND,
    &FINISH_COMMAND,      &NEAREST_COMMAND, &EDIT_COMMAND,         &STATE_COMMAND,
    &LINKS_COMMAND,       &CHART_COMMAND,   &WHY_COMMAND,          &GOALS_COMMAND,
    &LINT_COMMAND,        &REPAIR_COMMAND,  &CHECK_COMMAND,        &FOLLOW_COMMAND,
    &SCHEDULE_COMMAND,    &REACH_COMMAND,   &INVARIANTS_COMMAND,   &DEADENDS_COMMAND,
    &COMPARE_COMMAND,     &SUMMARY_COMMAND, &INFO_COMMAND,         &SHOW_COMMAND,
    &PREVIEW_COMMAND,     &SAVE_COMMAND,    &LOAD_COMMAND,         &RELOAD_COMMAND,
    &WRITE_COMMAND,       &EXPORT_COMMAND,  &HELP_COMMAND,         &QUIT_COMMAND,
};

static const struct {
    const Command *first;
    const char *heading;
} GROUPS[] = {
    {&REQUIRE_COMMAND, "Narrowing the plans down"},
    {&FACETS_COMMAND, "What holds in the plans"},
    {&COUNT_COMMAND, "Counting and weighing"},
    {&PLAN_COMMAND, "Building a plan"},
    {&WHY_COMMAND, "Explaining"},
    {&REACH_COMMAND, "Checking a model"},
    {&INFO_COMMAND, "Inspecting"},
    {&SAVE_COMMAND, "Files"},
    {&HELP_COMMAND, "Other"},
};

/* What people type out of habit. */
static const struct {
    const char *name;
    const Command *command;
} ALIASES[] = {{"?", &HELP_COMMAND}, {"exit", &QUIT_COMMAND}, {"q", &QUIT_COMMAND}};

const Command *command_at(size_t index) {
    return index < COUNT_OF(COMMANDS) ? COMMANDS[index] : NULL;
}

const char *command_heading(const Command *command) {
    for (size_t i = 0; i < COUNT_OF(GROUPS); i++)
        if (GROUPS[i].first == command)
            return GROUPS[i].heading;
    return NULL;
}

const Command *command_find(const char *name) {
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++)
        if (strcmp(COMMANDS[i]->name, name) == 0)
            return COMMANDS[i];
    for (size_t i = 0; i < COUNT_OF(ALIASES); i++)
        if (strcmp(ALIASES[i].name, name) == 0)
            return ALIASES[i].command;
    return NULL;
}
