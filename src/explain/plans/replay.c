#include "explain/plans/replay.h"

#include "explain/plans/event_order.h"
#include "explain/plans/timing.h"
#include "query/trajectory.h"
#include "task/state.h"
#include "task/time/event.h"
#include "task/time/schedule.h"

#include <assert.h>
#include <string.h>

enum { FUEL = 10000000 };

typedef struct {
    OperatorId op;
    Word *before; /* the state before its start, until its end */
    bool has_end; /* on the agenda */
    bool runs;    /* its end is an operator of its own */
} StartedStep;

typedef struct {
    Inquiry *inquiry;
    const Task *task; /* without zones where the file has times of its own */
    const PlanFile *file;
    Replay *replay;
    bool may_overlap; /* the file gives times, and the task has starts and ends */
    PlanEvents agenda;
    size_t next;          /* on the agenda */
    StartedStep *started; /* by step */
    Word *state, *successor;
    Happening instant;
    PlanTime now;    /* of the instant */
    Word *fleeting;  /* the states between two events of one instant, if there are any */
    bool was_forced; /* since then the operators may not have kept the over-all conditions */
    size_t fuel;
} Replayer;

/* An event, as the task and the model know it. */
typedef struct {
    PlanEvent event;
    const Operator *op;   /* NULL if grounding removed it */
    Query *refused;       /* the event as a query, if its operator does not apply */
    const Action *action; /* with the frame; NULL without a model, or where time plays no part */
    Frame frame;
} ReplayedEvent;

static const PlanStep *written_step(const Replayer *replayer, PlanEvent event) {
    return &replayer->file->steps.items[event.step - 1];
}

static PlanTime time_at(const Replayer *replayer, size_t position) {
    return position < replayer->agenda.count ? replayer->agenda.items[position].time : NO_TIME;
}

/* The end of an action whose one operator has been taken. */
static bool is_done(const Replayer *replayer, PlanEvent event) {
    return event.kind == EVENT_END && !replayer->file->lists_events &&
           !replayer->started[event.step].runs;
}

static bool applies(const Replayer *replayer, PlanEvent event) {
    const Task *task = replayer->task;
    return is_done(replayer, event) ||
           (event.op != NO_ID &&
            condition_holds(task, &task->operators[event.op].precondition, replayer->state));
}

/* The result is to be freed even after a failure. */
static bool identify(Replayer *replayer, PlanEvent event, ReplayedEvent *found, Error *error) {
    Inquiry *inquiry = replayer->inquiry;
    const Task *task = replayer->task;
    const OperatorId id = is_done(replayer, event) ? replayer->started[event.step].op : event.op;
    *found = (ReplayedEvent){event, .op = id == NO_ID ? NULL : &task->operators[id]};
    if (!applies(replayer, event)) {
        char *name = plan_event_name(task, replayer->file, event);
        const bool is_known = query_parse_step(task, name, 1, &found->refused, error);
        free(name);
        if (!is_known)
            return event.step &&
                   plan_step_refuse(written_step(replayer, event), error->message, error);
    }
    if (!inquiry->model)
        return found->op || plan_step_refuse(written_step(replayer, event),
                                             "the task has no such operator", error);
    if (event.time == NO_TIME && !task_has_time(task))
        return true;
    assert(found->op || found->refused);
    const uint32_t symbol = found->op ? found->op->name.symbol : found->refused->atoms.symbol;
    found->action = &inquiry->model->actions.items[symbol];
    found->frame = frame_new(inquiry_index(inquiry), &found->action->scope, &replayer->fuel);
    frame_bind_parameters(&found->frame, found->op ? found->op->name.arguments.items
                                                   : found->refused->atoms.arguments.items);
    found->frame.state = replayer->state;
    return true;
}

static void replayed_event_free(ReplayedEvent *event) {
    frame_free(&event->frame);
    query_free(event->refused);
}

/* ---- Instants ---- */

static void add_to_happening(const Replayer *replayer, Happening *instant, ReplayedEvent *found,
                             Interference *interference) {
    Frame frame = found->frame;
    frame.state = is_done(replayer, found->event) ? NULL : frame.state;
    happening_add(instant, found->event, found->action, &frame,
                  replayer->started[found->event.step].before, interference);
}

