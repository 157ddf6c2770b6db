#include "search/methods.h"

enum { REPAIR_EVALUATIONS = 30, WINDOW_EVALUATIONS = 50, PLACES_TRIED = 4, SPARE_STEPS = 4 };
/* A larger graph would take memory that the other engines use better. */
enum { MOST_GRAPH_WORDS = 1 << 24, WORDS_BESIDE_A_POINT = 16 };

static void try_plan(Planner *planner, IdList steps) {
    if ((planner->has_best && steps.count >= planner->best.plan.count) ||
        !walk_replay(&planner->broken.walk, steps))
        return;
    plan_set(&planner->found, steps);
    planner_offer(planner, &planner->found);
}

void try_known_plans(Planner *planner) {
    const RoutedTask *routed = planner->routed;
    const PlanPool *pool = &routed->tools->pool;
    for (size_t i = pool->results.count; i-- > 0;)
        try_plan(planner, steps_of(&pool->results.items[i]));
    if (routed->prefix.count)
        try_plan(planner, plan_pool_witness(pool, VECTOR_LAST(routed->prefix)));
    VECTOR_EACH (subgoal, routed->subgoals)
        if (subgoal->operators.count)
            try_plan(planner, plan_pool_witness(pool, subgoal->operators.items[0]));
}

/* A number from `least` to `most`. */
static size_t draw_between(SearchTools *tools, size_t least, size_t most) {
    return least < most ? least + draw(tools, most - least + 1) : least;
}

bool repair_known_plan(Planner *planner, Budget *budget, Error *error) {
    const RoutedTask *routed = planner->routed;
    SearchTools *tools = routed->tools;
    const uint64_t attempt = planner->repairs++;
    const size_t results = tools->pool.results.count;
    const size_t age = attempt < 2 || attempt % 2 ? 0 : draw(tools, results);
    BasePlan *base = &planner->broken;
    base_set(base, steps_of(&tools->pool.results.items[results - 1 - age]));

    Walk walk = walk_new(routed);
    const size_t possible = base->walk.steps.count;
    size_t kept = possible;
    if (possible < routed->prefix.count) {
        walk_branch(&walk, &planner->start, routed->prefix.count);
    } else {
        if (attempt || possible == base->plan.count)
            kept = draw_between(tools, routed->prefix.count, possible);
        walk_branch(&walk, &base->walk, kept);
    }
    const uint64_t work = REPAIR_EVALUATIONS * tools->evaluation_work * luby(attempt / 4);
    const SearchOutcome outcome =
        base_rejoin(base, &walk, kept, NO_HORIZON, work, &planner->found, budget, error);
    if (outcome == SEARCH_FOUND)
        planner_offer(planner, &planner->found);
    walk_free(&walk);
    return outcome != SEARCH_STOPPED;
}

bool replan_window(Planner *planner, Budget *budget, Error *error) {
    const RoutedTask *routed = planner->routed;
    SearchTools *tools = routed->tools;
    BasePlan *base = &planner->best;
    const size_t length = base->plan.count, fixed = routed->prefix.count;
    const uint64_t attempt = planner->windows++;
    if (attempt % 4 == 3)
        base_shuffle(base, length / 2);
    size_t width = 4;
    while (width < length && draw(tools, 4))
        width += 1 + draw(tools, width);
    const size_t middle = draw_between(tools, fixed, length);
    const size_t first = middle > fixed + width / 2 ? middle - width / 2 : fixed;
    const size_t last = first + width < length ? first + width : length;

    Walk walk = walk_new(routed);
    walk_branch(&walk, &base->walk, first);
    const bool is_greedy = draw(tools, 2);
    const Strategy strategy = {.ff = true,
                               .lookahead = draw(tools, 2),
                               .half_weights = is_greedy ? 0 : 3 + draw(tools, 4),
                               .trusts_ff = true};
    const uint32_t most_steps = (uint32_t)(is_greedy ? length + width / 4 : length - 1);
    const uint64_t work =
        (WINDOW_EVALUATIONS + width) * tools->evaluation_work * luby(attempt / 32);
    const SearchOutcome outcome = best_first_try(&walk, base_target(base, last), strategy,
                                                 most_steps, work, &planner->found, budget, error);
    if (outcome == SEARCH_FOUND)
        planner_offer(planner, &planner->found);
    walk_free(&walk);
    return outcome != SEARCH_STOPPED;
}

