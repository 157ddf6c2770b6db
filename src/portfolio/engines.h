/* The engines, by name. */
#pragma once

#include "base/error.h"

typedef enum { ENGINE_AUTO, ENGINE_SAT, ENGINE_DDNNF } Engine;

/* "auto", "sat" or "ddnnf". */
const char *engine_name(Engine engine);
MUST_CHECK bool engine_parse(const char *name, Engine *engine, Error *error);
