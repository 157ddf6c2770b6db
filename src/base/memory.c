#include "base/memory.h"

#include <gmp.h>
#include <jansson.h>
#include <malloc.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

enum { RESERVE_BYTES = 32 << 20 };

static _Atomic(void *) reserve;
static atomic_bool exhausted;
static void (*give_up)(void);

/* Makes room for one more attempt at an allocation, or ends the process. */
static void release_reserve(void) {
    void *block = atomic_exchange(&reserve, NULL);
    if (!block) {
        if (give_up)
            give_up();
        abort();
    }
    free(block);
    exhausted = true;
}

void *mem_alloc(size_t count, size_t size) {
    void *block;
    while (!(block = calloc(count ? count : 1, size ? size : 1)))
        release_reserve();
    return block;
}

void *mem_resize(void *block, size_t count, size_t size) {
    void *resized;
    while (!(resized = reallocarray(block, count ? count : 1, size ? size : 1)))
        release_reserve();
    return resized;
}

void *mem_copy(const void *block, size_t count, size_t size) {
    void *copy = mem_resize(NULL, count, size);
    return count ? memcpy(copy, block, count * size) : copy;
}

char *mem_strdup(const char *string) {
    return mem_copy(string, strlen(string) + 1, 1);
}

char *mem_strndup(const char *string, size_t length) {
    length = strnlen(string, length);
    return memcpy(mem_alloc(length + 1, 1), string, length);
}

static void *library_allocate(size_t size) {
    return mem_resize(NULL, size, 1);
}

static void *gmp_resize(void *block, size_t old_size, size_t size) {
    (void)old_size;
    return mem_resize(block, size, 1);
}

void mem_setup(void (*last_resort)(void)) {
    give_up = last_resort;
    mp_set_memory_functions(library_allocate, gmp_resize, NULL);
    /* Left to itself Jansson drops what it has no room for, and a listing would lose rows. */
    json_set_alloc_funcs(library_allocate, free);
    reserve = malloc(RESERVE_BYTES);
}

bool mem_exhausted(void) {
    return exhausted;
}

void mem_recover(void) {
    malloc_trim(0);
    if (!exhausted)
        return;
    void *block = malloc(RESERVE_BYTES);
    if (block) {
        free(atomic_exchange(&reserve, block));
        exhausted = false;
    }
}