/* Makes planner->broken the best plan without a few steps, and without those that rested on them.
 */
static void ruin(Planner *planner) {
    const RoutedTask *routed = planner->routed;
    const Plan *best = &planner->best.plan;
    const size_t first = draw_between(routed->tools, routed->prefix.count, best->count - 1);
    Walk walk = walk_new(routed);
    walk_branch(&walk, &planner->best.walk, first);
    const bool substitutes = draw(routed->tools, 4);
    for (size_t at = first + 1 + draw(routed->tools, 2); at < best->count; at++)
        if (!walk_take(&walk, best->items[at]) && substitutes)
            walk_take_similar(&walk, best->items[at]);
    base_set(&planner->broken, steps_of(&walk.steps));
    walk_free(&walk);
}

bool ruin_and_recreate(Planner *planner, Budget *budget, Error *error) {
    const RoutedTask *routed = planner->routed;
    SearchTools *tools = routed->tools;
    BasePlan *base = &planner->broken;
    ruin(planner);
    /* Of some places, the one where the relaxed task adds the fewest steps. */
    size_t cut = base->plan.count, rejoined = cut, least = SIZE_MAX;
    for (int i = 0; i < PLACES_TRIED; i++) {
        const size_t from = draw_between(tools, routed->prefix.count, base->plan.count);
        const Word *point = walk_point(&base->walk, from);
        const size_t to = base_nearest(base, point, from);
        if (to == SIZE_MAX)
            continue;
        const SearchTarget target = base_target(base, to);
        plan_for_target(routed, point, &target);
        if (from + tools->ff.steps.count + target.tail.count < least) {
            least = from + tools->ff.steps.count + target.tail.count;
            cut = from;
            rejoined = to;
        }
    }
    Walk walk = walk_new(routed);
    walk_branch(&walk, &base->walk, cut);
    const Strategy strategy = {.ff = true, .lookahead = draw(tools, 2), .trusts_ff = true};
    const SearchOutcome outcome =
        best_first_try(&walk, base_target(base, rejoined), strategy,
                       (uint32_t)planner->best.plan.count + SPARE_STEPS,
                       WINDOW_EVALUATIONS * tools->evaluation_work, &planner->found, budget, error);
    if (outcome == SEARCH_FOUND)
        planner_offer(planner, &planner->found);
    walk_free(&walk);
    return outcome != SEARCH_STOPPED;
}

bool search_neighbourhood(Planner *planner, Budget *budget, Error *error) {
    const size_t length = planner->best.plan.count;
    if (!planner->graph) {
        if (planner->graph_points < 8 * (length + 8))
            planner->graph_points = 8 * (length + 8);
        planner->graph = planner_graph(planner, planner->graph_points);
    }
    if (!inner_graph_grow(planner->graph, TURN_WORK, budget, error))
        return false;
    if (!inner_graph_is_grown(planner->graph))
        return true;
    const uint32_t whole_below = inner_graph_whole_below(planner->graph);
    const bool has_plan = inner_graph_shortest(planner->graph, &planner->found);
    const size_t shortest = has_plan ? planner->found.count : UINT32_MAX;
    planner_raise(planner, shortest < whole_below ? (uint32_t)shortest : whole_below);
    if (shortest < length)
        planner_offer(planner, &planner->found);
    else if (planner->graph_points * (planner->routed->words + WORDS_BESIDE_A_POINT) <
             MOST_GRAPH_WORDS / 2)
        planner->graph_points *= 2;
    inner_graph_free(planner->graph);
    planner->graph = NULL;
    return true;
}
