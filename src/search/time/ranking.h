/* The fastest plans that are known, and how far that is proved. */
#pragma once

#include "task/plan.h"

typedef struct {
    Plan plan;
    Rational makespan;
} RankedPlan;

/* Starts as {wanted}, which is positive. */
typedef struct {
    uint64_t wanted;
    VECTOR(RankedPlan) plans; /* distinct, fastest first, and at most as many as are wanted */
    Rational others_at_least; /* the makespan of any other plan; undefined while nothing is known */
    bool has_all;             /* no other plan belongs in it */
} PlanRanking;

void ranking_free(PlanRanking *ranking);
/* Gives `copy`, which holds a ranking, the bounds and as many of the plans as it wants. */
void ranking_copy(PlanRanking *copy, const PlanRanking *ranking);
/* Among equally fast plans the shorter comes first, and then one that `leads`, or the older. */
void ranking_add(PlanRanking *ranking, const Task *task, const Plan *plan, Rational makespan,
                 bool leads);
/* How many of its plans are proved to be the fastest. */
size_t ranking_proved(const PlanRanking *ranking, const Task *task);
