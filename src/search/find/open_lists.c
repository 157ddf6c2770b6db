#include "search/find/open_lists.h"

enum { BOOST = 1000 };

void open_lists_free(OpenLists *open) {
    for (OpenListKind list = 0; list < OPEN_LIST_COUNT; list++)
        VECTOR_FREE(open->heaps[list]);
}

static bool precedes(OpenEntry a, OpenEntry b) {
    return a.priority != b.priority ? a.priority < b.priority : a.node < b.node;
}

void open_push(OpenLists *open, OpenListKind list, uint64_t priority, uint32_t node) {
    const OpenEntry entry = {priority, node};
    VECTOR_PUSH(open->heaps[list], entry);
    OpenEntry *heap = open->heaps[list].items;
    size_t at = open->heaps[list].count - 1;
    for (; at && precedes(entry, heap[(at - 1) / 2]); at = (at - 1) / 2)
        heap[at] = heap[(at - 1) / 2];
    heap[at] = entry;
}

uint32_t open_first(const OpenLists *open, OpenListKind list) {
    return open->heaps[list].items[0].node;
}

void open_pop(OpenLists *open, OpenListKind list) {
    const OpenEntry last = VECTOR_POP(open->heaps[list]);
    OpenEntry *heap = open->heaps[list].items;
    const size_t count = open->heaps[list].count;
    size_t at = 0;
    for (size_t child; (child = 2 * at + 1) < count; at = child) {
        child += child + 1 < count && precedes(heap[child + 1], heap[child]);
        if (!precedes(heap[child], last))
            break;
        heap[at] = heap[child];
    }
    heap[at] = last;
}

OpenListKind open_choose(const OpenLists *open) {
    OpenListKind next = OPEN_LIST_COUNT;
    for (OpenListKind list = 0; list < OPEN_LIST_COUNT; list++)
        if (open->heaps[list].count &&
            (next == OPEN_LIST_COUNT || open->turns[list] < open->turns[next]))
            next = list;
    return next;
}

void open_boost(OpenLists *open) {
    for (OpenListKind list = 0; list < OPEN_LIST_COUNT; list++)
        if (open_is_preferred(list))
            open->turns[list] -= BOOST;
}
