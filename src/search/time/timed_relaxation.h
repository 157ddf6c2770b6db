/* The delete relaxation with times: the temporal relaxed planning graph (Coles, Fox, Long and
 * Smith, "Planning with problems requiring temporal coordination", AAAI 2008), as Dijkstra's
 * algorithm. An end comes its least duration after its start, and no operator fires after timed
 * literals have taken away for good what it needs.
 *
 * Without weights, the times are lower bounds. With them, an atom's supporter is the one with the
 * least sum of time and h^add, so that work goes to who is free. That only guides, and proves
 * nothing. */
#pragma once

#include "analysis/relaxed/relaxed_task.h"
#include "base/containers/digraph.h"
#include "base/containers/heap.h"
#include "task/time/event.h"
#include "task/time/timeline.h"

typedef struct {
    Instant time, effort;
    uint32_t supporter; /* a relaxed operator, or NO_ID */
} AtomLabel;

/* A start stands for its end too, unless it lends. */
typedef struct {
    OperatorId op;
    uint32_t atom; /* what it is in the plan for, or NO_ID */
    Instant rank;  /* the time and effort of its needs */
} TimedStep;

typedef struct {
    const Task *task;
    const RelaxedTask *relaxed;
    OperatorId *partners; /* by operator, as operator_partner */
    FactId *running;      /* by start and by end; otherwise NO_ID */
    OperatorId *ends;     /* by running fact; otherwise NO_ID */
    Word *lends;          /* the starts that give others something only until their end */
    IdVector timed;       /* the timed events, earliest first */
    Instant *durations;   /* the least, or a timed event's time; 0 where it varies */

    /* For the caller to fill before each exploration, as timeline_fact_times does. A running fact
     * has the time at which the action can end. */
    Instant *changed, *used;
    VECTOR(TimedStep) steps; /* the relaxed plan, in no order */

    /* After the relaxed task's atoms come two for each fluent: that it has fallen, and risen. */
    Digraph needs;      /* of each relaxed operator, but for those about what is not running */
    Digraph users;      /* the same arcs, from the atoms */
    Digraph moves;      /* from an operator to those atoms */
    Digraph helped;     /* from those to the inequalities that they may make true */
    Digraph refills;    /* from those to the actions that move the fluent back, and give no fact */
    Instant *deadlines; /* by relaxed operator */
    IdVector unconditional; /* relaxed operators */
    IdVector goals;
    Word *comes_by_itself; /* the atoms that timed literals may make true */

    const Word *state, *banned;
    const Instant *weights;
    Instant now;
    uint32_t *unmet;
    AtomLabel *labels;
    Word *is_needed, *is_used;
    Heap queue;
    IdVector pending;
} TimedRelaxation;

TimedRelaxation *timed_relaxation_new(const RelaxedTask *relaxed);
/* Accepts NULL. */
void timed_relaxation_free(TimedRelaxation *graph);

/* Turns to a state, with an empty relaxed plan. The weights are by operator, and may be NULL. */
void timed_explore(TimedRelaxation *graph, const Word *state, Instant now, const Word *banned,
                   const Instant *weights);
/* The time by which actions have reached the goal; 0 if they need none, or INSTANT_NEVER. */
Instant timed_goal_time(TimedRelaxation *graph);
/* Extend the relaxed plan to that goal, which must be in reach, or to the nearest of some facts and
 * operators. False if none of them is in reach. */
void timed_plan_goal(TimedRelaxation *graph);
bool timed_plan_one_of(TimedRelaxation *graph, Disjunction members);
/* Extends it by steps that refill what it would use up. */
void timed_plan_refills(TimedRelaxation *graph);

/* The step that stands for the operator. */
static inline OperatorId timed_step_of(const TimedRelaxation *graph, OperatorId op,
                                       const Word *state) {
    const OperatorId start = graph->partners[op];
    return start != NO_ID && operator_event(&graph->task->operators[op]) == EVENT_END &&
                   !bitset_has(graph->lends, start) && !bitset_has(state, graph->running[op])
               ? start
               : op;
}
