/* What all views share: the schedule of work, the header's numbers, the message, the page of text
 * and the typed line. An order is a command that the user asked for; the navigator queues it and
 * reports how it ends. */
#pragma once

#include "tui/jobs/file_watch.h"
#include "tui/jobs/schedule.h"
#include "tui/widgets/pager.h"
#include "tui/widgets/prompt.h"

/* The header's numbers at one time. Starts as {0}, for unknown. */
typedef struct {
    char *plans;     /* NULL unless they are counted */
    bool has_facets; /* all of them */
    size_t facets;
    AtomKind kind; /* of the facets */
} HeaderCounts;

void header_counts_clear(HeaderCounts *counts);

/* A question that holds the screen until it is answered. Starts as {0}, for none. */
typedef struct {
    char *prose;
    const char *yes, *no;     /* the answers, for the line of keys */
    bool harmless;            /* yes loses nothing, so Enter means it too, and q quits */
    VECTOR(UserOrder) orders; /* given on yes */
    int top;                  /* how far it is scrolled */
} Dialog;

/* The routes that earlier runs left, while a dialog offers one of them. Starts as {0}. */
typedef struct {
    LeftRoutes routes;
    size_t shown;
    Settings current; /* of the task as it was opened; without paths */
} RouteOffer;

typedef struct {
    Schedule *schedule;
    const Position *position;

    AtomKind kind;            /* what the facets range over */
    HeaderCounts now, before; /* before the last change */
    char *warnings;           /* of the reader; NULL until the task is read */

    Pager pager;
    Prompt prompt;
    char *plan_text; /* what PROMPT_WRITE is to write */
    Dialog dialog;
    RouteOffer offer;
    char *message; /* shown until the next key; may be NULL */
    Ink message_ink;

    uint32_t ordered_horizon; /* the latest that a waiting order asks for, or NO_ID */
    bool warned_unsaved;
    double frame_held_until; /* see navigator_hold_frame */
    bool quit;
    Error failure;     /* why no task is open, if none could be */
    WorkerJob opening; /* the latest */
    FileWatch watch;
    uint64_t readings;    /* how often the task's files were ordered to be read */
    bool withholds_fixes; /* the sessions that it opens do */
    Outcome apart;        /* see navigator_run_apart */
    uint64_t apart_ticket;
} Navigator;

void navigator_free(Navigator *navigator);

/* Takes in what the worker has done, and reloads the task if its files have changed. */
void navigator_collect(Navigator *navigator);
/* Takes over the prose. An open dialog is answered with no. */
Dialog *navigator_open_dialog(Navigator *navigator, char *prose, const char *yes, const char *no);
/* Gives or drops the dialog's orders, and ends it. */
void navigator_answer(Navigator *navigator, bool yes);

/* Shows a line until the next key, or a page if it is longer. */
PRINTF_LIKE(3) void navigator_say(Navigator *navigator, Ink ink, const char *format, ...);
/* Orders a command, and says `report` if it succeeds. Takes over the line. */
PRINTF_LIKE(3) void navigator_order(Navigator *navigator, char *line, const char *report, ...);
/* Orders a command from the user or a lesson. Its result is shown unless it is to be quiet. */
void navigator_run(Navigator *navigator, const char *line, bool quiet);
/* Orders lines of commands in a session of their own, and takes them over. Once no order is left,
 * `apart` is how the latest such order ended. */
void navigator_run_apart(Navigator *navigator, const char *activity, Settings settings,
                         char *script);
/* The settings' strings must outlive the navigator. */
void navigator_open(Navigator *navigator, Settings settings, const char *resume_path);
/* Reads the task's files again, or tries again to open them. If they are as they were, it says
 * `unchanged`, which may be "". */
void navigator_reload(Navigator *navigator, const char *unchanged);
/* Runs the user's editor at that line, and then reloads. "" is the task's first file. */
void navigator_edit(Navigator *navigator, const char *file, unsigned line);
/* Asks for repairs after which these steps are no plan. */
void navigator_reject(Navigator *navigator, const Plan *plan);
/* Asks for a file's name, and then writes the plan to it. */
void navigator_ask_write(Navigator *navigator, const Plan *plan);
/* Holds the next frame back for an instant if its answers are on their way, against flicker. */
void navigator_hold_frame(Navigator *navigator);

/* The answers that the header and several views share. They wait for the horizon to be known. */
const Answer *navigator_facets(Navigator *navigator, Urgency urgency);
const Answer *navigator_count(Navigator *navigator);
/* Some plan under the route, as the result's `plan`. */
const Answer *navigator_plan(Navigator *navigator, Urgency urgency);
/* Asks a listing with --so-far. */
const Answer *navigator_listing(Navigator *navigator, Urgency urgency, const char *command,
                                AtomKind kind);

/* " --facts --timed", or as much of that as applies. */
const char *kind_flags(AtomKind kind);
/* The command with a file's name as its argument, as a new string. */
char *command_on_file(const char *command, const char *path);
/* Likewise with the plan's steps and then `more`, which may be "". */
char *command_on_steps(const char *command, const Task *task, const Plan *plan, const char *more);

/* ---- Offering the routes that earlier runs left (offer.c) ---- */

/* Does nothing if there is none. */
void offer_begin(Navigator *navigator, const Space *space);
/* Is asked first about each key in a dialog, and is false for what it leaves to the dialog. */
bool offer_input(Navigator *navigator, const char *key);
