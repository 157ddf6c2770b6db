/* What a step adds to the best plan, in a few characters, from the keys of `next --all`. */
#pragma once

#include "command/render/page.h"
#include "tui/widgets/draw.h"

typedef struct {
    Phrase extra; /* "best", "+2", "≤+2", "?" or "dead end" */
    Phrase total; /* "14", "≤14" or "" */
    Ink ink;
} PriceTag;

/* `whole` is the result that has the row. */
PriceTag price_tag(const json_t *row, const json_t *whole, bool by_cost);
/* For sorting: the best plan known with the step. Unknown ones follow, and then the dead ends. */
double price_rank(const json_t *row, bool by_cost);
/* A proved lower bound. */
double price_at_least(const json_t *priced, bool by_cost);
/* Of a row, or of the steps so far. */
bool is_dead_end(const json_t *priced);
