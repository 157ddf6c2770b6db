#include "search/find/runs.h"

/* The evaluations that a run gets at first. */
static const int64_t FIRST_EVALUATIONS[RUN_COUNT] = {
    [RUN_LOOKAHEAD] = 200, [RUN_LAMA] = 20000, [RUN_WIDTH] = 4000, [RUN_BOUNDED] = 2000};
static const uint32_t HALF_WEIGHTS[] = {6, 4, 10, 3};

enum { PATIENCE = 32, SHORT_RUNS = 2 };

static bool find_landmarks(Runs *runs, const Incumbent *incumbent, Budget *budget, Error *error) {
    const SearchProblem *problem = incumbent->problem;
    SearchTools *tools = problem->tools;
    if (!runs->has_landmarks) {
        problem_explore(problem, walk_end(&incumbent->start));
        ff_plan_atom(&tools->ff, tools->relaxed->goal);
        landmark_graph_begin(&runs->landmarks, &tools->ff);
        runs->has_landmarks = true;
        ticks_add(2 * (size_t)tools->evaluation_ticks);
    }
    return landmark_graph_finish(&runs->landmarks, tools->relaxed, budget, error);
}

static Strategy strategy_of(const Runs *runs, RunKind kind, bool has_plan) {
    const uint64_t starts = runs->of_kind[kind].starts;
    switch (kind) {
    case RUN_LOOKAHEAD:
        return (Strategy){.ff = true, .lookahead = starts % 4 != 3, .trusts_ff = starts % 2};
    case RUN_LAMA:
        return (Strategy){.ff = true, .novelty = true, .landmarks = &runs->landmarks};
    case RUN_WIDTH:
        return (Strategy){.novelty = true,
                          .landmarks = &runs->landmarks,
                          .half_weights = has_plan && starts % 4
                                              ? 2 * HALF_WEIGHTS[starts % COUNT_OF(HALF_WEIGHTS)]
                                              : 0};
    default:
        return (Strategy){.ff = true,
                          .half_weights = HALF_WEIGHTS[starts % COUNT_OF(HALF_WEIGHTS)],
                          .landmarks = starts % 3 == 1 ? &runs->landmarks : NULL};
    }
}

void runs_release(Runs *runs) {
    for (RunKind kind = 0; kind < RUN_COUNT; kind++) {
        best_first_free(runs->of_kind[kind].search);
        runs->of_kind[kind].search = NULL;
    }
}

void runs_free(Runs *runs) {
    runs_release(runs);
    landmark_graph_free(&runs->landmarks);
}

bool runs_continue(Runs *runs, RunKind kind, Incumbent *incumbent, Budget *budget, Error *error) {
    const SearchTools *tools = incumbent->problem->tools;
    struct Run *run = &runs->of_kind[kind];
    if (!run->search) {
        const Strategy strategy = strategy_of(runs, kind, incumbent->has_best);
        if (strategy.landmarks && !find_landmarks(runs, incumbent, budget, error))
            return false;
        run->search = best_first_new(&incumbent->start, goal_target(incumbent->problem), strategy);
        run->work_left = FIRST_EVALUATIONS[kind] * tools->evaluation_ticks * luby(run->starts++);
        /* Unless its first relaxed plan is a lucky one, width search does best to go on. */
        if (kind == RUN_WIDTH && !incumbent->has_best && run->starts > SHORT_RUNS)
            run->work_left *= PATIENCE;
    }
    const uint32_t bound = kind == RUN_BOUNDED ? incumbent_bound(incumbent) : NO_HORIZON;
    const Ticks before = ticks_now();
    Plan found = {0};
    const SearchOutcome outcome =
        best_first_run(run->search, bound, TURN_TICKS, &found, budget, error);
    const Ticks spent = ticks_now() - before;
    if (outcome == SEARCH_FOUND)
        incumbent_offer(incumbent, &found);
    VECTOR_FREE(found);
    if (outcome == SEARCH_EXHAUSTED)
        incumbent_raise(incumbent, bound == NO_HORIZON ? UINT32_MAX : bound + 1);
    if (spent < run->work_left && (outcome == SEARCH_PAUSED || outcome == SEARCH_STOPPED)) {
        run->work_left -= spent;
    } else {
        best_first_free(run->search);
        run->search = NULL;
    }
    return outcome != SEARCH_STOPPED;
}
