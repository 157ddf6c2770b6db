#include "search/planner.h"

#include "ddnnf/eager.h"
#include "search/find/agenda.h"
#include "search/find/lower_bound.h"
#include "search/find/runs.h"
#include "search/improve/neighbourhood.h"
#include "search/time/fastest.h"
#include "task/time/event.h"

typedef enum {
    METHOD_REPAIR,
    METHOD_SCHEDULER,
    METHOD_LOOKAHEAD, /* from here on as RunKind */
    METHOD_LAMA,
    METHOD_WIDTH,
    METHOD_BOUNDED,
    METHOD_AGENDA,
    METHOD_WIDTH_AGENDA,
    METHOD_LOWER_BOUND,
    METHOD_WINDOW,
    METHOD_FASTEST,
    METHOD_COUNT,
} PlannerMethod;

/* Most tasks are solved before these would have paid, so each waits for so many evaluations' work:
 * the landmarks, h^2 on the task, and h^2 on the task with its bans. */
enum { BEFORE_LANDMARKS = 20, BEFORE_PRUNING = 4000, BEFORE_MUTEX_PROOF = 150 };

/* With time, the scheduler finds nearly all first plans, and the others mostly refute. */
enum { HOPEFUL_FACTOR = 15 };
/* The agenda by width mostly succeeds within a few starts, or never. */
enum { EARLY_STARTS = 12, EARLY_FACTOR = 12 };

/* Without a plan, and with one. */
static const uint32_t SHARES[METHOD_COUNT][2] = {
    [METHOD_REPAIR] = {8, 2},   [METHOD_LOOKAHEAD] = {4, 2},    [METHOD_LAMA] = {4, 2},
    [METHOD_WIDTH] = {12, 5},   [METHOD_BOUNDED] = {2, 3},      [METHOD_LOWER_BOUND] = {4, 1},
    [METHOD_AGENDA] = {3, 4},   [METHOD_WINDOW] = {0, 12},      [METHOD_SCHEDULER] = {4, 0},
    [METHOD_FASTEST] = {60, 0}, [METHOD_WIDTH_AGENDA] = {1, 0},
};

struct Planner {
    Incumbent incumbent;
    SearchTools *tools;
    uint32_t relaxed_length; /* of a relaxed plan with the prefix; NO_ID at first */
    uint64_t pool_version;   /* whose plans it has tried */
    Turns turns;
    Ticks work;
    uint64_t attempts[METHOD_COUNT];

    Runs runs;
    GoalAgenda agenda, width_agenda;
    CutBound cut_bound;
    MutexProof mutex_proof;
    Scheduler *scheduler;   /* NULL until it is asked for */
    FastestSearch *fastest; /* likewise */
    PlanRanking ranking;    /* its result */
};

Planner *planner_new(const SearchProblem *problem) {
    Planner *planner = NEW(Planner);
    *planner = (Planner){.incumbent = incumbent_new(problem),
                         .tools = problem->tools,
                         .relaxed_length = NO_ID,
                         .ranking.wanted = 1,
                         .agenda = {.incumbent = &planner->incumbent},
                         .width_agenda = {&planner->incumbent, .by_width = true}};
    return planner;
}

Incumbent *planner_incumbent(Planner *planner) {
    return &planner->incumbent;
}

Scheduler *planner_scheduler(Planner *planner) {
    if (!planner->scheduler)
        planner->scheduler = scheduler_new(planner->incumbent.problem);
    return planner->scheduler;
}

void planner_release(Planner *planner) {
    if (planner->scheduler)
        scheduler_release(planner->scheduler);
    fastest_search_free(planner->fastest);
    planner->fastest = NULL;
    runs_release(&planner->runs);
}

void planner_free(Planner *planner) {
    if (!planner)
        return;
    planner_release(planner);
    incumbent_free(&planner->incumbent);
    runs_free(&planner->runs);
    scheduler_free(planner->scheduler);
    ranking_free(&planner->ranking);
    agenda_free(&planner->agenda);
    agenda_free(&planner->width_agenda);
    lmcut_free(planner->cut_bound.lmcut);
    pruned_task_free(planner->mutex_proof.pruned);
    free(planner);
}

