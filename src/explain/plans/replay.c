#include "explain/plans/replay.h"

#include "explain/model/literals.h"
#include "explain/model/shapes.h"
#include "explain/plans/timing.h"
#include "query/trajectory.h"
#include "task/state.h"
#include "task/vocabulary.h"

#include <string.h>

enum { FUEL = 10000000 };

/* The states along some steps, and what is found missing in the last of them. */
typedef struct {
    const Task *task;
    const Plan *steps;
    Word *states;
    MissingList *missing;
} ReplayedStates;

static ReplayedStates trajectory_new(const Task *task, const Plan *steps, MissingList *missing) {
    return (ReplayedStates){task, steps, plan_states(task, steps), missing};
}

static const Word *state_at(const ReplayedStates *trajectory, size_t time) {
    return trajectory->states + time * state_words(trajectory->task);
}

/* "(fuel t) is 2", for the fluents that the text names; or NULL. */
static char *values_in(const ReplayedStates *trajectory, const char *text) {
    const Task *task = trajectory->task;
    const Word *values = state_at(trajectory, trajectory->steps->count) + fact_words(task);
    Text out = {0};
    for (FluentId fluent = 0; fluent < task->fluent_count; fluent++)
        if (strstr(text, task->fluents[fluent].text)) {
            text_printf(&out, "%s%s is ", out.count ? ", " : "", task->fluents[fluent].text);
            rational_write(task->rationals, values[fluent], &out);
        }
    return out.count ? text_take(&out) : NULL;
}

/* Takes over both texts. */
static void note_sentence(MissingList *missing, char *text, char *sentence) {
    Missing item = {.by = NO_ID, .is_sentence = true};
    item.text = text;
    item.detail = sentence;
    VECTOR_PUSH(*missing, item);
}

/* Takes over the text. */
static void note_missing(const ReplayedStates *trajectory, char *text, size_t step,
                         bool is_static) {
    VECTOR_EACH (known, *trajectory->missing)
        if (strcmp(known->text, text) == 0) {
            free(text);
            return;
        }
    const OperatorId by = step ? trajectory->steps->items[step - 1] : NO_ID;
    VECTOR_PUSH(*trajectory->missing, (Missing){text, (uint32_t)step, by, is_static,
                                                .detail = values_in(trajectory, text)});
}

static void note_part(void *context, Frame *frame, const Expression *part, bool wanted) {
    const ReplayedStates *trajectory = context;
    const Word *last = frame->state;
    size_t step = trajectory->steps->count;
    for (; step > 0; step--) {
        frame->state = state_at(trajectory, step - 1);
        if (frame_allows(frame, part, wanted))
            break;
    }
    frame->state = last;
    note_missing(trajectory, frame_text(frame, part, wanted), step,
                 expression_is_static(frame->index->model, part));
}

/* Notes the condition if it is false. Takes over the text. */
static void check_condition(const ReplayedStates *trajectory, const Condition *condition,
                            char *text) {
    size_t step = trajectory->steps->count;
    if (condition_holds(trajectory->task, condition, state_at(trajectory, step))) {
        free(text);
        return;
    }
    while (step > 0 &&
           !condition_holds(trajectory->task, condition, state_at(trajectory, step - 1)))
        step--;
    note_missing(trajectory, text, step, false);
}

static void check_ground_precondition(const ReplayedStates *trajectory,
                                      const Condition *precondition) {
    Literals literals = literals_of(trajectory->task, precondition);
    VECTOR_EACH (literal, literals)
        check_condition(trajectory, &literal->condition, mem_strdup(literal->text));
    literals_free(&literals);
}

static bool computes(const Action *action) {
    VECTOR_EACH (effect, action->effects)
        if (effect->updates.count)
            return true;
    const Durative *durative = action->durative;
    return durative &&
           (durative->bounds.count > 1 || durative->bounds.items->quantity.kind != LIFTED_NUMBER ||
            *durative->bounds.items->quantity.number == '-');
}

/* For an operator that grounding removed though its precondition holds. */
static void note_hidden_cause(const Frame *frame, const Action *action, MissingList *missing) {
    const Expression *defeated = frame_self_defeat(frame, action);
    if (defeated) {
        char *text = frame_text(frame, defeated, true);
        note_sentence(missing, text,
                      text_format("%s must hold over all or at the end, and the step's own start "
                                  "makes it false",
                                  text));
        return;
    }
    const Expression *end = action->durative ? &action->durative->end_condition : NULL;
    char *text = end && end->children.count ? frame_text(frame, end, true) : NULL;
    Text causes = {0};
    if (text)
        text_printf(&causes, "%s is false after the step's own start", text);
    if (computes(action))
        text_printf(&causes,
                    "%s%sa numeric effect needs an undefined value, divides by zero or conflicts "
                    "with another",
                    text ? ", or " : "", end ? "it has no possible duration, or " : "");
    if (causes.count)
        note_sentence(missing, text ? text : mem_strdup("defined values"), text_take(&causes));
}

