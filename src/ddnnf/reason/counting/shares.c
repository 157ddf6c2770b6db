/* The plans that have each atom.
 *
 * One flow through the graph gives them for all timed atoms, and for every untimed atom that no
 * plan has twice. The other untimed atoms are counted by their first occurrences, or by the plans
 * that lack them. */
#include "base/share.h"
#include "ddnnf/reason/atoms/prefixes.h"
#include "ddnnf/reason/counting/count_without.h"
#include "ddnnf/reason/counting/repeats.h"
#include "ddnnf/reason/counting/single_use.h"
#include "ddnnf/reason/symmetry/views.h"
#include "task/state.h"

#include <string.h>

/* For so few, counting the plans without each is quicker than following their repeats, and for
 * yet fewer than even finding those that have none. */
enum { FEW_ATOMS = 48, FEWEST_ATOMS = 16, FEW_IF_EAGER = 2 };

/* A flow whose completions are kept in step with its time. */
typedef struct {
    Flow flow;
    Rounds rounds;
} TimedFlow;

static bool timed_flow_init(TimedFlow *timed, const Circuit *graph, size_t limbs, Work *work) {
    timed->rounds = (Rounds){0};
    return flow_init(&timed->flow, graph, limbs, work) &&
           rounds_ensure(&timed->rounds, graph, (Deadline){graph->limit, false}, work);
}

/* False when there is no further step. */
static bool timed_flow_advance(TimedFlow *timed, Limb *by_label, Work *work) {
    Flow *flow = &timed->flow;
    if (flow->time == flow->graph->limit || !work_tick(work))
        return false;
    Round *after = &timed->rounds.at[flow->time + 1];
    round_spread(after, flow->completions, flow->limbs);
    round_free(after);
    flow_advance(flow, by_label, work);
    return !work->failed;
}

static void timed_flow_free(TimedFlow *timed) {
    flow_free(&timed->flow);
    rounds_free(&timed->rounds);
}

static Limb *number_of(const Shares *shares, AtomIndex atom) {
    return shares->values + atom * shares->limbs;
}

static void set_share(const Shares *shares, AtomIndex atom, const mpz_t plans) {
    wide_copy(number_of(shares, atom), shares->limbs, mpz_limbs_read(plans), mpz_size(plans));
}

