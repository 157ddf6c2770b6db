/* The plan space as a user sees it: a task read from files, a horizon, and a route with a history.
 *
 * Opening one only reads the task; the shortest length is sought when a horizon is first needed.
 * A call that fails leaves the space as it was. One thread uses a space at a time, but any thread
 * may read its task, for as long as the space lives. */
#pragma once

#include "base/text/strings.h"
#include "portfolio/portfolio.h"
#include "read/read.h"
#include "space/entry.h"
#include "space/settings.h"

typedef struct Space Space;

/* Takes over the task. */
Space *space_new(const Settings *settings, LoadedTask loaded);
MUST_CHECK bool space_open(const Settings *settings, Budget *budget, Space **space, Error *error);
void space_free(Space *space);

const LoadedTask *space_loaded(const Space *space);
const Task *space_task(const Space *space);
/* As they now are: the horizon follows the user's changes, and `threads` is never 0. */
const Settings *space_settings(const Space *space);
Portfolio *space_portfolio(Space *space);
/* A portfolio with this space's settings for another task, such as a shallow copy of this one with
 * another goal. The caller frees it. */
Portfolio *space_sibling(const Space *space, const Task *task);

/* Keeps the unfinished work of one question that the space's portfolio does not answer, until
 * space_take_paused is next called or the space ends. */
void space_pause(Space *space, const char *question, void *work, void (*release)(void *work));
/* Hands that work back if it is for this question. Otherwise it releases any, and gives NULL. */
void *space_take_paused(Space *space, const char *question);

/* The horizon, any cost bound and the route, borrowed until one of them changes. */
MUST_CHECK bool space_scope(Space *space, Budget *budget, PlanScope *scope, Error *error);
/* The same for plans of any length: its horizon is NO_HORIZON. */
MUST_CHECK bool space_open_scope(Space *space, Budget *budget, PlanScope *scope, Error *error);
/* As space_scope, if the horizon is known before the budget ends. Otherwise *exact is false, and
 * the scope has a horizon that is at least as long, or NO_HORIZON. */
MUST_CHECK bool space_scope_so_far(Space *space, Budget *budget, PlanScope *scope, bool *exact,
                                   Error *error);
/* The horizon, if that takes no work. */
bool space_known_horizon(const Space *space, uint32_t *horizon);
/* The steps that `spec` comes to for this task. */
MUST_CHECK bool space_resolve(Space *space, HorizonSpec spec, Budget *budget, uint32_t *horizon,
                              Error *error);
/* `steps` is what the spec resolves to. The route and its history stay as they are. */
void space_set_horizon(Space *space, HorizonSpec spec, uint32_t steps);
/* The same where `spec` counts from the best plan in hand, of that length, and not from one that is
 * proved shortest. The steps are then fixed, so that a better plan does not move them. */
void space_set_provisional_horizon(Space *space, HorizonSpec spec, uint32_t best, uint32_t steps);
/* Whether the horizon was set so. It gives the length that it counted from. */
bool space_provisional(const Space *space, uint32_t *best);
/* What the user wants beyond the shortest or the best plan's length; +0 under a fixed horizon. */
HorizonSpec space_margin(const Space *space);
/* Goes back to a horizon that is still to be worked out. */
void space_unset_horizon(Space *space, HorizonSpec spec);
/* NULL while a bound is still to be worked out, which any scope does. */
const CostBound *space_known_cost_bound(const Space *space);
/* Takes over the bound. It and the horizon are what the settings come to with this spec. */
void space_set_max_cost(Space *space, CostSpec spec, CostBound bound, uint32_t horizon);
/* Lengthens a known horizon, as a part of the change of route that was just made. Undo takes both
 * back, unless the horizon was set anew meanwhile. */
void space_stretch(Space *space, uint32_t steps);
/* Whether the scopes from now on have only the plans that visit no state twice. That is for one
 * question, and is no part of the route. */
void space_set_loopless(Space *space, bool loopless);
/* Grows with each change of route, horizon or cost bound. */
uint64_t space_revision(const Space *space);

/* Whether some plan in the scope satisfies `extra` as well, which may be NULL. */
MUST_CHECK bool exists_with(Portfolio *portfolio, PlanScope scope, const Query *extra,
                            Budget *budget, Existence *answer, Error *error);
/* The same without the witness. */
MUST_CHECK bool any_plan_with(Portfolio *portfolio, PlanScope scope, const Query *extra,
                              Budget *budget, bool *exists, Error *error);

/* The same for the queries of these entries. */
MUST_CHECK bool entries_leave_plan(Portfolio *portfolio, PlanScope scope, const Entries *entries,
                                   Budget *budget, bool *exists, Error *error);

/* ---- The route ---- */

/* The entries in force. */
const Entries *space_route(const Space *space);
/* Those that are set aside, which constrain nothing. */
const Entries *space_set_aside(const Space *space);
/* Both, each in its place. */
const Entries *space_whole_route(const Space *space);
/* The cost bound, if there is one and it is known, that the plans are loopless if they are, and
 * then the route's queries in order. */
Constraints space_constraints(const Space *space);
/* A scope with those constraints, less the route's steps. Give it back with scope_release. */
PlanScope space_without_steps(const Space *space, PlanScope scope);
/* The plan being built: the operators of the route's steps. The caller frees it. */
Plan space_prefix(const Space *space);

/* Each of these is one change for undo, and none asks whether a plan is left. */

/* Takes over the entries. */
void space_extend(Space *space, Entries *entries);
/* Replaces the route's steps by these. */
void space_set_prefix(Space *space, const Plan *prefix);
/* Takes over a whole route of new entries. */
void space_set_route(Space *space, Entries route);
/* Dropping a step also drops the later steps in force, which build on it. */
void space_drop(Space *space, size_t position);
/* The same among the entries that are set aside. */
void space_drop_aside(Space *space, size_t position);
void space_reset(Space *space, bool only_aside);

/* Takes over a whole route, with a new history in which undo goes back along its entries in force.
 * The others stay, so that an undo which was meant to bring them back does not lose them. */
void space_begin_route(Space *space, Entries route);

/* False if there is nothing to undo or redo. */
bool space_undo(Space *space);
bool space_redo(Space *space);

/* ---- Files ---- */

/* What became of a route that was carried over to a task read anew. Starts as {0}. */
typedef struct {
    bool task_changed;
    Entries dropped;  /* were in force, and are now set aside */
    Strings restored; /* the other way round, as commands */
} Carryover;

void carryover_free(Carryover *carryover);

/* Tries the entries that are set aside again. What that changes is one change for undo. */
MUST_CHECK bool space_retry(Space *space, Budget *budget, Carryover *carryover, Error *error);

MUST_CHECK bool space_save(const Space *space, const char *path, Error *error);
/* Opens a saved route. Of `settings` it reads the threads and what is marked as given.
 * `current` may be NULL; its files stand in for missing ones if it is the task that was saved. */
MUST_CHECK bool space_resume(const char *path, const Space *current, const Settings *settings,
                             Budget *budget, Space **space, Carryover *carryover, Error *error);
/* Reads the task anew from these files into a new space, and sets aside what does not fit it.
 * `second` may be NULL. */
MUST_CHECK bool space_reopen(const Space *space, const char *first, const char *second,
                             Budget *budget, Space **fresh, Carryover *carryover, Error *error);
