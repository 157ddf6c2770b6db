/* The best plan with each facet atom and without it, by one measure at a time. */
#include "ddnnf/costs/cost_graph.h"
#include "ddnnf/reason/graph/events.h"
#include "ddnnf/reason/symmetry/views.h"
#include "task/state.h"

/* The passes over one view, for the atoms that it serves. */
typedef struct {
    const Circuit *circuit;
    CostGraph graph;
    Measure measure;
    Atoms atoms;
    PriceTable *table;
    Work *work;
} PricePass;

static int compare_with_row(const void *atom, const void *row) {
    const AtomIndex a = *(const AtomIndex *)atom, b = ((const PriceRow *)row)->atom;
    return (a > b) - (a < b);
}

static PriceRow *find_row(const PriceTable *table, AtomIndex atom) {
    return bsearch(&atom, table->rows.items, table->rows.count, sizeof(PriceRow), compare_with_row);
}

static void set_prices(const PricePass *pass, AtomIndex atom, Cost with, Cost without) {
    PriceRow *row = find_row(pass->table, atom);
    if (!row)
        return;
    row->with.by[pass->measure] = (PriceBounds){with, with};
    row->without.by[pass->measure] = (PriceBounds){without, without};
}

static void set_unpriced(Cost *prices, size_t count) {
    ticks_add(count);
    for (size_t i = 0; prices && i < count; i++)
        prices[i] = NO_PRICE;
}

/* Lowers `least` to the best of the plans that end now. */
static Cost least_ending(const PricePass *pass, const Wavefront *front, Cost least) {
    VECTOR_EACH (visit, front->visits)
        if (circuit_is_goal(pass->circuit, visit->node))
            least = least_cost(least, visit->spent);
    return least;
}

/* ---- Untimed atoms, as events ---- */

static Word *labels_of_best_plan(const CostGraph *graph, size_t labels) {
    Word *found = bitset_new(labels);
    NodeId node = 0;
    for (uint32_t time = 0; cost_graph_remainder(graph, node, time)->steps; time++) {
        const Remainder *way = cost_graph_remainder(graph, node, time);
        EDGES_EACH (edge, graph, node) {
            const Remainder *later = cost_graph_remainder(graph, edge->target, time + 1);
            if (later && later->steps + 1 == way->steps &&
                later->cost + graph->costs[edge - graph->edges] == way->cost) {
                bitset_add(found, edge->label);
                node = edge->target;
                break;
            }
        }
    }
    return found;
}

/* NO_PRICE if it is above `most`. */
static Cost best_avoiding(const PricePass *pass, const Word *blocked, Cost most) {
    Wavefront front = wavefront_new(&pass->graph, most, pass->work);
    front.blocked = blocked;
    front.lowest = WORK_ARRAY(pass->work, Cost, pass->graph.node_count);
    Cost best = NO_PRICE;
    for (; front.visits.count; wavefront_advance(&front, NULL, pass->work)) {
        best = least_ending(pass, &front, best);
        front.most = least_cost(most, best - 1);
    }
    wavefront_free(&front);
    return best;
}

/* Only the atoms of one best plan need a search, which mostly ends among the other best plans. */
static Cost best_without(const PricePass *pass, const IdVector *events, size_t event_count,
                         const Word *of_best_plan) {
    const Cost best = cost_graph_remainder(&pass->graph, 0, 0)->cost;
    Word *blocked = NULL;
    VECTOR_EACH (event, *events)
        if (!blocked && bitset_has(of_best_plan, *event))
            blocked = bitset_new(event_count);
    if (!blocked)
        return best;
    VECTOR_EACH (event, *events)
        bitset_add(blocked, *event);
    const Cost without =
        best_avoiding(pass, blocked, best) == best ? best : best_avoiding(pass, blocked, NO_PRICE);
    free(blocked);
    return without;
}

static void price_untimed(PricePass *pass, const Events *events) {
    Work *work = pass->work;
    pass->graph.edges = events->graph.edges;
    Cost *least = WORK_ARRAY(work, Cost, events->count);
    set_unpriced(least, events->count);
    Wavefront front = wavefront_new(&pass->graph, NO_PRICE, work);
    front.lowest = WORK_ARRAY(work, Cost, pass->graph.node_count);
    while (front.visits.count)
        wavefront_advance(&front, least, work);
    wavefront_free(&front);
    Word *of_best_plan = labels_of_best_plan(&pass->graph, events->count);
    for (size_t i = 0; i < pass->atoms.count && work_poll(work); i++) {
        Cost with = NO_PRICE;
        VECTOR_EACH (event, events->of_atom[i])
            with = least_cost(with, least[*event]);
        set_prices(pass, pass->atoms.items[i].id, with,
                   best_without(pass, &events->of_atom[i], events->count, of_best_plan));
    }
    free(of_best_plan);
    free(least);
}

/* ---- Timed atoms ---- */

/* A plan without an operator as its step has another there, or has ended. */
static void price_steps(const PricePass *pass, Wavefront *front) {
    const AtomRange *range = &pass->table->range;
    Cost *least = WORK_ARRAY(pass->work, Cost, range->width), ended = NO_PRICE;
    while (front->time < pass->circuit->limit && work_poll(pass->work)) {
        ended = least_ending(pass, front, ended);
        set_unpriced(least, range->width);
        wavefront_advance(front, least, pass->work);
        Cost best = ended, second = NO_PRICE;
        for (OperatorId id = 0; id < range->width; id++) {
            second = least_cost(second, least[id] < best ? best : least[id]);
            best = least_cost(best, least[id]);
        }
        VECTOR_EACH (atom, pass->atoms)
            if (least[atom->id] != NO_PRICE)
                set_prices(pass, atom_at(range, atom->id, front->time), least[atom->id],
                           least[atom->id] == best ? second : best);
    }
    free(least);
}

