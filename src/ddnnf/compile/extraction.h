/* The circuit of a complete search. Its StateGraph is no circuit itself, since it grows by
 * appending and most of its states may turn out to be dead. */
#pragma once

#include "analysis/finite_domain/layout.h"
#include "ddnnf/compile/graph.h"
#include "ddnnf/trim.h"

typedef Trimmer Extraction;

/* The graph's keys are states in this layout. Without one, the circuit serves only for counts. */
Extraction *extraction_new(const StateGraph *graph, const StateLayout *layout, uint32_t horizon);
#define extraction_run trimmer_run
#define extraction_free trimmer_free
