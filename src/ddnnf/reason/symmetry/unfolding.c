#include "ddnnf/reason/symmetry/unfolding.h"

#include "analysis/finite_domain/layout.h"
#include "ddnnf/reason/symmetry/draft.h"
#include "ddnnf/reason/symmetry/node_code.h"
#include "ddnnf/trim.h"
#include "task/state.h"

enum { LABEL_CACHE_BITS = 12, MOST_CACHED_ROWS = 4 };

/* The class of an operator's image follows from the cells that its rows are in. */
typedef struct {
    uint64_t cells;
    OperatorId label_plus_one, image;
} CachedLabel;

typedef struct {
    const Circuit *base;
    const Unfolding *unfolding;
    NodeCode *code;
    Draft draft;
    CachedLabel *labels;
    Word *key, *last_key; /* parallel edges tend to be neighbours */
    NodeId last_target;
    Word *state, *successor;
} Unfolder;

Unfolding *unfolding_new(Quotient *quotient, const Stabiliser *stabiliser) {
    Unfolding *unfolding = NEW(Unfolding);
    *unfolding = (Unfolding){.quotient = quotient, .stabiliser = stabiliser_copy(stabiliser)};
    unfolding->code = node_code_new(quotient, &unfolding->stabiliser);
    quotient->references++;
    return unfolding;
}

void unfolding_free(Unfolding *unfolding) {
    if (!unfolding)
        return;
    node_code_free(unfolding->code);
    stabiliser_free(&unfolding->stabiliser);
    quotient_free(unfolding->quotient);
    free(unfolding->origins);
    free(unfolding);
}

static OperatorId label_in_frame(Unfolder *unfolder, OperatorId label) {
    const NodeCode *code = unfolder->code;
    const SymmetryGroup *group = code->quotient->group;
    const IdVector *rows = &group->rows_of_operator[label];
    if (!rows->count || rows->count > MOST_CACHED_ROWS)
        return group_operator_image(group, code->frame, label);
    uint64_t cells = 0;
    VECTOR_EACH (row, *rows)
        cells = cells << 16 | code->stabiliser->cell_of[code->frame[*row]];
    const uint64_t hash = (cells * 0xff51afd7ed558ccdU + label) * 0x9e3779b97f4a7c15U;
    CachedLabel *cached = &unfolder->labels[hash >> (WORD_BITS - LABEL_CACHE_BITS)];
    if (cached->label_plus_one != label + 1 || cached->cells != cells)
        *cached = (CachedLabel){cells, label + 1, group_operator_image(group, code->frame, label)};
    return cached->image;
}

static NodeId find_or_add_node(Unfolder *unfolder, uint32_t time, NodeId base) {
    const uint32_t words = unfolder->code->words;
    Word differs = unfolder->last_target == NO_ID;
    for (uint32_t i = 0; i < words; i++) {
        differs |= unfolder->key[i] ^ unfolder->last_key[i];
        unfolder->last_key[i] = unfolder->key[i];
    }
    if (differs)
        unfolder->last_target =
            draft_node(&unfolder->draft, unfolder->key, time, unfolder->base->to_goal[base]);
    return unfolder->last_target;
}

/* A copy of a node has the same ways to the goal as the node. */
static void expand(Unfolder *unfolder, NodeId id) {
    const Circuit *base = unfolder->base;
    NodeCode *code = unfolder->code;
    const Quotient *quotient = code->quotient;
    const Word *key = intern_key(&unfolder->draft.keys, id);
    const NodeId from = node_header(key).base;
    const uint32_t time = unfolder->draft.from_start.items[id] + 1U;
    if (!draft_make_room(&unfolder->draft, circuit_degree(base, from)))
        return;
    if (code->fact_words)
        node_code_unpack(code, key, unfolder->state);
    else
        node_code_load(code, key);
    EDGES_EACH (edge, base, from) {
        if (!circuit_in_time(base, edge->target, time))
            continue;
        const size_t origin = unfolding_origin(unfolder->unfolding, (size_t)(edge - base->edges));
        const QuotientEdge step = quotient->edges[origin];
        const OperatorId label = label_in_frame(unfolder, step.label);
        node_code_follow(code, quotient_rows(quotient, step.move),
                         (NodeHeader){edge->target, quotient->circuit->edges[origin].target},
                         unfolder->key);
        if (code->fact_words) {
            state_apply(base->task, label, unfolder->state, unfolder->successor);
            node_code_remember(code, unfolder->successor, unfolder->key);
        }
        draft_add_edge(&unfolder->draft,
                       (Edge){label, find_or_add_node(unfolder, time, edge->target)}, origin);
    }
    draft_end_node(&unfolder->draft);
}

Circuit *circuit_unfold(const Circuit *graph, const Unfolding *unfolding, Unfolding *finer,
                        size_t most_edges, Work *work) {
    if (graph->edge_count > most_edges || !quotient_annotate_all(unfolding->quotient, work))
        return NULL;
    const size_t words = finer->code->words, state = state_words(graph->task);
    Word *scratch = NEW_ARRAY(Word, 2 * (words + state));
    Unfolder unfolder = {.base = graph,
                         .unfolding = unfolding,
                         .code = finer->code,
                         .draft = draft_new(finer->code, work),
                         .labels = NEW_ARRAY(CachedLabel, 1 << LABEL_CACHE_BITS),
                         .key = scratch,
                         .last_key = scratch + words,
                         .last_target = NO_ID,
                         .state = scratch + 2 * words,
                         .successor = scratch + 2 * words + state};
    budget_report(work->budget, "telling objects apart over %zu edges", graph->edge_count);
    const Quotient *quotient = finer->quotient;
    node_code_place(finer->code, quotient_rows(quotient, quotient->nodes[0].sorting), 0,
                    unfolder.key);
    node_code_remember(finer->code, graph->task->initial_state, unfolder.key);
    Draft *draft = &unfolder.draft;
    if (draft_make_room(draft, 1))
        find_or_add_node(&unfolder, 0, 0);
    for (NodeId id = 0;
         id < draft->from_start.count && draft->edges.count <= most_edges && work_tick(work); id++)
        expand(&unfolder, id);
    free(unfolder.labels);
    free(scratch);
    return draft_finish(draft, graph, draft->edges.count <= most_edges, &finer->origins);
}

Unfolding *unfolding_of_product(const Circuit *graph, const Unfolding *unfolding, Circuit *product,
                                uint32_t *taken) {
    Unfolding *own = unfolding_new(unfolding->quotient, &unfolding->stabiliser);
    for (size_t edge = 0; edge < product->edge_count; edge++)
        taken[edge] = (uint32_t)unfolding_origin(unfolding, taken[edge]);
    own->origins = taken;
    product->unpack = graph->unpack;
    product->code = own->code;
    return own;
}

bool circuit_make_concrete(Circuit *graph, const Unfolding *unfolding, Work *work) {
    const Circuit *reduced = unfolding->quotient->circuit;
    Word *packed = WORK_ARRAY(work, Word, (size_t)graph->state_count * reduced->words);
    Word *state = NEW_ARRAY(Word, state_words(graph->task));
    for (NodeId node = 0; node < graph->state_count && work_tick(work); node++) {
        circuit_state(graph, node, state);
        layout_pack(reduced->layout, state, packed + (size_t)node * reduced->words);
        edges_sort(graph->edges + graph->first_edge[node], circuit_degree(graph, node));
    }
    free(state);
    free(graph->packed);
    graph->packed = packed;
    graph->words = reduced->words;
    graph->layout = layout_copy(reduced->layout);
    graph->unpack = NULL;
    graph->code = NULL;
    return !work->failed;
}
