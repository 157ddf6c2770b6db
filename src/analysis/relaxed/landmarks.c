#include "analysis/relaxed/landmarks.h"

/* A landmark may cost a pass over the relaxed task. Those found within this many visits will do. */
enum { MOST_WORK = 20000000 };

static uint32_t *find_detours(const HMax *hmax) {
    const uint32_t count = hmax->relaxed->task->operator_count;
    uint32_t *detours = ids_new_unset(count);
    for (OperatorId op = 0; op < count; op++) {
        const uint32_t first = hmax->relaxed->first_owned[op];
        if (!hmax->unmet[first] && hmax->costs[op] != HMAX_INFINITE)
            detours[op] = hmax->level[hmax->supporter[first]] + hmax->costs[op];
    }
    return detours;
}

bool action_landmarks_find(ActionLandmarks *landmarks, const RelaxedTask *relaxed,
                           const Invariants *invariants, Budget *budget, Error *error) {
    const Task *task = relaxed->task;
    if (!landmarks->lmcut) {
        landmarks->lmcut = lmcut_new(relaxed);
        BITSET_EACH (op, invariants->useless_operators, bitset_words(task->operator_count))
            landmarks->lmcut->full_costs[op] = HMAX_INFINITE;
        lmcut_begin(landmarks->lmcut, task->initial_state, NULL, NO_ID);
    }
    LmCut *lmcut = landmarks->lmcut;
    do {
        const uint32_t bound = invariants->unsolvable ? NO_ID : lmcut_bound(lmcut);
        if (bound > landmarks->least_length)
            landmarks->least_length = bound;
        if (!budget_poll(budget, error))
            return false;
    } while (landmarks->least_length != NO_ID &&
             lmcut->cuts.count * relaxed->operators.count <= MOST_WORK && lmcut_step(lmcut));
    VECTOR_EACH (cut, lmcut->cuts) {
        const size_t count = (*cut)->count;
        VECTOR_PUSH(landmarks->sets,
                    (IdVector){mem_copy((*cut)->operators, count, sizeof(uint32_t)), count, count});
    }
    landmarks->detours = find_detours(&lmcut->hmax);
    lmcut_free(lmcut);
    landmarks->lmcut = NULL;
    return true;
}

void action_landmarks_free(ActionLandmarks *landmarks) {
    lmcut_free(landmarks->lmcut);
    id_vectors_free(landmarks->sets.items, landmarks->sets.count);
    free(landmarks->detours);
}
