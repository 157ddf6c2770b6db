/* Numeric comparisons in queries, written as in PDDL: (>= (fuel truck) 3). */
#pragma once

#include "query/query.h"
#include "query/syntax/scanner.h"

/* Whether a comparison comes next, and not an atom of a predicate with such a name. */
bool comparison_is_next(const Scanner *scanner);
/* The caller frees the atoms, also after a failure. */
MUST_CHECK bool scan_comparison(Scanner *scanner, AtomSet *atoms);
/* For a comparison of the task itself. */
AtomSet comparison_atoms(const Task *task, const Comparison *comparison);
