/* Divides the time between searching and improving the heuristics.
 *
 * Nothing tells beforehand how long a search will take, so tuning gets a share of the time that
 * the search has used: a large one while it keeps raising estimates, and a small one otherwise.
 * With several threads, one of them tunes while the others go on searching. */
#pragma once

#include "analysis/heuristics/pdb/tuner.h"
#include "base/system/thread.h"
#include "ddnnf/compile/search.h"

typedef struct {
    Heuristics *heuristics;
    Tuner *tuner;        /* or NULL */
    Ticks search_ticks;  /* of all searches and threads */
    double failure_rate; /* see sampler_draw */
    uint32_t sampled_horizon;

    /* While this thread runs, no other touches the tuner. */
    Thread thread;
    Budget budget;
    atomic_bool is_over;
} TuningSchedule;

/* Draws states like those that the search will meet, by diving from its frontier. Also tells
 * how often, for each step, a dive ends without having found a plan. */
SampleVector sampler_draw(const Search *search, size_t wanted, Random *random, double *failure_rate,
                          Budget *budget);

TuningSchedule tuning_schedule_new(Heuristics *heuristics);
void tuning_schedule_free(TuningSchedule *schedule);
/* Does one piece of work: a round of the search, or some tuning. */
MUST_CHECK bool tuning_schedule_advance(TuningSchedule *schedule, Search *search, Budget *budget,
                                        Budget *for_tuning, Error *error);
/* Ends any tuning that goes on. Must follow the last tuning_schedule_advance with the same budgets.
 */
void tuning_schedule_pause(TuningSchedule *schedule);
