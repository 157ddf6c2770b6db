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
        NormalScope *scope = normal_scope_new(
            knowledge->task,
            (PlanScope){knowledge->at_least, turn->question->scope->plans.constraints});
        const Question exists = {.kind = ASK_EXISTS, scope};
        Knowledge found = knowledge_new(knowledge->task, NULL);
        Turn at_horizon = *turn;
        at_horizon.question = &exists;
        at_horizon.knowledge = &found;
        going = work(engine, &at_horizon, error);
        if (found.witness.exists)
            knowledge_add_plan(knowledge, &found.witness.plan);
        else if (going)
            knowledge->at_least =
                scope->max_length < knowledge->at_least ? NO_LENGTH : knowledge->at_least + 1;
        knowledge_free(&found);
        normal_scope_free(scope);
    }
    return going;
}
