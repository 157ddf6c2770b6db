/* Why a row of `landmarks --order` is a landmark, as its text, its figures and the screen say it.
 */
#pragma once

#include "command/render/page.h"

typedef enum {
    LANDMARK_AT_ANY_LENGTH, /* and without the route */
    LANDMARK_WITHIN_BOUNDS,
    LANDMARK_BY_ROUTE,
    LANDMARK_UNDECIDED,
    LANDMARK_MARK_COUNT,
} LandmarkMark;

LandmarkMark landmark_mark(const json_t *row);
/* "avoidable in 7 steps (+3)", for one that holds only within the bounds. */
Phrase avoidance_phrase(const json_t *row);
