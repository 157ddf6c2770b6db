/* An edge's kind is its label's class and its target's key, under the coarser group. A folded node
 * has all of the quotient's edges that are of a kind that its first member has. If every member has
 * as many edges, all of such kinds, then they allow the same real steps. */
#include "ddnnf/reason/symmetry/folding.h"

#include "ddnnf/reason/symmetry/coset_code.h"
#include "ddnnf/reason/symmetry/coset_graph.h"

typedef struct {
    const Circuit *graph;
    CosetCode *fine, *coarse;
    const AtomId *operator_classes; /* by operator */
    CosetGraph result;
    NodeId *folded; /* each node's number in the result, plus one */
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
    coset_code_load(fold->fine, in_quotient, key + 1);
    for (uint32_t at = 0; at < fold->fine->quotient->group->row_count; at++)
        fold->position_of[fold->fine->frame[at]] = (Row)at;
    coset_code_place(fold->coarse, fold->position_of, in_quotient, fold->key);
    const NodeId id = coset_graph_reach(&fold->result, in_quotient, in_quotient,
                                        coset_number(&fold->result, fold->key),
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
    CosetCode *code = fold->coarse;
    const Quotient *quotient = code->quotient;
    const NodeId in_quotient = fold->result.copies.bases.items[id];
    coset_code_load(code, in_quotient, coset_of_node(&fold->result, id));
    EDGES_EACH (edge, quotient->circuit, in_quotient) {
        const size_t origin = (size_t)(edge - quotient->circuit->edges);
        const QuotientStep *step = quotient_step(quotient, origin);
        coset_code_follow(code, step, fold->key);
        const Edge kind =
            kind_of(fold, group_operator_image(quotient->group, code->frame, step->label),
                    copies_find(&fold->result.copies, edge->target,
                                coset_number(&fold->result, fold->key)));
        if (has_edge(fold->kinds.items, fold->kinds.count, kind))
            coset_graph_add_edge(&fold->result, kind, origin);
    }
    copies_end_node(&fold->result.copies);
}

/* Folded nodes come up in the order of their numbers, as both graphs are numbered breadth first. */
static bool agrees(Fold *fold, NodeId node) {
    const Circuit *graph = fold->graph, *reduced = fold->fine->quotient->circuit;
    const Copies *copies = &fold->result.copies;
    if (!coset_graph_make_room(
            &fold->result,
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
                 .result = {coarser->code,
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
    return coset_graph_finish(&fold.result, graph, node == graph->state_count, &coarser->origins);
}
