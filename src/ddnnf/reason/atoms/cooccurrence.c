#include "ddnnf/reason/atoms/cooccurrence.h"

#include <string.h>

bool cooccurrence_init(Cooccurrence *cooccurrence, const Events *events, CooccurrenceResult wanted,
                       Work *work) {
    const size_t nodes = events->graph.state_count;
    *cooccurrence = (Cooccurrence){.events = events};
    cooccurrence->holding = WORK_LINES(work, Lanes, events->count);
    cooccurrence->before = WORK_LINES(work, Sides, nodes);
    cooccurrence->before_next = WORK_LINES(work, Sides, nodes);
    cooccurrence->touched = WORK_ARRAY(work, Word, bitset_words(nodes));
    if (wanted == FIND_BETWEEN)
        cooccurrence->between = WORK_LINES(work, Lanes, nodes);
    if (wanted == FIND_WITH_EVENT)
        cooccurrence->with_event = WORK_LINES(work, Sides, events->count);
    if (wanted != FIND_REPEATED_ONLY)
        cooccurrence->after = WORK_LINES(work, Sides, nodes);

    return WORK_RESERVE(work, cooccurrence->changed, nodes);
}

void cooccurrence_free(Cooccurrence *cooccurrence) {
    work_free_lines(cooccurrence->with_event);
    work_free_lines(cooccurrence->between);
    work_free_lines(cooccurrence->holding);
    work_free_lines(cooccurrence->before);
    work_free_lines(cooccurrence->before_next);
    work_free_lines(cooccurrence->after);
    free(cooccurrence->touched);
    free(cooccurrence->changed.items);
    free(cooccurrence->undo.items);
    free(cooccurrence->round_starts.items);
}

/* Applies the changes from `start` on, and leaves in their place what would undo them. */
static void swap_changes(Cooccurrence *cooccurrence, size_t start) {
    for (size_t i = start; i < cooccurrence->undo.count; i++) {
        SidesChange *change = &cooccurrence->undo.items[i];
        const Sides held = cooccurrence->after[change->node];
        cooccurrence->after[change->node] = change->sides;
        change->sides = held;
    }
}

/* Takes `after` from the walks that start at time + 1 to those that start at `time`. */
VECTORISED static bool step_back(Cooccurrence *cooccurrence, uint32_t time, Work *work) {
    const Circuit *graph = &cooccurrence->events->graph;
    const size_t start = cooccurrence->undo.count;
    WINDOW_EACH (node, graph, time) {
        if (!circuit_in_time(graph, node, time) || !work_tick(work))
            continue;
        Sides sides = {0};
        if (circuit_is_goal(graph, node))
            sides.lacks = cooccurrence->used;
        EDGES_EACH (edge, graph, node) {
            if (!circuit_in_time(graph, edge->target, time + 1))
                continue;
            const Lanes holding = cooccurrence->holding[edge->label];
            sides.has |= cooccurrence->after[edge->target].has | holding;
            sides.lacks |= cooccurrence->after[edge->target].lacks & ~holding;
        }
        if (sides_differ(&sides, &cooccurrence->after[node]) &&
            WORK_RESERVE(work, cooccurrence->undo, 1))
            cooccurrence->undo.items[cooccurrence->undo.count++] = (SidesChange){node, sides};
    }
    swap_changes(cooccurrence, start);
    return cooccurrence->undo.count > start;
}

/* Leaves in `after` the walks of at most `steps` steps. */
static void rewind_after(Cooccurrence *cooccurrence, uint32_t steps) {
    while (cooccurrence->round_starts.count > steps + 1) {
        const size_t start = VECTOR_POP(cooccurrence->round_starts);
        swap_changes(cooccurrence, start);
        cooccurrence->undo.count = start;
    }
}

