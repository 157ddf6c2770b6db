#include "search/improve/neighbourhood.h"

enum { REPAIR_EVALUATIONS = 30, WINDOW_EVALUATIONS = 50 };

static void try_plan(Incumbent *incumbent, IdList steps) {
    if (incumbent->has_best && steps.count >= incumbent->best.plan.count)
        return;
    Walk walk = walk_new(incumbent->problem);
    if (walk_replay(&walk, steps))
        incumbent_offer(incumbent, &walk.steps);
    walk_free(&walk);
}

void try_known_plans(Incumbent *incumbent) {
    const SearchProblem *problem = incumbent->problem;
    const PlanPool *pool = &problem->tools->pool;
    for (size_t i = pool->results.count; i-- > 0;)
        try_plan(incumbent, steps_of(&pool->results.items[i]));
    if (problem->scope->prefix.count)
        try_plan(incumbent, plan_pool_witness(pool, VECTOR_LAST(problem->scope->prefix)));
    VECTOR_EACH (subgoal, problem->scoped->subgoals)
        if (subgoal->operators.count)
            try_plan(incumbent, plan_pool_witness(pool, subgoal->operators.items[0]));
}

/* A number from `least` to `most`. */
static size_t draw_between(SearchTools *tools, size_t least, size_t most) {
    return least < most ? least + draw(tools, most - least + 1) : least;
}

/* Takes over what a search found. False if the budget stopped it. */
static bool conclude(Incumbent *incumbent, SearchOutcome outcome, Plan *found) {
    if (outcome == SEARCH_FOUND)
        incumbent_offer(incumbent, found);
    VECTOR_FREE(*found);
    return outcome != SEARCH_STOPPED;
}

bool repair_known_plan(Incumbent *incumbent, uint64_t attempt, Budget *budget, Error *error) {
    const SearchProblem *problem = incumbent->problem;
    SearchTools *tools = problem->tools;
    const size_t results = tools->pool.results.count;
    const size_t age = attempt < 2 || attempt % 2 ? 0 : draw(tools, results);
    BasePlan broken = base_new(problem), *base = &broken;
    base_set(base, steps_of(&tools->pool.results.items[results - 1 - age]));

    Walk walk = walk_new(problem);
    const size_t possible = base->walk.steps.count;
    size_t kept = possible;
    if (possible < problem->scope->prefix.count) {
        walk_branch(&walk, &incumbent->start, problem->scope->prefix.count);
    } else {
        if (attempt || possible == base->plan.count)
            kept = draw_between(tools, problem->scope->prefix.count, possible);
        walk_branch(&walk, &base->walk, kept);
    }
    const Ticks work = REPAIR_EVALUATIONS * tools->evaluation_ticks * luby(attempt / 4);
    Plan found = {0};
    /* Any stretch may be the one that can do with fewer uses, or less time. */
    const size_t skipped = problem->scoped->allowances.count && attempt % 4 > 0
                               ? draw_between(tools, kept, base->plan.count)
                               : kept;
    const SearchOutcome outcome =
        base_rejoin(base, &walk, skipped, NO_HORIZON, work, &found, budget, error);
    base_free(base);
    walk_free(&walk);
    return conclude(incumbent, outcome, &found);
}

bool replan_window(Incumbent *incumbent, uint64_t attempt, Budget *budget, Error *error) {
    const SearchProblem *problem = incumbent->problem;
    SearchTools *tools = problem->tools;
    BasePlan *base = &incumbent->best;
    const size_t length = base->plan.count, fixed = problem->scope->prefix.count;
    if (attempt % 4 == 3)
        base_shuffle(base, length / 2);
    size_t width = 4;
    while (width < length && draw(tools, 4))
        width += 1 + draw(tools, width);
    const size_t middle = draw_between(tools, fixed, length);
    const size_t first = middle > fixed + width / 2 ? middle - width / 2 : fixed;
    const size_t last = first + width < length ? first + width : length;

    Walk walk = walk_new(problem);
    walk_branch(&walk, &base->walk, first);
    const bool is_greedy = draw(tools, 2);
    const Strategy strategy = {.ff = true,
                               .lookahead = draw(tools, 2),
                               .half_weights = is_greedy ? 0 : 3 + draw(tools, 4),
                               .trusts_ff = true};
    const uint32_t most_steps = (uint32_t)(is_greedy ? length + width / 4 : length - 1);
    const Ticks work =
        (WINDOW_EVALUATIONS + (Ticks)width) * tools->evaluation_ticks * luby(attempt / 32);
    Plan found = {0};
    const SearchOutcome outcome = best_first_try(&walk, base_target(base, last), strategy,
                                                 most_steps, work, &found, budget, error);
    walk_free(&walk);
    return conclude(incumbent, outcome, &found);
}
