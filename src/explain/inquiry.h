/* What an explanation works with: the space that it is about, and the work that it may spend.
 *
 * Questions within the horizon always end, and run under the inquiry's budget. Those about plans of
 * any length may not, so they share a bounded effort, and may be left open. */
#pragma once

#include "explain/model/evaluate.h"
#include "space/space.h"

typedef struct {
    Space *space;
    const Task *task;
    const Model *model; /* NULL for a .sas file */
    Portfolio *portfolio;
    Budget *budget;
    Ticks effort;           /* what is left of it */
    Ticks diagnosis_effort; /* beside it, for seeking the mistake where there is no plan; 0 at first
                             */

    /* What limits the plans beside the horizon and the route; see inquiry_bounded. */
    Queries bounds;   /* the task's trajectory constraints, and then any cost bound */
    Constraints hard; /* the former */
    Task unconstrained;
    Queries scope; /* the bounds, and then the route */

    /* Made when they are first needed. */
    FactIndex index;
    Task goalless;
    Portfolio *goalless_portfolio;
    VECTOR(Query *) goal_queries;
} Inquiry;

/* An inquiry must not be moved once it has been used. */
Inquiry inquiry_new(Space *space, Budget *budget, Ticks effort);
void inquiry_free(Inquiry *inquiry);

/* Sets a share of the effort aside for a diagnosis. */
void inquiry_plan_diagnosis(Inquiry *inquiry, double share);
/* To be called first, if at all. From then on `task` and `portfolio` know nothing of the trajectory
 * constraints, which are ordinary queries in a scope and so can be left out of one. */
void inquiry_lift_constraints(Inquiry *inquiry);
/* Makes an inquiry into the same task as it would be if any times would do. */
void inquiry_ignore_times(const Inquiry *inquiry, Inquiry *untimed);
/* The horizon with the bounds and then the queries of `route`, borrowed until the next call. */
PlanScope inquiry_bounded(Inquiry *inquiry, uint32_t horizon, Constraints route);
/* The queries of the space's route. */
Constraints inquiry_route(const Inquiry *inquiry);
/* As inquiry_bounded, for the space's horizon and route. */
MUST_CHECK bool inquiry_scope(Inquiry *inquiry, PlanScope *scope, Error *error);

/* There must be a model. */
const FactIndex *inquiry_index(Inquiry *inquiry);
/* Its plans are all the sequences of applicable operators that end at rest. */
Portfolio *inquiry_goalless(Inquiry *inquiry);
const Query *inquiry_goal(Inquiry *inquiry, uint32_t part);
/* The goal parts, but for repeats. The caller frees them. */
IdVector inquiry_goal_parts(const Inquiry *inquiry);

/* The fact of the operator that an atom of its action stands for. NO_ID where that never changes.
 */
FactId operator_fact(const Inquiry *inquiry, const Operator *op, const LiftedAtom *atom);

/* Without a model these have no source. */
Place inquiry_action_place(const Inquiry *inquiry, uint32_t action);
Place inquiry_goal_place(const Inquiry *inquiry, uint32_t part);

/* Sets up a budget for a share of the effort that is left. */
void attempt_begin(Inquiry *inquiry, double share, Budget *attempt);
/* Takes the outcome of the work. Clears the error if only the attempt ran out, and is then true. */
MUST_CHECK bool attempt_end(Inquiry *inquiry, Budget *attempt, bool finished, Error *error);

/* The space's scope, unless finding the shortest plan for it takes more than the effort. */
MUST_CHECK bool inquiry_try_scope(Inquiry *inquiry, PlanScope *scope, bool *known, Error *error);
