#include "command/commands.h"

static bool run_nearest(Call *call, Error *error) {
    return call_misused(call, error);
}

const Command NEAREST_COMMAND = {.name = "nearest", .summary = "not built yet", .run = run_nearest};