/* `sides` has two prices for each atom: of the plans in which it is false, and true. */
static void note_state(const PricePass *pass, const Word *state, Cost price, Cost *sides) {
    for (size_t i = 0; i < pass->atoms.count; i++) {
        Cost *side = &sides[2 * i + bitset_has(state, pass->atoms.items[i].id)];
        *side = least_cost(*side, price);
    }
}

static void price_states(const PricePass *pass, Wavefront *front) {
    const size_t count = 2 * pass->atoms.count;
    Cost *now = NEW_ARRAY(Cost, count), *ended = NEW_ARRAY(Cost, count);
    Word *state = NEW_ARRAY(Word, state_words(pass->circuit->task));
    set_unpriced(ended, count);
    for (; front->time <= pass->circuit->horizon && work_spend(pass->work, 10 * count);
         wavefront_advance(front, NULL, pass->work)) {
        memcpy(now, ended, count * sizeof *now);
        for (size_t i = 0; i < front->visits.count && work_spend(pass->work, count); i++) {
            const CheapestVisit visit = front->visits.items[i];
            const Remainder *way = cost_graph_remainder(&pass->graph, visit.node, front->time);
            circuit_state(pass->circuit, visit.node, state);
            note_state(pass, state, visit.spent + way->cost, now);
            if (!way->steps)
                note_state(pass, state, visit.spent, ended);
        }
        for (size_t i = 0; front->time && i < pass->atoms.count; i++)
            set_prices(pass, atom_at(&pass->table->range, pass->atoms.items[i].id, front->time),
                       now[2 * i + 1], now[2 * i]);
    }
    free(state);
    free(ended);
    free(now);
}

/* ---- The table ---- */

static bool measure_circuit(const Circuit *circuit, Measure measure, CostGraph *graph, Work *work) {
    return (measure == MEASURE_COST ? cost_graph_of_circuit : cost_graph_of_steps)(circuit, graph,
                                                                                   work);
}

static void price_view(const Circuit *circuit, const IdVector *served, PriceTable *table,
                       Work *work) {
    const AtomKind kind = table->range.kind;
    PricePass pass = {circuit, .atoms = atoms_of_ids(circuit->task, served), table, work};
    Events events = {0};
    if (!kind.timed)
        work_note(work, events_init(&events, circuit, &pass.atoms, work));
    MEASURES_EACH(measure, circuit->task) {
        pass.measure = measure;
        if (measure_circuit(circuit, measure, &pass.graph, work) && !kind.timed) {
            price_untimed(&pass, &events);
        } else if (!work->failed) {
            Wavefront front = wavefront_new(&pass.graph, NO_PRICE, work);
            (kind.facts ? price_states : price_steps)(&pass, &front);
            wavefront_free(&front);
        }
        cost_graph_free(&pass.graph);
    }
    events_free(&events);
    VECTOR_FREE(pass.atoms);
}

/* The first atom of each class is priced on a view that fixes it, and that keeps the costs. */
static void price_classes(PlanSet *set, PriceTable *table, Work *work) {
    const Task *task = set->graph->task;
    const AtomRange *range = &table->range;
    AtomId *classes = planset_atom_classes(set);
    IdVector firsts = {0};
    VECTOR_EACH (row, table->rows)
        VECTOR_PUSH(firsts,
                    classes[atom_id_of(task, range->kind.facts, atom_id(range, row->atom))]);
    ids_sort_unique(&firsts);
    for (Views views = views_new(set, NULL, firsts); views_next(&views, work);)
        price_view(views.view->graph, &views.served, table, work);
    VECTOR_EACH (row, table->rows) {
        const uint32_t id = atom_id(range, row->atom);
        const PriceRow *first =
            find_row(table, row->atom - id + class_id(task, classes, range, id));
        *row = (PriceRow){row->atom, first->with, first->without};
    }
    free(classes);
}

bool planset_prices(PlanSet *set, AtomKind kind, Budget *budget, PriceTable *table, Error *error) {
    const Task *task = set->graph->task;
    *table = (PriceTable){.best = UNKNOWN_PRICE};
    Verdicts verdicts;
    if (!planset_verdicts(set, kind, budget, &verdicts, error))
        return false;
    Work work = {.budget = budget, .error = error};
    table->range = verdicts.range;
    if (WORK_RESERVE(&work, table->rows, verdicts_facet_count(&verdicts) / 2))
        BITSET_EACH (atom, verdicts.brave, bitset_words(verdicts.range.count))
            if (!bitset_has(verdicts.cautious, atom))
                VECTOR_PUSH(table->rows, (PriceRow){.atom = atom});
    verdicts_free(&verdicts);
    if (!table->rows.count)
        return !work.failed;
    Query *on_cost = query_bound(task, QUERY_COST, RELATION_AT_MOST, cost_value(task, 0));
    PlanSet *view = task->has_costs ? planset_keeping(set, on_cost, &work) : planset_share(set);
    if (view)
        price_classes(view, table, &work);
    planset_free(view);
    query_free(on_cost);
    MEASURES_EACH(measure, task) {
        const PriceRow *any = table->rows.items;
        const Cost best =
            least_cost(any->with.by[measure].at_most, any->without.by[measure].at_most);
        table->best.by[measure] = (PriceBounds){best, best};
    }
    if (work.failed)
        VECTOR_FREE(table->rows);
    return !work.failed;
}
