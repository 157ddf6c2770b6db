/* First steps, orderings and first achievers under symmetry. An ordering is about two atoms, so one
 * of each class is pinned, and then one of each class that is left. Symmetries carry the answers to
 * the other pairs.
 */
#include "ddnnf/reason/atoms/first_steps.h"
#include "ddnnf/reason/symmetry/views.h"

/* How large a graph may become for the first achievers of one fact. */
enum { MOST_GROWTH = 200, FEW_EDGES = 1000000 };

typedef struct {
    const Task *task;
    FirstSteps *atoms;
    size_t count, words;
    Word *preceding;       /* or what the atoms need */
    IdVector *achievers;   /* NULL unless it is that */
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
    if (!orderings->achievers)
        return true;
    const AtomId first = atom_id_of(orderings->task, false, 0);
    VECTOR_EACH (id, orderings->achievers[from])
        VECTOR_PUSH(orderings->achievers[to], images[first + *id] - first);
    ids_sort_unique(&orderings->achievers[to]);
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

static Orderings orderings_new(const Task *task, FirstSteps *atoms, size_t count, Work *work) {
    const size_t words = bitset_words(count);
    Orderings orderings = {.task = task,
                           .atoms = atoms,
                           .count = count,
                           .words = words,
                           .preceding = WORK_ARRAY(work, Word, count * words),
                           .position_of = ids_new_unset(task->fact_count + task->operator_count),
                           .known = bitset_new(count)};
    for (uint32_t i = 0; i < count; i++) {
        VECTOR_PUSH(orderings.ids, atom_id_of(task, atoms[i].fact, atoms[i].id));
        orderings.position_of[VECTOR_LAST(orderings.ids)] = i;
    }
    return orderings;
}

/* Copies the rows, unless `rows` is NULL. */
static void orderings_finish(Orderings *orderings, Word *rows) {
    if (rows && orderings->preceding)
        memcpy(rows, orderings->preceding, orderings->count * orderings->words * sizeof *rows);
    free(orderings->preceding);
    free(orderings->ids.items);
    free(orderings->position_of);
    free(orderings->known);
}

bool planset_first_steps(PlanSet *set, FirstSteps *atoms, size_t count, Word *preceding,
                         Budget *budget, Error *error) {
    Work work = {.budget = budget, .error = error};
    set = planset_unfolded_if_small(set, &work);
    if (!set->unfolding) {
        find_first_steps(set->graph, atoms, count, preceding, &work);
        return !work.failed;
    }
    Orderings orderings = orderings_new(set->graph->task, atoms, count, &work);
    order_classes(&orderings, set, &work);
    orderings_finish(&orderings, work.failed ? NULL : preceding);
    return !work.failed;
}

/* A label stands for every operator of its class, and a fact is needed if its whole class is. */
static void spread_over_classes(Orderings *orderings, size_t position, const AtomId *classes) {
    const Task *task = orderings->task;
    IdVector *achievers = &orderings->achievers[position];
    Word *needs = orderings->preceding + position * orderings->words;
    Word *marked = bitset_new(task->fact_count + task->operator_count);
    for (size_t a = 0; a < orderings->count; a++)
        if (!bitset_has(needs, a))
            bitset_add(marked, classes[orderings->ids.items[a]]);
    while (achievers->count)
        bitset_add(marked, classes[atom_id_of(task, false, VECTOR_POP(*achievers))]);
    for (size_t a = 0; a < orderings->count; a++)
        if (bitset_has(marked, classes[orderings->ids.items[a]]))
            bitset_remove(needs, a);
    for (OperatorId id = 0; id < task->operator_count; id++)
        if (bitset_has(marked, classes[atom_id_of(task, false, id)]))
            VECTOR_PUSH(*achievers, id);
    free(marked);
}

/* Under the symmetries that also keep this fact. False if that graph is too large. */
static bool achieve_pinned(Orderings *orderings, PlanSet *set, size_t position, Work *work) {
    Stabiliser stabiliser = stabiliser_for(orderings, set);
    uint64_t *colours = stabiliser_new_colours(&stabiliser);
    colours[orderings->ids.items[position]] = 1;
    stabiliser_keep_colours(&stabiliser, colours);
    PlanSet *view =
        planset_refine(set, &stabiliser, MOST_GROWTH * set->graph->edge_count + FEW_EDGES, work);
    const bool fits = view != NULL;
    if (fits) {
        find_first_achievers(view->graph, &orderings->atoms[position], 1, steps_of(&orderings->ids),
                             &orderings->achievers[position],
                             orderings->preceding + position * orderings->words, work);
        AtomId *classes = stabiliser_classes(&stabiliser);
        spread_over_classes(orderings, position, classes);
        free(classes);
        bitset_add(orderings->known, position);
        carry_all(orderings, set, work);
    }
    planset_free(view);
    stabiliser_free(&stabiliser);
    return fits;
}

bool planset_first_achievers(PlanSet *set, const FirstSteps *facts, size_t count,
                             IdVector *achievers, Word *needs, bool *read, Budget *budget,
                             Error *error) {
    Work work = {.budget = budget, .error = error};
    Orderings orderings =
        orderings_new(set->graph->task, mem_copy(facts, count, sizeof *facts), count, &work);
    orderings.achievers = achievers;
    set = planset_unfolded_if_small(set, &work);
    if (!set->unfolding)
        find_first_achievers(set->graph, orderings.atoms, count, steps_of(&orderings.ids),
                             achievers, orderings.preceding, &work);
    *read = true;
    for (size_t i = 0; set->unfolding && *read && i < count; i++)
        *read = !work.failed &&
                (bitset_has(orderings.known, i) || achieve_pinned(&orderings, set, i, &work));
    free(orderings.atoms);
    orderings_finish(&orderings, *read && !work.failed ? needs : NULL);
    return !work.failed;
}
