#include "ddnnf/compile/search.h"

#include "base/thread.h"

enum { MOST_BATCH = 8192, SLOT_LEAD = 16, KEY_LEAD = 8, LEAST_SHARE = 2 };
static const double BATCH_SECONDS = 0.001;

/* One thread's part of a batch. */
typedef struct {
    const Search *search;
    Expander *expander;
    size_t first, end;
    bool with_cuts;
    Budget *budget;
    Thread thread;
} BatchPart;

static void clear_layer(Layer *layer) {
    layer->entries.count = layer->cuts.count = 0;
    VECTOR_PUSH(layer->cuts, NULL);
}

static void push_entry(const Search *search, Layer *layer, const Word *record, size_t cuts) {
    Word *entry = layer->entries.items + layer->entries.count;
    entry[0] = (Word)cuts << 32 | (uint32_t)record[0];
    for (uint32_t i = 1; i < search->entry_words; i++)
        entry[i] = record[i];
    layer->entries.count += search->entry_words;
}

Search *search_new(const SearchSettings *settings, Budget *budget, Error *error) {
    Search *search = NEW(Search);
    *search = (Search){.settings = *settings,
                       .entry_words = 1 + settings->heuristics->fd_task->layout->words,
                       .batch_size = {1, 1}};
    Expander *expander = expander_new(settings->heuristics, settings->reduction);
    VECTOR_PUSH(search->expanders, expander);
    search->graph =
        (StateGraph){.key_words = expander->key_words, .has_labels = !settings->reduction};
    if (!graph_reserve(&search->graph, 0, 1, budget, error)) {
        search_free(search);
        return NULL;
    }
    VECTOR_PUSH(search->graph.first_edge, 0);
    clear_layer(&search->layer);
    clear_layer(&search->next_layer);
    search->is_complete = settings->heuristics->fd_task->unsolvable;
    if (!search->is_complete) {
        expander_start(expander);
        const Word *record = expander->successors.items;
        graph_add(&search->graph, record_key(expander, record), (uint32_t)(record[0] >> 32));
        VECTOR_RESERVE(search->layer.entries, search->entry_words);
        push_entry(search, &search->layer, record, 0);
    }
    return search;
}

