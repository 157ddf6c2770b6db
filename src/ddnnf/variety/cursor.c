/* A depth-first walk for each length in turn, which takes the operators in order. So of the
 * prefixes that reach a node with one multiset it meets the first in rank first, and can drop the
 * others: no continuation of theirs is the first plan with its multiset. */
#include "ddnnf/reason/symmetry/views.h"
#include "ddnnf/variety/multiset_trie.h"
#include "ddnnf/variety/sleep_sets.h"
#include "ddnnf/variety/unfolding.h"
#include "ddnnf/variety/variety.h"

/* A node of the walk. */
typedef struct {
    NodeId node;
    uint32_t next_edge; /* counts from the node's first */
    SleepSet asleep;
    bool is_blind; /* nothing below has come to a goal, or was dropped for its prefix's sake */
} WalkFrame;

struct VarietyCursor {
    PlanSet *set;
    Variety variety;
    const Circuit *graph; /* NULL before the first call */
    uint32_t length;      /* of the plans that the walk looks for */
    bool may_be_longer;   /* the length has cut some branch short */

    VECTOR(WalkFrame) frames;
    Plan plan;
    IdVector key; /* a place for a node, and then the plan's operators, sorted */
    BlindAlleys alleys;

    Interner seen; /* unordered: the keys met at this length */
    /* Minimal: the multisets of the plans so far, and of the prefixes by their last node. */
    TriePool tries;
    uint32_t plans_root, *prefix_roots;
    StateId *states; /* loopless: by node */
    Word *visited;   /* minimal and loopless: the places of the frames */
};

VarietyCursor *variety_cursor_new(PlanSet *set, Variety variety) {
    VarietyCursor *cursor = NEW(VarietyCursor);
    *cursor = (VarietyCursor){.set = set, .variety = variety};
    VECTOR_PUSH(cursor->key, NO_ID);
    return cursor;
}

void variety_cursor_free(VarietyCursor *cursor) {
    VECTOR_FREE(cursor->frames);
    VECTOR_FREE(cursor->plan);
    VECTOR_FREE(cursor->key);
    blind_alleys_free(&cursor->alleys);
    intern_free(&cursor->seen);
    VECTOR_FREE(cursor->tries);
    free(cursor->prefix_roots);
    free(cursor->states);
    free(cursor->visited);
    free(cursor);
}

static bool ignores_order(const VarietyCursor *cursor) {
    return cursor->variety == VARIETY_UNORDERED || cursor->variety == VARIETY_MINIMAL;
}

static void push_step(VarietyCursor *cursor, OperatorId id) {
    VECTOR_PUSH(cursor->plan, id);
    VECTOR_PUSH(cursor->key, id);
    size_t place = cursor->key.count - 1;
    for (; place > 1 && cursor->key.items[place - 1] > id; place--)
        cursor->key.items[place] = cursor->key.items[place - 1];
    cursor->key.items[place] = id;
}

static void pop_step(VarietyCursor *cursor) {
    if (!cursor->plan.count)
        return;
    const OperatorId id = VECTOR_POP(cursor->plan);
    size_t place = cursor->key.count - 1;
    while (cursor->key.items[place] != id)
        place--;
    VECTOR_REMOVE(cursor->key, place);
}

static bool has_choice(const Circuit *graph, NodeId node, SleepSet asleep) {
    return circuit_degree(graph, node) > 1 + (size_t)__builtin_popcountll(asleep);
}

static bool is_first_with_multiset(VarietyCursor *cursor, NodeId node) {
    const uint32_t known = intern_count(&cursor->seen);
    cursor->key.items[0] = node;
    return intern(&cursor->seen, cursor->key.items, cursor->key.count * sizeof node) == known;
}

/* Where another prefix reaches the node with a part of these operators, each continuation of this
 * one contains a plan. The same prefix is walked once for each length. */
static bool may_be_minimal(VarietyCursor *cursor, NodeId node, bool is_whole, Work *work) {
    const IdList multiset = {cursor->key.items + 1, (uint32_t)cursor->plan.count};
    const uint32_t stamp = cursor->length + 1;
    uint32_t *root = is_whole ? &cursor->plans_root : &cursor->prefix_roots[node];
    return !trie_has_subset(&cursor->tries, *root, multiset, is_whole ? 0 : stamp) &&
           (is_whole || !trie_has_subset(&cursor->tries, cursor->plans_root, multiset, 0)) &&
           trie_add(&cursor->tries, root, multiset, stamp, work);
}

/* Where a plan may not come back to. A loop in states may be one that the route asks for. */
static uint32_t place_of(const VarietyCursor *cursor, NodeId node) {
    return cursor->states ? cursor->states[node] : node;
}

