#include "search/time/scheduler.h"

#include "search/improve/elimination.h"
#include "search/time/timed_search.h"
#include "search/time/whole_actions.h"
#include "search/turns.h"
#include "task/time/schedule.h"

#include <math.h>

/* The evaluations that a search gets at first: without a plan, and with one. */
enum { FIRST_EVALUATIONS = 300, LATER_EVALUATIONS = 30 };
enum { MOST_EXHAUSTIONS = 3, MOST_HOPEFUL_STARTS = 200 };
/* One search in so many may find a plan that is slower than the record, by at most this part. */
enum { SEARCHES_PER_SETBACK = 8 };
static const double MOST_SETBACK = 0.2;

struct Scheduler {
    const SearchProblem *problem;
    TimedWalk *timed;
    Instant bound; /* on the makespan, from the scope */

    TimedSearch *search;
    uint64_t starts;
    Ticks work_left;
    uint64_t exhaustions; /* of searches without a plan to vary */
    WholeActions *whole;
    bool has_guessed; /* by whole actions */
    Ticks lead;       /* how much more work the searches have had than those */
    Plan found;
    BasePlan rough; /* the same, while it loses the steps that it can do without */
    Elimination trimming;

    VECTOR(TimelineEvent) latest;  /* the plan to vary, in the order in which it was built */
    Instant latest_finish, record; /* its makespan, and the least so far, by the timeline */
    Plan best;
    Rational makespan; /* of the best; undefined while there is none */
};

Scheduler *scheduler_new(const SearchProblem *problem) {
    Scheduler *scheduler = NEW(Scheduler);
    TimedWalk *timed = timed_walk_new(problem);
    *scheduler = (Scheduler){.problem = problem,
                             .timed = timed,
                             .bound = INSTANT_NEVER,
                             .record = INSTANT_NEVER,
                             .rough = base_new(&timed->problem),
                             .trimming = {.substitutes = true}};
    const Query *bound = normal_scope_makespan_bound(problem->scope);
    if (bound)
        scheduler->bound = instant_of(problem->task, bound->amount) +
                           (bound->relation == RELATION_LESS ? -TIMELINE_SLACK : TIMELINE_SLACK);
    return scheduler;
}

void scheduler_release(Scheduler *scheduler) {
    timed_search_free(scheduler->search);
    scheduler->search = NULL;
    whole_actions_free(scheduler->whole);
    scheduler->whole = NULL;
}

void scheduler_free(Scheduler *scheduler) {
    if (!scheduler)
        return;
    scheduler_release(scheduler);
    base_free(&scheduler->rough);
    timed_walk_free(scheduler->timed);
    VECTOR_FREE(scheduler->found);
    VECTOR_FREE(scheduler->latest);
    VECTOR_FREE(scheduler->best);
    free(scheduler);
}

const Plan *scheduler_best(const Scheduler *scheduler) {
    return scheduler->makespan ? &scheduler->best : NULL;
}

bool scheduler_is_hopeful(const Scheduler *scheduler) {
    return scheduler->exhaustions < MOST_EXHAUSTIONS && scheduler->starts < MOST_HOPEFUL_STARTS;
}

/* ---- Taking in plans ---- */

/* Keeps the events if they are a plan of the scope, and no worse than the best. */
static void keep_if_best(Scheduler *scheduler, const Plan *plan) {
    const SearchProblem *problem = scheduler->problem;
    const Rational makespan =
        is_plan_of(problem, plan) ? plan_makespan(problem->task, plan) : RATIONAL_UNDEFINED;
    if (!makespan ||
        rational_compare(problem->task->rationals,
                         plan->count > scheduler->best.count ? RELATION_AT_LEAST : RELATION_GREATER,
                         makespan, scheduler->makespan))
        return;
    scheduler->makespan = makespan;
    plan_set(&scheduler->best, steps_of(plan));
}

/* Makes the events the plan to vary, and keeps them if they are the best. They must be a plan but
 * for their times. False if they have none. */
