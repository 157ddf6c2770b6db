/* Decides what the worker does next, and keeps its answers.
 *
 * Whatever draws a frame asks here for the answers it needs, and draws as unknown those that are
 * not there yet. After the frame, the most urgent open question is started, and work that nobody
 * asked for any more is cancelled. Orders, which come from the user and may change the route, go
 * before all questions, in turn. Any change drops every answer, so none is ever stale.
 *
 * A question that may take long is answered so far. Its first turn is short and has its own
 * urgency. Then it takes longer turns with the others of its kind, until it is finished. */
#pragma once

#include "tui/jobs/position.h"
#include "tui/jobs/questions.h"
#include "tui/jobs/worker.h"

typedef struct {
    WorkerJob job;   /* its line and text are owned */
    char *report;    /* owned; what to say on success, or NULL to show the result */
    bool may_reread; /* it might replace the task */
    uint64_t ticket; /* tells one JOB_APART from another */
} UserOrder;

void order_free(UserOrder *order);

typedef struct {
    UserOrder order;
    JobResult result;
} FinishedOrder;

/* First turns: for what is known already, and for what can be found without a noticeable wait. */
#define INSTANT_TURN ((Ticks)1)
#define FIRST_TURN MEGATICKS(100)

typedef enum { DOING_NOTHING, DOING_ORDER, DOING_QUESTION, DOING_COMPILE } Doing;

/* Starts as {0}, but for its worker. */
typedef struct {
    Worker worker;
    Position position;
    Questions questions;
    VECTOR(UserOrder) orders; /* the first may be running */
    json_t *proposals;        /* the latest result with any, which `repair --apply` chooses from */
    char *notice;             /* what a job that was no order has to tell the user, or NULL */

    Doing doing;
    AskedQuestion *running;
    bool interrupted; /* the running job was cancelled to make way for another */
    bool paused;
    double busy_since, started;
} Schedule;

void schedule_free(Schedule *schedule);

/* The answer to a command that changes nothing. It is valid until the next schedule_collect. */
PRINTF_LIKE(3)
const Answer *schedule_ask(Schedule *schedule, Urgency urgency, const char *format, ...);
/* The same in turns, each of which ends with what is known by then. */
PRINTF_LIKE(4)
const Answer *schedule_ask_so_far(Schedule *schedule, Urgency urgency, Ticks first_turn,
                                  const char *format, ...);
/* Asks for turns of session_seek_opening, if there is something to seek. The answer has only an
 * error; what is found shows in the position. */
const Answer *schedule_seek_horizon(Schedule *schedule);
/* Has that command's questions answered anew. Their old answers stay until then. */
void schedule_ask_again(Schedule *schedule, const Command *command);
/* Takes over the order's strings. */
void schedule_order(Schedule *schedule, UserOrder order);
bool schedule_has_orders(const Schedule *schedule);
/* Whether one of them opens a task. */
bool schedule_is_opening(const Schedule *schedule);

/* Before a frame: takes in what the worker has found. True if that was the end of an order, whose
 * two parts the caller then frees. */
bool schedule_collect(Schedule *schedule, FinishedOrder *finished);
/* After a frame. */
void schedule_advance(Schedule *schedule);
/* Until the running job ends, or at most that long. False if the time ran out. */
bool schedule_wait(const Schedule *schedule, double seconds);

/* Gives up the orders, the open questions and compiling. False if there was nothing to stop. */
bool schedule_stop(Schedule *schedule);
/* Takes up again all that was stopped or ran out of time. */
void schedule_resume(Schedule *schedule);
/* Whether the circuit is left uncompiled until schedule_resume. */
bool schedule_paused(const Schedule *schedule);

/* In a few words; NULL while the worker is idle. */
const char *schedule_activity(const Schedule *schedule);
