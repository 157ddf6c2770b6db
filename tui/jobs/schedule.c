#include "tui/jobs/schedule.h"

#include <math.h>
#include <poll.h>
#include <string.h>

/* Further turns grow with the time spent, so that work which cannot be resumed gets done too. With
 * the circuit there is nothing to take turns with. */
static const double SHORTEST_TURN = 0.15, TURN_SHARE = 0.25, WHOLE_TURN = 86400;
/* What the view shows gets that many times the turns of the header's numbers. */
static const double VIEW_WEIGHT = 4;

typedef enum { DOING_NOTHING, DOING_ORDER, DOING_QUESTION, DOING_COMPILE } Doing;

struct Schedule {
    Worker *worker;
    Position position;
    Questions questions;
    VECTOR(UserOrder) orders; /* the first may be running */
    json_t *proposals;        /* the latest result that had any */

    Doing doing;
    AskedQuestion *running;
    bool interrupted; /* the running job was cancelled to make way for another */
    bool paused;
    double busy_since, started;
    char *line; /* of the running question, with its flag */
};

Schedule *schedule_new(Worker *worker) {
    Schedule *schedule = NEW(Schedule);
    schedule->worker = worker;
    return schedule;
}

void order_free(UserOrder *order) {
    free(order->line);
    free(order->report);
    free(order->text);
}

static void drop_orders(Schedule *schedule, size_t kept) {
    while (schedule->orders.count > kept)
        order_free(&VECTOR_POP(schedule->orders));
}

void schedule_free(Schedule *schedule) {
    worker_free(schedule->worker);
    questions_forget(&schedule->questions, true);
    drop_orders(schedule, 0);
    VECTOR_FREE(schedule->questions.asked);
    VECTOR_FREE(schedule->orders);
    free(schedule->line);
    json_decref(schedule->proposals);
    position_free(&schedule->position);
    free(schedule);
}

const Position *schedule_position(const Schedule *schedule) {
    return &schedule->position;
}

Session *schedule_session(Schedule *schedule) {
    return worker_session(schedule->worker);
}

const Answer *schedule_ask(Schedule *schedule, Urgency urgency, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const AskedQuestion *question =
        questions_ask(&schedule->questions, urgency, false, format, arguments);
    va_end(arguments);
    return &question->answer;
}

const Answer *schedule_ask_so_far(Schedule *schedule, Urgency urgency, double seconds,
                                  const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    AskedQuestion *question = questions_ask(&schedule->questions, urgency, true, format, arguments);
    va_end(arguments);
    question->first_seconds = seconds;
    return &question->answer;
}

void schedule_order(Schedule *schedule, UserOrder order) {
    order.job.line = order.line;
    order.job.text = order.text;
    VECTOR_PUSH(schedule->orders, order);
}

bool schedule_has_orders(const Schedule *schedule) {
    return schedule->orders.count > 0;
}

bool schedule_is_opening(const Schedule *schedule) {
    VECTOR_EACH (order, schedule->orders)
        if (order->job.kind == JOB_OPEN)
            return true;
    return false;
}

bool schedule_proposed_last(const Schedule *schedule, const json_t *result) {
    return schedule->proposals == result;
}

/* ---- Taking in what the worker found ---- */

static void finish_work(Schedule *schedule, Outcome *outcome) {
    AskedQuestion *question = schedule->running;
    if (outcome->error.kind == ERROR_CANCELLED && schedule->interrupted)
        return;
    if (question) {
        /* It may have been stopped just as its turn ended. */
        if (!question->open)
            return;
        question->had_turn = true;
        question->spent += budget_now() - schedule->started;
        questions_answer(&schedule->questions, question, outcome);
        const double limit = worker_time_limit(schedule->worker);
        if (question->open && limit > 0 && question->spent >= limit) {
            error_set(&outcome->error, ERROR_TIME, "not finished within the time limit");
            questions_answer(&schedule->questions, question, outcome);
        }
    }
    const bool failed = (question ? question->answer.error : outcome->error).kind != ERROR_NONE;
    if (failed && (!question || question->urgency == URGENCY_COUNT) &&
        schedule->position.circuit == CIRCUIT_PENDING)
        schedule->paused = true;
}