bool missing_preconditions(Inquiry *inquiry, const Plan *steps, const AtomSet *op,
                           MissingList *missing, Error *error) {
    ReplayedStates trajectory = trajectory_new(inquiry->task, steps, missing);
    size_t fuel = FUEL;
    if (inquiry->model) {
        const Action *action = &inquiry->model->actions.items[op->symbol];
        Frame frame = frame_new(inquiry_index(inquiry), &action->scope, &fuel);
        frame_bind_parameters(&frame, op->arguments.items);
        frame.state = state_at(&trajectory, steps->count);
        if (!frame_allows(&frame, &action->precondition, true))
            frame_blame(&frame, &action->precondition, true, note_part, &trajectory);
        char *unpriced = missing->count == 0 ? frame_unpriced(&frame, action->effects.items) : NULL;
        if (unpriced)
            note_missing(&trajectory, unpriced, 0, true);
        if (!missing->count && !op->ids.count && !idle_match(inquiry->task, op))
            note_hidden_cause(&frame, action, missing);
        frame_free(&frame);
    }
    if (missing->count == 0 && op->ids.count == 1)
        check_ground_precondition(&trajectory,
                                  &inquiry->task->operators[op->ids.items[0]].precondition);
    free(trajectory.states);
    return fuel > 0 ||
           FAIL(error, ERROR_SIZE, "not finished: a precondition has more than %d instances", FUEL);
}

void missing_free(MissingList *missing) {
    VECTOR_EACH (item, *missing) {
        free(item->text);
        free(item->detail);
    }
    VECTOR_FREE(*missing);
}

char *missing_sentence(const Task *task, const Missing *missing) {
    if (missing->is_sentence)
        return mem_strdup(missing->detail);
    Text text = {0};
    text_printf(&text, "%s%s ", missing->is_constraint ? "the constraint " : "", missing->text);
    if (missing->step)
        text_printf(&text, "was %s by step %u, %s",
                    missing->is_constraint ? "broken" : "made false", missing->step,
                    task->operators[missing->by].name.text);
    else
        text_append(&text, missing->is_constraint ? "is not met"
                           : missing->is_static
                               ? "is lacking, and no action can change that"
                               : "is false at the start, and no step has made it true");
    if (missing->detail)
        text_printf(&text, "; now %s", missing->detail);
    return text_take(&text);
}

const AtomName *idle_match(const Task *task, const AtomSet *pattern) {
    for (uint32_t i = 0; !pattern->facts && i < task->idle_count; i++) {
        const AtomName *name = &task->vocabulary->idle_operators[i];
        if (atom_set_names(pattern, name))
            return name;
    }
    return NULL;
}

static bool misplaced(const PlanStep *step, const char *problem, Error *error) {
    Text message = {0};
    char *first_line = mem_strndup(problem, strcspn(problem, "\n"));
    place_message(step->place, "error", first_line, &message);
    error_set(error, ERROR_INPUT, "%.*s", (int)message.count - 1, text_string(&message));
    free(first_line);
    text_free(&message);
    return false;
}

/* For a step that is not an applicable operator of the task: it is idle, or it fails. */
static bool examine_step(Inquiry *inquiry, const PlanStep *step, uint32_t number, Replay *replay,
                         Error *error) {
    Query *query;
    if (!query_parse_step(inquiry->task, step->text, 1, &query, error))
        return misplaced(step, error->message, error);
    const AtomSet *op = &query->atoms;
    const bool idle = op->ids.count == 0 && idle_match(inquiry->task, op);
    bool finished;
    const Durative *durative =
        inquiry->model ? inquiry->model->actions.items[op->symbol].durative : NULL;
    if ((!inquiry->model && op->ids.count == 0) || (idle && durative && durative->end_needs_start))
        finished = misplaced(step,
                             idle ? "this operator is idle; --keep-noops keeps such operators"
                                  : "the task has no such operator",
                             error);
    else
        finished = missing_preconditions(inquiry, &replay->plan, op, &replay->missing, error);
    if (idle && replay->missing.count == 0)
        VECTOR_PUSH(replay->idle_steps, number);
    else
        replay->failed_step = number;
    query_free(query);
    return finished;
}

static void check_goal(const Task *task, Replay *replay) {
    ReplayedStates trajectory = trajectory_new(task, &replay->plan, &replay->missing);
    for (uint32_t i = 0; i < task->goal_part_count; i++)
        check_condition(&trajectory, &task->goal_parts[i].condition,
                        mem_strdup(task->goal_parts[i].text));
    free(trajectory.states);
}

