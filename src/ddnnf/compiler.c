/* Most tasks are done before any preparation would be. So a search starts with the landmark count
 * alone, and starts over with all heuristics and symmetry only when it has proved costly. */
#include "ddnnf/compiler.h"

#include "ddnnf/compile/tuning_schedule.h"
#include "ddnnf/eager.h"
#include "ddnnf/trim.h"
#include "task/size_limits.h"

enum { NARROW_LAYER = 4 };
enum { QUICK_TICKS = 4000000, QUICK_TICKS_PER_ACTION = 1000 };

struct Compiler {
    Analysis *analysis;
    unsigned threads;
    HeuristicEffort effort;
    Budget *overrun; /* or NULL */

    Word *usable;          /* NULL for all operators */
    uint32_t usable_up_to; /* the horizons for which `usable` has every operator of a plan */
    Heuristics *heuristics;
    TuningSchedule schedule;
    SymmetryReduction *reduction;

    Search *search;
    Trimmer *trimmer; /* once the search is complete */

    /* Bounds on the shortest length. Both are NO_ID if there is no plan. */
    uint32_t at_least, at_most;
    uint32_t stride; /* from one horizon that is tried for it to the next */
    size_t last_states;
};

static void drop_search(Compiler *compiler) {
    trimmer_free(compiler->trimmer);
    search_free(compiler->search);
    compiler->trimmer = NULL;
    compiler->search = NULL;
}

static void drop_heuristics(Compiler *compiler) {
    drop_search(compiler);
    tuning_schedule_free(&compiler->schedule);
    reduction_free(compiler->reduction);
    heuristics_free(compiler->heuristics);
    compiler->reduction = NULL;
    compiler->heuristics = NULL;
}

/* Takes over `usable`. */
static void set_operators(Compiler *compiler, Word *usable, uint32_t up_to) {
    drop_heuristics(compiler);
    free(compiler->usable);
    compiler->usable = usable;
    compiler->usable_up_to = up_to;
}

Compiler *compiler_new(Analysis *analysis, unsigned threads) {
    Compiler *compiler = NEW(Compiler);
    *compiler = (Compiler){.analysis = analysis,
                           .effort = is_eager() ? HEURISTICS_ALL : HEURISTICS_QUICK,
                           .usable_up_to = NO_ID,
                           .at_most = NO_ID,
                           .stride = 1};
    compiler_set_threads(compiler, threads);
    return compiler;
}

void compiler_free(Compiler *compiler) {
    if (!compiler)
        return;
    set_operators(compiler, NULL, NO_ID);
    free(compiler);
}

void compiler_set_threads(Compiler *compiler, unsigned threads) {
    compiler->threads = threads ? threads : 1;
}

void compiler_allow_overrun(Compiler *compiler, Budget *whole) {
    compiler->overrun = whole;
}

void compiler_restrict(Compiler *compiler, uint32_t horizon, const Word *operators) {
    const uint32_t count = analysis_task(compiler->analysis)->operator_count;
    const size_t words = bitset_words(count);
    if (horizon > compiler->usable_up_to)
        set_operators(compiler, NULL, NO_ID);
    const size_t in_use = compiler->heuristics ? compiler->heuristics->fd_task->actions.count
                          : compiler->usable   ? bitset_count(compiler->usable, words)
                                               : count;
    /* Starting over pays only for a much smaller task. */
    if ((compiler->search && compiler->search->is_complete) ||
        4 * bitset_count(operators, words) > 3 * in_use)
        return;
    set_operators(compiler, mem_copy(operators, words, sizeof *operators), horizon);
}

void compiler_bound_shortest(Compiler *compiler, uint32_t at_least, uint32_t at_most) {
    if (at_least > compiler->at_least)
        compiler->at_least = at_least;
    if (at_most < compiler->at_most)
        compiler->at_most = at_most;
}

uint32_t compiler_lower_bound(const Compiler *compiler) {
    return compiler->at_least;
}

double compiler_forecast(const Compiler *compiler) {
    const Search *search = compiler->search;
    return search && !search->is_complete && compiler->effort != HEURISTICS_QUICK
               ? search_forecast(search)
               : 0;
}

static bool start_search(Compiler *compiler, uint32_t horizon, Budget *budget, Error *error) {
    if (!compiler->heuristics) {
        budget_report(budget, "compiling: studying the task");
        compiler->heuristics =
            heuristics_new(compiler->analysis, compiler->usable, compiler->effort, budget, error);
        if (!compiler->heuristics)
            return false;
        compiler->schedule = tuning_schedule_new(compiler->heuristics);
        if (compiler->effort != HEURISTICS_QUICK)
            compiler->reduction = reduction_new(compiler->heuristics->fd_task);
    }
    const SearchSettings settings = {.heuristics = compiler->heuristics,
                                     .reduction = compiler->reduction,
                                     .horizon = horizon,
                                     .is_eager = compiler->effort == HEURISTICS_ALL};
    compiler->search = search_new(&settings, budget, error);
    return compiler->search != NULL;
}

/* Any search tells something about the shortest length. */
static void note_bounds(Compiler *compiler) {
    const Search *search = compiler->search;
    if (!compiler->usable && search->start_bound != ESTIMATE_DEAD_END)
        compiler_bound_shortest(compiler, search->start_bound, NO_ID);
    if (search->goal_depth != NO_ID)
        compiler_bound_shortest(compiler, search->goal_depth, search->goal_depth);
    else if (!search->is_complete)
        compiler_bound_shortest(compiler, search->depth, NO_ID);
    else
        compiler_bound_shortest(
            compiler,
            search->met_horizon || compiler->usable ? search->settings.horizon + 1 : NO_ID, NO_ID);
}

