/* Which entries of a route can be in force in a task.
 *
 * Those that were in force come first, for they include all that the user has chosen since the
 * others were set aside. A step is only ever in force after the very steps that it was taken after.
 */
#pragma once

#include "space/space.h"

/* Makes a whole route for the space from detached entries, and notes what that changes. The space's
 * own route plays no part. A `settled` route was made for this task and these settings, so no
 * engine is asked, and what was set aside stays so. */
MUST_CHECK bool route_fit(Space *space, const Entries *detached, bool settled, Budget *budget,
                          Entries *fitted, Carryover *carryover, Error *error);
