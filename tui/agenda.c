#include "tui/agenda.h"

#include <poll.h>
#include <string.h>

enum { ANSWERS_KEPT = 128 };

typedef struct {
    char *line;
    Answer answer;
    Urgency urgency;
    uint64_t frame;   /* in which it was last asked */
    bool open;        /* the worker has yet to answer it */
    bool provisional; /* it was answered without the circuit, which may have more to say */
} Question;

typedef enum { DOING_NOTHING, DOING_ORDER, DOING_QUESTION, DOING_COMPILE } Doing;

struct Agenda {
    Worker *worker;
    Position position;
    VECTOR(Question *) questions;
    VECTOR(Order) orders; /* the first may be running */
    uint64_t frame, version;

    Doing doing;
    Question *running;
    bool interrupted; /* the running job was cancelled to make way for another */
    bool paused;
    double busy_since;
};

static const Answer UNANSWERED;

Agenda *agenda_new(Worker *worker) {
    Agenda *agenda = NEW(Agenda);
    agenda->worker = worker;
    return agenda;
}

static void answer_clear(Answer *answer) {
    json_decref(answer->result);
    json_decref(answer->settled);
    error_clear(&answer->error);
    *answer = (Answer){0};
}

/* Keeps that many of the latest questions, and all those of the last frame unless it is 0. */
static void forget_questions(Agenda *agenda, size_t kept) {
    size_t count = 0;
    for (size_t i = 0; i < agenda->questions.count; i++) {
        Question *question = agenda->questions.items[i];
        const bool recent = agenda->questions.count - i <= kept;
        if (kept && (recent || question->frame + 1 >= agenda->frame)) {
            agenda->questions.items[count++] = question;
            continue;
        }
        answer_clear(&question->answer);
        free(question->line);
        free(question);
    }
    agenda->questions.count = count;
}

static void order_free(Order *order) {
    free(order->line);
    free(order->report);
}

static void drop_orders(Agenda *agenda, size_t kept) {
    while (agenda->orders.count > kept)
        order_free(&VECTOR_POP(agenda->orders));
}

void agenda_free(Agenda *agenda) {
    worker_free(agenda->worker);
    forget_questions(agenda, 0);
    drop_orders(agenda, 0);
    VECTOR_FREE(agenda->questions);
    VECTOR_FREE(agenda->orders);
    position_free(&agenda->position);
    free(agenda);
}

const Position *agenda_position(const Agenda *agenda) {
    return &agenda->position;
}

Session *agenda_session(Agenda *agenda) {
    return worker_session(agenda->worker);
}

static Question *find_question(Agenda *agenda, const char *line) {
    VECTOR_EACH (question, agenda->questions)
        if (strcmp((*question)->line, line) == 0)
            return *question;
    Question *question = NEW(Question);
    *question = (Question){.line = mem_strdup(line), .urgency = URGENCY_LAST, .open = true};
    VECTOR_PUSH(agenda->questions, question);
    return question;
}

static const Answer *ask(Agenda *agenda, Urgency urgency, const char *format, va_list arguments) {
    Text line = {0};
    text_vprintf(&line, format, arguments);
    Question *question = find_question(agenda, text_string(&line));
    text_free(&line);
    if (question->frame != agenda->frame || urgency < question->urgency)
        question->urgency = urgency;
    question->frame = agenda->frame;
    return &question->answer;
}

const Answer *agenda_ask(Agenda *agenda, Urgency urgency, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const Answer *answer = ask(agenda, urgency, format, arguments);
    va_end(arguments);
    return answer;
}

const Answer *agenda_ask_circuit(Agenda *agenda, Urgency urgency, const char *format, ...) {
    if (agenda->position.circuit != CIRCUIT_READY)
        return &UNANSWERED;
    va_list arguments;
    va_start(arguments, format);
    const Answer *answer = ask(agenda, urgency, format, arguments);
    va_end(arguments);
    return answer;
}

void agenda_order(Agenda *agenda, Order order) {
    order.job.line = order.line;
    VECTOR_PUSH(agenda->orders, order);
}

bool agenda_has_orders(const Agenda *agenda) {
    return agenda->orders.count > 0;
}

/* ---- Taking in what the worker found ---- */

static void collect_settled(Agenda *agenda) {
    json_t *settled = worker_take_settled(agenda->worker, agenda->position.task);
    if (!settled)
        return;
    Answer *answer = &agenda->running->answer;
    json_decref(answer->settled);
    answer->settled = settled;
    answer->version = ++agenda->version;
}

static void answer_question(Agenda *agenda, Question *question, Outcome *outcome) {
    Answer *answer = &question->answer;
    if (outcome->error.kind == ERROR_NONE) {
        answer_clear(answer);
        answer->result = json_incref(outcome->result);
    } else if (!answer->result) {
        error_move(&answer->error, &outcome->error);
    }
    answer->version = ++agenda->version;
    question->open = false;
    question->provisional = agenda->position.circuit != CIRCUIT_READY;
}

static void finish_work(Agenda *agenda, Outcome *outcome) {
    const ErrorKind failure = outcome->error.kind;
    if (failure == ERROR_CANCELLED && agenda->interrupted)
        return;
    const bool compiling = !agenda->running || agenda->running->urgency == URGENCY_COUNT;
    if (compiling && failure != ERROR_NONE && agenda->position.circuit == CIRCUIT_PENDING)
        agenda->paused = true;
    if (agenda->running)
        answer_question(agenda, agenda->running, outcome);
}

static void reopen_provisional(Agenda *agenda) {
    VECTOR_EACH (question, agenda->questions) {
        (*question)->open |= (*question)->provisional;
        (*question)->provisional = false;
    }
}

