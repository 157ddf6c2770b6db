#include "query/listing/partial_verdicts.h"

enum { SET_COUNT = 4 };

PartialVerdicts *partial_verdicts_new(const Task *task, AtomRange range, Budget *budget,
                                      Error *error) {
    const size_t words = bitset_words(range.count);
    Word *sets = budget_alloc(budget, SET_COUNT * words, sizeof *sets, error);
    if (!sets)
        return NULL;
    PartialVerdicts *known = NEW(PartialVerdicts);
    *known = (PartialVerdicts){.range = range,
                               .words = words,
                               .open = {sets, sets + words},
                               .shown = {sets + 2 * words, sets + 3 * words}};
    Word *open = known->open[true];
    memset(open, 0xff, range.count / WORD_BITS * sizeof *open);
    for (AtomIndex atom = range.count - range.count % WORD_BITS; atom < range.count; atom++)
        bitset_add(open, atom);
    atoms_keep_listed(task, &range, open);
    memcpy(known->open[false], open, words * sizeof *open);
    return known;
}

void partial_verdicts_free(PartialVerdicts *known) {
    if (known)
        free(known->open[false]);
    free(known);
}

void partial_verdicts_witness(PartialVerdicts *known, const Task *task, const Plan *plan) {
    Word *atoms = bitset_new(known->range.count);
    atoms_of_plan(task, &known->range, plan, atoms);
    ticks_add(4 * known->words + 10 * plan->count);
    known->any_plan = PLANS_SOME;
    for (int value = 0; value < 2; value++)
        for (size_t i = 0; i < known->words; i++) {
            const Word news = known->open[value][i] & (value ? atoms[i] : ~atoms[i]);
            known->shown[value][i] |= news;
            known->open[value][i] &= ~news;
        }
    free(atoms);
}

void partial_verdicts_refute_all(PartialVerdicts *known) {
    known->any_plan = PLANS_NONE;
    for (int value = 0; value < 2; value++)
        memset(known->open[value], 0, known->words * sizeof(Word));
}

void partial_verdicts_inherit(PartialVerdicts *known, const PartialVerdicts *wider) {
    const AtomRange a = known->range, b = wider->range;
    if (wider->any_plan == PLANS_NONE) {
        partial_verdicts_refute_all(known);
    } else if (atom_kinds_equal(a.kind, b.kind) && a.count <= b.count) {
        for (int value = 0; value < 2; value++)
            for (size_t i = 0; i < known->words; i++)
                known->open[value][i] &= wider->open[value][i] | wider->shown[value][i];
    }
}

void partial_verdicts_merge(PartialVerdicts *known, const PartialVerdicts *other) {
    if (other->any_plan != PLANS_UNKNOWN)
        known->any_plan = other->any_plan;
    for (int value = 0; value < 2; value++) {
        bitset_intersect(known->open[value], other->open[value], known->words);
        bitset_unite(known->shown[value], other->shown[value], known->words);
    }
}

void partial_verdicts_complete(PartialVerdicts *known, const Verdicts *whole) {
    known->any_plan = whole->any_plan ? PLANS_SOME : PLANS_NONE;
    for (size_t i = 0; i < known->words; i++) {
        known->shown[true][i] = whole->brave[i];
        known->shown[false][i] |= whole->any_plan ? known->open[false][i] & ~whole->cautious[i] : 0;
        known->open[true][i] = known->open[false][i] = 0;
    }
}

/* The members of a set that are below `end`. */
static size_t count_below(const Word *set, size_t end) {
    const size_t rest = end % WORD_BITS;
    const Word last = rest ? set[end / WORD_BITS] << (WORD_BITS - rest) : 0;
    return bitset_count(set, end / WORD_BITS) + bitset_count(&last, 1);
}

size_t partial_verdicts_open(const PartialVerdicts *known, Candidates wanted) {
    size_t count = 0;
    for (int value = wanted.brave_only; value < 2; value++)
        count += count_below(known->open[value], wanted.end) -
                 count_below(known->open[value], wanted.first);
    return count;
}

bool partial_verdicts_settled(const PartialVerdicts *known, Candidates wanted) {
    return known->any_plan != PLANS_UNKNOWN && !partial_verdicts_open(known, wanted);
}

Verdicts partial_verdicts_whole(const PartialVerdicts *known) {
    Verdicts verdicts = verdicts_new(known->range);
    verdicts.any_plan = known->any_plan == PLANS_SOME;
    for (size_t i = 0; i < known->words; i++) {
        verdicts.brave[i] = known->shown[true][i];
        verdicts.cautious[i] = known->shown[true][i] & ~known->shown[false][i];
    }
    return verdicts;
}
