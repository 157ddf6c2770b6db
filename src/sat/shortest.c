#include "sat/shortest.h"

#include "sat/backbone/variations.h"
#include "task/size_limits.h"
#include "task/state.h"

enum {
    STATES_PER_HORIZON = 500,
    STATES_PER_BURST = 200,
    MOST_EASY_BURSTS = 4,
    MOST_STATE_BYTES = 16 << 20,
    BYTES_PER_STATE = 32, /* beside its facts */
};

void shortest_free(ShortestSearch *search) {
    intern_free(&search->states);
    search->states = (Interner){0};
}

/* Finds the successors of the next state, unless it ends the listing. */
static void expand_state(ShortestSearch *search, const EncodingTask *encoding_task,
                         IdVector *applicable) {
    const Task *task = encoding_task->task;
    const size_t bytes = state_words(task) * sizeof(Word);
    const Word *state = intern_key(&search->states, search->expanded++);
    if (condition_holds(task, &task->goal, state) ||
        intern_count(&search->states) > MOST_STATE_BYTES / (bytes + BYTES_PER_STATE)) {
        search->stopped_listing = true;
        shortest_free(search);
        return;
    }
    Word *successor = NEW_ARRAY(Word, state_words(task));
    operator_tree_applicable(&encoding_task->tree, task, state, applicable);
    VECTOR_EACH (op, *applicable) {
        state_apply(task, *op, state, successor);
        intern(&search->states, successor, bytes);
    }
    free(successor);
    search->unsolvable = search->expanded == intern_count(&search->states);
}

static bool list_states(ShortestSearch *search, const EncodingTask *encoding_task, Budget *budget,
                        Error *error) {
    if (search->stopped_listing || search->has_plan)
        return true;
    const Task *task = encoding_task->task;
    intern(&search->states, task->initial_state, state_words(task) * sizeof(Word));
    const size_t horizons = search->refuted - encoding_task->landmarks.least_length;
    const size_t allowed = horizons * STATES_PER_HORIZON + search->bursts * STATES_PER_BURST;
    IdVector applicable = {0};
    bool going = true;
    while (!search->stopped_listing && !search->unsolvable &&
           intern_count(&search->states) < allowed && (going = budget_poll(budget, error)))
        expand_state(search, encoding_task, &applicable);
    VECTOR_FREE(applicable);
    return going;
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
        search->has_plan = true;
        search->best = (uint32_t)plan.count;
    } else {
        search->refuted = subject.horizon + 1;
        /* While refuting is easy, encoding is most of the work, so fewer horizons are tried. */
        const bool was_easy = prover->bursts - search->bursts < MOST_EASY_BURSTS;
        const uint32_t climbed = search->refuted - prover->encoding_task->landmarks.least_length;
        search->stride = was_easy ? climbed / 2 : 0;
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
    search->unsolvable |= encoding_task->landmarks.least_length == NO_ID;
    if (search->refuted < encoding_task->landmarks.least_length)
        search->refuted = encoding_task->landmarks.least_length;
    while (!search->unsolvable && !(search->has_plan && search->best == search->refuted)) {
        if (!list_states(search, encoding_task, budget, error))
            return prover_give_up(&bench->prover, error);
        if (search->unsolvable)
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