bool schedule_collect(Schedule *schedule, Receipt *receipt) {
    schedule->questions.frame++;
    *receipt = (Receipt){0};
    const Doing done = schedule->doing;
    if (done == DOING_NOTHING)
        return false;
    if (!worker_finish(schedule->worker, &receipt->outcome, &receipt->unsaved))
        return false;
    schedule->doing = DOING_NOTHING;
    json_t *result = receipt->outcome.result;
    if (json_object_get(result, "repair") || json_object_get(result, "repairs")) {
        json_decref(schedule->proposals);
        schedule->proposals = json_incref(result);
    }
    const uint32_t horizon = schedule->position.horizon;
    if (schedule_session(schedule))
        position_update(&schedule->position, schedule_session(schedule));
    schedule->position.revision += receipt->outcome.changed;
    /* Another horizon has another circuit, which may well be within reach. */
    if (receipt->outcome.changed && schedule->position.horizon != horizon)
        schedule->paused = false;
    if (done == DOING_ORDER) {
        receipt->order = schedule->orders.items[0];
        receipt->started = schedule->started;
        VECTOR_REMOVE(schedule->orders, 0);
    } else {
        finish_work(schedule, &receipt->outcome);
        receipt_free(receipt);
    }
    schedule->running = NULL;
    questions_forget(&schedule->questions, receipt->outcome.changed);
    if (schedule->position.circuit == CIRCUIT_READY)
        questions_reopen_provisional(&schedule->questions);
    return done == DOING_ORDER;
}

void receipt_free(Receipt *receipt) {
    order_free(&receipt->order);
    outcome_free(&receipt->outcome);
    error_clear(&receipt->unsaved);
    *receipt = (Receipt){0};
}

/* ---- Choosing the next job ---- */

static bool may_compile(const Schedule *schedule) {
    return schedule->position.circuit == CIRCUIT_PENDING && !schedule->paused;
}

static bool is_due(const Schedule *schedule, const AskedQuestion *question) {
    return question->open && question->frame == schedule->questions.frame &&
           (question->urgency != URGENCY_COUNT || !question->had_turn ||
            schedule->position.circuit == CIRCUIT_READY || may_compile(schedule));
}

static Urgency urgency_of(const Schedule *schedule, const AskedQuestion *question) {
    const bool waits = question->so_far && question->had_turn;
    const bool counted = schedule->position.circuit == CIRCUIT_READY;
    if (counted && question->urgency == URGENCY_COUNT)
        return URGENCY_FIRST;
    return waits && !(counted && question->urgency < URGENCY_EXTRA) ? URGENCY_FURTHER
                                                                    : question->urgency;
}

static double weighed_seconds(const AskedQuestion *question) {
    return question->spent / (question->urgency <= URGENCY_VIEW ? VIEW_WEIGHT : 1);
}

/* Among equals the running question goes on, and otherwise the one that has had least time. */
static bool goes_before(const Schedule *schedule, const AskedQuestion *question,
                        const AskedQuestion *other) {
    const Urgency urgency = urgency_of(schedule, question), others = urgency_of(schedule, other);
    return urgency != others
               ? urgency < others
               : other != schedule->running && weighed_seconds(question) < weighed_seconds(other);
}

static double turn_seconds(const Schedule *schedule, const AskedQuestion *question) {
    const double limit = worker_time_limit(schedule->worker);
    double seconds = fmax(SHORTEST_TURN, question->spent * TURN_SHARE);
    if (!question->had_turn)
        seconds = question->first_seconds;
    else if (schedule->position.circuit == CIRCUIT_READY && question->urgency != URGENCY_EXTRA)
        seconds = WHOLE_TURN;
    return limit > 0 ? fmin(seconds, limit / 2) : seconds;
}

static AskedQuestion *most_urgent(const Schedule *schedule) {
    AskedQuestion *best =
        schedule->running && is_due(schedule, schedule->running) ? schedule->running : NULL;
    VECTOR_EACH (question, schedule->questions.asked)
        if (is_due(schedule, *question) && (!best || goes_before(schedule, *question, best)))
            best = *question;
    return best;
}

