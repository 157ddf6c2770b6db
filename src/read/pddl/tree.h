/* Reads PDDL text into trees. Unbalanced brackets are reported and mended, so that the other
 * sections can still be checked; the section at fault is marked as damaged. */
#pragma once

#include "read/pddl/syntax.h"

/* Adds the source's definitions. */
void syntax_read(Syntax *syntax, const Source *source);
