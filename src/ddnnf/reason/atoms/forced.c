/* Disjunctive landmarks of two atoms. A few plans rule out nearly all pairs, and a search tests the
 * rest. */
#include "ddnnf/reason/atoms/avoid.h"
#include "ddnnf/reason/atoms/facet_view.h"
#include "ddnnf/reason/symmetry/views.h"

#include <string.h>

/* Sample plans. Each is kept as the set of the classes of which it may have every facet. */
typedef struct {
    const FacetView *shown;
    size_t words;
    VECTOR(Word *) sets;
} Witnesses;

/* Adds a plan without the facet, or any plan for NO_ID. */
static void add_witness(Witnesses *witnesses, uint32_t without, Work *work) {
    const FacetView *shown = witnesses->shown;
    const Events *events = &shown->events;
    uint32_t *times = NEW_ARRAY(uint32_t, events->count);
    size_t *totals = NEW_ARRAY(size_t, events->atom_count);
    Word *whole = NEW_ARRAY(Word, witnesses->words);
    if (tally_plan_avoiding(events, without, times, work))
        for (size_t facet = 0; facet < events->atom_count; facet++) {
            const uint32_t first = shown->first_of[facet];
            VECTOR_EACH (event, events->of_atom[facet])
                totals[first] += times[*event];
            if (totals[first] >= shown->sizes[first])
                bitset_add(whole, first);
        }
    ticks_add(events->count + 3 * events->atom_count);
    VECTOR_PUSH(witnesses->sets, whole);
    free(totals);
    free(times);
}

/* Sets `common` to what all witnesses without the facet have, and tells whether there is any. */
static bool common_without(const Witnesses *witnesses, size_t facet, Word *common) {
    bool any = false;
    memset(common, UINT8_MAX, witnesses->words * sizeof *common);
    VECTOR_EACH (set, witnesses->sets)
        if (!bitset_has(*set, facet)) {
            bitset_intersect(common, *set, witnesses->words);
            any = true;
        }
    return any;
}

/* Each has a pinned atom first, and no witness lacks both. */
static AtomPairs suspect_pairs(const FacetView *shown, Work *work) {
    const size_t words = bitset_words(shown->facets.count);
    Witnesses witnesses = {.shown = shown, .words = words};
    add_witness(&witnesses, NO_ID, work);
    const Word *first = witnesses.sets.items[0];
    Word *common = NEW_ARRAY(Word, words);
    BITSET_EACH (facet, first, words)
        if (shown->sizes[facet] == 1 && !common_without(&witnesses, facet, common))
            add_witness(&witnesses, (uint32_t)facet, work);
    AtomPairs pairs = {0};
    for (uint32_t facet = 0;
         facet < shown->pinned && work_spend(work, witnesses.sets.count * (2 + words)); facet++) {
        common_without(&witnesses, facet, common);
        BITSET_EACH (other, common, words)
            if (other > facet)
                VECTOR_PUSH(pairs, (AtomPair){facet, (uint32_t)other});
    }
    VECTOR_EACH (set, witnesses.sets)
        free(*set);
    free(witnesses.sets.items);
    free(common);
    return pairs;
}

/* Tests the pairs whose second atom the view serves. */
static void test_pairs(const FacetView *shown, const AtomPairs *suspects, const Views *views,
                       size_t *forced, Work *work) {
    AtomPairs pairs = {0};
    VECTOR_EACH (pair, *suspects)
        if (ids_find(views->served.items, views->served.count, shown->facets.items[pair->second]) !=
            SIZE_MAX)
            VECTOR_PUSH(pairs, *pair);
    const bool is_finer = views->view != shown->view;
    Atoms atoms = atoms_of_ids(views->view->graph->task, &shown->facets);
    Events events = {0};
    if ((!is_finer || events_init(&events, views->view->graph, &atoms, work)) &&
        keep_unavoidable(is_finer ? &events : &shown->events, &pairs, work))
        VECTOR_EACH (pair, pairs) {
            forced[pair->first] += shown->sizes[pair->second];
            if (pair->second < shown->pinned)
                forced[pair->second]++;
        }
    events_free(&events);
    free(atoms.items);
    free(pairs.items);
}

void count_forced(const FacetView *shown, size_t *forced, Work *work) {
    AtomPairs suspects = suspect_pairs(shown, work);
    IdVector others = {0};
    VECTOR_EACH (pair, suspects)
        VECTOR_PUSH(others, shown->facets.items[pair->second]);
    ids_sort_unique(&others);
    for (Views views = views_new(shown->view, NULL, others); views_next(&views, work);) {
        ids_sort_unique(&views.served);
        test_pairs(shown, &suspects, &views, forced, work);
    }
    free(suspects.items);
}
