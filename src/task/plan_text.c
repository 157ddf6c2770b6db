#include "task/plan_text.h"

#include "task/time/schedule.h"

/* A line `TIME: (action) [DURATION]` for each action. */
static void schedule_write(const Task *task, const PlanSchedule *schedule, Text *out) {
    VECTOR_EACH (action, schedule->actions) {
        time_write(task, action->time, out);
        text_printf(out, ": %s", task->operators[action->op].name.text);
        if (action->duration) {
            text_append(out, " [");
            time_write(task, action->duration, out);
            text_append(out, "]");
        }
        text_append(out, "\n");
    }
}

void plan_write(const Task *task, const Plan *plan, Text *out) {
    if (task_has_time(task)) {
        PlanSchedule schedule = plan_schedule(task, plan, true);
        schedule_write(task, &schedule, out);
        plan_schedule_free(&schedule);
        text_append(out, "; makespan = ");
        cost_write(task, plan_makespan(task, plan), out);
        text_append(out, "\n");
        if (!task->has_costs)
            return;
    } else {
        VECTOR_EACH (step, *plan)
            text_printf(out, "%s\n", task->operators[*step].name.text);
    }
    text_append(out, "; cost = ");
    cost_write(task, plan_cost(task, plan), out);
    text_append(out, task->has_costs ? " (general cost)\n" : " (unit cost)\n");
}
