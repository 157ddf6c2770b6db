/* PDDL conditions in queries: (exists (?d - door) (and (open ?d) (locked ?d))).
 *
 * One is read into a tree, and then written out over the task's objects, without what is constant.
 */
#pragma once

#include "query/query.h"
#include "query/syntax/scanner.h"

/* Whether a connective, a quantifier or an equality of objects comes next, and not an atom with
 * such a name. */
bool condition_is_next(const Scanner *scanner);
/* The caller frees the atoms, also after a failure. */
MUST_CHECK bool scan_condition(Scanner *scanner, AtomSet *atoms);
