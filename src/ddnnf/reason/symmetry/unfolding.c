#include "ddnnf/reason/symmetry/unfolding.h"

#include "ddnnf/reason/symmetry/coset_code.h"
#include "ddnnf/reason/symmetry/coset_graph.h"
#include "task/state.h"

enum { FEWEST_CACHE_BITS = 6, MOST_CACHE_BITS = 20, CACHED_PER_STEP = 64 };
/* An unfolding is given up early if, beyond its first few edges, it grows this many times faster
 * than its limit allows. */
enum { MOST_TIMES_SHARE = 3, FEW_EDGES = 60000 };
enum { SAMPLED_NODES = 4000 };

/* The label and the coset that one of the quotient's steps gives from a coset. They are the same at
 * any node, and so are cached. */
typedef struct {
    uint32_t from_plus_one, step;
    OperatorId label;
    uint32_t to;
} PlacedStep;

typedef struct {
    const Circuit *base;
    const Unfolding *unfolding;
    CosetCode *code;
    CosetGraph result;
    PlacedStep *cache;
    uint32_t cache_mask;
    NodeId loaded; /* the node whose frame the code has, and whose facts are in `state` */
    Word *coset, *state, *successor;
} Unfolder;

Unfolding *unfolding_new(Quotient *quotient, const Stabiliser *stabiliser) {
    Unfolding *unfolding = NEW(Unfolding);
    *unfolding = (Unfolding){
        .references = 1, .quotient = quotient, .stabiliser = stabiliser_copy(stabiliser)};
    unfolding->code = coset_code_new(quotient, &unfolding->stabiliser);
    quotient->references++;
    return unfolding;
}

void unfolding_free(Unfolding *unfolding) {
    if (!unfolding || --unfolding->references)
        return;
    coset_code_free(unfolding->code);
    stabiliser_free(&unfolding->stabiliser);
    quotient_free(unfolding->quotient);
    free(unfolding->origins);
    free(unfolding);
}

static PlacedStep place_step(Unfolder *unfolder, NodeId id, size_t origin) {
    CosetCode *code = unfolder->code;
    const Quotient *quotient = code->quotient;
    const Task *task = unfolder->base->task;
    CosetGraph *result = &unfolder->result;
    const NodeId in_quotient = result->in_quotient.items[id];
    if (unfolder->loaded != id && code->fact_words)
        coset_code_state(code, in_quotient, coset_of_node(result, id), unfolder->state);
    else if (unfolder->loaded != id)
        coset_code_load(code, in_quotient, coset_of_node(result, id));
    unfolder->loaded = id;
    const QuotientStep *step = quotient_step(quotient, origin);
    const OperatorId label = group_operator_image(quotient->group, code->frame, step->label);
    coset_code_follow(code, step, unfolder->coset);
    if (code->fact_words) {
        state_apply(task, label, unfolder->state, unfolder->successor);
        coset_code_remember(code, unfolder->successor, unfolder->coset);
    }
    const bool reads_state = code->fact_words && task->operators[label].effect_count;
    return (PlacedStep){reads_state ? 0 : result->copies.tags.items[id] + 1,
                        quotient->step_of[origin], label, coset_number(result, unfolder->coset)};
}

/* A copy of a node has the same ways to the goal as the node. */
static void expand(Unfolder *unfolder, NodeId id) {
    const Circuit base = *unfolder->base;
    const Quotient *quotient = unfolder->code->quotient;
    CosetGraph *result = &unfolder->result;
    Copies *copies = &result->copies;
    const NodeId from = copies->bases.items[id];
    const uint32_t time = copies->from_start.items[id] + 1U, coset = copies->tags.items[id];
    const uint32_t first_entry = coset * 0x9e3779b9U >> (32 - MOST_CACHE_BITS);
    if (!coset_graph_make_room(result, circuit_degree(&base, from)))
        return;
    const size_t lead = circuit_lead(&base, from);
    EDGES_EACH (edge, &base, from) {
        copies_prefetch(copies, &base, edge, lead);
        if (!circuit_in_time(&base, edge->target, time))
            continue;
        const size_t origin = unfolding_origin(unfolder->unfolding, (size_t)(edge - base.edges));
        const uint32_t step = quotient->step_of[origin];
        /* A node's steps mostly have neighbouring numbers, and so get neighbouring entries. */
        PlacedStep *placed = &unfolder->cache[(first_entry + step) & unfolder->cache_mask];
        if (placed->from_plus_one != coset + 1 || placed->step != step)
            *placed = place_step(unfolder, id, origin);
        const NodeId target =
            coset_graph_reach(result, edge->target, quotient->circuit->edges[origin].target,
                              placed->to, time, base.to_goal[edge->target]);
        coset_graph_add_edge(result, (Edge){placed->label, target}, origin);
    }
    copies_end_node(copies);
}

