/* Brave and cautious atoms of all four kinds. */
#include "ddnnf/reason/atoms/avoid.h"
#include "ddnnf/reason/set.h"
#include "task/state.h"

#include <string.h>

static void find_brave(const Circuit *graph, Verdicts *verdicts, Work *work) {
    const Task *task = graph->task;
    const size_t words = bitset_words(task->fact_count);
    Word *state = NEW_ARRAY(Word, state_words(task));
    for (NodeId node = 0; node < graph->state_count && work_tick(work); node++) {
        if (verdicts->range.kind.facts) {
            circuit_state(graph, node, state);
            bitset_unite(verdicts->brave, state, words);
        } else {
            EDGES_EACH (edge, graph, node)
                bitset_add(verdicts->brave, edge->label);
        }
    }
    if (verdicts->range.kind.facts)
        bitset_subtract(verdicts->brave, task->initial_state, words);
    free(state);
}

/* Only the atoms of one plan need testing. */
static void find_cautious(const Circuit *graph, Verdicts *verdicts, Work *work) {
    const AtomRange *range = &verdicts->range;
    Plan plan = circuit_shortest(graph);
    Word *in_plan = bitset_new(range->count);
    atoms_of_plan(graph->task, range, &plan, in_plan);
    Atoms atoms = {0};
    AtomPairs singles = {0};
    BITSET_EACH (id, in_plan, bitset_words(range->count)) {
        if (!atom_is_listed(graph->task, range, id))
            continue;
        VECTOR_PUSH(singles, (AtomPair){(uint32_t)atoms.count, (uint32_t)atoms.count});
        VECTOR_PUSH(atoms, (Atom){range->kind.facts, (uint32_t)id});
    }
    Events events = {0};
    if (atoms.count && events_init(&events, graph, &atoms, work) &&
        keep_unavoidable(&events, &singles, work))
        VECTOR_EACH (single, singles)
            bitset_add(verdicts->cautious, atoms.items[single->first].id);
    events_free(&events);
    free(singles.items);
    free(atoms.items);
    free(in_plan);
    free(plan.items);
}

/* Follows the nodes that plans are in after exactly `time` steps. */
typedef struct {
    const Circuit *graph;
    Verdicts *verdicts;
    uint32_t time;
    bool *now, *next;
    bool any_ended;
    size_t words;
    Word *state;
    Word *some, *all;             /* the facts of some and of all states at this time */
    Word *some_ended, *all_ended; /* the same for the plans that have ended */
} TimedSweep;

static void note_state(TimedSweep *sweep, NodeId node) {
    circuit_state(sweep->graph, node, sweep->state);
    bitset_unite(sweep->some, sweep->state, sweep->words);
    bitset_intersect(sweep->all, sweep->state, sweep->words);
    if (circuit_is_goal(sweep->graph, node)) {
        bitset_unite(sweep->some_ended, sweep->state, sweep->words);
        bitset_intersect(sweep->all_ended, sweep->state, sweep->words);
    }
}

static void take_step(TimedSweep *sweep, Work *work) {
    const Circuit *graph = sweep->graph;
    const AtomRange *range = &sweep->verdicts->range;
    const uint32_t step = sweep->time + 1;
    const AtomIndex first = atom_at(range, 0, step);
    OperatorId in_all = NO_ID, in_some = 0; /* bitwise; equal if all steps are one operator */
    WINDOW_EACH (node, graph, sweep->time) {
        if (!sweep->now[node] || !work_tick(work))
            continue;
        sweep->now[node] = false;
        sweep->any_ended |= circuit_is_goal(graph, node);
        if (range->kind.facts)
            note_state(sweep, node);
        EDGES_EACH (edge, graph, node) {
            if (!circuit_in_time(graph, edge->target, step))
                continue;
            sweep->next[edge->target] = true;
            if (range->kind.facts)
                continue;
            bitset_add(sweep->verdicts->brave, first + edge->label);
            in_all &= edge->label;
            in_some |= edge->label;
        }
    }
    if (in_all == in_some && !sweep->any_ended)
        bitset_add(sweep->verdicts->cautious, first + in_all);
    bool *cleared = sweep->now;
    sweep->now = sweep->next;
    sweep->next = cleared;
}

static void add_timed(const TimedSweep *sweep, const Word *facts, Word *atoms) {
    BITSET_EACH (fact, facts, sweep->words)
        bitset_add(atoms, atom_at(&sweep->verdicts->range, (uint32_t)fact, sweep->time));
}

static void find_timed(const Circuit *graph, Verdicts *verdicts, Work *work) {
    const size_t words = state_words(graph->task), size = words * sizeof(Word);
    Word *sets = NEW_ARRAY(Word, 5 * words);
    TimedSweep sweep = {.graph = graph,
                        .verdicts = verdicts,
                        .words = words,
                        .state = sets,
                        .some = sets + words,
                        .all = sets + 2 * words,
                        .some_ended = sets + 3 * words,
                        .all_ended = sets + 4 * words};
    sweep.now = WORK_ARRAY(work, bool, graph->state_count);
    sweep.next = WORK_ARRAY(work, bool, graph->state_count);
    memset(sweep.all_ended, UINT8_MAX, size);
    if (!work->failed)
        sweep.now[0] = true;
    for (; sweep.time <= graph->horizon && work_tick(work); sweep.time++) {
        memcpy(sweep.some, sweep.some_ended, size);
        memcpy(sweep.all, sweep.all_ended, size);
        if (sweep.time <= graph->limit)
            take_step(&sweep, work);
        if (verdicts->range.kind.facts && sweep.time > 0 && !work->failed) {
            add_timed(&sweep, sweep.some, verdicts->brave);
            add_timed(&sweep, sweep.all, verdicts->cautious);
        }
    }
    free(sweep.now);
    free(sweep.next);
    free(sets);
}

bool planset_verdicts(PlanSet *set, AtomKind kind, Budget *budget, Verdicts *verdicts,
                      Error *error) {
    const Circuit *graph = set->graph;
    Work work = {.budget = budget, .error = error};
    *verdicts = (Verdicts){.range = atom_range(graph->task, graph->horizon, kind),
                           .any_plan = !planset_is_empty(set)};
    verdicts->brave = WORK_ARRAY(&work, Word, bitset_words(verdicts->range.count));
    verdicts->cautious = WORK_ARRAY(&work, Word, bitset_words(verdicts->range.count));
    budget_report(budget, "finding facets over %zu edges", graph->edge_count);
    if (verdicts->any_plan && !work.failed) {
        if (kind.timed) {
            find_timed(graph, verdicts, &work);
        } else {
            find_brave(graph, verdicts, &work);
            find_cautious(graph, verdicts, &work);
        }
    }
    if (work.failed)
        verdicts_free(verdicts);
    return !work.failed;
}
