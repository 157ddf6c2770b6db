/* The full-screen navigator.
 *
 * Views issue commands and draw the results; they hold no reasoning. The commands run on a worker
 * thread, so no key waits for an engine. The table of keys is in keys.h. */
#pragma once

#include "space/settings.h"

/* With no task, saved route or lesson, or with only a folder or a domain, it opens a menu. */
typedef struct {
    Settings settings;
    const char *resume_path; /* may be NULL */
    const char *lesson;      /* may be NULL; a file, a bundled lesson, or "" for the tutorial */
    double time_limit;       /* for each command; 0 for none */
    size_t memory_limit;     /* 0 for none */
    void (*give_up)(void);   /* ends the process, where the user quits and work does not stop */
} TuiOptions;

/* Reads the task, with progress on the screen, and runs until the user quits. It handles signals
 * itself meanwhile. It fails only where there is no terminal or nothing could be opened, and has
 * then given the terminal back. */
MUST_CHECK bool tui_run(const TuiOptions *options, Error *error);
