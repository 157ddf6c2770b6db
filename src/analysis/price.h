/* The price of a choice: the length of the shortest plan that makes it, and the cost of the
 * cheapest. The two may be different plans. */
#pragma once

#include "task/task.h"

/* What no plan has. */
#define NO_PRICE INT64_MAX

typedef enum { MEASURE_LENGTH, MEASURE_COST } Measure;
enum { MEASURE_COUNT = MEASURE_COST + 1 };

/* In steps, or in the task's units of cost. Both are NO_PRICE where it is proved that there is no
 * plan, and `at_most` is while none is known. */
typedef struct {
    Cost at_least, at_most;
} PriceBounds;

typedef struct {
    PriceBounds by[MEASURE_COUNT];
} Price;

#define UNKNOWN_PRICE ((Price){{{0, NO_PRICE}, {0, NO_PRICE}}})

/* Cost counts only where the task has costs that can be compared. */
static inline size_t measures_of(const Task *task) {
    return task->has_costs && !task->costs_outgrow_scale ? MEASURE_COUNT : 1;
}

// NOLINTBEGIN(bugprone-macro-parentheses): `measure` is being declared
#define MEASURES_EACH(measure, task)                                                               \
    for (Measure measure = 0; measure < measures_of(task); measure++)
// NOLINTEND(bugprone-macro-parentheses)

static inline Cost least_cost(Cost a, Cost b) {
    return a < b ? a : b;
}

static inline bool price_is_open(const Price *price, Measure measure) {
    return price->by[measure].at_least < price->by[measure].at_most;
}

static inline void price_raise(Price *price, Measure measure, Cost at_least) {
    if (at_least == NO_PRICE)
        *price = (Price){{{NO_PRICE, NO_PRICE}, {NO_PRICE, NO_PRICE}}};
    else if (at_least > price->by[measure].at_least)
        price->by[measure].at_least = at_least;
}

static inline void price_lower(Price *price, Measure measure, Cost at_most) {
    price->by[measure].at_most = least_cost(price->by[measure].at_most, at_most);
}

/* Takes in other bounds on the same price. */
static inline void price_merge(Price *price, Price other) {
    for (Measure measure = MEASURE_LENGTH; measure <= MEASURE_COST; measure++) {
        price_raise(price, measure, other.by[measure].at_least);
        price_lower(price, measure, other.by[measure].at_most);
    }
}
