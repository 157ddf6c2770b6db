#include "command/handlers/checking/commands.h"

#include "command/call.h"

static bool run_summary(Call *call, Error *error) {
    return FAIL(error, ERROR_INPUT, "%s is not built yet", call->command->name);
}

const Command SUMMARY_COMMAND = {.name = "summary", .summary = "not built yet", .run = run_summary};
