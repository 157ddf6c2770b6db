#include "tui/jobs/schedule.h"

#include "command/commands.h"

#include <poll.h>

/* A further turn grows with the work so far, so that work which cannot be resumed gets done too.
 * What the view shows gets VIEW_WEIGHT times the turns of the header's numbers. */
enum { GROWTH_DIVISOR = 4, VIEW_WEIGHT = 4 };
#define SHORTEST_TURN MEGATICKS(150)
#define WORK_PER_FRAME MEGATICKS(1) /* so that turns without any work do not starve the others */

void order_free(UserOrder *order) {
    free(order->job.line);
    free(order->report);
    free(order->job.text);
}

static void drop_orders(Schedule *schedule, size_t kept) {
    while (schedule->orders.count > kept)
        order_free(&VECTOR_POP(schedule->orders));
}

void schedule_free(Schedule *schedule) {
    free(schedule->notice);
    worker_free(&schedule->worker);
    questions_forget(&schedule->questions, true);
    drop_orders(schedule, 0);
    VECTOR_FREE(schedule->questions.asked);
    VECTOR_FREE(schedule->orders);
    json_decref(schedule->proposals);
    position_free(&schedule->position);
}

const Answer *schedule_ask(Schedule *schedule, Urgency urgency, const char *format, ...) {
    FORMATTED(line, format);
    return &questions_ask(&schedule->questions, urgency, 0, line)->answer;
}

const Answer *schedule_ask_so_far(Schedule *schedule, Urgency urgency, Ticks first_turn,
                                  const char *format, ...) {
    FORMATTED(line, format);
    return &questions_ask(&schedule->questions, urgency, first_turn, line)->answer;
}

const Answer *schedule_seek_horizon(Schedule *schedule) {
    const Position *position = &schedule->position;
    const bool known = position->horizon_known;
    if (!position->task || (known && (position->adopted == NO_ID ||
                                      position->shortest.at_least == position->shortest.at_most)))
        return &UNANSWERED;
    /* The search for a horizon from a cost bound has nothing to show before it ends. */
    const Ticks first_turn = known                      ? INSTANT_TURN
                             : position->length_by_cost ? ENDLESS_EFFORT
                                                        : FIRST_TURN;
    AskedQuestion *question =
        questions_ask(&schedule->questions, known ? URGENCY_EXTRA : URGENCY_FIRST, first_turn,
                      mem_strdup("horizon"));
    question->kind = JOB_SEEK_HORIZON;
    return &question->answer;
}

void schedule_ask_again(Schedule *schedule, const Command *command) {
    VECTOR_EACH (question, schedule->questions.asked)
        (*question)->open |=
            (*question)->answer.finished && command_of_line((*question)->line) == command;
}

