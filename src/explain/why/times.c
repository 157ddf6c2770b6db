#include "explain/why/times.h"

#include "read/variant.h"
#include "task/time/event.h"
#include "task/time/parallel.h"

/* The share of their time that actions may take is found to one in so many. */
enum { HASTES = 64, SLIGHT_HASTE = 1000 };
/* Of the effort: for a question that decides the reason, and for one of the bisection. */
static const double REASON_SHARE = 0.25, BISECTION_SHARE = 0.03;

static Ticks effort_for(const Inquiry *inquiry, double share) {
    const Ticks left = (inquiry->effort > 0 ? inquiry->effort : 0) + inquiry->diagnosis_effort;
    return EFFORT_GLANCE + (Ticks)(share * (double)left);
}

/* With no trajectory constraints. */
static Task retimed(const Task *task, Condition goal, TimeRule rule) {
    Task copy = *task;
    copy.goal = goal;
    copy.time_rule = rule;
    copy.constraint_count = 0;
    copy.storage = NULL;
    return copy;
}

Task task_with_ties(const Space *space) {
    const Task *task = space_task(space);
    Task tied = retimed(task, task->goal, TIMES_MAY_TIE);
    tied.constraint_count = task->constraint_count;
    return tied;
}

static bool bounds_makespan(Constraints constraints) {
    VECTOR_EACH (query, constraints)
        if (query_has_kind(*query, QUERY_MAKESPAN))
            return true;
    return false;
}

static void add_misfit(const Inquiry *inquiry, const Task *untimed, const TimeBounds *bounds,
                       Explanation *explanation) {
    Misfit *misfit = &explanation->misfit;
    misfit_describe(inquiry->model, untimed, bounds, misfit);
    VECTOR_EACH (suspect, misfit->suspects)
        remarks_add(&explanation->chain, suspect->reason.place, "%s", suspect->reason.text);
    if (misfit->suspects.count)
        explanation->place = misfit->suspects.items[0].reason.place;
}

/* Where no haste meets a bound on the makespan, a real plan tells more than one without times. */
static bool ignore_makespan(Inquiry *inquiry, const Task *untimed, Constraints constraints,
                            Plan *plan, Error *error) {
    Queries others = {0};
    VECTOR_EACH (query, constraints)
        if (!query_has_kind(*query, QUERY_MAKESPAN))
            VECTOR_PUSH(others, *query);
    const Task timed = retimed(untimed, untimed->goal, TIMES_INCREASE);
    const bool finished = reach_example(inquiry, &timed, (Constraints){others.items, others.count},
                                        effort_for(inquiry, BISECTION_SHARE),
                                        &(ReachOutcome){REACH_OPEN}, plan, error);
    VECTOR_FREE(others);
    return finished;
}

/* Steps that only happen to come in turn are not to be blamed together. */
static void drop_needless_order(const Task *task, Constraints constraints, Plan *plan) {
    Plan parallel = plan_in_parallel(task, plan, 0);
    bool holds = true;
    VECTOR_EACH (query, constraints)
        holds = holds && query_holds(task, *query, &parallel);
    if (holds)
        plan_set(plan, steps_of(&parallel));
    VECTOR_FREE(parallel);
}

/* Replaces the misfit's plan, which is one of `untimed`, by a nearer miss, and describes that. */
static bool find_nearest_miss(Inquiry *inquiry, const Task *untimed, Constraints constraints,
                              Explanation *explanation, Error *error) {
    Plan *plan = &explanation->misfit.plan;
    Task hasty = retimed(untimed, untimed->goal, TIMES_MAY_TIE);
    int64_t enough = -1, too_slow = HASTES;
    while (too_slow - enough > 1) {
        const int64_t middle = (enough + too_slow) / 2;
        hasty.haste = rational_fraction(hasty.rationals, middle, HASTES);
        ReachOutcome outcome;
        if (!reach_example(inquiry, &hasty, constraints, effort_for(inquiry, BISECTION_SHARE),
                           &outcome, plan, error))
            return false;
        if (outcome == REACH_FOUND)
            drop_needless_order(&hasty, constraints, plan);
        *(outcome == REACH_FOUND ? &enough : &too_slow) = middle;
    }
    if (enough < 0 && bounds_makespan(constraints)) {
        too_slow = HASTES;
        if (!ignore_makespan(inquiry, untimed, constraints, plan, error))
            return false;
    }
    /* What is too slow even for that haste is what misses by the most. */
    hasty.time_rule = TIMES_IGNORED;
    hasty.haste = rational_fraction(hasty.rationals, too_slow, HASTES);
    TimeBounds bounds = {0};
    if (plan_time_conflict(&hasty, plan, &bounds) || bounds_makespan(constraints) ||
        plan_time_conflict(untimed, plan, &bounds))
        add_misfit(inquiry, untimed, &bounds, explanation);
    VECTOR_FREE(bounds);
    return true;
}

