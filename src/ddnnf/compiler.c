/* Most tasks are done before any preparation would be. So a search starts with the landmark count
 * alone, and starts over with all heuristics and symmetry only when it has proved costly. */
#include "ddnnf/compiler.h"

#include "ddnnf/compile/tuning/pacer.h"
#include "ddnnf/planset.h"
#include "ddnnf/trim.h"
#include "task/size_limits.h"

static const double QUICK_SECONDS = 0.004, QUICK_SECONDS_PER_ACTION = 1e-6;
static const double SYMMETRY_SECONDS = 0.3;

typedef struct {
    uint32_t horizon;
    bool may_reduce, stops_at_goal;
} SearchRequest;

/* A search, and what has been made of it so far. */
typedef struct {
    Search *search;
    Trimmer *trimmer;
    Circuit *circuit;
    PlanSet *plans; /* for counts */
} Compilation;

struct Compiler {
    Analysis *analysis;
    unsigned threads;
    bool is_eager, is_thorough;

    Word *usable;          /* NULL for all operators */
    uint32_t usable_up_to; /* the horizons for which `usable` has every operator of a plan */
    Heuristics *heuristics;
    Pacer pacer;
    SymmetryReduction *reduction;
    bool tried_reduction;

    Compilation work;
    Compilation parked; /* counting and compiling may take turns, with and without symmetry */

    /* The search for the shortest length: no plan is shorter than `at_least`. */
    uint32_t at_least, at_most, stride;
    size_t last_states;
    bool knows_shortest, solvable;
};

static void drop_work(Compilation *work) {
    planset_free(work->plans);
    circuit_free(work->circuit);
    trimmer_free(work->trimmer);
    search_free(work->search);
    *work = (Compilation){0};
}

static void drop_heuristics(Compiler *compiler) {
    drop_work(&compiler->work);
    drop_work(&compiler->parked);
    pacer_free(&compiler->pacer);
    reduction_free(compiler->reduction);
    heuristics_free(compiler->heuristics);
    compiler->reduction = NULL;
    compiler->heuristics = NULL;
    compiler->tried_reduction = false;
}

static void allow_all_operators(Compiler *compiler) {
    drop_heuristics(compiler);
    free(compiler->usable);
    compiler->usable = NULL;
    compiler->usable_up_to = UINT32_MAX;
}

Compiler *compiler_new(Analysis *analysis, unsigned threads) {
    const char *eager = getenv("PLANSCOPE_EAGER");
    Compiler *compiler = NEW(Compiler);
    *compiler = (Compiler){
        .analysis = analysis, .is_eager = eager && *eager == '1', .at_most = NO_ID, .stride = 1};
    compiler->is_thorough = compiler->is_eager;
    compiler_set_threads(compiler, threads);
    allow_all_operators(compiler);
    return compiler;
}

void compiler_free(Compiler *compiler) {
    if (!compiler)
        return;
    drop_heuristics(compiler);
    free(compiler->usable);
    free(compiler);
}

void compiler_set_threads(Compiler *compiler, unsigned threads) {
    compiler->threads = threads ? threads : 1;
}

void compiler_restrict(Compiler *compiler, uint32_t horizon, const Word *operators) {
    const uint32_t count = analysis_task(compiler->analysis)->operator_count;
    const size_t words = bitset_words(count);
    if (horizon > compiler->usable_up_to)
        allow_all_operators(compiler);
    const size_t in_use = compiler->heuristics ? compiler->heuristics->fd_task->actions.count
                          : compiler->usable   ? bitset_count(compiler->usable, words)
                                               : count;
    /* Starting over pays only for a much smaller task. */
    if ((compiler->work.search && compiler->work.search->is_complete) ||
        4 * bitset_count(operators, words) > 3 * in_use)
        return;
    drop_heuristics(compiler);
    free(compiler->usable);
    compiler->usable = mem_copy(operators, words, sizeof *operators);
    compiler->usable_up_to = horizon;
}

