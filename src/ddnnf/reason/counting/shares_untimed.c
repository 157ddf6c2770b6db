/* The plans with an untimed atom are its occurrences, which one forward pass gives, less its
 * repeats. Or they are all plans less those without it. */
#include "ddnnf/eager.h"
#include "ddnnf/reason/counting/count_without.h"
#include "ddnnf/reason/counting/repeats.h"
#include "ddnnf/reason/counting/shares.h"
#include "ddnnf/reason/counting/single_use.h"

/* For so few, counting the plans without each is quicker than following their repeats. */
enum { FEW_ATOMS = 48, FEW_IF_EAGER = 2 };

/* Adds the plans through each edge to its label's number, and keeps the walks if wanted. */
static void add_occurrences(const Circuit *graph, const BackwardCounts *completions, size_t limbs,
                            Limb *by_label, NodeCounts *walks, Work *work) {
    Flow flow;
    if (flow_init(&flow, graph, limbs, work))
        for (; flow.time <= graph->limit && work_poll(work); flow_advance(&flow, by_label, work)) {
            node_counts_spread(&completions->at[flow.time + 1], flow.completions, limbs);
            if (walks)
                walks[flow.time] = flow_walks(&flow, work);
        }
    flow_free(&flow);
}

static void share_by_repeats(const Events *events, const Atoms *atoms, const Shares *shares,
                             Work *work) {
    const Circuit *graph = &events->graph;
    const size_t limbs = shares->limbs;
    Limb *by_event = WORK_ARRAY(work, Limb, events->count * limbs);
    Limb *repeats = WORK_ARRAY(work, Limb, atoms->count * limbs);
    NodeCounts *walks = NEW_ARRAY(NodeCounts, graph->limit + 1);
    BackwardCounts completions = {0};
    if (backward_counts_ensure(&completions, graph, (PlanLengths){graph->limit, false}, work))
        add_occurrences(graph, &completions, limbs, by_event, walks, work);
    if (count_repeats(events, walks, completions.at, limbs, repeats, work))
        for (size_t i = 0; i < atoms->count && !work->failed; i++) {
            Limb *plans = number_of(shares, atoms->items[i].id);
            VECTOR_EACH (event, events->of_atom[i])
                wide_add(plans, by_event + *event * limbs, limbs);
            wide_subtract(plans, repeats + i * limbs, limbs);
        }
    for (uint32_t time = 0; time <= graph->limit; time++)
        node_counts_free(&walks[time]);
    backward_counts_free(&completions);
    free(walks);
    free(repeats);
    free(by_event);
}

static void share_by_complement(const mpz_t all_plans, const Events *events, const Atoms *atoms,
                                const Shares *shares, Work *work) {
    mpz_t *counts = NEW_ARRAY(mpz_t, atoms->count);
    for (size_t i = 0; i < atoms->count; i++)
        mpz_init(counts[i]);
    const bool ok = count_without(events, all_plans, counts, work);
    for (size_t i = 0; i < atoms->count; i++) {
        mpz_sub(counts[i], all_plans, counts[i]);
        if (ok)
            set_share(shares, atoms->items[i].id, counts[i]);
        mpz_clear(counts[i]);
    }
    free(counts);
}

static void share_atoms(const Circuit *graph, const mpz_t all_plans, const Atoms *atoms,
                        const Shares *shares, Work *work) {
    Events events;
    if (events_init(&events, graph, atoms, work)) {
        if (atoms->count > (is_eager() ? FEW_IF_EAGER : FEW_ATOMS) && repeats_suit(graph))
            share_by_repeats(&events, atoms, shares, work);
        else
            share_by_complement(all_plans, &events, atoms, shares, work);
    }
    events_free(&events);
}

/* No plan has such an operator twice, so its occurrences are its plans. */
static void share_single_use(const Views *views, const Shares *shares, Work *work) {
    const Circuit *graph = views->view->graph;
    const size_t limbs = shares->limbs + 1; /* one label may stand for a whole class */
    Shares shown = {shares->range, limbs, WORK_ARRAY(work, Limb, shares->range.count * limbs)};
    BackwardCounts completions = {0};
    if (backward_counts_ensure(&completions, graph, (PlanLengths){graph->limit, false}, work))
        add_occurrences(graph, &completions, limbs, shown.values, NULL, work);
    share_among_classes(views, &shown, shares, work);
    backward_counts_free(&completions);
    shares_free(&shown);
}

/* Takes out of the facets those that would have to be pinned, but that no plan has twice. */
static IdVector take_single_use(const PlanSet *set, const AtomId *classes, IdVector *facets,
                                Work *work) {
    const Task *task = set->graph->task;
    Word *single = single_use_operators(task, work), *moved = bitset_new(task->operator_count);
    for (OperatorId id = 0; id < task->operator_count; id++)
        if (classes[task->fact_count + id] != task->fact_count + id)
            bitset_add(moved, classes[task->fact_count + id] - task->fact_count);
    IdVector taken = {0};
    size_t left = 0;
    VECTOR_EACH (facet, *facets)
        if (bitset_has(single, *facet - task->fact_count) &&
            bitset_has(moved, *facet - task->fact_count))
            VECTOR_PUSH(taken, *facet);
        else
            facets->items[left++] = *facet;
    facets->count = left;
    free(moved);
    free(single);
    return taken;
}

void share_untimed(PlanSet *set, const AtomId *classes, const Verdicts *verdicts,
                   const Shares *shares, Work *work) {
    const Task *task = set->graph->task;
    const AtomRange *range = &shares->range;
    IdVector facets = {0};
    for (uint32_t id = 0; id < range->count; id++)
        if (bitset_has(verdicts->cautious, id) || !atom_is_listed(task, range, id))
            set_share(shares, id, set->count);
        else if (bitset_has(verdicts->brave, id) && class_id(task, classes, range, id) == id)
            VECTOR_PUSH(facets, atom_id_of(task, range->kind.facts, id));
    PlanSet *base = planset_unfolded_if_small(set, work);
    if (!range->kind.facts && !planset_has_real_labels(base))
        for (Views views = views_new(base, classes, take_single_use(set, classes, &facets, work));
             views_next(&views, work);)
            share_single_use(&views, shares, work);
    for (Views views = views_new(set, NULL, facets); views_next(&views, work);) {
        Atoms atoms = atoms_of_ids(task, &views.served);
        share_atoms(views.view->graph, set->count, &atoms, shares, work);
        free(atoms.items);
    }
}