/* Looks into an event only if it shares its time, with the one before it or with the next. */
static void note_event(Replayer *replayer, ReplayedEvent *found) {
    const PlanTime time = found->event.time;
    if (!same_instant(time, replayer->now)) {
        happening_clear(&replayer->instant);
        replayer->now = time;
        if (!same_instant(time, time_at(replayer, replayer->next + 1)))
            return;
        replayer->instant.before = state_copy(replayer->task, replayer->state);
    }
    add_to_happening(replayer, &replayer->instant, found, &replayer->replay->interference);
}

/* Whether a start that grounding removed may lack only what others of its instant would give it.
 * Grounding does that to starts that need each other. */
static bool awaits_others(Replayer *replayer, size_t position, size_t end) {
    Happening others = {0};
    Interference ignored = {0};
    Error unknown = {0}; /* it is reported when that step is taken */
    ReplayedEvent found;
    for (size_t i = replayer->next; i < end; i++) {
        if (identify(replayer, replayer->agenda.items[i], &found, &unknown) && i != position)
            add_to_happening(replayer, &others, &found, &ignored);
        replayed_event_free(&found);
        error_clear(&unknown);
    }
    const bool awaits =
        identify(replayer, replayer->agenda.items[position], &found, &unknown) &&
        found.event.kind == EVENT_START && found.action && found.action->durative &&
        frame_allows(&found.frame, &found.action->durative->start_condition, true) &&
        happening_may_supply(&others, &found.frame, &found.action->precondition);
    replayed_event_free(&found);
    error_clear(&unknown);
    free(ignored.atom);
    happening_clear(&others);
    return awaits;
}

/* Brings forward the event of this instant that is readiest to be taken. */
static bool choose_event(Replayer *replayer, Error *error) {
    enum { APPLIES, EXISTS, REMOVED, AWAITS } best = AWAITS;
    PlanEvent *agenda = replayer->agenda.items;
    const size_t next = replayer->next;
    size_t end = next, chosen = next;
    while (same_instant(time_at(replayer, end), agenda[next].time))
        end++;
    for (size_t i = next; i < end && best != APPLIES; i++) {
        const unsigned readiness = applies(replayer, agenda[i])                         ? APPLIES
                                   : agenda[i].op != NO_ID                              ? EXISTS
                                   : best == AWAITS && !awaits_others(replayer, i, end) ? REMOVED
                                                                                        : AWAITS;
        chosen = readiness < best ? i : chosen;
        best = readiness < best ? readiness : best;
    }
    const PlanEvent event = agenda[chosen];
    memmove(agenda + next + 1, agenda + next, (chosen - next) * sizeof *agenda);
    agenda[next] = event;
    return best != AWAITS ||
           plan_step_refuse(written_step(replayer, event),
                            "this step and another each need over all what the other's start "
                            "gives; that is not supported, so there is no verdict",
                            error);
}

static void fail_at(Replay *replay, PlanEvent event) {
    replay->failure = event;
    replay->failed_step = event.step;
}

static void fail_for_interference(const Replayer *replayer) {
    Replay *replay = replayer->replay;
    const Interference *found = &replay->interference;
    Text text = {0};
    plan_event_write(replayer->task, replayer->file, found->first, &text);
    text_append(&text, found->first.step ? ", and " : " and ");
    plan_event_write(replayer->task, replayer->file, found->second, &text);
    text_printf(&text, "%s happen at the same time and interfere on %s",
                found->second.step ? "," : "", found->atom);
    missing_add_sentence(&replay->missing, mem_strdup(found->atom), text_take(&text));
    fail_at(replay, found->second.step ? found->second : found->first);
}

/* Of the actions that go on after the instant. */
static bool check_over_all(Replayer *replayer, Error *error) {
    Replay *replay = replayer->replay;
    for (size_t i = replayer->next; i < replayer->agenda.count && !replay->failed_step; i++) {
        const PlanEvent end = replayer->agenda.items[i];
        if (end.kind != EVENT_END || is_done(replayer, end))
            continue;
        const OperatorId start = replayer->started[end.step].op;
        if (!missing_over_all(replayer->inquiry, &replay->plan, start, &replay->missing, error))
            return false;
        if (replay->missing.count)
            fail_at(replay, (PlanEvent){end.step, EVENT_WHOLE, start, replayer->now});
    }
    replayer->was_forced = replay->fit == FIT_SELF_OVERLAP;
    return true;
}

