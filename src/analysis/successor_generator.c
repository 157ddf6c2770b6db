#include "analysis/successor_generator.h"

#include "task/state.h"
#include "task/vocabulary.h"

typedef struct {
    uint32_t id;
    IdList needs;
} Sortable;

static uint32_t common_prefix(IdList a, IdList b) {
    uint32_t length = 0;
    while (length < a.count && length < b.count && a.items[length] == b.items[length])
        length++;
    return length;
}

static int compare_needs(const void *left, const void *right) {
    const Sortable *a = left, *b = right;
    const uint32_t same = common_prefix(a->needs, b->needs);
    if (same < a->needs.count && same < b->needs.count)
        return a->needs.items[same] < b->needs.items[same] ? -1 : 1;
    if (a->needs.count != b->needs.count)
        return a->needs.count < b->needs.count ? -1 : 1;
    return a->id < b->id ? -1 : 1;
}

/* Frees `order`. */
static SuccessorGenerator grow(Sortable *order, uint32_t count, size_t need_count) {
    qsort(order, count, sizeof *order, compare_needs);
    SuccessorGenerator trie = {.operators = NEW_ARRAY(uint32_t, count),
                               .root_child = NEW_ARRAY(uint32_t, need_count),
                               .root_needs = bitset_new(need_count)};
    VECTOR_PUSH(trie.nodes, (PreconditionNode){0});
    IdVector path = {0};
    for (uint32_t i = 0; i <= count; i++) {
        const IdList needs = i < count ? order[i].needs : (IdList){0};
        const uint32_t shared = i ? common_prefix(order[i - 1].needs, needs) : 0;
        while (path.count > shared)
            trie.nodes.items[VECTOR_POP(path)].after_subtree = (uint32_t)trie.nodes.count;
        if (!shared && needs.count) {
            trie.root_child[needs.items[0]] = (uint32_t)trie.nodes.count;
            bitset_add(trie.root_needs, needs.items[0]);
        }
        for (uint32_t depth = shared; depth < needs.count; depth++) {
            VECTOR_PUSH(path, (uint32_t)trie.nodes.count);
            VECTOR_PUSH(trie.nodes, (PreconditionNode){needs.items[depth], depth + 1, 0, i});
        }
        trie.depth = needs.count > trie.depth ? needs.count : trie.depth;
        if (i < count)
            trie.operators[i] = order[i].id;
    }
    VECTOR_PUSH(trie.nodes, (PreconditionNode){.first_operator = count});
    VECTOR_FREE(path);
    free(order);
    return trie;
}

static void list_children(SuccessorGenerator *trie) {
    const PreconditionNode *nodes = trie->nodes.items;
    trie->first_child = NEW_ARRAY(uint32_t, trie->nodes.count);
    trie->children = NEW_ARRAY(uint32_t, trie->nodes.count);
    trie->child_needs = NEW_ARRAY(uint32_t, trie->nodes.count);
    for (uint32_t node = 1, count = 0; node + 1 < trie->nodes.count; node++) {
        for (uint32_t child = node + 1; child < nodes[node].after_subtree;
             child = nodes[child].after_subtree) {
            trie->children[count] = child;
            trie->child_needs[count++] = nodes[child].need;
        }
        trie->first_child[node + 1] = count;
    }
}

typedef struct {
    const AtomName *facts;
    uint32_t *holding; /* by predicate: its facts that hold at the start */
} Rarity;

static int compare_rarity(const void *left, const void *right, void *context) {
    const Rarity *rarity = context;
    const FactId a = *(const FactId *)left, b = *(const FactId *)right;
    const uint32_t like_a = rarity->holding[rarity->facts[a].symbol];
    const uint32_t like_b = rarity->holding[rarity->facts[b].symbol];
    return like_a != like_b ? (like_a < like_b ? -1 : 1) : (a > b) - (a < b);
}

/* Predicates of which few facts hold are tested first, so that few branches are entered. */
SuccessorGenerator successor_generator_for_facts(const Task *task) {
    const Vocabulary *names = task->vocabulary;
    Rarity rarity = {task->facts,
                     NEW_ARRAY(uint32_t, names->predicate_count + names->internal_count)};
    BITSET_EACH (fact, task->initial_state, fact_words(task))
        rarity.holding[task->facts[fact].symbol]++;
    Arena arena = {0};
    Sortable *order = NEW_ARRAY(Sortable, task->operator_count);
    for (OperatorId id = 0; id < task->operator_count; id++) {
        const IdList facts = task->operators[id].precondition.positive;
        FactId *needs = arena_copy(&arena, facts.items, facts.count, sizeof *needs);
        sort_with(needs, facts.count, sizeof *needs, compare_rarity, &rarity);
        order[id] = (Sortable){id, {needs, facts.count}};
    }
    SuccessorGenerator trie = grow(order, task->operator_count, task->fact_count);
    list_children(&trie);
    arena_free(&arena);
    free(rarity.holding);
    return trie;
}

