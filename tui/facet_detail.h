/* The detail pane of the Facets and Timeline views. */
#pragma once

#include "tui/navigator.h"

/* Appends what requiring and forbidding the view's selection would settle, among atoms of that
 * kind. With `roomy` each list of atoms gets lines of its own. */
void write_preview(Navigator *navigator, const ViewState *state, AtomKind kind, bool roomy,
                   Text *out);
