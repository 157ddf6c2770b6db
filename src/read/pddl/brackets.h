/* Guesses where a closing bracket went missing, from the shape and the indentation of the text. */
#pragma once

#include "read/pddl/syntax.h"

/* The likeliest place within a list that was never closed. Failing any sign, that is `last`. */
Place likely_missing_bracket(const Node *list, Place last);

/* The empty place just after a node. */
static inline Place place_after(Place place) {
    return (Place){place.source, place.offset + place.length, 0};
}
