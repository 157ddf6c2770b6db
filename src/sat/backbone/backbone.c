#include "sat/backbone/backbone.h"

#include <assert.h>

enum { BATCH_SIZE = 1000 };

typedef struct {
    AtomIndex atom;
    bool value;
} Candidate;

typedef struct {
    SatContext *context;
    PlanScope scope;
    PartialVerdicts *known;
    Candidates candidates;
    VECTOR(Candidate) batch;
    IdVector wanted; /* the literals of the batch */
    Plan plan;
} Backbone;

static void choose_batch(Backbone *backbone) {
    PartialVerdicts *known = backbone->known;
    const Candidates candidates = backbone->candidates;
    backbone->batch.count = backbone->wanted.count = 0;
    for (int value = 1; value >= candidates.brave_only; value--) {
        Word *open = known->open[value];
        for (AtomIndex atom = bitset_next(open, known->words, candidates.first);
             atom < candidates.end && backbone->batch.count < BATCH_SIZE;
             atom = bitset_next(open, known->words, atom + 1)) {
            const Lit holds =
                define_atom(&backbone->context->prover.definitions, &known->range, atom);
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
    PartialVerdicts *known = backbone->known;
    const PlanScope scope = backbone->scope;
    Prover *prover = &backbone->context->prover;
    if (!prover_focus(prover, scope.horizon, scope.constraints, budget, error))
        return false;
    const bool any_plan = known->any_plan == PLANS_UNKNOWN;
    if (any_plan) {
        budget_report(budget, "SAT: looking for a plan of at most %u steps", scope.horizon);
    } else {
        const size_t open = partial_verdicts_open(known, backbone->candidates);
        choose_batch(backbone);
        ticks_add(100 * backbone->batch.count);
        budget_report(budget, "SAT: %s%zu verdicts open", backbone->context->activity, open);
    }
    bool found;
    if (!prover_solve(prover, any_plan ? NULL : &backbone->wanted, budget, &found, &backbone->plan,
                      error))
        return false;
    if (found) {
        pool_add(&backbone->context->pool, &backbone->plan);
    } else if (any_plan) {
        partial_verdicts_refute_all(known);
    } else {
        VECTOR_EACH (candidate, backbone->batch)
            bitset_remove(known->open[candidate->value], candidate->atom);
    }
    return true;
}

bool backbone_settle(SatContext *context, PlanScope scope, PartialVerdicts *known,
                     Candidates candidates, uint64_t *next_pooled, Budget *budget, Error *error) {
    Backbone backbone = {
        .context = context, .scope = scope, .known = known, .candidates = candidates};
    const Task *task = context->prover.encoding_task->task;
    bool going = true;
    while (going && !partial_verdicts_settled(known, candidates) &&
           (going = budget_poll(budget, error))) {
        *next_pooled = pool_first(&context->pool, *next_pooled);
        if (*next_pooled == context->pool.end) {
            going = ask_solver(&backbone, budget, error);
            continue;
        }
        const Plan *plan = pool_at(&context->pool, (*next_pooled)++);
        if (scope_admits(task, scope, plan))
            partial_verdicts_witness(known, task, plan);
    }
    VECTOR_FREE(backbone.batch);
    VECTOR_FREE(backbone.wanted);
    VECTOR_FREE(backbone.plan);
    return going || prover_give_up(&context->prover, error);
}
