#include "portfolio/driver.h"

#include "task/size_limits.h"

bool climb_horizons(bool (*work)(void *engine, const Turn *turn, Error *error), void *engine,
                    const Turn *turn, Error *error) {
    Knowledge *knowledge = turn->knowledge;
    bool going = true;
    while (going && !knowledge_answers(knowledge, turn->question)) {
        if (knowledge->at_least > LIMIT_HORIZON)
            return FAIL(error, ERROR_SIZE,
                        "not finished: no plan is within the limit on the horizon, %d steps",
                        LIMIT_HORIZON);
        const Question exists = {.kind = ASK_EXISTS,
                                 {knowledge->at_least, turn->question->scope.constraints}};
        Knowledge found = knowledge_new(NULL);
        Turn at_horizon = *turn;
        at_horizon.question = &exists;
        at_horizon.knowledge = &found;
        going = work(engine, &at_horizon, error);
        if (found.witness.exists)
            knowledge_add_plan(knowledge, &found.witness.plan);
        else if (going)
            knowledge->at_least++;
        knowledge_free(&found);
    }
    return going;
}
