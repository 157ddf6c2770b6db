#include "command/handlers/checking/commands.h"

#include "command/call.h"

static bool run_deadends(Call *call, Error *error) {
    return FAIL(error, ERROR_INPUT, "%s is not built yet", call->command->name);
}

const Command DEADENDS_COMMAND = {
    .name = "deadends", .summary = "not built yet", .run = run_deadends};
