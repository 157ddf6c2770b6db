/* The operators that can be a given step. */
#include "ddnnf/reason/symmetry/views.h"

/* Sets, for each operator that can be next, the fewest steps after it plus one. */
static void find_steps_left(const Flow *flow, uint32_t *steps_left, Work *work) {
    const Circuit *graph = flow->graph;
    WINDOW_EACH (node, graph, flow->time) {
        if (!flow_reaches(flow, node) || !circuit_visit(graph, node, 2, work))
            continue;
        EDGES_EACH (edge, graph, node) {
            uint32_t *fewest = &steps_left[edge->label];
            if (circuit_in_time(graph, edge->target, flow->time + 1) &&
                (!*fewest || graph->to_goal[edge->target] < *fewest))
                *fewest = graph->to_goal[edge->target] + 1U;
        }
    }
}

/* For each operator. */
typedef struct {
    uint32_t *steps_left;
    Limb *plans;
} StepTable;

static void fill_table(PlanSet *set, uint32_t step, StepTable *table, Work *work) {
    const Circuit *graph = set->graph;
    Flow flow = {0};
    BackwardCounts after;
    if (planset_ensure_counted(set, work) && flow_init(&flow, graph, count_limbs(set), work) &&
        backward_counts_find_one(&after, graph, step, work)) {
        node_counts_spread(&after.at[step], flow.completions, flow.limbs);
        backward_counts_free(&after);
        while (flow.time + 1 < step && work_poll(work))
            flow_advance(&flow, NULL, work);
        table->steps_left = WORK_ARRAY(work, uint32_t, graph->task->operator_count);
        table->plans = WORK_ARRAY(work, Limb, graph->task->operator_count * flow.limbs);
        find_steps_left(&flow, table->steps_left, work);
        flow_advance(&flow, table->plans, work);
    }
    flow_free(&flow);
}

/* Adds up each class at its first operator. No plan has two operators at one step, so sums fit. */
static void add_classes(const Views *views, const AtomId *classes, uint32_t step, StepTable *totals,
                        Work *work) {
    const uint32_t facts = views->set->graph->task->fact_count;
    StepTable shown = {0};
    fill_table(views->view, step, &shown, work);
    const size_t limbs = count_limbs(views->view);
    IdVector members = views_members(views, false);
    VECTOR_EACH (id, members) {
        if (work->failed || !shown.steps_left || !totals->steps_left || !shown.steps_left[*id])
            continue;
        const OperatorId first = classes[facts + *id] - facts;
        if (!totals->steps_left[first] || shown.steps_left[*id] < totals->steps_left[first])
            totals->steps_left[first] = shown.steps_left[*id];
        wide_add(totals->plans + first * limbs, shown.plans + *id * limbs, limbs);
    }
    free(members.items);
    free(shown.steps_left);
    free(shown.plans);
}

static void list_steps(PlanSet *set, uint32_t step, NextSteps *next, Work *work) {
    const Task *task = set->graph->task;
    const size_t limbs = count_limbs(set);
    AtomId *classes = planset_atom_classes(set);
    StepTable totals = {WORK_ARRAY(work, uint32_t, task->operator_count),
                        WORK_ARRAY(work, Limb, task->operator_count * limbs)};
    for (Views views = views_new(set, classes, first_atoms(task, classes, false));
         views_next(&views, work);)
        add_classes(&views, classes, step, &totals, work);
    uint32_t *sizes = NEW_ARRAY(uint32_t, task->operator_count);
    for (OperatorId id = 0; id < task->operator_count; id++)
        sizes[classes[task->fact_count + id] - task->fact_count]++;
    for (OperatorId id = 0; totals.steps_left && id < task->operator_count && !work->failed; id++) {
        const OperatorId first = classes[task->fact_count + id] - task->fact_count;
        if (!totals.steps_left[first])
            continue;
        mpz_t holder;
        VECTOR_PUSH(next->steps, (NextStep){.id = id, .steps_left = totals.steps_left[first] - 1});
        mpz_init(VECTOR_LAST(next->steps).plans);
        mpz_divexact_ui(VECTOR_LAST(next->steps).plans,
                        wide_integer(holder, totals.plans + first * limbs, limbs), sizes[first]);
    }
    free(sizes);
    free(totals.steps_left);
    free(totals.plans);
    free(classes);
}

bool planset_next(PlanSet *set, uint32_t step, Budget *budget, NextSteps *next, Error *error) {
    const Circuit *graph = set->graph;
    *next = (NextSteps){.can_stop = !planset_is_empty(set) && graph->to_goal[0] < step};
    if (planset_is_empty(set) || step > graph->limit)
        return true;
    Work work = {.budget = budget, .error = error};
    set = planset_unfolded_if_small(set, &work);
    if (planset_ensure_counted(set, &work))
        list_steps(set, step, next, &work);
    if (work.failed)
        next_steps_free(next);
    return !work.failed;
}

void next_steps_free(NextSteps *next) {
    VECTOR_EACH (step, next->steps)
        mpz_clear(step->plans);
    free(next->steps.items);
    *next = (NextSteps){0};
}
