#include "portfolio/drivers/ddnnf.h"

#include <math.h>

/* Conditioning the circuit is quick unless constraints blow it up, and cannot be resumed. So other
 * engines join in only once it has had several times what one ordinary constraint takes. */
static const double CONDITIONING_SECONDS = 0.25, CONDITIONING_SECONDS_PER_EDGE = 1e-6;
/* A circuit that is reduced by symmetry is small, but grows with each object that is named. */
static const double PINNING_SECONDS = 2;
/* A forecast falls a hundredfold and more as heuristics are found. So it counts only beyond this
 * multiple of the time spent and a second, and then only by this power of the excess. */
static const double HOPEFUL_FACTOR = 25, BELIEF = 0.67;
static const double OUTLOOK_UNKNOWN = 0.33, OUTLOOK_HOPELESS = 0.02, BEST_OUTLOOK = 4;

static void *create(Analysis *analysis) {
    DdnnfDriver *ddnnf = NEW(DdnnfDriver);
    ddnnf->analysis = analysis;
    ddnnf->costs = cost_engine_new(analysis);
    return ddnnf;
}

static void shed(void *engine) {
    DdnnfDriver *ddnnf = engine;
    subsets_clear(&ddnnf->subsets);
    compiler_free(ddnnf->compiler);
    ddnnf->compiler = NULL;
    cost_engine_shed(ddnnf->costs);
}

static void set_hard_scope(DdnnfDriver *ddnnf, char *key) {
    free(ddnnf->hard_scope);
    ddnnf->hard_scope = key;
}

static void drop_circuit(DdnnfDriver *ddnnf) {
    subsets_clear(&ddnnf->subsets);
    set_hard_scope(ddnnf, NULL);
    if (ddnnf->circuit)
        circuit_free(ddnnf->circuit);
    ddnnf->circuit = NULL;
}

static void destroy(void *engine) {
    DdnnfDriver *ddnnf = engine;
    shed(ddnnf);
    drop_circuit(ddnnf);
    cost_engine_free(ddnnf->costs);
    error_clear(&ddnnf->shortest_defeat.cause);
    error_clear(&ddnnf->circuit_defeat.cause);
    free(ddnnf->usable);
    free(ddnnf);
}

/* ---- What is at hand, and what is out of reach ---- */

static bool circuit_covers(const DdnnfDriver *ddnnf, PlanScope scope) {
    return ddnnf->circuit && ddnnf->circuit->horizon >= scope.horizon &&
           ddnnf->circuit_max_cost >= constraints_max_cost(scope.constraints);
}

const Circuit *ddnnf_circuit(const DdnnfDriver *ddnnf, PlanScope scope) {
    return circuit_covers(ddnnf, scope) && ddnnf->circuit->horizon == scope.horizon ? ddnnf->circuit
                                                                                    : NULL;
}

/* A shortest plan can also be read off a longer circuit. */
static bool circuit_serves(const DdnnfDriver *ddnnf, const Question *question) {
    const bool wants_plan = question->kind == ASK_EXISTS || question->kind == ASK_FIRST_PLAN;
    return ddnnf_circuit(ddnnf, question->scope) ||
           (wants_plan && circuit_covers(ddnnf, question->scope));
}

bool ddnnf_is_hard(const DdnnfDriver *ddnnf, PlanScope scope) {
    if (!ddnnf->hard_scope)
        return false;
    char *key = scope_key((PlanScope){ddnnf->circuit->horizon, scope.constraints});
    const bool hard = strncmp(key, ddnnf->hard_scope, strlen(ddnnf->hard_scope)) == 0;
    free(key);
    return hard;
}

static double head_start(const void *engine, const Question *question) {
    const DdnnfDriver *ddnnf = engine;
    if (!circuit_serves(ddnnf, question) || ddnnf_is_hard(ddnnf, question->scope))
        return 0;
    return (ddnnf->circuit->symmetry ? PINNING_SECONDS : CONDITIONING_SECONDS) +
           CONDITIONING_SECONDS_PER_EDGE * (double)ddnnf->circuit->edge_count;
}

static bool is_defeated(const Defeat *defeat, PlanScope scope) {
    return defeat->cause.kind != ERROR_NONE && scope.horizon >= defeat->horizon &&
           constraints_max_cost(scope.constraints) >= defeat->max_cost;
}

