/* A depth-first walk for each length in turn, which takes the operators in order. So of the
 * prefixes that reach a place with one multiset it meets the first in rank first, and can drop the
 * others: no continuation of theirs is the first plan with its multiset. */
#include "ddnnf/variety/multiset_trie.h"
#include "ddnnf/variety/sleep_sets.h"
#include "ddnnf/variety/trail.h"
#include "ddnnf/variety/variety.h"

/* A node of the walk. */
typedef struct {
    NodeId node;
    uint32_t place; /* for loopless plans, the state */
    uint32_t next_choice;
    bool is_dead_end; /* nothing below has come to a goal, or was dropped for its prefix's sake */
    SleepSet asleep;
} WalkFrame;

typedef struct {
    uint32_t prefixes; /* for minimal plans: the root of the multisets that lead here */
    bool has_frame;
} PlaceNotes;

struct VarietyCursor {
    PlanSet *set;
    Variety variety;
    PlanTrail trail;
    const Circuit *graph; /* the trail's; NULL before the first call */
    uint32_t length;      /* of the plans that the walk looks for */
    bool may_be_longer;   /* the length has cut some branch short */

    VECTOR(WalkFrame) frames;
    IdVector multiset; /* the operators of the walk, sorted */
    DeadEnds dead_ends;
    VECTOR(PlaceNotes) notes; /* only where loops are barred */
    Interner seen; /* for unordered plans: the multisets met at this length, each with its place */
    TriePool tries;
    uint32_t plans_root; /* the minimal multisets so far */
};

VarietyCursor *variety_cursor_new(PlanSet *set, Variety variety) {
    VarietyCursor *cursor = NEW(VarietyCursor);
    *cursor = (VarietyCursor){.set = set, .variety = variety};
    return cursor;
}

void variety_cursor_free(VarietyCursor *cursor) {
    trail_free(&cursor->trail);
    VECTOR_FREE(cursor->frames);
    VECTOR_FREE(cursor->multiset);
    dead_ends_free(&cursor->dead_ends);
    VECTOR_FREE(cursor->notes);
    intern_free(&cursor->seen);
    VECTOR_FREE(cursor->tries);
    free(cursor);
}

PlanSet *variety_cursor_concrete(const VarietyCursor *cursor) {
    return cursor->trail.concrete;
}

static uint32_t steps_left(const VarietyCursor *cursor) {
    return cursor->length - (uint32_t)cursor->trail.walker.plan.count;
}

static void push_step(VarietyCursor *cursor, size_t choice) {
    trail_take(&cursor->trail, choice);
    ids_insert(&cursor->multiset, VECTOR_LAST(cursor->trail.walker.plan));
}

static void pop_step(VarietyCursor *cursor) {
    Walker *walker = &cursor->trail.walker;
    if (!walker->plan.count)
        return;
    const size_t at =
        ids_find(cursor->multiset.items, cursor->multiset.count, VECTOR_LAST(walker->plan));
    VECTOR_REMOVE(cursor->multiset, at);
    walker_back(walker);
}

/* Where only one step can follow, or only the last, looking after that step does as well. */
static bool is_first_with_multiset(VarietyCursor *cursor, const WalkFrame *frame) {
    const size_t awake =
        circuit_degree(cursor->graph, frame->node) - (size_t)__builtin_popcountll(frame->asleep);
    if (steps_left(cursor) == 1 || (steps_left(cursor) && awake <= 1))
        return true;
    const uint32_t known = intern_count(&cursor->seen);
    IdVector *key = &cursor->multiset;
    VECTOR_PUSH(*key, steps_left(cursor) ? frame->place : NO_ID);
    const bool is_new = intern(&cursor->seen, key->items, key->count * sizeof *key->items) == known;
    key->count--;
    return is_new;
}

/* Where another prefix reaches the place with a part of these operators, each continuation of this
 * one contains a plan. The same prefix is walked once for each length. */
static bool may_be_minimal(VarietyCursor *cursor, uint32_t place, Work *work) {
    const IdList multiset = {cursor->multiset.items, (uint32_t)cursor->multiset.count};
    const uint32_t stamp = cursor->length + 1;
    const bool is_whole = !steps_left(cursor);
    uint32_t *root = is_whole ? &cursor->plans_root : &cursor->notes.items[place].prefixes;
    return !trie_has_subset(&cursor->tries, *root, multiset, is_whole ? 0 : stamp) &&
           (is_whole || !trie_has_subset(&cursor->tries, cursor->plans_root, multiset, 0)) &&
           trie_add(&cursor->tries, root, multiset, stamp, work);
}

/* Whether the plan so far can be or begin one of the variety. A minimal plan comes to no place
 * twice, though it may to a state, where the route asks for the loop. */
