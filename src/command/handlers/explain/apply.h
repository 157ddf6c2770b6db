/* `repair --apply` and `repair --undo`. Both reload, and answer as `reload` does. */
#pragma once

#include "command/call.h"
#include "command/render/page.h"

MUST_CHECK bool run_repair_apply(Call *call, const char *number, Error *error);
MUST_CHECK bool run_repair_undo(Call *call, Error *error);
void render_repair_written(const json_t *result, Page *page);
