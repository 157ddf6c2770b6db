#include "ddnnf/reason/plans/nearest.h"

#include "analysis/state_registry.h"
#include "ddnnf/reason/plans/edit_distances.h"
#include "ddnnf/reason/plans/walker.h"
#include "ddnnf/reason/symmetry/views.h"

/* The search alone may visit one place for so many edges. A whole graph makes the table exact, and
 * is worth so many passes. */
enum { EDGES_PER_VISIT = 64, UNFOLDING_PASSES = 16 };
enum { UNREACHED = INT32_MAX, KEY_HEAD = 2, ANY_ROW = UINT16_MAX };

/* In the order in which they are tried, which prefers to leave the sketch's steps in. */
typedef enum { MOVE_KEEP, MOVE_INSERT, MOVE_DELETE, MOVE_END } Move;

/* A place on the search's path: the walker's node and time, with some of the sketch behind. */
typedef struct {
    uint32_t id; /* in the registry */
    uint32_t behind, spent;
    uint32_t least; /* still to spend, over the moves that have failed */
    Move move;
    uint32_t choice; /* the walker's, for a move that takes a step */
} Visit;

typedef struct {
    const Sketch *sketch;
    const EditDistances *table;
    Work *work;
    Walker walker;
    VECTOR(Visit) path;
    StateRegistry places;
    IdVector learnt;       /* for each place, a lower bound on what is still to spend */
    uint32_t *named_until; /* for each row, how many steps are behind once none names it */
    Word *key;
    size_t visits_left;
} NearestSearch;

static uint32_t excess(uint32_t a, uint32_t b) {
    return a > b ? a - b : 0;
}

static uint32_t estimate(const NearestSearch *search, NodeId node, uint32_t time, uint32_t behind) {
    const Circuit *graph = search->walker.graph;
    const Sketch *sketch = search->sketch;
    if (!circuit_in_time(graph, node, time))
        return UNREACHED;
    if (search->table->distances)
        return edit_distances_row(search->table, node, time)[behind];
    const uint32_t ahead = sketch->steps.count - behind;
    const uint32_t needed = sketch->least_beginning == NO_ID
                                ? graph->to_goal[node]
                                : excess(sketch->least_beginning, time);
    return excess(needed, ahead) + excess(ahead, graph->limit - time);
}

/* Frames are told apart only by the blocks of the rows that the rest of the sketch names. */
static void write_frame(const NearestSearch *search, uint32_t behind, Row *rows) {
    const Quotient *quotient = search->walker.lifting->quotient;
    const WalkerStop *stop = &search->walker.stops.items[search->walker.plan.count];
    const Row *blocks = quotient_rows(quotient, quotient->nodes[stop->in_quotient].blocks);
    for (uint32_t at = 0; at < quotient->group->row_count; at++) {
        const Row row = stop->frame[at];
        rows[row] = search->named_until[row] > behind ? blocks[at] : ANY_ROW;
    }
}

static void visit(NearestSearch *search, uint32_t behind, uint32_t spent) {
    Work *work = search->work;
    search->key[0] = (Word)walker_node(&search->walker) << 32 | search->walker.plan.count;
    search->key[1] = behind;
    if (search->walker.lifting)
        write_frame(search, behind, (Row *)(search->key + KEY_HEAD));
    if (!work_spend(work, 3 * (size_t)TICKS_PER_CACHE_MISS) ||
        !WORK_RESERVE(work, search->learnt, 1) ||
        !work_note(work, registry_reserve(&search->places, 1, work->budget, work->error)))
        return;
    const uint32_t id = registry_insert(&search->places, search->key);
    if (id == search->learnt.count)
        VECTOR_PUSH(search->learnt, 0);
    VECTOR_PUSH(search->path, (Visit){id, behind, spent, UNREACHED, MOVE_KEEP, 0});
    search->visits_left -= search->visits_left > 0;
}

/* Notes what a move would still spend, and goes on to the next. */
static void give_up_move(const NearestSearch *search, Visit *at, uint32_t after) {
    const uint32_t total = after + (at->move != MOVE_KEEP);
    at->least = total < at->least ? total : at->least;
    if (at->move == MOVE_DELETE ||
        ++at->choice >= circuit_degree(search->walker.graph, walker_node(&search->walker))) {
        at->move++;
        at->choice = 0;
    }
}

