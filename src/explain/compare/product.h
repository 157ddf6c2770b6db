/* The product of two tasks: a task in which both take each step at once.
 *
 * It has the first task's facts and fluents, and those of the second that agree with none of them
 * (correspondence.h). So after a small edit it is hardly larger than either. Every step costs 1. */
#pragma once

#include "base/budget.h"
#include "query/query.h"

/* Starts as {0}. */
typedef struct {
    Task *task;
    Query *query; /* see below; NULL stands for one that every plan satisfies */
} TaskProduct;

/* Its plans are the plans that both tasks have. The query says that some step is one whose cost the
 * two do not state alike. */
MUST_CHECK bool product_common(const Task *first, const Task *second, Budget *budget,
                               TaskProduct *product, Error *error);

/* Its plans that satisfy the query are the plans that only the first task has, each with one step
 * more, at which the second is left behind. One of those may be several here, so they are not for
 * counting. Where the second can refuse nothing, it has no operators. */
MUST_CHECK bool product_difference(const Task *first, const Task *second, Budget *budget,
                                   TaskProduct *product, Error *error);

/* A plan of the product, in the operators of the first task. The caller frees it. */
Plan product_steps(const TaskProduct *product, const Plan *plan);
void product_free(TaskProduct *product);
