#include "search/settle/ledger.h"

void ledger_free(Ledger *ledger) {
    VECTOR_FREE(ledger->unavoided);
    free(ledger->atoms);
}

void ledger_settle(Ledger *ledger, AtomIndex atom, bool value, bool is_possible) {
    if (!ledger_is_open(ledger, atom, value))
        return;
    bitset_remove(ledger->known->open[value], atom);
    if (is_possible)
        bitset_add(ledger->known->shown[value], atom);
    ledger->news += atom >= ledger->wanted.first && atom < ledger->wanted.end &&
                    (value || !ledger->wanted.brave_only);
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
    atoms_of_plan(ledger->routed->task, &known->range, plan, ledger->atoms);
    const size_t before = partial_verdicts_open(known, ledger->wanted);
    partial_verdicts_witness(known, ledger->atoms);
    ledger->news += before - partial_verdicts_open(known, ledger->wanted);
    ledger->routed->tools->work += 10 * known->words + 100 * plan->count;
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
    SearchTools *tools = ledger->routed->tools;
    ledger->known->any_plan = PLANS_SOME;
    if (range->kind.facts) {
        show_all_atoms(ledger, plan);
        return;
    }
    tools->work += 50 + 6 * plan->count;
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
