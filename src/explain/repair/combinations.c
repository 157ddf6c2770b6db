/* Several changes together, where none does it alone. */
#include "explain/repair/search.h"

#include <math.h>

enum {
    MOST_POOLED = 600,
    MOST_POOLED_AT_SITE = 300,
    MOST_RETRIES = 6,
    /* Combinations are made of this many edits, where plans sift them and where none do. */
    MOST_HALVES_BY_PLANS = 300,
    MOST_HALVES = 40,
    BEAM_WIDTH = 8,
    ROUNDS_AFTER_SUCCESS = 2,
};
/* In plausibility: the least of a fact that may be assumed, and of one that could also do harm;
 * what each further place costs, in :init and elsewhere, and each doubling of the changes at one
 * place; what an edit earns by mending something; and the cost of each flaw that is left, and of
 * two values for one thing. */
static const double LEAST_ASSUMED = -2.5, LEAST_RISKED = 1, FURTHER_INIT = 1, FURTHER_PLACE = 3,
                    DOUBLING = 0.3, PROGRESS_BONUS = 4, FLAW_COST = 2, TWO_VALUES = 3;

static int compare_plausibility(const RepairCandidate *a, double first, const RepairCandidate *b,
                                double second) {
    if (first != second)
        return first > second ? -1 : 1;
    return (a->number < b->number) - (a->number > b->number);
}

static int likeliest_first(const void *left, const void *right) {
    const RepairCandidate *a = *(RepairCandidate *const *)left,
                          *b = *(RepairCandidate *const *)right;
    return compare_plausibility(a, a->plausibility, b, b->plausibility);
}

static void sort_candidates(RepairCandidates *list, int (*compare)(const void *, const void *)) {
    ticks_add(100 * list->count);
    if (list->count > 1)
        qsort(list->items, list->count, sizeof(RepairCandidate *), compare);
}

static bool collide(const RepairCandidate *a, const RepairCandidate *b) {
    ticks_add(5 * a->edits.count * b->edits.count);
    VECTOR_EACH (ours, a->edits)
        VECTOR_EACH (theirs, b->edits)
            if (*ours == *theirs || edits_collide(*ours, *theirs))
                return true;
    return false;
}

typedef VECTOR(const Edit *) EditPointers;

/* The edits of the parts, each once, in `edits`. */
static EditSet unite(const RepairCandidates *parts, EditPointers *edits) {
    edits->count = 0;
    VECTOR_EACH (part, *parts)
        VECTOR_EACH (edit, (*part)->edits) {
            bool is_new = true;
            ticks_add(edits->count);
            VECTOR_EACH (known, *edits)
                is_new = is_new && !edits_collide(*known, *edit);
            if (is_new)
                VECTOR_PUSH(*edits, *edit);
        }
    return (EditSet){edits->items, edits->count};
}

/* It is as plausible as its weaker parts, less a price for each further mistake. Sorts them. */
static RepairCandidate combine(RepairSearch *search, RepairCandidates *parts) {
    sort_candidates(parts, likeliest_first);
    RepairCandidate whole = {
        .parts = arena_copy(search->arena, parts->items, parts->count, sizeof(RepairCandidate *)),
        .part_count = parts->count,
        .site = parts->items[0]->site};
    double sum = 0, price = 0;
    for (size_t i = 0; i < parts->count; i++) {
        const RepairCandidate *part = parts->items[i];
        double before = 0;
        for (size_t j = 0; j < i; j++)
            before += sites_equal(parts->items[j]->site, part->site);
        sum += part->plausibility;
        if (before > 0 && part->site.part == EDIT_INIT)
            price += DOUBLING * log2((before + 1) / before);
        else if (i > 0)
            price += part->site.part == EDIT_INIT && whole.site.part == EDIT_INIT ? FURTHER_INIT
                                                                                  : FURTHER_PLACE;
        whole.is_made_up |= part->is_made_up;
        whole.stands_in |= part->stands_in;
    }
    whole.plausibility =
        (sum / (double)parts->count + VECTOR_LAST(*parts)->plausibility) / 2 - price;
    EditPointers edits = {0};
    unite(parts, &edits);
    whole.edits =
        (EditSet){arena_copy(search->arena, edits.items, edits.count, sizeof(Edit *)), edits.count};
    VECTOR_FREE(edits);
    return whole;
}