/* Only nodes whose lanes changed are expanded: the others gave all they have at an earlier time. */
VECTORISED static void step_forward(Cooccurrence *cooccurrence, uint32_t time, Work *work) {
    const Circuit *graph = &cooccurrence->events->graph;
    Lanes repeated = cooccurrence->repeated;
    VECTOR_EACH (node, cooccurrence->changed) {
        if (!work_tick(work))
            return;
        const Sides before = cooccurrence->before[*node];
        EDGES_EACH (edge, graph, *node) {
            if (!circuit_in_time(graph, edge->target, time + 1))
                continue;
            const Lanes holding = cooccurrence->holding[edge->label];
            const Sides so_far = {before.has | holding, before.lacks & ~holding};
            repeated |= before.has & holding;
            sides_unite(&cooccurrence->before_next[edge->target], &so_far);
            bitset_add(cooccurrence->touched, edge->target);
            if (!cooccurrence->after)
                continue;
            const Sides *after = &cooccurrence->after[edge->target];
            if (cooccurrence->between) {
                cooccurrence->between[edge->target] |= so_far.has & after->has;
                continue;
            }
            cooccurrence->with_event[edge->label].has |= so_far.has | after->has;
            cooccurrence->with_event[edge->label].lacks |= so_far.lacks & after->lacks;
        }
    }
    cooccurrence->repeated = repeated;
    cooccurrence->changed.count = 0;
    const size_t words = bitset_words(graph->state_count);
    BITSET_EACH (node, cooccurrence->touched, words) {
        if (sides_differ(&cooccurrence->before[node], &cooccurrence->before_next[node])) {
            cooccurrence->before[node] = cooccurrence->before_next[node];
            cooccurrence->changed.items[cooccurrence->changed.count++] = (NodeId)node;
        }
    }
    memset(cooccurrence->touched, 0, words * sizeof *cooccurrence->touched);
}

static void start_batch(Cooccurrence *cooccurrence, size_t first) {
    const Events *events = cooccurrence->events;
    const size_t nodes = events->graph.state_count;
    lanes_set_first(&cooccurrence->used, events->atom_count - first);
    cooccurrence->repeated = (Lanes){0};
    memset(cooccurrence->holding, 0, events->count * sizeof *cooccurrence->holding);
    for (size_t lane = 0; lane < LANE_COUNT && first + lane < events->atom_count; lane++)
        VECTOR_EACH (event, events->of_atom[first + lane])
            lanes_add(&cooccurrence->holding[*event], lane);
    memset(cooccurrence->before, 0, nodes * sizeof *cooccurrence->before);
    memset(cooccurrence->before_next, 0, nodes * sizeof *cooccurrence->before_next);
    cooccurrence->before[0].lacks = cooccurrence->before_next[0].lacks = cooccurrence->used;
    cooccurrence->changed.items[0] = 0;
    cooccurrence->changed.count = 1;
    if (cooccurrence->with_event)
        memset(cooccurrence->with_event, 0, events->count * sizeof *cooccurrence->with_event);
    if (cooccurrence->between)
        memset(cooccurrence->between, 0, nodes * sizeof *cooccurrence->between);
    if (cooccurrence->after)
        memset(cooccurrence->after, 0, nodes * sizeof *cooccurrence->after);
    cooccurrence->undo.count = cooccurrence->round_starts.count = 0;
}

bool cooccurrence_run(Cooccurrence *cooccurrence, size_t first, Work *work) {
    const Circuit *graph = &cooccurrence->events->graph;
    const uint32_t limit = graph->limit;
    start_batch(cooccurrence, first);
    bool changing = true;
    for (uint32_t time = limit; cooccurrence->after && time > 0 && !work->failed; time--) {
        VECTOR_PUSH(cooccurrence->round_starts, cooccurrence->undo.count);
        if (changing || time < graph->first_recurring)
            changing = step_back(cooccurrence, time, work);
    }
    for (uint32_t time = 0; time < limit && cooccurrence->changed.count && !work->failed; time++) {
        rewind_after(cooccurrence, limit - time - 1);
        step_forward(cooccurrence, time, work);
    }
    return !work->failed;
}
