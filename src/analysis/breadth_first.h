/* Blind breadth-first search over the states of a task, each paired with what the constraints
 * remember of the steps so far. There are finitely many pairs, so running out of them proves
 * "never". It needs no preparation; the compiler's search, which prunes by heuristics and keeps the
 * edges, is in ddnnf/compile/search.h. */
#pragma once

#include "analysis/analysis.h"
#include "query/query.h"

typedef enum { REACH_OPEN, REACH_FOUND, REACH_NEVER } ReachOutcome;

typedef struct {
    ReachOutcome outcome;
    uint32_t length; /* the least if it is found; otherwise no shorter sequence does it */
} Reach;

typedef struct BreadthFirst BreadthFirst;

/* Borrows the arguments. It stays open once its states take `most_bytes`. */
BreadthFirst *breadth_first_new(Analysis *analysis, const Condition *goal, Constraints constraints,
                                size_t most_bytes);
void breadth_first_free(BreadthFirst *search);

/* Goes on until it is settled, or has tried about `work` more operators, or has grown too large.
 * While it is open, reach->length only rises, also after a failure. */
MUST_CHECK bool breadth_first_run(BreadthFirst *search, size_t work, Budget *budget, Reach *reach,
                                  Error *error);
