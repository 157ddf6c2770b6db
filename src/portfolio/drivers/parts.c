/* Puts a question for the number of plans to the counter of independent parts. */
#include "ddnnf/eager.h"
#include "ddnnf/parts/part_counter.h"
#include "portfolio/driver.h"

typedef struct {
    Analysis *analysis;
    NormalScope *scope;   /* the latest that it has looked at, or NULL */
    PartCounter *counter; /* for that scope; NULL if it does not fall apart */
} PartsDriver;

static void *create(Analysis *analysis) {
    PartsDriver *parts = NEW(PartsDriver);
    parts->analysis = analysis;
    return parts;
}

static void shed(void *engine) {
    PartsDriver *parts = engine;
    part_counter_free(parts->counter);
    normal_scope_free(parts->scope);
    *parts = (PartsDriver){.analysis = parts->analysis};
}

static void destroy(void *engine) {
    shed(engine);
    free(engine);
}

static PartCounter *counter_for(PartsDriver *parts, const NormalScope *scope) {
    if (!parts->scope || strcmp(parts->scope->key, scope->key) != 0) {
        shed(parts);
        parts->scope = normal_scope_share(scope);
        parts->counter = part_counter_new(parts->analysis, scope->banned, scope->max_length);
    }
    return parts->counter;
}

/* Any constraint but a ban or a bound on the length would tie the parts together. */
static bool accepts(void *engine, const Board *board, const Question *question, Error *error) {
    (void)board;
    (void)error;
    const NormalScope *scope = question->scope;
    return question->count_suffices && !scope->is_empty && scope->max_cost == NO_COST_BOUND &&
           !scope->prefix.count && !scope->loopless && !scope->others.count &&
           counter_for(engine, scope);
}

static bool work(void *engine, const Turn *turn, Error *error) {
    Knowledge *knowledge = turn->knowledge;
    return knowledge->counted =
               part_counter_run(counter_for(engine, turn->question->scope), knowledge->least_count,
                                &(Work){.budget = turn->slice, .error = error});
}

/* The compiler would otherwise win on every task that a test can check. */
static Ticks head_start(const void *engine, const Question *question) {
    (void)engine;
    (void)question;
    return is_eager() ? EFFORT_WAIT : 0;
}

const Driver PARTS_DRIVER = {.create = create,
                             .destroy = destroy,
                             .work = work,
                             .shed = shed,
                             .accepts = accepts,
                             .head_start = head_start};
