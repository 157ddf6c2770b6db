/* Commands: the one way in for batch runs, the prompt and the screen.
 *
 * A line of text goes in and a JSON object comes out (docs/json.md has the keys); text for people
 * is made from that object alone. One thread uses a session at a time. */
#pragma once

#include "base/text/strings.h"
#include "space/space.h"

#include <jansson.h>

/* ---- Sessions ---- */

typedef struct Session Session;

/* Reads the task, or with `resume_path` that of a saved route, and does nothing more. */
MUST_CHECK bool session_open(const Settings *settings, const char *resume_path, Budget *budget,
                             Session **session, Error *error);
/* A session without a space, for the commands that need only a domain. */
MUST_CHECK bool session_open_domain(const char *path, Budget *budget, Session **session,
                                    Error *error);
/* A session for `check` alone. It has no space if the task is too large or slow to ground. */
MUST_CHECK bool session_open_for_checks(const Settings *settings, Budget *budget, Session **session,
                                        Error *error);
void session_free(Session *session);

/* What to tell the user on opening, in lines: the reader's warnings, and what became of a resumed
 * route. Often "". */
const char *session_warnings(const Session *session);
/* `load` and `reload` replace the space, and its task with it. */
Space *session_space(Session *session);
const LoadedTask *session_loaded(const Session *session);
/* For a lesson: from now on nothing says what is wrong with the model, or how to mend it. */
void session_withhold_fixes(Session *session);

/* Pending also while the horizon is unknown. */
CircuitStatus session_circuit_status(Session *session);
/* Finds the horizon, and then does as portfolio_work_ahead. It goes on from where it last stopped:
 * call it when idle, and cancel the budget when a command arrives. */
MUST_CHECK bool session_work_ahead(Session *session, bool compiling, Budget *budget, Error *error);

/* ---- A horizon for a person ----
 *
 * +K and xF count from the shortest length, whose proof may never come. So for a person they count
 * from the best plan found, once PROOF_EFFORT has not proved it. A horizon that is known never
 * moves by itself. */

#define PROOF_EFFORT MEGATICKS(1500)
#define ENDLESS_EFFORT MEGATICKS(1e9)

/* Works on the bounds of the shortest length, and may then set the horizon. Effort adds up over the
 * calls, and using it up is no failure. */
MUST_CHECK bool session_seek_horizon(Session *session, Ticks effort, Budget *budget, Error *error);
/* Gives up waiting for the proof: it waits only for a plan. */
MUST_CHECK bool session_settle_horizon(Session *session, Budget *budget, Error *error);
/* The length of a plan that is shorter than the one which the horizon counts from, or NO_ID. */
uint32_t session_better_length(Session *session);

/* ---- Running a command ---- */

typedef enum {
    TONE_PLAIN,
    TONE_STRONG,
    TONE_FAINT,
    TONE_GOOD,
    TONE_BAD,
    TONE_ACCENT,
    TONE_NOTICE,
    TONE_COUNT
} Tone;

/* {0} is plain ASCII, 80 columns wide. */
typedef struct {
    unsigned width;
    const char *const *tones; /* what switches to each Tone; NULL for no colour */
    bool unicode;
} Style;

/* Where answers are printed. */
typedef struct {
    FILE *out;
    bool json;
    Style style;
    const char *problem_file; /* NULL, or which of several problems each answer is about */
    /* May be NULL. Called before anything is printed, so that a progress line can be cleared. */
    void (*before_output)(void);
} Printer;

typedef struct {
    Budget *budget;
    /* If not 0, the answer is what is known after this much work, as with --so-far. */
    Ticks effort;
    /* If set, the answer is printed and flushed. Plans are then printed as they are found, and are
     * not kept in the result. An error is printed only as JSON: as text it is for stderr. */
    const Printer *printer;
    /* If set, a change of route or horizon also gives `change`: plans and facets before and after,
     * and new landmarks. What is not known within a moment is left out. */
    bool report_change;
    /* If set, a command that needs the circuit does not wait for it. It leaves the counts out where
     * it has more to say, and otherwise fails with "pending": true. */
    bool impatient;
    /* If set, a choice waits only a moment for a proof, and a horizon is picked where one lacks. */
    bool on_screen;
    /* If set, what other engines can answer does not go on compiling meanwhile, unless --engine is
     * ddnnf. */
    bool no_compiling;
    /* If set, a command fails with Outcome.would_replace rather than replace a file that this run
     * did not write. */
    bool ask_first;
    /* If set, other problems get the same line, so a command fails rather than write a file. */
    bool shares_files;
} Request;