SuccessorGenerator successor_generator_build(const FdTask *fd_task) {
    Sortable *order = NEW_ARRAY(Sortable, fd_task->actions.count);
    for (FdOperatorId id = 0; id < fd_task->actions.count; id++)
        order[id] = (Sortable){id, fd_task->actions.items[id].precondition.needs};
    const StateLayout *layout = fd_task->layout;
    SuccessorGenerator trie = grow(order, (uint32_t)fd_task->actions.count, layout->fact_of.count);
    for (Value value = 0; value < layout->fact_of.count; value++)
        if (trie.root_child[value])
            VECTOR_PUSH(trie.root_variables, layout->variable_of.items[value]);
    ids_sort_unique(&trie.root_variables);
    return trie;
}

void successor_generator_free(SuccessorGenerator *trie) {
    VECTOR_FREE(trie->nodes);
    free(trie->operators);
    free(trie->root_child);
    free(trie->root_needs);
    free(trie->first_child);
    free(trie->children);
    free(trie->child_needs);
    VECTOR_FREE(trie->root_variables);
}

/* Nodes in preorder. A walk moves `node` on until it is at the end. */
typedef struct {
    const PreconditionNode *node, *end;
} Subtree;

/* Of the root's child for a need. Empty if it has none. */
static inline Subtree subtree_for(const SuccessorGenerator *trie, uint32_t need) {
    const PreconditionNode *child = trie->nodes.items + trie->root_child[need];
    return (Subtree){child, trie->nodes.items + child->after_subtree};
}

static inline void test_operators(const SuccessorGenerator *trie, const PreconditionNode *node,
                                  const Task *task, const Word *state, IdVector *found) {
    for (uint32_t i = node->first_operator; i < node[1].first_operator; i++)
        if (condition_holds(task, &task->operators[trie->operators[i]].precondition, state))
            VECTOR_PUSH(*found, trie->operators[i]);
}

/* The last child that holds takes no call, so that a long precondition needs no deep stack. */
static void visit_subtree(const SuccessorGenerator *trie, uint32_t node, const Task *task,
                          const Word *state, IdVector *found) {
    const uint32_t *const needs = trie->child_needs;
    while (node) {
        test_operators(trie, trie->nodes.items + node, task, state, found);
        const uint32_t first = trie->first_child[node], end = trie->first_child[node + 1];
        ticks_add(10 + end - first);
        node = 0;
        for (uint32_t at = first; at < end; at++)
            if (bitset_has(state, needs[at])) {
                if (node)
                    visit_subtree(trie, node, task, state, found);
                node = trie->children[at];
            }
    }
}

void applicable_operators(const SuccessorGenerator *trie, const Task *task, const Word *state,
                          IdVector *found) {
    found->count = 0;
    test_operators(trie, trie->nodes.items, task, state, found);
    for (size_t word = 0; word < bitset_words(task->fact_count); word++) {
        const Word roots = state[word] & trie->root_needs[word];
        BITSET_EACH (bit, &roots, 1)
            visit_subtree(trie, trie->root_child[word * WORD_BITS + bit], task, state, found);
    }
    ticks_add(100);
}

/* Returns the new end of `found`. */
static inline FdOperatorId *test_actions(const SuccessorGenerator *trie,
                                         const PreconditionNode *node, const FdTask *fd_task,
                                         const StateView *view, FdOperatorId *found) {
    for (uint32_t i = node->first_operator; i < node[1].first_operator; i++)
        if (action_passes_the_rest(fd_task, &fd_task->actions.items[trie->operators[i]],
                                   view->facts))
            *found++ = trie->operators[i];
    return found;
}

size_t successor_generator_applicable(const SuccessorGenerator *trie, const FdTask *fd_task,
                                      const StateView *view, FdOperatorId *found) {
    const uint32_t *variable_of = fd_task->layout->variable_of.items;
    FdOperatorId *end = test_actions(trie, trie->nodes.items, fd_task, view, found);
    size_t visits = trie->root_variables.count;
    VECTOR_EACH (variable, trie->root_variables)
        for (Subtree at = subtree_for(trie, view->values[*variable]); at.node < at.end; visits++)
            if (view->values[variable_of[at.node->need]] == at.node->need)
                end = test_actions(trie, at.node++, fd_task, view, end);
            else
                at.node = trie->nodes.items + at.node->after_subtree;
    ticks_add(4 * visits);
    return (size_t)(end - found);
}

static inline void mark_actions(const SuccessorGenerator *trie, const PreconditionNode *node,
                                const Lanes *lanes, Word *some, Lanes *where) {
    for (uint32_t i = node->first_operator, end = node[1].first_operator; i < end; i++) {
        where[trie->operators[i]] = *lanes;
        bitset_add(some, trie->operators[i]);
    }
}

VECTORISED void successor_generator_lanes(const SuccessorGenerator *trie, const StateLanes *states,
                                          Lanes *path, Word *some, Lanes *where) {
    const PreconditionNode *nodes = trie->nodes.items;
    const Lanes *holds = states->holds;
    mark_actions(trie, nodes, path, some, where);
    BITSET_EACH (value, states->present, bitset_words(states->layout->fact_of.count))
        for (Subtree at = subtree_for(trie, value); at.node < at.end;) {
            const Lanes here = path[at.node->depth - 1] & holds[at.node->need];
            if (lanes_any(&here)) {
                path[at.node->depth] = here;
                mark_actions(trie, at.node++, &here, some, where);
            } else {
                at.node = nodes + at.node->after_subtree;
            }
        }
}
