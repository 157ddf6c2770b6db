/* The table that `summary` makes over several problems. */
#pragma once

#include "command/render/page.h"

/* A row is a result of `summary`, or an empty object, with the keys `problem` and `failure` added.
 */
void page_summaries(Page *page, const json_t *rows);
