/* What the typed line does: it filters a view, runs a command, or names a file to write. */
#pragma once

#include "tui/views/view.h"

/* Hands an input to the open prompt. `state` is that of the view that is shown. */
void typing_input(Navigator *navigator, ViewState *state, const Input *input);
