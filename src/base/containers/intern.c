#include "base/containers/intern.h"

#include "base/ticks.h"

#include <string.h>
#include <xxhash.h>

enum { FIRST_SLOTS = 16, CACHED_SLOTS = 1 << 16 };

/* The slot that holds the key, or the free one where it belongs. */
static size_t probe(const Interner *table, const void *key, size_t length, uint32_t hash) {
    const size_t mask = table->slot_count - 1;
    size_t slot = hash & mask;
    ticks_add(20 + length / 4 + (mask > CACHED_SLOTS ? TICKS_PER_CACHE_MISS : 0));
    for (; table->slots[slot]; slot = (slot + 1) & mask) {
        const InternKey *held = &table->keys.items[table->slots[slot] - 1];
        if (held->hash == hash && held->length == length &&
            (length == 0 || memcmp(held->bytes, key, length) == 0))
            break;
    }
    return slot;
}

static void grow_slots(Interner *table) {
    free(table->slots);
    table->slot_count = table->slot_count ? 2 * table->slot_count : FIRST_SLOTS;
    table->slots = NEW_ARRAY(uint32_t, table->slot_count);
    for (uint32_t id = 0; id < table->keys.count; id++) {
        const InternKey *key = &table->keys.items[id];
        table->slots[probe(table, key->bytes, key->length, key->hash)] = id + 1;
    }
}

uint32_t intern(Interner *table, const void *key, size_t length) {
    if (2 * table->keys.count >= table->slot_count)
        grow_slots(table);
    const uint32_t hash = (uint32_t)XXH3_64bits(key, length);
    const size_t slot = probe(table, key, length, hash);
    if (!table->slots[slot]) {
        char *copy = arena_alloc(&table->arena, length + 1, 1);
        if (length)
            memcpy(copy, key, length);
        VECTOR_PUSH(table->keys, (InternKey){copy, (uint32_t)length, hash});
        table->slots[slot] = intern_count(table);
    }
    return table->slots[slot] - 1;
}

uint32_t intern_string(Interner *table, const char *string) {
    return intern(table, string, strlen(string));
}

uint32_t intern_find(const Interner *table, const void *key, size_t length) {
    if (!table->slots)
        return NO_ID;
    const uint32_t held =
        table->slots[probe(table, key, length, (uint32_t)XXH3_64bits(key, length))];
    return held ? held - 1 : NO_ID;
}

uint32_t intern_find_string(const Interner *table, const char *string) {
    return intern_find(table, string, strlen(string));
}

void intern_free(Interner *table) {
    arena_free(&table->arena);
    free(table->keys.items);
    free(table->slots);
    *table = (Interner){0};
}
