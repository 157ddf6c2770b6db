#include "task/time/parallel.h"

#include "task/state.h"
#include "task/time/schedule.h"
#include "task/time/timeline.h"

Plan plan_in_parallel(const Task *task, const Plan *plan, uint32_t fixed) {
    Task untimed = *task;
    untimed.time_rule = TIMES_IGNORED;
    Word *states = plan_states(&untimed, plan);
    Timeline timeline = timeline_new(task, fixed, NULL);
    bool fits = task_has_time(task);
    for (size_t i = 0; fits && i < plan->count; i++)
        fits = timeline_push(&timeline, plan->items[i], states + i * state_words(task));
    Plan sorted = timeline_sorted(&timeline);
    timeline_free(&timeline);
    free(states);
    if (sorted.count < plan->count || !plan_applies(task, &sorted) ||
        (fits && rational_compare(task->rationals, RELATION_GREATER, plan_makespan(task, &sorted),
                                  plan_makespan(&untimed, plan))))
        plan_set(&sorted, steps_of(plan));
    return sorted;
}
