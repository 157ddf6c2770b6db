#include "base/containers/arena.h"

#include <string.h>

enum { FIRST_BLOCK = 1 << 12, LARGEST_BLOCK = 1 << 20, ALIGNMENT = 8 };

void *arena_alloc(Arena *arena, size_t count, size_t size) {
    const size_t needed = (count * size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (needed > LARGEST_BLOCK / 4) {
        VECTOR_PUSH(arena->blocks, mem_alloc(count, size));
        return VECTOR_LAST(arena->blocks);
    }
    if (!arena->next || needed > arena->left) {
        if (arena->block_size < LARGEST_BLOCK)
            arena->block_size = arena->block_size ? 2 * arena->block_size : FIRST_BLOCK;
        arena->left = needed > arena->block_size ? needed : arena->block_size;
        arena->next = mem_alloc(arena->left, 1);
        VECTOR_PUSH(arena->blocks, arena->next);
    }
    char *block = arena->next;
    arena->next += needed;
    arena->left -= needed;
    return block;
}

void *arena_copy(Arena *arena, const void *block, size_t count, size_t size) {
    void *copy = arena_alloc(arena, count, size);
    return count ? memcpy(copy, block, count * size) : copy;
}

char *arena_strdup(Arena *arena, const char *string) {
    return arena_copy(arena, string, strlen(string) + 1, 1);
}

void arena_free(Arena *arena) {
    VECTOR_EACH (block, arena->blocks)
        free(*block);
    free(arena->blocks.items);
    *arena = (Arena){0};
}
