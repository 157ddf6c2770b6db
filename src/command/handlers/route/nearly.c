#include "command/commands.h"

static bool run_nearly(Call *call, Error *error) {
    return call_misused(call, error);
}

const Command NEARLY_COMMAND = {.name = "nearly", .summary = "not built yet", .run = run_nearly};
