/* Times for an event sequence: the earliest solution of its network. */
#pragma once

#include "task/plan.h"

typedef struct {
    OperatorId op;      /* its start, or the whole of it */
    uint32_t step, end; /* from 1; the same where it is one step, and `end` is 0 while it runs */
    Rational time;
    Rational duration; /* undefined for an instantaneous action; the least if it still runs */
} ScheduledAction;

typedef struct {
    VECTOR(ScheduledAction) actions; /* in the order of their starts; no timed literals */
    VECTOR(Rational) times;          /* by step from 0; of a whole action, its start */
    Rational finish;                 /* of the last event that is no timed one */
} PlanSchedule;

/* The steps must apply in turn, but actions may still be running after them. If `spaced`, events
 * are a hundredth apart, which validators tell apart, or as far as the durations and windows allow.
 * Where that is too little, independent events get no gap, and a few may change places. Otherwise
 * the gaps are 0. The schedule is empty, and its finish undefined, if there is none. */
PlanSchedule plan_schedule(const Task *task, const Plan *plan, bool spaced);
void plan_schedule_free(PlanSchedule *schedule);

Rational plan_makespan(const Task *task, const Plan *plan);

/* A least duration, or the time of a timed event as an earliest; or else a limit, which is a
 * greatest duration or such a time as a latest. */
typedef struct {
    uint32_t step; /* from 1: of the start, or of the timed event */
    uint32_t held; /* the step that it holds back, or for a timed event that itself */
    bool is_limit;
} TimeBound;

typedef VECTOR(TimeBound) TimeBounds;

/* For steps that apply if times are ignored. True if they have no strictly increasing times: the
 * bounds are then those on a negative cycle, in its order. Otherwise they give the makespan. */
bool plan_time_conflict(const Task *task, const Plan *plan, TimeBounds *bounds);

/* With at least three places, as is usual, and exactly if that takes no more than nine. */
void time_write(const Task *task, Rational time, Text *out);
