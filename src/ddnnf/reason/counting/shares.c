#include "ddnnf/reason/counting/shares.h"

#include "base/share.h"

#include <string.h>

void share_among_classes(const Views *views, const Shares *shown, const Shares *shares,
                         Work *work) {
    const Task *task = views->set->graph->task;
    const AtomRange *range = &shares->range;
    const size_t limbs = shares->limbs + 1;
    IdVector members = views_members(views, range->kind.facts);
    uint32_t *sizes = NEW_ARRAY(uint32_t, range->width);
    VECTOR_EACH (id, members)
        sizes[class_id(task, views->classes, range, *id)]++;
    Limb *totals = WORK_ARRAY(work, Limb, range->width * limbs), *term = NEW_ARRAY(Limb, limbs);
    for (size_t row = 0; row < range->count && work_spend(work, 4 * members.count * limbs);
         row += range->width) {
        VECTOR_EACH (id, members) {
            wide_copy(term, limbs, number_of(shown, row + *id), shown->limbs);
            wide_add(totals + class_id(task, views->classes, range, *id) * limbs, term, limbs);
        }
        VECTOR_EACH (id, members) {
            Limb *total = totals + *id * limbs;
            if (wide_is_zero(total, limbs))
                continue;
            mpn_divrem_1(total, 0, total, (mp_size_t)limbs, sizes[*id]);
            wide_copy(number_of(shares, row + *id), shares->limbs, total, limbs);
            wide_clear(total, limbs);
        }
    }
    free(term);
    free(totals);
    free(sizes);
    free(members.items);
}

static void share_all(PlanSet *set, const Verdicts *verdicts, const Shares *shares, Work *work) {
    const AtomRange *range = &shares->range;
    AtomId *classes = planset_atom_classes(set);
    if (range->kind.timed)
        share_timed(set, classes, shares, work);
    else
        share_untimed(set, classes, verdicts, shares, work);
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
        shares_of_verdicts(set, &verdicts, shares, &(Work){.budget = budget, .error = error});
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
