/* Prices in the Facets view. An object with the keys of `price` is called `priced` here; it may be
 * NULL while nothing is known. */
#pragma once

#include "tui/views/describe.h"
#include "tui/views/facets/facet_rows.h"
#include "tui/views/view.h"

/* The row's own prices, or without a circuit what `price` has proved so far. */
const json_t *facet_priced(Navigator *navigator, const FacetRow *row, bool is_selected);
/* In cost where the task has costs, and otherwise in steps: "+2", or "≤47" while it is open. */
void facet_put_price(Pen pen, const Position *position, const FacetRow *row, const json_t *priced,
                     bool with);
/* Ends the current line with the same in words, with any cost that is lower beyond the horizon. */
void facet_describe_price(Navigator *navigator, Description *description, const FacetRow *row);
