/* Durative actions and timed literals as events.
 *
 * Where actions may overlap, the start and the end of each are two operators, and the timed
 * literals of one time are a third kind. They are ordinary operators over some internal facts and
 * fluents, so every engine takes them as they are:
 *
 *   running:(a)  is true from a's start to its end. An event that would break a's over-all
 * condition needs it to be false. after:T      is true once the literals of time T have happened.
 *   the zone     says which times the events so far leave (task/time/zone.h). Every event needs the
 *                next zone to be defined, and assigns it.
 *
 * With --sequential a start and its end are one operator, and only timed literals need a zone.
 *
 * An operator's `event` is the quantity for that next zone, of kind QUANTITY_EVENT:
 *
 *   kind     number            left            right
 *   START    one of its own    least duration  greatest, or undefined if there is none
 *   END      its start's       0               0
 *   WHOLE                      its duration    the same; both are 0 for an instantaneous action
 *   TIMED                      its time        that of the next such event, or undefined
 *
 * Where a start's greatest duration is 0, it is its own end. */
#pragma once

#include "task/vocabulary.h"

#define END_PREFIX "end:"
#define TIMED_PREFIX "at:"
#define RUNNING_PREFIX "running:"

/* Without time, every operator is whole. */
static inline EventKind operator_event(const Operator *op) {
    return op->event ? op->event->event : EVENT_WHOLE;
}

/* Whether starts and ends are operators of their own, so that actions may overlap. */
static inline bool task_has_events(const Task *task) {
    return task_has_time(task) && !task->sequential;
}

/* Whether the order of its steps decides if they have a schedule. */
static inline bool task_has_zone(const Task *task) {
    return task_has_time(task) && (!task->sequential || task->first_timed);
}

/* Whether it is a step that a person chooses. Untimed listings have no others. */
static inline bool operator_begins_action(const Operator *op) {
    return operator_event(op) <= EVENT_START;
}

/* Listings and states leave these out. */
static inline bool fact_is_internal(const Task *task, FactId fact) {
    return task->facts[fact].symbol >= task->vocabulary->predicate_count;
}

static inline bool fluent_is_internal(const Task *task, FluentId fluent) {
    return task->fluents[fluent].symbol == NO_ID;
}

/* Whether the formula says that an event has a possible time. */
static inline bool formula_is_timing(const Formula *formula) {
    return formula->comparison && formula->comparison->left->kind == QUANTITY_EVENT;
}

/* The action that an internal fact says is running, or the timed one that it says is past. */
static inline uint32_t internal_fact_action(const Task *task, FactId fact) {
    return task->facts[fact].symbol - task->vocabulary->predicate_count;
}

/* The start of which the fact says that it is running; otherwise NO_ID. */
OperatorId running_operator(const Task *task, FactId fact);
/* The end of a start, and the start of an end. NO_ID for other operators, and for a start whose end
 * grounding removed. */
OperatorId operator_partner(const Task *task, OperatorId id);
/* Whether the operator is a start, and its action is running in the state. */
bool operator_runs(const Task *task, OperatorId id, const Word *state);
/* The first timed event that has not happened in the state, or NO_ID. */
OperatorId next_timed_event(const Task *task, const Word *state);
/* The fluents that the model has. */
uint32_t task_own_fluent_count(const Task *task);
/* Earliest first. The caller frees them. */
IdVector timed_events(const Task *task);
