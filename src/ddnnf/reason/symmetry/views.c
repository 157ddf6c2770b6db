#include "ddnnf/reason/symmetry/views.h"

#include "ddnnf/eager.h"

enum { SMALL_GRAPH = 60000, SMALL_IF_EAGER = 40, MANY_ATOMS = 32 };
/* The wholly unfolded graph replaces the reduced one if it is at most WHOLE_PASSES times as large.
 * Up to KEPT_PASSES times it is kept in place of views. */
enum { WHOLE_PASSES = 4, KEPT_PASSES = 8 };
static const size_t MOST_OPTIONAL_EDGES = 50000000;

Stabiliser planset_start_stabiliser(const PlanSet *set) {
    Stabiliser stabiliser = stabiliser_copy(&set->unfolding->stabiliser);
    stabiliser_keep_start(&stabiliser);
    return stabiliser;
}

static AtomId *atom_classes(const PlanSet *set, bool remember) {
    if (!set->unfolding)
        return atoms_apart(set->graph->task);
    Stabiliser stabiliser = planset_start_stabiliser(set);
    if (remember) {
        uint64_t *colours = stabiliser_new_colours(&stabiliser);
        BITSET_EACH (fact, stabiliser.group->forgotten, bitset_words(set->graph->task->fact_count))
            colours[fact] = 1;
        stabiliser_keep_colours(&stabiliser, colours);
    }
    AtomId *classes = stabiliser_classes(&stabiliser);
    stabiliser_free(&stabiliser);
    return classes;
}

AtomId *planset_atom_classes(const PlanSet *set) {
    return atom_classes(set, false);
}

AtomId *planset_classes_among_facts(const PlanSet *set) {
    return atom_classes(set, true);
}

size_t edges_worth(const PlanSet *set, size_t passes) {
    const size_t edges =
        is_eager() ? SMALL_IF_EAGER : SMALL_GRAPH + passes * set->graph->edge_count;
    return edges < MOST_OPTIONAL_EDGES ? edges : MOST_OPTIONAL_EDGES;
}

bool forgets_facts(const PlanSet *set) {
    const SymmetryGroup *group = set->unfolding->quotient->group;
    return bitset_count(group->forgotten, bitset_words(group->task->fact_count));
}

/* An unfolding that is given up has cost nearly as much as its limit. */
static bool looks_too_large(const PlanSet *set, size_t most_edges, Work *work) {
    set = set->keeping_start ? set->keeping_start : set;
    if (!set->unfolding || most_edges == SIZE_MAX || planset_is_empty(set))
        return false;
    return unfolding_keeps_start(set->unfolding) &&
           quotient_annotate_all(set->unfolding->quotient, work) &&
           unfolding_whole_edges(set->graph, set->unfolding) > (double)most_edges;
}

PlanSet *planset_unfolded(PlanSet *set, bool facts, size_t most_edges, Work *work) {
    if (work->failed)
        return NULL;
    if (!set->unfolding)
        return set;
    const bool with_facts = facts || !forgets_facts(set) || set->unfolded[true];
    PlanSet **kept = &set->unfolded[with_facts];
    if (!*kept && set->if_small && set->if_small != set)
        return planset_unfolded(set->if_small, facts, most_edges, work);
    if (*kept || most_edges / 2 < set->too_few_edges[with_facts])
        return *kept;
    Stabiliser stabiliser = stabiliser_copy(&set->unfolding->stabiliser);
    stabiliser_pin_all(&stabiliser, facts);
    const bool is_already = stabiliser_equal(&stabiliser, &set->unfolding->stabiliser);
    if (!is_already &&
        (set->graph->edge_count > most_edges || !looks_too_large(set, most_edges, work)))
        *kept = planset_refine(set, &stabiliser, most_edges, work);
    stabiliser_free(&stabiliser);
    if (!is_already && !*kept && !work->failed)
        set->too_few_edges[with_facts] = most_edges;
    return is_already ? set : *kept;
}

/* Objects that start differently are told apart once, rather than for each question. False if that
 * alone makes the graph too large. */
static bool keep_start(PlanSet *set, Work *work) {
    Stabiliser stabiliser = planset_start_stabiliser(set);
    const bool is_a_stage = !stabiliser_equal(&stabiliser, &set->unfolding->stabiliser) &&
                            !stabiliser_is_trivial(&stabiliser, false);
    if (is_a_stage && !set->keeping_start)
        set->keeping_start = planset_refine(set, &stabiliser, edges_worth(set, KEPT_PASSES), work);
    stabiliser_free(&stabiliser);
    return !is_a_stage || set->keeping_start;
}

PlanSet *planset_unfolded_if_small(PlanSet *set, Work *work) {
    if (!set->unfolding || set->unfolding->origins || work->failed)
        return set;
    if (set->if_small)
        return set->if_small;
    PlanSet *finer =
        forgets_facts(set) ? planset_unfolded(set, true, edges_worth(set, 0), work) : NULL;
    if (!finer && !work->failed && keep_start(set, work))
        finer = planset_unfolded(set, false, edges_worth(set, KEPT_PASSES), work);
    if (!work->failed && (!finer || finer->graph->edge_count > edges_worth(set, WHOLE_PASSES))) {
        Stabiliser start = planset_start_stabiliser(set);
        if (!finer || !stabiliser_is_trivial(&start, false))
            finer = set->keeping_start ? set->keeping_start : set;
        stabiliser_free(&start);
    }
    return work->failed ? set : (set->if_small = finer);
}

