/* Making room for a choice that leaves no plan within the horizon. */
#pragma once

#include "command/call.h"
#include "command/render/page.h"

#define FLAG_STRETCH                                                                               \
    { "--stretch", NULL, "first lengthen the horizon by the least that leaves a plan" }

typedef struct {
    enum { ROOM_OPEN, ROOM_FOUND, ROOM_NONE } kind; /* NONE: there is no plan of any length */
    uint32_t horizon;                               /* at least that of the scope */
    bool is_least;                                  /* that is proved */
} Room;

/* The least horizon at which the scope has a plan. On the screen it settles for the best plan
 * that is soon found, and with `may_stay_open` for none. */
MUST_CHECK bool room_find(Call *call, PlanScope scope, bool may_stay_open, Room *room,
                          Error *error);
/* Right after the change of route: stretches the horizon if the room calls for that, and then sets
 * `stretched_from` and `least`. */
void room_take(Call *call, Room room);
/* Says what those keys say, or nothing. */
Phrase stretch_phrase(const json_t *result);
void page_stretch(Page *page, const json_t *result);
