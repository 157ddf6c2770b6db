#include "analysis/analysis.h"

#include <assert.h>

struct Analysis {
    const Task *task;
    pthread_mutex_t lock; /* held while a part is computed */
    bool has_invariants;
    Invariants invariants;
};

Analysis *analysis_new(const Task *task) {
    Analysis *analysis = NEW(Analysis);
    analysis->task = task;
    pthread_mutex_init(&analysis->lock, NULL);
    return analysis;
}

void analysis_free(Analysis *analysis) {
    if (!analysis)
        return;
    if (analysis->has_invariants)
        invariants_free(&analysis->invariants);
    pthread_mutex_destroy(&analysis->lock);
    free(analysis);
}

const Task *analysis_task(const Analysis *analysis) {
    return analysis->task;
}

const Invariants *analysis_invariants(Analysis *analysis, Budget *budget, Error *error) {
    pthread_mutex_lock(&analysis->lock);
    if (!analysis->has_invariants)
        analysis->has_invariants =
            invariants_infer(analysis->task, budget, &analysis->invariants, error);
    const bool known = analysis->has_invariants;
    pthread_mutex_unlock(&analysis->lock);
    return known ? &analysis->invariants : NULL;
}

const Invariants *analysis_known_invariants(const Analysis *analysis) {
    assert(analysis->has_invariants);
    return &analysis->invariants;
}
