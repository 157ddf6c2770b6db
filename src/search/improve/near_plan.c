#include "search/improve/near_plan.h"

#include "search/improve/base_plan.h"

enum { EVALUATIONS = 30, FRUITLESS_TRIES_PER_CHANGE = 40, LONGEST_SHORT_RUN = 4 };

typedef struct {
    const Sketch *sketch;
    BasePlan best, rough;
    Walk walk;
    Plan found;
    Ticks work; /* for one search */
    Budget *budget;
    Error *error;
} Approach;

/* Steps beyond the bound on length count before any distance. */
static uint64_t badness(const Approach *approach, const Plan *plan) {
    const NormalScope *scope = approach->walk.problem->scope;
    if (scope->loopless && plan_first_repeat(scope->task, plan) != SIZE_MAX)
        return UINT64_MAX;
    const uint64_t beyond = plan->count > scope->max_length ? plan->count - scope->max_length : 0;
    return beyond << 32 | sketch_distance(approach->sketch, steps_of(plan), &(uint32_t){0});
}

/* Action elimination on what was found, wherever that makes it better. */
static void offer_found(Approach *approach) {
    BasePlan *rough = &approach->rough;
    base_set(rough, steps_of(&approach->found));
    uint64_t least = badness(approach, &rough->plan);
    for (size_t step = rough->plan.count;
         step-- > 0 && budget_poll(approach->budget, approach->error);)
        for (int substitutes = 0; substitutes < 2 && step < rough->plan.count; substitutes++) {
            walk_branch(&approach->walk, &rough->walk, step);
            if (base_follow(rough, &approach->walk, step + 1, substitutes, &approach->found) &&
                badness(approach, &approach->found) < least) {
                base_set(rough, steps_of(&approach->found));
                least = badness(approach, &rough->plan);
            }
        }
    if (least <= badness(approach, &approach->best.plan))
        base_set(&approach->best, steps_of(&rough->plan));
}

/* Takes the step. One that is impossible is left out, or made possible by a short search. */
static void follow_step(Approach *approach, const OperatorId *step) {
    Walk *walk = &approach->walk;
    if (walk_take(walk, *step) || !draw(walk->problem->tools, 3))
        return;
    const Condition *needed = &walk->problem->task->operators[*step].precondition;
    const SearchTarget target = {.atoms = needed->positive, .test = *needed, .tail = {step, 1}};
    const uint32_t most_steps = (uint32_t)walk->steps.count + 1 + LONGEST_SHORT_RUN;
    if (best_first_try(walk, target, (Strategy){.ff = true, .trusts_ff = true}, most_steps,
                       approach->work, &approach->found, approach->budget,
                       approach->error) == SEARCH_FOUND)
        walk_take_all(walk, steps_after(steps_of(&approach->found), walk->steps.count));
}

/* After how many steps of the sketch and of the best plan one of their differences comes. */
static AlignedStep draw_difference(const Approach *approach, bool first) {
    IdList plan = steps_of(&approach->best.plan);
    sketch_distance(approach->sketch, plan, &plan.count);
    Alignment alignment = plans_align(approach->sketch->steps, plan);
    AlignedStep at = {0}, drawn = {0};
    size_t seen = 0;
    VECTOR_EACH (step, alignment) {
        if (step->fate != STEP_KEPT && !(first && seen) &&
            !draw(approach->walk.problem->tools, ++seen))
            drawn = at;
        at.before += step->fate != STEP_INSERTED;
        at.after += step->fate != STEP_DELETED;
    }
    VECTOR_FREE(alignment);
    return drawn;
}

static void try_once(Approach *approach, uint64_t attempt) {
    SearchTools *tools = approach->walk.problem->tools;
    const AlignedStep from = draw_difference(approach, attempt % 8 == 0);
    IdList run = steps_after(approach->sketch->steps, from.before);
    const bool to_the_end = attempt % 4 == 0;
    const uint32_t wanted = 1 + draw(tools, draw(tools, 4) ? LONGEST_SHORT_RUN : run.count + 1);
    run.count = to_the_end || run.count < wanted ? run.count : wanted;
    approach->work = EVALUATIONS * tools->evaluation_ticks * luby(attempt / 16);
    walk_branch(&approach->walk, &approach->best.walk, from.after);
    VECTOR_EACH (step, run)
        follow_step(approach, step);
    if (base_rejoin(&approach->best, &approach->walk,
                    to_the_end ? approach->best.plan.count : from.after, NO_HORIZON, approach->work,
                    &approach->found, approach->budget, approach->error) == SEARCH_FOUND)
        offer_found(approach);
}

bool approach_sketch(Analysis *analysis, const NormalScope *scope, const Sketch *sketch, Plan *plan,
                     Budget *budget, Error *error) {
    SearchTools tools = tools_new(analysis, 0);
    tools_prepare(&tools);
    SearchProblem *problem = problem_new(&tools, scope);
    Approach approach = {sketch,           base_new(problem), base_new(problem), walk_new(problem),
                         .budget = budget, .error = error};
    base_set(&approach.best, steps_of(plan));
    uint64_t least = badness(&approach, plan), fruitless = 0;
    bool going = true;
    for (uint64_t attempt = 0;
         fruitless++ < FRUITLESS_TRIES_PER_CHANGE * least && (going = budget_poll(budget, error));
         attempt++) {
        try_once(&approach, attempt);
        const uint64_t now = badness(&approach, &approach.best.plan);
        fruitless = now < least ? 0 : fruitless;
        least = now;
    }
    plan_set(plan, steps_of(&approach.best.plan));
    base_free(&approach.best);
    base_free(&approach.rough);
    walk_free(&approach.walk);
    VECTOR_FREE(approach.found);
    problem_free(problem);
    tools_free(&tools);
    return going;
}
