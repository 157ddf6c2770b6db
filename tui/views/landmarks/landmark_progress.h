/* The landmarks of the current plans, and which of them the steps so far have reached. */
#pragma once

#include "tui/views/view.h"

typedef struct {
    bool facts;
    const Answer *listed, *ordered;
    const json_t *entries; /* the rows of the order or, while that is not known, the atoms */
} LandmarkAnswers;

LandmarkAnswers landmarks_ask(Navigator *navigator, Urgency urgency, bool facts);

static inline const char *landmark_atom(const json_t *entry) {
    return json_is_string(entry) ? json_string_value(entry) : string_at(entry, "atom");
}

/* A new set of the positions of those that are reached. */
Word *landmarks_reached(const Position *position, const LandmarkAnswers *answers);
/* The positions of the entries that a row is directly `after`. `positions` has their atoms. */
IdVector landmark_predecessors(const json_t *row, const Interner *positions);

/* Cuts off the last lines of the area, for how many are reached and which can come next. */
void landmark_progress_draw(Navigator *navigator, Rect *area);