/* ---- A preferred minimal set ----
 *
 * The model is given a whole pool of changes at once, and then loses all that a plan can do
 * without, the least plausible first. For facts this gives a good excuse (Goebelbecker and others,
 * "Coming Up with Good Excuses", ICAPS 2010). */

static bool may_assume(const RepairSearch *search, const RepairCandidate *candidate) {
    const Edit *edit = candidate->edits.items[0];
    if (candidate->site.part != EDIT_INIT || edit_removes(edit))
        return false;
    const PredicateUse *use =
        edit->number ? NULL : &search->stats.predicates[edit->added.atom->predicate];
    const bool is_harmless = !use || (!use->uses[ROLE_FORBIDS] && !use->read_both_ways);
    return candidate->plausibility > (is_harmless ? LEAST_ASSUMED : LEAST_RISKED);
}

static RepairCandidates gather_pool(const RepairSearch *search, bool of_stand_ins) {
    RepairCandidates all = {0}, pool = {0};
    VECTOR_EACH (candidate, search->candidates)
        if (!(*candidate)->part_count && (*candidate)->stands_in == of_stand_ins &&
            (of_stand_ins || may_assume(search, *candidate)))
            VECTOR_PUSH(all, *candidate);
    sort_candidates(&all, likeliest_first);
    for (size_t i = 0; i < all.count && pool.count < MOST_POOLED; i++) {
        size_t alike = 0;
        ticks_add(pool.count);
        VECTOR_EACH (member, pool)
            alike += sites_equal((*member)->site, all.items[i]->site);
        if (alike < MOST_POOLED_AT_SITE)
            VECTOR_PUSH(pool, all.items[i]);
    }
    VECTOR_FREE(all);
    return pool;
}

/* Drops from the set, from its end, what the plan works without. It tries halves first. */
static bool keep_needed(RepairSearch *search, const Strings *plan, RepairCandidates *set,
                        Error *error) {
    PlanFile file;
    if (!trial_plan_file(search->inquiry->task, plan, &file, error))
        return false;
    LiftedPlan steps = {0};
    EditPointers edits = {0};
    const bool resolved = lifted_plan_resolve(search->inquiry->task, &file, &steps, error);
    for (size_t width = (set->count + 1) / 2; resolved && width > 0;
         width = width > 2 ? (width + 1) / 2 : width - 1)
        for (size_t end = set->count; end > 0; end -= end < width ? end : width) {
            RepairCandidates rest = {0};
            for (size_t i = 0; i < set->count; i++)
                if (i >= end || i + width < end || set->items[i]->is_numeric)
                    VECTOR_PUSH(rest, set->items[i]);
            const Simulated run =
                simulate(search->screening.simulator, &steps, true, unite(&rest, &edits), 0);
            if (!run.flaws && !run.gave_up) {
                set->count = 0;
                VECTOR_APPEND(*set, rest);
            }
            VECTOR_FREE(rest);
        }
    VECTOR_FREE(edits);
    lifted_plan_free(&steps);
    plan_file_free(&file);
    return resolved;
}

/* Tries the first `count` of the pool with the last `fixed` of the set. If that passes, the set
 * becomes what is needed of them. */
static bool try_prefix(RepairSearch *search, const RepairCandidates *pool, size_t count,
                       size_t fixed, double share, RepairCandidates *set, bool *passed,
                       Error *error) {
    RepairCandidates tried = {0};
    for (size_t i = 0; i < count + fixed; i++)
        VECTOR_PUSH(tried, i < count ? pool->items[i] : set->items[set->count - fixed + i - count]);
    EditPointers edits = {0};
    Strings plan = {0};
    const bool finished =
        search_probe(search, unite(&tried, &edits), share, passed, &plan, error) &&
        (!*passed || keep_needed(search, &plan, &tried, error));
    if (*passed) {
        set->count = 0;
        VECTOR_APPEND(*set, tried);
    }
    strings_free(&plan);
    VECTOR_FREE(edits);
    VECTOR_FREE(tried);
    return finished;
}