static bool admits_prefix(VarietyCursor *cursor, const WalkFrame *frame, Work *work) {
    if (cursor->variety == VARIETY_ALL)
        return true;
    if (cursor->variety == VARIETY_UNORDERED)
        return is_first_with_multiset(cursor, frame);
    while (cursor->notes.count <= frame->place && WORK_RESERVE(work, cursor->notes, 1))
        VECTOR_PUSH(cursor->notes, (PlaceNotes){0});
    return !work->failed && !cursor->notes.items[frame->place].has_frame &&
           (cursor->variety == VARIETY_LOOPLESS || may_be_minimal(cursor, frame->place, work));
}

/* Follows the latest step into its node, or takes that step back. True if it completes a plan. */
static bool enter(VarietyCursor *cursor, SleepSet asleep, Work *work) {
    const uint32_t left = steps_left(cursor);
    WalkFrame frame = {
        .node = walker_node(&cursor->trail.walker), .is_dead_end = left > 0, .asleep = asleep};
    if (left && dead_ends_have(&cursor->dead_ends, frame.node, left, asleep)) {
        cursor->may_be_longer = true;
        pop_step(cursor);
        return false;
    }
    frame.place = (cursor->variety == VARIETY_LOOPLESS ? trail_state : trail_place)(&cursor->trail);
    if (!admits_prefix(cursor, &frame, work)) {
        cursor->may_be_longer |= cursor->variety == VARIETY_UNORDERED;
        if (cursor->frames.count)
            VECTOR_LAST(cursor->frames).is_dead_end = false;
        pop_step(cursor);
        return false;
    }
    VECTOR_PUSH(cursor->frames, frame);
    if (cursor->notes.count)
        cursor->notes.items[frame.place].has_frame = true;
    return !left;
}

static void leave(VarietyCursor *cursor, Work *work) {
    const WalkFrame frame = VECTOR_POP(cursor->frames);
    if (frame.is_dead_end)
        dead_ends_add(&cursor->dead_ends, frame.node, steps_left(cursor), frame.asleep, work);
    else if (cursor->frames.count)
        VECTOR_LAST(cursor->frames).is_dead_end = false;
    if (cursor->notes.count)
        cursor->notes.items[frame.place].has_frame = false;
    pop_step(cursor);
}

/* One move of the walk. True if it completes a plan. */
static bool move_on(VarietyCursor *cursor, Work *work) {
    const Circuit *graph = cursor->graph;
    const Walker *walker = &cursor->trail.walker;
    const bool sleeps =
        !walker->lifting && steps_left(cursor) > 1 &&
        (cursor->variety == VARIETY_UNORDERED || cursor->variety == VARIETY_MINIMAL);
    WalkFrame *frame = &VECTOR_LAST(cursor->frames);
    while (frame->next_choice < circuit_degree(graph, frame->node)) {
        const size_t choice = frame->next_choice++;
        if (is_asleep(frame->asleep, choice))
            continue;
        if (graph->to_goal[walker_edge(walker, choice)->target] >= steps_left(cursor)) {
            cursor->may_be_longer = true;
            continue;
        }
        push_step(cursor, choice);
        return enter(cursor,
                     sleeps ? sleep_set_after(graph, frame->node, frame->asleep, choice) : 0, work);
    }
    leave(cursor, work);
    return false;
}

/* Starts the first walk. True if that completes a plan, the empty one. */
static bool begin(VarietyCursor *cursor, Work *work) {
    if (planset_is_empty(cursor->set) ||
        !trail_init(&cursor->trail, cursor->set, cursor->variety == VARIETY_LOOPLESS, work))
        return false;
    cursor->graph = cursor->trail.walker.graph;
    cursor->length = cursor->graph->to_goal[0];
    cursor->dead_ends = dead_ends_new(cursor->graph, work);
    return !work->failed && enter(cursor, 0, work);
}

bool variety_cursor_next(VarietyCursor *cursor, Budget *budget, const Plan **plan, Error *error) {
    Work work = {.budget = budget, .error = error};
    bool found = !cursor->graph && begin(cursor, &work);
    while (!found && work_spend(&work, 30)) {
        if (cursor->frames.count) {
            found = move_on(cursor, &work);
            continue;
        }
        if (!cursor->may_be_longer || cursor->length == cursor->graph->limit)
            break;
        cursor->length++;
        cursor->may_be_longer = false;
        intern_free(&cursor->seen);
        budget_report(budget, "comparing plans of %u steps", cursor->length);
        found = enter(cursor, 0, &work);
    }
    *plan = found ? &cursor->trail.walker.plan : NULL;
    return !work.failed;
}
