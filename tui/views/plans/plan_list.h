/* The left side of the Plans view: a histogram, and plans of one kind, fetched as they are needed.
 */
#pragma once

#include "tui/views/view.h"

/* `o` goes through the first four. */
typedef enum {
    LIST_MINIMAL,
    LIST_UNORDERED,
    LIST_LOOPLESS,
    LIST_SHORTEST,
    LIST_CHEAPEST,
    LIST_FASTEST,
    LIST_RANDOM
} PlanListKind;

/* Starts as {0}. */
typedef struct {
    PlanListKind kind;
    bool is_chosen; /* otherwise the task decides the kind */
    size_t count;   /* of the plans that are known to exist, at the position's revision */
    uint64_t revision;
    bool wants_count;
} PlanList;

typedef struct {
    const Answer *answer;                    /* that holds it, or will */
    const json_t *steps;                     /* NULL until then */
    const char *cost, *orderings, *makespan; /* each "" if it is not known */
} ListedPlan;

/* Returns the plan under the list's cursor. `marked` may be NULL. */
ListedPlan plan_list_draw(Navigator *navigator, PlanList *plans, List *list, const json_t *marked,
                          Rect area);
