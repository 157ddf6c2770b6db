#include "sat/engine.h"

#include "sat/backbone/choices.h"
#include "task/time/event.h"

#include <string.h>

enum { MOST_RECALL_TICKS = 1000000 }; /* in search of a pooled witness */

struct SatEngine {
    EncodingTask encoding_task;
    SatContext context;
    /* The latest listing: */
    char *listing_key;
    uint64_t next_pooled;
    Choices *choices; /* once its significance is asked for */
};

static bool costs_depend_on_fluents(const Task *task) {
    for (OperatorId id = 0; task->fluent_count && id < task->operator_count; id++)
        if (task->operators[id].varying_cost)
            return true;
    return false;
}

bool sat_accepts(const Task *task, Constraints constraints, Error *error) {
    bool has_times = task_has_zone(task), has_costs = false;
    VECTOR_EACH (query, constraints) {
        has_times |= query_has_kind(*query, QUERY_MAKESPAN);
        has_costs |= query_has_kind(*query, QUERY_COST);
    }
    if (has_times)
        return FAIL(error, ERROR_INPUT, "the SAT encoding cannot take the times of events");
    if (task->zones && task->fluent_count)
        return FAIL(error, ERROR_INPUT,
                    "the SAT encoding cannot take numeric fluents in a task with durations");
    return !has_costs || !costs_depend_on_fluents(task) ||
           FAIL(error, ERROR_INPUT,
                "the SAT encoding cannot bound costs that depend on numeric fluents");
}

SatEngine *sat_new(Analysis *analysis) {
    SatEngine *engine = NEW(SatEngine);
    engine->encoding_task = (EncodingTask){.analysis = analysis, .task = analysis_task(analysis)};
    engine->context.prover.encoding_task = &engine->encoding_task;
    return engine;
}

void sat_free(SatEngine *engine) {
    if (!engine)
        return;
    free(engine->listing_key);
    choices_free(engine->choices);
    prover_clear(&engine->context.prover);
    pool_clear(&engine->context.pool);
    encoding_task_free(&engine->encoding_task);
    free(engine);
}

void sat_add_plan(SatEngine *engine, const Plan *plan) {
    pool_add(&engine->context.pool, plan);
}

bool sat_has_decided(const SatEngine *engine, uint32_t horizon) {
    const Prover *prover = &engine->context.prover;
    return prover->settled_bytes && prover->encoding->horizon == horizon;
}

bool sat_solve(SatEngine *engine, PlanScope scope, Budget *budget, Existence *answer,
               Error *error) {
    Prover *prover = &engine->context.prover;
    *answer = (Existence){0};
    if (!prover_focus(prover, scope.horizon, scope.constraints, budget, error))
        return false;
    budget_report(budget, "SAT: looking for a plan of at most %u steps", scope.horizon);
    if (!prover_solve(prover, NULL, budget, &answer->exists, &answer->plan, error))
        return false;
    if (answer->exists)
        pool_add(&engine->context.pool, &answer->plan);
    return true;
}

bool sat_exists(SatEngine *engine, PlanScope scope, Budget *budget, Existence *answer,
                Error *error) {
    const Pool *pool = &engine->context.pool;
    /* A search that is being resumed has been through the pool already. */
    const Ticks end = ticks_now() + (engine->context.prover.paused ? 0 : MOST_RECALL_TICKS);
    for (uint64_t number = pool->end; number > pool_first(pool, 0) && ticks_now() < end;) {
        const Plan *pooled = pool_at(pool, --number);
        if (scope_admits(engine->encoding_task.task, scope, pooled)) {
            *answer = (Existence){.exists = true};
            plan_set(&answer->plan, steps_of(pooled));
            return true;
        }
    }
    return sat_solve(engine, scope, budget, answer, error);
}

bool sat_settle(SatEngine *engine, const NormalScope *scope, PartialVerdicts *known,
                Candidates wanted, Budget *budget, Error *error) {
    char *key = text_format("%d%d%s", known->range.kind.facts, known->range.kind.timed, scope->key);
    if (!engine->listing_key || strcmp(key, engine->listing_key) != 0) {
        choices_free(engine->choices);
        engine->choices = NULL;
        engine->next_pooled = 0;
    }
    free(engine->listing_key);
    engine->listing_key = key;
    return backbone_settle(&engine->context, scope->plans, known, wanted, &engine->next_pooled,
                           budget, error);
}

bool sat_significance(SatEngine *engine, const NormalScope *scope, PartialVerdicts *known,
                      Budget *budget, Significance *table, Error *error) {
    if (!sat_settle(engine, scope, known, all_candidates(known), budget, error))
        return false;
    if (!engine->choices)
        engine->choices = choices_new(known, budget, error);
    if (!engine->choices ||
        !choices_settle(engine->choices, &engine->context, scope->plans, budget, error))
        return false;
    *table = choices_significance(engine->choices);
    return true;
}
