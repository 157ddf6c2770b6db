#include "ddnnf/variety/trail.h"

#include "ddnnf/eager.h"
#include "ddnnf/reason/symmetry/views.h"
#include "task/state.h"

enum { MOST_UNFOLDED_EDGES = 500000 };

bool trail_init(PlanTrail *trail, PlanSet *set, bool with_states, Work *work) {
    PlanSet *concrete = planset_unfolded(set, true, is_eager() ? 0 : MOST_UNFOLDED_EDGES, work);
    *trail = (PlanTrail){.concrete = concrete};
    if (work->failed)
        return false;
    trail->walker =
        concrete ? walker_new(concrete->graph, NULL) : walker_new(set->graph, set->unfolding);
    const Task *task = set->graph->task;
    for (size_t i = 0; (with_states || trail->walker.lifting) && i < state_words(task); i++)
        VECTOR_PUSH(trail->states, task->initial_state[i]);
    return true;
}

void trail_free(PlanTrail *trail) {
    walker_free(&trail->walker);
    VECTOR_FREE(trail->states);
    intern_free(&trail->state_ids);
    intern_free(&trail->places);
    VECTOR_FREE(trail->key);
}

static Word *state_after(const PlanTrail *trail, size_t steps) {
    return trail->states.items + steps * state_words(trail->walker.graph->task);
}

void trail_take(PlanTrail *trail, size_t choice) {
    const Task *task = trail->walker.graph->task;
    walker_take(&trail->walker, choice);
    if (!trail->states.count)
        return;
    const size_t steps = trail->walker.plan.count;
    VECTOR_RESERVE(trail->states, (steps + 1) * state_words(task));
    state_apply(task, VECTOR_LAST(trail->walker.plan), state_after(trail, steps - 1),
                state_after(trail, steps));
}

uint32_t trail_state(PlanTrail *trail) {
    return intern(&trail->state_ids, state_after(trail, trail->walker.plan.count),
                  state_words(trail->walker.graph->task) * sizeof(Word));
}

/* Under a route, it may matter also which block of the node holds each real row. */
uint32_t trail_place(PlanTrail *trail) {
    const Walker *walker = &trail->walker;
    if (!walker->lifting)
        return walker_node(walker);
    const Quotient *quotient = walker->lifting->quotient;
    const WalkerStop *stop = &walker->stops.items[walker->plan.count];
    const Row *blocks = quotient_rows(quotient, quotient->nodes[stop->in_quotient].blocks);
    const size_t rows = walker->lifting->origins ? quotient->group->row_count : 0;
    VECTOR_RESERVE(trail->key, rows + 2);
    for (size_t at = 0; at < rows; at++)
        trail->key.items[stop->frame[at]] = blocks[at];
    trail->key.items[rows] = stop->node;
    trail->key.items[rows + 1] = trail_state(trail);
    return intern(&trail->places, trail->key.items, (rows + 2) * sizeof *trail->key.items);
}
