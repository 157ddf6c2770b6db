#include "ddnnf/reason/graph/product.h"

#include "ddnnf/reason/graph/copies.h"
#include "ddnnf/trim.h"

typedef struct {
    Circuit base;
    PlanAutomaton automaton;
    uint32_t limit;
    bool labels_by_origin; /* labels are then positions among the base's edges, until the end */
    bool is_narrower;
    Copies copies; /* tagged with the automaton's states; to_goal is only a lower bound */
    IdVector layer_ends;
} Product;

static void expand(Product *product, NodeId id) {
    const Circuit *base = &product->base;
    const PlanAutomaton *automaton = &product->automaton;
    Copies *copies = &product->copies;
    const NodeId node = copies->bases.items[id];
    const uint32_t from = copies->tags.items[id], step = copies->from_start.items[id] + 1U;
    if (!copies_make_room(copies, circuit_degree(base, node)))
        return;
    if (circuit_is_goal(base, node) && from != PLAN_ACCEPTED && automaton->accepts &&
        !automaton->accepts(automaton->context, from, node)) {
        copies->to_goal.items[id] = 1;
        product->is_narrower = true;
    }
    const size_t lead = circuit_lead(base, node);
    EDGES_EACH (edge, base, node) {
        copies_prefetch(copies, base, edge, lead);
        const uint32_t to_goal = base->to_goal[edge->target];
        if (step + to_goal > product->limit)
            continue;
        const uint32_t to =
            from == PLAN_ACCEPTED ? from : automaton->advance(automaton->context, from, edge, step);
        product->is_narrower |= to == PLAN_REJECTED;
        if (to == PLAN_REJECTED)
            continue;
        const uint32_t label =
            product->labels_by_origin ? (uint32_t)(edge - base->edges) : edge->label;
        copies_add_edge(copies,
                        (Edge){label, copies_reach(copies, edge->target, to, step, to_goal)});
    }
    copies_end_node(copies);
}

static void explore(Product *product, Work *work) {
    Copies *copies = &product->copies;
    if (product->automaton.start != PLAN_REJECTED && copies_make_room(copies, 1))
        copies_reach(copies, 0, product->automaton.start, 0, product->base.to_goal[0]);
    for (NodeId id = 0; id < copies_count(copies) && !work->failed;) {
        VECTOR_PUSH(product->layer_ends, copies_count(copies));
        for (; id < VECTOR_LAST(product->layer_ends) &&
               circuit_visit(&product->base, copies->bases.items[id], 12, work);
             id++)
            expand(product, id);
    }
    copies_close(copies);
}

static Circuit *live_part(Product *product, Work *work) {
    const Circuit *base = &product->base;
    Copies *copies = &product->copies;
    const ExplicitGraph graph = {
        .task = base->task,
        .node_count = copies_count(copies),
        .first_edge = copies->first_edge.items,
        .edges = copies->edges.items,
        .bounds = copies->to_goal.items,
        .states = base->packed,
        .words = base->words,
        .layout = base->layout,
        .state_of = copies->bases.items,
        .layer_ends = {product->layer_ends.items, (uint32_t)product->layer_ends.count}};
    copies->edges.items = NULL;
    Circuit *live;
    if (!circuit_from_ordered_graph(&graph, product->limit, work, &live))
        return NULL;
    live->horizon = base->horizon;
    live->unpack = base->unpack;
    live->code = base->code;
    return live;
}

static uint32_t *restore_labels(const Circuit *base, Circuit *live, Work *work) {
    uint32_t *origins = WORK_ARRAY(work, uint32_t, live->edge_count);
    for (size_t edge = 0; origins && edge < live->edge_count; edge++) {
        origins[edge] = live->edges[edge].label;
        live->edges[edge].label = base->edges[origins[edge]].label;
    }
    return origins;
}

Circuit *circuit_product(const Circuit *graph, const PlanAutomaton *automaton, uint32_t limit,
                         uint32_t **origins, Work *work) {
    const bool is_narrower = limit < graph->limit || automaton->start == PLAN_REJECTED;
    if (automaton->start == PLAN_ACCEPTED && !is_narrower)
        return NULL;
    Product product = {
        *graph,      *automaton,
        limit,       origins != NULL,
        is_narrower, .copies = copies_new(graph->state_count, automaton->most_nodes, work)};
    explore(&product, work);
    Circuit *live = product.is_narrower && !work->failed ? live_part(&product, work) : NULL;
    copies_free(&product.copies);
    free(product.layer_ends.items);
    if (live && origins)
        *origins = restore_labels(graph, live, work);
    if (!work->failed)
        return live;
    circuit_free(live);
    return NULL;
}