/* ---- Events ---- */

/* Puts the end of a step on the agenda. Under --sequential nothing may come between: a step that
 * overlaps gets no verdict, even if it lacks something, since the other may supply that. */
static bool plan_end(Replayer *replayer, const ReplayedEvent *start, PlanTime lasts, Error *error) {
    const size_t next = replayer->next;
    replayer->started[start->event.step].has_end = true;
    if (plan_events_add_end(replayer->task, &replayer->agenda, next, lasts) == next + 1 ||
        replayer->may_overlap)
        return true;
    replayer->replay->fit = FIT_OVERLAP;
    Text problem = {0};
    const PlanStep *written = written_step(replayer, start->event);
    text_printf(&problem, "--sequential leaves overlap out, and this step%s has not ended before ",
                written->duration == NO_TIME ? ", by the model's duration," : "");
    plan_event_write(replayer->task, replayer->file, replayer->agenda.items[next + 1], &problem);
    plan_step_refuse(written, text_string(&problem), error);
    text_free(&problem);
    return false;
}

static bool remembers_values(const Task *task, const Operator *op) {
    for (uint32_t i = 0; i < op->update_count; i++)
        if (op->updates[i].fluent != op->event->fluent &&
            fluent_is_internal(task, op->updates[i].fluent))
            return true;
    return false;
}

/* Fails the step, unless the event lacks nothing that PDDL 2.1 asks of it at this point. */
static bool refuse_or_force(Replayer *replayer, const ReplayedEvent *found, Error *error) {
    Replay *replay = replayer->replay;
    const PlanEvent event = found->event;
    if (!missing_preconditions(replayer->inquiry, &replay->plan, &found->refused->atoms,
                               &replay->missing, error))
        return false;
    bool is_forced = replayer->may_overlap && found->op && replay->missing.count;
    VECTOR_EACH (item, replay->missing)
        is_forced &= item->kind != MISSING_OWN;
    if (!is_forced) {
        fail_at(replay, event);
        return true;
    }
    missing_free(&replay->missing);
    replayer->was_forced = true;
    if (!operator_runs(replayer->task, event.op, replayer->state))
        return true;
    replay->fit = FIT_SELF_OVERLAP;
    return !remembers_values(replayer->task, found->op) ||
           plan_step_refuse(written_step(replayer, event),
                            "this step starts while it is running, and its end depends on its "
                            "start; that is not supported, so there is no verdict",
                            error);
}

static void advance(Replayer *replayer, const ReplayedEvent *found, Rational extra_time) {
    const Task *task = replayer->task;
    RationalTable *table = task->rationals;
    Replay *replay = replayer->replay;
    const PlanEvent event = found->event;
    /* That leaves out what varies, if the operator does not apply. */
    Rational cost = state_exact_step_cost(task, event.op, replayer->state);
    if (found->refused && found->op->varying_cost)
        cost = rational_combine(table, ARITHMETIC_ADD, cost,
                                quantity_value(task, found->op->varying_cost, replayer->state));
    if (extra_time)
        cost = rational_combine(
            table, ARITHMETIC_ADD, cost,
            rational_combine(table, ARITHMETIC_MULTIPLY, task->time_cost, extra_time));
    replay->cost = rational_combine(table, ARITHMETIC_ADD, replay->cost, cost);
    if (replayer->may_overlap && replay->plan.count &&
        same_instant(VECTOR_LAST(replay->events).time, event.time))
        bitset_add(replayer->fleeting, replay->plan.count);
    VECTOR_PUSH(replay->plan, event.op);
    VECTOR_PUSH(replay->events, event);
    state_apply(task, event.op, replayer->state, replayer->successor);
    StartedStep *started = &replayer->started[event.step];
    if (event.kind == EVENT_START) {
        started->op = event.op;
        started->before = started->has_end ? state_copy(task, replayer->state) : NULL;
        started->runs = operator_runs(task, event.op, replayer->successor);
    }
    memcpy(replayer->state, replayer->successor, state_words(task) * sizeof(Word));
}

