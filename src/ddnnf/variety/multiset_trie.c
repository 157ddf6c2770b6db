#include "ddnnf/variety/multiset_trie.h"

/* A subset has no bit that its superset lacks. */
static Word signature_of(IdList multiset) {
    Word signature = 0;
    VECTOR_EACH (id, multiset)
        signature |= (Word)1 << *id % WORD_BITS;
    return signature;
}

static uint32_t add_node(TriePool *pool, uint32_t id, uint32_t sibling) {
    pool->items[pool->count] = (TrieNode){.id = id, .sibling = sibling, .common = ~(Word)0};
    return (uint32_t)pool->count++;
}

bool trie_add(TriePool *pool, uint32_t *root, IdList multiset, uint32_t stamp, Work *work) {
    const size_t most_added = (size_t)multiset.count + 2;
    if (pool->count + most_added >= NO_ID)
        return work_note(work, FAIL(work->error, ERROR_SIZE,
                                    "not finished: there are too many multisets to compare"));
    if (!WORK_RESERVE(work, *pool, most_added))
        return false;
    if (!pool->count)
        add_node(pool, 0, 0); /* stands for none */
    if (!*root)
        *root = add_node(pool, 0, 0);
    const Word signature = signature_of(multiset);
    uint32_t node = *root;
    VECTOR_EACH (id, multiset) {
        uint32_t *link = &pool->items[node].child;
        while (*link && pool->items[*link].id < *id)
            link = &pool->items[*link].sibling;
        if (!*link || pool->items[*link].id != *id)
            *link = add_node(pool, *id, *link);
        node = *link;
        pool->items[node].common &= signature;
    }
    pool->items[node].stamp = stamp;
    return true;
}

typedef struct {
    const TrieNode *nodes;
    const uint32_t *end; /* of the multiset */
    Word signature;
    uint32_t stamp;
} SubsetSearch;

/* The path to `node` has used, or passed over, the ids before `at`. */
static bool has_subset(const SubsetSearch *search, uint32_t node, const uint32_t *at,
                       bool passed_over) {
    const TrieNode *nodes = search->nodes;
    const uint32_t *end = search->end;
    if (nodes[node].stamp && (passed_over || at < end || nodes[node].stamp >= search->stamp))
        return true;
    for (uint32_t child = nodes[node].child; child && at < end; child = nodes[child].sibling) {
        ticks_add(5);
        if (nodes[child].common & ~search->signature)
            continue;
        for (; at < end && *at < nodes[child].id; at++)
            passed_over = true;
        if (at < end && *at == nodes[child].id && has_subset(search, child, at + 1, passed_over))
            return true;
    }
    return false;
}

bool trie_has_subset(const TriePool *pool, uint32_t root, IdList multiset, uint32_t stamp) {
    const SubsetSearch search = {pool->items, multiset.items + multiset.count,
                                 signature_of(multiset), stamp};
    return root && has_subset(&search, root, multiset.items, false);
}
