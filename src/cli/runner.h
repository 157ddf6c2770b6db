/* A session on the standard streams: what batch runs and the prompt have in common. */
#pragma once

#include "cli/options.h"
#include "command/command.h"

typedef struct {
    const Options *options;
    Session *session; /* NULL if no task was named */
    bool interactive; /* the run is a conversation, or has the prompt */
    bool at_prompt;   /* say what each change of route did */
    bool conversing;  /* a program sends commands one by one, and reads each answer */
    int status;       /* the highest exit status that anything has called for */
    bool finished;    /* no further command is to be run */
    size_t command_count;
} Runner;

/* Reads the task, if the options name one. A failure is reported, and finishes the runner. */
void runner_open(Runner *runner);
/* Runs a line and prints its answer or error. `origin` is its FILE:LINE:COLUMN, or NULL. */
void runner_run(Runner *runner, const char *line, const char *origin);
/* Reports and clears a failure outside any command, which finishes the runner. */
void runner_fail(Runner *runner, const char *stage, Error *error);
