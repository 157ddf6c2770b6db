#include "explain/lint/sample.h"

#include "base/random.h"
#include "task/state.h"

enum { WALKS = 100, WALK_LENGTH = 40, MOST_WORK = 4000000 };

bool state_sample_draw(Inquiry *inquiry, StateSample *sample, Error *error) {
    const Task *task = inquiry->task;
    const SuccessorGenerator *generator =
        analysis_successor_generator(portfolio_analysis(inquiry->portfolio));
    const size_t bytes = state_words(task) * sizeof(Word);
    sample->applied = bitset_new(task->operator_count);
    Word *state = state_copy(task, task->initial_state), *next = state_copy(task, state);
    Random random = random_seeded(0);
    IdVector operators = {0};
    bool finished = true;
    for (size_t step = 0, work = 0;
         finished && step < (size_t)WALKS * WALK_LENGTH && work < MOST_WORK; step++) {
        intern(&sample->states, state, bytes);
        applicable_operators(generator, task, state, &operators);
        VECTOR_EACH (id, operators)
            bitset_add(sample->applied, *id);
        const bool goes_on = operators.count > 0 && (step + 1) % WALK_LENGTH != 0;
        if (goes_on)
            state_apply(task, operators.items[random_below(&random, operators.count)], state, next);
        memcpy(state, goes_on ? next : task->initial_state, bytes);
        work += operators.count + state_words(task) + task->rule_count;
        finished = budget_poll(inquiry->budget, error);
    }
    VECTOR_FREE(operators);
    free(state);
    free(next);
    return finished;
}

void state_sample_free(StateSample *sample) {
    intern_free(&sample->states);
    free(sample->applied);
}
