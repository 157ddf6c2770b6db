/* The inside of a session: the space, and the little that commands keep beside it. */
#pragma once

#include "command/command.h"
#include "command/handlers/explain/proposals.h"

struct Session {
    Space *space;        /* NULL for a domain alone, and for a task that is not grounded */
    LoadedTask lifted;   /* only then */
    HorizonSpec horizon; /* likewise */
    char *warnings;
    Random random;
    Ticks proof_effort;  /* that session_seek_horizon has had on this space */
    Proposals proposals; /* they outlast the space */
    bool withholds_fixes;
};

/* The gate for whatever would give a fix away. */
MUST_CHECK bool session_may_give_fixes(const Session *session, Error *error);
/* Takes over the space, in place of the one that it had. */
void session_replace(Session *session, Space *space);

/* Of the best plan under the route, which it finds if need be; NO_ID if there is none. */
MUST_CHECK bool session_best_length(Session *session, Budget *budget, uint32_t *length,
                                    Error *error);
/* `steps` is what the margin comes to from that length. */
void session_set_best_horizon(Session *session, HorizonSpec margin, uint32_t length,
                              uint32_t steps);