/* Whether the result is too large, or will be at its rate of growth so far. */
static bool outgrows(const Unfolder *unfolder, NodeId id, size_t most_edges) {
    const Circuit *base = unfolder->base;
    const size_t edges = unfolder->result.copies.edges.count;
    const size_t base_edges =
        base->first_edge[base->windows[unfolder->result.copies.from_start.items[id]].end];
    return edges > most_edges ||
           (edges > FEW_EDGES && (double)(edges - FEW_EDGES) * (double)base->edge_count >
                                     MOST_TIMES_SHARE * (double)most_edges * (double)base_edges);
}

Circuit *circuit_unfold(const Circuit *graph, const Unfolding *unfolding, Unfolding *finer,
                        size_t most_edges, Work *work) {
    const size_t words = finer->code->words, state = state_words(graph->task);
    unsigned bits = FEWEST_CACHE_BITS;
    while (bits < MOST_CACHE_BITS && (size_t)1 << bits < graph->edge_count &&
           (size_t)1 << bits < (size_t)CACHED_PER_STEP * intern_count(&unfolding->quotient->steps))
        bits++;
    Word *scratch = NEW_ARRAY(Word, words + 2 * state);
    Unfolder unfolder = {.base = graph,
                         .unfolding = unfolding,
                         .code = finer->code,
                         .result = {finer->code, .copies = copies_new(graph->state_count, 0, work)},
                         .cache = NEW_ARRAY(PlacedStep, (size_t)1 << bits),
                         .cache_mask = (1U << bits) - 1,
                         .loaded = NO_ID,
                         .coset = scratch,
                         .state = scratch + words,
                         .successor = scratch + words + state};
    const Quotient *quotient = finer->quotient;
    coset_code_place(finer->code, quotient_rows(quotient, quotient->nodes[0].sorting), 0,
                     unfolder.coset);
    coset_code_remember(finer->code, graph->task->initial_state, unfolder.coset);
    CosetGraph *result = &unfolder.result;
    Copies *copies = &result->copies;
    if (coset_graph_make_room(result, 1))
        coset_graph_reach(result, 0, 0, coset_number(result, unfolder.coset), 0, graph->to_goal[0]);
    NodeId id = 0;
    for (; id < copies_count(copies) && !outgrows(&unfolder, id, most_edges) &&
           circuit_visit(graph, copies->bases.items[id], 16, work);
         id++)
        expand(&unfolder, id);
    free(unfolder.cache);
    free(scratch);
    return coset_graph_finish(result, graph,
                              id == copies_count(copies) && copies->edges.count <= most_edges,
                              &finer->origins);
}

bool unfolding_keeps_start(const Unfolding *unfolding) {
    Stabiliser start = stabiliser_copy(&unfolding->stabiliser);
    stabiliser_keep_start(&start);
    const bool keeps = stabiliser_equal(&start, &unfolding->stabiliser);
    stabiliser_free(&start);
    return keeps;
}

double unfolding_whole_edges(const Circuit *graph, const Unfolding *unfolding) {
    if (unfolding->origins && !graph->unpack)
        return 0; /* a product of the quotient, whose nodes do not say which they copy */
    const Quotient *quotient = unfolding->quotient;
    const Row *cell_of = unfolding->stabiliser.cell_of;
    const uint32_t stride = 1 + graph->state_count / SAMPLED_NODES;
    Row *placed = group_identity(quotient->group);
    double edges = 0;
    for (NodeId node = 0; node < graph->state_count; node += stride) {
        const Word *packed = graph->packed + (size_t)node * graph->words;
        const NodeId in_quotient = graph->unpack ? (NodeId)packed[0] : node;
        coset_code_load(unfolding->code, in_quotient, packed + 1);
        const Row *frame = unfolding->code->frame;
        const Row *blocks = quotient_rows(quotient, quotient->nodes[in_quotient].blocks);
        memset(placed, 0, quotient->group->row_count * sizeof *placed);
        /* A multinomial for each cell: the ways to deal its rows to the blocks. */
        double copies = 1;
        for (uint32_t at = 0, alike = 0; at < quotient->group->row_count; at++) {
            const Row cell = cell_of[frame[at]];
            alike = blocks[at] < at && cell_of[frame[at - 1]] == cell ? alike + 1 : 1;
            copies *= (double)++placed[cell] / alike;
        }
        edges += copies * stride * (double)circuit_degree(graph, node);
    }
    free(placed);
    return edges;
}

Unfolding *unfolding_of_product(const Unfolding *unfolding, Circuit *product, uint32_t *origins) {
    Unfolding *own = unfolding_new(unfolding->quotient, &unfolding->stabiliser);
    for (size_t edge = 0; edge < product->edge_count; edge++)
        origins[edge] = (uint32_t)unfolding_origin(unfolding, origins[edge]);
    own->origins = origins;
    product->code = own->code;
    return own;
}
