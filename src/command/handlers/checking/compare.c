#include "command/handlers/checking/commands.h"

#include "command/call.h"

static bool run_compare(Call *call, Error *error) {
    return FAIL(error, ERROR_INPUT, "%s is not built yet", call->command->name);
}

const Command COMPARE_COMMAND = {.name = "compare", .summary = "not built yet", .run = run_compare};
