/* Runs one job at a time on a session, off the screen's thread.
 *
 * The session is the job's from worker_start until worker_finish returns true, and the screen's
 * thread's at all other times, so it needs no lock. */
#pragma once

#include "base/system/thread.h"
#include "command/command.h"
#include "space/recovery.h"

typedef enum { JOB_COMMAND, JOB_OPEN, JOB_APART, JOB_WRITE, JOB_SEEK_HORIZON, JOB_COMPILE } JobKind;

typedef struct {
    JobKind kind;
    char *line;       /* a command, or the file to write; borrowed until the job is finished */
    char *text;       /* what JOB_WRITE writes, or JOB_APART runs; likewise */
    Ticks effort;     /* after which it answers with what is known; 0 for a whole answer */
    bool may_replace; /* a file that this run did not write */
    bool impatient, no_compiling; /* as in Request */
    bool resumes_left_route; /* it loads the file `text`, which an earlier run left, and deletes it
                              */
    Settings settings;       /* of JOB_APART, and of JOB_OPEN, which ends the old session */
    const char *resume_path; /* of JOB_OPEN; may be NULL */
    bool withholds_fixes;    /* likewise */
} WorkerJob;

typedef struct {
    Outcome outcome;
    Error unsaved; /* why a change could not be saved for recovery */
    char *notice;  /* for the user; may be NULL */
    Ticks work;
} JobResult;

void job_result_free(JobResult *result);

/* Runs lines of commands in a new session, up to the last or to one that fails, and gives the
 * result and the error of that one. */
Outcome script_run_apart(const Settings *settings, const char *script, Budget *budget);

/* Starts with its first four members set. */
typedef struct {
    double time_limit; /* for each job; 0 for none */
    size_t memory_limit;
    unsigned threads;
    bool keeps_routes; /* it saves each change for recovery */
    int ended[2];      /* a pipe that takes a byte when the job ends */
    Session *session;  /* NULL while no task is open */
    Thread thread;
    WorkerJob job;
    Budget budget; /* of the job: cancels it, and tells its progress */
    JobResult result;
} Worker;

MUST_CHECK bool worker_open(Worker *worker, Error *error);
/* Cancels a running job and waits for it. */
void worker_free(Worker *worker);

void worker_start(Worker *worker, WorkerJob job);
/* False while the job is running. */
bool worker_finish(Worker *worker, JobResult *result);
