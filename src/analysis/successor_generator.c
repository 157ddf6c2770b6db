#include "analysis/successor_generator.h"

#include "task/state.h"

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
static SuccessorGenerator grow(Sortable *order, uint32_t count) {
    qsort(order, count, sizeof *order, compare_needs);
    SuccessorGenerator trie = {.operators = NEW_ARRAY(uint32_t, count)};
    VECTOR_PUSH(trie.nodes, (PreconditionNode){0});
    IdVector path = {0};
    for (uint32_t i = 0; i <= count; i++) {
        const IdList needs = i < count ? order[i].needs : (IdList){0};
        const uint32_t shared = i ? common_prefix(order[i - 1].needs, needs) : 0;
        while (path.count > shared)
            trie.nodes.items[VECTOR_POP(path)].after_subtree = (uint32_t)trie.nodes.count;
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

SuccessorGenerator successor_generator_for_facts(const Task *task) {
    Sortable *order = NEW_ARRAY(Sortable, task->operator_count);
    for (OperatorId id = 0; id < task->operator_count; id++)
        order[id] = (Sortable){id, task->operators[id].precondition.positive};
    return grow(order, task->operator_count);
}

SuccessorGenerator successor_generator_build(const FdTask *fd_task) {
    Sortable *order = NEW_ARRAY(Sortable, fd_task->actions.count);
    for (FdOperatorId id = 0; id < fd_task->actions.count; id++)
        order[id] = (Sortable){id, fd_task->actions.items[id].precondition.needs};
    return grow(order, (uint32_t)fd_task->actions.count);
}

void successor_generator_free(SuccessorGenerator *trie) {
    VECTOR_FREE(trie->nodes);
    free(trie->operators);
}

void applicable_operators(const SuccessorGenerator *trie, const Task *task, const Word *state,
                          IdVector *found) {
    const PreconditionNode *nodes = trie->nodes.items;
    found->count = 0;
    for (const PreconditionNode *node = nodes; node < &VECTOR_LAST(trie->nodes);) {
        for (uint32_t i = node->first_operator; i < node[1].first_operator; i++)
            if (condition_holds(task, &task->operators[trie->operators[i]].precondition, state))
                VECTOR_PUSH(*found, trie->operators[i]);
        for (node++; node->depth && !bitset_has(state, node->need);)
            node = nodes + node->after_subtree;
    }
}

size_t successor_generator_applicable(const SuccessorGenerator *trie, const FdTask *fd_task,
                                      const StateView *view, FdOperatorId *found) {
    const PreconditionNode *nodes = trie->nodes.items;
    const uint32_t *variable_of = fd_task->layout->variable_of.items;
    size_t count = 0;
    for (const PreconditionNode *node = nodes; node < &VECTOR_LAST(trie->nodes);) {
        for (uint32_t i = node->first_operator; i < node[1].first_operator; i++)
            if (action_passes_the_rest(fd_task, &fd_task->actions.items[trie->operators[i]],
                                       view->facts))
                found[count++] = trie->operators[i];
        for (node++; node->depth && view->values[variable_of[node->need]] != node->need;)
            node = nodes + node->after_subtree;
    }
    return count;
}

VECTORISED void successor_generator_lanes(const SuccessorGenerator *trie, const StateLanes *states,
                                          Lanes *path, Word *some, Lanes *where) {
    const PreconditionNode *nodes = trie->nodes.items, *last = &VECTOR_LAST(trie->nodes);
    const Lanes *holds = states->holds;
    Lanes here = path[0];
    for (const PreconditionNode *node = nodes; node < last;) {
        path[node->depth] = here;
        for (uint32_t i = node->first_operator, end = node[1].first_operator; i < end; i++) {
            where[trie->operators[i]] = here;
            bitset_add(some, trie->operators[i]);
        }
        for (node++; node < last; node = nodes + node->after_subtree) {
            here = path[node->depth - 1] & holds[node->need];
            if (lanes_any(&here))
                break;
        }
    }
}
