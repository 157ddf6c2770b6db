/* An edge's kind is its label's class and its target's key, under the coarser group. A folded node
 * has all of the quotient's edges that are of a kind that its first member has. If every member has
 * as many edges, all of such kinds, then they allow the same real steps. */
#include "ddnnf/reason/symmetry/folding.h"

#include "ddnnf/reason/symmetry/draft.h"
#include "ddnnf/reason/symmetry/node_code.h"

typedef struct {
    const Circuit *graph;
    NodeCode *fine, *coarse;
    const AtomId *operator_classes; /* by operator */
    Draft draft;
    NodeId *folded; /* each node's number in the draft, plus one */
    Word *key;
    Row *position_of;
    VECTOR(Edge) kinds; /* of the node at hand, without repeats */
} Fold;

static NodeId fold_node(Fold *fold, NodeId node) {
    const Circuit *graph = fold->graph;
    if (fold->folded[node])
        return fold->folded[node] - 1;
    const Word *key = graph->packed + (size_t)node * graph->words;
    const NodeId in_quotient = (NodeId)key[0];
    node_code_load(fold->fine, in_quotient, key + 1);
    for (uint32_t at = 0; at < fold->fine->quotient->group->row_count; at++)
        fold->position_of[fold->fine->frame[at]] = (Row)at;
    node_code_place(fold->coarse, fold->position_of, in_quotient, fold->key);
    const NodeId id =
        draft_reach(&fold->draft, in_quotient, in_quotient, draft_number(&fold->draft, fold->key),
                    graph->from_start[node], graph->to_goal[node]);
    fold->folded[node] = id + 1;
    return id;
}

static Edge kind_of(const Fold *fold, OperatorId label, NodeId target) {
    return (Edge){fold->operator_classes[label] - fold->graph->task->fact_count, target};
}

static bool has_edge(const Edge *edges, size_t count, Edge edge) {
    for (size_t i = 0; i < count; i++)
        if (edges[i].label == edge.label && edges[i].target == edge.target)
            return true;
    return false;
}

static void add_edges(Fold *fold, NodeId id) {
    NodeCode *code = fold->coarse;
    const Quotient *quotient = code->quotient;
    const NodeId in_quotient = fold->draft.copies.bases.items[id];
    node_code_load(code, in_quotient, draft_coset(&fold->draft, id));
    EDGES_EACH (edge, quotient->circuit, in_quotient) {
        const size_t origin = (size_t)(edge - quotient->circuit->edges);
        const QuotientStep *step = quotient_step(quotient, origin);
        node_code_follow(code, step, fold->key);
        const Edge kind = kind_of(
            fold, group_operator_image(quotient->group, code->frame, step->label),
            copies_find(&fold->draft.copies, edge->target, draft_number(&fold->draft, fold->key)));
        if (has_edge(fold->kinds.items, fold->kinds.count, kind))
            draft_add_edge(&fold->draft, kind, origin);
    }
    copies_end_node(&fold->draft.copies);
}

/* Folded nodes come up in the order of their numbers, as both graphs are numbered breadth first. */
static bool agrees(Fold *fold, NodeId node) {
    const Circuit *graph = fold->graph, *reduced = fold->fine->quotient->circuit;
    const Copies *copies = &fold->draft.copies;
    if (!draft_make_room(
            &fold->draft,
            circuit_degree(reduced, (NodeId)graph->packed[(size_t)node * graph->words]) + 1))
        return false;
    const NodeId id = fold_node(fold, node);
    fold->kinds.count = 0;
    EDGES_EACH (edge, graph, node) {
        const Edge kind = kind_of(fold, edge->label, fold_node(fold, edge->target));
        if (!has_edge(fold->kinds.items, fold->kinds.count, kind))
            VECTOR_PUSH(fold->kinds, kind);
    }
    if (copies->work->failed)
        return false;
    if (id + 1 == copies->first_edge.count)
        add_edges(fold, id);
    /* The folded node has every edge of each of its kinds, so this one has at most as many. */
    const size_t first = copies->first_edge.items[id], end = copies->first_edge.items[id + 1];
    VECTOR_EACH (kind, fold->kinds)
        if (!has_edge(copies->edges.items + first, end - first, *kind))
            return false;
    return end - first == circuit_degree(graph, node) &&
           copies->to_goal.items[id] == graph->to_goal[node];
}

Circuit *circuit_fold(const Circuit *graph, const Unfolding *unfolding, Unfolding *coarser,
                      Work *work) {
    AtomId *classes = stabiliser_classes(&coarser->stabiliser);
    Fold fold = {.graph = graph,
                 .fine = unfolding->code,
                 .coarse = coarser->code,
                 .operator_classes = classes + graph->task->fact_count,
                 .draft = {coarser->code,
                           .copies = copies_new(coarser->quotient->circuit->state_count, 0, work)},
                 .folded = WORK_ARRAY(work, NodeId, graph->state_count),
                 .key = NEW_ARRAY(Word, coarser->code->words),
                 .position_of = group_identity(coarser->quotient->group)};
    NodeId node = 0;
    while (node < graph->state_count &&
           circuit_visit(graph, node, 20 + 2 * coarser->quotient->group->row_count, work) &&
           agrees(&fold, node))
        node++;
    free(fold.folded);
    free(fold.key);
    free(fold.position_of);
    free(fold.kinds.items);
    free(classes);
    return draft_finish(&fold.draft, graph, node == graph->state_count, &coarser->origins);
}
