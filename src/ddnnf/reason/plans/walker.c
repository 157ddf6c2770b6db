#include "ddnnf/reason/plans/walker.h"

#include "ddnnf/trim.h"

/* Rows of one block can be exchanged freely. The node's edges assume the order of their cells. */
static void order_blocks(const Unfolding *lifting, WalkerStop *stop) {
    const Quotient *quotient = lifting->quotient;
    const Row *blocks = quotient_rows(quotient, quotient->nodes[stop->in_quotient].blocks);
    const Row *cell_of = lifting->stabiliser.cell_of;
    for (uint32_t sorted = 1; sorted < quotient->group->row_count; sorted++)
        for (uint32_t at = sorted;
             at > blocks[sorted] && cell_of[stop->frame[at - 1]] > cell_of[stop->frame[at]]; at--)
            rows_exchange(stop->frame, at - 1, at);
}

/* `before` is the frame that the move starts from. */
static void lift_steps(const Walker *walker, WalkerStop *stop, const Row *before, uint32_t move) {
    const Circuit *graph = walker->graph;
    Quotient *quotient = walker->lifting->quotient;
    quotient_annotate(quotient, stop->in_quotient);
    if (!stop->frame)
        stop->frame = group_identity(quotient->group);
    const Row *moved = quotient_rows(quotient, move);
    for (uint32_t at = 0; at < quotient->group->row_count; at++)
        stop->frame[moved[at]] = before[at];
    order_blocks(walker->lifting, stop);
    stop->steps.count = 0;
    for (uint32_t offset = 0; offset < circuit_degree(graph, stop->node); offset++) {
        const size_t origin =
            unfolding_origin(walker->lifting, graph->first_edge[stop->node] + offset);
        const OperatorId label = quotient_step(quotient, origin)->label;
        VECTOR_PUSH(stop->steps,
                    (Edge){group_operator_image(quotient->group, stop->frame, label), offset});
    }
    ticks_add(30 * stop->steps.count + 4 * (size_t)quotient->group->row_count);
    edges_sort(stop->steps.items, stop->steps.count);
}

Walker walker_new(const Circuit *graph, const Unfolding *unfolding) {
    Walker walker = {.graph = graph};
    VECTOR_PUSH(walker.stops, (WalkerStop){0});
    if (unfolding && unfolding->quotient->group->row_count) {
        walker.lifting = unfolding;
        Row *identity = group_identity(unfolding->quotient->group);
        lift_steps(&walker, walker.stops.items, identity, unfolding->quotient->nodes[0].sorting);
        free(identity);
    }
    return walker;
}

void walker_free(Walker *walker) {
    VECTOR_EACH (stop, walker->stops) {
        free(stop->steps.items);
        free(stop->frame);
    }
    free(walker->stops.items);
    free(walker->plan.items);
}

void walker_take(Walker *walker, size_t choice) {
    const Edge *edge = walker_edge(walker, choice);
    if (walker->stops.count == walker->plan.count + 1)
        VECTOR_PUSH(walker->stops, (WalkerStop){0});
    WalkerStop *from = &walker->stops.items[walker->plan.count], *to = from + 1;
    from->taken = choice;
    to->node = edge->target;
    ticks_add(10);
    VECTOR_PUSH(walker->plan, walker_step(walker, choice));
    if (!walker->lifting)
        return;
    const Quotient *quotient = walker->lifting->quotient;
    const size_t origin = unfolding_origin(walker->lifting, (size_t)(edge - walker->graph->edges));
    to->in_quotient = quotient->circuit->edges[origin].target;
    lift_steps(walker, to, from->frame, quotient_step(quotient, origin)->move);
}
