/* The table of engines: what each can answer, and how much of the time it gets for that. */
#include "portfolio/driver.h"

#include <string.h>

/* The compiler has the largest share of whole answers, because its circuit serves every later
 * question too. Search has the largest wherever a part of the answer is of use. */
const EngineRow ENGINES[ENGINE_COUNT] = {
    [ENGINE_AUTO] = {.name = "auto"},
    [ENGINE_DDNNF] = {"ddnnf", &DDNNF_DRIVER, .first_turn = MEGATICKS(50),
                      .patience = MEGATICKS(300), .leads_again = true,
                      .refutes = REFUTES_WITHOUT_CONSTRAINTS, .sees_loops = true,
                      .shares = {[ASK_SHORTEST] = {1, 0.5},
                                 [ASK_ANY_PLAN] = {0.05},
                                 [ASK_EXISTS] = {1},
                                 [ASK_FIRST_PLAN] = {1},
                                 [ASK_VERDICTS] = {3, 0.7},
                                 [ASK_TIMED_VERDICTS] = {3, 0.7},
                                 [ASK_NEXT] = {1},
                                 [ASK_SIGNIFICANCE] = {1},
                                 [ASK_CIRCUIT] = {3}}},
    [ENGINE_SEARCH] = {"search", &SEARCH_DRIVER, .first_turn = MEGATICKS(20),
                       .patience = MEGATICKS(110), .refutes = REFUTES_ALL,
                       .shares = {[ASK_SHORTEST] = {0.15, 2},
                                  [ASK_ANY_PLAN] = {3},
                                  [ASK_CHEAPEST] = {0.02, 2},
                                  [ASK_FASTEST] = {1},
                                  [ASK_EXISTS] = {2},
                                  [ASK_VERDICTS] = {2, 4},
                                  [ASK_TIMED_VERDICTS] = {0.1, 4},
                                  [ASK_NEXT] = {2},
                                  [ASK_LEAST_COUNT] = {1},
                                  [ASK_USABLE] = {0.2},
                                  [ASK_SHORTER_PLAN] = {2}}},
    [ENGINE_SAT] = {"sat", &SAT_DRIVER, .first_turn = MEGATICKS(15), .patience = MEGATICKS(250),
                    .leads_again = true,
                    .shares = {[ASK_SHORTEST] = {0.5, 0.25},
                               [ASK_ANY_PLAN] = {0.05},
                               [ASK_EXISTS] = {0.7},
                               [ASK_FIRST_PLAN] = {1},
                               [ASK_VERDICTS] = {3, 0.7},
                               [ASK_TIMED_VERDICTS] = {0.2, 0.7},
                               [ASK_NEXT] = {0.7},
                               [ASK_SIGNIFICANCE] = {0.5},
                               [ASK_USABLE] = {1}}},
    /* To users it is a part of the search engine. */
    [ENGINE_ASTAR] = {"search", &ASTAR_DRIVER, .first_turn = MEGATICKS(20),
                      .patience = MEGATICKS(100), .refutes = REFUTES_ALL,
                      .shares = {[ASK_SHORTEST] = {0.05, 0.25},
                                 [ASK_ANY_PLAN] = {0.1},
                                 [ASK_CHEAPEST] = {1},
                                 [ASK_TOP] = {1},
                                 [ASK_LONGEST] = {1},
                                 [ASK_CIRCUIT] = {6}}},
    /* To users it is a part of the compiler. */
    [ENGINE_PARTS] = {"ddnnf", &PARTS_DRIVER, .first_turn = MEGATICKS(50),
                      .shares = {[ASK_CIRCUIT] = {3}}},
    /* To users it is a part of the search engine. */
    [ENGINE_TRACES] = {"search", &TRACES_DRIVER, .first_turn = MEGATICKS(5),
                       .shares = {[ASK_LONGEST] = {0.2}, [ASK_CIRCUIT] = {0.3}}},
};

const char *engine_name(Engine engine) {
    return ENGINES[engine].name;
}

bool engine_parse(const char *name, Engine *engine, Error *error) {
    Text names = {0};
    for (*engine = 0; *engine < ENGINE_CHOICES && strcmp(name, engine_name(*engine)) != 0;
         ++*engine)
        text_printf(&names, "%s%s",
                    !*engine                       ? ""
                    : *engine + 1 < ENGINE_CHOICES ? ", "
                                                   : " or ",
                    engine_name(*engine));
    if (*engine == ENGINE_CHOICES)
        error_set(error, ERROR_INPUT, "'%s' is not an engine: choose %s", name,
                  text_string(&names));
    text_free(&names);
    return *engine < ENGINE_CHOICES;
}
