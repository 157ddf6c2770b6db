/* The detail pane of the Facets view: the selected atom, and what requiring or forbidding it would
 * settle. */
#pragma once

#include "tui/views/view.h"

void facet_detail_draw(Navigator *navigator, ViewState *state, const char *atom, Rect area);
