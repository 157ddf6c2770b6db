/* Numbers distinct byte strings 0, 1, 2, ... in order of first sight. A table starts as {0}.
 *
 * Keys are copied, stay at their address for the table's life, are aligned for uint64_t, and are
 * followed by a zero byte, so the table serves for names and for tuples of ids alike. */
#pragma once

#include "base/containers/arena.h"

#define NO_ID UINT32_MAX

typedef struct {
    const void *bytes;
    uint32_t length, hash;
} InternKey;

typedef struct {
    VECTOR(InternKey) keys;
    uint32_t *slots; /* id + 1, or 0 where free */
    size_t slot_count;
    Arena arena;
} Interner;

/* The key's id. It is new if it equals what intern_count was before. */
uint32_t intern(Interner *table, const void *key, size_t length);
uint32_t intern_string(Interner *table, const char *string);
/* The key's id, or NO_ID. */
uint32_t intern_find(const Interner *table, const void *key, size_t length);
uint32_t intern_find_string(const Interner *table, const char *string);
void intern_free(Interner *table);

static inline uint32_t intern_count(const Interner *table) {
    return (uint32_t)table->keys.count;
}

static inline const void *intern_key(const Interner *table, uint32_t id) {
    return table->keys.items[id].bytes;
}

static inline size_t intern_length(const Interner *table, uint32_t id) {
    return table->keys.items[id].length;
}