static void report(const Compiler *compiler, bool for_shortest, Budget *budget) {
    const Search *search = compiler->search;
    if (for_shortest)
        budget_report(budget, "searching: no plan has fewer than %u steps, %u states",
                      compiler->at_least, search->graph.state_count);
    else
        budget_report(budget, "compiling: step %u of %u, %u states", search->depth,
                      search->settings.horizon, search->graph.state_count);
}

/* Layers so small that no heuristic could save much. At the highest horizon there is, one is still
 * wanted, as it may prove the task unsolvable. */
static bool is_narrow(const Search *search) {
    return search->graph.state_count <= NARROW_LAYER * (search->depth + 1) &&
           search->settings.horizon < LIMIT_HORIZON;
}

static bool has_outgrown_heuristics(const Compiler *compiler) {
    return compiler->effort == HEURISTICS_QUICK && !compiler->search->is_complete &&
           !is_narrow(compiler->search) &&
           compiler->schedule.search_ticks >
               QUICK_TICKS +
                   QUICK_TICKS_PER_ACTION * (Ticks)compiler->heuristics->fd_task->actions.count;
}

/* A search for a longer horizon serves too, unless trimming has begun to consume it. */
static void aim_search(Compiler *compiler, uint32_t horizon) {
    Search *search = compiler->search;
    if (horizon > compiler->usable_up_to)
        set_operators(compiler, NULL, NO_ID);
    else if (search && search->settings.horizon > horizon && !compiler->trimmer)
        search_lower_horizon(search, horizon);
    else if (search && search->settings.horizon != horizon)
        drop_search(compiler);
}

/* For the shortest length, it ends as soon as that is known. */
static bool run_search(Compiler *compiler, uint32_t horizon, bool for_shortest, Budget *budget,
                       Error *error) {
    aim_search(compiler, horizon);
    while (!compiler->search || !compiler->search->is_complete) {
        if (for_shortest && compiler->at_least >= compiler->at_most)
            return true;
        if (!budget_poll(budget, error) ||
            (!compiler->search && !start_search(compiler, horizon, budget, error)))
            return false;
        Search *search = compiler->search;
        search->settings.threads = compiler->threads;
        report(compiler, for_shortest, budget);
        if (!search->is_complete &&
            !tuning_schedule_advance(&compiler->schedule, search, budget,
                                     compiler->overrun ? compiler->overrun : budget, error))
            return false;
        note_bounds(compiler);
        if (has_outgrown_heuristics(compiler)) {
            drop_heuristics(compiler);
            compiler->effort = HEURISTICS_THOROUGH;
        }
    }
    return true;
}

static bool conclude(Compiler *compiler, bool finished, const Error *error) {
    tuning_schedule_pause(&compiler->schedule);
    compiler->overrun = NULL;
    if (!finished && error->kind == ERROR_MEMORY)
        drop_heuristics(compiler);
    return finished;
}

/* Horizons grow faster while that adds little to the work. */
static void adapt_stride(Compiler *compiler) {
    const size_t states = compiler->search->graph.state_count;
    if (states > 4 * compiler->last_states)
        compiler->stride = (compiler->stride + 1) / 2;
    else if (2 * states < 3 * compiler->last_states && states > 1)
        compiler->stride += (compiler->stride + 1) / 2;
    compiler->last_states = states;
}

/* A search that is under way goes on, unless its horizon has been refuted meanwhile. */
static uint32_t next_horizon(const Compiler *compiler) {
    const Search *search = compiler->search;
    const bool goes_on = search && search->settings.horizon >= compiler->at_least;
    const uint32_t horizon =
        goes_on ? search->settings.horizon : compiler->at_least + compiler->stride - 1;
    const uint32_t most = compiler->at_most < LIMIT_HORIZON ? compiler->at_most : LIMIT_HORIZON;
    return horizon < most ? horizon : most;
}

bool compiler_shortest(Compiler *compiler, Budget *budget, bool *solvable, uint32_t *length,
                       Error *error) {
    bool going = true;
    while (going && compiler->at_least < compiler->at_most) {
        going = compiler->at_least <= LIMIT_HORIZON
                    ? run_search(compiler, next_horizon(compiler), true, budget, error)
                    : FAIL(error, ERROR_SIZE,
                           "not finished: no plan is within the horizon limit of %d steps",
                           LIMIT_HORIZON);
        if (going && compiler->search)
            adapt_stride(compiler);
    }
    *solvable = compiler->at_least != NO_ID;
    *length = *solvable ? compiler->at_least : 0;
    return conclude(compiler, going, error);
}

static void start_trimming(Compiler *compiler) {
    StateGraph *graph = &compiler->search->graph;
    const StateLayout *layout = compiler->heuristics->fd_task->layout;
    compiler->trimmer = trimmer_new(
        &(ExplicitGraph){.task = layout->task,
                         .node_count = graph->layer_ends.count ? graph->state_count : 0,
                         .first_edge = graph->first_edge.items,
                         .edges = graph->edges.items,
                         .bounds = graph->bounds.items,
                         .states = graph_state(graph, 0),
                         .words = graph->words,
                         .layout = layout,
                         .layer_ends = {graph->layer_ends.items, (uint32_t)graph->layer_ends.count},
                         .symmetry = compiler->reduction ? compiler->reduction->group : NULL},
        compiler->search->settings.horizon);
    graph->edges.items = NULL;
}

bool compiler_compile(Compiler *compiler, uint32_t horizon, Budget *budget, Circuit **circuit,
                      Error *error) {
    if (!conclude(compiler, run_search(compiler, horizon, false, budget, error), error))
        return false;
    if (!compiler->trimmer)
        start_trimming(compiler);
    if (!trimmer_run(compiler->trimmer, budget, circuit, error))
        return conclude(compiler, false, error);
    drop_search(compiler);
    return true;
}
