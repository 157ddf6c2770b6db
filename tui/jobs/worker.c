#include "tui/jobs/worker.h"

#include "base/system/file.h"
#include "base/system/machine.h"
#include "base/system/thread.h"
#include "command/call.h"
#include "tui/jobs/recent.h"

#include <assert.h>
#include <errno.h>
#include <string.h>
#include <unistd.h>

struct Worker {
    double time_limit;
    size_t memory_limit;
    bool keeps_routes;
    int ended[2]; /* a pipe that takes a byte when the job ends */

    Session *session;
    Thread thread;
    WorkerJob job;
    Budget budget;
    Outcome outcome;
    Error unsaved;
};

Worker *worker_new(double time_limit, size_t memory_limit, bool keeps_routes, Error *error) {
    Worker *worker = NEW(Worker);
    if (!machine_pipe(worker->ended)) {
        error_set(error, ERROR_SYSTEM, "cannot start the navigator: %s", strerror(errno));
        free(worker);
        return NULL;
    }
    worker->time_limit = time_limit;
    worker->memory_limit = memory_limit;
    worker->keeps_routes = keeps_routes;
    return worker;
}

void worker_free(Worker *worker) {
    if (worker->thread.running) {
        worker_cancel(worker);
        thread_join(&worker->thread);
    }
    outcome_free(&worker->outcome);
    error_clear(&worker->unsaved);
    session_free(worker->session);
    close(worker->ended[0]);
    close(worker->ended[1]);
    free(worker);
}

static void open_session(Worker *worker) {
    const WorkerJob *job = &worker->job;
    Session *fresh;
    worker->outcome.changed = session_open(&job->settings, job->resume_path, &worker->budget,
                                           &fresh, &worker->outcome.error);
    if (!worker->outcome.changed)
        return;
    session_free(worker->session);
    worker->session = fresh;
    if (worker->keeps_routes)
        recent_note(space_loaded(session_space(fresh)));
}

static void run_command(Worker *worker) {
    const Request request = {.budget = &worker->budget,
                             .impatient = worker->job.impatient,
                             .ask_first = !worker->job.may_replace,
                             .no_compiling = worker->job.no_compiling};
    worker->outcome = command_run(worker->session, worker->job.line, &request);
    if (!worker->outcome.changed)
        return;
    const Space *space = session_space(worker->session);
    if (!worker->keeps_routes)
        recovery_note(space);
    else if (recovery_save(space, &worker->unsaved) && worker->job.takes_over)
        unlink(worker->job.text);
}

static void write_file(const WorkerJob *job, Outcome *outcome) {
    outcome->would_replace = !job->may_replace && file_is_foreign(job->line);
    if (outcome->would_replace)
        error_set(&outcome->error, ERROR_INPUT, "%s exists already", job->line);
    else if (file_write(job->line, job->text, &outcome->error))
        outcome->result = json_pack("{so}", "file", json_text(job->line));
}

static void announce_end(const Worker *worker) {
    const ssize_t written = write(worker->ended[1], "", 1);
    assert(written == 1);
    (void)written;
}

static void run_job(void *context) {
    Worker *worker = context;
    if (worker->job.kind == JOB_OPEN)
        open_session(worker);
    else if (worker->job.kind == JOB_COMMAND)
        run_command(worker);
    else if (worker->job.kind == JOB_WRITE)
        write_file(&worker->job, &worker->outcome);
    else if (!session_work_ahead(worker->session, true, &worker->budget, &worker->outcome.error))
        assert(worker->outcome.error.kind != ERROR_NONE);
    announce_end(worker);
}

void worker_start(Worker *worker, WorkerJob job) {
    assert(!worker->thread.running);
    worker->job = job;
    budget_init(&worker->budget, NULL, worker->time_limit, worker->memory_limit);
    if (!thread_start(&worker->thread, run_job, worker)) {
        error_set(&worker->outcome.error, ERROR_MEMORY, "not finished: cannot start a thread");
        announce_end(worker);
    }
}

void worker_cancel(Worker *worker) {
    budget_cancel(&worker->budget);
}

bool worker_finish(Worker *worker, Outcome *outcome, Error *unsaved) {
    char byte;
    if (read(worker->ended[0], &byte, 1) != 1)
        return false;
    thread_join(&worker->thread);
    *outcome = worker->outcome;
    worker->outcome = (Outcome){0};
    error_move(unsaved, &worker->unsaved);
    return true;
}

double worker_time_limit(const Worker *worker) {
    return worker->time_limit;
}

int worker_descriptor(const Worker *worker) {
    return worker->ended[0];
}

void worker_progress(const Worker *worker, char progress[PROGRESS_LENGTH]) {
    budget_progress(&worker->budget, progress);
}

Session *worker_session(Worker *worker) {
    assert(!worker->thread.running);
    return worker->session;
}
