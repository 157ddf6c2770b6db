#include "sat/engine.h"

#include "sat/backbone/choices.h"
#include "sat/backbone/variations.h"
#include "sat/shortest.h"

#include <string.h>

enum {
    MOST_LISTINGS = 12,
    MOST_RECALL_WORK = 500000, /* in search of a pooled witness */
};

/* A survey, and the question that it belongs to. */
typedef struct {
    uint32_t horizon;
    Interner constraints; /* their texts */
    Survey *survey;
    Choices *choices; /* once its significance is asked for */
} Listing;

struct SatEngine {
    EncodingTask encoding_task;
    Workbench bench;
    ShortestSearch shortest;
    VECTOR(Listing) listings; /* the one used last is last */
};

SatEngine *sat_new(Analysis *analysis) {
    SatEngine *engine = NEW(SatEngine);
    engine->encoding_task = (EncodingTask){.analysis = analysis, .task = analysis_task(analysis)};
    engine->bench.prover.encoding_task = &engine->encoding_task;
    return engine;
}

static void listing_free(Listing *listing) {
    intern_free(&listing->constraints);
    survey_free(listing->survey);
    choices_free(listing->choices);
}

void sat_free(SatEngine *engine) {
    if (!engine)
        return;
    VECTOR_EACH (listing, engine->listings)
        listing_free(listing);
    VECTOR_FREE(engine->listings);
    shortest_free(&engine->shortest);
    prover_clear(&engine->bench.prover);
    pool_clear(&engine->bench.pool);
    encoding_task_free(&engine->encoding_task);
    free(engine);
}

bool sat_shortest(SatEngine *engine, Budget *budget, bool *solvable, uint32_t *length,
                  Error *error) {
    return shortest_find(&engine->shortest, &engine->bench, budget, solvable, length, error);
}

static bool recall_plan(const Pool *pool, const Subject *subject, Plan *plan) {
    size_t work = 0;
    for (uint64_t number = pool->end; number > pool_first(pool, 0) && work < MOST_RECALL_WORK;) {
        const Plan *pooled = pool_at(pool, --number);
        if (subject_has(subject, pooled)) {
            plan_assign(plan, pooled);
            return true;
        }
        work += replay_work(subject->task, pooled);
    }
    return false;
}

bool sat_exists(SatEngine *engine, uint32_t horizon, Constraints constraints, Budget *budget,
                SatAnswer *answer, Error *error) {
    const Subject subject = {engine->encoding_task.task, horizon, constraints};
    Prover *prover = &engine->bench.prover;
    *answer = (SatAnswer){0};
    /* A search that is being resumed has been through the pool already. */
    answer->exists = !prover->paused && recall_plan(&engine->bench.pool, &subject, &answer->plan);
    if (!answer->exists) {
        if (!prover_focus(prover, horizon, constraints, budget, error))
            return false;
        budget_report(budget, "SAT: looking for a plan of at most %u steps", horizon);
        if (!prover_solve(prover, NULL, budget, &answer->exists, &answer->plan, error))
            return false;
        if (answer->exists)
            pool_add(&engine->bench.pool, &answer->plan);
    }
    if (answer->exists)
        trim_plan(&subject, &answer->plan);
    for (uint32_t position = 0; !answer->exists && position < constraints.count; position++)
        if (prover_blames(prover, position))
            VECTOR_PUSH(answer->core, position);
    return true;
}

/* Whether the plans of one listing include those of another. */
static bool is_wider(const Listing *wider, const Listing *listing) {
    for (uint32_t i = 0; i < intern_count(&wider->constraints); i++)
        if (intern_find_string(&listing->constraints, intern_key(&wider->constraints, i)) == NO_ID)
            return false;
    return wider->horizon == listing->horizon;
}

static Listing take_listing(SatEngine *engine, Listing *listing) {
    const Listing taken = *listing;
    const size_t position = (size_t)(listing - engine->listings.items);
    VECTOR_REMOVE(engine->listings, position);
    return taken;
}

/* The listing for a question: the one from before, or a new one with what wider ones refuted. */
static Listing *open_listing(SatEngine *engine, const Subject *subject, AtomKind kind,
                             Budget *budget, Error *error) {
    Listing asked = {.horizon = subject->horizon};
    VECTOR_EACH (query, subject->constraints)
        intern_string(&asked.constraints, (*query)->text);
    VECTOR_EACH (listing, engine->listings) {
        const AtomKind listed = listing->survey->range.kind;
        if (listed.facts == kind.facts && listed.timed == kind.timed && is_wider(listing, &asked) &&
            is_wider(&asked, listing)) {
            listing_free(&asked);
            asked = take_listing(engine, listing);
            break;
        }
    }
    if (!asked.survey) {
        asked.survey = survey_new(subject->task, atom_range(subject->task, subject->horizon, kind),
                                  budget, error);
        if (!asked.survey) {
            listing_free(&asked);
            return NULL;
        }
        VECTOR_EACH (listing, engine->listings)
            if (is_wider(listing, &asked))
                survey_inherit(asked.survey, listing->survey);
    }
    if (engine->listings.count == MOST_LISTINGS) {
        Listing oldest = take_listing(engine, engine->listings.items);
        listing_free(&oldest);
    }
    VECTOR_PUSH(engine->listings, asked);
    return &VECTOR_LAST(engine->listings);
}

