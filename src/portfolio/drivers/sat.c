/* Puts the portfolio's questions to the SAT engine. */
#include "portfolio/driver.h"
#include "sat/engine.h"

#include <math.h>

/* Where it ends a whole listing at all, that takes a few times as long as its solver needs to find
 * a plan unaided. So in a race it is put to that test for a while, even if a plan is known. */
static const double TEST_TICKS = 4e8, TESTS_PER_LISTING = 4;
static const double LEAST_OUTLOOK_FOR_LISTING = 0.1, OUTLOOK_OTHERWISE = 0.6;

typedef struct {
    Analysis *analysis;
    SatEngine *engine; /* made for the first turn */
    /* How far the search for a first plan has got: its scope, and the steps that are fixed. */
    char *first_key;
    Plan first_steps;
    uint64_t plans_seen;
    double ticks_to_decide; /* until its solver first did, at this horizon; or 0 */
} SatDriver;

static void *create(Analysis *analysis) {
    SatDriver *sat = NEW(SatDriver);
    sat->analysis = analysis;
    return sat;
}

static void shed(void *engine) {
    SatDriver *sat = engine;
    sat_free(sat->engine);
    free(sat->first_key);
    VECTOR_FREE(sat->first_steps);
    *sat = (SatDriver){.analysis = sat->analysis};
}

static void destroy(void *engine) {
    shed(engine);
    free(engine);
}

static bool accepts(void *engine, const Board *board, const Question *question, Error *error) {
    (void)engine;
    return !question->scope->loopless &&
           sat_accepts(board->task, question->scope->plans.constraints, error);
}

/* The values of other fluents, and so the encoding's steps, grow with the horizon. */
static bool volunteers(void *engine) {
    Analysis *analysis = ((SatDriver *)engine)->analysis;
    for (FluentId fluent = 0; fluent < analysis_task(analysis)->fluent_count; fluent++)
        if (!analysis_fluent_domains(analysis)[fluent].count)
            return false;
    return true;
}

static void prepare(void *engine, const Board *board, const Question *question) {
    (void)question;
    SatDriver *sat = engine;
    if (!sat->engine)
        sat->engine = sat_new(sat->analysis);
    for (const Plan *plan; (plan = board_next_plan(board, &sat->plans_seen));)
        sat_add_plan(sat->engine, plan);
}

/* The landmarks spare it the lowest horizons. */
static bool find_shortest(SatDriver *sat, const Turn *turn, Error *error) {
    const ActionLandmarks *landmarks = analysis_landmarks(sat->analysis, turn->slice, error);
    if (landmarks)
        knowledge_add_bounds(turn->knowledge, landmarks->least_length, NO_LENGTH);
    return landmarks != NULL;
}

static bool find_plan(SatDriver *sat, const Turn *turn, Error *error) {
    Existence answer;
    if (!knowledge_answers(turn->knowledge, &(Question){.kind = ASK_EXISTS})) {
        if (!sat_exists(sat->engine, turn->question->scope->plans, turn->slice, &answer, error))
            return false;
        knowledge_add_existence(turn->knowledge, answer);
    }
    return true;
}

static bool shorten(SatDriver *sat, const Turn *turn, Error *error) {
    Knowledge *knowledge = turn->knowledge;
    while (knowledge->at_least < knowledge->at_most) {
        const PlanScope shorter = {knowledge->at_most - 1,
                                   turn->question->scope->plans.constraints};
        Existence answer;
        if (!sat_exists(sat->engine, shorter, turn->slice, &answer, error))
            return false;
        if (answer.exists)
            knowledge_add_plan(knowledge, &answer.plan);
        else
            knowledge->at_least = knowledge->at_most;
        existence_free(&answer);
    }
    return true;
}

