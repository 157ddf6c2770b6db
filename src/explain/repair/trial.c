#include "explain/repair/trial.h"

#include "explain/plans/replay.h"
#include "explain/why/reach.h"
#include "read/variant.h"
#include "task/state.h"
#include "task/vocabulary.h"

bool trial_replay(Inquiry *inquiry, const GivenPlan *plan, bool *met, Error *error) {
    Replay replay;
    if (!replay_file(inquiry, &plan->file, &replay, error))
        return false;
    const bool works =
        expectation_reads_goal(plan->expectation) ? replay_valid(&replay) : !replay.failed_step;
    *met = works != expects_failure(plan->expectation);
    replay_free(&replay);
    return true;
}

bool trial_plan_file(const Task *task, const Strings *plan, PlanFile *file, Error *error) {
    *file = (PlanFile){0};
    Text text = {0};
    VECTOR_EACH (step, *plan)
        text_printf(&text, "%s\n", *step);
    Source *source;
    const bool read =
        !text.count || (source_decode("plan", text.items, text.count, &source, error) &&
                        plan_file_find(task, source, 0, file, error));
    text_free(&text);
    return read;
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

static bool find_plan(const Task *task, const char *text, Budget *budget, Trial *trial,
                      Error *error) {
    Query *query = NULL;
    if (text && !query_parse(task, text, &query, error))
        return false;
    const Constraints constraints = {(const Query *const[]){query}, query != NULL};
    Existence answer;
    const bool finished = find_short_plan(task, constraints, budget, &answer, error);
    if (finished && answer.exists)
        note_plan(task, &answer.plan, trial);
    if (finished)
        trial->outcome = answer.exists ? TRIAL_PASSED : TRIAL_FAILED;
    existence_free(&answer);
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

bool trial_run(Inquiry *inquiry, const Demands *demands, const Patch *patch, Ticks effort,
               Trial *trial, Error *error) {
    *trial = (Trial){TRIAL_OPEN, .grounded = false};
    Budget budget;
    budget_slice(&budget, inquiry->budget, effort);
    LoadedTask loaded = {0};
    bool finished =
        !patch || read_again(inquiry->model, patch->bytes, space_loaded(inquiry->space)->flags,
                             &budget, &loaded, error);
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
