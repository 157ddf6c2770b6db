#include "sat/encode/operator_tree.h"

/* Keeps building linear in the task's size, however many features an operator has. */
enum { MOST_DEPTH = 8 };

/* An operator, with the features that no node above it has taken yet. */
typedef struct {
    OperatorId op;
    TreeFeature group; /* the one it shares with most others of its node, or NO_ID */
    TreeFeature *features;
    uint32_t feature_count;
} Member;

typedef struct {
    uint32_t first, count, depth;
} MemberRange;

typedef struct TreeBuilder {
    VECTOR(Member) members;
    VECTOR(MemberRange) ranges; /* for each node */
    TreeFeature *features;
    uint32_t *tallies; /* for each feature; zero between nodes */
    size_t next_node;
} TreeBuilder;

/* An effect that the precondition shows to change nothing is no feature. */
static void add_features(Member *member, FeatureKind kind, IdList facts, IdList except) {
    VECTOR_EACH (fact, facts)
        if (ids_find(except.items, except.count, *fact) == SIZE_MAX)
            member->features[member->feature_count++] = *fact * FEATURE_KINDS + kind;
}

static void add_node(OperatorTree *tree, MemberRange range) {
    VECTOR_PUSH(tree->nodes, (TreeNode){.op = NO_ID});
    VECTOR_PUSH(tree->builder->ranges, range);
}

static bool start(OperatorTree *tree, const Task *task, const Word *operators, Budget *budget,
                  Error *error) {
    const size_t words = bitset_words(task->operator_count);
    size_t total = 0;
    BITSET_EACH (id, operators, words) {
        const Operator *op = &task->operators[id];
        total += (size_t)op->precondition.positive.count + op->precondition.negative.count +
                 op->adds.count + op->deletes.count;
    }
    TreeFeature *features = budget_alloc(budget, total, sizeof *features, error);
    if (!features)
        return false;
    TreeBuilder *builder = tree->builder = NEW(TreeBuilder);
    builder->features = features;
    builder->tallies = NEW_ARRAY(uint32_t, (size_t)task->fact_count * FEATURE_KINDS);
    BITSET_EACH (id, operators, words) {
        const Operator *op = &task->operators[id];
        Member member = {.op = (OperatorId)id, .features = features};
        add_features(&member, FEATURE_NEEDS, op->precondition.positive, (IdList){0});
        add_features(&member, FEATURE_NEEDS_NOT, op->precondition.negative, (IdList){0});
        add_features(&member, FEATURE_ADDS, op->adds, op->precondition.positive);
        add_features(&member, FEATURE_DELETES, op->deletes, op->precondition.negative);
        features += member.feature_count;
        VECTOR_PUSH(builder->members, member);
    }
    VECTOR_RESERVE(builder->members, 1);
    VECTOR_RESERVE(tree->features, 1);
    add_node(tree, (MemberRange){.count = (uint32_t)builder->members.count});
    return true;
}

/* Drops the features that all `count` members have, and picks the commonest of the rest. */
static void choose_group(Member *member, const uint32_t *tallies, uint32_t count) {
    uint32_t kept = 0, best = 1;
    member->group = NO_ID;
    for (uint32_t i = 0; i < member->feature_count; i++) {
        const TreeFeature feature = member->features[i];
        if (tallies[feature] == count)
            continue;
        member->features[kept++] = feature;
        if (tallies[feature] > best) {
            best = tallies[feature];
            member->group = feature;
        }
    }
    member->feature_count = kept;
}

/* Gives the node the features that all its members have. */
static void hoist_features(OperatorTree *tree, TreeNode *node, Member *members, uint32_t count) {
    uint32_t *tallies = tree->builder->tallies;
    for (const Member *member = members; member < members + count; member++)
        for (uint32_t i = 0; i < member->feature_count; i++)
            tallies[member->features[i]]++;
    node->first_feature = (uint32_t)tree->features.count;
    for (uint32_t i = 0; count && i < members->feature_count; i++)
        if (tallies[members->features[i]] == count)
            VECTOR_PUSH(tree->features, members->features[i]);
    node->feature_count = (uint32_t)tree->features.count - node->first_feature;
    for (Member *member = members; member < members + count; member++)
        choose_group(member, tallies, count);

    const IdList hoisted = tree_features(tree, node);
    VECTOR_EACH (feature, hoisted)
        tallies[*feature] = 0;
    for (const Member *member = members; member < members + count; member++)
        for (uint32_t i = 0; i < member->feature_count; i++)
            tallies[member->features[i]] = 0;
}

static int compare_members(const void *left, const void *right) {
    const Member *a = left, *b = right;
    if (a->group != b->group)
        return a->group < b->group ? -1 : 1;
    return a->op < b->op ? -1 : a->op > b->op;
}

static void expand(OperatorTree *tree, size_t index) {
    const MemberRange range = tree->builder->ranges.items[index];
    Member *members = tree->builder->members.items + range.first;
    hoist_features(tree, &tree->nodes.items[index], members, range.count);
    if (range.count == 1) {
        tree->nodes.items[index].op = members->op;
        return;
    }
    qsort(members, range.count, sizeof *members, compare_members);
    const uint32_t first_child = (uint32_t)tree->nodes.count;
    for (uint32_t first = 0, end = 1; first < range.count; first = end++) {
        const TreeFeature group = range.depth < MOST_DEPTH ? members[first].group : NO_ID;
        while (group != NO_ID && end < range.count && members[end].group == group)
            end++;
        add_node(tree, (MemberRange){range.first + first, end - first, range.depth + 1});
    }
    tree->nodes.items[index].first_child = first_child;
    tree->nodes.items[index].child_count = (uint32_t)tree->nodes.count - first_child;
}

static void drop_builder(OperatorTree *tree) {
    TreeBuilder *builder = tree->builder;
    if (!builder)
        return;
    VECTOR_FREE(builder->members);
    VECTOR_FREE(builder->ranges);
    free(builder->features);
    free(builder->tallies);
    free(builder);
    tree->builder = NULL;
}

bool operator_tree_build(OperatorTree *tree, const Task *task, const Word *operators,
                         Budget *budget, Error *error) {
    if (!tree->nodes.count && !start(tree, task, operators, budget, error))
        return false;
    while (tree->builder && tree->builder->next_node < tree->nodes.count) {
        if (!budget_poll(budget, error))
            return false;
        expand(tree, tree->builder->next_node++);
    }
    drop_builder(tree);
    return true;
}

void operator_tree_free(OperatorTree *tree) {
    drop_builder(tree);
    VECTOR_FREE(tree->nodes);
    VECTOR_FREE(tree->features);
}
