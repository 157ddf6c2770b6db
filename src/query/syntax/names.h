/* Reads a written atom and resolves its names against the task's vocabulary. */
#pragma once

#include "query/query.h"
#include "query/syntax/scanner.h"

typedef enum { ANY_ATOM, ONLY_OPERATORS, ONLY_FACTS } AtomChoice;

/* Reads `(name argument...)` or `name`, with or without `op:` or `fact:`, and stops before any @.
 * `atoms` starts as {0}, and the caller frees it, also after a failure. */
MUST_CHECK bool scan_atoms(Scanner *scanner, AtomChoice choice, AtomSet *atoms);
/* The same, and a bare name stands for all atoms of its action or predicate. One that is neither,
 * or follows `obj:`, stands for the operators that have this object. */
MUST_CHECK bool scan_atoms_or_name(Scanner *scanner, AtomChoice choice, AtomSet *atoms);
/* As that, for a listing, where an object may select facts too. Adds the atoms to a set of ids. */
MUST_CHECK bool scan_pattern(Scanner *scanner, bool facts, Word *ids);
/* Reads an object, or a variable that is in force. */
MUST_CHECK bool scan_object(Scanner *scanner, uint32_t *object);
MUST_CHECK bool scan_type(Scanner *scanner, const ObjectType **type);
/* Reads `(function object...)` as a fluent or its constant value, and appends its spelling. */
MUST_CHECK bool scan_function(Scanner *scanner, Quantity *leaf, Text *spelling);
/* Reads the number or the range that follows an @. Without an end, *last is NO_ID. */
MUST_CHECK bool scan_steps(Scanner *scanner, bool facts, const char *expected, uint32_t *first,
                           uint32_t *last);
