#include "base/containers/vector.h"

#include "config.h"

#ifndef HAVE_GNU_QSORT_R
typedef struct {
    int (*compare)(const void *left, const void *right, void *context);
    void *context;
} Comparator;

static _Thread_local Comparator comparator;

static int compare_in_context(const void *left, const void *right) {
    return comparator.compare(left, right, comparator.context);
}
#endif

void sort_with(void *items, size_t count, size_t size,
               int (*compare)(const void *left, const void *right, void *context), void *context) {
    if (count < 2)
        return;
#ifdef HAVE_GNU_QSORT_R
    qsort_r(items, count, size, compare, context);
#else
    const Comparator outer = comparator; /* a comparison may itself sort */
    comparator = (Comparator){compare, context};
    qsort(items, count, size, compare_in_context);
    comparator = outer;
#endif
}

static int compare_ids(const void *left, const void *right) {
    const uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}

void ids_sort_unique(IdVector *ids) {
    if (ids->count < 2)
        return;
    qsort(ids->items, ids->count, sizeof *ids->items, compare_ids);
    size_t kept = 1;
    for (size_t i = 1; i < ids->count; i++)
        if (ids->items[i] != ids->items[kept - 1])
            ids->items[kept++] = ids->items[i];
    ids->count = kept;
}

void ids_insert(IdVector *sorted, uint32_t id) {
    VECTOR_PUSH(*sorted, id);
    size_t at = sorted->count - 1;
    for (; at && sorted->items[at - 1] > id; at--)
        sorted->items[at] = sorted->items[at - 1];
    sorted->items[at] = id;
}

size_t ids_find(const uint32_t *sorted, size_t count, uint32_t id) {
    const uint32_t *found = count ? bsearch(&id, sorted, count, sizeof id, compare_ids) : NULL;
    return found ? (size_t)(found - sorted) : SIZE_MAX;
}

void id_vectors_free(IdVector *vectors, size_t count) {
    for (size_t i = 0; vectors && i < count; i++)
        free(vectors[i].items);
    free(vectors);
}

uint32_t *ids_new_unset(size_t count) {
    return memset(mem_resize(NULL, count, sizeof(uint32_t)), 0xff, count * sizeof(uint32_t));
}