/* Whether the plan so far, which ends in the node, can be or begin one of the variety. */
static bool admits_prefix(VarietyCursor *cursor, NodeId node, SleepSet asleep, Work *work) {
    const bool is_whole = cursor->plan.count == cursor->length;
    switch (cursor->variety) {
    case VARIETY_UNORDERED:
        return is_whole ? is_first_with_multiset(cursor, NO_ID)
                        : !has_choice(cursor->graph, node, asleep) ||
                              is_first_with_multiset(cursor, node);
    case VARIETY_MINIMAL:
        return !bitset_has(cursor->visited, node) && may_be_minimal(cursor, node, is_whole, work);
    case VARIETY_LOOPLESS:
        return !bitset_has(cursor->visited, place_of(cursor, node));
    default:
        return true;
    }
}

/* Follows the latest step into the node, or takes that step back. True if it completes a plan. */
static bool enter(VarietyCursor *cursor, NodeId node, SleepSet asleep, Work *work) {
    const uint32_t left = cursor->length - (uint32_t)cursor->plan.count;
    if (left && blind_alleys_have(&cursor->alleys, node, left, asleep)) {
        cursor->may_be_longer = true;
        pop_step(cursor);
        return false;
    }
    if (!admits_prefix(cursor, node, asleep, work)) {
        cursor->may_be_longer |= cursor->variety == VARIETY_UNORDERED;
        if (cursor->frames.count)
            VECTOR_LAST(cursor->frames).is_blind = false;
        pop_step(cursor);
        return false;
    }
    VECTOR_PUSH(cursor->frames, (WalkFrame){node, 0, asleep, left > 0});
    if (cursor->visited)
        bitset_add(cursor->visited, place_of(cursor, node));
    return !left;
}

static void leave(VarietyCursor *cursor, Work *work) {
    const WalkFrame frame = VECTOR_POP(cursor->frames);
    if (frame.is_blind)
        blind_alleys_add(&cursor->alleys, frame.node, cursor->length - (uint32_t)cursor->plan.count,
                         frame.asleep, work);
    else if (cursor->frames.count)
        VECTOR_LAST(cursor->frames).is_blind = false;
    if (cursor->visited)
        bitset_remove(cursor->visited, place_of(cursor, frame.node));
    pop_step(cursor);
}

/* One move of the walk. True if it completes a plan. */
static bool move_on(VarietyCursor *cursor, Work *work) {
    const Circuit *graph = cursor->graph;
    WalkFrame *frame = &VECTOR_LAST(cursor->frames);
    const size_t first = graph->first_edge[frame->node];
    while (first + frame->next_edge < graph->first_edge[frame->node + 1]) {
        const size_t position = frame->next_edge++;
        const Edge edge = graph->edges[first + position];
        if (is_asleep(frame->asleep, position))
            continue;
        if (cursor->plan.count + 1 + graph->to_goal[edge.target] > cursor->length) {
            cursor->may_be_longer = true;
            continue;
        }
        push_step(cursor, edge.label);
        const bool needs_set = ignores_order(cursor) && cursor->plan.count < cursor->length;
        return enter(cursor, edge.target,
                     needs_set ? sleep_set_after(graph, frame->node, frame->asleep, position) : 0,
                     work);
    }
    leave(cursor, work);
    return false;
}

/* Starts the first walk. True if that completes a plan, the empty one. */
static bool begin(VarietyCursor *cursor, Work *work) {
    const Circuit *graph = cursor->graph = planset_concrete_graph(cursor->set, work);
    if (!graph || !graph->state_count)
        return false;
    cursor->length = graph->to_goal[0];
    cursor->alleys = blind_alleys_new(graph, work);
    if (cursor->variety == VARIETY_MINIMAL)
        cursor->prefix_roots = WORK_ARRAY(work, uint32_t, graph->state_count);
    if (cursor->variety == VARIETY_LOOPLESS)
        cursor->states = number_states(graph, work);
    if (cursor->variety == VARIETY_LOOPLESS || cursor->variety == VARIETY_MINIMAL)
        cursor->visited = WORK_ARRAY(work, Word, bitset_words(graph->state_count));
    return !work->failed && enter(cursor, 0, 0, work);
}

bool variety_cursor_next(VarietyCursor *cursor, Budget *budget, const Plan **plan, Error *error) {
    Work work = {.budget = budget, .error = error};
    bool found = !cursor->graph && begin(cursor, &work);
    while (!found && work_tick(&work)) {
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
        found = enter(cursor, 0, 0, &work);
    }
    *plan = found ? &cursor->plan : NULL;
    return !work.failed;
}
