/* Divides the time between searching and improving the heuristics.
 *
 * Nothing tells beforehand how long a search will take, so tuning gets a share of the time that
 * the search has used: a large one while it keeps raising estimates, and a small one otherwise. */
#pragma once

#include "ddnnf/compile/search.h"
#include "ddnnf/compile/tuning/tuner.h"

typedef struct {
    double at, total; /* seconds of tuning, and the gain up to then */
} GainMark;

typedef struct {
    Tuner *tuner;
    double search_seconds, tuning_seconds;
    double sampled_at; /* seconds of both kinds */
    uint32_t sampled_horizon;
    VECTOR(GainMark) gains;
} Pacer;

/* Draws states like those that the search will meet, by diving from its frontier. */
SampleVector sampler_draw(const Search *search, size_t wanted, Random *random, Budget *budget);

Pacer pacer_new(Heuristics *heuristics);
void pacer_free(Pacer *pacer);
/* Does one piece of work: a batch of the search, or a step of tuning. */
MUST_CHECK bool pacer_advance(Pacer *pacer, Search *search, Budget *budget, Error *error);
