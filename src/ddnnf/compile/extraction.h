/* Cuts the circuit out of a complete search's graph: keeps what lies on a plan, and numbers it in
 * an order that depends on the task alone. */
#pragma once

#include "analysis/finite_domain/layout.h"
#include "ddnnf/compile/graph.h"

typedef struct Extraction Extraction;

/* The graph has labels, and its keys are states in this layout. */
Extraction *extraction_new(const StateGraph *graph, const StateLayout *layout, uint32_t horizon);
void extraction_free(Extraction *extraction);
/* Hands over the circuit. If the budget ends, the next call goes on from there. */
MUST_CHECK bool extraction_run(Extraction *extraction, Budget *budget, Circuit **circuit,
                               Error *error);
