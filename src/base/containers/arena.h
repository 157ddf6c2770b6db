/* Many small blocks that are freed together. An arena starts as {0}. */
#pragma once

#include "base/containers/vector.h"

typedef struct {
    VECTOR(char *) blocks;
    char *next;
    size_t left, block_size;
} Arena;

/* Zeroed room for `count` elements, aligned for any integer or pointer. */
NEVER_NULL void *arena_alloc(Arena *arena, size_t count, size_t size);
NEVER_NULL void *arena_copy(Arena *arena, const void *block, size_t count, size_t size);
NEVER_NULL char *arena_strdup(Arena *arena, const char *string);
void arena_free(Arena *arena);

#define ARENA_NEW(arena, Type, count) ((Type *)arena_alloc((arena), (count), sizeof(Type)))
/* A copy of the items of a vector. */
#define ARENA_KEEP(arena, vector)                                                                  \
    arena_copy((arena), (vector).items, (vector).count, sizeof *(vector).items)
