/* Which engine runs when, and what is kept of its work. */
#include "space/reasoner_state.h"

Reasoner *reasoner_new(const Task *task, Engine engine, unsigned threads) {
    Reasoner *reasoner = NEW(Reasoner);
    reasoner->engine = engine;
    reasoner->racers = (Racers){.task = task, .threads = threads ? threads : 1};
    return reasoner;
}

static void drop_circuit(Reasoner *reasoner) {
    subsets_clear(&reasoner->subsets);
    free(reasoner->hard_scope);
    reasoner->hard_scope = NULL;
    if (reasoner->circuit)
        circuit_free(reasoner->circuit);
    reasoner->circuit = NULL;
}

void reasoner_free(Reasoner *reasoner) {
    if (!reasoner)
        return;
    drop_circuit(reasoner);
    memo_free(&reasoner->memo);
    racers_free(&reasoner->racers);
    if (reasoner->racers.invariants)
        invariants_free(&reasoner->invariants);
    counts_free(reasoner->by_length, reasoner->counted_horizon);
    error_clear(&reasoner->shortest_defeat.cause);
    error_clear(&reasoner->circuit_defeat.cause);
    error_clear(&reasoner->count_defeat.cause);
    free(reasoner);
}

void reasoner_shed(Reasoner *reasoner) {
    subsets_clear(&reasoner->subsets);
    memo_free(&reasoner->memo);
    if (reasoner->circuit)
        racers_rest(&reasoner->racers);
    mem_recover();
}

void reasoner_bench_compiler(Reasoner *reasoner, bool benched) {
    reasoner->compiler_benched = benched && reasoner->engine != ENGINE_DDNNF;
}

Engine reasoner_take_answerer(Reasoner *reasoner) {
    const Engine answerer = reasoner->answerer;
    reasoner->answerer = ENGINE_AUTO;
    return answerer;
}

bool reasoner_invariants(Reasoner *reasoner, Budget *budget, const Invariants **invariants,
                         Error *error) {
    if (!reasoner->racers.invariants &&
        !invariants_infer(reasoner->racers.task, budget, &reasoner->invariants, error))
        return false;
    *invariants = reasoner->racers.invariants = &reasoner->invariants;
    return true;
}

mpz_t *counts_new(uint32_t horizon) {
    mpz_t *counts = NEW_ARRAY(mpz_t, (size_t)horizon + 1);
    for (uint32_t length = 0; length <= horizon; length++)
        mpz_init(counts[length]);
    return counts;
}

void counts_free(mpz_t *counts, uint32_t horizon) {
    for (uint32_t length = 0; counts && length <= horizon; length++)
        mpz_clear(counts[length]);
    free(counts);
}

/* ---- Races ---- */

static bool defeated(const Defeat *defeat, uint32_t horizon) {
    return defeat->cause.kind != ERROR_NONE && horizon >= defeat->horizon;
}

/* Leaves out the compiler where it has lost before, and remembers if it loses now. */
static bool hold_race(Reasoner *reasoner, Race *race, Defeat *defeat, Budget *budget,
                      Error *error) {
    const uint32_t horizon = ((const Job *)race->job)->horizon;
    if (race->by_compiler && defeated(defeat, horizon)) {
        if (!race->by_sat || race->needs_compiler)
            return FAIL(error, defeat->cause.kind, "%s", defeat->cause.message);
        race->by_compiler = NULL;
    }
    const Invariants *invariants;
    if (!reasoner_invariants(reasoner, budget, &invariants, error))
        return false;
    const bool done = race_run(race, &reasoner->racers, budget, error);
    if (race->defeat.kind) {
        error_move(&defeat->cause, &race->defeat);
        defeat->horizon = horizon;
    }
    return done;
}

bool reasoner_race(Reasoner *reasoner, Race *race, Defeat *defeat, Budget *budget, Error *error) {
    if (reasoner->engine == ENGINE_SAT || reasoner->compiler_benched)
        race->by_compiler = NULL;
    if (reasoner->engine == ENGINE_DDNNF)
        race->by_sat = NULL;
    race->sat_leads = reasoner->sat_won_last;
    if (!hold_race(reasoner, race, defeat, budget, error))
        return false;
    reasoner->sat_won_last = !race->compiler_done;
    return true;
}

