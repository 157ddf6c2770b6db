/* One flow through the graph gives the plans of all timed atoms. */
#include "ddnnf/reason/counting/shares.h"
#include "task/state.h"

#include <string.h>

/* A flow whose completions are kept in step with its time. */
typedef struct {
    Flow flow;
    BackwardCounts completions;
} TimedFlow;

static bool timed_flow_init(TimedFlow *timed, const Circuit *graph, size_t limbs, Work *work) {
    timed->completions = (BackwardCounts){0};
    return flow_init(&timed->flow, graph, limbs, work) &&
           backward_counts_ensure(&timed->completions, graph, (PlanLengths){graph->limit, false},
                                  work);
}

/* False when there is no further step. */
static bool timed_flow_advance(TimedFlow *timed, Limb *by_label, Work *work) {
    Flow *flow = &timed->flow;
    if (flow->time == flow->graph->limit || !work_poll(work))
        return false;
    NodeCounts *after = &timed->completions.at[flow->time + 1];
    node_counts_spread(after, flow->completions, flow->limbs);
    node_counts_free(after);
    flow_advance(flow, by_label, work);
    return !work->failed;
}

static void timed_flow_free(TimedFlow *timed) {
    flow_free(&timed->flow);
    backward_counts_free(&timed->completions);
}

static void add_to_facts(Limb *by_fact, const Word *state, size_t words, const Limb *plans,
                         size_t limbs) {
    ticks_add(bitset_count(state, words) * (2 + limbs));
    BITSET_EACH (fact, state, words)
        wide_add(by_fact + fact * limbs, plans, limbs);
}

/* Adds the plans that are under way at the flow's time to `row`, unless that is NULL, and those
 * that end there to `ended`. */
static void share_states(const Flow *flow, Limb *row, Limb *ended, Work *work) {
    const Circuit *graph = flow->graph;
    const size_t limbs = flow->limbs, words = fact_words(graph->task);
    Word *state = NEW_ARRAY(Word, state_words(graph->task));
    Limb *plans = NEW_ARRAY(Limb, limbs);
    WINDOW_EACH (node, graph, flow->time) {
        const Limb *walks = flow->walks + node * limbs;
        if (!flow_reaches(flow, node) || !work_spend(work, 10 * limbs))
            continue;
        circuit_state(graph, node, state);
        wide_clear(plans, limbs);
        wide_add_product(plans, walks, flow->completions + node * limbs, limbs);
        if (row)
            add_to_facts(row, state, words, plans, limbs);
        if (circuit_is_goal(graph, node))
            add_to_facts(ended, state, words, walks, limbs);
    }
    free(plans);
    free(state);
}

static void share_timed_facts(TimedFlow *timed, const Shares *shares, Work *work) {
    const size_t row_limbs = shares->range.width * shares->limbs;
    Limb *ended = WORK_ARRAY(work, Limb, row_limbs);
    share_states(&timed->flow, NULL, ended, work);
    for (uint32_t step = 1; step <= timed->flow.graph->horizon && work_poll(work); step++) {
        Limb *row = number_of(shares, atom_at(&shares->range, 0, step));
        memcpy(row, ended, row_limbs * sizeof *row);
        if (timed_flow_advance(timed, NULL, work))
            share_states(&timed->flow, row, ended, work);
    }
    free(ended);
}

static void share_steps(const PlanSet *set, const Shares *shares, Work *work) {
    TimedFlow timed;
    if (timed_flow_init(&timed, set->graph, shares->limbs, work)) {
        if (shares->range.kind.facts)
            share_timed_facts(&timed, shares, work);
        else
            for (Limb *row = shares->values; timed_flow_advance(&timed, row, work);)
                row += shares->range.width * shares->limbs;
    }
    timed_flow_free(&timed);
}

void share_timed(PlanSet *set, const AtomId *classes, const Shares *shares, Work *work) {
    const AtomRange *range = &shares->range;
    set = planset_unfolded_if_small(set, work);
    if (!set->unfolding) {
        share_steps(set, shares, work);
        return;
    }
    Views views =
        views_new(set, classes, first_atoms(set->graph->task, classes, range->kind.facts));
    while (views_next(&views, work)) {
        Shares shown = {*range, shares->limbs,
                        work_alloc(work, range->count, shares->limbs * sizeof(Limb))};
        if (shown.values)
            share_steps(views.view, &shown, work);
        share_among_classes(&views, &shown, shares, work);
        shares_free(&shown);
    }
}
