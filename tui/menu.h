/* The first screen when no task is given, or only a folder or a domain. */
#pragma once

#include "base/containers/arena.h"
#include "base/error.h"

/* A lesson or a task; neither, if the user quit. Starts as {0}. */
typedef struct {
    const char *lesson;
    const char *problem_path, *domain_path; /* the second may be NULL */
    const char *horizon;                    /* that an example suggests; may be NULL */
    bool sequential;                        /* likewise */
} MenuChoice;

/* Offers the tasks of a folder or a domain, and fails if there are none. With NULL it offers the
 * lessons, the recent tasks, those of the current folder, and the examples. The choice's strings
 * are put in the arena. */
MUST_CHECK bool menu_choose(const char *path, Arena *strings, MenuChoice *choice, Error *error);
