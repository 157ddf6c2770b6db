/* First steps and orderings under symmetry. An ordering is about two atoms, so one of each class is
 * pinned, and then one of each class that is left. Symmetries carry the answers to the other pairs.
 */
#include "ddnnf/reason/atoms/first_steps.h"
#include "ddnnf/reason/symmetry/views.h"

typedef struct {
    const Task *task;
    FirstSteps *atoms;
    size_t count, words;
    Word *preceding;
    IdVector ids;          /* of the atoms */
    uint32_t *position_of; /* by AtomId */
    Word *known;           /* the atoms whose steps and row are filled in */
} Orderings;

/* The symmetries of the set that keep the start, and map the atoms asked about onto themselves. */
static Stabiliser stabiliser_for(const Orderings *orderings, const PlanSet *set) {
    Stabiliser stabiliser = stabiliser_copy(&set->unfolding->stabiliser);
    uint64_t *colours = stabiliser_new_colours(&stabiliser);
    VECTOR_EACH (id, orderings->ids)
        colours[*id] = 1;
    stabiliser_keep_colours(&stabiliser, colours);
    stabiliser_keep_start(&stabiliser);
    return stabiliser;
}

static AtomId *classes_for(const Orderings *orderings, const PlanSet *set, IdVector *firsts) {
    AtomId *classes;
    if (set->unfolding) {
        Stabiliser stabiliser = stabiliser_for(orderings, set);
        classes = stabiliser_classes(&stabiliser);
        stabiliser_free(&stabiliser);
    } else {
        classes = atoms_apart(orderings->task);
    }
    VECTOR_EACH (id, orderings->ids)
        if (classes[*id] == *id)
            VECTOR_PUSH(*firsts, *id);
    return classes;
}

/* Fills in the atoms `later`, and which of the classes that the view serves precede them. */
static void order_batch(Orderings *orderings, const IdVector *later, const Views *earlier,
                        const AtomId *classes, Work *work) {
    IdVector ids = *later;
    VECTOR_DETACH(ids);
    VECTOR_EACH (id, earlier->served)
        VECTOR_PUSH(ids, *id);
    ids_sort_unique(&ids);
    const size_t words = bitset_words(ids.count);
    FirstSteps *atoms = NEW_ARRAY(FirstSteps, ids.count);
    for (size_t i = 0; i < ids.count; i++)
        atoms[i] = orderings->atoms[orderings->position_of[ids.items[i]]];
    Word *preceding = WORK_ARRAY(work, Word, ids.count * words);
    find_first_steps(earlier->view->graph, atoms, ids.count, preceding, work);
    for (size_t i = 0; i < later->count && work_spend(work, 10 * orderings->count); i++) {
        const size_t found = ids_find(ids.items, ids.count, later->items[i]);
        const uint32_t b = orderings->position_of[later->items[i]];
        orderings->atoms[b] = atoms[found];
        bitset_add(orderings->known, b);
        for (size_t a = 0; a < orderings->count; a++) {
            const size_t first = ids_find(ids.items, ids.count, classes[orderings->ids.items[a]]);
            if (first != SIZE_MAX && bitset_has(preceding + found * words, first))
                bitset_add(orderings->preceding + b * orderings->words, a);
        }
    }
    free(preceding);
    free(atoms);
    free(ids.items);
}

/* Copies an atom's answers to its image, unless that has them. */
static bool carry(Orderings *orderings, const uint32_t *images, size_t from) {
    const uint32_t to = orderings->position_of[images[orderings->ids.items[from]]];
    if (bitset_has(orderings->known, to))
        return false;
    bitset_add(orderings->known, to);
    orderings->atoms[to].earliest = orderings->atoms[from].earliest;
    orderings->atoms[to].latest = orderings->atoms[from].latest;
    BITSET_EACH (a, orderings->preceding + from * orderings->words, orderings->words)
        bitset_add(orderings->preceding + to * orderings->words,
                   orderings->position_of[images[orderings->ids.items[a]]]);
    return true;
}

static void carry_all(Orderings *orderings, const PlanSet *set, Work *work) {
    Stabiliser stabiliser = stabiliser_for(orderings, set);
    Permutations generators = stabiliser_generators(&stabiliser);
    for (bool carried = true;
         carried && work_spend(work, 3 * generators.count * orderings->count);) {
        carried = false;
        VECTOR_EACH (images, generators)
            BITSET_EACH (from, orderings->known, orderings->words)
                carried |= carry(orderings, *images, from);
    }
    permutations_free(&generators);
    stabiliser_free(&stabiliser);
}

static void order_classes(Orderings *orderings, PlanSet *set, Work *work) {
    IdVector firsts = {0};
    free(classes_for(orderings, set, &firsts));
    for (Views later = views_new(set, NULL, firsts); views_next(&later, work);) {
        IdVector others = {0};
        AtomId *classes = classes_for(orderings, later.view, &others);
        for (Views earlier = views_new(later.view, NULL, others); views_next(&earlier, work);)
            order_batch(orderings, &later.served, &earlier, classes, work);
        free(classes);
    }
    carry_all(orderings, set, work);
}

bool planset_first_steps(PlanSet *set, FirstSteps *atoms, size_t count, Word *preceding,
                         Budget *budget, Error *error) {
    Work work = {.budget = budget, .error = error};
    set = planset_unfolded_if_small(set, &work);
    if (!set->unfolding) {
        find_first_steps(set->graph, atoms, count, preceding, &work);
        return !work.failed;
    }
    const Task *task = set->graph->task;
    const size_t words = bitset_words(count);
    Orderings orderings = {.task = task,
                           .atoms = atoms,
                           .count = count,
                           .words = words,
                           .preceding = WORK_ARRAY(&work, Word, count * words),
                           .position_of = ids_new_unset(task->fact_count + task->operator_count),
                           .known = bitset_new(count)};
    for (uint32_t i = 0; i < count; i++) {
        VECTOR_PUSH(orderings.ids, atom_id_of(task, atoms[i].fact, atoms[i].id));
        orderings.position_of[VECTOR_LAST(orderings.ids)] = i;
    }
    order_classes(&orderings, set, &work);
    if (preceding && !work.failed)
        memcpy(preceding, orderings.preceding, count * words * sizeof *preceding);
    free(orderings.preceding);
    free(orderings.ids.items);
    free(orderings.position_of);
    free(orderings.known);
    return !work.failed;
}