/* NULL unless all its verdicts, or all the brave ones, could be settled. */
static Listing *settled_listing(SatEngine *engine, const Subject *subject, AtomKind kind,
                                bool brave_only, const FacetWatcher *watcher, Budget *budget,
                                Error *error) {
    Listing *listing = open_listing(engine, subject, kind, budget, error);
    if (!listing)
        return NULL;
    const Scope scope = {.end = listing->survey->range.count, .brave_only = brave_only};
    return backbone_settle(&engine->bench, subject, listing->survey, scope, watcher, budget, error)
               ? listing
               : NULL;
}

bool sat_verdicts(SatEngine *engine, uint32_t horizon, Constraints constraints, AtomKind kind,
                  const FacetWatcher *watcher, Budget *budget, Verdicts *verdicts, Error *error) {
    const Subject subject = {engine->encoding_task.task, horizon, constraints};
    const Listing *listing = settled_listing(engine, &subject, kind, false, watcher, budget, error);
    if (!listing)
        return false;
    const Survey *survey = listing->survey;
    *verdicts = verdicts_new(survey->range);
    verdicts->any_plan = survey->existence == PLANS_SOME;
    for (size_t i = 0; i < survey->words; i++) {
        verdicts->brave[i] = survey->shown[true][i];
        verdicts->cautious[i] = survey->shown[true][i] & ~survey->shown[false][i];
    }
    return true;
}

bool sat_brave_operators(SatEngine *engine, uint32_t horizon, Budget *budget, Word *operators,
                         Error *error) {
    const Subject subject = {.task = engine->encoding_task.task, .horizon = horizon};
    const Listing *listing =
        settled_listing(engine, &subject, (AtomKind){0}, true, NULL, budget, error);
    if (listing)
        memcpy(operators, listing->survey->shown[true], listing->survey->words * sizeof(Word));
    return listing != NULL;
}

static bool can_stop_before(SatEngine *engine, const Subject *subject, uint32_t step,
                            Budget *budget, bool *can_stop, Error *error) {
    Prover *prover = &engine->bench.prover;
    if (!prover_focus(prover, subject->horizon, subject->constraints, budget, error))
        return false;
    Lit stops = lit_not(encoding_taken(prover->encoding, step));
    Plan plan = {0};
    const bool decided =
        prover_solve(prover, &(IdVector){&stops, 1, 1}, budget, can_stop, &plan, error);
    VECTOR_FREE(plan);
    return decided;
}

bool sat_next(SatEngine *engine, uint32_t horizon, Constraints constraints, uint32_t step,
              Budget *budget, IdVector *operators, bool *can_stop, Error *error) {
    const Subject subject = {engine->encoding_task.task, horizon, constraints};
    const Listing *listing =
        open_listing(engine, &subject, (AtomKind){.timed = true}, budget, error);
    if (!listing)
        return false;
    Survey *survey = listing->survey;
    Scope scope = {.brave_only = true};
    if (step >= 1 && step <= horizon) {
        scope.first = atom_at(&survey->range, 0, step);
        scope.end = scope.first + survey->range.width;
    }
    if (!backbone_settle(&engine->bench, &subject, survey, scope, NULL, budget, error) ||
        !can_stop_before(engine, &subject, step, budget, can_stop, error))
        return false;
    *operators = (IdVector){0};
    for (AtomIndex atom = scope.first; atom < scope.end; atom++)
        if (bitset_has(survey->shown[true], atom))
            VECTOR_PUSH(*operators, atom_id(&survey->range, atom));
    return true;
}

bool sat_significance(SatEngine *engine, uint32_t horizon, Constraints constraints, AtomKind kind,
                      Budget *budget, Significance *table, Error *error) {
    const Subject subject = {engine->encoding_task.task, horizon, constraints};
    Listing *listing = settled_listing(engine, &subject, kind, false, NULL, budget, error);
    if (!listing)
        return false;
    if (!listing->choices)
        listing->choices = choices_new(listing->survey, budget, error);
    if (!listing->choices ||
        !choices_settle(listing->choices, &engine->bench, &subject, budget, error))
        return false;
    *table = choices_significance(listing->choices);
    return true;
}
