/* Where the user stands: what the screen may read of the session while a job runs on it. It is
 * copied between jobs. A position starts as {0}. */
#pragma once

#include "command/command.h"
#include "explain/states/subjects.h"

typedef struct {
    EntryKind kind;
    char *argument;
    char *query;   /* for one that is set aside, only a name */
    char *reason;  /* why it is set aside, or NULL */
    size_t number; /* from 1, among those in force or among the others */
} RouteEntry;

typedef struct {
    /* NULL until the task is read, and while a job runs that might replace it. */
    const Task *task;
    char *problem_name, *domain_name; /* NULL until the task is read */
    char *problem_path, *domain_path; /* the second may be NULL */
    int widest_operator;              /* in columns */
    Interner words;                   /* what the task's names are made of, for shorten */
    Subjects *subjects;               /* to be read only while there is a task */
    bool knows_mutexes;               /* the subjects do */

    VECTOR(RouteEntry) route; /* the whole */
    size_t in_force;          /* how many of those */
    Plan prefix;
    bool horizon_known;
    uint32_t horizon;
    uint32_t adopted;      /* the length of the unproved best plan that it counts from, or NO_ID */
    uint32_t better;       /* the length of a shorter one that was found since, or NO_ID */
    LengthBounds shortest; /* of the task, whatever the route */
    CircuitStatus circuit;
    bool has_costs, has_time, sequential;
    bool length_by_cost; /* the horizon follows from the bound on cost */
    char *max_cost;      /* NULL if there is no such bound, or it is not known yet */
    Strings constraints; /* the task's own */
    uint64_t revision;   /* grows with every change */
} Position;

void position_update(Position *position, Session *session);
/* Leaves it as before any task was read. */
void position_free(Position *position);
