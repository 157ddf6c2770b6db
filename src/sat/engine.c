#include "sat/engine.h"

#include "sat/backbone/choices.h"
#include "sat/backbone/variations.h"
#include "sat/shortest.h"

#include <string.h>

enum {
    MOST_LISTINGS = 12,
    MOST_RECALL_WORK = 500000, /* in search of a pooled witness */
};

/* A listing, and the question that it belongs to. */
typedef struct {
    char *scope_key;
    SatListing *listing;
    Choices *choices; /* once its significance is asked for */
} KeptListing;

struct SatEngine {
    EncodingTask encoding_task;
    Workbench bench;
    ShortestSearch shortest;
    VECTOR(KeptListing) listings; /* the one used last is last */
};

bool sat_accepts(const Task *task, Error *error) {
    return !task->fluent_count ||
           FAIL(error, ERROR_INPUT, "the SAT encoding cannot take numeric fluents, such as %s",
                task->fluents[0].text);
}

SatEngine *sat_new(Analysis *analysis) {
    SatEngine *engine = NEW(SatEngine);
    engine->encoding_task = (EncodingTask){.analysis = analysis, .task = analysis_task(analysis)};
    engine->bench.prover.encoding_task = &engine->encoding_task;
    return engine;
}

static void forget(KeptListing *kept) {
    free(kept->scope_key);
    listing_free(kept->listing);
    choices_free(kept->choices);
}

void sat_free(SatEngine *engine) {
    if (!engine)
        return;
    VECTOR_EACH (kept, engine->listings)
        forget(kept);
    VECTOR_FREE(engine->listings);
    shortest_free(&engine->shortest);
    prover_clear(&engine->bench.prover);
    pool_clear(&engine->bench.pool);
    encoding_task_free(&engine->encoding_task);
    free(engine);
}

void sat_add_plan(SatEngine *engine, const Plan *plan) {
    pool_add(&engine->bench.pool, plan);
}

bool sat_shortest(SatEngine *engine, uint32_t *at_least, uint32_t *at_most, Budget *budget,
                  Error *error) {
    ShortestSearch *search = &engine->shortest;
    shortest_bound(search, *at_least, *at_most);
    bool solvable;
    uint32_t length;
    const bool found = shortest_find(search, &engine->bench, budget, &solvable, &length, error);
    *at_most = search->has_plan ? search->best : NO_ID;
    *at_least = found ? *at_most : search->refuted;
    return found;
}

static bool recall_plan(const Pool *pool, const Subject *subject, Plan *plan) {
    size_t work = 0;
    for (uint64_t number = pool->end; number > pool_first(pool, 0) && work < MOST_RECALL_WORK;) {
        const Plan *pooled = pool_at(pool, --number);
        if (subject_has(subject, pooled)) {
            plan_set(plan, steps_of(pooled));
            return true;
        }
        work += replay_work(subject->task, pooled);
    }
    return false;
}

bool sat_has_decided(const SatEngine *engine, uint32_t horizon) {
    const Prover *prover = &engine->bench.prover;
    return prover->settled_bytes && prover->encoding->horizon == horizon;
}

bool sat_solve(SatEngine *engine, PlanScope scope, Budget *budget, Existence *answer,
               Error *error) {
    Prover *prover = &engine->bench.prover;
    *answer = (Existence){0};
    if (!prover_focus(prover, scope.horizon, scope.constraints, budget, error))
        return false;
    budget_report(budget, "SAT: looking for a plan of at most %u steps", scope.horizon);
    if (!prover_solve(prover, NULL, budget, &answer->exists, &answer->plan, error))
        return false;
    if (answer->exists) {
        pool_add(&engine->bench.pool, &answer->plan);
        trim_plan(&(Subject){engine->encoding_task.task, scope.horizon, scope.constraints},
                  &answer->plan);
    }
    for (uint32_t position = 0; !answer->exists && position < scope.constraints.count; position++)
        if (prover_blames(prover, position))
            VECTOR_PUSH(answer->core, position);
    return true;
}

bool sat_exists(SatEngine *engine, PlanScope scope, Budget *budget, Existence *answer,
                Error *error) {
    const Subject subject = {engine->encoding_task.task, scope.horizon, scope.constraints};
    *answer = (Existence){.exists = true};
    /* A search that is being resumed has been through the pool already. */
    if (engine->bench.prover.paused || !recall_plan(&engine->bench.pool, &subject, &answer->plan))
        return sat_solve(engine, scope, budget, answer, error);
    trim_plan(&subject, &answer->plan);
    return true;
}

/* The listing from before, or a new one. NULL if that does not fit. */
static KeptListing *open_listing(SatEngine *engine, PlanScope scope, AtomRange range,
                                 Budget *budget, Error *error) {
    KeptListing asked = {.scope_key = scope_key(scope)};
    for (size_t i = 0; !asked.listing && i < engine->listings.count; i++) {
        const KeptListing kept = engine->listings.items[i];
        if (atom_kinds_equal(kept.listing->known->range.kind, range.kind) &&
            strcmp(kept.scope_key, asked.scope_key) == 0) {
            forget(&asked);
            asked = kept;
            VECTOR_REMOVE(engine->listings, i);
        }
    }
    if (!asked.listing)
        asked.listing = listing_new(engine->encoding_task.task, range, budget, error);
    if (!asked.listing) {
        forget(&asked);
        return NULL;
    }
    if (engine->listings.count == MOST_LISTINGS) {
        forget(engine->listings.items);
        VECTOR_REMOVE(engine->listings, 0);
    }
    VECTOR_PUSH(engine->listings, asked);
    return &VECTOR_LAST(engine->listings);
}

bool sat_settle(SatEngine *engine, PlanScope scope, PartialVerdicts *known, Candidates wanted,
                Budget *budget, Error *error) {
    const Subject subject = {engine->encoding_task.task, scope.horizon, scope.constraints};
    const KeptListing *kept = open_listing(engine, scope, known->range, budget, error);
    if (!kept)
        return false;
    partial_verdicts_merge(kept->listing->known, known);
    const bool settled =
        backbone_settle(&engine->bench, &subject, kept->listing, wanted, budget, error);
    partial_verdicts_merge(known, kept->listing->known);
    return settled;
}

bool sat_significance(SatEngine *engine, PlanScope scope, PartialVerdicts *known, Budget *budget,
                      Significance *table, Error *error) {
    if (!sat_settle(engine, scope, known, all_candidates(known), budget, error))
        return false;
    const Subject subject = {engine->encoding_task.task, scope.horizon, scope.constraints};
    KeptListing *kept = &VECTOR_LAST(engine->listings);
    if (!kept->choices)
        kept->choices = choices_new(kept->listing, budget, error);
    if (!kept->choices || !choices_settle(kept->choices, &engine->bench, &subject, budget, error))
        return false;
    *table = choices_significance(kept->choices);
    return true;
}
