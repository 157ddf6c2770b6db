#include "portfolio/engines.h"

#include "base/memory.h"

#include <string.h>

static const char *const ENGINE_NAMES[] = {"auto", "sat", "ddnnf"};

const char *engine_name(Engine engine) {
    return ENGINE_NAMES[engine];
}

bool engine_parse(const char *name, Engine *engine, Error *error) {
    for (size_t i = 0; i < COUNT_OF(ENGINE_NAMES); i++)
        if (strcmp(name, ENGINE_NAMES[i]) == 0) {
            *engine = (Engine)i;
            return true;
        }
    return FAIL(error, ERROR_INPUT, "'%s' is not an engine: choose auto, sat or ddnnf", name);
}
