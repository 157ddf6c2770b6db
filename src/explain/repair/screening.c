#include "explain/repair/screening.h"

#include "explain/plans/plan_events.h"
#include "task/time/event.h"

/* A start that the file gives no end of its own is the whole action. */
static EventKind kind_of(const Task *task, const PlanFile *file, PlanEvent event) {
    if (event.kind != EVENT_START)
        return event.kind;
    const bool has_end =
        file->lists_events
            ? event.op == NO_ID || operator_event(&task->operators[event.op]) == EVENT_START
            : file->is_timed && !task->sequential && file->steps.items[event.step - 1].duration > 0;
    return has_end ? EVENT_START : EVENT_WHOLE;
}

static void add_ends(const Task *task, const PlanFile *file, PlanEvents *events) {
    for (size_t i = 0; i < events->count; i++)
        if (events->items[i].kind == EVENT_START && file_gives_times(task, file) &&
            kind_of(task, file, events->items[i]) == EVENT_START)
            plan_events_add_end(task, events, i,
                                file->steps.items[events->items[i].step - 1].duration);
}

bool lifted_plan_resolve(const Task *task, const PlanFile *file, LiftedPlan *steps, Error *error) {
    PlanEvents events = plan_events_of(task, file);
    bool resolved = true;
    add_ends(task, file, &events);
    for (size_t i = 0; resolved && i < events.count; i++) {
        const PlanEvent event = events.items[i];
        if (event.kind == EVENT_END && !file->lists_events && !file->is_timed)
            continue;
        LiftedStep step = {.kind = kind_of(task, file, event),
                           .is_tied = i + 1 < events.count &&
                                      same_instant(event.time, events.items[i + 1].time)};
        const PlanStep *written = event.step ? &file->steps.items[event.step - 1] : NULL;
        Query *query = NULL;
        resolved =
            query_parse_step(task, written ? written->text : task->operators[event.op].name.text, 1,
                             &query, error) ||
            plan_step_refuse(written, error->message, error);
        if (!resolved)
            break;
        step.action = query->atoms.symbol;
        VECTOR_APPEND(step.arguments, query->atoms.arguments);
        VECTOR_PUSH(*steps, step);
        query_free(query);
    }
    VECTOR_FREE(events);
    return resolved;
}

void lifted_plan_free(LiftedPlan *steps) {
    VECTOR_EACH (step, *steps)
        VECTOR_FREE(step->arguments);
    VECTOR_FREE(*steps);
}

static size_t flaws_of(Expectation expectation, Simulated run) {
    return run.gave_up ? 0 : expects_failure(expectation) ? run.flaws == 0 : run.flaws;
}

/* Not if the file leaves the time of an end to the model, or an edit could refuse it by making two
 * of its events interfere. */
static bool can_screen(const Inquiry *inquiry, const GivenPlan *given, const LiftedPlan *steps) {
    if (!file_gives_times(inquiry->task, &given->file) || inquiry->task->sequential)
        return true;
    VECTOR_EACH (step, *steps)
        if ((step->is_tied && expects_failure(given->expectation)) ||
            (step->kind == EVENT_WHOLE && inquiry->model->actions.items[step->action].durative))
            return false;
    return true;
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
        if (!plan.unedited.gave_up && (flaws == 0) == met &&
            can_screen(inquiry, given, &plan.steps)) {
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
                              run.steps_taken + 1 < plan->unedited.steps_taken;
    }
    return true;
}