/* Adds the first operator that can follow the steps in a shortest plan. */
static bool fix_next_step(SatDriver *sat, const Turn *turn, Error *error) {
    const Task *task = analysis_task(sat->analysis);
    const Constraints route = turn->question->scope->plans.constraints;
    const uint32_t length = turn->knowledge->at_most, fixed = (uint32_t)sat->first_steps.count;
    const AtomRange range = atom_range(task, length, (AtomKind){.timed = true});
    const Candidates next = step_candidates(&range, fixed + 1);
    Query **steps = NEW_ARRAY(Query *, fixed);
    for (uint32_t i = 0; i < fixed; i++)
        steps[i] = query_atom(task, QUERY_AT_STEP, false, sat->first_steps.items[i], i + 1);
    Query *prefix = fixed ? query_join(QUERY_AND, steps, fixed) : NULL;
    PlanScope plans = scope_with((PlanScope){length, route}, prefix);
    NormalScope *scope = normal_scope_new(task, plans);
    scope_release(&plans);
    query_free(prefix);
    free(steps);
    PartialVerdicts *known = partial_verdicts_new(task, range, turn->slice, error);
    const bool done = known && sat_settle(sat->engine, scope, known, next, turn->slice, error);
    if (done)
        VECTOR_PUSH(sat->first_steps,
                    atom_id(&range, bitset_next(known->shown[true], known->words, next.first)));
    partial_verdicts_free(known);
    normal_scope_free(scope);
    return done;
}

static bool find_first_plan(SatDriver *sat, const Turn *turn, Error *error) {
    Knowledge *knowledge = turn->knowledge;
    if (!find_plan(sat, turn, error) || !shorten(sat, turn, error))
        return false;
    if (!knowledge->witness.exists)
        return true;
    char *key = mem_strdup(turn->question->scope->key);
    if (!sat->first_key || strcmp(key, sat->first_key) != 0)
        sat->first_steps.count = 0;
    free(sat->first_key);
    sat->first_key = key;
    while (sat->first_steps.count < knowledge->at_most)
        if (!fix_next_step(sat, turn, error))
            return false;
    knowledge_add_first_plan(knowledge, &sat->first_steps);
    return true;
}

static bool find_significance(SatDriver *sat, const Turn *turn, Error *error) {
    Significance table;
    if (!sat_significance(sat->engine, turn->question->scope, turn->knowledge->verdicts,
                          turn->slice, &table, error))
        return false;
    turn->knowledge->significance = mem_copy(&table, 1, sizeof table);
    return true;
}

static bool take_test(SatDriver *sat, const Turn *turn, Error *error) {
    const Question *question = turn->question;
    if (!turn->has_rivals || !question_needs_whole_listing(question) || turn->spent > TEST_TICKS ||
        sat_has_decided(sat->engine, question->scope->plans.horizon))
        return true;
    Existence answer;
    if (!sat_solve(sat->engine, question->scope->plans, turn->slice, &answer, error))
        return false;
    knowledge_add_existence(turn->knowledge, answer);
    return true;
}

static bool work(void *engine, const Turn *turn, Error *error) {
    SatDriver *sat = engine;
    const Question *question = turn->question;
    if (!question_has_horizon(question))
        return find_shortest(sat, turn, error) && climb_horizons(work, engine, turn, error);
    switch (question->kind) {
    case ASK_EXISTS:
        return find_plan(sat, turn, error);
    case ASK_FIRST_PLAN:
        return find_first_plan(sat, turn, error);
    case ASK_SIGNIFICANCE:
        return find_significance(sat, turn, error);
    default:
        /* Other engines can use a first witness too. */
        return take_test(sat, turn, error) &&
               (turn->knowledge->verdicts->any_plan != PLANS_UNKNOWN ||
                find_plan(sat, turn, error)) &&
               sat_settle(sat->engine, question->scope, turn->knowledge->verdicts, question->wanted,
                          turn->slice, error);
    }
}

static double outlook(void *engine, const Turn *turn, double spent) {
    SatDriver *sat = engine;
    if (!question_needs_whole_listing(turn->question))
        return OUTLOOK_OTHERWISE;
    if (!sat_has_decided(sat->engine, turn->question->scope->plans.horizon))
        sat->ticks_to_decide = 0;
    else if (sat->ticks_to_decide == 0)
        sat->ticks_to_decide = spent;
    const double in_time = fmin(1, TESTS_PER_LISTING * sat->ticks_to_decide / spent);
    return fmax(LEAST_OUTLOOK_FOR_LISTING, in_time * in_time);
}

const Driver SAT_DRIVER = {.create = create,
                           .destroy = destroy,
                           .work = work,
                           .shed = shed,
                           .outlook = outlook,
                           .prepare = prepare,
                           .accepts = accepts,
                           .volunteers = volunteers,
                           .keeps_one_horizon = true};
