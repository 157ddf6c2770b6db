#include "base/memory.h"

#include <gmp.h>
#include <jansson.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { RESERVE_BYTES = 32 << 20, NAP_NANOSECONDS = 10000000, MOST_NAPS = 100 };

static _Atomic(void *) reserve;
static atomic_bool exhausted;
static void (*give_up)(void);

/* Gives up the reserve, or waits for the other threads to meet their next poll and unwind. */
static void make_room(unsigned attempt) {
    exhausted = true;
    void *block = atomic_exchange(&reserve, NULL);
    if (block) {
        free(block);
    } else if (attempt < MOST_NAPS) {
        nanosleep(&(struct timespec){.tv_nsec = NAP_NANOSECONDS}, NULL);
    } else {
        if (give_up)
            give_up();
        abort();
    }
}

void *mem_alloc(size_t count, size_t size) {
    void *block;
    for (unsigned attempt = 0; !(block = calloc(count ? count : 1, size ? size : 1)); attempt++)
        make_room(attempt);
    return block;
}

void *mem_try_resize(void *block, size_t count, size_t size) {
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX)
        return NULL;
    return realloc(block, bytes ? bytes : 1);
}

void *mem_resize(void *block, size_t count, size_t size) {
    void *resized;
    for (unsigned attempt = 0; !(resized = mem_try_resize(block, count, size)); attempt++)
        make_room(attempt);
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
    mem_forget_peak(); /* it may be that of the process which started this one */
}

bool mem_exhausted(void) {
    return exhausted;
}

void mem_recover(void) {
    mem_trim();
    mem_forget_peak();
    if (!exhausted)
        return;
    void *block = malloc(RESERVE_BYTES);
    if (block) {
        free(atomic_exchange(&reserve, block));
        exhausted = false;
    }
}