static bool adopt(Scheduler *scheduler, const Plan *plan) {
    TimedWalk *timed = scheduler->timed;
    if (!timed_walk_set(timed, steps_of(plan)))
        return false;
    scheduler->latest.count = 0;
    VECTOR_APPEND(scheduler->latest, timed->timeline.events);
    const Instant finish = scheduler->latest_finish = timeline_finish(&timed->timeline);
    scheduler->record = finish < scheduler->record ? finish : scheduler->record;
    const Instant gain = instant_of(scheduler->problem->task, scheduler->makespan) - finish;
    if (finish > scheduler->bound ||
        gain < (plan->count < scheduler->best.count ? -TIMELINE_SLACK : TIMELINE_SLACK))
        return true;
    Plan sorted = timeline_sorted(&timed->timeline);
    keep_if_best(scheduler, &sorted);
    /* The scope may read an order that the timeline does not keep. */
    if (!plans_equal(&sorted, &scheduler->best))
        keep_if_best(scheduler, plan);
    VECTOR_FREE(sorted);
    return true;
}

void scheduler_offer(Scheduler *scheduler, const Plan *plan) {
    if (scheduler->makespan && plans_equal(plan, &scheduler->best))
        return;
    const Rational before = scheduler->makespan;
    /* The search at hand keeps its limit, and finds its way back. */
    adopt(scheduler, plan);
    /* Rounded times may hide a small gain. */
    if (scheduler->makespan == before &&
        !rational_compare(scheduler->problem->task->rationals, RELATION_AT_LEAST,
                          plan_makespan(scheduler->problem->task, plan), before))
        keep_if_best(scheduler, plan);
}

/* ---- Searching ---- */

static TimedStrategy draw_strategy(const Scheduler *scheduler) {
    static const uint32_t LOOKAHEADS[] = {UINT32_MAX, 1, 4, UINT32_MAX, 2, 0};
    SearchTools *tools = scheduler->problem->tools;
    const bool has_plan = scheduler->latest.count > 0;
    TimedStrategy strategy = {.thrift = 1,
                              .step_weight = 1,
                              .lookahead = LOOKAHEADS[scheduler->starts % COUNT_OF(LOOKAHEADS)],
                              .long_loans = true,
                              .tops_up = true};
    if (!scheduler->starts)
        return strategy;
    strategy.thrift = ldexp(1, (int)draw(tools, 8) - 5);
    strategy.step_weight = ldexp(1, 2 * (int)draw(tools, 3) - 2);
    strategy.noise = draw(tools, 3) * 0.5;
    strategy.long_loans = draw(tools, 4) > 0;
    strategy.tops_up = draw(tools, 4) > (has_plan ? 1 : 0);
    strategy.novelty = !has_plan;
    return strategy;
}

/* Extends the walk by the latest plan, without the actions that start after some time: all of them,
 * or those on one object. What then no longer applies is left out too. */
static void ruin(Scheduler *scheduler) {
    SearchTools *tools = scheduler->problem->tools;
    const Operator *operators = tools->task->operators;
    const TimelineEvent *first = &scheduler->latest.items[draw(tools, scheduler->latest.count)];
    const IdList objects = operators[first->op].name.arguments;
    const uint32_t object =
        objects.count && draw(tools, 3) ? objects.items[draw(tools, objects.count)] : NO_ID;
    const Instant from = draw(tools, 4) ? first->time : 0;
    for (size_t i = scheduler->timed->walk.steps.count; i < scheduler->latest.count; i++) {
        const TimelineEvent *event = &scheduler->latest.items[i];
        const Operator *op = &operators[event->op];
        bool is_hit = object == NO_ID;
        VECTOR_EACH (argument, op->name.arguments)
            is_hit |= *argument == object;
        if (operator_event(op) == EVENT_END
                ? !is_hit || event->time < from
                : operator_begins_action(op) && !(is_hit && event->time >= from))
            timed_walk_act(scheduler->timed, event->op, operator_begins_action(op));
    }
}

