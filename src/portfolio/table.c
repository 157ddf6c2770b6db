/* The table of engines: what each can answer, and how much of the time it gets for that. */
#include "portfolio/driver.h"

#include <string.h>

/* The compiler has the largest share wherever it takes part, because its circuit serves every
 * later question too. */
const EngineRow ENGINES[ENGINE_COUNT] = {
    [ENGINE_AUTO] = {.name = "auto"},
    [ENGINE_DDNNF] = {"ddnnf", &DDNNF_DRIVER, .first_turn = 0.05,
                      .shares = {[ASK_SHORTEST] = 1,
                                 [ASK_EXISTS] = 1,
                                 [ASK_FIRST_PLAN] = 1,
                                 [ASK_VERDICTS] = 1,
                                 [ASK_NEXT] = 1,
                                 [ASK_SIGNIFICANCE] = 1,
                                 [ASK_COUNT] = 1,
                                 [ASK_CIRCUIT] = 1}},
    [ENGINE_SAT] = {"sat", &SAT_DRIVER, .first_turn = 0.015,
                    .shares = {[ASK_SHORTEST] = 0.3,
                               [ASK_EXISTS] = 0.3,
                               [ASK_FIRST_PLAN] = 0.3,
                               [ASK_VERDICTS] = 0.3,
                               [ASK_NEXT] = 0.3,
                               [ASK_SIGNIFICANCE] = 0.3,
                               [ASK_USABLE] = 0.3}},
};

const char *engine_name(Engine engine) {
    return ENGINES[engine].name;
}

bool engine_parse(const char *name, Engine *engine, Error *error) {
    Text names = {0};
    for (*engine = 0; *engine < ENGINE_COUNT && strcmp(name, engine_name(*engine)) != 0; ++*engine)
        text_printf(&names, "%s%s",
                    !*engine                     ? ""
                    : *engine + 1 < ENGINE_COUNT ? ", "
                                                 : " or ",
                    engine_name(*engine));
    if (*engine == ENGINE_COUNT)
        error_set(error, ERROR_INPUT, "'%s' is not an engine: choose %s", name,
                  text_string(&names));
    text_free(&names);
    return *engine < ENGINE_COUNT;
}
