/* Who answers a question that both engines can: the circuit if it is there, and otherwise whoever
 * wins the race. */
#include "space/reasoner_state.h"

#include <string.h>

/* Conditioning the circuit is quick unless constraints blow it up, and cannot be resumed. So SAT
 * joins in only once it has had several times what one ordinary constraint takes. */
static const double CONDITIONING_SECONDS = 0.25, CONDITIONING_SECONDS_PER_EDGE = 1e-6;

static bool answer_by_sat(SatEngine *sat, void *job, Budget *budget, Error *error) {
    const Question *question = ((Job *)job)->question;
    return question->by_sat(sat, question->scope, question->answer, budget, error);
}

static PlanScope compiled_scope(const Reasoner *reasoner, const Question *question) {
    return (PlanScope){reasoner->circuit->horizon, question->scope.constraints};
}

static bool condition(Compiler *compiler, void *argument, Budget *budget, Error *error) {
    (void)compiler;
    const Job *job = argument;
    PlanSet *set;
    return subsets_get(&job->reasoner->subsets, job->reasoner->circuit,
                       job->question->scope.constraints, budget, &set, error);
}

static bool is_hard(const Reasoner *reasoner, PlanScope scope) {
    if (!reasoner->hard_scope)
        return false;
    char *key = scope_key(scope);
    const bool hard = strncmp(key, reasoner->hard_scope, strlen(reasoner->hard_scope)) == 0;
    free(key);
    return hard;
}

bool reasoner_counts_at_hand(const Reasoner *reasoner, PlanScope scope) {
    return reasoner_circuit(reasoner, scope.horizon) && !is_hard(reasoner, scope);
}

/* Either makes the question's set, or has SAT answer it. */
static bool race_conditioning(Reasoner *reasoner, const Question *question, Budget *budget,
                              bool *answered, Error *error) {
    const PlanScope scope = compiled_scope(reasoner, question);
    const bool hard = is_hard(reasoner, scope);
    Job job = {.reasoner = reasoner, .question = question};
    Race race = {.by_compiler = condition, .by_sat = answer_by_sat, .job = &job, .sat_leads = hard};
    if (!hard)
        race.head_start = CONDITIONING_SECONDS +
                          CONDITIONING_SECONDS_PER_EDGE * (double)reasoner->circuit->edge_count;
    const bool done = race_run(&race, &reasoner->racers, budget, error);
    error_clear(&race.defeat);
    if (done && hard == race.compiler_done) {
        free(reasoner->hard_scope);
        reasoner->hard_scope = hard ? NULL : scope_key(scope);
    }
    *answered = race.sat_done;
    return done;
}

static bool answer_by_circuit(Reasoner *reasoner, const Question *question, Budget *budget,
                              Error *error) {
    const PlanScope scope = compiled_scope(reasoner, question);
    const bool either = reasoner->engine == ENGINE_AUTO;
    bool answered = false;
    if (either && scope.constraints.count && !subsets_has(&reasoner->subsets, scope) &&
        !race_conditioning(reasoner, question, budget, &answered, error))
        return false;
    reasoner->answerer = ENGINE_SAT;
    if (answered)
        return true;
    PlanSet *set;
    if (reasoner_view(reasoner, scope, budget, &set, error) &&
        question->by_circuit(set, question->scope, question->answer, budget, error))
        return true;
    if (!either || !error_outgrew(error))
        return false;
    error_clear(error);
    reasoner_shed(reasoner);
    reasoner->answerer = ENGINE_SAT;
    Job job = {.question = question};
    return race_run(&(Race){.by_sat = answer_by_sat, .job = &job}, &reasoner->racers, budget,
                    error);
}

static bool circuit_serves(const Reasoner *reasoner, const Question *question) {
    const Circuit *circuit = reasoner->circuit;
    return reasoner->engine != ENGINE_SAT && circuit &&
           (circuit->horizon == question->scope.horizon ||
            (circuit->horizon > question->scope.horizon && question->longer_circuit_serves));
}

bool reasoner_ask(Reasoner *reasoner, const Question *question, Budget *budget, Error *error) {
    if (circuit_serves(reasoner, question))
        return answer_by_circuit(reasoner, question, budget, error);
    if (reasoner->engine != ENGINE_SAT)
        reasoner_make_room(reasoner, question->scope.horizon);
    Job job = {.horizon = question->scope.horizon, .question = question};
    Race race = {.by_compiler = job_compile, .by_sat = answer_by_sat, .job = &job};
    if (!reasoner_race(reasoner, &race, &reasoner->circuit_defeat, budget, error))
        return false;
    if (race.compiler_done)
        reasoner->circuit = job.circuit;
    if (!race.sat_done)
        return answer_by_circuit(reasoner, question, budget, error);
    reasoner->answerer = ENGINE_SAT;
    return true;
}
