#include "query/state_comparison.h"

#include "task/state.h"

StateComparison *state_comparison_new(const Task *task) {
    StateComparison *result = NEW(StateComparison);
    result->task = task;
    state_comparison_retain(result);
    return result;
}

bool state_comparison_holds(const StateComparison *comparison, const Word *state) {
    return comparison_holds(comparison->task, &comparison->comparison, state);
}

void state_comparison_retain(StateComparison *comparison) {
    if (comparison)
        atomic_fetch_add(&comparison->users, 1);
}

void state_comparison_release(StateComparison *comparison) {
    if (!comparison || atomic_fetch_sub(&comparison->users, 1) > 1)
        return;
    text_free(&comparison->text);
    arena_free(&comparison->arena);
    free(comparison);
}
