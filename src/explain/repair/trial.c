#include "explain/repair/trial.h"

#include "explain/plans/replay.h"
#include "explain/why/refute.h"
#include "query/trajectory.h"
#include "search/engine.h"
#include "task/state.h"
#include "task/vocabulary.h"

static const double FIRST_SEARCH_SHARE = 0.1;

bool trial_replay(Inquiry *inquiry, const GivenPlan *plan, bool *met, Error *error) {
    Replay replay;
    if (!replay_file(inquiry, &plan->file, &replay, error))
        return false;
    *met = plan->expectation == EXPECT_APPLICABLE
               ? replay.failed_step == 0
               : replay_valid(&replay) == (plan->expectation == EXPECT_VALID);
    replay_free(&replay);
    return true;
}

static bool read_patched(const Inquiry *inquiry, const Patch *patch, Budget *budget,
                         LoadedTask *loaded, Error *error) {
    Source *sources[MOST_SOURCES] = {NULL, NULL};
    for (size_t i = 0; i < inquiry->model->sources.count; i++)
        if (!source_decode(inquiry->model->sources.items[i]->path, patch->bytes[i].items,
                           patch->bytes[i].count, &sources[i], error)) {
            source_free(sources[0]);
            return false;
        }
    return read_task_sources(sources[0], sources[1], space_loaded(inquiry->space)->flags, budget,
                             loaded, error);
}

static uint32_t count_absent(const Task *task, Word *actions) {
    const uint32_t count = task->vocabulary->action_count;
    const uint32_t absent = count - (uint32_t)bitset_count(actions, bitset_words(count));
    free(actions);
    return absent;
}

static void note_grounding(const Task *task, Trial *trial) {
    Word *alive = bitset_new(task->vocabulary->action_count);
    for (OperatorId id = 0; id < task->operator_count; id++)
        bitset_add(alive, task->operators[id].name.symbol);
    trial->dead_actions = count_absent(task, alive);
    for (uint32_t part = 0; part < task->goal_part_count; part++)
        trial->false_goals += task->goal_parts[part].condition.rest == FORMULA_FALSE;
    trial->grounded = true;
}

static void note_plan(const Task *task, const Plan *plan, Trial *trial) {
    Word *used = bitset_new(task->vocabulary->action_count);
    VECTOR_EACH (id, *plan) {
        bitset_add(used, task->operators[*id].name.symbol);
        VECTOR_PUSH(trial->plan, mem_strdup(task->operators[*id].name.text));
    }
    trial->unused_actions = count_absent(task, used);
}

/* The search finds most plans at once, but seldom proves that there is none, as mutexes often do.
 */
static bool search_or_refute(const Task *task, PlanScope scope, Budget *budget, Existence *answer,
                             Error *error) {
    Analysis *analysis = analysis_new(task);
    SearchEngine *engine = search_engine_new(analysis, 0);
    Budget first;
    budget_init(&first, budget, FIRST_SEARCH_SHARE * budget_seconds_left(budget), 0);
    bool finished = search_exists(engine, scope, &first, answer, error), refuted = false;
    if (!finished) {
        error_clear(error);
        finished = budget_poll(budget, error) &&
                   refute_goal(analysis, &task->goal, scope.constraints, budget, &refuted, error) &&
                   (refuted || analysis_known_invariants(analysis)->unsolvable ||
                    search_exists(engine, scope, budget, answer, error));
    }
    search_engine_free(engine);
    analysis_free(analysis);
    return finished && task_values_fit(task, error);
}

static bool find_plan(const Task *task, const char *text, Budget *budget, Trial *trial,
                      Error *error) {
    Query *query = NULL;
    if (text && !query_parse(task, text, &query, error))
        return false;
    Constraints hard = trajectory_queries(task);
    PlanScope scope = {.horizon = NO_HORIZON, .constraints = hard};
    if (query)
        scope = scope_with(scope, query);
    Existence answer = {0};
    const bool finished = search_or_refute(task, scope, budget, &answer, error);
    if (finished && answer.exists)
        note_plan(task, &answer.plan, trial);
    if (finished)
        trial->outcome = answer.exists ? TRIAL_PASSED : TRIAL_FAILED;
    existence_free(&answer);
    if (query)
        scope_release(&scope);
    trajectory_queries_free(&hard);
    query_free(query);
    return finished;
}

static bool meet_demands(Inquiry *changed, const Demands *demands, Trial *trial, Error *error) {
    note_grounding(changed->task, trial);
    bool met = trial->false_goals == 0;
    const PlanFile *accepted = NULL;
    VECTOR_EACH (plan, demands->plans) {
        if (met && !trial_replay(changed, plan, &met, error))
            return false;
        if (!accepted && plan->expectation == EXPECT_VALID)
            accepted = &plan->file;
    }
    if (met && (!accepted || demands->query))
        return find_plan(changed->task, demands->query, changed->budget, trial, error);
    for (size_t i = 0; met && i < accepted->steps.count; i++)
        VECTOR_PUSH(trial->plan, mem_strdup(accepted->steps.items[i].text));
    trial->outcome = met ? TRIAL_PASSED : TRIAL_FAILED;
    return true;
}

bool trial_run(Inquiry *inquiry, const Demands *demands, const Patch *patch, double seconds,
               Trial *trial, Error *error) {
    *trial = (Trial){TRIAL_OPEN, .grounded = false};
    Budget budget;
    budget_init(&budget, inquiry->budget, seconds, 0);
    LoadedTask loaded = {0};
    bool finished = !patch || read_patched(inquiry, patch, &budget, &loaded, error);
    if (finished) {
        Inquiry changed = {.task = patch ? loaded.task : inquiry->task,
                           .model = patch ? loaded.model : inquiry->model,
                           .budget = &budget};
        finished = meet_demands(&changed, demands, trial, error);
        inquiry_free(&changed);
    }
    loaded_task_free(&loaded);
    if (finished)
        return true;
    /* The changed text may be no valid model, or too large. */
    if (!error_gave_up(error))
        trial->outcome = TRIAL_FAILED;
    if (error->kind == ERROR_MEMORY)
        mem_recover();
    error_clear(error);
    return budget_poll(inquiry->budget, error);
}
