/* Who answers a question that both engines can: the circuit if it is there, and otherwise whoever
 * wins the race. */
#include "portfolio/portfolio_state.h"

#include <string.h>

/* Conditioning the circuit is quick unless constraints blow it up, and cannot be resumed. So SAT
 * joins in only once it has had several times what one ordinary constraint takes. */
static const double CONDITIONING_SECONDS = 0.25, CONDITIONING_SECONDS_PER_EDGE = 1e-6;

static bool answer_by_sat(SatEngine *sat, void *job, Budget *budget, Error *error) {
    const Question *question = ((Job *)job)->question;
    return question->by_sat(sat, question->scope, question->answer, budget, error);
}

static PlanScope compiled_scope(const Portfolio *portfolio, const Question *question) {
    return (PlanScope){portfolio->circuit->horizon, question->scope.constraints};
}

static bool condition(Compiler *compiler, void *argument, Budget *budget, Error *error) {
    (void)compiler;
    const Job *job = argument;
    PlanSet *set;
    return subsets_get(&job->portfolio->subsets, job->portfolio->circuit,
                       job->question->scope.constraints, budget, &set, error);
}

static bool is_hard(const Portfolio *portfolio, PlanScope scope) {
    if (!portfolio->hard_scope)
        return false;
    char *key = scope_key(scope);
    const bool hard = strncmp(key, portfolio->hard_scope, strlen(portfolio->hard_scope)) == 0;
    free(key);
    return hard;
}

bool portfolio_counts_at_hand(const Portfolio *portfolio, PlanScope scope) {
    return portfolio_circuit(portfolio, scope.horizon) && !is_hard(portfolio, scope);
}

/* Either makes the question's set, or has SAT answer it. */
static bool race_conditioning(Portfolio *portfolio, const Question *question, Budget *budget,
                              bool *answered, Error *error) {
    const PlanScope scope = compiled_scope(portfolio, question);
    const bool hard = is_hard(portfolio, scope);
    Job job = {.portfolio = portfolio, .question = question};
    Race race = {.by_compiler = condition, .by_sat = answer_by_sat, .job = &job, .sat_leads = hard};
    if (!hard)
        race.head_start = CONDITIONING_SECONDS +
                          CONDITIONING_SECONDS_PER_EDGE * (double)portfolio->circuit->edge_count;
    const bool done = race_run(&race, &portfolio->racers, budget, error);
    error_clear(&race.defeat);
    if (done && hard == race.compiler_done) {
        free(portfolio->hard_scope);
        portfolio->hard_scope = hard ? NULL : scope_key(scope);
    }
    *answered = race.sat_done;
    return done;
}

static bool answer_by_circuit(Portfolio *portfolio, const Question *question, Budget *budget,
                              Error *error) {
    const PlanScope scope = compiled_scope(portfolio, question);
    const bool either = portfolio->engine == ENGINE_AUTO;
    bool answered = false;
    if (either && scope.constraints.count && !subsets_has(&portfolio->subsets, scope) &&
        !race_conditioning(portfolio, question, budget, &answered, error))
        return false;
    portfolio->answerer = ENGINE_SAT;
    if (answered)
        return true;
    PlanSet *set;
    if (portfolio_view(portfolio, scope, budget, &set, error) &&
        question->by_circuit(set, question->scope, question->answer, budget, error))
        return true;
    if (!either || !error_outgrew(error))
        return false;
    error_clear(error);
    portfolio_shed(portfolio);
    portfolio->answerer = ENGINE_SAT;
    Job job = {.question = question};
    return race_run(&(Race){.by_sat = answer_by_sat, .job = &job}, &portfolio->racers, budget,
                    error);
}

static bool circuit_serves(const Portfolio *portfolio, const Question *question) {
    const Circuit *circuit = portfolio->circuit;
    return portfolio->engine != ENGINE_SAT && circuit &&
           (circuit->horizon == question->scope.horizon ||
            (circuit->horizon > question->scope.horizon && question->longer_circuit_serves));
}

bool portfolio_ask(Portfolio *portfolio, const Question *question, Budget *budget, Error *error) {
    if (circuit_serves(portfolio, question))
        return answer_by_circuit(portfolio, question, budget, error);
    if (portfolio->engine != ENGINE_SAT)
        portfolio_make_room(portfolio, question->scope.horizon);
    Job job = {.horizon = question->scope.horizon, .question = question};
    Race race = {.by_compiler = job_compile, .by_sat = answer_by_sat, .job = &job};
    if (!portfolio_race(portfolio, &race, &portfolio->circuit_defeat, budget, error))
        return false;
    if (race.compiler_done)
        portfolio->circuit = job.circuit;
    if (!race.sat_done)
        return answer_by_circuit(portfolio, question, budget, error);
    portfolio->answerer = ENGINE_SAT;
    return true;
}
