/* What each step of a plan is for, and which steps are independent: its causal links, and the
 * orderings that protect them (explanation-based deordering: Kambhampati and Kedar, AIJ 1994).
 *
 * Every order of the steps that respects the orderings is applicable, lets the same conditional
 * effects happen, and reaches the same parts of the goal, but it need not have a schedule. A
 * disjunction is taken to rest on its first true part, and a derived fact on the facts below it.
 * Steps count from 1; 0 is the start, and the step after the last is the goal. */
#pragma once

#include "base/budget.h"
#include "base/containers/digraph.h"
#include "task/plan.h"

typedef struct {
    uint32_t from, to;
    FactId fact;
    bool negated;
} CausalLink;

typedef struct {
    VECTOR(CausalLink) links; /* in the order of `to` */
    ArcVector orderings;      /* none follows from the others */
    IdVector stages;          /* for each step, the most steps in a chain that ends with it */
    bool is_plan;             /* the steps reach the goal, and keep the task's constraints */
} Deordering;

/* The steps are applicable one after another. The result is to be freed even after a failure. */
MUST_CHECK bool deorder(const Task *task, const Plan *steps, Budget *budget, Deordering *result,
                        Error *error);
void deordering_free(Deordering *deordering);
