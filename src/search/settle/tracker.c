#include "search/settle/tracker.h"

VerdictTracker tracker_new(const SearchProblem *problem, PartialVerdicts *known,
                           Candidates wanted) {
    return (VerdictTracker){.problem = problem,
                            .known = known,
                            .wanted = wanted,
                            .usable = bitset_new_full(problem->task->operator_count)};
}

void tracker_free(VerdictTracker *tracker) {
    VECTOR_FREE(tracker->unavoided);
    free(tracker->atoms);
    free(tracker->usable);
    free(tracker->next_twin);
}

static void settle_one(VerdictTracker *tracker, AtomIndex atom, bool value, bool is_possible) {
    if (!tracker_is_open(tracker, atom, value))
        return;
    bitset_remove(tracker->known->open[value], atom);
    if (is_possible)
        bitset_add(tracker->known->shown[value], atom);
    tracker->news += atom >= tracker->wanted.first && atom < tracker->wanted.end &&
                     (value || !tracker->wanted.brave_only);
}

static void settle_twins(VerdictTracker *tracker, AtomIndex atom, bool value, bool is_possible) {
    const uint32_t id = atom_id(&tracker->known->range, atom);
    for (uint32_t twin = tracker->next_twin[id]; twin != id; twin = tracker->next_twin[twin])
        settle_one(tracker, atom - id + twin, value, is_possible);
}

void tracker_settle(VerdictTracker *tracker, AtomIndex atom, bool value, bool is_possible) {
    if (!tracker_is_open(tracker, atom, value))
        return;
    settle_one(tracker, atom, value, is_possible);
    if (tracker->next_twin)
        settle_twins(tracker, atom, value, is_possible);
}

void tracker_use_symmetries(VerdictTracker *tracker, const SymmetryGroup *group) {
    const PartialVerdicts *known = tracker->known;
    if (!known->range.width)
        return;
    uint32_t *first = interchangeable_atoms(group, tracker->problem->scope->plans.constraints,
                                            known->range.kind.facts);
    uint32_t *next = tracker->next_twin = NEW_ARRAY(uint32_t, known->range.width);
    for (uint32_t id = 0; id < known->range.width; id++) {
        next[id] = first[id] == id ? id : next[first[id]];
        next[first[id]] = id;
    }
    free(first);
    /* A circle with both kinds of member has an open one just before a settled one. */
    for (int value = 0; value < 2; value++)
        for (AtomIndex atom = tracker_next_open(tracker, 0, value); atom != SIZE_MAX;
             atom = tracker_next_open(tracker, atom + 1, value)) {
            const uint32_t id = atom_id(&known->range, atom);
            const AtomIndex twin = atom - id + next[id];
            if (!tracker_is_open(tracker, twin, value))
                tracker_settle(tracker, atom, value, bitset_has(known->shown[value], twin));
        }
}

AtomIndex tracker_next_open(const VerdictTracker *tracker, AtomIndex atom, bool value) {
    const Candidates wanted = tracker->wanted;
    if (!value && wanted.brave_only)
        return SIZE_MAX;
    const AtomIndex next = bitset_next(tracker->known->open[value], bitset_words(wanted.end),
                                       atom > wanted.first ? atom : wanted.first);
    return next < wanted.end ? next : SIZE_MAX;
}

/* Takes time for each atom of the range. */
static void show_all_atoms(VerdictTracker *tracker, const Plan *plan) {
    PartialVerdicts *known = tracker->known;
    if (!tracker->atoms)
        tracker->atoms = bitset_new(known->range.count);
    memset(tracker->atoms, 0, known->words * sizeof(Word));
    atoms_of_plan(tracker->problem->task, &known->range, plan, tracker->atoms);
    for (int value = 0; value < 2; value++)
        for (size_t i = 0; i < known->words; i++)
            for (Word news =
                     known->open[value][i] & (value ? tracker->atoms[i] : ~tracker->atoms[i]);
                 news; news &= news - 1)
                tracker_settle(tracker, i * WORD_BITS + (size_t)__builtin_ctzll(news), value, true);
    ticks_add(10 * known->words + 100 * plan->count);
}

static AtomIndex atom_of_step(const AtomRange *range, const Plan *plan, size_t index) {
    return range->kind.timed ? atom_at(range, plan->items[index], (uint32_t)index + 1)
                             : plan->items[index];
}

static void show_avoided(VerdictTracker *tracker, const Plan *plan) {
    const AtomRange *range = &tracker->known->range;
    if (!tracker->has_unavoided) {
        show_all_atoms(tracker, plan);
        memset(tracker->atoms, 0, tracker->known->words * sizeof(Word));
        BITSET_EACH (atom, tracker->known->open[false], tracker->known->words)
            VECTOR_PUSH(tracker->unavoided, atom);
        tracker->has_unavoided = true;
        return;
    }
    for (size_t i = 0; i < plan->count; i++)
        bitset_add(tracker->atoms, atom_of_step(range, plan, i));
    for (size_t i = tracker->unavoided.count; i-- > 0;) {
        const AtomIndex atom = tracker->unavoided.items[i];
        if (!bitset_has(tracker->atoms, atom))
            tracker_settle(tracker, atom, false, true);
        if (!tracker_is_open(tracker, atom, false))
            tracker->unavoided.items[i] = VECTOR_POP(tracker->unavoided);
    }
    for (size_t i = 0; i < plan->count; i++)
        bitset_remove(tracker->atoms, atom_of_step(range, plan, i));
}

void tracker_show(VerdictTracker *tracker, const Plan *plan) {
    const AtomRange *range = &tracker->known->range;
    SearchTools *tools = tracker->problem->tools;
    tracker->known->any_plan = PLANS_SOME;
    if (range->kind.facts) {
        show_all_atoms(tracker, plan);
        return;
    }
    ticks_add(50 + 6 * plan->count);
    uint32_t witness = NO_ID;
    for (size_t i = 0; i < plan->count; i++) {
        const uint64_t before = tracker->news;
        tracker_settle(tracker, atom_of_step(range, plan, i), true, true);
        if (tracker->news > before)
            plan_pool_add_witness(&tools->pool, tools->task, plan, plan->items[i], &witness);
    }
    if (!tracker->wanted.brave_only && (!tracker->has_unavoided || tracker->unavoided.count))
        show_avoided(tracker, plan);
}

bool tracker_show_graph(VerdictTracker *tracker, InnerGraph *graph, Budget *budget, Error *error) {
    const AtomRange *range = &tracker->known->range;
    PlanSet *plans = inner_graph_plans(graph, budget, error);
    Verdicts inner;
    ticks_add(4 * range->count);
    if (!plans || !planset_verdicts(plans, range->kind, budget, &inner, error))
        return false;
    const bool is_whole = inner_graph_whole_below(graph) > tracker->problem->scope->max_length;
    for (int value = 0; value < 2; value++)
        for (AtomIndex atom = tracker_next_open(tracker, 0, value); atom != SIZE_MAX;
             atom = tracker_next_open(tracker, atom + 1, value)) {
            const bool is_shown = value ? bitset_has(inner.brave, atom)
                                        : inner.any_plan && !bitset_has(inner.cautious, atom);
            if (is_shown || is_whole)
                tracker_settle(tracker, atom, value, is_shown);
        }
    verdicts_free(&inner);
    return true;
}
