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
    Strings script_texts; /* for each -c and -f: what its file holds, or NULL */
    Text input;           /* standard input, where it is read ahead for several problems */
    char *problem_name;   /* what {} stands for in a batch run; otherwise NULL */
    FILE *to_parent; /* for one of several problems: takes summaries, and null once output is closed
                      */
    bool headed;     /* its answers have got their heading */
} Runner;

/* The path without its extension, as a new string that is one plain word in a command. */
char *runner_problem_name(const char *path);
/* Reads the task, if the options name one. A failure is reported, and finishes the runner. */
void runner_open(Runner *runner);
/* Runs a line and prints its answer or error. `origin` is its FILE:LINE:COLUMN, or NULL. */
void runner_run(Runner *runner, const char *line, const char *origin);
/* Does what --plan-file asks for. */
void runner_write_plan(Runner *runner);
/* Frees what it holds, and leaves the status. */
void runner_finish(Runner *runner);
/* Reports and clears a failure outside any command, which finishes the runner. */
void runner_fail(Runner *runner, const char *stage, Error *error);

/* ---- Commands in bulk (batch.c) ---- */

/* Whether a program is holding a conversation: --keep-going, and all commands come from a stream
 * that may still be growing. */
bool batch_is_conversation(const Options *options);

/* Comes before the task is read, since that may take long. A failure finishes the runner. */
void batch_read_scripts(Runner *runner);
/* Whether all that the run will do is known by then, and is `check`. */
bool batch_only_checks(const Runner *runner);
/* Runs the -c and -f in their order. */
void batch_run_scripts(Runner *runner);
/* Runs each line of standard input as soon as it has arrived. */
void batch_run_input(Runner *runner);
/* Runs the lines of a text that is from no file. */
void batch_run_text(Runner *runner, const char *text);

/* The prompt runs until `quit` or the end of input. The runner has a session. */
void prompt_run(Runner *runner);
