/* Offers the routes that earlier runs left on a task, one at a time, in a dialog. */
#pragma once

#include "tui/navigator.h"

/* Does nothing if there is none. */
void offer_begin(Navigator *navigator, const Space *space);
/* Is asked first about each key in a dialog, and is false for what it leaves to the dialog. */
bool offer_input(Navigator *navigator, const char *key);
