/* What a user chooses before the first question: the task, the bounds and who answers. */
#pragma once

#include "read/read.h"
#include "space/cost_bound.h"

/* {0} is the default: +0, or under a cost bound whatever that allows. */
typedef struct {
    enum { HORIZON_PLUS, HORIZON_TIMES, HORIZON_FIXED } kind;
    uint64_t amount; /* steps, or for HORIZON_TIMES the factor in millionths */
    bool chosen;     /* it is not the default */
} HorizonSpec;

/* Reads N, +K, xF, or "auto" for the default. */
MUST_CHECK bool horizon_parse(const char *text, HorizonSpec *spec, Error *error);
void horizon_write(HorizonSpec spec, Text *out);
/* The steps that it comes to, given the shortest plan's length. Fails past the limit. */
MUST_CHECK bool horizon_steps(HorizonSpec spec, uint32_t shortest, uint32_t *steps, Error *error);

/* Strings are borrowed. {0} with a path is a valid setting. */
typedef struct {
    const char *first_path, *second_path; /* as for read_task */
    HorizonSpec horizon;
    CostSpec max_cost;
    Engine engine;
    bool keep_noops, sequential;
    unsigned threads; /* 0 for one on each core */
    uint64_t seed;
    /* When a saved route is resumed, its settings hold unless the user has given these. */
    bool horizon_given, max_cost_given, engine_given, seed_given;
} Settings;

unsigned settings_threads(const Settings *settings);
/* As read_task, with these flags beside those that the settings call for. */
MUST_CHECK bool settings_read_task(const Settings *settings, unsigned flags, Budget *budget,
                                   LoadedTask *loaded, Error *error);
/* `domain` is NULL where one file holds everything. */
void settings_set_files(Settings *settings, const char *domain, const char *problem);
/* Those of a saved route, but for the threads and for what is marked as given. */
Settings settings_resumed(Settings saved, const Settings *given);
/* What counts as given when a run loads a route: the file decides everything about the plans, and
 * how to compute stays as the user gave it. */
Settings settings_for_loading(Settings current);

static inline bool settings_length_by_cost(const Settings *settings) {
    return settings->max_cost.kind != COST_NONE && !settings->horizon.chosen;
}

/* The steps that the horizon comes to. `cost_bound` is what `max_cost` comes to. A horizon that is
 * relative to the shortest plan counts from 0 where the task is proved to have no plan. */
MUST_CHECK bool settings_horizon(const Settings *settings, const Query *cost_bound,
                                 Portfolio *portfolio, Budget *budget, uint32_t *steps,
                                 Error *error);
