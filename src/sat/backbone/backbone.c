#include "sat/backbone/backbone.h"

#include "sat/backbone/variations.h"

#include <assert.h>

enum {
    BATCH_SIZE = 1000,
    MOST_FRUITLESS = 8, /* plans varied in vain before the solver is asked instead */
};
static const double SECONDS_BETWEEN_REPORTS = 0.05;

typedef struct {
    AtomIndex atom;
    bool value;
} Candidate;

typedef struct {
    Workbench *bench;
    const Subject *subject;
    Survey *survey;
    Scope scope;
    VECTOR(Candidate) batch;
    IdVector wanted; /* the literals of the batch */
    Plan plan;
} Backbone;

static void choose_batch(Backbone *backbone) {
    Survey *survey = backbone->survey;
    const Scope scope = backbone->scope;
    backbone->batch.count = backbone->wanted.count = 0;
    for (int value = 1; value >= scope.brave_only; value--) {
        Word *open = survey->open[value];
        for (AtomIndex atom = bitset_next(open, survey->words, scope.first);
             atom < scope.end && backbone->batch.count < BATCH_SIZE;
             atom = bitset_next(open, survey->words, atom + 1)) {
            const Lit holds =
                define_atom(&backbone->bench->prover.definitions, &survey->range, atom);
            const Lit lit = value ? holds : lit_not(holds);
            if (lit == LIT_FALSE) {
                bitset_remove(open, atom);
                continue;
            }
            VECTOR_PUSH(backbone->batch, (Candidate){atom, value});
            VECTOR_PUSH(backbone->wanted, lit);
        }
    }
}

static bool ask_solver(Backbone *backbone, Budget *budget, Error *error) {
    Survey *survey = backbone->survey;
    const Subject *subject = backbone->subject;
    Prover *prover = &backbone->bench->prover;
    if (!prover_focus(prover, subject->horizon, subject->constraints, budget, error))
        return false;
    const bool any_plan = survey->existence == PLANS_UNKNOWN;
    if (any_plan) {
        budget_report(budget, "SAT: looking for a plan of at most %u steps", subject->horizon);
    } else {
        const size_t open = survey_open_count(survey, backbone->scope);
        choose_batch(backbone);
        budget_report(budget, "SAT: %s%zu verdicts open", backbone->bench->activity, open);
    }
    bool found;
    if (!prover_solve(prover, any_plan ? NULL : &backbone->wanted, budget, &found, &backbone->plan,
                      error))
        return false;
    if (found) {
        const bool is_news = survey_offer(survey, subject, &backbone->plan);
        assert(is_news); /* else the encoding and query_holds disagree */
        (void)is_news;
        pool_add(&backbone->bench->pool, &backbone->plan);
    } else if (any_plan) {
        survey_refute_all(survey);
    } else {
        VECTOR_EACH (candidate, backbone->batch)
            bitset_remove(survey->open[candidate->value], candidate->atom);
    }
    return true;
}

static bool advance(Backbone *backbone, Budget *budget, Error *error) {
    Survey *survey = backbone->survey;
    Pool *pool = &backbone->bench->pool;
    survey->next_pooled = pool_first(pool, survey->next_pooled);
    if (survey->next_pooled < pool->end) {
        survey_offer(survey, backbone->subject, pool_at(pool, survey->next_pooled++));
        return true;
    }
    if (survey->to_vary.count && survey->fruitless < MOST_FRUITLESS) {
        Plan plan = VECTOR_POP(survey->to_vary);
        vary_plan(backbone->subject,
                  analysis_successor_generator(backbone->bench->prover.encoding_task->analysis),
                  &plan, survey, pool);
        survey->fruitless += survey->next_pooled == pool->end;
        VECTOR_FREE(plan);
    } else if (!ask_solver(backbone, budget, error)) {
        return false;
    }
    survey->next_pooled = pool->end;
    return true;
}

static void report_facets(Survey *survey, const FacetWatcher *watcher, double *next_report) {
    if (!watcher || survey->existence != PLANS_SOME || budget_now() < *next_report)
        return;
    survey_facets(survey, survey->scratch);
    watcher->found(watcher->context, &survey->range, survey->scratch);
    *next_report = budget_now() + SECONDS_BETWEEN_REPORTS;
}

bool backbone_settle(Workbench *bench, const Subject *subject, Survey *survey, Scope scope,
                     const FacetWatcher *watcher, Budget *budget, Error *error) {
    Backbone backbone = {.bench = bench, .subject = subject, .survey = survey, .scope = scope};
    double next_report = 0;
    bool going = true;
    while (going) {
        if (survey->existence != PLANS_UNKNOWN && !survey_open_count(survey, scope))
            break;
        report_facets(survey, watcher, &next_report);
        going = budget_poll(budget, error) && advance(&backbone, budget, error);
    }
    VECTOR_FREE(backbone.batch);
    VECTOR_FREE(backbone.wanted);
    VECTOR_FREE(backbone.plan);
    return going || prover_give_up(&bench->prover, error);
}