static bool shortest_by_compiler(Compiler *compiler, void *job, Budget *budget, Error *error) {
    Shortest *found = &((Job *)job)->by_compiler;
    return compiler_shortest(compiler, budget, &found->solvable, &found->length, error);
}

static bool shortest_by_sat(SatEngine *sat, void *job, Budget *budget, Error *error) {
    Shortest *found = &((Job *)job)->by_sat;
    return sat_shortest(sat, budget, &found->solvable, &found->length, error);
}

bool reasoner_shortest(Reasoner *reasoner, Budget *budget, bool *solvable, uint32_t *length,
                       Error *error) {
    if (!reasoner->shortest_known) {
        Job job = {0};
        Race race = {.by_compiler = shortest_by_compiler, .by_sat = shortest_by_sat, .job = &job};
        if (!reasoner_race(reasoner, &race, &reasoner->shortest_defeat, budget, error))
            return false;
        const Shortest found = race.compiler_done ? job.by_compiler : job.by_sat;
        reasoner->shortest_known = true;
        reasoner->solvable = found.solvable;
        reasoner->shortest = found.solvable ? found.length : 0;
        reasoner->shortest_finder = race.compiler_done ? ENGINE_DDNNF : ENGINE_SAT;
    }
    *solvable = reasoner->solvable;
    *length = reasoner->shortest;
    reasoner->answerer = reasoner->shortest_finder;
    return true;
}

/* ---- Compiling and counting, with SAT's help ---- */

bool job_compile(Compiler *compiler, void *argument, Budget *budget, Error *error) {
    Job *job = argument;
    return compiler_compile(compiler, job->horizon, budget, &job->circuit, error);
}

static bool count_by_length(Compiler *compiler, void *argument, Budget *budget, Error *error) {
    Job *job = argument;
    return compiler_count(compiler, job->horizon, budget, job->by_length, error);
}

static bool find_usable_operators(SatEngine *sat, void *argument, Budget *budget, Error *error) {
    Job *job = argument;
    return sat_brave_operators(sat, job->horizon, budget, job->usable, error);
}

static bool is_restricted(const Reasoner *reasoner, uint32_t horizon) {
    return reasoner->racers.usable && reasoner->racers.usable_horizon == horizon;
}

void reasoner_restrict(Reasoner *reasoner, uint32_t horizon, const Word *operators) {
    if (is_restricted(reasoner, horizon))
        return;
    racers_restrict(&reasoner->racers, horizon, operators);
    /* With fewer operators the compiler deserves another try. */
    const uint32_t all = reasoner->racers.task->operator_count;
    const size_t words = bitset_words(all);
    if (bitset_count(operators, words) +
            bitset_count(reasoner->invariants.useless_operators, words) >=
        all)
        return;
    Defeat *defeats[] = {&reasoner->circuit_defeat, &reasoner->count_defeat};
    for (size_t i = 0; i < COUNT_OF(defeats); i++)
        if (defeats[i]->horizon == horizon)
            error_clear(&defeats[i]->cause);
}

static bool run_with_help(Reasoner *reasoner, Race race, Defeat *defeat, Budget *budget,
                          Error *error) {
    Job *job = race.job;
    race.needs_compiler = true;
    if (reasoner->engine != ENGINE_DDNNF && !is_restricted(reasoner, job->horizon))
        race.by_sat = find_usable_operators;
    job->usable = bitset_new(reasoner->racers.task->operator_count);
    bool done = hold_race(reasoner, &race, defeat, budget, error);
    if (done && !race.compiler_done) {
        reasoner_restrict(reasoner, job->horizon, job->usable);
        race = (Race){.by_compiler = race.by_compiler, .job = job};
        done = hold_race(reasoner, &race, defeat, budget, error);
    }
    free(job->usable);
    if (!done && defeated(defeat, job->horizon))
        error_set(error, error->kind,
                  "%s\nThe circuit for horizon %u is out of reach, and counts with it. A shorter "
                  "horizon may fit.",
                  error->message, job->horizon);
    return done;
}

const Circuit *reasoner_circuit(const Reasoner *reasoner, uint32_t horizon) {
    return reasoner->circuit && reasoner->circuit->horizon == horizon ? reasoner->circuit : NULL;
}

