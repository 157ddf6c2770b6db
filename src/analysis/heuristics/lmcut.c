#include "analysis/heuristics/lmcut.h"

enum { CUT_HEAD_WORDS = sizeof(Cut) / sizeof(uint32_t) };

/* Where an atom lies: in the goal zone, or on the way to it, or only behind it. */
enum { SIDE_UNKNOWN, SIDE_ZONE, SIDE_BEFORE, SIDE_BEHIND };

LmCut *lmcut_new(const RelaxedTask *relaxed) {
    LmCut *lmcut = NEW(LmCut);
    lmcut->hmax = hmax_new(relaxed);
    lmcut->full_costs =
        mem_copy(lmcut->hmax.costs, relaxed->task->operator_count, sizeof *lmcut->full_costs);
    lmcut->slacks = NEW_ARRAY(Rational, relaxed->inequalities.count);
    lmcut->sides = NEW_ARRAY(uint8_t, relaxed->atom_count);
    return lmcut;
}

void lmcut_free(LmCut *lmcut) {
    if (!lmcut)
        return;
    free(lmcut->full_costs);
    VECTOR_FREE(lmcut->cuts);
    hmax_free(&lmcut->hmax);
    free(lmcut->slacks);
    free(lmcut->sides);
    VECTOR_FREE(lmcut->atoms);
    VECTOR_FREE(lmcut->zone);
    VECTOR_FREE(lmcut->traced);
    VECTOR_FREE(lmcut->draft);
    intern_free(&lmcut->known_cuts);
    free(lmcut);
}

void lmcut_forget(LmCut *lmcut) {
    intern_free(&lmcut->known_cuts);
}

static void take_cut(LmCut *lmcut, const Cut *cut) {
    uint32_t *restrict costs = lmcut->hmax.costs;
    for (uint32_t i = 0, count = cut->count, cost = cut->cost; i < count; i++)
        costs[cut->operators[i]] -= cost;
    ticks_add(10 + 2 * (size_t)cut->count);
    VECTOR_PUSH(lmcut->cuts, cut);
    const uint64_t repeated = lmcut->cut_cost + (uint64_t)cut->cost * cut->repeats;
    lmcut->cut_cost = cut->repeats && repeated <= MOST_REPEATED_COST ? (uint32_t)repeated
                                                                     : lmcut->cut_cost + cut->cost;
}

void lmcut_begin(LmCut *lmcut, const Word *state, const Cut *const *inherited, OperatorId step) {
    const RelaxedTask *relaxed = lmcut->hmax.relaxed;
    memcpy(lmcut->hmax.costs, lmcut->full_costs, relaxed->task->operator_count * sizeof(uint32_t));
    lmcut->cuts.count = lmcut->cut_cost = 0;
    for (; inherited && *inherited; inherited++)
        if (!(*inherited)->repeats &&
            ids_find((*inherited)->operators, (*inherited)->count, step) == SIZE_MAX)
            take_cut(lmcut, *inherited);
    relaxed_measure(relaxed, state, &lmcut->atoms, lmcut->slacks);
    for (size_t id = 0; id < relaxed->inequalities.count; id++)
        lmcut->hmax.repeats[id] = inequality_least_repeats(
            relaxed->task, &relaxed->inequalities.items[id], lmcut->slacks[id]);
    hmax_explore(&lmcut->hmax, &lmcut->atoms);
}

uint32_t lmcut_bound(const LmCut *lmcut) {
    const uint32_t left = lmcut->hmax.level[lmcut->hmax.relaxed->goal];
    return left == HMAX_INFINITE ? left : lmcut->cut_cost + left;
}

/* The goal zone holds the atoms from which supporters lead to the goal for free. */
static void mark_zone(LmCut *lmcut) {
    const HMax *hmax = &lmcut->hmax;
    const RelaxedTask *relaxed = hmax->relaxed;
    lmcut->zone.count = 0;
    VECTOR_PUSH(lmcut->zone, relaxed->goal);
    lmcut->sides[relaxed->goal] = SIDE_ZONE;
    for (size_t next = 0; next < lmcut->zone.count; next++) {
        const IdList adders = relaxed->added_by[lmcut->zone.items[next]];
        ticks_add(20 + 25 * (size_t)adders.count); /* also for cut_off_zone */
        VECTOR_EACH (id, adders) {
            const uint32_t supporter = hmax->supporter[*id];
            if (hmax->unmet[*id] || lmcut->sides[supporter] ||
                hmax->costs[relaxed->operators.items[*id].owner])
                continue;
            lmcut->sides[supporter] = SIDE_ZONE;
            VECTOR_PUSH(lmcut->zone, supporter);
        }
    }
}

static bool any_in_zone(const LmCut *lmcut, IdList atoms) {
    VECTOR_EACH (atom, atoms)
        if (lmcut->sides[*atom] == SIDE_ZONE)
            return true;
    return false;
}

