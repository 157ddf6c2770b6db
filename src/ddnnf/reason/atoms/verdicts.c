/* Brave and cautious atoms of all four kinds. */
#include "ddnnf/reason/atoms/avoid.h"
#include "ddnnf/reason/symmetry/views.h"
#include "task/state.h"

#include <string.h>

static void find_brave_facts(const Circuit *graph, Word *brave, Work *work) {
    const Task *task = graph->task;
    const size_t words = bitset_words(task->fact_count);
    Word *state = NEW_ARRAY(Word, state_words(task));
    for (NodeId node = 0; node < graph->state_count && work_poll(work); node++) {
        circuit_state(graph, node, state);
        bitset_unite(brave, state, words);
    }
    free(state);
}

static void find_brave(const Circuit *graph, Verdicts *verdicts, Work *work) {
    enum { EDGES_PER_POLL = 256 };
    if (verdicts->range.kind.facts) {
        find_brave_facts(graph, verdicts->brave, work);
        return;
    }
    const Edge *edge = graph->edges, *const end = edge + graph->edge_count;
    for (Word *const brave = verdicts->brave; edge < end && work_spend(work, EDGES_PER_POLL);)
        for (size_t i = 0; i < EDGES_PER_POLL && edge < end; i++, edge++)
            if (!bitset_has(brave, edge->label)) /* so that no write waits for the one before */
                bitset_add(brave, edge->label);
}

/* Only a class that one plan has whole needs testing. */
static IdVector landmark_candidates(const PlanSet *set, const AtomId *classes,
                                    const Verdicts *verdicts) {
    const AtomRange *range = &verdicts->range;
    const Task *task = set->graph->task;
    Plan plan = planset_shortest(set);
    Word *in_plan = bitset_new(range->count);
    atoms_of_plan(task, range, &plan, in_plan);
    for (AtomIndex atom = 0; atom < range->count; atom++)
        if (!bitset_has(in_plan, atom))
            bitset_remove(in_plan, class_id(task, classes, range, (uint32_t)atom));
    IdVector candidates = {0};
    BITSET_EACH (id, in_plan, bitset_words(range->count))
        if (atom_is_listed(task, range, id) && class_id(task, classes, range, (uint32_t)id) == id &&
            !bitset_has(verdicts->cautious, id))
            VECTOR_PUSH(candidates, atom_id_of(task, range->kind.facts, (uint32_t)id));
    free(in_plan);
    free(plan.items);
    return candidates;
}