bool find_tied_plan(Inquiry *inquiry, Constraints constraints, Ticks effort, ReachOutcome *outcome,
                    Plan *plan, Error *error) {
    const Task tied = task_with_ties(inquiry->space);
    if (!reach_by_clocks(inquiry, &tied, constraints, effort, outcome, plan, error))
        return false;
    if (*outcome != REACH_FOUND)
        return true;
    /* With actions ever so little faster, a fast plan has no tie that it can do without. */
    Task hasty = tied;
    hasty.time_rule = TIMES_INCREASE;
    hasty.haste = rational_fraction(hasty.rationals, SLIGHT_HASTE - 1, SLIGHT_HASTE);
    const PlanScope scope = {NO_HORIZON, constraints};
    if (!plan_applies(&hasty, plan) || !scope_admits(&hasty, scope, plan))
        return true;
    Portfolio *portfolio = portfolio_new(&hasty, ENGINE_AUTO, 1);
    Plan loose = {0};
    plan_set(&loose, steps_of(plan));
    portfolio_hasten(portfolio, scope, inquiry->budget, &loose);
    portfolio_free(portfolio);
    if (plan_applies(&tied, &loose) && scope_admits(&tied, scope, &loose))
        plan_set(plan, steps_of(&loose));
    VECTOR_FREE(loose);
    return true;
}

static bool seek_untimed(Inquiry *inquiry, const Task *untimed, Constraints constraints,
                         ReachOutcome *outcome, Explanation *explanation, Error *error) {
    *outcome = REACH_OPEN;
    return !(task_has_zone(untimed) || bounds_makespan(constraints)) ||
           reach_example(inquiry, untimed, constraints, effort_for(inquiry, REASON_SHARE), outcome,
                         &explanation->misfit.plan, error);
}

static void explain_ties(const Inquiry *inquiry, const Task *untimed, const Query *query,
                         Explanation *explanation) {
    TimeBounds bounds = {0};
    if (plan_time_conflict(untimed, &explanation->misfit.plan, &bounds))
        add_misfit(inquiry, untimed, &bounds, explanation);
    VECTOR_FREE(bounds);
    const char *clause = explanation->misfit.clause;
    explanation_sum_up(explanation, REASON_SIMULTANEOUS,
                       "Every plan%s%s needs two events at one instant, and such plans are not "
                       "counted.",
                       query ? " with " : "", query ? query->text : "");
    if (clause)
        explanation_detail(explanation, "In one of them, no time is to spare: %s.", clause);
}

static void sum_up_time(const Query *query, bool is_plan, bool is_late, Explanation *explanation) {
    if (!query)
        explanation_sum_up(
            explanation, REASON_TIME,
            "There is no plan of any length, but there would be if any times would do.");
    else if (is_late)
        explanation_sum_up(explanation, REASON_TIME, "No plan of any length is fast enough for %s.",
                           query->text);
    else
        explanation_sum_up(explanation, REASON_TIME,
                           "No %s of any length has %s, but one would if any times would do.",
                           is_plan ? "plan" : "sequence of steps", query->text);
    if (explanation->misfit.clause)
        explanation_detail(explanation,
                           "In the nearest miss, %s. Other attempts may fail for other reasons.",
                           explanation->misfit.clause);
    if (is_late)
        explanation_advise(explanation, "`fastest` finds the least makespan.");
}

bool explain_times(Inquiry *inquiry, Condition goal, const Query *query, ReachOutcome *untimed,
                   Explanation *explanation, Error *error) {
    const Task task = retimed(inquiry->task, goal, TIMES_IGNORED),
               tied = task_with_ties(inquiry->space);
    const Constraints constraints = {&query, query != NULL};
    if (!seek_untimed(inquiry, &task, constraints, untimed, explanation, error))
        return false;
    if (*untimed != REACH_FOUND)
        return true;
    const bool is_plan = reach_is_whole_goal(inquiry->task, &goal);
    ReachOutcome ties = REACH_NEVER;
    if (is_plan && !find_tied_plan(inquiry, constraints, effort_for(inquiry, REASON_SHARE), &ties,
                                   &explanation->misfit.plan, error))
        return false;
    if (ties == REACH_FOUND) {
        explain_ties(inquiry, &task, query, explanation);
        return true;
    }
    if (!find_nearest_miss(inquiry, &task, constraints, explanation, error))
        return false;
    sum_up_time(query, is_plan, query && query->kind == QUERY_MAKESPAN, explanation);
    if (is_plan && tied.constraint_count)
        explanation_detail(explanation, "All of that leaves the task's constraints aside.");
    if (ties == REACH_OPEN) {
        explanation_detail(explanation,
                           "Not finished: whether two events at one instant would help is open.");
        explanation_leave_open(explanation, 0);
    }
    if (inquiry->task->sequential)
        return explain_overlap(inquiry, query, &(bool){false}, explanation, error);
    if (!query)
        explanation_advise(explanation, "`repair` looks for a number or a timing that would do.");
    return true;
}

