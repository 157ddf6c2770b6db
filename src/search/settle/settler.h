/* Settles the candidates of one listing from both sides, by methods that take turns. Those that
 * have lately settled the most get the most work. */
#pragma once

#include "query/listing/partial_verdicts.h"
#include "search/planner.h"

typedef struct Settler Settler;

/* Borrows the planner. */
Settler *settler_new(Planner *planner, PartialVerdicts *known, Candidates wanted);
/* Accepts NULL. */
void settler_free(Settler *settler);
/* Whether its work so far bears on these verdicts, which may be a copy of those it had. */
bool settler_suits(const Settler *settler, const PartialVerdicts *known, Candidates wanted);

/* Works until the wanted candidates are settled. */
MUST_CHECK bool settler_run(Settler *settler, PartialVerdicts *known, Budget *budget, Error *error);
