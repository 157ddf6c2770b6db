/* What a user chooses before the first question: the task, the horizon and who answers. */
#pragma once

#include "base/text.h"
#include "portfolio/engines.h"

#include <stdint.h>

/* {0} is the default, +0. */
typedef struct {
    enum { HORIZON_PLUS, HORIZON_TIMES, HORIZON_FIXED } kind;
    uint64_t amount; /* steps, or for HORIZON_TIMES the factor in millionths */
} HorizonSpec;

/* Reads N, +K or xF. */
MUST_CHECK bool horizon_parse(const char *text, HorizonSpec *spec, Error *error);
void horizon_write(HorizonSpec spec, Text *out);
/* The steps that it comes to, given the shortest plan's length. Fails past the limit. */
MUST_CHECK bool horizon_steps(HorizonSpec spec, uint32_t shortest, uint32_t *steps, Error *error);

/* Strings are borrowed. {0} with a path is a valid setting. */
typedef struct {
    const char *first_path, *second_path; /* as for read_task */
    HorizonSpec horizon;
    Engine engine;
    bool keep_noops;
    unsigned threads; /* 0 for one on each core */
    uint64_t seed;
    /* When a saved route is resumed, its settings hold unless the user has given these. */
    bool horizon_given, engine_given, seed_given;
} Settings;