static bool serves(const Compiler *compiler, const Search *search, SearchRequest request) {
    const SearchSettings *settings = &search->settings;
    const bool should_reduce = request.may_reduce && compiler->reduction;
    if (settings->reduction ? !should_reduce : should_reduce && !search->is_complete)
        return false;
    if (request.stops_at_goal)
        return settings->stops_at_goal &&
               (search->found_goal || settings->horizon == request.horizon);
    return settings->horizon == request.horizon &&
           (!settings->stops_at_goal || search->is_complete);
}

/* Makes `work` the search that serves the request, or none. */
static void choose_work(Compiler *compiler, SearchRequest request) {
    if (compiler->work.search && serves(compiler, compiler->work.search, request))
        return;
    const Compilation other = compiler->parked;
    compiler->parked = compiler->work;
    compiler->work = other;
    if (other.search && !serves(compiler, other.search, request))
        drop_work(&compiler->work);
    const Search *parked = compiler->parked.search;
    if (parked && (parked->is_complete || parked->settings.horizon != request.horizon))
        drop_work(&compiler->parked);
}

static void try_reduction(Compiler *compiler, SearchRequest request) {
    if (!request.may_reduce || !compiler->heuristics || !compiler->is_thorough ||
        compiler->tried_reduction)
        return;
    compiler->reduction = reduction_new(compiler->heuristics->fd_task, SYMMETRY_SECONDS);
    compiler->tried_reduction = true;
}

static bool start_search(Compiler *compiler, SearchRequest request, Budget *budget, Error *error) {
    if (!compiler->heuristics) {
        budget_report(budget, "compiling: studying the task");
        compiler->heuristics = heuristics_new(compiler->analysis, compiler->usable,
                                              compiler->is_thorough, budget, error);
        if (!compiler->heuristics)
            return false;
        compiler->pacer = pacer_new(compiler->heuristics);
    }
    try_reduction(compiler, request);
    const SearchSettings settings = {.heuristics = compiler->heuristics,
                                     .reduction = request.may_reduce ? compiler->reduction : NULL,
                                     .horizon = request.horizon,
                                     .stops_at_goal = request.stops_at_goal,
                                     .is_eager = compiler->is_eager,
                                     .threads = compiler->threads};
    compiler->work.search = search_new(&settings, budget, error);
    return compiler->work.search != NULL;
}

static void report(const Compiler *compiler, Budget *budget) {
    const Search *search = compiler->work.search;
    if (search->settings.stops_at_goal && !search->found_goal)
        budget_report(budget, "searching: no plan has fewer than %u steps, %u states",
                      compiler_lower_bound(compiler), search->graph.state_count);
    else
        budget_report(budget, "compiling: step %u of %u, %u states", search->depth,
                      search->settings.horizon, search->graph.state_count);
}

static bool has_outgrown_heuristics(const Compiler *compiler) {
    return !compiler->is_thorough && !compiler->work.search->is_complete &&
           compiler->pacer.search_seconds >
               QUICK_SECONDS +
                   QUICK_SECONDS_PER_ACTION * (double)compiler->heuristics->fd_task->actions.count;
}

static bool complete_search(Compiler *compiler, SearchRequest request, Budget *budget,
                            Error *error) {
    if (request.horizon > compiler->usable_up_to ||
        (request.stops_at_goal && compiler->usable_up_to != UINT32_MAX))
        allow_all_operators(compiler);
    try_reduction(compiler, request);
    choose_work(compiler, request);
    while (!compiler->work.search || !compiler->work.search->is_complete) {
        if (!budget_poll(budget, error))
            return false;
        if (!compiler->work.search) {
            if (!start_search(compiler, request, budget, error))
                return false;
            continue;
        }
        report(compiler, budget);
        compiler->work.search->settings.threads = compiler->threads;
        if (!pacer_advance(&compiler->pacer, compiler->work.search, budget, error))
            return false;
        if (has_outgrown_heuristics(compiler)) {
            drop_heuristics(compiler);
            compiler->is_thorough = true;
        }
    }
    return true;
}

static bool give_up(Compiler *compiler, const Error *error) {
    if (error->kind == ERROR_MEMORY)
        drop_heuristics(compiler);
    return false;
}

