/* The number of plans, in all and by length. */
#include "ddnnf/reason/set.h"

/* Sets `plans` to the walks that end at the flow's time, and tells whether the walks that are one
 * step longer are sure to fit. */
static bool count_ending(const Flow *flow, mpz_t plans) {
    const Circuit *graph = flow->graph;
    const size_t limbs = flow->limbs;
    Limb *ending = NEW_ARRAY(Limb, limbs);
    DoubleLimb top = 0;
    WINDOW_EACH (node, graph, flow->time) {
        const Limb *walks = flow->walks + node * limbs;
        if (circuit_in_time(graph, node, flow->time))
            top += ((DoubleLimb)walks[limbs - 1] + 1) * circuit_degree(graph, node);
        if (circuit_is_goal(graph, node))
            wide_add(ending, walks, limbs);
    }
    mpz_t holder;
    mpz_set(plans, wide_integer(holder, ending, limbs));
    free(ending);
    return top >> GMP_LIMB_BITS == 0;
}

bool planset_ensure_counted(PlanSet *set, Work *work) {
    const Circuit *graph = set->graph;
    Flow *flow = &set->counting;
    if (planset_is_empty(set) || mpz_sgn(set->count))
        return !work->failed;
    if (!flow->graph && !flow_init(flow, graph, 1, work))
        return false;
    while (flow->time <= graph->limit && work_tick(work)) {
        budget_report(work->budget, "counting: plans of %u steps, of up to %u", flow->time,
                      graph->limit);
        if (flow->done || count_ending(flow, set->by_length[flow->time]) || flow_widen(flow, work))
            flow_advance(flow, NULL, work);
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
