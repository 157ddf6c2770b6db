#include "base/system/state_folder.h"

#include "base/text/text.h"

#include <stdlib.h>

char *state_folder(void) {
    const char *state = getenv("XDG_STATE_HOME"), *home = getenv("HOME");
    if (state && state[0] == '/') /* the standard says to ignore a relative path */
        return text_format("%s/planscope", state);
    return home && *home ? text_format("%s/.local/state/planscope", home) : NULL;
}
