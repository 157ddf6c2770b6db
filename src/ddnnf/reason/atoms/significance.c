#include "ddnnf/reason/atoms/significance.h"

#include "ddnnf/reason/atoms/avoid.h"
#include "ddnnf/reason/atoms/cooccurrence.h"
#include "ddnnf/reason/parallel.h"
#include "ddnnf/reason/symmetry/views.h"

#include <string.h>

/* Counts, for one batch of lanes, the combinations in which the other atom occurs. */
VECTORISED static void tally_batch(const Cooccurrence *cooccurrence, size_t first,
                                   SignificanceRow *rows) {
    const Events *events = cooccurrence->prefixes.events;
    LaneCounters possible_without = {0};
    for (size_t atom = 0; atom < events->atom_count; atom++) {
        Sides with = {0};
        VECTOR_EACH (event, events->of_atom[atom])
            sides_unite(&with, &cooccurrence->with_event[*event]);
        const Lanes open = with.has & with.lacks;
        add_facets(&rows[atom].facets_if_required, lanes_count(&open));
        lane_counters_increment(&possible_without, &with.lacks);
    }
    for (size_t lane = 0; lane < LANE_COUNT && first + lane < events->atom_count; lane++)
        rows[first + lane].facets_if_forbidden = 2 * lane_counters_read(&possible_without, lane);
}

typedef struct {
    const Events *events;
    SignificanceRow *rows;
} UntimedTable;

static void weigh_batches(void *context, Batches *batches, Work *work) {
    const UntimedTable *table = context;
    Cooccurrence cooccurrence;
    if (cooccurrence_init(&cooccurrence, table->events, work))
        for (size_t batch; batches_take(batches, &batch, work);) {
            const size_t first = batch * LANE_COUNT;
            budget_report(work->budget, "weighing facet %zu of %zu", first + 1,
                          table->events->atom_count);
            if (cooccurrence_run(&cooccurrence, first, work))
                tally_batch(&cooccurrence, first, table->rows);
        }
    cooccurrence_free(&cooccurrence);
}

/* Plans, each as the set of the rows whose atom it has. */
typedef struct {
    const Circuit *graph;
    const Significance *table;
    VECTOR(Word *) sets;
} Witnesses;

static void add_witness(Witnesses *witnesses, const Plan *plan) {
    const Significance *table = witnesses->table;
    Word *atoms = bitset_new(table->range.count), *rows = bitset_new(table->rows.count);
    atoms_of_plan(witnesses->graph->task, &table->range, plan, atoms);
    for (size_t row = 0; row < table->rows.count; row++)
        if (bitset_has(atoms, table->rows.items[row].atom))
            bitset_add(rows, row);
    VECTOR_PUSH(witnesses->sets, rows);
    free(atoms);
}

/* Sets `common` to what all witnesses without the row have, and tells whether there is any. */
static bool common_without(const Witnesses *witnesses, size_t row, Word *common) {
    const size_t words = bitset_words(witnesses->table->rows.count);
    bool any = false;
    memset(common, UINT8_MAX, words * sizeof *common);
    VECTOR_EACH (set, witnesses->sets)
        if (!bitset_has(*set, row)) {
            bitset_intersect(common, *set, words);
            any = true;
        }
    return any;
}

/* Candidates for disjunctive landmarks of two atoms. One of the two must be in the first witness,
 * and the other in every witness that lacks that one, which leaves few. */
