/* The operators that can be a given step. */
#include "ddnnf/reason/set.h"

/* Sets, for each operator that can be next, the fewest steps after it plus one. */
static void find_steps_left(const Flow *flow, uint32_t *steps_left, Work *work) {
    const Circuit *graph = flow->graph;
    WINDOW_EACH (node, graph, flow->time) {
        if (!flow_reaches(flow, node) || !work_tick(work))
            continue;
        EDGES_EACH (edge, graph, node) {
            uint32_t *fewest = &steps_left[edge->label];
            if (circuit_in_time(graph, edge->target, flow->time + 1) &&
                (!*fewest || graph->to_goal[edge->target] < *fewest))
                *fewest = graph->to_goal[edge->target] + 1U;
        }
    }
}

static void list_steps(Flow *flow, NextSteps *next, Work *work) {
    const uint32_t operators = flow->graph->task->operator_count;
    uint32_t *steps_left = WORK_ARRAY(work, uint32_t, operators);
    Limb *plans = WORK_ARRAY(work, Limb, operators * flow->limbs);
    find_steps_left(flow, steps_left, work);
    flow_advance(flow, plans, work);
    for (OperatorId id = 0; id < operators && !work->failed; id++) {
        if (!steps_left[id])
            continue;
        mpz_t holder;
        VECTOR_PUSH(next->steps, (NextStep){.id = id, .steps_left = steps_left[id] - 1});
        mpz_init_set(VECTOR_LAST(next->steps).plans,
                     wide_integer(holder, plans + id * flow->limbs, flow->limbs));
    }
    free(plans);
    free(steps_left);
}

bool planset_next(PlanSet *set, uint32_t step, Budget *budget, NextSteps *next, Error *error) {
    const Circuit *graph = set->graph;
    *next = (NextSteps){.can_stop = !planset_is_empty(set) && graph->to_goal[0] < step};
    if (planset_is_empty(set) || step > graph->limit)
        return true;
    Work work = {.budget = budget, .error = error};
    Flow flow = {0};
    Rounds after;
    if (planset_ensure_counted(set, &work) && flow_init(&flow, graph, count_limbs(set), &work) &&
        rounds_find_one(&after, graph, step, &work)) {
        round_spread(&after.at[step], flow.completions, flow.limbs);
        rounds_free(&after);
        while (flow.time + 1 < step && work_tick(&work))
            flow_advance(&flow, NULL, &work);
        list_steps(&flow, next, &work);
    }
    flow_free(&flow);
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
