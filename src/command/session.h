/* The inside of a session: the space, and the little that commands keep beside it. */
#pragma once

#include "command/command.h"
#include "command/handlers/explain/proposals.h"

struct Session {
    Space *space;
    char *warnings;
    Random random;
    Proposals proposals; /* they outlast the space */
};

/* Takes over the space, in place of the one that it had. */
void session_replace(Session *session, Space *space);
