/* How the parser makes queries. Every node gets its canonical text as it is made. */
#pragma once

#include "query/query.h"

/* Takes over the atoms. */
Query *query_of_atoms(const Task *task, QueryKind kind, AtomSet atoms, uint32_t step);
/* `kind` is SOMETIME or ALWAYS. Takes over the formula. */
Query *query_over_states(QueryKind kind, Query *formula);
/* `kind` is LENGTH or COST. Takes over the text. */
Query *query_bound(QueryKind kind, int64_t low, int64_t high, char *text);

/* Sets `ids` and `always_true` from what was written. */
void atom_set_match(const Task *task, AtomSet *atoms);
void atom_set_free(AtomSet *atoms);
