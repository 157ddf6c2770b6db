/* Divides the work between the search and the tuner of its pattern databases.
 *
 * Tuning gets a share of what the search has taken, and a larger one if much of the search seems
 * still to come. With several threads, one of them tunes while the others go on searching. */
#pragma once

#include "analysis/heuristics/pdb/tuner.h"
#include "base/system/thread.h"
#include "ddnnf/compile/search.h"

typedef struct {
    Heuristics *heuristics;
    Tuner *tuner;       /* or NULL */
    Ticks search_ticks; /* of all searches and threads */
    uint32_t sampled_horizon;

    /* While this thread runs, no other touches the tuner. */
    Thread thread;
    Budget budget;
    atomic_bool is_over;
} TuningSchedule;

/* States like those that the search will meet, from random walks that start at its frontier. */
SampleVector sampler_draw(const Search *search, size_t wanted, Random *random, Budget *budget);

TuningSchedule tuning_schedule_new(Heuristics *heuristics);
void tuning_schedule_free(TuningSchedule *schedule);
/* Does one piece of work: a round of the search, or some tuning. */
MUST_CHECK bool tuning_schedule_advance(TuningSchedule *schedule, Search *search, Budget *budget,
                                        Budget *for_tuning, Error *error);
/* Ends any tuning on another thread. Must be called before the budgets go out of scope. */
void tuning_schedule_pause(TuningSchedule *schedule);
