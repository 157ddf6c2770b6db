#include "base/vector.h"

#include <string.h>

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
