/* Growable arrays of any element type. A vector starts as {0}.
 *
 * The macros evaluate the vector argument more than once. */
#pragma once

#include "base/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define VECTOR(Type)                                                                               \
    struct {                                                                                       \
        Type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

typedef VECTOR(uint32_t) IdVector;

/* Returns the block, grown to hold at least `needed` elements. */
static inline NEVER_NULL void *vector_grown(void *items, size_t *capacity, size_t needed,
                                            size_t size) {
    if (items && needed <= *capacity)
        return items;
    const size_t doubled = *capacity ? 2 * *capacity : 4;
    *capacity = needed > doubled ? needed : doubled;
    return mem_resize(items, *capacity, size);
}

#define VECTOR_RESERVE(vector, needed)                                                             \
    ((vector).items =                                                                              \
         vector_grown((vector).items, &(vector).capacity, (needed), sizeof *(vector).items))

/* The value is variadic so that a compound literal needs no extra parentheses. It must not change
 * the vector. */
#define VECTOR_PUSH(vector, ...)                                                                   \
    (VECTOR_RESERVE(vector, (vector).count + 1), (vector).items[(vector).count] = (__VA_ARGS__),   \
     (void)(vector).count++)

#define VECTOR_POP(vector) ((vector).items[--(vector).count])
/* Keeps the order of the others. */
#define VECTOR_REMOVE(vector, position)                                                            \
    ((void)memmove((vector).items + (position), (vector).items + (position) + 1,                   \
                   (--(vector).count - (position)) * sizeof *(vector).items))
#define VECTOR_LAST(vector) ((vector).items[(vector).count - 1])
#define VECTOR_FREE(vector)                                                                        \
    (free((vector).items), (vector).items = NULL, (void)((vector).count = (vector).capacity = 0))

/* Runs `item`, a pointer, over anything that has `items` and `count`. */
// NOLINTBEGIN(bugprone-macro-parentheses): `item` is being declared
#define VECTOR_EACH(item, vector)                                                                  \
    for (__typeof__((vector).items[0]) *item = (vector).items;                                     \
         (size_t)(item - (vector).items) < (vector).count; item++)
// NOLINTEND(bugprone-macro-parentheses)

/* Pushes all items of another vector or list. */
#define VECTOR_APPEND(vector, others)                                                              \
    do {                                                                                           \
        VECTOR_EACH (appended, others)                                                             \
            VECTOR_PUSH(vector, *appended);                                                        \
    } while (0)

/* As qsort, with a context that is handed to each comparison. */
void sort_with(void *items, size_t count, size_t size,
               int (*compare)(const void *left, const void *right, void *context), void *context);

/* Sorts ascending and removes repeats. */
void ids_sort_unique(IdVector *ids);
/* Adds to a sorted vector, also if it has the id already. */
void ids_insert(IdVector *sorted, uint32_t id);
/* The position of `id` in a sorted array, or SIZE_MAX. */
size_t ids_find(const uint32_t *sorted, size_t count, uint32_t id);
/* Frees an array of vectors, and each of them. The array may be NULL. */
void id_vectors_free(IdVector *vectors, size_t count);
/* An array of ids that are all UINT32_MAX, the mark for "none". */
NEVER_NULL uint32_t *ids_new_unset(size_t count);

/* Gives a vector that was copied as a struct its own items. */
#define VECTOR_DETACH(vector)                                                                      \
    ((vector).items =                                                                              \
         mem_copy((vector).items, (vector).capacity = (vector).count, sizeof *(vector).items))