static bool try_event(Replayer *replayer, ReplayedEvent *found, Error *error) {
    Replay *replay = replayer->replay;
    const PlanEvent event = found->event;
    const Durative *durative =
        found->action && event.kind == EVENT_START ? found->action->durative : NULL;
    const PlanTime given = durative ? written_step(replayer, event)->duration : NO_TIME;
    const StepDuration duration =
        durative ? step_duration(&found->frame, durative, given) : (StepDuration){0};
    if (durative && event.time != NO_TIME && !plan_end(replayer, found, duration.lasts, error))
        return false;
    replay->is_rounded |= duration.is_rounded;
    if (found->action && event.time != NO_TIME)
        note_event(replayer, found);
    if (replayer->may_overlap && replay->interference.atom)
        fail_for_interference(replayer);
    else if (found->refused && !refuse_or_force(replayer, found, error))
        return false;
    char *bound = given != NO_TIME && replay_valid(replay)
                      ? broken_duration_bound(&found->frame, durative, given)
                      : NULL;
    if (bound) {
        missing_add_sentence(&replay->missing, bound,
                             text_format("the duration that the file gives it breaks %s", bound));
        fail_at(replay, event);
    }
    if (replay_valid(replay) && !is_done(replayer, event))
        advance(replayer, found, duration.extra);
    return true;
}

static bool take_next_event(Replayer *replayer, Error *error) {
    Replay *replay = replayer->replay;
    if (replayer->may_overlap && !choose_event(replayer, error))
        return false;
    const PlanEvent event = replayer->agenda.items[replayer->next];
    ReplayedEvent found;
    const bool done =
        identify(replayer, event, &found, error) && try_event(replayer, &found, error);
    replayed_event_free(&found);
    if (!done || !replay_valid(replay))
        return done;
    if (event.kind != EVENT_TIMED && file_gives_times(replayer->task, replayer->file))
        replay->makespan = plan_time_value(replayer->task, event.time);
    if (event.kind == EVENT_END) {
        free(replayer->started[event.step].before);
        replayer->started[event.step].before = NULL;
    }
    return same_instant(event.time, time_at(replayer, ++replayer->next)) || !replayer->was_forced ||
           check_over_all(replayer, error);
}

/* ---- Files ---- */

static bool take_agenda(Replayer *replayer, Error *error) {
    Inquiry *inquiry = replayer->inquiry;
    const PlanFile *file = replayer->file;
    if (replayer->task->first_timed && !file->is_timed && !file->lists_events &&
        !events_wait_for_windows(replayer->task, &replayer->agenda, inquiry->budget, error))
        return false;
    while (replayer->next < replayer->agenda.count && replay_valid(replayer->replay)) {
        const PlanEvent event = replayer->agenda.items[replayer->next];
        if (file->lists_events && !event.step && !applies(replayer, event))
            break;
        if (!take_next_event(replayer, error) || !budget_poll(inquiry->budget, error))
            return false;
    }
    return !replay_valid(replayer->replay) ||
           missing_goals(inquiry, &replayer->replay->plan, replayer->fleeting,
                         &replayer->replay->missing, error);
}

/* Later steps last as long as the file says, or else no time. */
static void add_unreached_events(Replayer *replayer) {
    const Task *task = replayer->task;
    PlanEvents *agenda = &replayer->agenda;
    for (size_t i = replayer->next; i < agenda->count; i++) {
        const PlanEvent event = agenda->items[i];
        if (event.op != NO_ID && operator_event(&task->operators[event.op]) == EVENT_START &&
            event.time != NO_TIME && !replayer->started[event.step].has_end) {
            const PlanTime given = written_step(replayer, event)->duration;
            plan_events_add_end(task, agenda, i, given == NO_TIME ? 0 : given);
        }
        if (event.kind != EVENT_END || event.op != NO_ID || replayer->started[event.step].runs)
            VECTOR_PUSH(replayer->replay->events, event);
    }
}

/* Says in the file's terms which event is to blame for each thing that is missing. */
static void name_causes(const Task *task, const PlanFile *file, Replay *replay) {
    VECTOR_EACH (item, replay->missing) {
        if (!item->step)
            continue;
        const PlanEvent event = replay->events.items[item->step - 1];
        Text cause = {0};
        plan_event_write(task, file, event, &cause);
        item->time = file_gives_times(task, file) ? plan_time_value(task, event.time) : 0;
        if (item->time && event.step) {
            text_append(&cause, ", at time ");
            time_write(task, item->time, &cause);
        }
        item->step = event.step;
        item->cause = text_take(&cause);
    }
}