/* Whether one step of the relaxed operator may be enough to enter the zone. */
static bool enters_zone(const LmCut *lmcut, uint32_t id) {
    VECTOR_EACH (atom, lmcut->hmax.relaxed->operators.items[id].adds)
        if (lmcut->sides[*atom] == SIDE_ZONE && hmax_repeats(&lmcut->hmax, *atom) == 1)
            return true;
    return false;
}

/* Whether the relaxed operator may apply before the zone is entered. */
static bool can_come_first(const LmCut *lmcut, uint32_t id) {
    const HMax *hmax = &lmcut->hmax;
    const RelaxedOperator *op = &hmax->relaxed->operators.items[id];
    return !hmax->unmet[id] && hmax->costs[op->owner] != HMAX_INFINITE &&
           !any_in_zone(lmcut, op->needs);
}

/* Whether supporters lead from the state to the atom without entering the zone. They do to all
 * below the goal's level, so tracing back from the atom is much quicker than the usual pass. */
static bool lies_before_zone(LmCut *lmcut, uint32_t atom) {
    const HMax *hmax = &lmcut->hmax;
    const uint32_t goal_level = hmax->level[hmax->relaxed->goal];
    if (hmax->level[atom] < goal_level || lmcut->sides[atom] != SIDE_UNKNOWN)
        return lmcut->sides[atom] != SIDE_BEHIND;
    IdVector *traced = &lmcut->traced;
    const size_t first = traced->count;
    VECTOR_PUSH(*traced, atom);
    lmcut->sides[atom] = SIDE_BEHIND;
    for (size_t next = first; next < traced->count; next++) {
        const IdList adders = hmax->relaxed->added_by[traced->items[next]];
        ticks_add(5 * (size_t)adders.count);
        VECTOR_EACH (id, adders) {
            const uint32_t supporter = hmax->supporter[*id];
            if (lmcut->sides[supporter] == SIDE_BEHIND || !can_come_first(lmcut, *id) ||
                enters_zone(lmcut, *id))
                continue;
            if (hmax->level[supporter] < goal_level || lmcut->sides[supporter] == SIDE_BEFORE) {
                while (traced->count > first + 1)
                    lmcut->sides[VECTOR_POP(*traced)] = SIDE_UNKNOWN;
                lmcut->sides[atom] = SIDE_BEFORE;
                return true;
            }
            lmcut->sides[supporter] = SIDE_BEHIND;
            VECTOR_PUSH(*traced, supporter);
        }
    }
    return false;
}

/* The operators that can be the first to enter the zone. */
static const Cut *cut_off_zone(LmCut *lmcut) {
    const HMax *hmax = &lmcut->hmax;
    IdVector *draft = &lmcut->draft;
    uint32_t least = HMAX_INFINITE, repeats = UINT32_MAX;
    bool is_numeric = false;
    draft->count = 0;
    VECTOR_EACH (atom, lmcut->zone)
        VECTOR_EACH (id, hmax->relaxed->added_by[*atom]) {
            const RelaxedOperator *op = &hmax->relaxed->operators.items[*id];
            const uint32_t cost = hmax->costs[op->owner];
            if (!can_come_first(lmcut, *id) || !lies_before_zone(lmcut, hmax->supporter[*id]))
                continue;
            least = cost < least ? cost : least;
            repeats = hmax_repeats(hmax, *atom) < repeats ? hmax_repeats(hmax, *atom) : repeats;
            is_numeric |= atom_inequality(hmax->relaxed, *atom) != NULL;
            VECTOR_PUSH(*draft, op->owner);
        }
    VECTOR_EACH (atom, lmcut->zone)
        lmcut->sides[*atom] = SIDE_UNKNOWN;
    while (lmcut->traced.count)
        lmcut->sides[VECTOR_POP(lmcut->traced)] = SIDE_UNKNOWN;
    ids_sort_unique(draft);
    const Cut head = {
        .cost = least, .count = (uint32_t)draft->count, .repeats = is_numeric ? repeats : 0};
    VECTOR_RESERVE(*draft, CUT_HEAD_WORDS + head.count);
    memmove(draft->items + CUT_HEAD_WORDS, draft->items, head.count * sizeof(uint32_t));
    memcpy(draft->items, &head, sizeof head);
    const size_t bytes = sizeof head + head.count * sizeof(uint32_t);
    return intern_key(&lmcut->known_cuts, intern(&lmcut->known_cuts, draft->items, bytes));
}

bool lmcut_step(LmCut *lmcut) {
    const uint32_t left = lmcut->hmax.level[lmcut->hmax.relaxed->goal];
    if (left == 0 || left == HMAX_INFINITE)
        return false;
    mark_zone(lmcut);
    const Cut *cut = cut_off_zone(lmcut);
    take_cut(lmcut, cut);
    hmax_lower(&lmcut->hmax, (IdList){cut->operators, cut->count});
    return true;
}

uint32_t lmcut_finish(LmCut *lmcut, uint32_t allowed, Budget *budget) {
    Error ignored = {0};
    while (lmcut_bound(lmcut) <= allowed && budget_poll(budget, &ignored) && lmcut_step(lmcut)) {
    }
    error_clear(&ignored);
    return lmcut_bound(lmcut);
}