static void start(Schedule *schedule, Doing doing, AskedQuestion *question) {
    schedule->doing = doing;
    schedule->running = question;
    schedule->interrupted = false;
    WorkerJob job = {.kind = JOB_COMPILE};
    if (doing == DOING_ORDER) {
        job = schedule->orders.items[0].job;
        if (schedule->orders.items[0].may_reread)
            schedule->position.task = NULL;
    } else if (question) {
        free(schedule->line);
        schedule->line = question->so_far ? text_format("%s --so-far %.3f", question->line,
                                                        turn_seconds(schedule, question))
                                          : mem_strdup(question->line);
        job = (WorkerJob){JOB_COMMAND, schedule->line, .impatient = true};
        question->provisional = schedule->position.circuit != CIRCUIT_READY;
    }
    schedule->started = budget_now();
    job.no_compiling = schedule_paused(schedule);
    worker_start(schedule->worker, job);
}

void schedule_advance(Schedule *schedule) {
    const bool asks = !schedule_has_orders(schedule) && schedule->position.task;
    AskedQuestion *question = asks ? most_urgent(schedule) : NULL;
    const bool compiles = asks && may_compile(schedule) && schedule->position.horizon_known &&
                          (!question || question->urgency == URGENCY_LAST);
    question = compiles ? NULL : question;
    const Doing wanted = schedule_has_orders(schedule) ? DOING_ORDER
                         : compiles                    ? DOING_COMPILE
                         : question                    ? DOING_QUESTION
                                                       : DOING_NOTHING;
    if (schedule->doing != DOING_NOTHING) {
        if (schedule->doing != DOING_ORDER &&
            (wanted != schedule->doing || question != schedule->running)) {
            schedule->interrupted = true;
            worker_cancel(schedule->worker);
        }
    } else if (wanted == DOING_NOTHING) {
        schedule->busy_since = 0;
    } else {
        if (schedule->busy_since == 0 || wanted == DOING_ORDER)
            schedule->busy_since = budget_now();
        start(schedule, wanted, question);
    }
}

bool schedule_wait(const Schedule *schedule, double seconds) {
    struct pollfd ended = {worker_descriptor(schedule->worker), POLLIN, 0};
    return schedule->doing == DOING_NOTHING || poll(&ended, 1, (int)(seconds * 1000) + 1) != 0;
}

bool schedule_stop(Schedule *schedule) {
    if (schedule->doing == DOING_NOTHING)
        return false;
    drop_orders(schedule, schedule->doing == DOING_ORDER);
    VECTOR_EACH (each, schedule->questions.asked) {
        AskedQuestion *question = *each;
        if (question->open && question->frame == schedule->questions.frame) {
            Outcome stopped = {0};
            error_set(&stopped.error, ERROR_CANCELLED, "stopped");
            questions_answer(&schedule->questions, question, &stopped);
            outcome_free(&stopped);
        }
    }
    schedule->paused = schedule->position.circuit == CIRCUIT_PENDING;
    schedule->interrupted = true;
    worker_cancel(schedule->worker);
    return true;
}

void schedule_resume(Schedule *schedule) {
    schedule->paused = false;
    VECTOR_EACH (question, schedule->questions.asked) {
        if (error_gave_up(&(*question)->answer.error)) {
            error_clear(&(*question)->answer.error);
            (*question)->open = true;
            (*question)->spent = 0;
        }
    }
}

bool schedule_paused(const Schedule *schedule) {
    return schedule->paused && schedule->position.circuit == CIRCUIT_PENDING;
}

Activity schedule_activity(const Schedule *schedule) {
    Activity activity = {.busy = schedule->doing != DOING_NOTHING,
                         .seconds = budget_now() - schedule->busy_since,
                         .doing = "compiling",
                         .descriptor = worker_descriptor(schedule->worker)};
    if (schedule->doing == DOING_ORDER)
        activity.doing = schedule->orders.items[0].line;
    else if (schedule->running)
        activity.doing = schedule->running->line;
    if (activity.busy)
        worker_progress(schedule->worker, activity.progress);
    return activity;
}
