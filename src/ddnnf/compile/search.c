#include "ddnnf/compile/search.h"

#include "base/system/thread.h"

#include <math.h>

enum {
    FIRST_BATCH = 16,
    MOST_BATCH = 4096,
    EAGER_BATCH = 2,
    BATCHES_PER_THREAD = 16,
    PARTS_PER_BATCH = 2000,
    MOST_FORECAST_TERMS = 128,
};
static const double BATCH_TICKS = 250000;
/* Layers are taken to grow ever more slowly, up to this part of the way to the horizon. */
static const double PEAK_OF_GROWTH = 0.35;

/* One thread's part in a round. */
typedef struct {
    const Search *search;
    SearchRound *round;
    atomic_size_t *taken; /* of the round's batches */
    Expander *expander;
    Budget *budget;
    Thread thread;
} RoundWorker;

static void clear_layer(Layer *layer, StateId first) {
    layer->first = first;
    layer->parents.count = layer->cuts.count = 0;
    VECTOR_PUSH(layer->cuts, NULL);
}

Search *search_new(const SearchSettings *settings, Budget *budget, Error *error) {
    const FdTask *fd_task = settings->heuristics->fd_task;
    Expander *expander = expander_new(settings->heuristics, settings->reduction);
    Search *search = NEW(Search);
    *search = (Search){.settings = *settings,
                       .graph = {.words = fd_task->layout->words,
                                 .key_words = expander->key_words,
                                 .has_own_keys = settings->reduction != NULL},
                       .is_complete = fd_task->unsolvable,
                       .goal_depth = NO_ID,
                       .batch_size = {FIRST_BATCH, 1}};
    VECTOR_PUSH(search->expanders, expander);
    if (!graph_reserve(&search->graph, 0, 1, budget, error)) {
        search_free(search);
        return NULL;
    }
    VECTOR_PUSH(search->graph.first_edge, 0);
    clear_layer(&search->layer, 0);
    clear_layer(&search->next_layer, 1);
    if (!search->is_complete) {
        ExpansionResult start = {0};
        expander_start(expander, &start);
        graph_add_edges(&search->graph, start.successors.items, 1);
        search->graph.edges.count = 0;
        expansion_result_free(&start);
        VECTOR_PUSH(search->layer.parents, (ParentLink){NO_ID, 0});
    }
    return search;
}

/* Frees what only an unfinished search needs. */
static void free_frontier(Search *search) {
    Layer *layers[] = {&search->layer, &search->next_layer};
    SearchRound *rounds[] = {&search->unmerged, &search->spare};
    for (size_t i = 0; i < 2; i++) {
        VECTOR_FREE(layers[i]->parents);
        VECTOR_FREE(layers[i]->cuts);
        VECTOR_EACH (batch, rounds[i]->batches)
            expansion_result_free(&batch->result);
        VECTOR_FREE(rounds[i]->batches);
    }
    VECTOR_EACH (expander, search->expanders)
        expander_free(*expander);
    VECTOR_FREE(search->expanders);
    graph_seal(&search->graph);
}

void search_free(Search *search) {
    if (!search)
        return;
    free_frontier(search);
    graph_free(&search->graph);
    free(search);
}

void search_lower_horizon(Search *search, uint32_t horizon) {
    search->settings.horizon = horizon;
    if (search->depth > horizon) {
        search->is_complete = search->met_horizon = true;
        free_frontier(search);
    }
}

/* ---- Forecasts ---- */

/* What a state of this layer will cost with all its descendants, without LM-cut. */
static double subtree_ticks(const Search *search) {
    return search->descendants * (double)(search->ticks - search->lmcut_ticks) /
           (double)(search->graph.bounds.count + 1);
}

double search_forecast(const Search *search) {
    return (double)layer_size(search) * subtree_ticks(search);
}

/* A state that LM-cut prunes has less slack, and so fewer descendants, than the average one. */
static double lmcut_saving(const Search *search) {
    return search->lmcut_policy.benefit * subtree_ticks(search) / 2;
}

/* `growth` is the new layer's size over the last one's. */
static void forecast_descendants(Search *search, double growth) {
    /* Layers would grow faster by what LM-cut now prunes. */
    const double pruned = search->lmcut_policy.is_on ? fmin(0.9, search->lmcut_policy.benefit) : 0;
    search->log_growth = (search->log_growth + log(growth / (1 - pruned))) / 2;
    const uint32_t steps_left = search->settings.horizon - search->depth;
    const uint32_t stride = 1 + steps_left / MOST_FORECAST_TERMS;
    const double peak = 1 + steps_left * PEAK_OF_GROWTH;
    double size = 1;
    search->descendants = 0;
    for (uint32_t step = 0; step < steps_left && size > 1e-3 && size < 1e12; step += stride) {
        size *= exp(stride * search->log_growth * (search->log_growth > 0 ? 1 - step / peak : 1));
        search->descendants += stride * size;
    }
}

