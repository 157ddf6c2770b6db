#include "search/settle/ledger.h"

Ledger ledger_new(const SearchProblem *problem, PartialVerdicts *known, Candidates wanted) {
    return (Ledger){.problem = problem,
                    .known = known,
                    .wanted = wanted,
                    .usable = bitset_new_full(problem->task->operator_count)};
}

void ledger_free(Ledger *ledger) {
    VECTOR_FREE(ledger->unavoided);
    free(ledger->atoms);
    free(ledger->usable);
    free(ledger->next_twin);
}

static void settle_one(Ledger *ledger, AtomIndex atom, bool value, bool is_possible) {
    if (!ledger_is_open(ledger, atom, value))
        return;
    bitset_remove(ledger->known->open[value], atom);
    if (is_possible)
        bitset_add(ledger->known->shown[value], atom);
    ledger->news += atom >= ledger->wanted.first && atom < ledger->wanted.end &&
                    (value || !ledger->wanted.brave_only);
}

static void settle_twins(Ledger *ledger, AtomIndex atom, bool value, bool is_possible) {
    const uint32_t id = atom_id(&ledger->known->range, atom);
    for (uint32_t twin = ledger->next_twin[id]; twin != id; twin = ledger->next_twin[twin])
        settle_one(ledger, atom - id + twin, value, is_possible);
}

void ledger_settle(Ledger *ledger, AtomIndex atom, bool value, bool is_possible) {
    if (!ledger_is_open(ledger, atom, value))
        return;
    settle_one(ledger, atom, value, is_possible);
    if (ledger->next_twin)
        settle_twins(ledger, atom, value, is_possible);
}

void ledger_use_symmetries(Ledger *ledger, const SymmetryGroup *group) {
    const PartialVerdicts *known = ledger->known;
    if (!known->range.width)
        return;
    uint32_t *first = interchangeable_atoms(group, ledger->problem->scope->plans.constraints,
                                            known->range.kind.facts);
    uint32_t *next = ledger->next_twin = NEW_ARRAY(uint32_t, known->range.width);
    for (uint32_t id = 0; id < known->range.width; id++) {
        next[id] = first[id] == id ? id : next[first[id]];
        next[first[id]] = id;
    }
    free(first);
    /* A circle with both kinds of member has an open one just before a settled one. */
    for (int value = 0; value < 2; value++)
        for (AtomIndex atom = ledger_next_open(ledger, 0, value); atom != SIZE_MAX;
             atom = ledger_next_open(ledger, atom + 1, value)) {
            const uint32_t id = atom_id(&known->range, atom);
            const AtomIndex twin = atom - id + next[id];
            if (!ledger_is_open(ledger, twin, value))
                ledger_settle(ledger, atom, value, bitset_has(known->shown[value], twin));
        }
}

AtomIndex ledger_next_open(const Ledger *ledger, AtomIndex atom, bool value) {
    const Candidates wanted = ledger->wanted;
    if (!value && wanted.brave_only)
        return SIZE_MAX;
    const AtomIndex next = bitset_next(ledger->known->open[value], bitset_words(wanted.end),
                                       atom > wanted.first ? atom : wanted.first);
    return next < wanted.end ? next : SIZE_MAX;
}

/* Takes time for each atom of the range. */
static void show_all_atoms(Ledger *ledger, const Plan *plan) {
    PartialVerdicts *known = ledger->known;
    if (!ledger->atoms)
        ledger->atoms = bitset_new(known->range.count);
    memset(ledger->atoms, 0, known->words * sizeof(Word));
    atoms_of_plan(ledger->problem->task, &known->range, plan, ledger->atoms);
    for (int value = 0; value < 2; value++)
        for (size_t i = 0; i < known->words; i++)
            for (Word news = known->open[value][i] & (value ? ledger->atoms[i] : ~ledger->atoms[i]);
                 news; news &= news - 1)
                ledger_settle(ledger, i * WORD_BITS + (size_t)__builtin_ctzll(news), value, true);
    ticks_add(10 * known->words + 100 * plan->count);
}

static AtomIndex atom_of_step(const AtomRange *range, const Plan *plan, size_t index) {
    return range->kind.timed ? atom_at(range, plan->items[index], (uint32_t)index + 1)
                             : plan->items[index];
}

static void show_avoided(Ledger *ledger, const Plan *plan) {
    const AtomRange *range = &ledger->known->range;
    if (!ledger->has_unavoided) {
        show_all_atoms(ledger, plan);
        memset(ledger->atoms, 0, ledger->known->words * sizeof(Word));
        BITSET_EACH (atom, ledger->known->open[false], ledger->known->words)
            VECTOR_PUSH(ledger->unavoided, atom);
        ledger->has_unavoided = true;
        return;
    }
    for (size_t i = 0; i < plan->count; i++)
        bitset_add(ledger->atoms, atom_of_step(range, plan, i));
    for (size_t i = ledger->unavoided.count; i-- > 0;) {
        const AtomIndex atom = ledger->unavoided.items[i];
        if (!bitset_has(ledger->atoms, atom))
            ledger_settle(ledger, atom, false, true);
        if (!ledger_is_open(ledger, atom, false))
            ledger->unavoided.items[i] = VECTOR_POP(ledger->unavoided);
    }
    for (size_t i = 0; i < plan->count; i++)
        bitset_remove(ledger->atoms, atom_of_step(range, plan, i));
}

void ledger_show(Ledger *ledger, const Plan *plan) {
    const AtomRange *range = &ledger->known->range;
    SearchTools *tools = ledger->problem->tools;
    ledger->known->any_plan = PLANS_SOME;
    if (range->kind.facts) {
        show_all_atoms(ledger, plan);
        return;
    }
    ticks_add(50 + 6 * plan->count);
    uint32_t witness = NO_ID;
    for (size_t i = 0; i < plan->count; i++) {
        const uint64_t before = ledger->news;
        ledger_settle(ledger, atom_of_step(range, plan, i), true, true);
        if (ledger->news > before)
            plan_pool_add_witness(&tools->pool, tools->task, plan, plan->items[i], &witness);
    }
    if (!ledger->wanted.brave_only && (!ledger->has_unavoided || ledger->unavoided.count))
        show_avoided(ledger, plan);
}

bool ledger_show_graph(Ledger *ledger, InnerGraph *graph, Budget *budget, Error *error) {
    const AtomRange *range = &ledger->known->range;
    PlanSet *plans = inner_graph_plans(graph, budget, error);
    Verdicts inner;
    ticks_add(4 * range->count);
    if (!plans || !planset_verdicts(plans, range->kind, budget, &inner, error))
        return false;
    const bool is_whole = inner_graph_whole_below(graph) > ledger->problem->scope->max_length;
    for (int value = 0; value < 2; value++)
        for (AtomIndex atom = ledger_next_open(ledger, 0, value); atom != SIZE_MAX;
             atom = ledger_next_open(ledger, atom + 1, value)) {
            const bool is_shown = value ? bitset_has(inner.brave, atom)
                                        : inner.any_plan && !bitset_has(inner.cautious, atom);
            if (is_shown || is_whole)
                ledger_settle(ledger, atom, value, is_shown);
        }
    verdicts_free(&inner);
    return true;
}