/* Frees what only an unfinished search needs. */
static void free_frontier(Search *search) {
    VECTOR_FREE(search->layer.entries);
    VECTOR_FREE(search->layer.cuts);
    VECTOR_FREE(search->next_layer.entries);
    VECTOR_FREE(search->next_layer.cuts);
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

static void expand_part(void *argument) {
    const BatchPart *part = argument;
    const Search *search = part->search;
    expander_reset(part->expander);
    for (size_t index = part->first; index < part->end; index++) {
        const Word *entry = layer_entry(search, &search->layer, index);
        const Visit visit = {.packed = entry + 1,
                             .allowed = search->settings.horizon - search->depth,
                             .inherited =
                                 part->with_cuts ? &search->layer.cuts.items[entry[0] >> 32] : NULL,
                             .step = (FdOperatorId)entry[0]};
        expander_visit(part->expander, &visit, part->budget);
    }
}

static void expand_batch(Search *search, size_t count, size_t part_count, bool with_cuts,
                         Budget *budget) {
    while (search->expanders.count < part_count)
        VECTOR_PUSH(search->expanders,
                    expander_new(search->settings.heuristics, search->settings.reduction));
    BatchPart *parts = NEW_ARRAY(BatchPart, part_count);
    for (size_t i = 0; i < part_count; i++) {
        parts[i] = (BatchPart){.search = search,
                               .expander = search->expanders.items[i],
                               .first = search->position + count * i / part_count,
                               .end = search->position + count * (i + 1) / part_count,
                               .with_cuts = with_cuts,
                               .budget = budget};
        if (i > 0)
            thread_start(&parts[i].thread, expand_part, &parts[i]);
    }
    for (size_t i = 0; i < part_count; i++)
        if (parts[i].thread.running)
            thread_join(&parts[i].thread);
        else
            expand_part(&parts[i]);
    free(parts);
}

static bool reserve_for_batch(Search *search, size_t count, size_t part_count, Budget *budget,
                              Error *error) {
    size_t successors = 0, cuts = count;
    for (size_t i = 0; i < part_count; i++) {
        const Expander *expander = search->expanders.items[i];
        successors += expander->successors.count / expander->record_words;
        cuts += expander->cuts.count;
    }
    Layer *next = &search->next_layer;
    return graph_reserve(&search->graph, count, successors, budget, error) &&
           VECTOR_TRY_RESERVE(next->entries, next->entries.count + successors * search->entry_words,
                              budget, error) &&
           VECTOR_TRY_RESERVE(next->cuts, next->cuts.count + cuts, budget, error);
}

/* Adds one state's edges. Its new successors will look for their cuts at `cuts`. */
static void merge_edges(Search *search, const Expander *expander, size_t first, size_t count,
                        size_t cuts) {
    StateGraph *graph = &search->graph;
    const FdOperator *actions = search->settings.heuristics->fd_task->actions.items;
    const size_t stride = expander->record_words, total = expander->successors.count;
    const Word *records = expander->successors.items;
    for (size_t at = first * stride, end = at + count * stride; at < end; at += stride) {
        if (at + SLOT_LEAD * stride < total) {
            graph_prefetch_slot(graph, (uint32_t)(records[at + SLOT_LEAD * stride] >> 32));
            graph_prefetch_key(graph, (uint32_t)(records[at + KEY_LEAD * stride] >> 32));
        }
        const Word *record = records + at;
        const StateId fresh = graph->state_count;
        const StateId target =
            graph_add(graph, record_key(expander, record), (uint32_t)(record[0] >> 32));
        if (target == fresh)
            push_entry(search, &search->next_layer, record, cuts);
        graph->targets.items[graph->targets.count++] = target;
        if (graph->has_labels)
            graph->labels.items[graph->labels.count++] = actions[(FdOperatorId)record[0]].id;
    }
}

static void merge(Search *search, const Expander *expander) {
    StateGraph *graph = &search->graph;
    CutVector *handed_on = &search->next_layer.cuts;
    size_t successor = 0, cut = 0;
    VECTOR_EACH (expansion, expander->expansions) {
        const uint32_t states = graph->state_count;
        const bool hands_on = expansion->cut_count && handed_on->count <= UINT32_MAX;
        merge_edges(search, expander, successor, expansion->successor_count,
                    hands_on ? handed_on->count : 0);
        if (hands_on && graph->state_count > states) {
            for (uint32_t i = 0; i < expansion->cut_count; i++)
                handed_on->items[handed_on->count++] = expander->cuts.items[cut + i];
            handed_on->items[handed_on->count++] = NULL;
        }
        successor += expansion->successor_count;
        cut += expansion->cut_count;
        graph->bounds.items[graph->bounds.count++] = (uint16_t)expansion->bound;
        graph->first_edge.items[graph->first_edge.count++] = graph->targets.count;
        search->found_goal |= expansion->bound == 0;
    }
    search->met_horizon |= expander->met_horizon;
}

static void finish_layer(Search *search) {
    VECTOR_PUSH(search->graph.layer_ends, (uint32_t)search->graph.bounds.count);
    const Layer done = search->layer;
    search->layer = search->next_layer;
    search->next_layer = done;
    clear_layer(&search->next_layer);
    search->is_complete = !search->layer.entries.count || search->depth == search->settings.horizon;
    if (search->is_complete) {
        free_frontier(search);
        return;
    }
    search->depth++;
    cut_policy_next_layer(&search->policy,
                          (double)layer_size(search, &search->layer) / (double)search->position,
                          search->settings.horizon - search->depth);
    search->position = 0;
    if (search->layer.cuts.count == 1 && search->settings.heuristics->relaxed)
        VECTOR_EACH (expander, search->expanders)
            lmcut_forget((*expander)->lmcut);
}

/* Aims each thread's part of a batch at BATCH_SECONDS. */
static void adapt_batch(size_t *size, size_t done, double seconds) {
    const double suited = (double)done * BATCH_SECONDS / (seconds + 1e-7);
    const size_t most = 2 * *size < MOST_BATCH ? 2 * *size : MOST_BATCH;
    *size = suited >= (double)most ? most : (size_t)suited + 1;
}

bool search_advance(Search *search, Budget *budget, Error *error) {
    const SearchSettings *settings = &search->settings;
    const bool with_cuts =
        settings->heuristics->relaxed &&
        (settings->is_eager ? search->depth % 4 != 3 : cut_policy_wants(&search->policy));
    size_t *batch_size = &search->batch_size[with_cuts];
    const size_t left = layer_size(search, &search->layer) - search->position;
    const size_t share = settings->is_eager ? LEAST_SHARE : *batch_size;
    const size_t part_count = (left + share - 1) / share < settings->threads
                                  ? (left + share - 1) / share
                                  : settings->threads;
    const size_t count = left < share * part_count ? left : share * part_count;

    const double start = budget_thread_seconds();
    expand_batch(search, count, part_count, with_cuts, budget);
    const Expander *own = search->expanders.items[0];
    adapt_batch(batch_size, own->expansions.count, budget_thread_seconds() - start);
    if (!reserve_for_batch(search, count, part_count, budget, error))
        return false;
    for (size_t i = 0; i < part_count; i++)
        merge(search, search->expanders.items[i]);
    cut_policy_record(&search->policy, &own->tally, own->expansions.count,
                      budget_thread_seconds() - start);

    search->position += count;
    if (search->found_goal && settings->stops_at_goal)
        search->settings.horizon = search->depth;
    if (count == left)
        finish_layer(search);
    return true;
}
