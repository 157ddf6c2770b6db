#include "explain/plans/replay.h"

#include "explain/model/literals.h"
#include "explain/model/shapes.h"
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

/* Takes over the text. */
static void note_missing(const ReplayedStates *trajectory, char *text, size_t step,
                         bool is_static) {
    VECTOR_EACH (known, *trajectory->missing)
        if (strcmp(known->text, text) == 0) {
            free(text);
            return;
        }
    const OperatorId by = step ? trajectory->steps->items[step - 1] : NO_ID;
    VECTOR_PUSH(*trajectory->missing, (Missing){text, (uint32_t)step, by, is_static});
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
    VECTOR_EACH (item, *missing)
        free(item->text);
    VECTOR_FREE(*missing);
}

char *missing_sentence(const Task *task, const Missing *missing) {
    if (missing->step)
        return text_format("%s was made false by step %u, %s", missing->text, missing->step,
                           task->operators[missing->by].name.text);
    return text_format(missing->is_static
                           ? "%s is lacking, and no action can change that"
                           : "%s is false at the start, and no step has made it true",
                       missing->text);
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
    if (!inquiry->model && op->ids.count == 0)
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

static void number_as_in_file(Replay *replay) {
    VECTOR_EACH (missing, replay->missing)
        VECTOR_EACH (idle, replay->idle_steps)
            missing->step += *idle <= missing->step;
}

bool replay_file(Inquiry *inquiry, const PlanFile *file, Replay *replay, Error *error) {
    const Task *task = inquiry->task;
    *replay = (Replay){0};
    Word *state = state_copy(task, task->initial_state), *next = state_copy(task, state);
    bool finished = true;
    for (uint32_t i = 0; finished && !replay->failed_step && i < file->steps.count; i++) {
        const OperatorId id = task_find_operator(task, file->steps.items[i].text);
        if (id != NO_ID && condition_holds(task, &task->operators[id].precondition, state)) {
            state_apply(task, id, state, next);
            memcpy(state, next, state_words(task) * sizeof *state);
            VECTOR_PUSH(replay->plan, id);
        } else {
            finished = examine_step(inquiry, &file->steps.items[i], i + 1, replay, error);
        }
        finished = finished && budget_poll(inquiry->budget, error);
    }
    free(state);
    free(next);
    if (!finished) {
        replay_free(replay);
        return false;
    }
    if (!replay->failed_step)
        check_goal(task, replay);
    number_as_in_file(replay);
    return true;
}

void replay_free(Replay *replay) {
    VECTOR_FREE(replay->plan);
    VECTOR_FREE(replay->idle_steps);
    missing_free(&replay->missing);
}
