#include "explain/plans/replay.h"
#include "harness.h"
#include "task/plan_text.h"

#include <string.h>

/* A step in its canonical form reads as itself. */
static void check_step(const char *text) {
    PlanFile again;
    Error error = {0};
    check_safe(text);
    if (strchr(text, '[') || strchr(text, ';') || strcmp(text, "(reach-goal)") == 0)
        return; /* in a file of its own, it would mean something else */
    if (strncmp(text, "at:", 3) == 0 && text[3 + strspn(text + 3, "0123456789.")])
        return; /* more than a time follows, so it names nothing */
    const bool read = plan_file_find(fuzz_ferry(), fuzz_source((const uint8_t *)text, strlen(text)),
                                     0, &again, &error);
    assert(read && again.steps.count == 1 && strcmp(again.steps.items[0].text, text) == 0);
    plan_file_free(&again);
}

/* False where it gets no verdict. */
static bool replay_in_ferry(const PlanFile *file, Replay *replay) {
    Budget budget;
    budget_init(&budget, NULL, 0, 0);
    Inquiry inquiry = {.task = fuzz_ferry(), .model = fuzz_ferry_model(), .budget = &budget};
    Error error = {0};
    const bool replayed = replay_file(&inquiry, file, replay, &error);
    if (!replayed || !replay_fit(&inquiry, replay, &error))
        check_error(&error);
    fact_index_free(&inquiry.index);
    return replayed;
}

/* Events that fit the space apply in it, and their schedule reads back as the same valid plan. */
static void check_valid_events(const Plan *events) {
    Plan steps = {0};
    plan_set(&steps, steps_of(events));
    free(plan_replay_applicable(fuzz_ferry(), &steps));
    assert(plans_equal(&steps, events));
    Text text = {0};
    plan_write(fuzz_ferry(), events, &text);
    PlanFile file;
    Replay again;
    Error error = {0};
    const bool read =
        plan_file_find(fuzz_ferry(), fuzz_source((const uint8_t *)text.items, text.count), 0, &file,
                       &error) &&
        replay_in_ferry(&file, &again);
    assert(read && replay_valid(&again) && plans_equal(&again.plan, events));
    replay_free(&again);
    plan_file_free(&file);
    text_free(&text);
    VECTOR_FREE(steps);
}

/* A failure has a reason, which shows nothing internal. */
static void check_replay(const PlanFile *file) {
    Replay replay;
    if (!replay_in_ferry(file, &replay))
        return;
    assert(replay.failed_step <= file->steps.count &&
           (!replay.failed_step || replay.missing.count));
    VECTOR_EACH (item, replay.missing) {
        char *sentence = missing_sentence(fuzz_ferry(), item);
        assert(!strstr(sentence, "zone"));
        free(sentence);
    }
    if (replay_valid(&replay) && replay.fit == FIT_YES)
        check_valid_events(&replay.plan);
    replay_free(&replay);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Source *source = fuzz_source(data, size);
    PlanFile plan;
    Error error = {0};
    if (!source)
        return 0;
    if (!plan_file_find(fuzz_ferry(), source, size % 3, &plan, &error)) {
        check_safe(error.message);
        check_error(&error);
        return 0;
    }
    VECTOR_EACH (step, plan.steps) {
        assert(step->place.offset + step->place.length <= plan.source->length);
        assert(step == plan.steps.items || step[-1].start <= step->start);
        check_step(step->text);
    }
    check_replay(&plan);
    plan_file_free(&plan);
    return 0;
}
