/* When each landmark first holds, which landmarks come before which in every plan, and how each
 * fact is first achieved: the natural and the greedy-necessary orderings of Hoffmann, Porteous and
 * Sebastia (JAIR 2004), exactly. */
#pragma once

#include "ddnnf/planset.h"
#include "explain/inquiry.h"

/* Starts with its landmarks' `fact`, the same for all, and `id` set, and the rest {0}. */
typedef struct {
    VECTOR(FirstSteps) landmarks;
    size_t row_words;
    Word *preceding; /* row b holds each a such that "a before b" holds in every plan */
    /* NULL unless the landmarks are facts: */
    IdVector *achievers; /* the sorted operators that first make each true in some plan */
    Word *needs;         /* row b holds each a that every plan has just before that */
} LandmarkOrder;

/* Reads it off `set`, the circuit under the scope, or where that is NULL asks for plans that would
 * widen a window, break an ordering or have another first achiever until there are none. */
MUST_CHECK bool landmark_order_find(Inquiry *inquiry, PlanScope scope, PlanSet *set,
                                    LandmarkOrder *order, Error *error);
void landmark_order_free(LandmarkOrder *order);

/* The positions of the landmarks, sorted so that each comes after all that precede it. */
IdVector landmark_order_sequence(const LandmarkOrder *order);
/* The set of those that precede the landmark with none between. The caller frees it. */
Word *landmark_order_direct(const LandmarkOrder *order, size_t landmark);

static inline Word *landmark_order_needs(const LandmarkOrder *order, size_t landmark) {
    return order->needs + landmark * order->row_words;
}
