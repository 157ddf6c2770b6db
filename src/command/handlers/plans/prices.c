#include "command/commands.h"

static bool run_prices(Call *call, Error *error) {
    return call_misused(call, error);
}

const Command PRICES_COMMAND = {.name = "prices", .summary = "not built yet", .run = run_prices};
