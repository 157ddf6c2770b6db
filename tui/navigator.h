/* The state of the screen, and what each key does to it. */
#pragma once

#include "tui/jobs/recovery.h"
#include "tui/teaching/tutor.h"
#include "tui/views/view.h"
#include "tui/widgets/pager.h"
#include "tui/widgets/prompt.h"

/* The header's numbers at one time. Starts as {0}, for unknown. */
typedef struct {
    char *plans;
    bool has_facets;
    size_t facets;
    AtomKind kind; /* of the facets */
} Tally;

struct Navigator {
    Schedule *schedule;
    const Position *position;

    int view;        /* among VIEWS */
    bool view_drawn; /* in the last frame; only then may it handle a key */
    ViewState states[VIEW_COUNT];
    AtomKind kind;     /* what the facets range over */
    Tally now, before; /* before the last change */
    char *warnings;    /* of the reader; NULL until the task is read */

    Pager pager;
    Prompt prompt;
    Tutor tutor;
    Offer offer;   /* while the user is asked whether to resume it */
    char *message; /* shown until the next key; may be NULL */
    Ink message_ink;
    Rect tabs[VIEW_COUNT];

    uint32_t ordered_horizon; /* the latest that a waiting order asks for, or NO_ID */
    bool warned_unsaved;
    double settles_at; /* see navigator_settle */
    bool quit;
    Error failure; /* why it quit, if no task could be opened */
};

/* Takes over the schedule. */
void navigator_init(Navigator *navigator, Schedule *schedule);
void navigator_free(Navigator *navigator);

void navigator_input(Navigator *navigator, const Input *input);
/* Takes in what the worker has done. */
void navigator_collect(Navigator *navigator);

/* Shows a line until the next key, or a page if it is longer. */
PRINTF_LIKE(3) void navigator_say(Navigator *navigator, Ink ink, const char *format, ...);
/* Orders a command, and says `report` if it succeeds. Takes over the line. */
PRINTF_LIKE(3) void navigator_order(Navigator *navigator, char *line, const char *report, ...);
/* Orders a command from the user or a lesson. Its result is shown unless it is to be quiet. */
void navigator_run(Navigator *navigator, const char *line, bool quiet);
/* The settings' strings must outlive the navigator. */
void navigator_open(Navigator *navigator, Settings settings, const char *resume_path);
void navigator_show_view(Navigator *navigator, int view);
/* Puts every view as it is at the start: its cursor, filter and order. */
void navigator_reset_views(Navigator *navigator);
/* Holds the next frame back for an instant if its answers are on their way, against flicker. */
void navigator_settle(Navigator *navigator);

/* The answers that the header and several views share. */
const Answer *navigator_facets(Navigator *navigator, Urgency urgency);
/* The number of plans, or NULL while it is unknown. */
const char *navigator_count(Navigator *navigator);

/* NULL if the line's first word is none. */
const Command *command_of_line(const char *line);
/* The command with a file's name as its argument, as a new string. */
char *command_on_file(const char *command, const char *path);
