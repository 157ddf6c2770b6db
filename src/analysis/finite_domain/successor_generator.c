#include "analysis/finite_domain/successor_generator.h"

#include "task/state.h"

/* Needs past this many are checked one by one, which bounds the recursion. */
enum { DEEPEST = 24, BRANCH_WORDS = 3 };

typedef struct {
    const FdTask *fd_task;
    SuccessorGenerator tree;
    FdOperatorId *order; /* sorted by needs, so that each node is a run */
} Builder;

static IdList needs_of(const FdTask *fd_task, FdOperatorId action) {
    return fd_task->actions.items[action].precondition.needs;
}

static int compare_needs(const void *left, const void *right, void *fd_task) {
    const IdList a = needs_of(fd_task, *(const FdOperatorId *)left);
    const IdList b = needs_of(fd_task, *(const FdOperatorId *)right);
    for (uint32_t i = 0; i < a.count && i < b.count; i++)
        if (a.items[i] != b.items[i])
            return a.items[i] < b.items[i] ? -1 : 1;
    return (a.count > b.count) - (a.count < b.count);
}

static Value need_at(const Builder *builder, size_t position, uint32_t depth) {
    return needs_of(builder->fd_task, builder->order[position]).items[depth];
}

/* Where the run of actions whose need at this depth is below `limit` ends. */
static size_t run_end(const Builder *builder, size_t from, size_t end, uint32_t depth,
                      Value limit) {
    while (from < end && need_at(builder, from, depth) < limit)
        from++;
    return from;
}

static size_t variable_run_end(const Builder *builder, size_t from, size_t end, uint32_t depth) {
    const Variable *variable =
        layout_variable(builder->fd_task->layout, need_at(builder, from, depth));
    return run_end(builder, from, end, depth, variable->first + variable->size);
}

static uint32_t append_zeros(SuccessorGenerator *tree, size_t count) {
    const uint32_t start = (uint32_t)tree->count;
    while (count--)
        VECTOR_PUSH(*tree, 0);
    return start;
}

static uint32_t build_node(Builder *builder, size_t from, size_t end, uint32_t depth);

static void build_branch(Builder *builder, uint32_t branch, size_t from, size_t end,
                         uint32_t depth) {
    const StateLayout *layout = builder->fd_task->layout;
    const Value first = need_at(builder, from, depth);
    const Variable *variable = layout_variable(layout, first);
    const bool single = first == need_at(builder, end - 1, depth);
    const uint32_t target = single ? build_node(builder, from, end, depth + 1)
                                   : append_zeros(&builder->tree, variable->size);
    builder->tree.items[branch] = layout->variable_of.items[first];
    builder->tree.items[branch + 1] = single ? first : NO_ID;
    /* A table's place is stored less the variable's first value, and wraps around. */
    builder->tree.items[branch + 2] = single ? target : target - variable->first;
    for (size_t stop = from; !single && from < end; from = stop) {
        const Value value = need_at(builder, from, depth);
        stop = run_end(builder, from, end, depth, value + 1);
        const uint32_t child = build_node(builder, from, stop, depth + 1);
        builder->tree.items[target + value - variable->first] = child;
    }
}

static uint32_t build_node(Builder *builder, size_t from, size_t end, uint32_t depth) {
    const uint32_t node = append_zeros(&builder->tree, 1);
    for (; from < end &&
           (depth == DEEPEST || needs_of(builder->fd_task, builder->order[from]).count == depth);
         from++) {
        VECTOR_PUSH(builder->tree, builder->order[from]);
        builder->tree.items[node]++;
    }
    uint32_t branches = 0;
    for (size_t at = from; at < end; at = variable_run_end(builder, at, end, depth))
        branches++;
    VECTOR_PUSH(builder->tree, branches);
    uint32_t branch = append_zeros(&builder->tree, (size_t)branches * BRANCH_WORDS);
    for (size_t stop = from; from < end; from = stop, branch += BRANCH_WORDS) {
        stop = variable_run_end(builder, from, end, depth);
        build_branch(builder, branch, from, stop, depth);
    }
    return node;
}

SuccessorGenerator successor_generator_build(const FdTask *fd_task) {
    const size_t count = fd_task->actions.count;
    Builder builder = {.fd_task = fd_task, .order = NEW_ARRAY(FdOperatorId, count)};
    for (FdOperatorId action = 0; action < count; action++)
        builder.order[action] = action;
    qsort_r(builder.order, count, sizeof(FdOperatorId), compare_needs, (void *)fd_task);
    build_node(&builder, 0, count, 0);
    free(builder.order);
    return builder.tree;
}

static FdOperatorId *collect(const uint32_t *tree, uint32_t node, const Value *values,
                             FdOperatorId *found) {
    const uint32_t *at = tree + node;
    for (uint32_t actions = *at++; actions; actions--)
        *found++ = *at++;
    for (uint32_t branches = *at++; branches; branches--, at += BRANCH_WORDS) {
        const Value value = values[at[0]];
        const uint32_t child = at[1] == NO_ID ? tree[at[2] + value] : at[1] == value ? at[2] : 0;
        if (child)
            found = collect(tree, child, values, found);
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
    size_t count = 0;
    for (const FdOperatorId *action = found; action < end; action++)
        if (passes_the_rest(fd_task, &fd_task->actions.items[*action], view))
            found[count++] = *action;
    return count;
}
