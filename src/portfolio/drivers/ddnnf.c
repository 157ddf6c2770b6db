#include "portfolio/drivers/ddnnf.h"
#include "task/time/event.h"

#include <math.h>

/* Conditioning the circuit is quick unless constraints blow it up, and cannot be resumed. So other
 * engines join in only once it has had several times what one ordinary constraint takes. */
static const Ticks CONDITIONING = MEGATICKS(250), CONDITIONING_PER_EDGE = 1000;
/* A circuit that is reduced by symmetry is small, but grows with each object that is named. */
static const Ticks PINNING = MEGATICKS(2000);
/* A forecast falls a hundredfold and more as heuristics are found. So it counts only beyond this
 * multiple of the work done and a gigatick, and then only by this power of the excess. */
static const double HOPEFUL_FACTOR = 25, BELIEF = 0.67;
static const double OUTLOOK_UNKNOWN = 0.33, OUTLOOK_HOPELESS = 0.02, BEST_OUTLOOK = 4;

static void *create(Analysis *analysis) {
    DdnnfDriver *ddnnf = NEW(DdnnfDriver);
    ddnnf->analysis = analysis;
    return ddnnf;
}

static void shed(void *engine) {
    DdnnfDriver *ddnnf = engine;
    subsets_clear(&ddnnf->subsets);
    compiler_free(ddnnf->compiler);
    ddnnf->compiler = NULL;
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
    normal_scope_free(ddnnf->adopted_for);
    ddnnf->adopted_for = NULL;
}

static void destroy(void *engine) {
    DdnnfDriver *ddnnf = engine;
    shed(ddnnf);
    drop_circuit(ddnnf);
    error_clear(&ddnnf->shortest_failure.cause);
    error_clear(&ddnnf->circuit_failure.cause);
    free(ddnnf->usable);
    free(ddnnf);
}

/* ---- What is at hand, and what is out of reach ---- */

static bool circuit_covers(const DdnnfDriver *ddnnf, const NormalScope *scope) {
    return ddnnf->circuit && ddnnf->circuit->horizon >= scope->plans.horizon &&
           ddnnf->circuit_max_length >= scope->max_length &&
           (!ddnnf->adopted_for || normal_scope_as_limited(scope, ddnnf->adopted_for));
}

const Circuit *ddnnf_circuit(const DdnnfDriver *ddnnf, const NormalScope *scope) {
    return circuit_covers(ddnnf, scope) && ddnnf->circuit->horizon == scope->plans.horizon
               ? ddnnf->circuit
               : NULL;
}

/* A shortest plan can also be read off a longer circuit. */
bool ddnnf_circuit_serves(const DdnnfDriver *ddnnf, const Question *question) {
    const bool wants_plan = question->kind == ASK_EXISTS || question->kind == ASK_FIRST_PLAN;
    return ddnnf_circuit(ddnnf, question->scope) ||
           (wants_plan && circuit_covers(ddnnf, question->scope));
}

bool ddnnf_is_hard(const DdnnfDriver *ddnnf, const NormalScope *scope) {
    if (!ddnnf->hard_scope)
        return false;
    char *key = scope_key((PlanScope){ddnnf->circuit->horizon, scope->plans.constraints});
    const bool hard = strncmp(key, ddnnf->hard_scope, strlen(ddnnf->hard_scope)) == 0;
    free(key);
    return hard;
}

static Ticks head_start(const void *engine, const Question *question) {
    const DdnnfDriver *ddnnf = engine;
    if (!ddnnf_circuit_serves(ddnnf, question) || ddnnf_is_hard(ddnnf, question->scope))
        return 0;
    return (ddnnf->circuit->symmetry ? PINNING : CONDITIONING) +
           CONDITIONING_PER_EDGE * (Ticks)ddnnf->circuit->edge_count;
}

static bool has_failed_on(const CompileFailure *failure, const NormalScope *scope) {
    return failure->cause.kind != ERROR_NONE && scope->max_length >= failure->steps;
}

static void note_failure(CompileFailure *failure, const NormalScope *scope, const Error *cause) {
    if (has_failed_on(failure, scope))
        return;
    error_set(&failure->cause, cause->kind, "%s", cause->message);
    failure->steps = scope->max_length;
}

static void concede(void *engine, const Question *question, const Error *cause) {
    DdnnfDriver *ddnnf = engine;
    if (!question_has_horizon(question))
        note_failure(&ddnnf->shortest_failure, question->scope, cause);
    else if (!ddnnf_circuit_serves(ddnnf, question))
        note_failure(&ddnnf->circuit_failure, question->scope, cause);
}