CircuitStatus reasoner_circuit_status(const Reasoner *reasoner, uint32_t horizon) {
    if (reasoner_circuit(reasoner, horizon))
        return CIRCUIT_READY;
    return defeated(&reasoner->circuit_defeat, horizon) ? CIRCUIT_OUT_OF_REACH : CIRCUIT_PENDING;
}

void reasoner_make_room(Reasoner *reasoner, uint32_t horizon) {
    if (reasoner_circuit_status(reasoner, horizon) == CIRCUIT_PENDING)
        drop_circuit(reasoner);
}

bool reasoner_compile(Reasoner *reasoner, uint32_t horizon, Budget *budget, Error *error) {
    if (reasoner_circuit(reasoner, horizon))
        return true;
    reasoner_make_room(reasoner, horizon);
    Job job = {.horizon = horizon};
    if (!run_with_help(reasoner, (Race){.by_compiler = job_compile, .job = &job},
                       &reasoner->circuit_defeat, budget, error))
        return false;
    reasoner->circuit = job.circuit;
    return true;
}

bool reasoner_view(Reasoner *reasoner, PlanScope scope, Budget *budget, PlanSet **set,
                   Error *error) {
    if (!reasoner_compile(reasoner, scope.horizon, budget, error) ||
        !subsets_get(&reasoner->subsets, reasoner->circuit, scope.constraints, budget, set, error))
        return false;
    reasoner->answerer = ENGINE_DDNNF;
    return true;
}

static bool count_all_plans(Reasoner *reasoner, uint32_t horizon, Budget *budget, Error *error) {
    if (reasoner->by_length && reasoner->counted_horizon >= horizon)
        return true;
    reasoner_make_room(reasoner, horizon);
    Job job = {.horizon = horizon, .by_length = counts_new(horizon)};
    if (!run_with_help(reasoner, (Race){.by_compiler = count_by_length, .job = &job},
                       &reasoner->count_defeat, budget, error)) {
        counts_free(job.by_length, horizon);
        /* The circuit is never smaller than what is counted. */
        const Defeat *lost = &reasoner->count_defeat;
        if (defeated(lost, horizon) && !defeated(&reasoner->circuit_defeat, lost->horizon)) {
            error_set(&reasoner->circuit_defeat.cause, lost->cause.kind, "%s", lost->cause.message);
            reasoner->circuit_defeat.horizon = lost->horizon;
        }
        return false;
    }
    reasoner->sat_won_last = false;
    counts_free(reasoner->by_length, reasoner->counted_horizon);
    reasoner->by_length = job.by_length;
    reasoner->counted_horizon = horizon;
    return true;
}

/* Without constraints the compiler can count more than it can compile. */
static bool counts_directly(const Reasoner *reasoner, PlanScope scope) {
    return !scope.constraints.count && !reasoner_circuit(reasoner, scope.horizon);
}

bool reasoner_lengths(Reasoner *reasoner, PlanScope scope, Budget *budget, mpz_t *by_length,
                      Error *error) {
    PlanSet *set;
    if (!counts_directly(reasoner, scope))
        return reasoner_view(reasoner, scope, budget, &set, error) &&
               planset_lengths(set, budget, by_length, error);
    if (!count_all_plans(reasoner, scope.horizon, budget, error))
        return false;
    for (uint32_t length = 0; length <= scope.horizon; length++)
        mpz_set(by_length[length], reasoner->by_length[length]);
    reasoner->answerer = ENGINE_DDNNF;
    return true;
}

bool reasoner_count(Reasoner *reasoner, PlanScope scope, Budget *budget, mpz_t count,
                    Error *error) {
    PlanSet *set;
    if (!counts_directly(reasoner, scope))
        return reasoner_view(reasoner, scope, budget, &set, error) &&
               planset_count(set, budget, count, error);
    if (!count_all_plans(reasoner, scope.horizon, budget, error))
        return false;
    mpz_set_ui(count, 0);
    for (uint32_t length = 0; length <= scope.horizon; length++)
        mpz_add(count, count, reasoner->by_length[length]);
    reasoner->answerer = ENGINE_DDNNF;
    return true;
}
