#include "tui/jobs/worker.h"

#include "base/system/file.h"
#include "base/system/machine.h"
#include "command/call.h"
#include "command/opening.h"
#include "tui/jobs/recent.h"

#include <assert.h>
#include <errno.h>
#include <string.h>
#include <unistd.h>

void job_result_free(JobResult *result) {
    outcome_free(&result->outcome);
    error_clear(&result->unsaved);
    free(result->notice);
}

bool worker_open(Worker *worker, Error *error) {
    return machine_pipe(worker->ended) ||
           FAIL(error, ERROR_SYSTEM, "cannot start the navigator: %s", strerror(errno));
}

void worker_free(Worker *worker) {
    budget_cancel(&worker->budget);
    thread_join(&worker->thread);
    job_result_free(&worker->result);
    session_free(worker->session);
    close(worker->ended[0]);
    close(worker->ended[1]);
}

static void open_session(Worker *worker, Outcome *outcome) {
    const WorkerJob *job = &worker->job;
    Session *fresh = NULL;
    outcome->changed =
        session_open(&job->settings, job->resume_path, &worker->budget, &fresh, &outcome->error);
    session_free(worker->session);
    worker->session = fresh;
    if (fresh && job->withholds_fixes)
        session_withhold_fixes(fresh);
    if (fresh && worker->keeps_routes)
        recent_note(space_loaded(session_space(fresh)));
}

Outcome script_run_apart(const Settings *settings, const char *script, Budget *budget) {
    Outcome outcome = {0};
    Session *session;
    if (!session_open(settings, NULL, budget, &session, &outcome.error))
        return outcome;
    char *lines = mem_strdup(script), *rest = lines;
    while (rest && !outcome.error.kind) {
        outcome_free(&outcome);
        outcome = command_run(session, strsep(&rest, "\n"), &(Request){.budget = budget});
    }
    /* The result of an earlier line must not pass for the last one's. */
    if (rest) {
        json_decref(outcome.result);
        outcome.result = NULL;
    }
    free(lines);
    session_free(session);
    return (Outcome){outcome.result, outcome.error, .unfinished = outcome.unfinished};
}

static void run_command(Worker *worker, Outcome *outcome) {
    const WorkerJob *job = &worker->job;
    const Request request = {.budget = &worker->budget,
                             .effort = job->effort,
                             .impatient = job->impatient,
                             .on_screen = true,
                             .ask_first = !job->may_replace,
                             .no_compiling = job->no_compiling};
    const Command *command = command_of_line(job->line);
    /* A choice does not wait for the proof of the shortest length. */
    if (worker->session && command && command->extends_route && !strstr(job->line, "--anyway") &&
        !session_settle_horizon(worker->session, &worker->budget, &outcome->error))
        return;
    *outcome = command_run(worker->session, job->line, &request);
    if (!outcome->changed)
        return;
    const Space *space = session_space(worker->session);
    if (!worker->keeps_routes)
        recovery_note(space);
    else if (recovery_save(space, &worker->result.unsaved) && job->resumes_left_route)
        unlink(job->text);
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
    Outcome *outcome = &worker->result.outcome;
    switch (worker->job.kind) {
    case JOB_OPEN:
        open_session(worker, outcome);
        break;
    case JOB_COMMAND:
        run_command(worker, outcome);
        break;
    case JOB_APART:
        *outcome = script_run_apart(&worker->job.settings, worker->job.text, &worker->budget);
        break;
    case JOB_WRITE:
        write_file(&worker->job, outcome);
        break;
    case JOB_SEEK_HORIZON:
        outcome->unfinished =
            session_seek_opening(worker->session, worker->job.effort, &worker->budget,
                                 &worker->result.notice, &outcome->error);
        break;
    case JOB_COMPILE:
        outcome->unfinished =
            !session_work_ahead(worker->session, true, &worker->budget, &outcome->error);
        break;
    }
    worker->result.work = budget_spent(&worker->budget);
    announce_end(worker);
}

void worker_start(Worker *worker, WorkerJob job) {
    assert(!worker->thread.running);
    worker->job = job;
    budget_init(&worker->budget, NULL, worker->time_limit, worker->memory_limit);
    worker->budget.threads = worker->threads;
    if (!thread_start(&worker->thread, run_job, worker)) {
        error_set(&worker->result.outcome.error, ERROR_MEMORY,
                  "not finished: cannot start a thread");
        announce_end(worker);
    }
}

bool worker_finish(Worker *worker, JobResult *result) {
    char byte;
    if (read(worker->ended[0], &byte, 1) != 1)
        return false;
    thread_join(&worker->thread);
    *result = worker->result;
    worker->result = (JobResult){0};
    return true;
}