void planner_publish(Planner *planner) {
    PlanPool *pool = &planner->tools->pool;
    const bool knows_pool = planner->pool_version == pool->version;
    if (planner->incumbent.has_best)
        plan_pool_add(pool, &planner->incumbent.best.plan);
    if (knows_pool)
        planner->pool_version = pool->version;
}

bool planner_is_done(const Planner *planner, uint32_t enough) {
    const Incumbent *incumbent = &planner->incumbent;
    const size_t length = incumbent->best.plan.count;
    /* A new plan first loses the steps that are plainly useless. */
    return incumbent_is_refuted(incumbent) ||
           (incumbent_has_plan(incumbent) &&
            (length <= incumbent->least_length ||
             (length <= enough && incumbent->trimming.substitutes)));
}

/* One relaxed plan from the start refutes many scopes, and says whether LM-cut could. */
static void find_relaxed_length(Planner *planner) {
    const SearchProblem *problem = planner->incumbent.problem;
    const SearchTarget target = goal_target(problem);
    const Word *state = walk_end(&planner->incumbent.start);
    problem_explore(problem, state);
    if (plan_for_target(problem, state, &target))
        planner->relaxed_length =
            (uint32_t)(problem->scope->prefix.count + planner->tools->ff.length);
    else
        incumbent_raise(&planner->incumbent, UINT32_MAX);
}

static bool has_worked(const Planner *planner, Ticks evaluations) {
    return planner->work > evaluations * planner->tools->evaluation_ticks;
}

static bool applies(const Planner *planner, PlannerMethod method) {
    const Incumbent *incumbent = &planner->incumbent;
    const NormalScope *scope = incumbent->problem->scope;
    const uint32_t bound = incumbent_bound(incumbent);
    switch (method) {
    case METHOD_REPAIR:
        return planner->tools->pool.results.count && scope->plans.constraints.count;
    case METHOD_SCHEDULER:
        return task_has_zone(scope->task) || normal_scope_makespan_bound(scope);
    case METHOD_FASTEST:
        return normal_scope_makespan_bound(scope);
    case METHOD_LAMA:
    case METHOD_WIDTH:
    case METHOD_WIDTH_AGENDA:
        return has_worked(planner, BEFORE_LANDMARKS);
    case METHOD_BOUNDED:
        return bound != NO_HORIZON || scope->max_cost != NO_COST_BOUND ||
               incumbent->problem->allowance_bounds;
    case METHOD_LOWER_BOUND:
        return !planner->cut_bound.is_done &&
               (planner->relaxed_length > bound ||
                (incumbent->has_best && scope->max_length == NO_HORIZON));
    default:
        return true;
    }
}

static bool schedule(Planner *planner, Budget *budget, Error *error) {
    Scheduler *scheduler = planner_scheduler(planner);
    const bool ok = scheduler_take_turn(scheduler, budget, error);
    if (scheduler_best(scheduler)) {
        incumbent_offer(&planner->incumbent, scheduler_best(scheduler));
        /* It has had the first pass, where that needed no zones. */
        planner->incumbent.trimming.substitutes = true;
    }
    return ok;
}

/* Only this search knows when a bound on the makespan can no longer be met. */
static bool meet_makespan_bound(Planner *planner, Budget *budget, Error *error) {
    Incumbent *incumbent = &planner->incumbent;
    const uint32_t most_steps = incumbent->problem->scope->max_length;
    if (!planner->fastest)
        planner->fastest = fastest_search_new(incumbent->problem, &planner->ranking);
    const bool ok = fastest_search_take_turn(planner->fastest, budget, error);
    if (planner->ranking.plans.count)
        incumbent_offer(incumbent, &planner->ranking.plans.items->plan);
    else if (planner->ranking.has_all)
        incumbent_raise(incumbent, most_steps == NO_HORIZON ? UINT32_MAX : most_steps + 1);
    return ok;
}