static void add_to_facts(Limb *by_fact, const Word *state, size_t words, const Limb *plans,
                         size_t limbs) {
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
        if (!flow_reaches(flow, node) || !work_tick(work))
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
    for (uint32_t step = 1; step <= timed->flow.graph->horizon && work_tick(work); step++) {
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

/* A view gives the right total for each class, whose atoms have equal shares. */
static void share_steps_of_classes(PlanSet *set, const AtomId *classes, const Shares *shares,
                                   Work *work) {
    const Task *task = set->graph->task;
    const AtomRange *range = &shares->range;
    const size_t limbs = shares->limbs;
    uint32_t *sizes = NEW_ARRAY(uint32_t, range->width);
    for (uint32_t id = 0; id < range->width; id++)
        sizes[class_id(task, classes, range, id)]++;
    Limb *totals = WORK_ARRAY(work, Limb, range->width * (limbs + 1));
    Views views = views_new(set, classes, first_atoms(task, classes, range->kind.facts));
    while (views_next(&views, work)) {
        Shares shown = {*range, limbs, work_alloc(work, range->count, limbs * sizeof(Limb))};
        if (shown.values)
            share_steps(views.view, &shown, work);
        IdVector members = views_members(&views, range->kind.facts);
        for (size_t row = 0; row < range->count && work_tick(work); row += range->width) {
            VECTOR_EACH (id, members) {
                Limb *total = totals + class_id(task, classes, range, *id) * (limbs + 1);
                total[limbs] += wide_add(total, number_of(&shown, row + *id), limbs);
            }
            VECTOR_EACH (id, members) {
                Limb *total = totals + *id * (limbs + 1);
                if (!sizes[*id] || wide_is_zero(total, limbs + 1))
                    continue;
                mpn_divrem_1(total, 0, total, (mp_size_t)limbs + 1, sizes[*id]);
                memcpy(number_of(shares, row + *id), total, limbs * sizeof *total);
                wide_clear(total, limbs + 1);
            }
        }
        free(members.items);
        shares_free(&shown);
    }
    free(totals);
    free(sizes);
}

/* Adds the plans through each edge to its label's number, and keeps the walks if wanted. */
static void add_occurrences(const Circuit *graph, const Rounds *completions, size_t limbs,
                            Limb *by_label, Round *walks, Work *work) {
    Flow flow;
    if (flow_init(&flow, graph, limbs, work))
        for (; flow.time <= graph->limit && work_tick(work); flow_advance(&flow, by_label, work)) {
            round_spread(&completions->at[flow.time + 1], flow.completions, limbs);
            if (walks)
                walks[flow.time] = flow_round(&flow, work);
        }
    flow_free(&flow);
}

/* An atom's plans are its occurrences less its repeats. Those may be left out. */
static void share_occurrences(const Events *events, const Atoms *atoms, bool with_repeats,
                              const Shares *shares, Work *work) {
    const Circuit *graph = &events->graph;
    const size_t limbs = shares->limbs;
    Limb *by_event = WORK_ARRAY(work, Limb, events->count * limbs);
    Limb *repeats = WORK_ARRAY(work, Limb, atoms->count * limbs);
    Round *walks = NEW_ARRAY(Round, graph->limit + 1);
    Rounds completions = {0};
    if (rounds_ensure(&completions, graph, (Deadline){graph->limit, false}, work))
        add_occurrences(graph, &completions, limbs, by_event, with_repeats ? walks : NULL, work);
    if (!with_repeats || count_repeats(events, walks, completions.at, limbs, repeats, work))
        for (size_t i = 0; i < atoms->count && !work->failed; i++) {
            Limb *plans = number_of(shares, atoms->items[i].id);
            VECTOR_EACH (event, events->of_atom[i])
                wide_add(plans, by_event + *event * limbs, limbs);
            wide_subtract(plans, repeats + i * limbs, limbs);
        }
    for (uint32_t time = 0; time <= graph->limit; time++)
        round_free(&walks[time]);
    rounds_free(&completions);
    free(walks);
    free(repeats);
    free(by_event);
}

/* The positions of the atoms that some plan may have on two of its edges. */
static IdVector find_repeated(const Events *events, Work *work) {
    IdVector repeated = {0};
    Prefixes prefixes;
    if (prefixes_init(&prefixes, events, ONLY_HAS, work))
        for (uint32_t first = 0; first < events->atom_count && prefixes_run(&prefixes, first, work);
             first += LANE_COUNT)
            LANES_EACH (lane, &prefixes.repeated)
                VECTOR_PUSH(repeated, first + (uint32_t)lane);
    prefixes_free(&prefixes);
    return repeated;
}

static void share_repeated(const mpz_t all_plans, const Events *events, const Atoms *atoms,
                           const IdVector *repeated, const Shares *shares, Work *work) {
    mpz_t *counts = NEW_ARRAY(mpz_t, repeated->count);
    for (size_t i = 0; i < repeated->count; i++)
        mpz_init(counts[i]);
    const bool ok = count_without(events, repeated, all_plans, counts, work);
    for (size_t i = 0; i < repeated->count; i++) {
        mpz_sub(counts[i], all_plans, counts[i]);
        if (ok)
            set_share(shares, atoms->items[repeated->items[i]].id, counts[i]);
        mpz_clear(counts[i]);
    }
    free(counts);
}

static void share_atoms(const Circuit *graph, const mpz_t all_plans, const Atoms *atoms,
                        const Shares *shares, Work *work) {
    Events events;
    if (events_init(&events, graph, atoms, work)) {
        const bool by_repeats =
            atoms->count > (is_eager() ? FEW_IF_EAGER : FEW_ATOMS) && repeats_suit(graph);
        IdVector repeated = {0};
        if (atoms->count <= (is_eager() ? 1 : FEWEST_ATOMS))
            for (uint32_t i = 0; i < atoms->count; i++)
                VECTOR_PUSH(repeated, i);
        else if (!by_repeats)
            repeated = find_repeated(&events, work);
        if (repeated.count < atoms->count)
            share_occurrences(&events, atoms, by_repeats, shares, work);
        if (repeated.count && !work->failed)
            share_repeated(all_plans, &events, atoms, &repeated, shares, work);
        free(repeated.items);
    }
    events_free(&events);
}

/* A plan has such an operator as often as once, so a class's occurrences are its atoms' plans. */
static void share_single_use(const Views *views, const Shares *shares, Work *work) {
    const Circuit *graph = views->view->graph;
    const uint32_t facts = graph->task->fact_count;
    const size_t limbs = shares->limbs + 1;
    Limb *totals = WORK_ARRAY(work, Limb, graph->task->operator_count * limbs);
    Rounds completions = {0};
    if (rounds_ensure(&completions, graph, (Deadline){graph->limit, false}, work))
        add_occurrences(graph, &completions, limbs, totals, NULL, work);
    uint32_t *sizes = NEW_ARRAY(uint32_t, graph->task->operator_count);
    IdVector members = views_members(views, false);
    for (size_t i = 0; i < members.count && !work->failed; i++) {
        const OperatorId id = members.items[i], first = views->classes[facts + id] - facts;
        if (sizes[first]++)
            wide_add(totals + first * limbs, totals + id * limbs, limbs);
    }
    for (size_t i = 0; i < views->served.count && !work->failed; i++) {
        const OperatorId first = views->served.items[i] - facts;
        Limb *total = totals + first * limbs;
        mpn_divrem_1(total, 0, total, (mp_size_t)limbs, sizes[first]);
        wide_copy(number_of(shares, first), shares->limbs, total, limbs);
    }
    free(members.items);
    free(sizes);
    rounds_free(&completions);
    free(totals);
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

static void share_untimed(PlanSet *set, const AtomId *classes, const Verdicts *verdicts,
                          const Shares *shares, Work *work) {
    const Task *task = set->graph->task;
    const AtomRange *range = &shares->range;
    IdVector facets = {0};
    for (uint32_t id = 0; id < range->count; id++)
        if (bitset_has(verdicts->cautious, id) || !atom_is_listed(task, range, id))
            set_share(shares, id, set->count);
        else if (bitset_has(verdicts->brave, id) && class_id(task, classes, range, id) == id)
            VECTOR_PUSH(facets, atom_id_of(task, range->kind.facts, id));
    PlanSet *settled = planset_settled(set, work);
    if (!range->kind.facts && !planset_has_real_labels(settled))
        for (Views views =
                 views_new(settled, classes, take_single_use(set, classes, &facets, work));
             views_next(&views, work);)
            share_single_use(&views, shares, work);
    for (Views views = views_new(set, NULL, facets); views_next(&views, work);) {
        Atoms atoms = atoms_of_ids(task, &views.served);
        share_atoms(views.view->graph, set->count, &atoms, shares, work);
        free(atoms.items);
    }
}

static void share_all(PlanSet *set, const Verdicts *verdicts, const Shares *shares, Work *work) {
    const AtomRange *range = &shares->range;
    PlanSet *settled = planset_settled(set, work);
    AtomId *classes = planset_atom_classes(set);
    if (!range->kind.timed)
        share_untimed(set, classes, verdicts, shares, work);
    else if (settled->unfolding)
        share_steps_of_classes(settled, classes, shares, work);
    else
        share_steps(settled, shares, work);
    for (uint32_t id = 0; id < range->width; id++) {
        const uint32_t first = class_id(set->graph->task, classes, range, id);
        for (size_t row = 0; first != id && row < range->count; row += range->width)
            memcpy(number_of(shares, row + id), number_of(shares, row + first),
                   shares->limbs * sizeof(Limb));
    }
    free(classes);
}

bool shares_of_verdicts(PlanSet *set, const Verdicts *verdicts, Shares *shares, Work *work) {
    if (!planset_ensure_counted(set, work))
        return false;
    *shares = (Shares){.range = verdicts->range, .limbs = count_limbs(set)};
    shares->values = work_alloc(work, shares->range.count + 1, shares->limbs * sizeof(Limb));
    Limb **known = shares->range.kind.timed ? NULL : &set->untimed_shares[shares->range.kind.facts];
    const size_t limbs = (shares->range.count + 1) * shares->limbs;
    if (shares->values && known && *known) {
        memcpy(shares->values, *known, limbs * sizeof(Limb));
    } else if (shares->values && !planset_is_empty(set)) {
        set_share(shares, shares->range.count, set->count);
        share_all(set, verdicts, shares, work);
        if (known && !work->failed)
            *known = mem_copy(shares->values, limbs, sizeof(Limb));
    }
    if (work->failed)
        shares_free(shares);
    return !work->failed;
}

bool planset_shares(PlanSet *set, AtomKind kind, Budget *budget, Shares *shares, Error *error) {
    const Circuit *circuit = set->graph;
    *shares = (Shares){0};
    Verdicts verdicts = {.range = atom_range(circuit->task, circuit->horizon, kind)};
    const bool ok =
        (kind.timed || planset_verdicts(set, kind, budget, &verdicts, error)) &&
        shares_of_verdicts(set, &verdicts, shares,
                           &(Work){.budget = budget, .error = error, .threads = set->threads});
    verdicts_free(&verdicts);
    return ok;
}

void shares_plans(const Shares *shares, AtomIndex atom, mpz_t plans) {
    mpz_t holder;
    mpz_set(plans, wide_integer(holder, number_of(shares, atom), shares->limbs));
}

double shares_fraction(const Shares *shares, AtomIndex atom) {
    mpz_t holders[2];
    const mpz_srcptr part = wide_integer(holders[0], number_of(shares, atom), shares->limbs);
    const mpz_srcptr whole =
        wide_integer(holders[1], number_of(shares, shares->range.count), shares->limbs);
    return share_of(part, whole);
}

void shares_free(Shares *shares) {
    free(shares->values);
    *shares = (Shares){0};
}
