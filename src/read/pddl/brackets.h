/* Guesses where a closing bracket is missing or is one too many: where the repair leaves the fewest
 * lists with a wrong shape, and the fewest lines out of step with their indentation. */
#pragma once

#include "read/pddl/syntax.h"

/* Looks from the start of `section` up to `noticed`, the token at which the fault showed. Gives the
 * bracket to remove or, if one is `missing`, the empty place where it belongs. Of equally good
 * repairs the last is taken. */
Place likely_bracket_fault(Syntax *syntax, const Node *section, Place noticed, bool missing);

/* The empty place just after another. */
static inline Place place_after(Place place) {
    return (Place){place.source, place.offset + place.length, 0};
}
