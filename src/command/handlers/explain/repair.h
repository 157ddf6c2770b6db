/* The `repair` command, and what `why` and `undo` borrow from it. */
#pragma once

#include "command/call.h"
#include "command/render/page.h"
#include "explain/repair/repair.h"

extern const Command REPAIR_COMMAND;

/* The first `count` repairs as an array. They become those that `repair --apply` can take. */
json_t *offer_repairs(Call *call, const Repairs *repairs, size_t count);
/* One of that array, after its heading. */
void page_repair(Page *page, const json_t *repair);
