#include "analysis/successor_generator.h"

#include "task/state.h"

/* Needs past this many are checked one by one, which bounds the recursion. */
enum { DEEPEST = 24, BRANCH_WORDS = 4, QUEUE_LENGTH = 512 };

typedef struct {
    uint32_t id;
    IdList needs;
} Sortable;

typedef struct {
    const StateLayout *layout; /* NULL if the needs are facts */
    SuccessorGenerator tree;
    Sortable *order; /* sorted by needs, so that each node is a run */
} Grower;

static int compare_needs(const void *left, const void *right) {
    const Sortable *a = left, *b = right;
    for (uint32_t i = 0; i < a->needs.count && i < b->needs.count; i++)
        if (a->needs.items[i] != b->needs.items[i])
            return a->needs.items[i] < b->needs.items[i] ? -1 : 1;
    if (a->needs.count != b->needs.count)
        return a->needs.count < b->needs.count ? -1 : 1;
    return a->id < b->id ? -1 : 1;
}

static Value need_at(const Grower *grower, size_t position, uint32_t depth) {
    return grower->order[position].needs.items[depth];
}

/* Where the run of operators whose need at this depth is below `limit` ends. */
static size_t run_end(const Grower *grower, size_t from, size_t end, uint32_t depth, Value limit) {
    while (from < end && need_at(grower, from, depth) < limit)
        from++;
    return from;
}

static size_t variable_run_end(const Grower *grower, size_t from, size_t end, uint32_t depth) {
    const Value value = need_at(grower, from, depth);
    const FdVariable *variable = grower->layout ? layout_variable(grower->layout, value) : NULL;
    return run_end(grower, from, end, depth,
                   variable ? variable->first + variable->size : value + 1);
}

static uint32_t append_zeros(SuccessorGenerator *tree, size_t count) {
    const uint32_t start = (uint32_t)tree->count;
    while (count--)
        VECTOR_PUSH(*tree, 0);
    return start;
}

static uint32_t build_node(Grower *grower, size_t from, size_t end, uint32_t depth);

static void build_branch(Grower *grower, uint32_t branch, size_t from, size_t end, uint32_t depth) {
    const Value first = need_at(grower, from, depth),
                span = need_at(grower, end - 1, depth) - first + 1;
    const uint32_t table = append_zeros(&grower->tree, span + 1);
    const uint32_t variable = grower->layout ? grower->layout->variable_of.items[first] : 0;
    memcpy(grower->tree.items + branch, (uint32_t[]){variable, first, span, table},
           BRANCH_WORDS * sizeof(uint32_t));
    for (size_t stop = from; from < end; from = stop) {
        const Value value = need_at(grower, from, depth);
        stop = run_end(grower, from, end, depth, value + 1);
        const uint32_t child = build_node(grower, from, stop, depth + 1);
        grower->tree.items[table + value - first] = child;
    }
}

static uint32_t build_node(Grower *grower, size_t from, size_t end, uint32_t depth) {
    const uint32_t node = append_zeros(&grower->tree, 1);
    for (; from < end && (depth == DEEPEST || grower->order[from].needs.count == depth); from++) {
        VECTOR_PUSH(grower->tree, grower->order[from].id);
        grower->tree.items[node]++;
    }
    uint32_t branches = 0;
    for (size_t at = from; at < end; at = variable_run_end(grower, at, end, depth))
        branches++;
    VECTOR_PUSH(grower->tree, branches);
    uint32_t branch = append_zeros(&grower->tree, (size_t)branches * BRANCH_WORDS);
    for (size_t stop = from; from < end; from = stop, branch += BRANCH_WORDS) {
        stop = variable_run_end(grower, from, end, depth);
        build_branch(grower, branch, from, stop, depth);
    }
    return node;
}

/* Frees `order`. */
static SuccessorGenerator grow(const StateLayout *layout, Sortable *order, size_t count) {
    Grower grower = {.layout = layout, .order = order};
    qsort(order, count, sizeof *order, compare_needs);
    build_node(&grower, 0, count, 0);
    free(order);
    return grower.tree;
}

SuccessorGenerator successor_generator_for_facts(const Task *task) {
    Sortable *order = NEW_ARRAY(Sortable, task->operator_count);
    for (OperatorId id = 0; id < task->operator_count; id++)
        order[id] = (Sortable){id, task->operators[id].precondition.positive};
    return grow(NULL, order, task->operator_count);
}

static void collect_by_facts(const uint32_t *tree, uint32_t node, const Task *task,
                             const Word *state, IdVector *found) {
    const uint32_t *at = tree + node;
    for (uint32_t operators = *at++; operators; operators--, at++)
        if (condition_holds(task, &task->operators[*at].precondition, state))
            VECTOR_PUSH(*found, *at);
    for (uint32_t branches = *at++; branches; branches--, at += BRANCH_WORDS)
        if (bitset_has(state, at[1]))
            collect_by_facts(tree, tree[at[3]], task, state, found);
}

void applicable_operators(const SuccessorGenerator *tree, const Task *task, const Word *state,
                          IdVector *found) {
    found->count = 0;
    collect_by_facts(tree->items, 0, task, state, found);
}

SuccessorGenerator successor_generator_build(const FdTask *fd_task) {
    Sortable *order = NEW_ARRAY(Sortable, fd_task->actions.count);
    for (FdOperatorId id = 0; id < fd_task->actions.count; id++)
        order[id] = (Sortable){id, fd_task->actions.items[id].precondition.needs};
    return grow(fd_task->layout, order, fd_task->actions.count);
}

/* Which branches are taken is unpredictable, so nodes are queued without a jump. */
static FdOperatorId *collect(const uint32_t *restrict tree, uint32_t root,
                             const Value *restrict values, FdOperatorId *restrict found) {
    uint32_t queue[QUEUE_LENGTH];
    queue[0] = root;
    for (size_t next = 0, queued = 1; next < queued; next++) {
        const uint32_t *at = tree + queue[next];
        for (uint32_t operators = *at++; operators; operators--)
            *found++ = *at++;
        for (uint32_t branches = *at++; branches; branches--, at += BRANCH_WORDS) {
            const uint32_t offset = values[at[0]] - at[1];
            const uint32_t child = tree[at[3] + (offset < at[2] ? offset : at[2])];
            if (queued < QUEUE_LENGTH) {
                queue[queued] = child;
                queued += child != 0;
            } else if (child) {
                found = collect(tree, child, values, found);
            }
        }
    }
    return found;
}

static bool passes_the_rest(const FdTask *fd_task, const FdOperator *action,
                            const StateView *view) {
    const IdList needs = action->precondition.needs;
    for (uint32_t i = DEEPEST; i < needs.count; i++)
        if (view->values[fd_task->layout->variable_of.items[needs.items[i]]] != needs.items[i])
            return false;
    return !action->precondition.is_partial ||
           condition_holds(fd_task->task, &fd_task->task->operators[action->id].precondition,
                           view->facts);
}

size_t successor_generator_applicable(const SuccessorGenerator *tree, const FdTask *fd_task,
                                      const StateView *view, FdOperatorId *found) {
    const FdOperatorId *end = collect(tree->items, 0, view->values, found);
    if (!fd_task->reads_facts && fd_task->most_needs <= DEEPEST)
        return (size_t)(end - found);
    size_t count = 0;
    for (const FdOperatorId *action = found; action < end; action++)
        if (passes_the_rest(fd_task, &fd_task->actions.items[*action], view))
            found[count++] = *action;
    return count;
}
