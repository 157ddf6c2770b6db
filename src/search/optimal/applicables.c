#include "search/optimal/applicables.h"

#include "ddnnf/eager.h"

enum { FEWEST_LANES = 24 };

Applicables applicables_new(const PrunedTask *pruned) {
    const FdTask *fd_task = pruned->fd_task;
    return (Applicables){.pruned = pruned,
                         .states = state_lanes_new(fd_task->layout),
                         .path = NEW_ARRAY(Lanes, pruned->successor_generator.depth + 1),
                         .where = NEW_ARRAY(Lanes, fd_task->actions.count),
                         .some = bitset_new(fd_task->actions.count)};
}

void applicables_free(Applicables *applicables) {
    state_lanes_free(&applicables->states);
    free(applicables->path);
    free(applicables->where);
    free(applicables->some);
    for (size_t lane = 0; lane < LANE_COUNT; lane++)
        VECTOR_FREE(applicables->of_lane[lane]);
}

VECTORISED void applicables_find(Applicables *applicables, const Word *packed, size_t count) {
    const FdTask *fd_task = applicables->pruned->fd_task;
    applicables->in_lanes = count >= (is_eager() ? 2 : FEWEST_LANES);
    if (!applicables->in_lanes)
        return;
    const size_t words = bitset_words(fd_task->actions.count);
    state_lanes_load(&applicables->states, packed, fd_task->layout->words, count);
    state_lanes_derive(&applicables->states);
    applicables->path[0] = applicables->states.used;
    memset(applicables->some, 0, words * sizeof(Word));
    successor_generator_lanes(&applicables->pruned->successor_generator, &applicables->states,
                              applicables->path, applicables->some, applicables->where);
    ticks_add(2 * fd_task->layout->fact_of.count + words);
    for (size_t lane = 0; lane < count; lane++)
        applicables->of_lane[lane].count = 0;
    BITSET_EACH (id, applicables->some, words) {
        Lane lanes[LANE_LIST];
        const size_t applies = lanes_list(&applicables->where[id], lanes);
        ticks_add(40 + 2 * applies);
        for (size_t i = 0; i < applies; i++)
            VECTOR_PUSH(applicables->of_lane[lanes[i]], (FdOperatorId)id);
    }
}

void applicables_view(const Applicables *applicables, size_t lane, const Word *packed,
                      StateView *view) {
    const FdTask *fd_task = applicables->pruned->fd_task;
    if (applicables->in_lanes && fd_task->reads_facts) {
        view_load_values(view, fd_task->layout, packed);
        state_lanes_facts(&applicables->states, lane, packed, view->facts);
    } else {
        view_load(view, fd_task, packed);
    }
}

IdList applicables_of(Applicables *applicables, size_t lane, const StateView *view) {
    const FdTask *fd_task = applicables->pruned->fd_task;
    IdVector *found = &applicables->of_lane[applicables->in_lanes ? lane : 0];
    size_t count = 0;
    if (!applicables->in_lanes)
        count =
            successor_generator_applicable(&applicables->pruned->successor_generator, fd_task, view,
                                           VECTOR_RESERVE(*found, fd_task->actions.count));
    else
        VECTOR_EACH (id, *found)
            if (action_passes_the_rest(fd_task, &fd_task->actions.items[*id], view->facts))
                found->items[count++] = *id;
    return (IdList){found->items, (uint32_t)count};
}