bool ddnnf_out_of_reach(const DdnnfDriver *ddnnf, PlanScope scope) {
    return is_defeated(&ddnnf->circuit_defeat, scope);
}

static void note_defeat(Defeat *defeat, PlanScope scope, const Error *cause) {
    if (is_defeated(defeat, scope))
        return;
    error_set(&defeat->cause, cause->kind, "%s", cause->message);
    defeat->horizon = scope.horizon;
    defeat->max_cost = constraints_max_cost(scope.constraints);
}

static void concede(void *engine, const Question *question, const Error *cause) {
    DdnnfDriver *ddnnf = engine;
    if (question->scope.horizon == NO_HORIZON)
        note_defeat(&ddnnf->shortest_defeat, question->scope, cause);
    else if (!circuit_serves(ddnnf, question))
        note_defeat(&ddnnf->circuit_defeat, question->scope, cause);
}

/* Keeps the compiler to the operators that other engines have found plans to have. */
static void prepare(void *engine, const Board *board, const Question *question) {
    DdnnfDriver *ddnnf = engine;
    const uint32_t horizon = question->scope.horizon, all = board->task->operator_count;
    if (circuit_serves(ddnnf, question) || (ddnnf->usable && ddnnf->usable_horizon == horizon))
        return;
    const Word *usable = board_usable_operators(board, horizon);
    if (!usable)
        return;
    const size_t words = bitset_words(all);
    free(ddnnf->usable);
    ddnnf->usable = mem_copy(usable, words, sizeof(Word));
    ddnnf->usable_horizon = horizon;
    if (ddnnf->compiler)
        compiler_restrict(ddnnf->compiler, horizon, usable);
    /* With fewer operators it deserves another try. */
    if (ddnnf->circuit_defeat.horizon == horizon && bitset_count(usable, words) < all)
        error_clear(&ddnnf->circuit_defeat.cause);
}

static bool accepts(void *engine, const Board *board, const Question *question, Error *error) {
    prepare(engine, board, question);
    const DdnnfDriver *ddnnf = engine;
    const Defeat *defeat =
        question->scope.horizon == NO_HORIZON ? &ddnnf->shortest_defeat : &ddnnf->circuit_defeat;
    return circuit_serves(ddnnf, question) || !is_defeated(defeat, question->scope) ||
           FAIL(error, defeat->cause.kind, "%s", defeat->cause.message);
}

/* ---- The compiler's work ---- */

static Compiler *compiler_for(DdnnfDriver *ddnnf, const Turn *turn) {
    if (!ddnnf->compiler) {
        ddnnf->compiler = compiler_new(ddnnf->analysis, turn->threads);
        if (ddnnf->usable)
            compiler_restrict(ddnnf->compiler, ddnnf->usable_horizon, ddnnf->usable);
    }
    compiler_set_threads(ddnnf->compiler, turn->threads);
    compiler_allow_overrun(ddnnf->compiler, turn->race);
    return ddnnf->compiler;
}

static bool find_shortest(DdnnfDriver *ddnnf, const Turn *turn, Error *error) {
    bool solvable;
    uint32_t length;
    Compiler *compiler = compiler_for(ddnnf, turn);
    const bool constrained = turn->question->scope.constraints.count;
    if (!constrained)
        compiler_bound_shortest(compiler, turn->knowledge->at_least, turn->knowledge->at_most);
    if (!compiler_shortest(compiler, turn->slice, &solvable, &length, error)) {
        knowledge_add_bounds(turn->knowledge, compiler_lower_bound(compiler), NO_LENGTH);
        return false;
    }
    knowledge_add_bounds(turn->knowledge, solvable ? length : NO_LENGTH,
                         solvable && !constrained ? length : NO_LENGTH);
    return true;
}

static bool compile(DdnnfDriver *ddnnf, const Turn *turn, Error *error) {
    if (circuit_serves(ddnnf, turn->question))
        return true;
    drop_circuit(ddnnf);
    const PlanScope scope = turn->question->scope;
    ddnnf->circuit_max_cost = constraints_max_cost(scope.constraints);
    return cost_engine_compile(ddnnf->costs, compiler_for(ddnnf, turn), scope.horizon,
                               &ddnnf->circuit_max_cost, turn->slice, &ddnnf->circuit, error);
}

/* ---- Reading the circuit ---- */

