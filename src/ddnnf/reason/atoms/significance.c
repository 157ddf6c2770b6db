#include "ddnnf/reason/atoms/significance.h"

#include "ddnnf/reason/atoms/lanes.h"
#include "ddnnf/reason/symmetry/views.h"

/* Views for untimed atoms cost about as much as so many passes for each orbit. */
enum { PASSES_PER_ORBIT = 4 };

static size_t facets_under(PlanSet *view, const Query *query, bool negated, AtomKind kind,
                           Work *work) {
    PlanSet *narrowed = work->failed ? NULL : planset_restrict(view, query, negated, work);
    Verdicts verdicts;
    size_t count = 0;
    if (narrowed &&
        work_note(work, planset_verdicts(narrowed, kind, work->budget, &verdicts, work->error))) {
        count = verdicts_facet_count(&verdicts);
        verdicts_free(&verdicts);
    }
    planset_free(narrowed);
    return count;
}

static int compare_with_row(const void *atom, const void *row) {
    const AtomIndex a = *(const AtomIndex *)atom, b = ((const SignificanceRow *)row)->atom;
    return (a > b) - (a < b);
}

static SignificanceRow *find_row(const Significance *table, AtomIndex atom) {
    return bsearch(&atom, table->rows.items, table->rows.count, sizeof(SignificanceRow),
                   compare_with_row);
}

/* Where the whole graph is out of reach, the first atom of each class is simply enforced. */
static void enforce_each_class(PlanSet *set, const AtomId *classes, IdVector firsts,
                               Significance *table, Work *work) {
    const Task *task = set->graph->task;
    const AtomRange *range = &table->range;
    for (Views views = views_new(set, NULL, firsts); views_next(&views, work);)
        VECTOR_EACH (first, views.served)
            for (AtomIndex atom = *first - atom_id_of(task, range->kind.facts, 0);
                 atom < range->count; atom += range->width) {
                SignificanceRow *row = find_row(table, atom);
                if (!row)
                    continue;
                Query *query = atom_query(task, range, atom);
                row->facets_if_required = facets_under(views.view, query, false, range->kind, work);
                row->facets_if_forbidden = facets_under(views.view, query, true, range->kind, work);
                query_free(query);
            }
    VECTOR_EACH (row, table->rows) {
        const uint32_t id = atom_id(range, row->atom);
        const SignificanceRow *first =
            find_row(table, row->atom - id + class_id(task, classes, range, id));
        row->facets_if_required = first->facets_if_required;
        row->facets_if_forbidden = first->facets_if_forbidden;
    }
}

/* Whether labels of the right class show which classes of atoms a step makes true. */
static bool labels_suffice(const PlanSet *set, AtomKind kind) {
    const Task *task = set->graph->task;
    bool suffice = task->basic_fact_count == task->fact_count && !forgets_facts(set);
    for (OperatorId id = 0; suffice && id < task->operator_count; id++)
        suffice = !task->operators[id].effect_count;
    return !kind.timed && (!kind.facts || suffice);
}

static void find_significance(PlanSet *set, Significance *table, Work *work) {
    const Task *task = set->graph->task;
    const AtomRange *range = &table->range;
    AtomId *classes =
        range->kind.facts ? planset_classes_among_facts(set) : planset_atom_classes(set);
    PlanSet *base = planset_unfolded_if_small(set, work);
    IdVector firsts = {0};
    VECTOR_EACH (row, table->rows) {
        const uint32_t id = atom_id(range, row->atom);
        if (class_id(task, classes, range, id) == id)
            VECTOR_PUSH(firsts, atom_id_of(task, range->kind.facts, id));
    }
    /* Enforcing takes two passes for each class, and lanes one for each LANE_COUNT atoms. */
    const bool by_views = set->unfolding && labels_suffice(set, range->kind);
    const size_t passes = by_views
                              ? PASSES_PER_ORBIT * set->unfolding->quotient->group->orbits.count
                              : 2 * firsts.count / (1 + table->rows.count / LANE_COUNT / 4);
    PlanSet *whole = planset_unfolded(set, range->kind.facts, edges_worth(base, passes), work);
    ids_sort_unique(&firsts);
    if (whole && range->kind.timed) {
        find_timed_significance(whole->graph, table, work);
    } else if (whole) {
        find_untimed_significance(whole, classes, table, work);
    } else if (by_views) {
        Stabiliser of_start = planset_start_stabiliser(base);
        PlanSet *started = planset_refine(base, &of_start, SIZE_MAX, work);
        stabiliser_free(&of_start);
        if (started)
            find_untimed_significance(started, classes, table, work);
        planset_free(started);
    } else {
        enforce_each_class(base, classes, firsts, table, work);
        firsts = (IdVector){0};
    }
    free(firsts.items);
    free(classes);
}

static void add_rows(PlanSet *set, const Verdicts *verdicts, Significance *table, Work *work) {
    Shares shares;
    if (!WORK_RESERVE(work, table->rows, table->facet_count / 2) ||
        !shares_of_verdicts(set, verdicts, &shares, work))
        return;
    BITSET_EACH (atom, verdicts->brave, bitset_words(table->range.count)) {
        if (bitset_has(verdicts->cautious, atom) || !work_spend(work, 50))
            continue;
        SignificanceRow *row = &table->rows.items[table->rows.count++];
        *row = (SignificanceRow){.atom = atom};
        mpz_init(row->plans);
        shares_plans(&shares, atom, row->plans);
    }
    shares_free(&shares);
}

bool planset_significance(PlanSet *set, AtomKind kind, Budget *budget, Significance *table,
                          Error *error) {
    *table = (Significance){0};
    Verdicts verdicts;
    if (!planset_verdicts(set, kind, budget, &verdicts, error))
        return false;
    *table = (Significance){
        .range = verdicts.range, .facet_count = verdicts_facet_count(&verdicts), .has_plans = true};
    Work work = {.budget = budget, .error = error};
    if (table->facet_count)
        add_rows(set, &verdicts, table, &work);
    verdicts_free(&verdicts);
    if (table->facet_count && !work.failed)
        find_significance(set, table, &work);
    if (work.failed)
        significance_free(table);
    return !work.failed;
}
