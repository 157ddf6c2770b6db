/* Literals that stand for queries and atoms, over a complete encoding.
 *
 * Each is only defined, never required, so making one changes no answer. Each is made once. */
#pragma once

#include "query/listing/atoms.h"
#include "sat/encode/encoding.h"
#include "sat/encode/number.h"

/* Starts as {.encoding = ...}. */
typedef struct {
    Encoding *encoding;
    Interner texts; /* of the queries defined so far */
    IdVector lits;  /* for each of those */
    Lit *occurs[2]; /* for each operator and for each fact, or NO_ID; NULL until needed */
    Number *cost;   /* of the plan; NULL until needed */
} Definitions;

void definitions_free(Definitions *definitions);

/* The parts that were finished when the budget ran out are kept. */
MUST_CHECK bool define_query(Definitions *definitions, const Query *query, Budget *budget, Lit *lit,
                             Error *error);
Lit define_atom(Definitions *definitions, const AtomRange *range, AtomIndex atom);