/* A bound that is hard to meet is best met by improving a plan that misses it. And now and then a
 * slightly worse plan will do, to leave a local optimum. */
static Instant draw_limit(const Scheduler *scheduler) {
    SearchTools *tools = scheduler->problem->tools;
    if (!scheduler->latest.count)
        return scheduler->starts % 2 ? scheduler->bound : INSTANT_NEVER;
    const double setback =
        draw(tools, SEARCHES_PER_SETBACK) ? 0 : MOST_SETBACK * random_fraction(&tools->random);
    return later_of(scheduler->latest_finish,
                    scheduler->record + (Instant)(setback * (double)scheduler->record)) +
           TIMELINE_SLACK;
}

static void return_to_prefix(const Scheduler *scheduler, Instant limit) {
    scheduler->timed->limit = limit;
    timed_walk_set(scheduler->timed, steps_of(&scheduler->problem->scope->prefix));
}

/* From the end of the walk, in place of the search at hand. */
static void start_search(Scheduler *scheduler) {
    timed_search_free(scheduler->search);
    scheduler->search = timed_search_new(scheduler->timed, draw_strategy(scheduler));
    scheduler->work_left = (scheduler->latest.count ? LATER_EVALUATIONS : FIRST_EVALUATIONS) *
                           scheduler->problem->tools->evaluation_ticks * luby(scheduler->starts++);
}

static bool continue_search(Scheduler *scheduler, Budget *budget, Error *error) {
    if (!scheduler->search) {
        return_to_prefix(scheduler, draw_limit(scheduler));
        if (scheduler->latest.count)
            ruin(scheduler);
        start_search(scheduler);
    }
    const Ticks before = ticks_now();
    const SearchOutcome outcome = timed_search_run(scheduler->search, TURN_TICKS, budget, error);
    scheduler->work_left -= ticks_now() - before;
    scheduler->exhaustions += outcome == SEARCH_GAVE_UP && !scheduler->latest.count;
    if (outcome == SEARCH_FOUND) {
        plan_set(&scheduler->found, steps_of(&scheduler->timed->walk.steps));
        base_set(&scheduler->rough, steps_of(&scheduler->found));
        scheduler->trimming = (Elimination){.kept = NO_ID};
    }
    if (outcome == SEARCH_FOUND || outcome == SEARCH_GAVE_UP || scheduler->work_left <= 0) {
        timed_search_free(scheduler->search);
        scheduler->search = NULL;
    }
    return outcome != SEARCH_STOPPED;
}

/* A search goes on from as much of that plan as fits. */
static bool guess_by_whole_actions(Scheduler *scheduler, Budget *budget, Error *error) {
    if (!scheduler->whole) {
        timed_walk_set(scheduler->timed, steps_of(&scheduler->problem->scope->prefix));
        scheduler->whole = whole_actions_new(scheduler->timed);
    }
    const Plan *steps;
    if (!whole_actions_take_turn(scheduler->whole, &steps, budget, error))
        return false;
    if (!steps)
        return true;
    return_to_prefix(scheduler, INSTANT_NEVER);
    VECTOR_EACH (op, *steps)
        timed_walk_act(scheduler->timed, *op, true);
    scheduler->has_guessed = true;
    scheduler_release(scheduler);
    start_search(scheduler);
    return true;
}

bool scheduler_take_turn(Scheduler *scheduler, Budget *budget, Error *error) {
    if (!scheduler->trimming.substitutes) {
        if (!eliminate_steps(&scheduler->rough, &scheduler->trimming, 0, budget, error))
            return false;
        if (!adopt(scheduler, &scheduler->rough.plan))
            adopt(scheduler, &scheduler->found);
        return true;
    }
    const bool guesses = scheduler->starts > 1 && !scheduler->latest.count &&
                         !scheduler->has_guessed && scheduler->lead > 0;
    const Ticks before = ticks_now();
    const bool ok = (guesses ? guess_by_whole_actions : continue_search)(scheduler, budget, error);
    scheduler->lead += (guesses ? -1 : 1) * (ticks_now() - before);
    return ok;
}
