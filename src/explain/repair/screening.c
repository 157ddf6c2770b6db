#include "explain/repair/screening.h"

static bool resolve_steps(const Task *task, const PlanFile *file, LiftedPlan *steps, Error *error) {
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

static void steps_free(LiftedPlan *steps) {
    VECTOR_EACH (step, *steps)
        VECTOR_FREE(step->arguments);
    VECTOR_FREE(*steps);
}

static size_t flaws_of(Expectation expectation, Simulated run) {
    return run.gave_up ? 0 : expectation == EXPECT_INVALID ? run.flaws == 0 : run.flaws;
}

bool screening_init(Screening *screening, Inquiry *inquiry, const ModelStatistics *stats,
                    const Demands *demands, Error *error) {
    *screening = (Screening){.simulator = simulator_new(inquiry->model, stats->actions)};
    VECTOR_EACH (given, demands->plans) {
        ScreenedPlan plan = {.expectation = given->expectation};
        bool met;
        if (!resolve_steps(inquiry->task, &given->file, &plan.steps, error) ||
            !trial_replay(inquiry, given, &met, error)) {
            steps_free(&plan.steps);
            return false;
        }
        screening->unmet += !met;
        plan.unedited = simulate(screening->simulator, &plan.steps,
                                 plan.expectation != EXPECT_APPLICABLE, (EditSet){0}, SIZE_MAX);
        const size_t flaws = flaws_of(plan.expectation, plan.unedited);
        if (!plan.unedited.gave_up && (flaws == 0) == met) {
            screening->flaws += flaws;
            VECTOR_PUSH(screening->plans, plan);
        } else {
            steps_free(&plan.steps);
        }
    }
    return true;
}

void screening_free(Screening *screening) {
    simulator_free(screening->simulator);
    VECTOR_EACH (plan, screening->plans)
        steps_free(&plan->steps);
    VECTOR_FREE(screening->plans);
}

bool screening_passes(Screening *screening, EditSet edits, size_t most_flaws, size_t *flaws,
                      double *wasted) {
    *flaws = 0;
    *wasted = 0;
    VECTOR_EACH (plan, screening->plans) {
        const bool rejected = plan->expectation == EXPECT_INVALID;
        const size_t before = flaws_of(plan->expectation, plan->unedited);
        const size_t most = before < most_flaws - *flaws ? before : most_flaws - *flaws;
        const Simulated run =
            simulate(screening->simulator, &plan->steps, plan->expectation != EXPECT_APPLICABLE,
                     edits, rejected ? 0 : most);
        if (flaws_of(plan->expectation, run) > most)
            return false;
        *flaws += flaws_of(plan->expectation, run);
        if (!rejected)
            *wasted += (double)run.wasted - (double)plan->unedited.wasted;
    }
    return true;
}
