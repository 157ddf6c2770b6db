#include "explain/plans/missing.h"

#include "explain/model/literals.h"
#include "explain/model/shapes.h"
#include "query/trajectory.h"
#include "task/state.h"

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

void missing_add_sentence(MissingList *missing, char *text, char *sentence) {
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
    if (!frame_allows(frame, part, !wanted)) {
        char *text = frame_text(frame, part, wanted), *values = values_in(trajectory, text);
        missing_add_sentence(trajectory->missing, text,
                             text_format("%s is neither true nor false: it needs a value that was "
                                         "never given, or divides by zero%s%s",
                                         text, values ? "; now " : "", values ? values : ""));
        free(values);
        return;
    }
    const Word *last = frame->state;
    size_t step = trajectory->steps->count;
    for (; step > 0; step--) {
        frame->state = state_at(trajectory, step - 1);
        if (frame_allows(frame, part, wanted))
            break;
    }
    frame->state = last;
    note_missing(trajectory, frame_text(frame, part, wanted), step,
                 expression_is_static(frame->model, part));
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
        if (effect->updates.count || effect_compares(effect))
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
        missing_add_sentence(
            missing, text,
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
                    "%s%san effect or its condition needs an undefined value, divides by zero or "
                    "conflicts with another",
                    text ? ", or " : "", end ? "it has no possible duration, or " : "");
    if (causes.count)
        missing_add_sentence(missing, text ? text : mem_strdup("defined values"),
                             text_take(&causes));
}

bool missing_preconditions(Inquiry *inquiry, const Plan *steps, const AtomSet *op,
                           MissingList *missing, Error *error) {
    ReplayedStates trajectory = trajectory_new(inquiry->task, steps, missing);
    const OperatorId *ground = op->ids.count    ? op->ids.items
                               : op->idle.count ? op->idle.items
                                                : NULL;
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
        if (!missing->count && !ground)
            note_hidden_cause(&frame, action, missing);
        frame_free(&frame);
    }
    if (!missing->count && ground)
        check_ground_precondition(&trajectory, &inquiry->task->operators[*ground].precondition);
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

bool missing_goals(Inquiry *inquiry, const Plan *steps, MissingList *missing, Error *error) {
    const Task *task = inquiry->task;
    ReplayedStates trajectory = trajectory_new(task, steps, missing);
    for (uint32_t i = 0; i < task->goal_part_count; i++)
        check_condition(&trajectory, &task->goal_parts[i].condition,
                        mem_strdup(task->goal_parts[i].text));
    Constraints queries = trajectory_queries(task);
    bool going = true;
    for (size_t i = 0; i < queries.count && (going = budget_poll(inquiry->budget, error)); i++) {
        if (query_holds(task, queries.items[i], steps))
            continue;
        const uint32_t step = breaking_step(task, &task->constraints[i], &trajectory);
        VECTOR_PUSH(*missing,
                    (Missing){mem_strdup(task->constraints[i].text), step,
                              step ? steps->items[step - 1] : NO_ID, .is_constraint = true});
    }
    free(trajectory.states);
    trajectory_queries_free(&queries);
    return going;
}