static void find_cautious(PlanSet *set, const AtomId *classes, Verdicts *verdicts, Work *work) {
    Views views = views_new(set, NULL, landmark_candidates(set, classes, verdicts));
    while (views_next(&views, work)) {
        Atoms atoms = atoms_of_ids(set->graph->task, &views.served);
        AtomPairs singles = {0};
        for (uint32_t i = 0; i < atoms.count; i++)
            VECTOR_PUSH(singles, (AtomPair){i, i});
        Events events;
        if (events_init(&events, views.view->graph, &atoms, work) &&
            keep_unavoidable(&events, &singles, work))
            VECTOR_EACH (single, singles)
                bitset_add(verdicts->cautious, atoms.items[single->first].id);
        events_free(&events);
        free(singles.items);
        free(atoms.items);
    }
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
        if (!sweep->now[node] || !circuit_visit(graph, node, 2, work))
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
    BITSET_EACH (fact, facts, fact_words(sweep->graph->task))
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
    for (; sweep.time <= graph->horizon && work_poll(work); sweep.time++) {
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

/* All but the untimed landmarks, which need more than one look at each edge. */
static void read_off(const Circuit *graph, Verdicts *verdicts, Work *work) {
    (verdicts->range.kind.timed ? find_timed : find_brave)(graph, verdicts, work);
}

static Verdicts allocate_verdicts(AtomRange range, Work *work) {
    return (Verdicts){.range = range,
                      .brave = WORK_ARRAY(work, Word, bitset_words(range.count)),
                      .cautious = WORK_ARRAY(work, Word, bitset_words(range.count))};
}

/* A class is brave if a view shows any of its atoms, and cautious if it always shows them all. */
static void read_off_classes(PlanSet *set, const AtomId *classes, Verdicts *verdicts, Work *work) {
    const Task *task = set->graph->task;
    const AtomRange *range = &verdicts->range;
    Views views = views_new(set, classes, first_atoms(task, classes, range->kind.facts));
    while (views_next(&views, work)) {
        Verdicts shown = allocate_verdicts(*range, work);
        if (!work->failed)
            read_off(views.view->graph, &shown, work);
        IdVector members = views_members(&views, range->kind.facts);
        for (size_t row = 0; row < range->count && work_spend(work, 3 * members.count);
             row += range->width)
            VECTOR_EACH (id, members) {
                const AtomIndex atom = row + *id, first = row + class_id(task, classes, range, *id);
                if (bitset_has(shown.brave, atom))
                    bitset_add(verdicts->brave, first);
                if (!bitset_has(shown.cautious, atom))
                    bitset_remove(verdicts->cautious, first);
                else if (atom == first)
                    bitset_add(verdicts->cautious, first);
            }
        free(members.items);
        verdicts_free(&shown);
    }
}

static void copy_to_classes(const Task *task, const AtomId *classes, Verdicts *verdicts) {
    const AtomRange *range = &verdicts->range;
    for (uint32_t id = 0; id < range->width; id++) {
        const uint32_t first = class_id(task, classes, range, id);
        for (size_t row = 0; first != id && row < range->count; row += range->width) {
            if (bitset_has(verdicts->brave, row + first))
                bitset_add(verdicts->brave, row + id);
            if (bitset_has(verdicts->cautious, row + first))
                bitset_add(verdicts->cautious, row + id);
        }
    }
}

static void find_verdicts(PlanSet *set, Verdicts *verdicts, Work *work) {
    const AtomKind kind = verdicts->range.kind;
    budget_report(work->budget, "finding facets over %zu edges", set->graph->edge_count);
    PlanSet *base = planset_unfolded_if_small(set, work);
    AtomId *classes = planset_atom_classes(set);
    if (base->unfolding)
        read_off_classes(base, classes, verdicts, work);
    else
        read_off(base->graph, verdicts, work);
    atoms_keep_listed(set->graph->task, &verdicts->range, verdicts->brave);
    atoms_keep_listed(set->graph->task, &verdicts->range, verdicts->cautious);
    if (!kind.timed)
        find_cautious(set, classes, verdicts, work);
    copy_to_classes(set->graph->task, classes, verdicts);
    free(classes);
}

static Verdicts verdicts_copy(const Verdicts *verdicts) {
    const size_t words = bitset_words(verdicts->range.count);
    return (Verdicts){verdicts->range, verdicts->any_plan,
                      mem_copy(verdicts->brave, words, sizeof(Word)),
                      mem_copy(verdicts->cautious, words, sizeof(Word))};
}

bool planset_verdicts(PlanSet *set, AtomKind kind, Budget *budget, Verdicts *verdicts,
                      Error *error) {
    Verdicts *known = &set->untimed_verdicts[kind.facts];
    if (!kind.timed && known->brave) {
        *verdicts = verdicts_copy(known);
        return true;
    }
    Work work = {.budget = budget, .error = error};
    *verdicts = allocate_verdicts(atom_range(set->graph->task, set->graph->horizon, kind), &work);
    verdicts->any_plan = !planset_is_empty(set);
    if (verdicts->any_plan && !work.failed)
        find_verdicts(set, verdicts, &work);
    if (work.failed)
        verdicts_free(verdicts);
    else if (!kind.timed)
        *known = verdicts_copy(verdicts);
    return !work.failed;
}
