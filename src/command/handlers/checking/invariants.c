#include "command/handlers/checking/commands.h"

#include "command/call.h"

static bool run_invariants(Call *call, Error *error) {
    return FAIL(error, ERROR_INPUT, "%s is not built yet", call->command->name);
}

const Command INVARIANTS_COMMAND = {
    .name = "invariants", .summary = "not built yet", .run = run_invariants};
