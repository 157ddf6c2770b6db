#include "analysis/heuristics/lmcut.h"

enum { CUT_HEAD_WORDS = sizeof(Cut) / sizeof(uint32_t) };

LmCut *lmcut_new(const RelaxedTask *relaxed) {
    LmCut *lmcut = NEW(LmCut);
    lmcut->hmax = hmax_new(relaxed);
    lmcut->full_costs =
        mem_copy(lmcut->hmax.costs, relaxed->task->operator_count, sizeof *lmcut->full_costs);
    lmcut->in_zone = NEW_ARRAY(uint8_t, relaxed->atom_count);
    return lmcut;
}

void lmcut_free(LmCut *lmcut) {
    if (!lmcut)
        return;
    free(lmcut->full_costs);
    VECTOR_FREE(lmcut->cuts);
    hmax_free(&lmcut->hmax);
    free(lmcut->in_zone);
    VECTOR_FREE(lmcut->atoms);
    VECTOR_FREE(lmcut->zone);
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
    VECTOR_PUSH(lmcut->cuts, cut);
    lmcut->cut_cost += cut->cost;
}

void lmcut_begin(LmCut *lmcut, const Word *state, const Cut *const *inherited, OperatorId step) {
    const RelaxedTask *relaxed = lmcut->hmax.relaxed;
    memcpy(lmcut->hmax.costs, lmcut->full_costs, relaxed->task->operator_count * sizeof(uint32_t));
    lmcut->cuts.count = lmcut->cut_cost = 0;
    for (; inherited && *inherited; inherited++)
        if (ids_find((*inherited)->operators, (*inherited)->count, step) == SIZE_MAX)
            take_cut(lmcut, *inherited);
    relaxed_atoms_of(relaxed, state, &lmcut->atoms);
    hmax_explore(&lmcut->hmax, &lmcut->atoms);
}

uint32_t lmcut_bound(const LmCut *lmcut) {
    const uint32_t left = lmcut->hmax.level[lmcut->hmax.relaxed->goal];
    return left == HMAX_INFINITE ? left : lmcut->cut_cost + left;
}

/* The zone holds the atoms from which supporters lead to the goal for free. */
static void mark_zone(LmCut *lmcut) {
    const HMax *hmax = &lmcut->hmax;
    const RelaxedTask *relaxed = hmax->relaxed;
    lmcut->zone.count = 0;
    VECTOR_PUSH(lmcut->zone, relaxed->goal);
    lmcut->in_zone[relaxed->goal] = 1;
    for (size_t next = 0; next < lmcut->zone.count; next++) {
        const IdList adders = relaxed->added_by[lmcut->zone.items[next]];
        VECTOR_EACH (id, adders) {
            const uint32_t supporter = hmax->supporter[*id];
            if (hmax->unmet[*id] || lmcut->in_zone[supporter] ||
                hmax->costs[relaxed->operators.items[*id].owner])
                continue;
            lmcut->in_zone[supporter] = 1;
            VECTOR_PUSH(lmcut->zone, supporter);
        }
    }
}

static bool starts_in_zone(const LmCut *lmcut, const RelaxedOperator *op) {
    VECTOR_EACH (atom, op->needs)
        if (lmcut->in_zone[*atom])
            return true;
    return false;
}

/* The operators that can be the first to enter the zone. */
static const Cut *cut_off_zone(LmCut *lmcut) {
    const HMax *hmax = &lmcut->hmax;
    IdVector *draft = &lmcut->draft;
    uint32_t least = HMAX_INFINITE;
    draft->count = 0;
    VECTOR_EACH (atom, lmcut->zone)
        VECTOR_EACH (id, hmax->relaxed->added_by[*atom]) {
            const RelaxedOperator *op = &hmax->relaxed->operators.items[*id];
            const uint32_t cost = hmax->costs[op->owner];
            if (hmax->unmet[*id] || cost == HMAX_INFINITE || starts_in_zone(lmcut, op))
                continue;
            least = cost < least ? cost : least;
            VECTOR_PUSH(*draft, op->owner);
        }
    VECTOR_EACH (atom, lmcut->zone)
        lmcut->in_zone[*atom] = 0;
    ids_sort_unique(draft);
    const Cut head = {.cost = least, .count = (uint32_t)draft->count};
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
