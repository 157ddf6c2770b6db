/* The engines, by name. Their table is in table.c. */
#pragma once

#include "base/error.h"

typedef enum {
    ENGINE_AUTO,
    ENGINE_DDNNF,
    ENGINE_SEARCH,
    ENGINE_SAT,
    ENGINE_CHOICES, /* the rest answer too little to be chosen */
    ENGINE_ASTAR = ENGINE_CHOICES,
    ENGINE_PARTS,
    ENGINE_TRACES,
    ENGINE_COUNT
} Engine;

/* As --engine takes it. */
const char *engine_name(Engine engine);
MUST_CHECK bool engine_parse(const char *name, Engine *engine, Error *error);
