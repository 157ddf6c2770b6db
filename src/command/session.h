/* The inside of a session: the space, and the little that commands keep beside it. */
#pragma once

#include "command/command.h"

struct Session {
    Space *space;
    char *warnings;
    Random random;
};

/* Takes over the space, in place of the one that it had. */
void session_replace(Session *session, Space *space);
