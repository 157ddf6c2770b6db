/* Best-first search from the end of a walk, in the manner of LAMA (Richter and Westphal, JAIR
 * 2010): a state is evaluated only when it is taken up, and several open lists alternate, some of
 * which follow preferred operators only. One list may order by novelty (Correa and Seipp, ICAPS
 * 2025), which without FF gives best-first width search (Lipovetzky and Geffner, AAAI 2017). */
#pragma once

#include "analysis/heuristics/landmark_graph.h"
#include "search/find/target.h"

typedef struct {
    bool ff;
    bool lookahead; /* needs ff */
    bool novelty;
    const LandmarkGraph *landmarks; /* optional, and borrowed */
    /* 0 for greedy search. Otherwise it orders by 2 g + half_weights h, and reopens states. */
    uint32_t half_weights;
    bool trusts_ff; /* gives up states whose relaxed plan does not fit, and so proves nothing */
    /* Reaches a target only where forced steps end in a choice, and so proves nothing. */
    bool settles;
} Strategy;

typedef enum {
    SEARCH_PAUSED,    /* its work is used up */
    SEARCH_STOPPED,   /* by the budget, with an error */
    SEARCH_FOUND,     /* it can go on to look for more */
    SEARCH_GAVE_UP,   /* no state is left, but some were passed over */
    SEARCH_EXHAUSTED, /* there is no further way within the bound */
} SearchOutcome;

typedef struct BestFirst BestFirst;

BestFirst *best_first_new(const Walk *from, SearchTarget target, Strategy strategy);
/* Accepts NULL. */
void best_first_free(BestFirst *search);

/* Looks for a way that has at most `most_steps` in all, a bound that must not rise between calls.
 * `found` gets the walk's steps, the way and the tail. */
SearchOutcome best_first_run(BestFirst *search, uint32_t most_steps, Ticks work, Plan *found,
                             Budget *budget, Error *error);
/* A whole search, which is lost if it finds nothing. */
SearchOutcome best_first_try(const Walk *from, SearchTarget target, Strategy strategy,
                             uint32_t most_steps, Ticks work, Plan *found, Budget *budget,
                             Error *error);
