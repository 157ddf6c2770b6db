#include "command/commands.h"

static bool run_uses(Call *call, Error *error) {
    return call_misused(call, error);
}

const Command USES_COMMAND = {.name = "uses", .summary = "not built yet", .run = run_uses};
