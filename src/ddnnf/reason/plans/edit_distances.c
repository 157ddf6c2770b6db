#include "ddnnf/reason/plans/edit_distances.h"

/* Larger distances are cut off here, which leaves room to add one. */
enum { FARTHEST = UINT16_MAX - 1 };

/* For each operator the steps of the sketch that are of its class, as linked lists. */
typedef struct {
    uint32_t *first, *next;
} Matches;

static Matches matches_new(const PlanSet *set, IdList steps) {
    const Task *task = set->graph->task;
    AtomId *classes =
        set->unfolding ? stabiliser_classes(&set->unfolding->stabiliser) : atoms_apart(task);
    const AtomId *class_of = classes + task->fact_count;
    const Matches matches = {ids_new_unset(task->operator_count), ids_new_unset(steps.count)};
    for (uint32_t i = 0; i < steps.count; i++) {
        uint32_t *first = &matches.first[class_of[steps.items[i]] - task->fact_count];
        matches.next[i] = *first;
        *first = i;
    }
    for (OperatorId id = 0; id < task->operator_count; id++)
        matches.first[id] = matches.first[class_of[id] - task->fact_count];
    free(classes);
    return matches;
}

static uint16_t lesser(uint16_t a, uint16_t b) {
    return a < b ? a : b;
}

static void fill_row(const EditDistances *table, const Sketch *sketch, const Matches *matches,
                     NodeId node, uint32_t time) {
    const Circuit *graph = table->graph;
    const size_t width = table->width;
    uint16_t *restrict row = edit_distances_row(table, node, time);
    for (size_t i = 0; i < width; i++)
        row[i] = FARTHEST;
    if (sketch_may_end(sketch, graph, node, time))
        row[width - 1] = 0;
    EDGES_EACH (edge, graph, node) {
        if (!circuit_in_time(graph, edge->target, time + 1))
            continue;
        const uint16_t *restrict later = edit_distances_row(table, edge->target, time + 1);
        for (size_t i = 0; i < width; i++)
            row[i] = lesser(row[i], (uint16_t)(later[i] + 1));
        for (uint32_t i = matches->first[edge->label]; i != NO_ID; i = matches->next[i])
            row[i] = lesser(row[i], later[i + 1]);
    }
    for (size_t i = width - 1; i-- > 0;)
        row[i] = lesser(row[i], (uint16_t)(row[i + 1] + 1));
}

EditDistances edit_distances_new(const PlanSet *set, const Sketch *sketch, Work *work) {
    const Circuit *graph = set->graph;
    EditDistances table = {graph, (size_t)sketch->steps.count + 1,
                           WORK_ARRAY(work, size_t, graph->state_count), NULL};
    if (work->failed)
        return table;
    size_t rows = 0;
    for (NodeId node = 0; node < graph->state_count; node++) {
        table.first_row[node] = rows;
        rows += graph->limit + 1 - graph->to_goal[node] - graph->from_start[node];
    }
    Error refusal = {0};
    table.distances = budget_alloc(work->budget, rows * table.width, sizeof(uint16_t), &refusal);
    error_clear(&refusal);
    const Matches matches = matches_new(set, sketch->steps);
    for (uint32_t time = graph->limit + 1; table.distances && !work->failed && time-- > 0;)
        LIVE_EACH (node, graph, time)
            if (circuit_visit(graph, node, 4 + table.width / 2, work))
                fill_row(&table, sketch, &matches, node, time);
    free(matches.first);
    free(matches.next);
    return table;
}

void edit_distances_free(EditDistances *table) {
    free(table->first_row);
    free(table->distances);
}
