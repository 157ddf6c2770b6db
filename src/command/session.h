/* The inside of a session: the space, and the little that commands keep beside it. */
#pragma once

#include "command/command.h"

struct Session {
    Space *space;
    char *warnings;
    Random random;
    /* How long answers have been held back for the circuit, and at which horizon. */
    double seconds_awaited;
    uint32_t awaited_horizon;
};

/* Takes over the space, in place of the one that it had. */
void session_replace(Session *session, Space *space);