static void try_move(NearestSearch *search, Visit *at, uint32_t bound) {
    Walker *walker = &search->walker;
    const Sketch *sketch = search->sketch;
    const NodeId node = walker_node(walker);
    const uint32_t time = (uint32_t)walker->plan.count;
    const uint32_t behind = at->behind + (at->move != MOVE_INSERT);
    const uint32_t spent = at->spent + (at->move != MOVE_KEEP);
    uint32_t after = UNREACHED;
    if (behind <= sketch->steps.count && at->move == MOVE_DELETE) {
        after = estimate(search, node, time, behind);
    } else if (behind <= sketch->steps.count && at->choice < circuit_degree(walker->graph, node)) {
        const OperatorId step = walker_step(walker, at->choice);
        if (at->move == MOVE_KEEP ? step == sketch->steps.items[at->behind]
                                  : step != sketch->barred)
            after = estimate(search, walker_edge(walker, at->choice)->target, time + 1, behind);
    }
    ticks_add(10);
    if (spent + after > bound) {
        give_up_move(search, at, after);
        return;
    }
    if (at->move != MOVE_DELETE)
        walker_take(walker, at->choice);
    visit(search, behind, spent);
}

/* Returns a lower bound on the distance, which is `bound` if the walker is then on such a plan. */
static uint32_t descend(NearestSearch *search, uint32_t bound) {
    Walker *walker = &search->walker;
    visit(search, 0, 0);
    while (!search->work->failed && search->visits_left) {
        Visit *at = &VECTOR_LAST(search->path);
        uint32_t *learnt = &search->learnt.items[at->id];
        const bool is_open = at->spent + *learnt <= bound;
        if (is_open && at->move != MOVE_END) {
            try_move(search, at, bound);
            continue;
        }
        if (at->behind == search->sketch->steps.count &&
            sketch_may_end(search->sketch, walker->graph, walker_node(walker),
                           (uint32_t)walker->plan.count))
            return bound;
        if (is_open)
            *learnt = at->least;
        if (!--search->path.count)
            return *learnt;
        if (at[-1].move != MOVE_DELETE)
            walker_back(walker);
        give_up_move(search, at - 1, *learnt);
    }
    return bound;
}

/* False if the visits did not suffice. */
static bool deepen(const PlanSet *set, const Sketch *sketch, const EditDistances *table,
                   size_t visits, Plan *plan, uint32_t *distance, Work *work) {
    NearestSearch search = {sketch, table, work, walker_new(set->graph, set->unfolding),
                            .visits_left = visits};
    const SymmetryGroup *group = search.walker.lifting ? set->unfolding->quotient->group : NULL;
    const size_t rows = group ? group->row_count : 0;
    search.places.words = KEY_HEAD + (rows * sizeof(Row) + sizeof(Word) - 1) / sizeof(Word);
    search.key = NEW_ARRAY(Word, search.places.words);
    search.named_until = NEW_ARRAY(uint32_t, rows);
    for (uint32_t i = 0; group && i < sketch->steps.count; i++)
        VECTOR_EACH (row, group->rows_of_operator[sketch->steps.items[i]])
            search.named_until[*row] = i + 1;
    uint32_t bound = estimate(&search, 0, 0, 0);
    for (uint32_t least; bound < UNREACHED && (least = descend(&search, bound)) > bound;)
        bound = least;
    if (search.visits_left) {
        plan_set(plan, steps_of(&search.walker.plan));
        *distance = bound < UNREACHED ? bound : NO_ID;
    }
    walker_free(&search.walker);
    registry_free(&search.places);
    free(search.path.items);
    free(search.learnt.items);
    free(search.named_until);
    free(search.key);
    return search.visits_left;
}

bool planset_nearest(PlanSet *set, const Sketch *sketch, Budget *budget, Plan *plan,
                     uint32_t *distance, Error *error) {
    Work work = {.budget = budget, .error = error};
    EditDistances table = {0};
    *distance = NO_ID;
    const size_t visits = sketch->steps.count + set->graph->edge_count / EDGES_PER_VISIT;
    if (planset_is_empty(set) || deepen(set, sketch, &table, visits, plan, distance, &work))
        return !work.failed;
    const PlanSet *whole = planset_unfolded(set, false, edges_worth(set, UNFOLDING_PASSES), &work);
    table = edit_distances_new(whole ? whole : set, sketch, &work);
    if (!work.failed)
        deepen(whole ? whole : set, sketch, &table, SIZE_MAX, plan, distance, &work);
    edit_distances_free(&table);
    return !work.failed;
}
