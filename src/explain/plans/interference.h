/* Events of a plan that happen at one instant and interfere: one changes what the other reads, or
 * both change one thing in ways that do not commute (the mutex actions of Fox and Long, "PDDL2.1",
 * JAIR 2003). It goes by the text of the actions, as validators do, and what it finds is certain.
 */
#pragma once

#include "explain/model/evaluate.h"
#include "explain/plans/plan_events.h"

typedef struct {
    PlanEvent first, second;
    char *atom; /* the fact or fluent that they meet on; NULL if none interfere */
} Interference;

typedef enum {
    ACCESS_READ,
    ACCESS_ADD,
    ACCESS_DELETE,
    ACCESS_SHIFT,
    ACCESS_SET,
    ACCESS_KINDS
} Access;

typedef struct {
    PlanEvent by[ACCESS_KINDS]; /* the first; EVENT_WHOLE for none */
} AtomUsers;

/* The events of one instant so far. It starts as {0}. */
typedef struct {
    Interner atoms;
    VECTOR(AtomUsers) users;
    Word *before; /* the state before all of them, which it owns; may be NULL */
} Happening;

/* The frame is the action's, bound, with the state before the event if that is known. For an end,
 * `at_start` is the state before its start. Keeps what `found` has. */
void happening_add(Happening *instant, PlanEvent event, const Action *action, Frame *frame,
                   const Word *at_start, Interference *found);
/* Whether its events change something of each conjunct that is false. */
bool happening_may_supply(Happening *instant, Frame *frame, const Expression *conjunction);
/* Leaves it empty, for the next. */
void happening_clear(Happening *instant);
