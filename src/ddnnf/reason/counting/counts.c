/* The number of plans, in all and by length. */
#include "ddnnf/reason/set.h"

bool planset_ensure_counted(PlanSet *set, Work *work) {
    const Circuit *graph = set->graph;
    Flow *flow = &set->counting;
    if (planset_is_empty(set) || mpz_sgn(set->count))
        return !work->failed;
    if (!flow->graph && !flow_init(flow, graph, 1, work))
        return false;
    mpz_set_ui(set->by_length[0], circuit_is_goal(graph, 0));
    while (flow->time < graph->limit && work_poll(work)) {
        budget_report(work->budget, "counting: plans of %u steps, of up to %u", flow->time + 1,
                      graph->limit);
        flow_advance(flow, NULL, work);
        if (!work->failed)
            flow_ended(flow, set->by_length[flow->time]);
    }
    if (work->failed)
        return false;
    flow_free(flow);
    for (uint32_t length = 0; length <= graph->limit; length++)
        mpz_add(set->count, set->count, set->by_length[length]);
    return true;
}

bool planset_count(PlanSet *set, Budget *budget, mpz_t count, Error *error) {
    if (!planset_ensure_counted(set, &(Work){.budget = budget, .error = error}))
        return false;
    mpz_set(count, set->count);
    return true;
}

bool planset_lengths(PlanSet *set, Budget *budget, mpz_t *by_length, Error *error) {
    if (!planset_ensure_counted(set, &(Work){.budget = budget, .error = error}))
        return false;
    for (uint32_t length = 0; length <= set->graph->horizon; length++)
        if (length <= set->graph->limit)
            mpz_set(by_length[length], set->by_length[length]);
        else
            mpz_set_ui(by_length[length], 0);
    return true;
}
