#include "analysis/analysis.h"

#include <time.h>

/* How often a thread that waits for another's part looks at its own budget. */
static const struct timespec WAITING_POLL = {.tv_nsec = 500000};

typedef struct {
    pthread_mutex_t lock; /* held while it is computed */
    atomic_bool is_known;
} Latch;

enum {
    PART_SUCCESSORS,
    PART_RELAXED,
    PART_SYMMETRY,
    PART_DOMAINS,
    PART_INVARIANTS,
    PART_LANDMARKS,
    PART_PRUNED,
    PART_COUNT
};

struct Analysis {
    const Task *task;
    Latch latches[PART_COUNT];
    SuccessorGenerator successor_generator;
    RelaxedTask *relaxed;
    SymmetryGroup *symmetry;
    RationalVector *domains;
    Invariants invariants;
    ActionLandmarks landmarks;
    PrunedTask *pruned;
};

Analysis *analysis_new(const Task *task) {
    Analysis *analysis = NEW(Analysis);
    analysis->task = task;
    for (int part = 0; part < PART_COUNT; part++)
        pthread_mutex_init(&analysis->latches[part].lock, NULL);
    return analysis;
}

void analysis_free(Analysis *analysis) {
    if (!analysis)
        return;
    successor_generator_free(&analysis->successor_generator);
    relaxed_task_free(analysis->relaxed);
    group_free(analysis->symmetry);
    fluent_domains_free(analysis->task, analysis->domains);
    invariants_free(&analysis->invariants);
    action_landmarks_free(&analysis->landmarks);
    pruned_task_free(analysis->pruned);
    for (int part = 0; part < PART_COUNT; part++)
        pthread_mutex_destroy(&analysis->latches[part].lock);
    free(analysis);
}

const Task *analysis_task(const Analysis *analysis) {
    return analysis->task;
}

/* Whether the caller is to compute the part, and then to release it. The budget may be NULL. */
static bool claim(Latch *latch, Budget *budget, Error *error) {
    while (!latch->is_known && (!budget || budget_poll(budget, error))) {
        if (pthread_mutex_trylock(&latch->lock) != 0)
            nanosleep(&WAITING_POLL, NULL);
        else if (latch->is_known)
            pthread_mutex_unlock(&latch->lock);
        else
            return true;
    }
    return false;
}

static void release(Latch *latch, bool is_known) {
    latch->is_known = is_known;
    pthread_mutex_unlock(&latch->lock);
}

const SuccessorGenerator *analysis_successor_generator(Analysis *analysis) {
    Latch *latch = &analysis->latches[PART_SUCCESSORS];
    if (claim(latch, NULL, NULL)) {
        analysis->successor_generator = successor_generator_for_facts(analysis->task);
        release(latch, true);
    }
    return &analysis->successor_generator;
}

const RelaxedTask *analysis_relaxed_task(Analysis *analysis) {
    Latch *latch = &analysis->latches[PART_RELAXED];
    if (claim(latch, NULL, NULL)) {
        analysis->relaxed = relaxed_task_new(analysis->task, NULL, false);
        release(latch, true);
    }
    return analysis->relaxed;
}

const SymmetryGroup *analysis_symmetry(Analysis *analysis) {
    Latch *latch = &analysis->latches[PART_SYMMETRY];
    if (claim(latch, NULL, NULL)) {
        analysis->symmetry = group_of_task(analysis->task);
        release(latch, true);
    }
    return analysis->symmetry;
}

const RationalVector *analysis_fluent_domains(Analysis *analysis) {
    Latch *latch = &analysis->latches[PART_DOMAINS];
    if (claim(latch, NULL, NULL)) {
        analysis->domains = fluent_domains_find(analysis->task);
        release(latch, true);
    }
    return analysis->domains;
}

const Invariants *analysis_invariants(Analysis *analysis, Budget *budget, Error *error) {
    Latch *latch = &analysis->latches[PART_INVARIANTS];
    if (claim(latch, budget, error)) {
        const bool is_known =
            invariants_infer(analysis->task, budget, &analysis->invariants, error);
        analysis->invariants.domains = analysis_fluent_domains(analysis);
        release(latch, is_known);
    }
    return analysis_known_invariants(analysis);
}

const Invariants *analysis_known_invariants(const Analysis *analysis) {
    return analysis->latches[PART_INVARIANTS].is_known ? &analysis->invariants : NULL;
}

const ActionLandmarks *analysis_landmarks(Analysis *analysis, Budget *budget, Error *error) {
    Latch *latch = &analysis->latches[PART_LANDMARKS];
    const Invariants *invariants = analysis_invariants(analysis, budget, error);
    if (invariants && claim(latch, budget, error))
        release(latch, action_landmarks_find(&analysis->landmarks, analysis_relaxed_task(analysis),
                                             invariants, budget, error));
    return latch->is_known ? &analysis->landmarks : NULL;
}

const PrunedTask *analysis_pruned_task(Analysis *analysis, Budget *budget, Error *error) {
    Latch *latch = &analysis->latches[PART_PRUNED];
    const Invariants *invariants = analysis_invariants(analysis, budget, error);
    if (invariants && claim(latch, budget, error)) {
        if (!analysis->pruned)
            analysis->pruned = pruned_task_new(analysis->task, invariants, NULL);
        release(latch, pruned_task_complete(analysis->pruned, analysis->task, invariants, true,
                                            budget, error));
    }
    return latch->is_known ? analysis->pruned : NULL;
}
