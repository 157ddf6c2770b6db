#include "command/commands.h"

static bool run_edit(Call *call, Error *error) {
    return call_misused(call, error);
}

const Command EDIT_COMMAND = {.name = "edit", .summary = "not built yet", .run = run_edit};
