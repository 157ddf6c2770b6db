/* Which engine runs when, and what is kept of its work. */
#include "portfolio/portfolio_state.h"

Portfolio *portfolio_new(const Task *task, Engine engine, unsigned threads) {
    Portfolio *portfolio = NEW(Portfolio);
    portfolio->engine = engine;
    portfolio->racers =
        (Racers){.task = task, .analysis = analysis_new(task), .threads = threads ? threads : 1};
    return portfolio;
}

static void drop_circuit(Portfolio *portfolio) {
    subsets_clear(&portfolio->subsets);
    free(portfolio->hard_scope);
    portfolio->hard_scope = NULL;
    if (portfolio->circuit)
        circuit_free(portfolio->circuit);
    portfolio->circuit = NULL;
}

void portfolio_free(Portfolio *portfolio) {
    if (!portfolio)
        return;
    drop_circuit(portfolio);
    memo_free(&portfolio->memo);
    racers_free(&portfolio->racers);
    analysis_free(portfolio->racers.analysis);
    counts_free(portfolio->by_length, portfolio->counted_horizon);
    error_clear(&portfolio->shortest_defeat.cause);
    error_clear(&portfolio->circuit_defeat.cause);
    error_clear(&portfolio->count_defeat.cause);
    free(portfolio);
}

void portfolio_shed(Portfolio *portfolio) {
    subsets_clear(&portfolio->subsets);
    memo_free(&portfolio->memo);
    if (portfolio->circuit)
        racers_rest(&portfolio->racers);
    mem_recover();
}

void portfolio_bench_compiler(Portfolio *portfolio, bool benched) {
    portfolio->compiler_benched = benched && portfolio->engine != ENGINE_DDNNF;
}

Engine portfolio_take_answerer(Portfolio *portfolio) {
    const Engine answerer = portfolio->answerer;
    portfolio->answerer = ENGINE_AUTO;
    return answerer;
}

bool portfolio_invariants(Portfolio *portfolio, Budget *budget, const Invariants **invariants,
                          Error *error) {
    return (*invariants = analysis_invariants(portfolio->racers.analysis, budget, error)) != NULL;
}