/* Learns from a complete search. Horizons grow faster while that adds little to the work. */
static void note_outcome(Compiler *compiler) {
    const Search *search = compiler->work.search;
    compiler->solvable = search->found_goal;
    compiler->knows_shortest = search->found_goal || !search->met_horizon;
    compiler->at_least = search->settings.horizon + !search->found_goal;
    const size_t states = search->graph.state_count;
    if (states > 4 * compiler->last_states)
        compiler->stride = (compiler->stride + 1) / 2;
    else if (2 * states < 3 * compiler->last_states && states > 1)
        compiler->stride += (compiler->stride + 1) / 2;
    compiler->last_states = states;
}

void compiler_bound_shortest(Compiler *compiler, uint32_t at_least, uint32_t at_most) {
    if (at_least > compiler->at_least)
        compiler->at_least = at_least;
    if (at_most < compiler->at_most)
        compiler->at_most = at_most;
}

uint32_t compiler_lower_bound(const Compiler *compiler) {
    const Search *search = compiler->work.search;
    const bool is_deeper = search && !search->found_goal && search->depth > compiler->at_least;
    return is_deeper ? search->depth : compiler->at_least;
}

bool compiler_shortest(Compiler *compiler, Budget *budget, bool *solvable, uint32_t *length,
                       Error *error) {
    while (!compiler->knows_shortest) {
        if (compiler->at_least >= compiler->at_most) {
            compiler->knows_shortest = compiler->solvable = true;
            break;
        }
        if (compiler->at_least > LIMIT_HORIZON)
            return FAIL(error, ERROR_SIZE,
                        "not finished: no plan is within the horizon limit of %d steps",
                        LIMIT_HORIZON);
        const uint32_t horizon = compiler->at_least + compiler->stride - 1;
        const SearchRequest request = {.horizon = horizon < LIMIT_HORIZON ? horizon : LIMIT_HORIZON,
                                       .may_reduce = true,
                                       .stops_at_goal = true};
        if (!complete_search(compiler, request, budget, error))
            return give_up(compiler, error);
        note_outcome(compiler);
    }
    *solvable = compiler->solvable;
    *length = compiler->solvable ? compiler->at_least : 0;
    return true;
}

/* Searches and trims. Under symmetry the circuit has no states, and serves only for counts. */
static bool complete_circuit(Compiler *compiler, SearchRequest request, Budget *budget,
                             Error *error) {
    if (!complete_search(compiler, request, budget, error))
        return false;
    Compilation *work = &compiler->work;
    const StateGraph *graph = &work->search->graph;
    const StateLayout *layout = graph->has_labels ? compiler->heuristics->fd_task->layout : NULL;
    if (!work->trimmer)
        work->trimmer = trimmer_new(
            &(ExplicitGraph){
                .task = layout ? layout->task : NULL,
                .node_count = graph->layer_ends.count ? graph->state_count : 0,
                .first_edge = graph->first_edge.items,
                .targets = graph->targets.items,
                .labels = graph->labels.items,
                .bounds = graph->bounds.items,
                .states = graph->keys.items,
                .words = layout ? graph->key_words : 0,
                .layout = layout,
                .layer_ends = {graph->layer_ends.items, (uint32_t)graph->layer_ends.count}},
            request.horizon);
    return work->circuit || trimmer_run(work->trimmer, budget, &work->circuit, error);
}

bool compiler_compile(Compiler *compiler, uint32_t horizon, Budget *budget, Circuit **circuit,
                      Error *error) {
    if (!complete_circuit(compiler, (SearchRequest){.horizon = horizon}, budget, error))
        return give_up(compiler, error);
    *circuit = compiler->work.circuit;
    compiler->work.circuit = NULL;
    drop_work(&compiler->work);
    drop_work(&compiler->parked);
    return true;
}

bool compiler_count(Compiler *compiler, uint32_t horizon, Budget *budget, mpz_t *by_length,
                    Error *error) {
    Compilation *work = &compiler->work;
    const SearchRequest request = {.horizon = horizon, .may_reduce = true};
    return (complete_circuit(compiler, request, budget, error) &&
            (work->plans ||
             planset_new(work->circuit, (Constraints){0}, budget, &work->plans, error)) &&
            planset_lengths(work->plans, budget, by_length, error)) ||
           give_up(compiler, error);
}