static AtomPairs suspect_pairs(const PlanSet *set, const Events *events, const Significance *table,
                               Work *work) {
    const Circuit *graph = set->graph;
    const size_t words = bitset_words(table->rows.count);
    Witnesses witnesses = {.graph = graph, .table = table};
    Plan plan = planset_shortest(set);
    add_witness(&witnesses, &plan);
    const Word *first = witnesses.sets.items[0];
    Word *common = NEW_ARRAY(Word, words);
    BITSET_EACH (row, first, words)
        if (!common_without(&witnesses, row, common) &&
            plan_avoiding(graph, events, (uint32_t)row, &plan, work))
            add_witness(&witnesses, &plan);
    AtomPairs pairs = {0};
    BITSET_EACH (row, first, words) {
        if (!work_tick(work))
            break;
        common_without(&witnesses, row, common);
        BITSET_EACH (other, common, words)
            if (other > row || !bitset_has(first, other))
                VECTOR_PUSH(pairs, (AtomPair){(uint32_t)row, (uint32_t)other});
    }
    VECTOR_EACH (rows, witnesses.sets)
        free(*rows);
    free(witnesses.sets.items);
    free(common);
    free(plan.items);
    return pairs;
}

/* Forbidding an atom leaves as facets those that stay possible, less those that it forces. */
static void discount_forced(const PlanSet *set, const Events *events, Significance *table,
                            Work *work) {
    AtomPairs pairs = suspect_pairs(set, events, table, work);
    if (keep_unavoidable(events, &pairs, work))
        VECTOR_EACH (pair, pairs) {
            table->rows.items[pair->first].facets_if_forbidden -= 2;
            table->rows.items[pair->second].facets_if_forbidden -= 2;
        }
    free(pairs.items);
}

static void weigh_untimed_facets(const PlanSet *set, Significance *table, Work *work) {
    Atoms atoms = {0};
    VECTOR_EACH (row, table->rows)
        VECTOR_PUSH(atoms, (Atom){table->range.kind.facts, (uint32_t)row->atom});
    Events events;
    if (events_init(&events, set->graph, &atoms, work))
        work_in_parallel(work, lane_batches(atoms.count), set->graph->edge_count, weigh_batches,
                         &(UntimedTable){&events, table->rows.items});
    if (!work->failed)
        discount_forced(set, &events, table, work);
    events_free(&events);
    free(atoms.items);
}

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
static void weigh_classes(PlanSet *set, const AtomId *classes, IdVector firsts, Significance *table,
                          Work *work) {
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

static void weigh_facets(PlanSet *set, Significance *table, Work *work) {
    const Task *task = set->graph->task;
    const AtomRange *range = &table->range;
    AtomId *classes = planset_atom_classes(set);
    IdVector firsts = {0};
    VECTOR_EACH (row, table->rows) {
        const uint32_t id = atom_id(range, row->atom);
        if (class_id(task, classes, range, id) == id)
            VECTOR_PUSH(firsts, atom_id_of(task, range->kind.facts, id));
    }
    /* Enforcing takes two passes for each class, and lanes one for each LANE_COUNT atoms. */
    const size_t passes = 2 * firsts.count / (1 + table->rows.count / LANE_COUNT / 4);
    const PlanSet *whole = planset_unfolded(set, range->kind.facts, edges_worth(set, passes), work);
    ids_sort_unique(&firsts);
    if (whole && range->kind.timed)
        weigh_timed_facets(whole->graph, table, work);
    else if (whole)
        weigh_untimed_facets(whole, table, work);
    if (whole)
        free(firsts.items);
    else
        weigh_classes(set, classes, firsts, table, work);
    free(classes);
}

static void add_rows(PlanSet *set, const Verdicts *verdicts, Significance *table, Work *work) {
    Shares shares;
    if (!WORK_RESERVE(work, table->rows, table->facet_count / 2) ||
        !shares_of_verdicts(set, verdicts, &shares, work))
        return;
    BITSET_EACH (atom, verdicts->brave, bitset_words(table->range.count)) {
        if (bitset_has(verdicts->cautious, atom) || !work_tick(work))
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
    Work work = {.budget = budget, .error = error, .threads = set->threads};
    if (table->facet_count)
        add_rows(set, &verdicts, table, &work);
    verdicts_free(&verdicts);
    if (table->facet_count && !work.failed)
        weigh_facets(planset_settled(set, &work), table, &work);
    if (work.failed)
        significance_free(table);
    return !work.failed;
}
