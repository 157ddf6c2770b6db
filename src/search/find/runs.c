/* The searches from the start. The greedy ones ignore the horizon, and start again on Luby's
 * schedule. The bounded one is weighted A*, which in the end proves that there is no better plan.
 */
#include "search/methods.h"

/* The evaluations that a run gets at first. */
static const uint64_t FIRST_EVALUATIONS[RUN_COUNT] = {
    [RUN_LEAPING] = 200, [RUN_LAMA] = 20000, [RUN_WIDTH] = 4000, [RUN_BOUNDED] = 2000};
static const uint32_t HALF_WEIGHTS[] = {6, 4, 10, 3};

enum { PATIENCE = 32 };

static bool find_landmarks(Planner *planner, Budget *budget, Error *error) {
    const RoutedTask *routed = planner->routed;
    SearchTools *tools = routed->tools;
    if (!planner->has_landmarks) {
        routed_explore(routed, walk_end(&planner->start));
        ff_plan_atom(&tools->ff, tools->relaxed->goal);
        landmark_graph_begin(&planner->landmarks, &tools->ff);
        planner->has_landmarks = true;
        tools->work += 20 * tools->evaluation_work;
    }
    return landmark_graph_finish(&planner->landmarks, tools->relaxed, budget, error);
}

static Strategy strategy_of(const Planner *planner, RunKind kind) {
    const uint64_t starts = planner->runs[kind].starts;
    switch (kind) {
    case RUN_LEAPING:
        return (Strategy){.ff = true, .lookahead = starts % 4 != 3, .trusts_ff = starts % 2};
    case RUN_LAMA:
        return (Strategy){.ff = true, .novelty = true, .landmarks = &planner->landmarks};
    case RUN_WIDTH:
        return (Strategy){.novelty = true,
                          .landmarks = &planner->landmarks,
                          .half_weights = planner->has_best && starts % 4
                                              ? 2 * HALF_WEIGHTS[starts % COUNT_OF(HALF_WEIGHTS)]
                                              : 0};
    default:
        return (Strategy){.ff = true,
                          .half_weights = HALF_WEIGHTS[starts % COUNT_OF(HALF_WEIGHTS)],
                          .landmarks = starts % 3 == 1 ? &planner->landmarks : NULL};
    }
}

bool run_search(Planner *planner, RunKind kind, Budget *budget, Error *error) {
    const SearchTools *tools = planner->routed->tools;
    Restarting *run = &planner->runs[kind];
    if (!run->search) {
        const Strategy strategy = strategy_of(planner, kind);
        /* Most tasks are solved before the landmarks would have paid. */
        if (strategy.landmarks && !planner->has_landmarks &&
            planner->work < 20 * tools->evaluation_work)
            return true;
        if (strategy.landmarks && !find_landmarks(planner, budget, error))
            return false;
        run->search = best_first_new(&planner->start, goal_target(planner->routed), strategy);
        run->work_left = FIRST_EVALUATIONS[kind] * tools->evaluation_work * luby(run->starts++);
        /* Width search varies little with luck, so for a first plan it does best to go on. */
        if (kind == RUN_WIDTH && !planner->has_best)
            run->work_left *= PATIENCE;
    }
    const uint32_t bound = kind == RUN_BOUNDED ? planner_bound(planner) : NO_HORIZON;
    const uint64_t before = work_done(tools);
    const SearchOutcome outcome =
        best_first_run(run->search, bound, TURN_WORK, &planner->found, budget, error);
    const uint64_t spent = work_done(tools) - before;
    if (outcome == SEARCH_FOUND)
        planner_offer(planner, &planner->found);
    if (outcome == SEARCH_EXHAUSTED)
        planner_raise(planner, bound == NO_HORIZON ? UINT32_MAX : bound + 1);
    if (spent < run->work_left && (outcome == SEARCH_PAUSED || outcome == SEARCH_STOPPED)) {
        run->work_left -= spent;
    } else {
        best_first_free(run->search);
        run->search = NULL;
    }
    return outcome != SEARCH_STOPPED;
}
