#include "command/handlers/checking/commands.h"

#include "command/call.h"

static bool run_reach(Call *call, Error *error) {
    return FAIL(error, ERROR_INPUT, "%s is not built yet", call->command->name);
}

const Command REACH_COMMAND = {.name = "reach", .summary = "not built yet", .run = run_reach};