/* `condition` opens the sentence. */
static bool add_nearest_miss(Inquiry *inquiry, Constraints constraints, const char *condition,
                             Explanation *explanation, Error *error) {
    const Task task = retimed(inquiry->task, inquiry->task->goal, TIMES_IGNORED);
    ReachOutcome untimed;
    if (!seek_untimed(inquiry, &task, constraints, &untimed, explanation, error) ||
        (untimed == REACH_FOUND &&
         !find_nearest_miss(inquiry, &task, constraints, explanation, error)))
        return false;
    if (explanation->misfit.clause)
        explanation_detail(explanation, "%s. In the nearest miss that was found, %s.", condition,
                           explanation->misfit.clause);
    return true;
}

bool blame_times(Inquiry *inquiry, PlanScope scope, const Query *query, Explanation *explanation,
                 Error *error) {
    scope = query ? scope_with(scope, query) : scope;
    const bool finished =
        add_nearest_miss(inquiry, scope.constraints, "Only time is in the way", explanation, error);
    if (query)
        scope_release(&scope);
    return finished;
}

bool suspect_times(Inquiry *inquiry, Explanation *explanation, Error *error) {
    return add_nearest_miss(inquiry, (Constraints){0},
                            "There would be a plan if any times would do", explanation, error);
}

/* ---- One action at a time ---- */

/* Whether there is such a plan with overlap if any times would do, and then with a schedule. */
static bool try_overlap(const Task *task, const Query *query, Budget *budget,
                        ReachOutcome outcomes[2], Error *error) {
    Query *own = NULL;
    if (query && !query_parse(task, query->text, &own, error))
        return false;
    bool finished = true;
    for (int timed = 0; finished && timed < 2 && (!timed || outcomes[0] == REACH_FOUND); timed++) {
        const Task copy = retimed(task, task->goal, timed ? TIMES_INCREASE : TIMES_IGNORED);
        Existence answer = {0};
        finished = find_short_plan(&copy, (Constraints){(const Query *const *)&own, own != NULL},
                                   budget, &answer, error);
        outcomes[timed] = !finished ? REACH_OPEN : answer.exists ? REACH_FOUND : REACH_NEVER;
        existence_free(&answer);
    }
    query_free(own);
    return finished;
}

bool explain_overlap(Inquiry *inquiry, const Query *query, bool *is_mistake,
                     Explanation *explanation, Error *error) {
    const LoadedTask *base = space_loaded(inquiry->space);
    Budget attempt;
    budget_extra(&attempt, inquiry->budget, effort_for(inquiry, REASON_SHARE));
    LoadedTask loaded = {0};
    ReachOutcome outcomes[2] = {REACH_OPEN, REACH_OPEN};
    const bool finished = read_again(base->model, NULL, base->flags & ~(unsigned)READ_SEQUENTIAL,
                                     &attempt, &loaded, error) &&
                          try_overlap(loaded.task, query, &attempt, outcomes, error);
    loaded_task_free(&loaded);
    *is_mistake = outcomes[0] == REACH_NEVER;
    if (outcomes[1] == REACH_FOUND && explanation->reason == REASON_UNSETTLED)
        explanation_advise(
            explanation,
            "There is a plan if actions may overlap, as they do without --sequential.");
    else if (outcomes[1] == REACH_FOUND)
        explanation_advise(
            explanation, "%s needs actions to overlap%s: without --sequential, there is a plan%s.",
            query ? "That" : "The model",
            inquiry->task->first_timed ? " each other or a timed literal" : "",
            query ? " with it" : "");
    else if (outcomes[1] == REACH_NEVER)
        explanation_advise(explanation,
                           "With overlap there is no plan either, but only for its times. Without "
                           "--sequential, `why` says which do not fit.");
    else if (!finished)
        explanation_advise(explanation,
                           "The model may be right and need actions to overlap, so no change is "
                           "offered. If it does not, `repair` looks for one.");
    /* Some models can be read only one action at a time. */
    if (!finished && error->kind == ERROR_INPUT)
        error_clear(error);
    return attempt_end(inquiry, &attempt, !error->kind, error);
}