bool replay_file(Inquiry *inquiry, const PlanFile *file, Replay *replay, Error *error) {
    Task task = *inquiry->task;
    const bool has_times = file_gives_times(&task, file);
    task.time_rule = TIMES_IGNORED;
    Inquiry untimed = {.task = &task, .model = inquiry->model, .budget = inquiry->budget};
    *replay = (Replay){.cost = rational_of(0), .makespan = has_times ? rational_of(0) : 0};
    Replayer replayer = {has_times ? &untimed : inquiry,
                         has_times ? &task : inquiry->task,
                         file,
                         replay,
                         has_times && task_has_events(&task),
                         plan_events_of(&task, file),
                         .started = NEW_ARRAY(StartedStep, file->steps.count + 1),
                         .state = state_copy(&task, task.initial_state),
                         .successor = state_copy(&task, task.initial_state),
                         .now = NO_TIME,
                         .fuel = FUEL};
    if (replayer.may_overlap)
        replayer.fleeting = bitset_new(replayer.agenda.count + file->steps.count);
    const bool finished = take_agenda(&replayer, error) && task_values_fit(&task, error);
    add_unreached_events(&replayer);
    name_causes(&task, file, replay);
    for (size_t step = 0; step <= file->steps.count; step++)
        free(replayer.started[step].before);
    free(replayer.started);
    free(replayer.fleeting);
    free(replayer.state);
    free(replayer.successor);
    VECTOR_FREE(replayer.agenda);
    happening_clear(&replayer.instant);
    fact_index_free(&untimed.index);
    if (!finished)
        replay_free(replay);
    return finished;
}

/* ---- The space ---- */

static bool fits_as_it_is(const Task *task, const Replay *replay) {
    return plan_applies(task, &replay->plan) &&
           (!replay_valid(replay) || trajectory_is_kept(task, &replay->plan));
}

bool replay_fit(const Inquiry *inquiry, Replay *replay, Error *error) {
    if (!replay->makespan || replay->fit != FIT_YES || replay->events.count > replay->plan.count ||
        fits_as_it_is(inquiry->task, replay))
        return true;
    Budget effort;
    budget_slice(&effort, inquiry->budget, EFFORT_MOMENT);
    bool found;
    if (!events_break_ties(inquiry->task, &replay->events, replay_valid(replay), &effort, &found,
                           error)) {
        error_clear(error);
        replay->fit = FIT_UNDECIDED;
        return budget_poll(inquiry->budget, error);
    }
    if (!found)
        replay->fit = replay->is_rounded ? FIT_ROUNDED : FIT_SIMULTANEOUS;
    for (size_t i = 0; i < replay->plan.count; i++)
        replay->plan.items[i] = replay->events.items[i].op;
    return task_values_fit(inquiry->task, error);
}

Rational replay_makespan(const Task *task, const Replay *replay) {
    return replay->makespan ? replay->makespan : plan_makespan(task, &replay->plan);
}

IdList replay_steps(const Replay *replay) {
    IdList steps = steps_of(&replay->plan);
    while (!replay_valid(replay) && steps.count && !replay->events.items[steps.count - 1].step)
        steps.count--;
    return steps;
}

const char *replay_misfit(ReplayFit fit) {
    static const char *const CLAUSES[] = {
        [FIT_UNDECIDED] = "no order was found in time for the events that share an instant",
        [FIT_SIMULTANEOUS] = "it works only because some events happen at the same instant",
        [FIT_SELF_OVERLAP] = "an operator starts again while it is running",
        [FIT_ROUNDED] = "with exact durations, its events cannot come one by one in this order",
        [FIT_OVERLAP] = "something happens while an action runs, which --sequential leaves out"};
    return CLAUSES[fit];
}

void replay_free(Replay *replay) {
    VECTOR_FREE(replay->plan);
    VECTOR_FREE(replay->events);
    missing_free(&replay->missing);
    free(replay->interference.atom);
}
