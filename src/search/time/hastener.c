#include "search/time/hastener.h"

#include "search/time/fastest.h"
#include "task/time/schedule.h"

enum { BY_PLANNER, BY_SCHEDULER, BY_PROOF, HASTENING_METHODS };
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
    *hastener = (Hastener){planner, .problem = planner_incumbent(planner)->problem};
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

static bool take_turn(Hastener *hastener, Budget *budget, Error *error) {
    const bool has_plan = hastener->ranking.plans.count > 0;
    const bool is_gaining = hastener->scheduling < PATIENCE + 3 * hastener->last_gain;
    const bool has_fastest = ranking_proved(&hastener->ranking, hastener->problem->task) > 0;
    const uint32_t shares[] = {
        [BY_PLANNER] = has_plan || planner_is_done(hastener->planner, NO_HORIZON) ? 0 : 12,
        [BY_SCHEDULER] = !has_plan || has_fastest ? 0
                         : is_gaining             ? 12
                                                  : 1,
        [BY_PROOF] = 3};
    const size_t method = turns_next(&hastener->turns, shares, HASTENING_METHODS);
    if (method == BY_PROOF && !hastener->proof)
        hastener->proof = fastest_search_new(hastener->problem, &hastener->ranking);
    const Ticks before = ticks_now();
    const bool ok = method == BY_PLANNER ? run_planner(hastener, TURN_TICKS, budget, error)
                    : method == BY_SCHEDULER
                        ? scheduler_take_turn(planner_scheduler(hastener->planner), budget, error)
                        : fastest_search_take_turn(hastener->proof, budget, error);
    hastener->scheduling += method == BY_SCHEDULER ? ticks_now() - before : 0;
    share_best(hastener);
    turns_charge(&hastener->turns, method, shares[method], ticks_now() - before);
    return ok;
}

bool hastener_run(Hastener *hastener, PlanRanking *ranking, Budget *budget, Error *error) {
    if (hastener->ranking.wanted != ranking->wanted) {
        hastener_release(hastener);
        ranking_free(&hastener->ranking);
        hastener->ranking = (PlanRanking){.wanted = ranking->wanted};
    }
    bool ok = run_planner(hastener, 0, budget, error);
    share_best(hastener);
    while (ok && !ranking_is_whole(&hastener->ranking, hastener->problem->task))
        ok = budget_poll(budget, error) && take_turn(hastener, budget, error);
    ranking_copy(ranking, &hastener->ranking);
    return ok;
}
