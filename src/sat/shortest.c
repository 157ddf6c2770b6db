#include "sat/shortest.h"

#include "sat/backbone/variations.h"
#include "task/size_limits.h"

enum {
    WORK_PER_HORIZON = 20000,
    WORK_PER_BURST = 8000,
    MOST_EASY_BURSTS = 4,
    MOST_STATE_BYTES = 16 << 20,
};

void shortest_free(ShortestSearch *search) {
    breadth_first_free(search->listing);
    search->listing = NULL;
}

void shortest_bound(ShortestSearch *search, uint32_t at_least, uint32_t at_most) {
    if (at_least > search->refuted)
        search->refuted = at_least;
    if (at_most != NO_ID && (!search->has_plan || at_most < search->best)) {
        search->has_plan = true;
        search->best = at_most;
    }
}

static bool list_states(ShortestSearch *search, const EncodingTask *encoding_task, Budget *budget,
                        Error *error) {
    const size_t due =
        (size_t)search->horizons * WORK_PER_HORIZON + search->bursts * WORK_PER_BURST;
    if (search->has_plan || due <= search->listing_work)
        return true;
    if (!search->listing)
        search->listing = breadth_first_new(encoding_task->analysis, &encoding_task->task->goal,
                                            (Constraints){0}, MOST_STATE_BYTES);
    Reach reach = {REACH_OPEN, 0};
    if (!breadth_first_run(search->listing, due - search->listing_work, budget, &reach, error))
        return false;
    search->listing_work = due;
    search->unsolvable = reach.outcome == REACH_NEVER;
    shortest_bound(search, reach.length, reach.outcome == REACH_FOUND ? reach.length : NO_ID);
    return true;
}

static bool is_settled(const ShortestSearch *search) {
    return search->unsolvable || (search->has_plan && search->best <= search->refuted);
}

static uint32_t next_horizon(const ShortestSearch *search) {
    if (search->has_plan)
        return search->refuted + (search->best - search->refuted) / 2;
    const uint32_t horizon = search->refuted + search->stride;
    return horizon < LIMIT_HORIZON ? horizon : LIMIT_HORIZON;
}

static bool try_horizon(ShortestSearch *search, Workbench *bench, Budget *budget, Error *error) {
    Prover *prover = &bench->prover;
    const Subject subject = {.task = prover->encoding_task->task, .horizon = next_horizon(search)};
    if (!prover_focus(prover, subject.horizon, subject.constraints, budget, error))
        return false;
    budget_report(budget, "SAT: no plan has fewer than %u steps; trying %u", search->refuted,
                  subject.horizon);
    Plan plan = {0};
    bool found;
    if (!prover_solve(prover, NULL, budget, &found, &plan, error))
        return false;
    if (found) {
        trim_plan(&subject, &plan);
        pool_add(&bench->pool, &plan);
        shortest_bound(search, 0, (uint32_t)plan.count);
    } else {
        search->horizons += subject.horizon + 1 - search->refuted;
        search->refuted = subject.horizon + 1;
        /* While refuting is easy, encoding is most of the work, so fewer horizons are tried. */
        const bool was_easy = prover->bursts - search->bursts < MOST_EASY_BURSTS;
        search->stride = was_easy ? search->horizons / 2 : 0;
    }
    search->bursts = prover->bursts;
    VECTOR_FREE(plan);
    return true;
}

bool shortest_find(ShortestSearch *search, Workbench *bench, Budget *budget, bool *solvable,
                   uint32_t *length, Error *error) {
    EncodingTask *encoding_task = bench->prover.encoding_task;
    if (!encoding_task_complete(encoding_task, budget, error))
        return false;
    const uint32_t least_length = encoding_task->landmarks->least_length;
    search->unsolvable |= least_length == NO_ID;
    shortest_bound(search, search->unsolvable ? 0 : least_length, NO_ID);
    while (!is_settled(search)) {
        if (!list_states(search, encoding_task, budget, error))
            return prover_give_up(&bench->prover, error);
        if (is_settled(search))
            break;
        if (search->refuted > LIMIT_HORIZON)
            return FAIL(error, ERROR_SIZE,
                        "not finished: no plan is within the limit on the horizon, %d steps",
                        LIMIT_HORIZON);
        if (!try_horizon(search, bench, budget, error))
            return false;
    }
    shortest_free(search);
    *solvable = !search->unsolvable;
    *length = search->best;
    return true;
}
