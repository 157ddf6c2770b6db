/* The number of plans, in all and by length. */
#include "ddnnf/reason/counting/flow.h"

bool planset_ensure_counted(PlanSet *set, Work *work) {
    if (planset_is_empty(set) || mpz_sgn(set->count))
        return true;
    budget_report(work->budget, "counting plans over %zu edges", set->graph.edge_count);
    Round first;
    if (!round_at(&set->graph, 0, &first, work))
        return false;
    mpz_t holder;
    mpz_set(set->count, wide_integer(holder, round_find(&first, 0), first.limbs));
    round_free(&first);
    return true;
}

static void add_ending_here(const Flow *flow, Limb *plans) {
    WINDOW_EACH (node, flow->graph, flow->time)
        if (graph_is_goal(flow->graph, node))
            wide_add(plans, flow->walks + node * flow->limbs, flow->limbs);
}

bool planset_ensure_lengths(PlanSet *set, Work *work) {
    if (set->by_length)
        return true;
    if (!planset_ensure_counted(set, work))
        return false;
    const PlanGraph *graph = &set->graph;
    const size_t limbs = count_limbs(set);
    Limb *by_length = WORK_ARRAY(work, Limb, (graph->circuit->horizon + 1) * limbs);
    Flow flow = {0};
    if (!work->failed && !planset_is_empty(set) && graph->to_goal[0] == graph->limit)
        mpn_copyi(by_length + graph->limit * limbs, mpz_limbs_read(set->count), (mp_size_t)limbs);
    else if (!planset_is_empty(set) && flow_init(&flow, set, graph, work))
        for (; flow.time <= graph->limit && work_tick(work); flow_advance(&flow, NULL, work))
            add_ending_here(&flow, by_length + flow.time * limbs);
    flow_free(&flow);
    if (work->failed)
        free(by_length);
    else
        set->by_length = by_length;
    return !work->failed;
}

mpz_srcptr plans_of_length(const PlanSet *set, uint32_t length, mpz_t holder) {
    return wide_integer(holder, set->by_length + length * count_limbs(set), count_limbs(set));
}

bool planset_count(PlanSet *set, Budget *budget, mpz_t count, Error *error) {
    if (!planset_ensure_counted(set, &(Work){.budget = budget, .error = error}))
        return false;
    mpz_set(count, set->count);
    return true;
}

bool planset_lengths(PlanSet *set, Budget *budget, mpz_t *by_length, Error *error) {
    if (!planset_ensure_lengths(set, &(Work){.budget = budget, .error = error}))
        return false;
    mpz_t holder;
    for (uint32_t length = 0; length <= set->graph.circuit->horizon; length++)
        mpz_set(by_length[length], plans_of_length(set, length, holder));
    return true;
}
