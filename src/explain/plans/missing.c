#include "explain/plans/missing.h"

#include "explain/model/literals.h"
#include "explain/model/shapes.h"
#include "explain/plans/overdue.h"
#include "query/trajectory.h"
#include "task/state.h"
#include "task/time/event.h"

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
        if (!fluent_is_internal(task, fluent) && strstr(text, task->fluents[fluent].text)) {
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
    const Task *task = trajectory->task;
    Literals literals = literals_of(task, precondition);
    VECTOR_EACH (literal, literals) {
        const Formula *rest = &task->formulas[literal->condition.rest];
        if (task->first_timed && rest->kind == FORMULA_AND && rest->children.count)
            VECTOR_EACH (part, rest->children)
                check_ground_precondition(trajectory, &(Condition){.rest = *part});
        else if (!formula_is_timing(rest))
            check_condition(trajectory, &literal->condition, mem_strdup(literal->text));
    }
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
static void note_hidden_cause(const Frame *frame, const Action *action, bool is_end,
                              MissingList *missing) {
    const bool is_whole = frame->index->task->sequential;
    const Expression *defeated = frame_self_defeat(frame, action);
    if (defeated && (is_whole || defeated->is_invariant)) {
        char *text = frame_text(frame, defeated, true);
        missing_add_sentence(
            missing, text,
            text_format("%s must hold over all or at the end, and the step's own start "
                        "makes it false",
                        text));
        return;
    }
    const Expression *end = action->durative ? &action->durative->end_condition : NULL;
    char *text = is_whole && end && end->children.count ? frame_text(frame, end, true) : NULL;
    if (!is_whole && !is_end && end && end->children.count && end->children.items->is_invariant)
        text = mem_strdup("its over-all condition");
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

/* ---- Steps ---- */

char *model_step_name(const Model *model, uint32_t action, const uint32_t *objects) {
    if (model->actions.items[action].time)
        return mem_strdup(model->actions.items[action].name);
    Text name = {0};
    text_printf(&name, "(%s", model->actions.items[action].name);
    for (uint32_t i = 0; i < model->actions.items[action].scope.parameter_count; i++)
        text_printf(&name, " %s", model->objects.items[objects[i]].name);
    text_append(&name, ")");
    return text_take(&name);
}

static bool had_fuel(size_t fuel, Error *error) {
    return fuel > 0 ||
           FAIL(error, ERROR_SIZE, "not finished: a precondition has more than %d instances", FUEL);
}

/* With the last state. */
static Frame frame_of(Inquiry *inquiry, const ReplayedStates *trajectory, uint32_t action,
                      const uint32_t *arguments, size_t *fuel) {
    Frame frame =
        frame_new(inquiry_index(inquiry), &inquiry->model->actions.items[action].scope, fuel);
    frame_bind_parameters(&frame, arguments);
    frame.state = state_at(trajectory, trajectory->steps->count);
    return frame;
}

/* Of the last step that is this start; undefined if there is none. */
static Rational duration_taken(const ReplayedStates *trajectory, OperatorId start) {
    for (size_t i = trajectory->steps->count; i--;)
        if (trajectory->steps->items[i] == start)
            return quantity_value(trajectory->task, trajectory->task->operators[start].duration,
                                  state_at(trajectory, i));
    return RATIONAL_UNDEFINED;
}

static void check_conjuncts(ReplayedStates *trajectory, Frame *frame, const Expression *conjunction,
                            bool only_over_all) {
    MissingList *missing = trajectory->missing;
    VECTOR_EACH (conjunct, conjunction->children) {
        const size_t known = missing->count;
        if ((conjunct->is_invariant || !only_over_all) && !frame_allows(frame, conjunct, true))
            frame_blame(frame, conjunct, true, note_part, trajectory);
        for (size_t i = known; i < missing->count; i++)
            if (conjunct->is_invariant && !trajectory->task->sequential)
                missing->items[i].kind = MISSING_OVER_ALL;
    }
}

static void check_over_all(Inquiry *inquiry, ReplayedStates *trajectory, OperatorId start,
                           size_t *fuel) {
    const AtomName *name = &trajectory->task->operators[start].name;
    Frame frame = frame_of(inquiry, trajectory, name->symbol, name->arguments.items, fuel);
    frame.duration = duration_taken(trajectory, start);
    check_conjuncts(trajectory, &frame,
                    &inquiry->model->actions.items[name->symbol].durative->end_condition, true);
    frame_free(&frame);
}

bool missing_over_all(Inquiry *inquiry, const Plan *steps, OperatorId start, MissingList *missing,
                      Error *error) {
    ReplayedStates trajectory = trajectory_new(inquiry->task, steps, missing);
    size_t fuel = FUEL;
    check_over_all(inquiry, &trajectory, start, &fuel);
    free(trajectory.states);
    return had_fuel(fuel, error);
}

/* Takes over both texts. */
static void note_turn(MissingList *missing, char *text, char *sentence) {
    missing_add_sentence(missing, text, sentence);
    VECTOR_LAST(*missing).kind = MISSING_TURN;
}

/* Notes the over-all conditions that would be false after the last step, which is only tried. */
static void check_running_actions(Inquiry *inquiry, const ReplayedStates *tried, size_t *fuel) {
    const Task *task = tried->task;
    const OperatorId event = VECTOR_LAST(*tried->steps);
    VECTOR_EACH (fact, task->at_rest.negative) {
        const bool runs = bitset_has(state_at(tried, tried->steps->count), *fact);
        const OperatorId start = runs ? running_operator(task, *fact) : NO_ID;
        if (start == NO_ID)
            continue;
        MissingList broken = {0};
        check_over_all(inquiry, &(ReplayedStates){task, tried->steps, tried->states, &broken},
                       start, fuel);
        VECTOR_EACH (item, broken)
            note_turn(
                tried->missing, mem_strdup(item->text),
                start == event
                    ? text_format("%s must hold over all, and would be false after this start",
                                  item->text)
                    : text_format("%s would make %s false, which the running %s needs over all",
                                  task->operators[event].name.text, item->text,
                                  task->operators[start].name.text));
        missing_free(&broken);
    }
}

/* What an event that has its own conditions still lacks, beside the running actions and in time. */
static void check_turn(Inquiry *inquiry, const ReplayedStates *trajectory, OperatorId id,
                       size_t *fuel) {
    const Task *task = trajectory->task;
    const Operator *op = &task->operators[id];
    const Word *state = state_at(trajectory, trajectory->steps->count);
    Task untimed = *task;
    untimed.time_rule = TIMES_IGNORED;
    Plan steps = {0};
    plan_set(&steps, steps_of(trajectory->steps));
    VECTOR_PUSH(steps, id);
    const ReplayedStates tried = trajectory_new(task, &steps, trajectory->missing);
    check_running_actions(inquiry, &tried, fuel);
    if (!condition_holds(task, &op->precondition, state) &&
        condition_holds(&untimed, &op->precondition, state)) {
        const OperatorId due = overdue_operator(task, &steps, tried.states);
        const bool is_timed = due != NO_ID && operator_event(&task->operators[due]) == EVENT_TIMED;
        note_turn(
            trajectory->missing, mem_strdup("a possible time"),
            due == NO_ID
                ? text_format("%s has no time left before the ends and timed events that are due",
                              op->name.text)
                : text_format("%s%s must come first: no time is left for %s%s before it",
                              is_timed ? "" : END_PREFIX, task->operators[due].name.text,
                              op->name.text, task->sequential && op->duration ? " to end" : ""));
        if (is_timed) {
            VECTOR_LAST(steps) = due;
            state_apply(task, due, state, tried.states + steps.count * state_words(task));
            check_running_actions(inquiry, &tried, fuel);
        }
    }
    free(tried.states);
    VECTOR_FREE(steps);
}

/* Notes an event that has happened already, or before which another must. Gives the operator, or
 * for an end its start. */
static OperatorId check_sequence(const ReplayedStates *trajectory, const Frame *frame,
                                 const AtomSet *op) {
    const Task *task = trajectory->task;
    char *name = model_step_name(frame->model, op->symbol, frame->binding);
    const OperatorId id = task_find_operator(task, name);
    const OperatorId next =
        frame->model->actions.items[op->symbol].time ? next_timed_event(task, frame->state) : id;
    const bool runs = id != NO_ID && operator_runs(task, id, frame->state);
    if (next != id && (next == NO_ID || task->operators[next].name.symbol > op->symbol))
        note_turn(trajectory->missing, text_format("no earlier %s", name),
                  text_format("%s has happened already", name));
    else if (next != id)
        note_turn(trajectory->missing, mem_strdup(task->operators[next].name.text),
                  text_format("%s must come first", task->operators[next].name.text));
    else if (runs != op->ends)
        note_turn(trajectory->missing,
                  text_format(runs ? "(not " RUNNING_PREFIX "%s)" : RUNNING_PREFIX "%s", name),
                  text_format("%s is %s", name, runs ? "running already" : "not running"));
    free(name);
    return id;
}

static void check_lifted_precondition(Inquiry *inquiry, ReplayedStates *trajectory,
                                      const AtomSet *op, OperatorId id, size_t *fuel) {
    const Task *task = trajectory->task;
    MissingList *missing = trajectory->missing;
    const Action *action = &inquiry->model->actions.items[op->symbol];
    Frame frame = frame_of(inquiry, trajectory, op->symbol, op->arguments.items, fuel);
    const OperatorId start = task_has_time(task) ? check_sequence(trajectory, &frame, op) : NO_ID;
    if (start != NO_ID && action->durative)
        frame.duration = op->ends
                             ? duration_taken(trajectory, start)
                             : quantity_value(task, task->operators[start].duration, frame.state);
    if (!op->ends || frame.duration)
        check_conjuncts(trajectory, &frame,
                        op->ends ? &action->durative->end_condition : &action->precondition, false);
    if (!missing->count && id != NO_ID && task_has_time(task))
        check_turn(inquiry, trajectory, id, fuel);
    char *unpriced = missing->count == 0 ? frame_unpriced(&frame, action->effects.items) : NULL;
    if (unpriced)
        note_missing(trajectory, unpriced, 0, true);
    if (!missing->count &&
        (id == NO_ID || (task_has_events(task) &&
                         !condition_holds(task, &task->operators[id].precondition, frame.state))))
        note_hidden_cause(&frame, action, op->ends, missing);
    frame_free(&frame);
}

bool missing_preconditions(Inquiry *inquiry, const Plan *steps, const AtomSet *op,
                           MissingList *missing, Error *error) {
    const Task *task = inquiry->task;
    ReplayedStates trajectory = trajectory_new(task, steps, missing);
    const OperatorId id = op->ids.count    ? op->ids.items[0]
                          : op->idle.count ? op->idle.items[0]
                                           : NO_ID;
    size_t fuel = FUEL;
    if (inquiry->model)
        check_lifted_precondition(inquiry, &trajectory, op, id, &fuel);
    if (!missing->count && id != NO_ID && !task_has_events(task))
        check_ground_precondition(&trajectory, &task->operators[id].precondition);
    free(trajectory.states);
    return had_fuel(fuel, error);
}

/* ---- Sentences ---- */

void missing_free(MissingList *missing) {
    VECTOR_EACH (item, *missing) {
        free(item->text);
        free(item->detail);
        free(item->cause);
    }
    VECTOR_FREE(*missing);
}

char *missing_sentence(const Task *task, const Missing *missing) {
    if (missing->is_sentence)
        return mem_strdup(missing->detail);
    Text text = {0};
    text_printf(&text, "%s%s%s ", missing->is_constraint ? "the constraint " : "", missing->text,
                missing->kind == MISSING_OVER_ALL ? ", which must hold over all," : "");
    const char *fate = missing->is_constraint ? "broken" : "made false";
    if (missing->cause)
        text_printf(&text, "was %s by %s", fate, missing->cause);
    else if (missing->step)
        text_printf(&text, "was %s by step %u, %s", fate, missing->step,
                    task->operators[missing->by].name.text);
    else
        text_append(&text, missing->is_constraint ? "is not met"
                           : missing->is_static   ? "is lacking, and no action can change that"
                           : task_has_events(task)
                               ? "is false initially, and nothing has made it true by then"
                               : "is false at the start, and no step has made it true");
    if (missing->detail)
        text_printf(&text, "; now %s", missing->detail);
    return text_take(&text);
}

char *missing_remark(const Task *task, const Missing *missing) {
    char *sentence = missing_sentence(task, missing);
    char *remark =
        text_format("%s%s.", missing->kind == MISSING_TURN ? "" : "Its precondition ", sentence);
    free(sentence);
    return remark;
}

/* ---- Plans ---- */

/* A constraint that has read some states. */
typedef struct {
    int phase;
    bool holds, has_held; /* its first formula */
} ConstraintRun;

/* False once it can no longer be met. */
static bool read_state(const Task *task, TrajectoryKind kind, const FormulaId formulas[2],
                       const Word *state, ConstraintRun *run) {
    run->holds = formula_holds(task, formulas[0], state);
    run->has_held |= run->holds;
    if (kind >= TRAJECTORY_AT_MOST_ONCE)
        run->phase = trajectory_advance(kind, run->phase, run->holds,
                                        formula_holds(task, formulas[1], state));
    return run->phase != PHASE_BROKEN && (kind != TRAJECTORY_ALWAYS || run->holds);
}

/* Whether the states that are not fleeting keep the constraint. If not, *step is the first by which
 * it can no longer be met; or 0. */
static bool states_keep(const TrajectoryConstraint *constraint, const ReplayedStates *trajectory,
                        const Word *fleeting, uint32_t *step) {
    const Task *task = trajectory->task;
    const TrajectoryKind kind = constraint->kind;
    ConstraintRun run = {0};
    for (*step = 0; *step <= trajectory->steps->count; ++*step) {
        for (uint32_t i = 0; *step && i < constraint->midway_count; i++)
            if (constraint->midway[i].op == trajectory->steps->items[*step - 1] &&
                !read_state(task, kind, constraint->midway[i].formulas,
                            state_at(trajectory, *step - 1), &run))
                return false;
        if (!(fleeting && bitset_has(fleeting, *step)) &&
            !read_state(task, kind, constraint->formulas, state_at(trajectory, *step), &run))
            return false;
    }
    *step = 0;
    return kind >= TRAJECTORY_AT_MOST_ONCE ? trajectory_accepts(kind, run.phase)
           : kind == TRAJECTORY_SOMETIME   ? run.has_held
                                           : run.holds;
}

static void check_at_rest(const ReplayedStates *trajectory) {
    const Task *task = trajectory->task;
    const Word *state = state_at(trajectory, trajectory->steps->count);
    VECTOR_EACH (fact, task->at_rest.negative)
        if (bitset_has(state, *fact))
            note_turn(trajectory->missing, text_format("(not %s)", task->facts[*fact].text),
                      text_format("%s is still running",
                                  task->facts[*fact].text + strlen(RUNNING_PREFIX)));
    const OperatorId next = next_timed_event(task, state);
    if (next != NO_ID)
        note_turn(trajectory->missing, mem_strdup(task->operators[next].name.text),
                  text_format("%s is still to happen", task->operators[next].name.text));
}

bool missing_goals(Inquiry *inquiry, const Plan *steps, const Word *fleeting, MissingList *missing,
                   Error *error) {
    const Task *task = inquiry->task;
    ReplayedStates trajectory = trajectory_new(task, steps, missing);
    for (uint32_t i = 0; i < task->goal_part_count; i++)
        check_condition(&trajectory, &task->goal_parts[i].condition,
                        mem_strdup(task->goal_parts[i].text));
    check_at_rest(&trajectory);
    bool going = true;
    for (size_t i = 0; i < task->constraint_count && (going = budget_poll(inquiry->budget, error));
         i++) {
        uint32_t step;
        if (states_keep(&task->constraints[i], &trajectory, fleeting, &step))
            continue;
        VECTOR_PUSH(*missing,
                    (Missing){mem_strdup(task->constraints[i].text), step,
                              step ? steps->items[step - 1] : NO_ID, .is_constraint = true});
    }
    free(trajectory.states);
    return going;
}
