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
} Descent;

static uint32_t excess(uint32_t a, uint32_t b) {
    return a > b ? a - b : 0;
}

static uint32_t estimate(const Descent *descent, NodeId node, uint32_t time, uint32_t behind) {
    const Circuit *graph = descent->walker.graph;
    const Sketch *sketch = descent->sketch;
    if (!circuit_in_time(graph, node, time))
        return UNREACHED;
    if (descent->table->distances)
        return edit_distances_row(descent->table, node, time)[behind];
    const uint32_t ahead = sketch->steps.count - behind;
    const uint32_t needed = sketch->least_beginning == NO_ID
                                ? graph->to_goal[node]
                                : excess(sketch->least_beginning, time);
    return excess(needed, ahead) + excess(ahead, graph->limit - time);
}

/* Frames are told apart only by the blocks of the rows that the rest of the sketch names. */
static void write_frame(const Descent *descent, uint32_t behind, Row *rows) {
    const Quotient *quotient = descent->walker.lifting->quotient;
    const WalkerStop *stop = &descent->walker.stops.items[descent->walker.plan.count];
    const Row *blocks = quotient_rows(quotient, quotient->nodes[stop->in_quotient].blocks);
    for (uint32_t at = 0; at < quotient->group->row_count; at++) {
        const Row row = stop->frame[at];
        rows[row] = descent->named_until[row] > behind ? blocks[at] : ANY_ROW;
    }
}

static void visit(Descent *descent, uint32_t behind, uint32_t spent) {
    Work *work = descent->work;
    descent->key[0] = (Word)walker_node(&descent->walker) << 32 | descent->walker.plan.count;
    descent->key[1] = behind;
    if (descent->walker.lifting)
        write_frame(descent, behind, (Row *)(descent->key + KEY_HEAD));
    if (!work_spend(work, 3 * (size_t)TICKS_PER_CACHE_MISS) ||
        !WORK_RESERVE(work, descent->learnt, 1) ||
        !work_note(work, registry_reserve(&descent->places, 1, work->budget, work->error)))
        return;
    const uint32_t id = registry_insert(&descent->places, descent->key);
    if (id == descent->learnt.count)
        VECTOR_PUSH(descent->learnt, 0);
    VECTOR_PUSH(descent->path, (Visit){id, behind, spent, UNREACHED, MOVE_KEEP, 0});
    descent->visits_left -= descent->visits_left > 0;
}

/* Notes what a move would still spend, and goes on to the next. */
static void give_up_move(const Descent *descent, Visit *at, uint32_t after) {
    const uint32_t total = after + (at->move != MOVE_KEEP);
    at->least = total < at->least ? total : at->least;
    if (at->move == MOVE_DELETE ||
        ++at->choice >= circuit_degree(descent->walker.graph, walker_node(&descent->walker))) {
        at->move++;
        at->choice = 0;
    }
}

static void try_move(Descent *descent, Visit *at, uint32_t bound) {
    Walker *walker = &descent->walker;
    const Sketch *sketch = descent->sketch;
    const NodeId node = walker_node(walker);
    const uint32_t time = (uint32_t)walker->plan.count;
    const uint32_t behind = at->behind + (at->move != MOVE_INSERT);
    const uint32_t spent = at->spent + (at->move != MOVE_KEEP);
    uint32_t after = UNREACHED;
    if (behind <= sketch->steps.count && at->move == MOVE_DELETE) {
        after = estimate(descent, node, time, behind);
    } else if (behind <= sketch->steps.count && at->choice < circuit_degree(walker->graph, node)) {
        const OperatorId step = walker_step(walker, at->choice);
        if (at->move == MOVE_KEEP ? step == sketch->steps.items[at->behind]
                                  : step != sketch->barred)
            after = estimate(descent, walker_edge(walker, at->choice)->target, time + 1, behind);
    }
    ticks_add(10);
    if (spent + after > bound) {
        give_up_move(descent, at, after);
        return;
    }
    if (at->move != MOVE_DELETE)
        walker_take(walker, at->choice);
    visit(descent, behind, spent);
}

/* Returns a lower bound on the distance, which is `bound` if the walker is then on such a plan. */
static uint32_t descend(Descent *descent, uint32_t bound) {
    Walker *walker = &descent->walker;
    visit(descent, 0, 0);
    while (!descent->work->failed && descent->visits_left) {
        Visit *at = &VECTOR_LAST(descent->path);
        uint32_t *learnt = &descent->learnt.items[at->id];
        const bool is_open = at->spent + *learnt <= bound;
        if (is_open && at->move != MOVE_END) {
            try_move(descent, at, bound);
            continue;
        }
        if (at->behind == descent->sketch->steps.count &&
            sketch_may_end(descent->sketch, walker->graph, walker_node(walker),
                           (uint32_t)walker->plan.count))
            return bound;
        if (is_open)
            *learnt = at->least;
        if (!--descent->path.count)
            return *learnt;
        if (at[-1].move != MOVE_DELETE)
            walker_back(walker);
        give_up_move(descent, at - 1, *learnt);
    }
    return bound;
}

/* False if the visits did not suffice. */
static bool search(const PlanSet *set, const Sketch *sketch, const EditDistances *table,
                   size_t visits, Plan *plan, uint32_t *distance, Work *work) {
    Descent descent = {sketch, table, work, walker_new(set->graph, set->unfolding),
                       .visits_left = visits};
    const SymmetryGroup *group = descent.walker.lifting ? set->unfolding->quotient->group : NULL;
    const size_t rows = group ? group->row_count : 0;
    descent.places.words = KEY_HEAD + (rows * sizeof(Row) + sizeof(Word) - 1) / sizeof(Word);
    descent.key = NEW_ARRAY(Word, descent.places.words);
    descent.named_until = NEW_ARRAY(uint32_t, rows);
    for (uint32_t i = 0; group && i < sketch->steps.count; i++)
        VECTOR_EACH (row, group->rows_of_operator[sketch->steps.items[i]])
            descent.named_until[*row] = i + 1;
    uint32_t bound = estimate(&descent, 0, 0, 0);
    for (uint32_t least; bound < UNREACHED && (least = descend(&descent, bound)) > bound;)
        bound = least;
    if (descent.visits_left) {
        plan_set(plan, steps_of(&descent.walker.plan));
        *distance = bound < UNREACHED ? bound : NO_ID;
    }
    walker_free(&descent.walker);
    registry_free(&descent.places);
    free(descent.path.items);
    free(descent.learnt.items);
    free(descent.named_until);
    free(descent.key);
    return descent.visits_left;
}

bool planset_nearest(PlanSet *set, const Sketch *sketch, Budget *budget, Plan *plan,
                     uint32_t *distance, Error *error) {
    Work work = {.budget = budget, .error = error};
    EditDistances table = {0};
    *distance = NO_ID;
    const size_t visits = sketch->steps.count + set->graph->edge_count / EDGES_PER_VISIT;
    if (planset_is_empty(set) || search(set, sketch, &table, visits, plan, distance, &work))
        return !work.failed;
    const PlanSet *whole = planset_unfolded(set, false, edges_worth(set, UNFOLDING_PASSES), &work);
    table = edit_distances_new(whole ? whole : set, sketch, &work);
    if (!work.failed)
        search(whole ? whole : set, sketch, &table, SIZE_MAX, plan, distance, &work);
    edit_distances_free(&table);
    return !work.failed;
}
