#include "search/time/ranking.h"

#include "base/ticks.h"

void ranking_free(PlanRanking *ranking) {
    VECTOR_EACH (ranked, ranking->plans)
        VECTOR_FREE(ranked->plan);
    VECTOR_FREE(ranking->plans);
}

void ranking_copy(PlanRanking *copy, const PlanRanking *ranking) {
    ranking_free(copy);
    copy->others_at_least = ranking->others_at_least;
    copy->has_all = ranking->has_all;
    for (size_t i = 0; i < ranking->plans.count && i < copy->wanted; i++) {
        VECTOR_PUSH(copy->plans, ranking->plans.items[i]);
        VECTOR_DETACH(VECTOR_LAST(copy->plans).plan);
    }
}

/* How many plans are faster, or as fast and shorter. */
static size_t count_better(const PlanRanking *ranking, const Task *task, Rational makespan,
                           size_t length) {
    size_t low = 0;
    for (size_t high = ranking->plans.count; low < high;) {
        const size_t middle = (low + high) / 2;
        const RankedPlan *other = &ranking->plans.items[middle];
        if (rational_compare(task->rationals,
                             other->plan.count < length ? RELATION_AT_MOST : RELATION_LESS,
                             other->makespan, makespan))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

void ranking_add(PlanRanking *ranking, const Task *task, const Plan *plan, Rational makespan,
                 bool leads) {
    const size_t first = count_better(ranking, task, makespan, plan->count),
                 end = count_better(ranking, task, makespan, plan->count + 1),
                 place = leads ? first : end;
    if (place == ranking->wanted)
        return;
    ticks_add(100 + 4 * ranking->plans.count);
    for (size_t i = first; i < end; i++)
        if (plans_equal(&ranking->plans.items[i].plan, plan))
            return;
    if (ranking->plans.count == ranking->wanted)
        free(VECTOR_POP(ranking->plans).plan.items);
    VECTOR_RESERVE(ranking->plans, ranking->plans.count + 1);
    RankedPlan *slot = &ranking->plans.items[place];
    memmove(slot + 1, slot, (ranking->plans.count++ - place) * sizeof *slot);
    *slot = (RankedPlan){.makespan = makespan};
    plan_set(&slot->plan, steps_of(plan));
}

size_t ranking_proved(const PlanRanking *ranking, const Task *task) {
    return ranking->has_all ? ranking->plans.count
                            : count_better(ranking, task, ranking->others_at_least, SIZE_MAX);
}
