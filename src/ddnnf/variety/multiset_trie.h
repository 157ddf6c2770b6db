/* Collections of multisets that can be asked for a subset (set-tries: Savnik, CD-ARES 2013).
 *
 * A multiset is a sorted array of ids, and is stored as a path. Many collections share one pool of
 * nodes, and each is known by its root. */
#pragma once

#include "base/work.h"
#include "task/task.h"

typedef struct {
    uint32_t id;
    uint32_t child, sibling; /* 0 for none; siblings are in the order of their ids */
    uint32_t stamp;          /* 0 unless a multiset ends here */
    Word common;             /* the bits that the signatures of all multisets through here have */
} TrieNode;

/* Starts as {0}, and so does each root. */
typedef VECTOR(TrieNode) TriePool;

/* Stores the multiset, or stamps it anew. The stamp is not 0. */
MUST_CHECK bool trie_add(TriePool *pool, uint32_t *root, IdList multiset, uint32_t stamp,
                         Work *work);
/* Whether a proper subset is stored, or the multiset itself with at least this stamp. */
bool trie_has_subset(const TriePool *pool, uint32_t root, IdList multiset, uint32_t stamp);