static bool find_set(RepairSearch *search, const RepairCandidates *pool, double share,
                     RepairCandidates *set, Error *error) {
    bool passed = false;
    set->count = 0;
    for (size_t count = 0; !passed && count < pool->count;) {
        count = 3 * count + 4 < pool->count ? 3 * count + 4 : pool->count;
        if (!try_prefix(search, pool, count, 0, share, set, &passed, error))
            return false;
    }
    for (size_t fixed = 0; fixed < set->count; fixed += !passed) {
        size_t position = 0;
        while (pool->items[position] != set->items[set->count - fixed - 1])
            position++;
        if (!try_prefix(search, pool, position, fixed, share, set, &passed, error))
            return false;
    }
    return true;
}

static bool are_two_values(const RepairSearch *search, const RepairCandidate *a,
                           const RepairCandidate *b) {
    const LiftedAtom *ours = a->edits.items[0]->added.atom, *theirs = b->edits.items[0]->added.atom;
    VECTOR_EACH (group, search->stats.groups)
        if (a != b && ours && theirs &&
            search->stats.model->predicates.items[ours->predicate].is_added &&
            group_same_key(group, ours, theirs) && group_only_shrinks(&search->stats, group))
            return true;
    return false;
}

/* If the set puts something in two places, leaves only the first of its places in the pool. */
static bool choose_one_value(const RepairSearch *search, const RepairCandidates *set,
                             RepairCandidates *pool) {
    VECTOR_EACH (chosen, *set)
        VECTOR_EACH (other, *set)
            if (are_two_values(search, *chosen, *other)) {
                for (size_t i = pool->count; i-- > 0;)
                    if (are_two_values(search, *chosen, pool->items[i]))
                        VECTOR_REMOVE(*pool, i);
                return true;
            }
    return false;
}

bool add_preferred_set(RepairSearch *search, bool of_stand_ins, double share, Error *error) {
    RepairCandidates pool = gather_pool(search, of_stand_ins), set = {0};
    bool finished = true, is_doubled = true;
    for (unsigned round = 0; finished && is_doubled && round < MOST_RETRIES; round++) {
        finished = find_set(search, &pool, share, &set, error);
        is_doubled = choose_one_value(search, &set, &pool);
        if (set.count == 1)
            set.items[0]->delay = 0;
        else if (set.count > 1)
            search_add(search, combine(search, &set))->plausibility -= is_doubled * TWO_VALUES;
    }
    VECTOR_FREE(pool);
    VECTOR_FREE(set);
    return finished;
}

/* ---- Edits that each mend a part ----
 *
 * Each flaw of a given plan must be met by some edit, so a repair is a hitting set (Lin, Grastien
 * and Bercher, AAAI 2023). A beam search adds one edit at a time, each of which leaves fewer flaws.
 */

static double promise(const RepairCandidate *candidate) {
    return candidate->plausibility + candidate->halfway * PROGRESS_BONUS -
           (candidate->part_count ? FLAW_COST * (double)candidate->screened.flaws : 0);
}

static int most_promising_first(const void *left, const void *right) {
    const RepairCandidate *a = *(RepairCandidate *const *)left,
                          *b = *(RepairCandidate *const *)right;
    return compare_plausibility(a, promise(a), b, promise(b));
}

static bool has_needless_part(RepairSearch *search, const RepairCandidates *parts,
                              EditPointers *edits) {
    bool found = false;
    for (size_t i = 0; !found && search->screening.flaws && i < parts->count; i++) {
        RepairCandidates rest = *parts;
        VECTOR_DETACH(rest);
        VECTOR_REMOVE(rest, i);
        found = screening_passes(&search->screening, unite(&rest, edits), 0, &(Screened){0});
        VECTOR_FREE(rest);
    }
    return found;
}

typedef struct {
    RepairSearch *search;
    Interner seen; /* the sorted numbers of the parts */
    RepairCandidates next;
    size_t complete;
} HittingSets;