typedef struct {
    json_t *result;     /* NULL for a line that is blank or a comment */
    Error error;        /* ERROR_NONE if `ok`; the message is safe for terminals */
    bool quit;          /* the user asked to leave */
    bool changed;       /* the route, the horizon or the task is not what it was */
    bool unfinished;    /* the answer is only what is known so far */
    bool counted_none;  /* it gives a whole count, which is 0 */
    bool reread;        /* the task's files were read again, whether or not they had changed */
    bool would_replace; /* nothing was done: on a yes, run the line again without ask_first */
    bool output_closed; /* nobody reads the printer any more (SIGPIPE must be ignored) */
} Outcome;

/* `session` may be NULL, for `help` and `quit`. */
Outcome command_run(Session *session, const char *line, const Request *request);
/* 0 to 3, as the manual gives them. */
int error_exit_status(const Error *error);
/* As the key `error_kind` gives it. */
const char *error_kind_name(ErrorKind kind);
void outcome_free(Outcome *outcome);

/* Appends a result as lines for people, safe for terminals. The error is not part of them. */
void command_render(const json_t *result, Style style, Text *out);

/* ---- The table ---- */

typedef enum {
    ARGUMENT_NONE,
    ARGUMENT_QUERY, /* or an atom, or a pattern */
    ARGUMENT_OPERATOR,
    ARGUMENT_FILE,
    ARGUMENT_TOPIC,
    ARGUMENT_OTHER,
} ArgumentKind;

typedef struct {
    const char *name;  /* "--out" */
    const char *value; /* "DIR", or NULL if it takes none; "a|b" lists the choices, and "A..." may
                          be repeated. FILE, DIR and PLAN say that it can name a file */
    const char *help;
} Flag;

/* The flags that mean the same for every command that takes them. */
enum {
    TAKES_MULTISETS = 1, /* --unordered and --minimal */
    TAKES_LOOPLESS = 2,
    TAKES_SO_FAR = 4,
    TAKES_QUESTION = TAKES_LOOPLESS | TAKES_SO_FAR,
    TAKES_LISTING = TAKES_MULTISETS | TAKES_QUESTION,
};

typedef struct Call Call; /* see call.h */
typedef struct Page Page; /* see page.h */

typedef struct Command {
    const char *name;
    const char *usage; /* may be NULL; what follows the name, optional in brackets: "[N|all]" */
    const char *summary;
    const char *help;    /* may be NULL */
    const char *example; /* lines; may be NULL */
    ArgumentKind argument;
    const char *keywords;        /* may be NULL; the words that can open the argument: "cnf|d4" */
    const Flag *flags;           /* may be NULL; ends with a NULL name */
    const char *rewriting_flags; /* may be NULL; those that change the task's files: "--a|--b" */
    unsigned takes;
    /* May be NULL. An easier question with the same argument, which gives what is known where this
     * one is not finished by the deadline of --so-far. */
    const struct Command *simpler;
    bool (*run)(Call *call, Error *error);
    void (*render)(const json_t *result, Page *page);
    bool moves;           /* it may change the route or the horizon */
    bool extends_route;   /* by a choice among the current plans */
    bool answers_in_part; /* its answer has a form for work that is not finished */
    bool generalises;     /* its answer speaks of every plan, or of none */
    bool gives_fixes;     /* so a lesson may withhold it */
    bool needs_no_task;
    bool takes_domain_alone; /* the call then has a session, but no space and no task */
} Command;

/* Its own flags and then the common ones that it takes; NULL past the last. */
const Flag *command_flag_at(const Command *command, size_t index);

/* In the order of `help`; NULL past the last. */
const Command *command_at(size_t index);
/* The heading that `help` puts before the command, or NULL. */
const char *command_heading(const Command *command);
/* NULL if there is none. */
const Command *command_find(const char *name);
/* The one that the line would run, or NULL. */
const Command *command_of_line(const char *line);
/* Fails if the line is malformed, or would read or write a file that it names, or change the
 * task's. Nothing is run. */
MUST_CHECK bool command_check_fileless(const char *line, Error *error);

typedef struct {
    const char *name, *value; /* the value may be NULL */
} GivenFlag;

/* A command as code gives it, with nothing to parse. */
typedef struct {
    const Command *command;
    const char *argument; /* may be NULL */
    GivenFlag flags[3];
} Invocation;

Outcome command_invoke(Session *session, const Invocation *invocation, const Request *request);

/* ---- Completion ---- */

typedef struct {
    size_t start;  /* a candidate replaces the line from here to its end */
    Strings words; /* sorted, for the caller to free; one that ends in `/` is a folder */
    size_t common; /* the length of the beginning that they share, in whole characters */
} Completions;

/* Completes commands, flags, help topics, atoms and files at the end of `line`. It reads nothing
 * but the task (which may be NULL), so it can run while another thread runs a command. */
Completions command_complete(const Task *task, const char *line);
