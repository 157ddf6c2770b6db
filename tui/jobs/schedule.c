#include "tui/jobs/schedule.h"

#include <poll.h>
#include <string.h>

/* Details come and go with the cursor, and each can be as large as a whole listing. */
enum { ANSWERS_KEPT = 128, DETAILS_KEPT = 4 };

/* With no route, interchangeable objects can make the count instant where all else takes long. So
 * it is given a first turn of this length, whose work the compiler keeps. */
static const double EARLY_COUNT_SECONDS = 0.3;

typedef struct {
    char *line;
    Answer answer;
    Urgency urgency;
    uint64_t frame; /* in which it was last asked */
    bool open;      /* the worker has yet to answer it */
    bool had_turn;
    bool provisional; /* it was begun without the circuit, which may have more to say */
} AskedQuestion;

typedef enum { DOING_NOTHING, DOING_ORDER, DOING_QUESTION, DOING_COMPILE } Doing;

struct Schedule {
    Worker *worker;
    Position position;
    VECTOR(AskedQuestion *) questions;
    VECTOR(UserOrder) orders; /* the first may be running */
    uint64_t frame, version;
    json_t *proposals; /* the latest result that had any */

    Doing doing;
    AskedQuestion *running;
    bool interrupted; /* the running job was cancelled to make way for another */
    bool early;       /* it is the count's first turn */
    bool paused;
    double busy_since;
};

const Answer UNANSWERED;

Schedule *schedule_new(Worker *worker) {
    Schedule *schedule = NEW(Schedule);
    schedule->worker = worker;
    return schedule;
}

static void answer_clear(Answer *answer) {
    json_decref(answer->result);
    json_decref(answer->settled);
    error_clear(&answer->error);
    *answer = (Answer){0};
}

