/* Plans that really differ: those of a set that are left once reorderings, detours or loops are set
 * aside. Unordered plans are those of Katz, Sohrabi and Udrea (AAAI 2020), and minimal ones those
 * of subset top-quality planning (Katz and Sohrabi, ICAPS 2022).
 *
 * All of it works on the set's own graph, which has the route in it, and so is exact under any. */
#pragma once

#include "ddnnf/planset.h"

typedef enum {
    VARIETY_ALL,
    VARIETY_UNORDERED, /* for each multiset of operators, the first plan that has it */
    VARIETY_MINIMAL,   /* the same, for the multisets that properly contain no plan's */
    VARIETY_LOOPLESS,  /* the plans that visit no state twice */
} Variety;

/* The plans of a variety as a set like any other, which is to be freed like planset_narrow's
 * result. Narrowing it chooses among those plans, so a route must be applied first. Without loops
 * that makes no difference. */
MUST_CHECK bool planset_of_variety(PlanSet *set, Variety variety, Budget *budget, PlanSet **result,
                                   Error *error);

/* Gives the plans of a variety in order of rank, without counting them first. */
typedef struct VarietyCursor VarietyCursor;

/* Borrows the set. */
VarietyCursor *variety_cursor_new(PlanSet *set, Variety variety);
/* *plan is NULL after the last plan, and otherwise valid until the next call. After a failure the
 * cursor can only be freed. */
MUST_CHECK bool variety_cursor_next(VarietyCursor *cursor, Budget *budget, const Plan **plan,
                                    Error *error);
/* Its set without symmetry reduction, or NULL where that is too large. */
PlanSet *variety_cursor_concrete(const VarietyCursor *cursor);
void variety_cursor_free(VarietyCursor *cursor);

/* Unlike planset_of_variety, it does not keep the plans that it has counted. */
MUST_CHECK bool variety_count(PlanSet *set, Variety variety, Budget *budget, mpz_t count,
                              Error *error);
/* Facts and steps depend on the order, so a multiset is judged by all the plans that have it. */
MUST_CHECK bool variety_verdicts(PlanSet *set, Variety variety, AtomKind kind, Budget *budget,
                                 Verdicts *verdicts, Error *error);

/* How many plans of the set have the same multiset of operators as the cursor's latest. Fails with
 * ERROR_SIZE where that takes a graph of more than `most_nodes`. */
MUST_CHECK bool variety_orderings(const VarietyCursor *cursor, const Plan *plan, size_t most_nodes,
                                  Budget *budget, mpz_t count, Error *error);