/* ---- Expanding ---- */

static void expand_batch(const RoundWorker *worker, StateBatch *batch) {
    const Search *search = worker->search;
    const Ticks start = ticks_now();
    const Layer *layer = &search->layer;
    const ExpansionRequest request = {
        .packed = graph_state(&search->graph, batch->first),
        .count = batch->end - batch->first,
        .allowed = search->settings.horizon - search->depth,
        .parents = batch->with_cuts ? layer->parents.items + (batch->first - layer->first) : NULL,
        .cuts = layer->cuts.items};
    expander_expand(worker->expander, &request, &batch->result, worker->budget);
    batch->ticks = ticks_now() - start;
}

static void expand_batches(void *argument) {
    const RoundWorker *worker = argument;
    for (size_t next; (next = (*worker->taken)++) < worker->round->count;)
        expand_batch(worker, &worker->round->batches.items[next]);
    budget_spent(worker->budget); /* charges the work of a thread that is about to end */
}

/* Divides the next states into batches, and returns how many threads they can keep busy. */
static unsigned plan_round(Search *search, unsigned threads, SearchRound *round) {
    const SearchSettings *settings = &search->settings;
    const bool with_cuts =
        settings->heuristics->relaxed &&
        (settings->is_eager
             ? search->depth % 4 != 3
             : lmcut_policy_wants(&search->lmcut_policy, lmcut_saving(search), search->ticks));
    const size_t size = settings->is_eager ? EAGER_BATCH : search->batch_size[with_cuts];
    const bool is_trial = with_cuts && !search->lmcut_policy.is_on && !settings->is_eager;
    const double ticks = (double)size * search->state_ticks[with_cuts];
    const size_t most = threads == 1 || !ticks                ? threads
                        : is_trial || ticks > 4 * BATCH_TICKS ? 2 * threads
                                                              : BATCHES_PER_THREAD * threads;
    const StateId end = search->next_layer.first;
    for (round->count = 0; round->count < most && search->position < end; round->count++) {
        if (round->count == round->batches.count)
            VECTOR_PUSH(round->batches, (StateBatch){0});
        StateBatch *batch = &round->batches.items[round->count];
        batch->first = search->position;
        batch->end = search->position =
            end - batch->first < size ? end : batch->first + (StateId)size;
        batch->with_cuts = with_cuts;
    }
    const size_t busy =
        settings->is_eager || ticks * (double)round->count > BATCH_TICKS ? round->count : 1;
    return busy < threads ? (unsigned)busy + !busy : threads;
}

/* ---- Merging ---- */

/* So that merging reallocates nothing that the other threads read. */
static bool reserve_for_merging(Search *search, Budget *budget, Error *error) {
    size_t states = 0, successors = 0, cuts = 0;
    for (size_t i = 0; i < search->unmerged.count; i++) {
        const ExpansionResult *result = &search->unmerged.batches.items[i].result;
        states += result->expansions.count;
        successors += result->successors.count / graph_record_words(&search->graph);
        cuts += result->cuts.count;
    }
    Layer *next = &search->next_layer;
    return graph_reserve(&search->graph, states, successors, budget, error) &&
           (!search->settings.heuristics->relaxed ||
            (VECTOR_TRY_RESERVE(next->parents, next->parents.count + successors, budget, error) &&
             VECTOR_TRY_RESERVE(next->cuts, next->cuts.count + cuts + states, budget, error)));
}

/* Tells the new states of the next layer how they were reached, and what cuts they inherit. */
static void pass_cuts_on(Layer *next, const ExpansionResult *result, const StateGraph *graph,
                         size_t edge) {
    size_t cut = 0;
    VECTOR_EACH (expansion, result->expansions) {
        const size_t known = next->parents.count;
        const bool has_cuts = expansion->cut_count && next->cuts.count <= UINT32_MAX;
        for (const size_t end = edge + expansion->successor_count; edge < end; edge++)
            if (graph->edges.items[edge].target == next->first + next->parents.count)
                next->parents.items[next->parents.count++] = (ParentLink){
                    graph->edges.items[edge].label, has_cuts ? (uint32_t)next->cuts.count : 0};
        if (has_cuts && next->parents.count > known) {
            for (uint32_t i = 0; i < expansion->cut_count; i++)
                next->cuts.items[next->cuts.count++] = result->cuts.items[cut + i];
            next->cuts.items[next->cuts.count++] = NULL;
        }
        cut += expansion->cut_count;
    }
}

