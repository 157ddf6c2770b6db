/* The operators, grouped by what they have in common.
 *
 * A feature is a literal of a precondition or of an unconditional effect. Each leaf is an operator,
 * whose features are those on its path from the root. The encoding has a variable for each node, so
 * it states a shared feature once, and the solver can learn about a whole group in one clause. */
#pragma once

#include "base/budget.h"
#include "task/task.h"

typedef enum { FEATURE_NEEDS, FEATURE_NEEDS_NOT, FEATURE_ADDS, FEATURE_DELETES } FeatureKind;
enum { FEATURE_KINDS = 4 };
typedef uint32_t TreeFeature;

static inline FeatureKind feature_kind(TreeFeature feature) {
    return (FeatureKind)(feature % FEATURE_KINDS);
}

static inline FactId feature_fact(TreeFeature feature) {
    return feature / FEATURE_KINDS;
}

typedef struct {
    OperatorId op; /* NO_ID unless it is a leaf */
    uint32_t first_child, child_count;
    uint32_t first_feature, feature_count;
} TreeNode;

/* Starts as {0}. */
typedef struct {
    VECTOR(TreeNode) nodes; /* the root is first, and children follow their parents */
    IdVector features;
    struct TreeBuilder *builder; /* while it is unfinished */
} OperatorTree;

/* Builds the tree over a set of operators, or goes on building it. */
MUST_CHECK bool operator_tree_build(OperatorTree *tree, const Task *task, const Word *operators,
                                    Budget *budget, Error *error);
void operator_tree_free(OperatorTree *tree);

static inline IdList tree_features(const OperatorTree *tree, const TreeNode *node) {
    return (IdList){tree->features.items + node->first_feature, node->feature_count};
}