void schedule_order(Schedule *schedule, UserOrder order) {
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

/* ---- Taking in what the worker found ---- */

static void finish_work(Schedule *schedule, JobResult *result) {
    Outcome *outcome = &result->outcome;
    AskedQuestion *question = schedule->running;
    if (outcome->error.kind == ERROR_CANCELLED && schedule->interrupted)
        return;
    if (question) {
        /* The user may have pressed Esc just as its turn ended. */
        if (!question->open)
            return;
        question->had_turn = true;
        question->work += result->work + WORK_PER_FRAME;
        question->seconds += budget_now() - schedule->started;
        questions_answer(&schedule->questions, question, outcome);
        const double limit = schedule->worker.time_limit;
        if (question->open && limit > 0 && question->seconds >= limit) {
            error_set(&outcome->error, ERROR_TIME, "not finished within the time limit");
            questions_answer(&schedule->questions, question, outcome);
        }
    }
    const bool failed = (question ? question->answer.error : outcome->error).kind != ERROR_NONE;
    if (failed && (!question || question->urgency == URGENCY_COUNT) &&
        schedule->position.circuit == CIRCUIT_PENDING)
        schedule->paused = true;
}

/* Returns whether the plans have changed, which they also do when a job adopts the best horizon. */
static bool update_position(Schedule *schedule, bool changed) {
    Position *position = &schedule->position;
    const uint32_t horizon = position->horizon, adopted = position->adopted,
                   best = position->shortest.at_most;
    if (schedule->worker.session)
        position_update(position, schedule->worker.session);
    else
        position_free(position);
    changed |= position->adopted != adopted;
    position->revision += changed;
    /* Another horizon has another circuit, which may well be within reach. */
    if (changed && position->horizon != horizon)
        schedule->paused = false;
    if (position->shortest.at_most < best)
        schedule_ask_again(schedule, &PLAN_COMMAND);
    return changed;
}

bool schedule_collect(Schedule *schedule, FinishedOrder *finished) {
    schedule->questions.frame++;
    const Doing done = schedule->doing;
    JobResult result;
    if (done == DOING_NOTHING || !worker_finish(&schedule->worker, &result))
        return false;
    schedule->doing = DOING_NOTHING;
    json_t *answer = result.outcome.result;
    if (schedule->worker.job.kind != JOB_APART &&
        (json_object_get(answer, "repair") || json_object_get(answer, "repairs"))) {
        json_decref(schedule->proposals);
        schedule->proposals = json_incref(answer);
    }
    const bool changed = update_position(schedule, result.outcome.changed);
    if (done == DOING_ORDER) {
        *finished = (FinishedOrder){schedule->orders.items[0], result};
        VECTOR_REMOVE(schedule->orders, 0);
    } else {
        finish_work(schedule, &result);
        if (result.notice) {
            free(schedule->notice);
            schedule->notice = mem_strdup(result.notice);
        }
        job_result_free(&result);
    }
    schedule->running = NULL;
    questions_forget(&schedule->questions, changed);
    VECTOR_EACH (question, schedule->questions.asked) {
        if ((*question)->before_circuit && schedule->position.circuit == CIRCUIT_READY) {
            (*question)->open = true;
            (*question)->before_circuit = false;
        }
    }
    return done == DOING_ORDER;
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

/* After its first turn a question waits for all others, unless the circuit can now answer it. */
static Urgency urgency_of(const Schedule *schedule, const AskedQuestion *question) {
    const bool waits =
        question->first_turn && question->had_turn && question->urgency != URGENCY_LAST;
    const bool counted = schedule->position.circuit == CIRCUIT_READY;
    if (counted && question->urgency == URGENCY_COUNT)
        return URGENCY_FIRST;
    return waits && !(counted && question->urgency < URGENCY_EXTRA) ? URGENCY_FURTHER
                                                                    : question->urgency;
}

static Ticks weighted_work(const AskedQuestion *question) {
    return question->work / (question->urgency <= URGENCY_VIEW ? VIEW_WEIGHT : 1);
}

/* Among equally urgent ones the running question goes on, and otherwise the one that has had least
 * work. */
static bool goes_before(const Schedule *schedule, const AskedQuestion *question,
                        const AskedQuestion *other) {
    const Urgency urgency = urgency_of(schedule, question), others = urgency_of(schedule, other);
    return urgency != others
               ? urgency < others
               : other != schedule->running && weighted_work(question) < weighted_work(other);
}

static Ticks next_turn(const Schedule *schedule, const AskedQuestion *question) {
    if (!question->first_turn || !question->had_turn)
        return question->first_turn;
    /* Once the circuit is there, the answer is near. */
    if (schedule->position.circuit == CIRCUIT_READY && question->urgency != URGENCY_EXTRA)
        return ENDLESS_EFFORT;
    const Ticks grown = question->work / GROWTH_DIVISOR;
    return grown > SHORTEST_TURN ? grown : SHORTEST_TURN;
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
        job = (WorkerJob){question->kind, question->line, .effort = next_turn(schedule, question),
                          .impatient = true};
        question->before_circuit = schedule->position.circuit != CIRCUIT_READY;
    }
    schedule->started = budget_now();
    job.no_compiling = schedule_paused(schedule);
    worker_start(&schedule->worker, job);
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
            budget_cancel(&schedule->worker.budget);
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
    struct pollfd ended = {schedule->worker.ended[0], POLLIN, 0};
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
    budget_cancel(&schedule->worker.budget);
    return true;
}

void schedule_resume(Schedule *schedule) {
    schedule->paused = false;
    VECTOR_EACH (question, schedule->questions.asked) {
        if (error_gave_up(&(*question)->answer.error)) {
            error_clear(&(*question)->answer.error);
            (*question)->open = true;
            (*question)->work = 0;
            (*question)->seconds = 0;
        }
    }
}

bool schedule_paused(const Schedule *schedule) {
    return schedule->paused && schedule->position.circuit == CIRCUIT_PENDING;
}

const char *schedule_activity(const Schedule *schedule) {
    if (schedule->doing == DOING_ORDER)
        return schedule->orders.items[0].job.line;
    return schedule->running                  ? schedule->running->line
           : schedule->doing == DOING_COMPILE ? "compiling"
                                              : NULL;
}