static void merge(Search *search, const ExpansionResult *result) {
    StateGraph *graph = &search->graph;
    size_t edge = graph->edges.count;
    graph_add_edges(graph, result->successors.items,
                    result->successors.count / graph_record_words(graph));
    if (search->settings.heuristics->relaxed)
        pass_cuts_on(&search->next_layer, result, graph, edge);
    VECTOR_EACH (expansion, result->expansions) {
        graph->bounds.items[graph->bounds.count++] = (uint16_t)expansion->bound;
        graph->first_edge.items[graph->first_edge.count++] = edge += expansion->successor_count;
        if (expansion->bound == 0 && search->goal_depth == NO_ID)
            search->goal_depth = search->depth;
    }
    search->met_horizon |= result->met_horizon;
    ticks_add(10 * result->expansions.count);
    if (search->depth == 0)
        search->start_bound = result->first_bound;
}

/* A batch costs something for each variable and formula, however few its states are. If that took
 * all of its ticks, batches would shrink to single states and pay it for each. */
static double batch_ticks(const Search *search) {
    const StateLayout *layout = search->settings.heuristics->fd_task->layout;
    const size_t parts = layout->variables.count + layout->task->formula_count;
    return BATCH_TICKS * fmax(1, (double)parts / PARTS_PER_BATCH);
}

/* Aims batches at that many ticks. */
static void adapt_batch_size(Search *search, const StateBatch *batch, Ticks merging_ticks) {
    const size_t states = batch->end - batch->first;
    size_t *size = &search->batch_size[batch->with_cuts];
    search->state_ticks[batch->with_cuts] = (double)batch->ticks / (double)states;
    const double suited = batch_ticks(search) / search->state_ticks[batch->with_cuts];
    const size_t most = 2 * *size < MOST_BATCH ? 2 * *size : MOST_BATCH;
    /* Without LM-cut, lanes cost little more when they are full. */
    const size_t unit = batch->with_cuts || suited < FIRST_BATCH ? 1 : LANE_COUNT;
    *size = suited >= (double)most ? most : ((size_t)suited / unit + 1) * unit;
    lmcut_policy_record(&search->lmcut_policy, &batch->result.tally);
    search->lmcut_ticks += batch->result.tally.ticks;
    search->ticks += batch->ticks + merging_ticks;
}

static void merge_round(Search *search, SearchRound *round) {
    const Ticks start = ticks_now();
    for (size_t i = 0; i < round->count; i++)
        merge(search, &round->batches.items[i].result);
    const Ticks ticks = ticks_now() - start;
    for (size_t i = 0; i < round->count; i++)
        adapt_batch_size(search, &round->batches.items[i], ticks / (Ticks)round->count);
    round->count = 0;
}

static void finish_layer(Search *search) {
    VECTOR_PUSH(search->graph.layer_ends, search->position);
    const Layer done = search->layer;
    search->layer = search->next_layer;
    search->next_layer = done;
    clear_layer(&search->next_layer, search->graph.state_count);
    search->is_complete = !layer_size(search) || search->depth == search->settings.horizon;
    if (search->is_complete) {
        search->met_horizon |= layer_size(search) > 0;
        free_frontier(search);
        return;
    }
    search->depth++;
    forecast_descendants(search,
                         (double)layer_size(search) / (double)(search->layer.first - done.first));
    if (search->layer.cuts.count == 1 && search->settings.heuristics->relaxed)
        VECTOR_EACH (expander, search->expanders)
            lmcut_forget((*expander)->lmcut);
}

bool search_advance(Search *search, unsigned threads, Budget *budget, Error *error) {
    if (!reserve_for_merging(search, budget, error))
        return false;
    SearchRound round = search->spare;
    threads = plan_round(search, threads ? threads : 1, &round);
    atomic_size_t taken = 0;
    RoundWorker *workers = NEW_ARRAY(RoundWorker, threads);
    for (unsigned i = 0; i < threads; i++)
        if (i == search->expanders.count)
            VECTOR_PUSH(search->expanders,
                        expander_new(search->settings.heuristics, search->settings.reduction));
    for (unsigned i = 0; i < threads; i++) {
        workers[i] = (RoundWorker){.search = search,
                                   .round = &round,
                                   .taken = &taken,
                                   .expander = search->expanders.items[i],
                                   .budget = budget};
        if (i > 0)
            thread_start(&workers[i].thread, expand_batches, &workers[i]);
    }
    merge_round(search, &search->unmerged);
    expand_batches(&workers[0]);
    for (unsigned i = 1; i < threads; i++)
        thread_join(&workers[i].thread);
    free(workers);
    search->spare = search->unmerged;
    search->unmerged = round;
    if (!round.count)
        finish_layer(search);
    return true;
}
