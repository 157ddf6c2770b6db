#include "search/time/hastener.h"

#include "search/time/fastest.h"
#include "task/time/schedule.h"

enum { BY_PLANNER, BY_SCHEDULER, BY_SWAPS, BY_PROOF, HASTENING_METHODS };
/* The scheduler has most of the work, until it has had this much without finding a better plan. */
static const Ticks PATIENCE = MEGATICKS(150);

struct Hastener {
    Planner *planner;
    const SearchProblem *problem;
    PlanRanking ranking;
    FastestSearch *proof;
    Turns turns;
    Plan leader, scheduled;      /* the ranking's first and the scheduler's best, as last seen */
    Ticks scheduling, last_gain; /* its work: all, and up to that plan */
};

Hastener *hastener_new(Planner *planner) {
    Hastener *hastener = NEW(Hastener);
    *hastener = (Hastener){planner, planner_incumbent(planner)->problem, .ranking.wanted = 1};
    return hastener;
}

void hastener_release(Hastener *hastener) {
    if (!hastener)
        return;
    fastest_search_free(hastener->proof);
    hastener->proof = NULL;
}

void hastener_free(Hastener *hastener) {
    if (!hastener)
        return;
    hastener_release(hastener);
    ranking_free(&hastener->ranking);
    VECTOR_FREE(hastener->leader);
    VECTOR_FREE(hastener->scheduled);
    free(hastener);
}

/* The best plan goes through the scheduler, so that none of its actions waits without a reason. */
static void share_best(Hastener *hastener) {
    Scheduler *scheduler = planner_scheduler(hastener->planner);
    PlanRanking *ranking = &hastener->ranking;
    const Task *task = hastener->problem->task;
    if (ranking->plans.count && !plans_equal(&ranking->plans.items->plan, &hastener->leader)) {
        plan_set(&hastener->leader, steps_of(&ranking->plans.items->plan));
        scheduler_offer(scheduler, &hastener->leader);
    }
    const Plan *best = scheduler_best(scheduler);
    if (!best || (ranking->plans.count && plans_equal(best, &hastener->scheduled)))
        return;
    plan_set(&hastener->scheduled, steps_of(best));
    hastener->last_gain = hastener->scheduling;
    ranking_add(ranking, task, best, plan_makespan(task, best), true);
}

static bool run_planner(Hastener *hastener, Ticks work, Budget *budget, Error *error) {
    const Incumbent *incumbent = planner_incumbent(hastener->planner);
    const bool ok = planner_run(hastener->planner, NO_HORIZON, work, budget, error);
    if (incumbent_has_plan(incumbent))
        scheduler_offer(planner_scheduler(hastener->planner), &incumbent->best.plan);
    hastener->ranking.has_all |= incumbent_is_refuted(incumbent);
    return ok;
}

/* Most plans are as fast with some events in another order, which spares the proof finding them. */
static void swap_events(Hastener *hastener) {
    const SearchProblem *problem = hastener->problem;
    PlanRanking *ranking = &hastener->ranking;
    const size_t proved = ranking_proved(ranking, problem->task);
    Plan plan = {0};
    plan_set(&plan, steps_of(&ranking->plans.items[draw(problem->tools, proved)].plan));
    if (plan.count > 1) {
        OperatorId *pair = &plan.items[draw(problem->tools, plan.count - 1)];
        const OperatorId first = pair[0];
        pair[0] = pair[1];
        pair[1] = first;
    }
    if (is_plan_of(problem, &plan))
        ranking_add(ranking, problem->task, &plan, plan_makespan(problem->task, &plan), false);
    VECTOR_FREE(plan);
}

static bool run_method(Hastener *hastener, size_t method, Budget *budget, Error *error) {
    switch (method) {
    case BY_PLANNER:
        return run_planner(hastener, TURN_TICKS, budget, error);
    case BY_SCHEDULER:
        return scheduler_take_turn(planner_scheduler(hastener->planner), budget, error);
    case BY_SWAPS:
        swap_events(hastener);
        return true;
    default:
        if (!hastener->proof)
            hastener->proof = fastest_search_new(hastener->problem, &hastener->ranking);
        return fastest_search_take_turn(hastener->proof, budget, error);
    }
}

static bool take_turn(Hastener *hastener, Budget *budget, Error *error) {
    const bool has_plan = hastener->ranking.plans.count > 0;
    const bool is_gaining = hastener->scheduling < PATIENCE + 3 * hastener->last_gain;
    const bool has_fastest = ranking_proved(&hastener->ranking, hastener->problem->task) > 0;
    const uint32_t shares[] = {
        [BY_PLANNER] = has_plan || planner_is_done(hastener->planner, NO_HORIZON) ? 0 : 12,
        [BY_SCHEDULER] = !has_plan || has_fastest ? 0
                         : is_gaining             ? 12
                                                  : 1,
        [BY_SWAPS] = has_fastest,
        [BY_PROOF] = 3};
    const size_t method = turns_next(&hastener->turns, shares, HASTENING_METHODS);
    const Ticks before = ticks_now();
    const bool ok = run_method(hastener, method, budget, error);
    hastener->scheduling += method == BY_SCHEDULER ? ticks_now() - before : 0;
    share_best(hastener);
    turns_charge(&hastener->turns, method, shares[method], ticks_now() - before);
    return ok;
}

bool hastener_run(Hastener *hastener, PlanRanking *ranking, Budget *budget, Error *error) {
    PlanRanking *known = &hastener->ranking;
    bool ok = run_planner(hastener, 0, budget, error);
    share_best(hastener);
    for (size_t proved;
         ok && !known->has_all &&
         (proved = ranking_proved(known, hastener->problem->task)) < ranking->wanted;) {
        /* The proof for one plan is by far the quickest, so it comes first. */
        if (proved == known->wanted) {
            hastener_release(hastener);
            known->wanted = ranking->wanted;
        }
        ok = budget_poll(budget, error) && take_turn(hastener, budget, error);
    }
    ranking_copy(ranking, known);
    return ok;
}