const Circuit *planset_concrete_graph(PlanSet *set, Work *work) {
    const PlanSet *concrete = planset_unfolded(set, true, SIZE_MAX, work);
    return concrete ? concrete->graph : NULL;
}

Views views_new(PlanSet *set, const AtomId *classes, IdVector wanted) {
    return (Views){.set = set, .classes = classes, .open = wanted};
}

static AtomId class_of(const Views *views, AtomId atom) {
    return views->classes ? views->classes[atom] : atom;
}

/* The classes that the view's group mixes with others, and the facts that it has forgotten. */
static Word *classes_not_kept(const Views *views) {
    const Task *task = views->set->graph->task;
    const AtomId count = task->fact_count + task->operator_count;
    Word *mixed = bitset_new(count);
    if (!views->view->unfolding)
        return mixed;
    const Stabiliser *stabiliser = &views->view->unfolding->stabiliser;
    bitset_unite(mixed, stabiliser->group->forgotten, bitset_words(task->fact_count));
    bitset_subtract(mixed, stabiliser->remembered, bitset_words(task->fact_count));
    AtomId *own = stabiliser_classes(stabiliser);
    for (AtomId atom = 0; atom < count; atom++)
        if (class_of(views, atom) != class_of(views, own[atom])) {
            bitset_add(mixed, class_of(views, atom));
            bitset_add(mixed, class_of(views, own[atom]));
        }
    free(own);
    return mixed;
}

/* Takes over the view, and serves the open classes that it keeps. */
static void adopt_view(Views *views, PlanSet *view) {
    planset_free(views->view);
    views->view = view;
    Word *mixed = classes_not_kept(views);
    size_t left = 0;
    VECTOR_EACH (atom, views->open)
        if (bitset_has(mixed, *atom))
            views->open.items[left++] = *atom;
        else
            VECTOR_PUSH(views->served, *atom);
    views->open.count = left;
    free(mixed);
}

/* The view for an operator that names many objects also serves those that name only some of them.
 */
static AtomId widest_open_class(const Views *views) {
    const SymmetryGroup *group = views->set->unfolding->quotient->group;
    const uint32_t facts = group->task->fact_count;
    AtomId widest = views->open.items[0];
    size_t most_rows = 0;
    VECTOR_EACH (atom, views->open)
        if (*atom >= facts && group->rows_of_operator[*atom - facts].count > most_rows) {
            most_rows = group->rows_of_operator[*atom - facts].count;
            widest = *atom;
        }
    return widest;
}

/* The set, unfolded under the symmetries that map a class onto itself. */
static PlanSet *view_for(const Views *views, AtomId first, Work *work) {
    const Task *task = views->set->graph->task;
    Stabiliser stabiliser = stabiliser_copy(&views->set->unfolding->stabiliser);
    uint64_t *colours = stabiliser_new_colours(&stabiliser);
    for (AtomId atom = 0; atom < task->fact_count + task->operator_count; atom++)
        colours[atom] = class_of(views, atom) == first;
    stabiliser_keep_colours(&stabiliser, colours);
    PlanSet *view = planset_refine(views->set, &stabiliser, SIZE_MAX, work);
    stabiliser_free(&stabiliser);
    return view;
}

/* Goes on to a wholly unfolded set, if one is kept or worth making. */
static bool move_to_unfolded(Views *views, Work *work) {
    PlanSet *set = views->set, *finer = planset_unfolded_if_small(set, work);
    /* A view for each of so many atoms would cost more than the whole graph. */
    if (finer == set && !views->classes && views->open.count > MANY_ATOMS)
        planset_unfolded(set, false, edges_worth(set, KEPT_PASSES), work);
    for (size_t facts = 0; finer == set && facts < COUNT_OF(set->unfolded); facts++)
        finer = set->unfolded[facts] ? set->unfolded[facts] : set;
    views->set = finer;
    return finer != set;
}

/* An atom is cheapest on the smallest graph that fixes it, so it is served as early as possible.
 * One pass serves any number of classes, so those wait for the finest graph at hand. */
static void find_view(Views *views, Work *work) {
    do {
        adopt_view(views, planset_share(views->set));
        if (!views->open.count || (views->served.count && !views->classes))
            return;
    } while (move_to_unfolded(views, work));
    PlanSet *view = view_for(views, widest_open_class(views), work);
    if (view)
        adopt_view(views, view);
}

bool views_next(Views *views, Work *work) {
    views->served.count = 0;
    if (views->open.count && !work->failed)
        find_view(views, work);
    if (views->served.count && !work->failed)
        return true;
    planset_free(views->view);
    free(views->served.items);
    free(views->open.items);
    return false;
}

IdVector views_members(const Views *views, bool facts) {
    const Task *task = views->set->graph->task;
    Word *served = bitset_new(task->fact_count + task->operator_count);
    VECTOR_EACH (atom, views->served)
        bitset_add(served, *atom);
    IdVector members = {0};
    for (uint32_t id = 0; id < (facts ? task->fact_count : task->operator_count); id++)
        if (bitset_has(served, class_of(views, atom_id_of(task, facts, id))))
            VECTOR_PUSH(members, id);
    free(served);
    return members;
}

IdVector first_atoms(const Task *task, const AtomId *classes, bool facts) {
    IdVector firsts = {0};
    for (uint32_t id = 0; id < (facts ? task->fact_count : task->operator_count); id++)
        if (classes[atom_id_of(task, facts, id)] == atom_id_of(task, facts, id))
            VECTOR_PUSH(firsts, atom_id_of(task, facts, id));
    return firsts;
}
