#include "explain/repair/screening.h"

bool lifted_plan_resolve(const Task *task, const PlanFile *file, LiftedPlan *steps, Error *error) {
    VECTOR_EACH (step, file->steps) {
        Query *query;
        if (!query_parse_step(task, step->text, 1, &query, error))
            return plan_step_refuse(step, error->message, error);
        VECTOR_PUSH(*steps, (LiftedStep){query->atoms.symbol, query->atoms.arguments});
        VECTOR_DETACH(VECTOR_LAST(*steps).arguments);
        query_free(query);
    }
    return true;
}

void lifted_plan_free(LiftedPlan *steps) {
    VECTOR_EACH (step, *steps)
        VECTOR_FREE(step->arguments);
    VECTOR_FREE(*steps);
}

static size_t flaws_of(Expectation expectation, Simulated run) {
    return run.gave_up ? 0 : expects_failure(expectation) ? run.flaws == 0 : run.flaws;
}

bool screening_init(Screening *screening, Inquiry *inquiry, const ModelStatistics *stats,
                    const Demands *demands, Error *error) {
    *screening = (Screening){.simulator = simulator_new(inquiry->model, stats->actions)};
    VECTOR_EACH (given, demands->plans) {
        ScreenedPlan plan = {.expectation = given->expectation};
        bool met;
        if (!lifted_plan_resolve(inquiry->task, &given->file, &plan.steps, error) ||
            !trial_replay(inquiry, given, &met, error)) {
            lifted_plan_free(&plan.steps);
            return false;
        }
        screening->unmet += !met;
        plan.unedited = simulate(screening->simulator, &plan.steps,
                                 expectation_reads_goal(plan.expectation), (EditSet){0}, SIZE_MAX);
        const size_t flaws = flaws_of(plan.expectation, plan.unedited);
        if (!plan.unedited.gave_up && (flaws == 0) == met) {
            screening->flaws += flaws;
            VECTOR_PUSH(screening->plans, plan);
        } else {
            lifted_plan_free(&plan.steps);
        }
    }
    return true;
}

void screening_free(Screening *screening) {
    simulator_free(screening->simulator);
    VECTOR_EACH (plan, screening->plans)
        lifted_plan_free(&plan->steps);
    VECTOR_FREE(screening->plans);
}

bool screening_passes(Screening *screening, EditSet edits, size_t most_flaws, Screened *result) {
    *result = (Screened){0};
    VECTOR_EACH (plan, screening->plans) {
        const bool rejected = expects_failure(plan->expectation);
        const size_t before = flaws_of(plan->expectation, plan->unedited);
        const size_t left = most_flaws - result->flaws, most = before < left ? before : left;
        const Simulated run =
            simulate(screening->simulator, &plan->steps, expectation_reads_goal(plan->expectation),
                     edits, rejected ? 0 : most);
        if (flaws_of(plan->expectation, run) > most)
            return false;
        result->flaws += flaws_of(plan->expectation, run);
        if (!rejected)
            result->wasted += (double)run.wasted - (double)plan->unedited.wasted;
        result->bars_early |= plan->expectation == EXPECT_INAPPLICABLE && before &&
                              run.steps_taken + 1 < plan->steps.count;
    }
    return true;
}