/* Forgets all, or else only those that are neither on the screen nor among the latest. */
static void forget_questions(Schedule *schedule, bool all) {
    size_t count = 0;
    for (size_t i = 0; i < schedule->questions.count; i++) {
        AskedQuestion *question = schedule->questions.items[i];
        const size_t kept = question->urgency == URGENCY_DETAIL ? DETAILS_KEPT : ANSWERS_KEPT;
        const bool recent = schedule->questions.count - i <= kept;
        if (!all && (recent || question->frame + 1 >= schedule->frame)) {
            schedule->questions.items[count++] = question;
            continue;
        }
        answer_clear(&question->answer);
        free(question->line);
        free(question);
    }
    schedule->questions.count = count;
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
    forget_questions(schedule, true);
    drop_orders(schedule, 0);
    VECTOR_FREE(schedule->questions);
    VECTOR_FREE(schedule->orders);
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

static AskedQuestion *find_question(Schedule *schedule, const char *line) {
    VECTOR_EACH (question, schedule->questions)
        if (strcmp((*question)->line, line) == 0)
            return *question;
    AskedQuestion *question = NEW(AskedQuestion);
    *question = (AskedQuestion){.line = mem_strdup(line), .urgency = URGENCY_LAST, .open = true};
    VECTOR_PUSH(schedule->questions, question);
    return question;
}

const Answer *schedule_ask(Schedule *schedule, Urgency urgency, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *line = text_vformat(format, arguments);
    va_end(arguments);
    AskedQuestion *question = find_question(schedule, line);
    free(line);
    if (question->frame != schedule->frame || urgency < question->urgency)
        question->urgency = urgency;
    question->frame = schedule->frame;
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

static void collect_settled(Schedule *schedule) {
    json_t *settled = worker_take_settled(schedule->worker, schedule->position.task);
    if (!settled)
        return;
    Answer *answer = &schedule->running->answer;
    json_decref(answer->settled);
    answer->settled = settled;
    answer->version = ++schedule->version;
}

static void answer_question(Schedule *schedule, AskedQuestion *question, Outcome *outcome) {
    Answer *answer = &question->answer;
    if (outcome->error.kind == ERROR_NONE) {
        answer_clear(answer);
        answer->result = json_incref(outcome->result);
    } else if (!answer->result) {
        error_move(&answer->error, &outcome->error);
    }
    answer->version = ++schedule->version;
    question->open = false;
}

static void finish_work(Schedule *schedule, Outcome *outcome) {
    const ErrorKind failure = outcome->error.kind;
    if (schedule->running)
        schedule->running->had_turn = true;
    if ((failure == ERROR_CANCELLED && schedule->interrupted) ||
        (failure == ERROR_TIME && schedule->early))
        return;
    const bool compiling = !schedule->running || schedule->running->urgency == URGENCY_COUNT;
    if (compiling && failure != ERROR_NONE && schedule->position.circuit == CIRCUIT_PENDING)
        schedule->paused = true;
    if (schedule->running)
        answer_question(schedule, schedule->running, outcome);
}

static void reopen_provisional(Schedule *schedule) {
    VECTOR_EACH (question, schedule->questions) {
        (*question)->open |= (*question)->provisional;
        (*question)->provisional = false;
    }
}

bool schedule_collect(Schedule *schedule, Receipt *receipt) {
    schedule->frame++;
    *receipt = (Receipt){0};
    const Doing done = schedule->doing;
    if (done == DOING_NOTHING)
        return false;
    if (!worker_finish(schedule->worker, &receipt->outcome, &receipt->unsaved)) {
        if (done == DOING_QUESTION)
            collect_settled(schedule);
        return false;
    }
    schedule->doing = DOING_NOTHING;
    json_t *result = receipt->outcome.result;
    if (json_object_get(result, "repair") || json_object_get(result, "repairs")) {
        json_decref(schedule->proposals);
        schedule->proposals = json_incref(result);
    }
    const uint32_t horizon = schedule->position.horizon;
    if (schedule_session(schedule))
        position_update(&schedule->position, schedule_session(schedule));
    /* Another horizon has another circuit, which may well be within reach. */
    if (receipt->outcome.changed && schedule->position.horizon != horizon)
        schedule->paused = false;
    if (done == DOING_ORDER) {
        receipt->order = schedule->orders.items[0];
        VECTOR_REMOVE(schedule->orders, 0);
    } else {
        finish_work(schedule, &receipt->outcome);
        receipt_free(receipt);
    }
    schedule->running = NULL;
    forget_questions(schedule, receipt->outcome.changed);
    if (schedule->position.circuit == CIRCUIT_READY)
        reopen_provisional(schedule);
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
    return question->open && question->frame == schedule->frame &&
           (question->urgency != URGENCY_COUNT || schedule->position.circuit == CIRCUIT_READY ||
            may_compile(schedule));
}

static bool goes_early(const Schedule *schedule, const AskedQuestion *question) {
    return question->urgency == URGENCY_COUNT && !question->had_turn &&
           schedule->position.horizon_known && schedule->position.route.count == 0;
}

static Urgency urgency_of(const Schedule *schedule, const AskedQuestion *question) {
    return goes_early(schedule, question) ? URGENCY_FIRST : question->urgency;
}

static AskedQuestion *most_urgent(const Schedule *schedule) {
    AskedQuestion *best =
        schedule->running && is_due(schedule, schedule->running) ? schedule->running : NULL;
    VECTOR_EACH (question, schedule->questions)
        if (is_due(schedule, *question) &&
            (!best || urgency_of(schedule, *question) < urgency_of(schedule, best)))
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
        job = (WorkerJob){JOB_COMMAND, question->line,
                          .impatient = question->urgency != URGENCY_COUNT};
    }
    if (question)
        question->provisional =
            question->urgency != URGENCY_COUNT && schedule->position.circuit != CIRCUIT_READY;
    schedule->early = question && goes_early(schedule, question);
    job.seconds = schedule->early ? EARLY_COUNT_SECONDS : 0;
    job.by_sat = schedule_paused(schedule);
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

void schedule_wait(const Schedule *schedule, double seconds) {
    struct pollfd ended = {worker_descriptor(schedule->worker), POLLIN, 0};
    poll(&ended, 1, (int)(seconds * 1000) + 1);
}

bool schedule_stop(Schedule *schedule) {
    if (schedule->doing == DOING_NOTHING)
        return false;
    drop_orders(schedule, schedule->doing == DOING_ORDER);
    VECTOR_EACH (each, schedule->questions) {
        AskedQuestion *question = *each;
        if (question->open && question->frame == schedule->frame) {
            Outcome stopped = {0};
            error_set(&stopped.error, ERROR_CANCELLED, "stopped");
            answer_question(schedule, question, &stopped);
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
    VECTOR_EACH (question, schedule->questions) {
        if (error_gave_up(&(*question)->answer.error)) {
            error_clear(&(*question)->answer.error);
            (*question)->open = true;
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
