#include "portfolio/nearest.h"

#include "ddnnf/reason/plans/nearest.h"
#include "portfolio/state.h"
#include "search/improve/near_plan.h"
#include "task/state.h"

static const double CIRCUIT_SHARE = 0.6;

/* Then no engine is needed. */
static bool is_plan_already(Portfolio *portfolio, PlanScope scope, const Sketch *sketch,
                            NearPlan *near) {
    const Task *task = portfolio->board.task;
    Plan *plan = &near->found.plan;
    plan_set(plan, sketch->steps);
    Word *states = plan_replay_applicable(task, plan);
    near->found.exists =
        sketch->least_beginning == NO_ID && plan->count == sketch->steps.count &&
        condition_holds(task, &task->goal, states + plan->count * state_words(task)) &&
        scope_admits(task, portfolio_full_scope(portfolio, scope), plan);
    free(states);
    return near->found.exists;
}

static bool ask_circuit(Portfolio *portfolio, PlanScope scope, const Sketch *sketch, Budget *budget,
                        NearPlan *near, Error *error) {
    PlanSet *set;
    if (!portfolio_view(portfolio, scope, budget, &set, error) ||
        !planset_nearest(set, sketch, budget, &near->found.plan, &near->distance, error))
        return false;
    near->found.exists = near->distance != NO_ID;
    return true;
}

static bool repair(Portfolio *portfolio, PlanScope scope, const Sketch *sketch, Ticks effort,
                   Budget *budget, NearPlan *near, Error *error) {
    existence_free(&near->found);
    if (!portfolio_exists(portfolio, scope, budget, &near->found, error))
        return false;
    if (!near->found.exists)
        return true;
    Plan *plan = &near->found.plan;
    Budget extra;
    budget_extra(&extra, budget, effort);
    if (!approach_sketch(portfolio->analysis, board_plans(&portfolio->board, scope)->scope, sketch,
                         plan, &extra, error) &&
        !error_stopped_short(error))
        return false;
    error_clear(error);
    uint32_t compared;
    near->distance = sketch_distance(sketch, steps_of(plan), &compared);
    near->found.exists = near->distance != NO_ID;
    /* The whole sketch is known to be no plan. */
    near->is_proved = near->distance <= (sketch->least_beginning == NO_ID);
    plan->count = compared;
    portfolio->answerer = ENGINE_SEARCH;
    return true;
}

bool portfolio_nearest(Portfolio *portfolio, PlanScope scope, Sketch sketch, Ticks effort,
                       Budget *budget, NearPlan *near, Error *error) {
    *near = (NearPlan){.is_proved = true};
    Plan possible = {0};
    VECTOR_EACH (step, sketch.steps)
        if (*step != NO_ID)
            VECTOR_PUSH(possible, *step);
    const uint32_t impossible = sketch.steps.count - (uint32_t)possible.count;
    sketch.steps = steps_of(&possible);
    Budget part, slice;
    budget_part(&part, budget, CIRCUIT_SHARE);
    budget_slice(&slice, &part, effort);
    bool done = is_plan_already(portfolio, scope, &sketch, near) ||
                ask_circuit(portfolio, scope, &sketch, effort ? &slice : budget, near, error);
    if (!done && effort && error_stopped_short(error)) {
        error_clear(error);
        done = repair(portfolio, scope, &sketch, effort, budget, near, error);
    }
    near->distance += near->found.exists ? impossible : 0;
    if (!done)
        existence_free(&near->found);
    VECTOR_FREE(possible);
    return done;
}