Analysis *portfolio_analysis(const Portfolio *portfolio) {
    return portfolio->racers.analysis;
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
static bool hold_race(Portfolio *portfolio, Race *race, Defeat *defeat, Budget *budget,
                      Error *error) {
    const uint32_t horizon = ((const Job *)race->job)->horizon;
    if (race->by_compiler && defeated(defeat, horizon)) {
        if (!race->by_sat || race->needs_compiler)
            return FAIL(error, defeat->cause.kind, "%s", defeat->cause.message);
        race->by_compiler = NULL;
    }
    const Invariants *invariants;
    if (!portfolio_invariants(portfolio, budget, &invariants, error))
        return false;
    const bool done = race_run(race, &portfolio->racers, budget, error);
    if (race->defeat.kind) {
        error_move(&defeat->cause, &race->defeat);
        defeat->horizon = horizon;
    }
    return done;
}

bool portfolio_race(Portfolio *portfolio, Race *race, Defeat *defeat, Budget *budget,
                    Error *error) {
    if (portfolio->engine == ENGINE_SAT || portfolio->compiler_benched)
        race->by_compiler = NULL;
    if (portfolio->engine == ENGINE_DDNNF)
        race->by_sat = NULL;
    race->sat_leads = portfolio->sat_won_last;
    if (!hold_race(portfolio, race, defeat, budget, error))
        return false;
    portfolio->sat_won_last = !race->compiler_done;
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

bool portfolio_shortest(Portfolio *portfolio, Budget *budget, bool *solvable, uint32_t *length,
                        Error *error) {
    if (!portfolio->shortest_known) {
        Job job = {0};
        Race race = {.by_compiler = shortest_by_compiler, .by_sat = shortest_by_sat, .job = &job};
        if (!portfolio_race(portfolio, &race, &portfolio->shortest_defeat, budget, error))
            return false;
        const Shortest found = race.compiler_done ? job.by_compiler : job.by_sat;
        portfolio->shortest_known = true;
        portfolio->solvable = found.solvable;
        portfolio->shortest = found.solvable ? found.length : 0;
        portfolio->shortest_finder = race.compiler_done ? ENGINE_DDNNF : ENGINE_SAT;
    }
    *solvable = portfolio->solvable;
    *length = portfolio->shortest;
    portfolio->answerer = portfolio->shortest_finder;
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

static bool is_restricted(const Portfolio *portfolio, uint32_t horizon) {
    return portfolio->racers.usable && portfolio->racers.usable_horizon == horizon;
}

void portfolio_restrict(Portfolio *portfolio, uint32_t horizon, const Word *operators) {
    if (is_restricted(portfolio, horizon))
        return;
    racers_restrict(&portfolio->racers, horizon, operators);
    /* With fewer operators the compiler deserves another try. */
    const uint32_t all = portfolio->racers.task->operator_count;
    const size_t words = bitset_words(all);
    if (bitset_count(operators, words) +
            bitset_count(analysis_known_invariants(portfolio->racers.analysis)->useless_operators,
                         words) >=
        all)
        return;
    Defeat *defeats[] = {&portfolio->circuit_defeat, &portfolio->count_defeat};
    for (size_t i = 0; i < COUNT_OF(defeats); i++)
        if (defeats[i]->horizon == horizon)
            error_clear(&defeats[i]->cause);
}

static bool run_with_help(Portfolio *portfolio, Race race, Defeat *defeat, Budget *budget,
                          Error *error) {
    Job *job = race.job;
    race.needs_compiler = true;
    if (portfolio->engine != ENGINE_DDNNF && !is_restricted(portfolio, job->horizon))
        race.by_sat = find_usable_operators;
    job->usable = bitset_new(portfolio->racers.task->operator_count);
    bool done = hold_race(portfolio, &race, defeat, budget, error);
    if (done && !race.compiler_done) {
        portfolio_restrict(portfolio, job->horizon, job->usable);
        race = (Race){.by_compiler = race.by_compiler, .job = job};
        done = hold_race(portfolio, &race, defeat, budget, error);
    }
    free(job->usable);
    if (!done && defeated(defeat, job->horizon))
        error_set(error, error->kind,
                  "%s\nThe circuit for horizon %u is out of reach, and counts with it. A shorter "
                  "horizon may fit.",
                  error->message, job->horizon);
    return done;
}

const Circuit *portfolio_circuit(const Portfolio *portfolio, uint32_t horizon) {
    return portfolio->circuit && portfolio->circuit->horizon == horizon ? portfolio->circuit : NULL;
}

CircuitStatus portfolio_circuit_status(const Portfolio *portfolio, uint32_t horizon) {
    if (portfolio_circuit(portfolio, horizon))
        return CIRCUIT_READY;
    return defeated(&portfolio->circuit_defeat, horizon) ? CIRCUIT_OUT_OF_REACH : CIRCUIT_PENDING;
}

void portfolio_make_room(Portfolio *portfolio, uint32_t horizon) {
    if (portfolio_circuit_status(portfolio, horizon) == CIRCUIT_PENDING)
        drop_circuit(portfolio);
}

bool portfolio_compile(Portfolio *portfolio, uint32_t horizon, Budget *budget, Error *error) {
    if (portfolio_circuit(portfolio, horizon))
        return true;
    portfolio_make_room(portfolio, horizon);
    Job job = {.horizon = horizon};
    if (!run_with_help(portfolio, (Race){.by_compiler = job_compile, .job = &job},
                       &portfolio->circuit_defeat, budget, error))
        return false;
    portfolio->circuit = job.circuit;
    return true;
}

bool portfolio_view(Portfolio *portfolio, PlanScope scope, Budget *budget, PlanSet **set,
                    Error *error) {
    if (!portfolio_compile(portfolio, scope.horizon, budget, error) ||
        !subsets_get(&portfolio->subsets, portfolio->circuit, scope.constraints, budget, set,
                     error))
        return false;
    portfolio->answerer = ENGINE_DDNNF;
    return true;
}

static bool count_all_plans(Portfolio *portfolio, uint32_t horizon, Budget *budget, Error *error) {
    if (portfolio->by_length && portfolio->counted_horizon >= horizon)
        return true;
    portfolio_make_room(portfolio, horizon);
    Job job = {.horizon = horizon, .by_length = counts_new(horizon)};
    if (!run_with_help(portfolio, (Race){.by_compiler = count_by_length, .job = &job},
                       &portfolio->count_defeat, budget, error)) {
        counts_free(job.by_length, horizon);
        /* The circuit is never smaller than what is counted. */
        const Defeat *lost = &portfolio->count_defeat;
        if (defeated(lost, horizon) && !defeated(&portfolio->circuit_defeat, lost->horizon)) {
            error_set(&portfolio->circuit_defeat.cause, lost->cause.kind, "%s",
                      lost->cause.message);
            portfolio->circuit_defeat.horizon = lost->horizon;
        }
        return false;
    }
    portfolio->sat_won_last = false;
    counts_free(portfolio->by_length, portfolio->counted_horizon);
    portfolio->by_length = job.by_length;
    portfolio->counted_horizon = horizon;
    return true;
}

/* Without constraints the compiler can count more than it can compile. */
static bool counts_directly(const Portfolio *portfolio, PlanScope scope) {
    return !scope.constraints.count && !portfolio_circuit(portfolio, scope.horizon);
}

bool portfolio_lengths(Portfolio *portfolio, PlanScope scope, Budget *budget, mpz_t *by_length,
                       Error *error) {
    PlanSet *set;
    if (!counts_directly(portfolio, scope))
        return portfolio_view(portfolio, scope, budget, &set, error) &&
               planset_lengths(set, budget, by_length, error);
    if (!count_all_plans(portfolio, scope.horizon, budget, error))
        return false;
    for (uint32_t length = 0; length <= scope.horizon; length++)
        mpz_set(by_length[length], portfolio->by_length[length]);
    portfolio->answerer = ENGINE_DDNNF;
    return true;
}

bool portfolio_count(Portfolio *portfolio, PlanScope scope, Budget *budget, mpz_t count,
                     Error *error) {
    PlanSet *set;
    if (!counts_directly(portfolio, scope))
        return portfolio_view(portfolio, scope, budget, &set, error) &&
               planset_count(set, budget, count, error);
    if (!count_all_plans(portfolio, scope.horizon, budget, error))
        return false;
    mpz_set_ui(count, 0);
    for (uint32_t length = 0; length <= scope.horizon; length++)
        mpz_add(count, count, portfolio->by_length[length]);
    portfolio->answerer = ENGINE_DDNNF;
    return true;
}
