/* How many plans there are of each cost. */
#pragma once

#include "ddnnf/costs/cost_graph.h"
#include "query/listing/atoms.h"

typedef struct {
    Cost cost;
    mpz_t plans;
} CostBar;

/* In the order of the costs, and only those that some plan has. */
typedef VECTOR(CostBar) CostHistogram;

/* It is to be freed even after a failure. */
MUST_CHECK bool cost_histogram_of(const CostGraph *graph, CostHistogram *histogram, Work *work);
void cost_histogram_free(CostHistogram *histogram);
