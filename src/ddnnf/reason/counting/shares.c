/* The plans that have each atom.
 *
 * One flow through the graph gives them for all timed atoms, and for every untimed atom that no
 * plan has twice. The other untimed atoms are counted by their first occurrences, or by the plans
 * that lack them. */
#include "base/share.h"
#include "ddnnf/reason/atoms/cooccurrence.h"
#include "ddnnf/reason/counting/count_without.h"
#include "ddnnf/reason/counting/first_occurrences.h"
#include "ddnnf/reason/symmetry/views.h"
#include "task/state.h"

#include <string.h>

/* So few take at most one pass of count_without. */
enum { FEW_ATOMS = 8 };

/* A flow whose completions are kept in step with its time. */
typedef struct {
    Flow flow;
    Rounds rounds;
} TimedFlow;

static bool timed_flow_init(TimedFlow *timed, const PlanSet *set, const Circuit *graph,
                            Work *work) {
    timed->rounds = (Rounds){0};
    return flow_init(&timed->flow, graph, count_limbs(set), work) &&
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
    memcpy(number_of(shares, atom), mpz_limbs_read(plans), mpz_size(plans) * sizeof(Limb));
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
    if (timed_flow_init(&timed, set, set->graph, work)) {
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
        if (shown.values && planset_ensure_counted(views.view, work))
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

/* Sorts the positions of the atoms by whether some plan has the atom on two of its edges. */
static void find_repeated(const Events *events, IdVector *single, IdVector *repeated, Work *work) {
    Cooccurrence cooccurrence;
    bool ok = cooccurrence_init(&cooccurrence, events, FIND_REPEATED_ONLY, work);
    for (uint32_t atom = 0; ok && atom < events->atom_count; atom++) {
        if (atom % LANE_COUNT == 0)
            ok = cooccurrence_run(&cooccurrence, atom, work);
        IdVector *kind = lanes_has(&cooccurrence.repeated, atom % LANE_COUNT) ? repeated : single;
        VECTOR_PUSH(*kind, atom);
    }
    cooccurrence_free(&cooccurrence);
}

static void share_single(const PlanSet *set, const Events *events, const Atoms *atoms,
                         const IdVector *single, const Shares *shares, Work *work) {
    const size_t limbs = shares->limbs;
    Limb *at_step = WORK_ARRAY(work, Limb, events->count * limbs);
    TimedFlow timed;
    if (timed_flow_init(&timed, set, &events->graph, work))
        while (timed_flow_advance(&timed, at_step, work)) {
            VECTOR_EACH (atom, *single)
                VECTOR_EACH (event, events->of_atom[*atom])
                    wide_add(number_of(shares, atoms->items[*atom].id), at_step + *event * limbs,
                             limbs);
            memset(at_step, 0, events->count * limbs * sizeof *at_step);
        }
    timed_flow_free(&timed);
    free(at_step);
}

static void share_repeated(const PlanSet *set, const Events *events, const Atoms *atoms,
                           const IdVector *repeated, const Shares *shares, Work *work) {
    mpz_t *counts = NEW_ARRAY(mpz_t, repeated->count);
    for (size_t i = 0; i < repeated->count; i++)
        mpz_init(counts[i]);
    const bool ok = count_without(events, repeated, set->count, counts, work);
    for (size_t i = 0; i < repeated->count; i++) {
        mpz_sub(counts[i], set->count, counts[i]);
        if (ok)
            set_share(shares, atoms->items[repeated->items[i]].id, counts[i]);
        mpz_clear(counts[i]);
    }
    free(counts);
}

static void share_first_occurrences(const Events *events, const Atoms *atoms, IdVector *widespread,
                                    const Shares *shares, Work *work) {
    Limb *plans = WORK_ARRAY(work, Limb, atoms->count * shares->limbs);
    if (plans && count_first_occurrences(events, shares->limbs, plans, widespread, work))
        for (size_t i = 0; i < atoms->count; i++)
            wide_add(number_of(shares, atoms->items[i].id), plans + i * shares->limbs,
                     shares->limbs);
    free(plans);
}

static void share_atoms(const PlanSet *set, const Atoms *atoms, const Shares *shares, Work *work) {
    IdVector single = {0}, repeated = {0};
    Events events;
    if (events_init(&events, set->graph, atoms, work)) {
        if (atoms->count > FEW_ATOMS && first_occurrences_suit(set->graph))
            share_first_occurrences(&events, atoms, &repeated, shares, work);
        else
            find_repeated(&events, &single, &repeated, work);
    }
    if (single.count && !work->failed)
        share_single(set, &events, atoms, &single, shares, work);
    if (repeated.count && !work->failed)
        share_repeated(set, &events, atoms, &repeated, shares, work);
    events_free(&events);
    free(repeated.items);
    free(single.items);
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
    for (Views views = views_new(set, NULL, facets); views_next(&views, work);) {
        Atoms atoms = atoms_of_ids(task, &views.served);
        if (planset_ensure_counted(views.view, work))
            share_atoms(views.view, &atoms, shares, work);
        free(atoms.items);
    }
}

static void share_all(PlanSet *set, const Verdicts *verdicts, const Shares *shares, Work *work) {
    const AtomRange *range = &shares->range;
    AtomId *classes = planset_atom_classes(set);
    if (!range->kind.timed)
        share_untimed(set, classes, verdicts, shares, work);
    else if (set->unfolding)
        share_steps_of_classes(set, classes, shares, work);
    else
        share_steps(set, shares, work);
    for (uint32_t id = 0; id < range->width; id++) {
        const uint32_t first = class_id(set->graph->task, classes, range, id);
        for (size_t row = 0; first != id && row < range->count; row += range->width)
            memcpy(number_of(shares, row + id), number_of(shares, row + first),
                   shares->limbs * sizeof(Limb));
    }
    free(classes);
}

bool shares_of_verdicts(PlanSet *set, const Verdicts *verdicts, Shares *shares, Work *work) {
    set = planset_settled(set, work);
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