/* The first step after which a constraint that the plan breaks can no longer be met; or 0. */
static uint32_t breaking_step(const Task *task, const TrajectoryConstraint *constraint,
                              const ReplayedStates *trajectory) {
    const TrajectoryKind kind = constraint->kind;
    int phase = 0;
    for (uint32_t time = 0; time <= trajectory->steps->count; time++) {
        const Word *state = state_at(trajectory, time);
        const bool first = formula_holds(task, constraint->formulas[0], state);
        if (kind >= TRAJECTORY_AT_MOST_ONCE)
            phase = trajectory_advance(kind, phase, first,
                                       formula_holds(task, constraint->formulas[1], state));
        if (phase == PHASE_BROKEN || (kind == TRAJECTORY_ALWAYS && !first))
            return time;
    }
    return 0;
}

static bool check_constraints(const Task *task, Replay *replay, Budget *budget, Error *error) {
    Constraints queries = trajectory_queries(task);
    ReplayedStates trajectory = trajectory_new(task, &replay->plan, &replay->missing);
    bool going = true;
    for (size_t i = 0; i < queries.count && (going = budget_poll(budget, error)); i++) {
        if (query_holds(task, queries.items[i], &replay->plan))
            continue;
        const uint32_t step = breaking_step(task, &task->constraints[i], &trajectory);
        VECTOR_PUSH(replay->missing,
                    (Missing){mem_strdup(task->constraints[i].text), step,
                              step ? replay->plan.items[step - 1] : NO_ID, .is_constraint = true});
    }
    free(trajectory.states);
    trajectory_queries_free(&queries);
    return going;
}

/* Whether the step lasts as long as its action asks, if the file says how long. */
static bool check_duration(Inquiry *inquiry, const PlanStep *step, const Operator *op,
                           const Word *state, MissingList *missing) {
    if (!op->duration || step->duration == NO_TIME)
        return true;
    const Action *action = &inquiry->model->actions.items[op->name.symbol];
    Frame frame = frame_new(inquiry_index(inquiry), &action->scope, NULL);
    frame_bind_parameters(&frame, op->name.arguments.items);
    frame.state = state;
    char *bound = broken_duration_bound(&frame, action->durative, step->duration);
    frame_free(&frame);
    if (bound)
        note_sentence(missing, bound,
                      text_format("the duration that the file gives it breaks %s", bound));
    return !bound;
}

static bool refuse_overlap(const PlanStep *step, Error *error) {
    char *problem = text_format("this step starts before %s on line %u has ended; plans in which "
                                "actions overlap are not in this space, so there is no verdict",
                                step[-1].text, place_line(step[-1].place));
    misplaced(step, problem, error);
    free(problem);
    return false;
}

static void number_as_in_file(Replay *replay) {
    VECTOR_EACH (missing, replay->missing)
        VECTOR_EACH (idle, replay->idle_steps)
            missing->step += *idle <= missing->step;
}

bool replay_file(Inquiry *inquiry, const PlanFile *file, Replay *replay, Error *error) {
    const Task *task = inquiry->task;
    *replay = (Replay){0};
    if (task->sequential && first_overlap(file))
        return refuse_overlap(first_overlap(file), error);
    Word *state = state_copy(task, task->initial_state), *next = state_copy(task, state);
    bool finished = true;
    for (uint32_t i = 0; finished && !replay->failed_step && i < file->steps.count; i++) {
        const OperatorId id = task_find_operator(task, file->steps.items[i].text);
        if (id == NO_ID || !condition_holds(task, &task->operators[id].precondition, state)) {
            finished = examine_step(inquiry, &file->steps.items[i], i + 1, replay, error);
        } else if (check_duration(inquiry, &file->steps.items[i], &task->operators[id], state,
                                  &replay->missing)) {
            state_apply(task, id, state, next);
            memcpy(state, next, state_words(task) * sizeof *state);
            VECTOR_PUSH(replay->plan, id);
        } else {
            replay->failed_step = i + 1;
        }
        finished = finished && budget_poll(inquiry->budget, error);
    }
    free(state);
    free(next);
    if (finished && !replay->failed_step) {
        check_goal(task, replay);
        finished = check_constraints(task, replay, inquiry->budget, error);
    }
    if (!finished || !task_values_fit(task, error)) {
        replay_free(replay);
        return false;
    }
    number_as_in_file(replay);
    return true;
}

void replay_free(Replay *replay) {
    VECTOR_FREE(replay->plan);
    VECTOR_FREE(replay->idle_steps);
    missing_free(&replay->missing);
}
