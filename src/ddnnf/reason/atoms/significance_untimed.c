/* Requiring an atom leaves as facets those that can occur with it, less those that it implies.
 * Forbidding it leaves those that can occur without it, less those that it then forces.
 *
 * Only the first atom of each class gets a lane. That shows which facets imply the atom, and not
 * which it implies. The latter follow by double counting: the implications between two classes are
 * as many when counted from either side. */
#include "ddnnf/parallel.h"
#include "ddnnf/reason/atoms/cooccurrence.h"
#include "ddnnf/reason/atoms/facet_view.h"
#include "ddnnf/reason/atoms/significance.h"
#include "ddnnf/reason/symmetry/views.h"

#include <string.h>

/* Of a class, at its first atom. */
typedef struct {
    size_t size;
    size_t with, without; /* the facets that some plan has together with that atom, and without */
    size_t forced;
    atomic_size_t implied; /* by each of its atoms, summed */
} ClassTally;

typedef struct {
    const AtomId *classes;
    ClassTally *tallies; /* by AtomId */
    FacetView shown;
} UntimedTable;

/* `with` has room for the sides of the plans that have each facet. */
VECTORISED static void tally_batch(const UntimedTable *table, const Cooccurrence *cooccurrence,
                                   size_t first, Sides *with) {
    const FacetView *shown = &table->shown;
    const AtomId *facets = shown->facets.items;
    memset(with, 0, shown->facets.count * sizeof *with);
    for (size_t facet = 0; facet < shown->facets.count; facet++)
        VECTOR_EACH (event, shown->events.of_atom[facet])
            sides_unite(&with[shown->first_of[facet]], &cooccurrence->with_event[*event]);
    ticks_add(30 * shown->facets.count);
    LaneCounters has = {0}, lacks = {0};
    for (size_t facet = 0; facet < shown->facets.count; facet++) {
        const Sides *sides = &with[shown->first_of[facet]];
        lane_counters_increment(&has, &sides->has);
        lane_counters_increment(&lacks, &sides->lacks);
        const Lanes implied = sides->has & ~sides->lacks;
        LANES_EACH (lane, &implied)
            table->tallies[table->classes[facets[facet]]].implied +=
                table->tallies[facets[first + lane]].size;
    }
    for (size_t lane = 0; lane < LANE_COUNT && first + lane < shown->pinned; lane++) {
        table->tallies[facets[first + lane]].with = lane_counters_read(&has, lane);
        table->tallies[facets[first + lane]].without = lane_counters_read(&lacks, lane);
    }
}

static void tally_batches(void *context, Batches *batches, Work *work) {
    const UntimedTable *table = context;
    Events pinned = table->shown.events;
    pinned.atom_count = table->shown.pinned;
    Sides *with = WORK_LINES(work, Sides, table->shown.facets.count);
    Cooccurrence cooccurrence;
    if (cooccurrence_init(&cooccurrence, &pinned, work))
        for (size_t batch; batches_take(batches, &batch, work);) {
            const size_t first = batch * LANE_COUNT;
            budget_report(work->budget, "weighing facet %zu of %zu", first + 1, pinned.atom_count);
            if (cooccurrence_run(&cooccurrence, first, work))
                tally_batch(table, &cooccurrence, first, with);
        }
    cooccurrence_free(&cooccurrence);
    work_free_lines(with);
}

/* To be freed even after a failure. */
static FacetView facet_view_new(const Views *views, const IdVector *facets, Work *work) {
    const Task *task = views->view->graph->task;
    FacetView shown = {.view = views->view,
                       .facets = views->served,
                       .pinned = views->served.count,
                       .first_of = NEW_ARRAY(uint32_t, facets->count),
                       .sizes = NEW_ARRAY(uint32_t, facets->count)};
    VECTOR_DETACH(shown.facets);
    uint32_t *position = ids_new_unset(task->fact_count + task->operator_count);
    for (uint32_t i = 0; i < shown.pinned; i++)
        position[shown.facets.items[i]] = i;
    VECTOR_EACH (facet, *facets)
        if (position[*facet] == NO_ID) {
            position[*facet] = (uint32_t)shown.facets.count;
            VECTOR_PUSH(shown.facets, *facet);
        }
    AtomId *classes = planset_atom_classes(views->view);
    for (size_t i = 0; i < facets->count; i++) {
        shown.first_of[i] = position[classes[shown.facets.items[i]]];
        shown.sizes[shown.first_of[i]]++;
    }
    Atoms atoms = atoms_of_ids(task, &shown.facets);
    work_note(work, events_init(&shown.events, views->view->graph, &atoms, work));
    free(atoms.items);
    free(classes);
    free(position);
    return shown;
}

static void facet_view_free(FacetView *shown) {
    events_free(&shown->events);
    free(shown->facets.items);
    free(shown->first_of);
    free(shown->sizes);
}

void find_untimed_significance(PlanSet *set, const AtomId *classes, Significance *table,
                               Work *work) {
    const Task *task = set->graph->task;
    UntimedTable own = {.classes = classes,
                        .tallies = NEW_ARRAY(ClassTally, task->fact_count + task->operator_count)};
    IdVector facets = {0}, firsts = {0};
    VECTOR_EACH (row, table->rows) {
        const AtomId facet = atom_id_of(task, table->range.kind.facts, (uint32_t)row->atom);
        VECTOR_PUSH(facets, facet);
        if (!own.tallies[classes[facet]].size++)
            VECTOR_PUSH(firsts, facet);
    }
    for (Views views = views_new(set, NULL, firsts); views_next(&views, work);) {
        own.shown = facet_view_new(&views, &facets, work);
        work_in_parallel(work, lane_batches(views.served.count), views.view->graph->edge_count,
                         tally_batches, &own);
        size_t *forced = NEW_ARRAY(size_t, views.served.count);
        if (!work->failed)
            count_forced(&own.shown, forced, work);
        for (size_t i = 0; i < views.served.count; i++)
            own.tallies[views.served.items[i]].forced = forced[i];
        free(forced);
        facet_view_free(&own.shown);
    }
    for (size_t i = 0; i < facets.count; i++) {
        const ClassTally *tally = &own.tallies[classes[facets.items[i]]];
        table->rows.items[i].facets_if_required = 2 * (tally->with - tally->implied / tally->size);
        table->rows.items[i].facets_if_forbidden = 2 * (tally->without - tally->forced);
    }
    free(facets.items);
    free(own.tallies);
}
