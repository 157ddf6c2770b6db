#include "ddnnf/reason/company.h"

#include <string.h>

bool company_init(Company *company, const Events *events, bool repeats_only, Work *work) {
    const size_t nodes = events->graph.node_count;
    *company = (Company){.events = events};
    company->holding = WORK_ARRAY(work, Lanes, events->count);
    company->before = WORK_ARRAY(work, Sides, nodes);
    company->before_next = WORK_ARRAY(work, Sides, nodes);
    company->touched = WORK_ARRAY(work, Word, bitset_words(nodes));
    if (!repeats_only) {
        company->with_event = WORK_ARRAY(work, Sides, events->count);
        company->after = WORK_ARRAY(work, Sides, nodes);
    }
    return WORK_RESERVE(work, company->changed, nodes);
}

void company_free(Company *company) {
    free(company->with_event);
    free(company->holding);
    free(company->before);
    free(company->before_next);
    free(company->after);
    free(company->touched);
    free(company->changed.items);
    free(company->undo.items);
    free(company->round_starts.items);
}

/* Applies the changes from `start` on, and leaves in their place what would undo them. */
static void swap_changes(Company *company, size_t start) {
    for (size_t i = start; i < company->undo.count; i++) {
        SidesChange *change = &company->undo.items[i];
        const Sides held = company->after[change->node];
        company->after[change->node] = change->sides;
        change->sides = held;
    }
}

/* Takes `after` from the walks that start at time + 1 to those that start at `time`. */
VECTORISED static bool step_back(Company *company, uint32_t time, Work *work) {
    const PlanGraph *graph = &company->events->graph;
    const size_t start = company->undo.count;
    WINDOW_EACH (node, graph, time) {
        if (!graph_in_time(graph, node, time) || !work_tick(work))
            continue;
        Sides sides = {0};
        if (graph_is_goal(graph, node))
            sides.lacks = company->used;
        EDGES_EACH (edge, graph, node) {
            if (!graph_in_time(graph, edge->target, time + 1))
                continue;
            const Lanes holding = company->holding[edge->label];
            sides.has |= company->after[edge->target].has | holding;
            sides.lacks |= company->after[edge->target].lacks & ~holding;
        }
        if (sides_differ(&sides, &company->after[node]) && WORK_RESERVE(work, company->undo, 1))
            company->undo.items[company->undo.count++] = (SidesChange){node, sides};
    }
    swap_changes(company, start);
    return company->undo.count > start;
}

/* Leaves in `after` the walks of at most `steps` steps. */
static void rewind_after(Company *company, uint32_t steps) {
    while (company->round_starts.count > steps + 1) {
        const size_t start = VECTOR_POP(company->round_starts);
        swap_changes(company, start);
        company->undo.count = start;
    }
}

/* A node whose walks have not changed has nothing new to say: later it has only less time left. */
VECTORISED static void step_forward(Company *company, uint32_t time, Work *work) {
    const PlanGraph *graph = &company->events->graph;
    Lanes repeated = company->repeated;
    VECTOR_EACH (node, company->changed) {
        if (!work_tick(work))
            return;
        const Sides before = company->before[*node];
        EDGES_EACH (edge, graph, *node) {
            if (!graph_in_time(graph, edge->target, time + 1))
                continue;
            const Lanes holding = company->holding[edge->label];
            const Sides so_far = {before.has | holding, before.lacks & ~holding};
            repeated |= before.has & holding;
            sides_unite(&company->before_next[edge->target], &so_far);
            bitset_add(company->touched, edge->target);
            if (!company->after)
                continue;
            const Sides *after = &company->after[edge->target];
            company->with_event[edge->label].has |= so_far.has | after->has;
            company->with_event[edge->label].lacks |= so_far.lacks & after->lacks;
        }
    }
    company->repeated = repeated;
    company->changed.count = 0;
    const size_t words = bitset_words(graph->node_count);
    BITSET_EACH (node, company->touched, words) {
        if (sides_differ(&company->before[node], &company->before_next[node])) {
            company->before[node] = company->before_next[node];
            company->changed.items[company->changed.count++] = (NodeId)node;
        }
    }
    memset(company->touched, 0, words * sizeof *company->touched);
}

static void start_batch(Company *company, size_t first) {
    const Events *events = company->events;
    const size_t nodes = events->graph.node_count;
    lanes_set_first(&company->used, events->atom_count - first);
    company->repeated = (Lanes){0};
    memset(company->holding, 0, events->count * sizeof *company->holding);
    for (size_t lane = 0; lane < LANE_COUNT && first + lane < events->atom_count; lane++)
        VECTOR_EACH (event, events->of_atom[first + lane])
            lanes_add(&company->holding[*event], lane);
    memset(company->before, 0, nodes * sizeof *company->before);
    memset(company->before_next, 0, nodes * sizeof *company->before_next);
    company->before[0].lacks = company->before_next[0].lacks = company->used;
    company->changed.items[0] = 0;
    company->changed.count = 1;
    if (company->after) {
        memset(company->with_event, 0, events->count * sizeof *company->with_event);
        memset(company->after, 0, nodes * sizeof *company->after);
    }
    company->undo.count = company->round_starts.count = 0;
}

bool company_run(Company *company, size_t first, Work *work) {
    const PlanGraph *graph = &company->events->graph;
    const uint32_t limit = graph->limit;
    start_batch(company, first);
    bool changing = true;
    for (uint32_t time = limit; company->after && time > 0 && !work->failed; time--) {
        VECTOR_PUSH(company->round_starts, company->undo.count);
        if (changing || time < graph->first_recurring)
            changing = step_back(company, time, work);
    }
    for (uint32_t time = 0; time < limit && company->changed.count && !work->failed; time++) {
        rewind_after(company, limit - time - 1);
        step_forward(company, time, work);
    }
    return !work->failed;
}