/* Keeps the compiler to the operators that other engines have found plans to have. */
static void prepare(void *engine, const Board *board, const Question *question) {
    DdnnfDriver *ddnnf = engine;
    const uint32_t horizon = question->scope->plans.horizon, all = board->task->operator_count;
    if (ddnnf_circuit_serves(ddnnf, question) ||
        (ddnnf->usable && ddnnf->usable_horizon == horizon))
        return;
    const Word *usable = board_usable_operators(board, horizon);
    if (!usable)
        return;
    const size_t words = bitset_words(all);
    free(ddnnf->usable);
    ddnnf->usable = mem_copy(usable, words, sizeof(Word));
    for (OperatorId id = 0; id < all; id++) /* listings do not speak of ends and timed events */
        if (!operator_begins_action(&board->task->operators[id]))
            bitset_add(ddnnf->usable, id);
    usable = ddnnf->usable;
    ddnnf->usable_horizon = horizon;
    if (ddnnf->compiler)
        compiler_restrict(ddnnf->compiler, horizon, usable);
    /* With fewer operators it deserves another try. */
    if (ddnnf->circuit_failure.steps == horizon && bitset_count(usable, words) < all)
        error_clear(&ddnnf->circuit_failure.cause);
}

static bool accepts(void *engine, const Board *board, const Question *question, Error *error) {
    prepare(engine, board, question);
    const DdnnfDriver *ddnnf = engine;
    const CompileFailure *failure =
        !question_has_horizon(question) ? &ddnnf->shortest_failure : &ddnnf->circuit_failure;
    return ddnnf_circuit_serves(ddnnf, question) || !has_failed_on(failure, question->scope) ||
           FAIL(error, failure->cause.kind, "%s", failure->cause.message);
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
    const bool constrained = turn->question->scope->plans.constraints.count;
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
    if (ddnnf_circuit_serves(ddnnf, turn->question))
        return true;
    drop_circuit(ddnnf);
    const NormalScope *scope = turn->question->scope;
    if (!compiler_compile(compiler_for(ddnnf, turn), scope->max_length, turn->slice,
                          &ddnnf->circuit, error))
        return false;
    ddnnf->circuit->horizon = scope->plans.horizon;
    ddnnf->circuit_max_length = scope->max_length;
    return true;
}

void ddnnf_adopt(DdnnfDriver *ddnnf, Circuit *circuit, const NormalScope *scope) {
    drop_circuit(ddnnf);
    ddnnf->circuit = circuit;
    ddnnf->circuit_max_length = scope->plans.horizon;
    ddnnf->adopted_for = normal_scope_share(scope);
}

/* ---- Reading the circuit ---- */

static bool condition(DdnnfDriver *ddnnf, const Turn *turn, bool full_turn, PlanSet **set,
                      Error *error) {
    const PlanScope scope = {ddnnf->circuit->horizon, turn->question->scope->plans.constraints};
    const bool was_hard = ddnnf_is_hard(ddnnf, turn->question->scope);
    const bool made =
        subsets_get(&ddnnf->subsets, ddnnf->circuit, scope.constraints, turn->slice, set, error);
    if (made && was_hard)
        set_hard_scope(ddnnf, NULL);
    else if (!made && !was_hard && full_turn && scope.constraints.count &&
             error->kind == ERROR_TIME && budget_poll(turn->race, error))
        set_hard_scope(ddnnf, scope_key(scope));
    return made;
}

static void read_first_plan(const PlanSet *set, const Turn *turn) {
    const PlanScope scope = turn->question->scope->plans;
    Plan plan = planset_is_empty(set) ? (Plan){0} : planset_shortest(set);
    if (!planset_is_empty(set) && plan.count <= scope.horizon)
        knowledge_add_first_plan(turn->knowledge, &plan);
    else
        knowledge_add_bounds(turn->knowledge, NO_LENGTH, NO_LENGTH);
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
    const bool was_compiled = ddnnf_circuit_serves(ddnnf, turn->question);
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
    if (question_has_horizon(question))
        return read_circuit(ddnnf, turn, error);
    return find_shortest(ddnnf, turn, error) && climb_horizons(work, engine, turn, error);
}

/* Where greedy search is slow to find a plan although one may be short, as in a puzzle, looking at
 * all short plans is the better bet. The heuristics say nothing of numbers. */
static double outlook_for_any_plan(const Knowledge *known) {
    enum { SHORT_PLAN = 8, MOST = 80 };
    if (known->at_least < 2 || known->task->fluent_count)
        return 1;
    return 1 + MOST * fmin(1, pow((double)SHORT_PLAN / known->at_least, 6));
}

static double outlook(void *engine, const Turn *turn, double spent) {
    DdnnfDriver *ddnnf = engine;
    /* There is none before its search, and none after, when it has all but finished. */
    const double forecast = ddnnf->compiler ? compiler_forecast(ddnnf->compiler) : 0;
    if (forecast > 0 || turn->spent == 0)
        ddnnf->forecast = forecast;
    const QuestionKind kind = turn->question->kind;
    if (kind == ASK_ANY_PLAN)
        return outlook_for_any_plan(turn->knowledge);
    const bool is_listing = question_needs_whole_listing(turn->question);
    const double best = kind == ASK_CIRCUIT || is_listing ? BEST_OUTLOOK : 1;
    if (ddnnf_circuit_serves(ddnnf, turn->question))
        return best;
    if (ddnnf->forecast == 0)
        return is_listing ? OUTLOOK_UNKNOWN : best;
    const double hope = pow(HOPEFUL_FACTOR * (spent + 1e9) / ddnnf->forecast, BELIEF);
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