static bool condition(DdnnfDriver *ddnnf, const Turn *turn, bool full_turn, PlanSet **set,
                      Error *error) {
    const PlanScope scope = {ddnnf->circuit->horizon, turn->question->scope.constraints};
    const bool was_hard = ddnnf_is_hard(ddnnf, scope);
    const bool made =
        subsets_get(&ddnnf->subsets, ddnnf->circuit, scope.constraints, turn->slice, set, error);
    if (made)
        planset_set_threads(*set, turn->threads);
    if (made && was_hard)
        set_hard_scope(ddnnf, NULL);
    else if (!made && !was_hard && full_turn && scope.constraints.count &&
             error->kind == ERROR_TIME && budget_poll(turn->race, error))
        set_hard_scope(ddnnf, scope_key(scope));
    return made;
}

static void read_first_plan(const PlanSet *set, const Turn *turn) {
    const PlanScope scope = turn->question->scope;
    Plan plan = planset_is_empty(set) ? (Plan){0} : planset_shortest(set);
    if (!planset_is_empty(set) && plan.count <= scope.horizon)
        knowledge_add_first_plan(turn->knowledge, &plan);
    else
        knowledge_add_existence(turn->knowledge, no_plan_under(scope.constraints));
    VECTOR_FREE(plan);
}

static bool read_verdicts(PlanSet *set, const Turn *turn, Error *error) {
    PartialVerdicts *known = turn->knowledge->verdicts;
    Verdicts verdicts;
    if (!planset_verdicts(set, known->range.kind, turn->race, &verdicts, error))
        return false;
    partial_verdicts_complete(known, &verdicts);
    verdicts_free(&verdicts);
    return true;
}

static bool read_significance(PlanSet *set, const Turn *turn, Error *error) {
    Significance table;
    if (!planset_significance(set, turn->knowledge->verdicts->range.kind, turn->race, &table,
                              error))
        return false;
    turn->knowledge->significance = mem_copy(&table, 1, sizeof table);
    return true;
}

static bool read_circuit(DdnnfDriver *ddnnf, const Turn *turn, Error *error) {
    const QuestionKind kind = turn->question->kind;
    const bool was_compiled = circuit_serves(ddnnf, turn->question);
    if (!compile(ddnnf, turn, error))
        return false;
    if (kind == ASK_CIRCUIT)
        return true;
    PlanSet *set;
    if (!condition(ddnnf, turn, was_compiled, &set, error))
        return false;
    if (kind == ASK_SIGNIFICANCE)
        return read_significance(set, turn, error);
    if (turn->knowledge->verdicts)
        return read_verdicts(set, turn, error);
    read_first_plan(set, turn);
    return true;
}

static bool work(void *engine, const Turn *turn, Error *error) {
    DdnnfDriver *ddnnf = engine;
    const Question *question = turn->question;
    if (question->scope.horizon != NO_HORIZON)
        return read_circuit(ddnnf, turn, error);
    return find_shortest(ddnnf, turn, error) && climb_horizons(work, engine, turn, error);
}

static double outlook(void *engine, const Turn *turn, double seconds_spent) {
    DdnnfDriver *ddnnf = engine;
    /* There is none before its search, and none after, when it has all but finished. */
    const double forecast = ddnnf->compiler ? compiler_forecast(ddnnf->compiler) / 1e9 : 0;
    if (forecast > 0 || turn->seconds_spent == 0)
        ddnnf->forecast = forecast;
    const QuestionKind kind = turn->question->kind;
    const double best = kind == ASK_CIRCUIT || kind == ASK_VERDICTS ? BEST_OUTLOOK : 1;
    if (circuit_serves(ddnnf, turn->question))
        return best;
    if (ddnnf->forecast == 0)
        return kind == ASK_VERDICTS ? OUTLOOK_UNKNOWN : best;
    const double hope = pow(HOPEFUL_FACTOR * (seconds_spent + 1) / ddnnf->forecast, BELIEF);
    return fmax(OUTLOOK_HOPELESS, fmin(best, hope));
}

const Driver DDNNF_DRIVER = {.outlook = outlook,
                             .keeps_one_horizon = true,
                             .uses_threads = true,
                             .create = create,
                             .destroy = destroy,
                             .work = work,
                             .shed = shed,
                             .prepare = prepare,
                             .accepts = accepts,
                             .head_start = head_start,
                             .concede = concede};
