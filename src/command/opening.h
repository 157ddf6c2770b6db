/* The horizon at which the screen opens, where the user has chosen none: one that leaves something
 * to choose, and a finite number of plans. */
#pragma once

#include "command/render/page.h"

/* As session_seek_horizon. If it then picks another horizon, *notice is a new string that says so.
 */
MUST_CHECK bool session_seek_opening(Session *session, Ticks effort, Budget *budget, char **notice,
                                     Error *error);

/* Takes an error of settings_horizon. If the cause is that free operators leave endlessly many
 * plans within the bound, it clears the error, and gives a horizon that has a plan of the route. */
MUST_CHECK bool horizon_for_endless(Space *space, const Query *bound, Budget *budget,
                                    HorizonSpec *spec, Error *error);
Phrase endless_phrase(uint32_t horizon);