static void extend(HittingSets *sets, RepairCandidate *base, RepairCandidate *half) {
    RepairSearch *search = sets->search;
    if (collide(base, half))
        return;
    RepairCandidates parts = {0};
    IdVector numbers = {0};
    for (size_t i = 0; i < base->part_count; i++)
        VECTOR_PUSH(parts, base->parts[i]);
    if (!base->part_count)
        VECTOR_PUSH(parts, base);
    VECTOR_PUSH(parts, half);
    VECTOR_EACH (part, parts)
        VECTOR_PUSH(numbers, (*part)->number);
    ids_sort_unique(&numbers);
    const uint32_t fresh = intern_count(&sets->seen);
    const size_t flaws = base->screened.flaws;
    EditPointers edits = {0};
    Screened screened;
    if (intern(&sets->seen, numbers.items, numbers.count * sizeof *numbers.items) == fresh &&
        screening_passes(&search->screening, unite(&parts, &edits), flaws ? flaws - 1 : 0,
                         &screened) &&
        (screened.flaws || !has_needless_part(search, &parts, &edits))) {
        RepairCandidate *whole = search_add(search, combine(search, &parts));
        whole->screened = screened;
        whole->settled = screened.flaws > 0;
        sets->complete += !whole->settled;
        if (whole->settled)
            VECTOR_PUSH(sets->next, whole);
    }
    VECTOR_FREE(edits);
    VECTOR_FREE(numbers);
    VECTOR_FREE(parts);
}

bool add_combinations(RepairSearch *search, Error *error) {
    RepairCandidates halves = {0}, frontier = {0};
    VECTOR_EACH (candidate, search->candidates)
        if ((*candidate)->settled && !(*candidate)->passed && !(*candidate)->stands_in &&
            !(*candidate)->part_count)
            VECTOR_PUSH(halves, *candidate);
    sort_candidates(&halves, most_promising_first);
    const size_t most = search->screening.flaws > 0 ? MOST_HALVES_BY_PLANS : MOST_HALVES;
    search->cut_short |= halves.count > most && search->repairs->best.count == 0;
    for (size_t i = 0; i < halves.count && i < most; i++)
        VECTOR_PUSH(frontier, halves.items[i]);
    HittingSets sets = {.search = search};
    bool finished = true;
    for (unsigned since = 0; frontier.count && since <= ROUNDS_AFTER_SUCCESS;
         since += sets.complete > 0) {
        const bool is_first = !frontier.items[0]->part_count;
        for (size_t i = 0; finished && i < frontier.count; i++) {
            search->cut_short |= search_ticks_until(search, 1) <= 0;
            for (size_t j = 0;
                 j < (is_first ? i : halves.count) && search_ticks_until(search, 1) > 0; j++)
                extend(&sets, frontier.items[i], halves.items[j]);
            finished = budget_poll(search->inquiry->budget, error);
        }
        sort_candidates(&sets.next, most_promising_first);
        frontier.count = 0;
        for (size_t i = 0; i < sets.next.count && i < BEAM_WIDTH; i++)
            VECTOR_PUSH(frontier, sets.next.items[i]);
        sets.next.count = 0;
    }
    intern_free(&sets.seen);
    VECTOR_FREE(sets.next);
    VECTOR_FREE(frontier);
    VECTOR_FREE(halves);
    return finished;
}

/* ---- A wrong number beside another mistake ---- */

static bool drops_comparison(const RepairCandidate *part) {
    const Edit *edit = part->edits.items[0];
    return !edit->number && !edit->move && edit->removed.conjunct &&
           edit->removed.conjunct->comparison;
}

bool add_numbers_to_combination(RepairSearch *search, double share, Error *error) {
    const RepairCandidate *best = NULL;
    VECTOR_EACH (whole, search->candidates)
        for (size_t i = 0; (*whole)->passed && i < (*whole)->part_count; i++)
            if (drops_comparison((*whole)->parts[i]) &&
                (!best || (*whole)->plausibility > best->plausibility))
                best = *whole;
    RepairCandidates others = {0};
    for (size_t i = 0; best && i < best->part_count; i++)
        if (!drops_comparison(best->parts[i]))
            VECTOR_PUSH(others, best->parts[i]);
    const size_t first = search->candidates.count;
    EditPointers edits = {0};
    const bool finished =
        !others.count || add_changed_numbers(search, unite(&others, &edits), share, error);
    for (size_t i = first, end = search->candidates.count; i < end; i++) {
        RepairCandidates parts = {0};
        VECTOR_APPEND(parts, others);
        VECTOR_PUSH(parts, search->candidates.items[i]);
        search_add(search, combine(search, &parts));
        VECTOR_FREE(parts);
    }
    VECTOR_FREE(edits);
    VECTOR_FREE(others);
    return finished;
}