static bool run_method(Planner *planner, PlannerMethod method, Budget *budget, Error *error) {
    Incumbent *incumbent = &planner->incumbent;
    const uint64_t attempt = planner->attempts[method]++;
    switch (method) {
    case METHOD_REPAIR:
        return repair_known_plan(incumbent, attempt, budget, error);
    case METHOD_SCHEDULER:
        return schedule(planner, budget, error);
    case METHOD_FASTEST:
        return meet_makespan_bound(planner, budget, error);
    case METHOD_AGENDA:
        return agenda_follow(&planner->agenda, budget, error);
    case METHOD_WIDTH_AGENDA:
        return agenda_follow(&planner->width_agenda, budget, error);
    case METHOD_LOWER_BOUND:
        return cut_bound_raise(&planner->cut_bound, incumbent, budget, error);
    case METHOD_WINDOW:
        return replan_window(incumbent, attempt, budget, error);
    default:
        return runs_continue(&planner->runs, (RunKind)(method - METHOD_LOOKAHEAD), incumbent,
                             budget, error);
    }
}

static bool take_turn(Planner *planner, Budget *budget, Error *error) {
    Incumbent *incumbent = &planner->incumbent;
    uint32_t shares[METHOD_COUNT];
    for (PlannerMethod method = 0; method < METHOD_COUNT; method++)
        shares[method] = applies(planner, method) ? SHARES[method][incumbent->has_best] : 0;
    if (!planner->scheduler || scheduler_is_hopeful(planner->scheduler))
        shares[METHOD_SCHEDULER] *= HOPEFUL_FACTOR;
    if (planner->width_agenda.starts < EARLY_STARTS)
        shares[METHOD_WIDTH_AGENDA] *= EARLY_FACTOR;
    const PlannerMethod method = (PlannerMethod)turns_next(&planner->turns, shares, METHOD_COUNT);
    const Ticks before = ticks_now();
    const bool ok = run_method(planner, method, budget, error) &&
                    (incumbent->trimming.substitutes || incumbent_trim(incumbent, budget, error));
    planner->work += ticks_now() - before;
    turns_charge(&planner->turns, method, shares[method], ticks_now() - before);
    return ok;
}

static bool work_on(Planner *planner, Budget *budget, Error *error) {
    Incumbent *incumbent = &planner->incumbent;
    if (!incumbent->trimming.finished)
        return incumbent_trim(incumbent, budget, error);
    const Word *start = walk_end(&incumbent->start);
    /* The pattern databases may have improved since the last turn. */
    if ((planner->relaxed_length == NO_ID &&
         problem_fails_lmcut(incumbent->problem, start, budget)) ||
        problem_fails_pdbs(incumbent->problem, start, budget)) {
        incumbent_raise(incumbent, UINT32_MAX);
        return true;
    }
    if (planner->relaxed_length == NO_ID) {
        find_relaxed_length(planner);
        return true;
    }
    if (!planner->tools->pruned && (has_worked(planner, BEFORE_PRUNING) ||
                                    (incumbent->problem->allowance_bounds && is_eager())))
        return tools_prune(planner->tools, budget, error);
    if (planner->tools->pruned && !planner->mutex_proof.is_done && !incumbent->has_best &&
        has_worked(planner, BEFORE_MUTEX_PROOF))
        return mutex_proof_run(&planner->mutex_proof, incumbent, budget, error);
    return take_turn(planner, budget, error);
}

bool planner_run(Planner *planner, uint32_t enough, Ticks work, Budget *budget, Error *error) {
    const PlanPool *pool = &planner->tools->pool;
    if (planner->pool_version != pool->version && !incumbent_is_refuted(&planner->incumbent)) {
        planner->pool_version = pool->version;
        try_known_plans(&planner->incumbent);
    }
    for (const Ticks start = ticks_now();
         !planner_is_done(planner, enough) && ticks_now() - start < work;)
        if (!budget_poll(budget, error) || !work_on(planner, budget, error))
            return false;
    return true;
}
