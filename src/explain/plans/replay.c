#include "explain/plans/replay.h"

#include "explain/plans/timing.h"
#include "task/state.h"
#include "task/vocabulary.h"

#include <string.h>

enum { FUEL = 10000000 };

typedef struct {
    Inquiry *inquiry;
    const PlanFile *file;
    Replay *replay;
    Word *state, *successor;
    Instant instant;
    PlanTime now; /* of the instant */
    size_t fuel;
} Replayer;

/* A step of the file, as the task and the model know it. */
typedef struct {
    uint32_t number;
    const PlanStep *written, *next; /* the latter may be NULL */
    const Operator *op;             /* NULL if grounding removed it */
    Query *failure;                 /* the step as a query, if it cannot be taken */
    const Action *action; /* with the frame; NULL without a model, or where time plays no part */
    Frame frame;
} ReplayedStep;

static bool identify(Replayer *replayer, ReplayedStep *step, Error *error) {
    Inquiry *inquiry = replayer->inquiry;
    const Task *task = inquiry->task;
    OperatorId id = task_find_operator(task, step->written->text);
    id = id == NO_ID ? task_find_idle_operator(task, step->written->text) : id;
    step->op = id == NO_ID ? NULL : &task->operators[id];
    if ((!step->op || !condition_holds(task, &step->op->precondition, replayer->state)) &&
        !query_parse_step(task, step->written->text, 1, &step->failure, error))
        return plan_step_refuse(step->written, error->message, error);
    if (!inquiry->model)
        return step->op || plan_step_refuse(step->written, "the task has no such operator", error);
    if (replayer->file->lists_events || (step->written->start == NO_TIME && !task->sequential))
        return true;
    const uint32_t symbol = step->op ? step->op->name.symbol : step->failure->atoms.symbol;
    step->action = &inquiry->model->actions.items[symbol];
    step->frame = frame_new(inquiry_index(inquiry), &step->action->scope, &replayer->fuel);
    frame_bind_parameters(&step->frame, step->op ? step->op->name.arguments.items
                                                 : step->failure->atoms.arguments.items);
    step->frame.state = replayer->state;
    return true;
}

static bool same_instant(PlanTime a, PlanTime b) {
    return a != NO_TIME && b != NO_TIME && llabs(a - b) <= TIME_ROUNDING;
}

/* Looks into an event only if it shares its time, with the one before it or with the `next`. */
static void note_event(Replayer *replayer, ReplayedStep *step, bool is_end, PlanTime time,
                       PlanTime next) {
    if (!same_instant(time, replayer->now)) {
        instant_clear(&replayer->instant);
        replayer->now = time;
        if (!same_instant(time, next))
            return;
    }
    instant_add(&replayer->instant, (PlanEvent){step->number, is_end}, step->action, &step->frame,
                &replayer->replay->interference);
}

static bool refuse_overlap(const ReplayedStep *step, Error *error) {
    const bool is_implied =
        step->written->duration == NO_TIME && step->next->start > step->written->start;
    char *problem = text_format(
        "this step starts before %s on line %u has ended%s; plans in which actions overlap are not "
        "in this space, so there is no verdict%s",
        step->written->text, place_line(step->written->place),
        is_implied ? ", by the model's duration" : "",
        is_implied ? "; if the numbers only count the steps, leave them out" : "");
    plan_step_refuse(step->next, problem, error);
    free(problem);
    return false;
}

/* A step that overlaps the next gets no verdict, even if it lacks something: that may supply it. */
static bool schedule(Replayer *replayer, ReplayedStep *step, PlanTime lasts, Error *error) {
    const PlanTime start = step->written->start, next = step->next ? step->next->start : NO_TIME;
    if (start == NO_TIME)
        return true;
    if (!step->action->durative) {
        note_event(replayer, step, false, start, next);
        return true;
    }
    const bool is_timed = replayer->file->is_timed;
    if (step->next && (is_timed || next == start) && next - start < lasts - TIME_ROUNDING)
        return refuse_overlap(step, error);
    const PlanTime length = step->written->duration == NO_TIME ? lasts : step->written->duration;
    if (is_timed && length <= INT64_MAX - start) {
        note_event(replayer, step, false, start, start + length);
        if (!step->failure)
            note_event(replayer, step, true, start + length, next);
    }
    return true;
}

static void advance(Replayer *replayer, const ReplayedStep *step, Rational extra_time) {
    const Task *task = replayer->inquiry->task;
    RationalTable *table = task->rationals;
    Replay *replay = replayer->replay;
    const OperatorId id = (OperatorId)(step->op - task->operators);
    Rational cost = state_exact_step_cost(task, id, replayer->state);
    if (step->op->duration)
        cost = rational_combine(
            table, ARITHMETIC_ADD, cost,
            rational_combine(table, ARITHMETIC_MULTIPLY, task->time_cost, extra_time));
    replay->cost = rational_combine(table, ARITHMETIC_ADD, replay->cost, cost);
    VECTOR_PUSH(replay->plan, id);
    state_apply(task, id, replayer->state, replayer->successor);
    memcpy(replayer->state, replayer->successor, state_words(task) * sizeof(Word));
}

static bool try_step(Replayer *replayer, ReplayedStep *step, Error *error) {
    Replay *replay = replayer->replay;
    const Durative *durative = step->action ? step->action->durative : NULL;
    const PlanTime given = step->written->duration;
    const StepDuration duration =
        durative ? step_duration(&step->frame, durative, given) : (StepDuration){0, rational_of(0)};
    if (step->action && !schedule(replayer, step, duration.least, error))
        return false;
    if (step->failure) {
        replay->failed_step = step->number;
        return missing_preconditions(replayer->inquiry, &replay->plan, &step->failure->atoms,
                                     &replay->missing, error);
    }
    char *bound =
        durative && given != NO_TIME ? broken_duration_bound(&step->frame, durative, given) : NULL;
    if (bound) {
        replay->failed_step = step->number;
        missing_add_sentence(&replay->missing, bound,
                             text_format("the duration that the file gives it breaks %s", bound));
    } else {
        advance(replayer, step, duration.extra);
    }
    return true;
}

bool replay_file(Inquiry *inquiry, const PlanFile *file, Replay *replay, Error *error) {
    const Task *task = inquiry->task;
    *replay = (Replay){.cost = rational_of(0)};
    Replayer replayer = {inquiry,
                         file,
                         replay,
                         state_copy(task, task->initial_state),
                         state_copy(task, task->initial_state),
                         .now = NO_TIME,
                         .fuel = FUEL};
    bool finished = true;
    for (uint32_t i = 0; finished && !replay->failed_step && i < file->steps.count; i++) {
        const PlanStep *written = &file->steps.items[i];
        ReplayedStep step = {i + 1, written,
                             .next = i + 1 < file->steps.count ? written + 1 : NULL};
        finished = identify(&replayer, &step, error) && try_step(&replayer, &step, error) &&
                   budget_poll(inquiry->budget, error);
        frame_free(&step.frame);
        query_free(step.failure);
    }
    free(replayer.state);
    free(replayer.successor);
    instant_clear(&replayer.instant);
    finished = finished && (replay->failed_step ||
                            missing_goals(inquiry, &replay->plan, &replay->missing, error));
    if (finished && task_values_fit(task, error))
        return true;
    replay_free(replay);
    return false;
}

void replay_free(Replay *replay) {
    VECTOR_FREE(replay->plan);
    missing_free(&replay->missing);
    free(replay->interference.atom);
}