bool agenda_collect(Agenda *agenda, Receipt *receipt) {
    agenda->frame++;
    *receipt = (Receipt){0};
    const Doing done = agenda->doing;
    if (done == DOING_NOTHING)
        return false;
    if (!worker_finish(agenda->worker, &receipt->outcome, &receipt->unsaved)) {
        if (done == DOING_QUESTION)
            collect_settled(agenda);
        return false;
    }
    agenda->doing = DOING_NOTHING;
    if (agenda_session(agenda))
        position_update(&agenda->position, agenda_session(agenda));
    if (done == DOING_ORDER) {
        receipt->order = agenda->orders.items[0];
        memmove(agenda->orders.items, agenda->orders.items + 1,
                --agenda->orders.count * sizeof(Order));
    } else {
        finish_work(agenda, &receipt->outcome);
        receipt_free(receipt);
    }
    agenda->running = NULL;
    forget_questions(agenda, receipt->outcome.changed ? 0 : ANSWERS_KEPT);
    if (agenda->position.circuit == CIRCUIT_READY)
        reopen_provisional(agenda);
    return done == DOING_ORDER;
}

void receipt_free(Receipt *receipt) {
    order_free(&receipt->order);
    outcome_free(&receipt->outcome);
    error_clear(&receipt->unsaved);
    *receipt = (Receipt){0};
}

/* ---- Choosing the next job ---- */

static bool may_compile(const Agenda *agenda) {
    return agenda->position.circuit == CIRCUIT_PENDING && !agenda->paused;
}

static bool is_due(const Agenda *agenda, const Question *question) {
    return question->open && question->frame == agenda->frame &&
           (question->urgency != URGENCY_COUNT || agenda->position.circuit == CIRCUIT_READY ||
            may_compile(agenda));
}

static Question *most_urgent(const Agenda *agenda) {
    Question *best = agenda->running && is_due(agenda, agenda->running) ? agenda->running : NULL;
    VECTOR_EACH (question, agenda->questions)
        if (is_due(agenda, *question) && (!best || (*question)->urgency < best->urgency))
            best = *question;
    return best;
}

static void start(Agenda *agenda, Doing doing, Question *question) {
    agenda->doing = doing;
    agenda->running = question;
    agenda->interrupted = false;
    Job job = {.kind = JOB_COMPILE};
    if (doing == DOING_ORDER) {
        job = agenda->orders.items[0].job;
        if (agenda->orders.items[0].may_reread)
            agenda->position.task = NULL;
    } else if (question) {
        job = (Job){JOB_COMMAND, question->line, .impatient = question->urgency != URGENCY_COUNT};
    }
    worker_start(agenda->worker, job);
}

void agenda_advance(Agenda *agenda) {
    const bool asks = !agenda_has_orders(agenda) && agenda->position.task;
    Question *question = asks ? most_urgent(agenda) : NULL;
    const bool compiles = asks && may_compile(agenda) && agenda->position.horizon_known &&
                          (!question || question->urgency == URGENCY_LAST);
    question = compiles ? NULL : question;
    const Doing wanted = agenda_has_orders(agenda) ? DOING_ORDER
                         : compiles                ? DOING_COMPILE
                         : question                ? DOING_QUESTION
                                                   : DOING_NOTHING;
    if (agenda->doing != DOING_NOTHING) {
        if (agenda->doing != DOING_ORDER &&
            (wanted != agenda->doing || question != agenda->running)) {
            agenda->interrupted = true;
            worker_cancel(agenda->worker);
        }
    } else if (wanted == DOING_NOTHING) {
        agenda->busy_since = 0;
    } else {
        if (agenda->busy_since == 0 || wanted == DOING_ORDER)
            agenda->busy_since = budget_now();
        start(agenda, wanted, question);
    }
}

void agenda_wait(const Agenda *agenda, double seconds) {
    struct pollfd ended = {worker_descriptor(agenda->worker), POLLIN, 0};
    poll(&ended, 1, (int)(seconds * 1000) + 1);
}

bool agenda_stop(Agenda *agenda) {
    if (agenda->doing == DOING_NOTHING)
        return false;
    drop_orders(agenda, agenda->doing == DOING_ORDER);
    VECTOR_EACH (each, agenda->questions) {
        Question *question = *each;
        if (question->open && question->frame == agenda->frame) {
            Outcome stopped = {0};
            error_set(&stopped.error, ERROR_CANCELLED, "not finished: stopped");
            answer_question(agenda, question, &stopped);
            outcome_free(&stopped);
        }
    }
    agenda->paused = agenda->interrupted = true;
    worker_cancel(agenda->worker);
    return true;
}

void agenda_resume(Agenda *agenda) {
    agenda->paused = false;
    VECTOR_EACH (question, agenda->questions) {
        if (error_gave_up(&(*question)->answer.error)) {
            error_clear(&(*question)->answer.error);
            (*question)->open = true;
        }
    }
}

bool agenda_paused(const Agenda *agenda) {
    return agenda->paused && agenda->position.circuit == CIRCUIT_PENDING;
}

Activity agenda_activity(const Agenda *agenda) {
    Activity activity = {.busy = agenda->doing != DOING_NOTHING,
                         .seconds = budget_now() - agenda->busy_since,
                         .doing = "compiling",
                         .descriptor = worker_descriptor(agenda->worker)};
    if (agenda->doing == DOING_ORDER)
        activity.doing = agenda->orders.items[0].line;
    else if (agenda->running)
        activity.doing = agenda->running->line;
    if (activity.busy)
        worker_progress(agenda->worker, activity.progress);
    return activity;
}
