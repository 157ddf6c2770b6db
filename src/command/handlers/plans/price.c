#include "command/commands.h"

static bool run_price(Call *call, Error *error) {
    return call_misused(call, error);
}

const Command PRICE_COMMAND = {.name = "price", .summary = "not built yet", .run = run_price};
