/* Allocation. Everything is released with free().
 *
 * The memory limit is kept by the budget, which watches the process's resident size, so it also
 * covers what libraries allocate. Small allocations therefore cannot fail: should the system refuse
 * one, a reserve is given up to serve it and the next poll of a budget reports that memory ran out.
 * A block that grows with the plan space or the horizon is asked for with budget_alloc instead. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#define NEVER_NULL __attribute__((returns_nonnull))

/* Zeroed room for `count` elements. */
NEVER_NULL void *mem_alloc(size_t count, size_t size);
NEVER_NULL void *mem_resize(void *block, size_t count, size_t size);
NEVER_NULL void *mem_copy(const void *block, size_t count, size_t size);
NEVER_NULL char *mem_strdup(const char *string);
NEVER_NULL char *mem_strndup(const char *string, size_t length);

#define NEW(Type) ((Type *)mem_alloc(1, sizeof(Type)))
#define NEW_ARRAY(Type, count) ((Type *)mem_alloc((count), sizeof(Type)))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Sets the reserve aside and routes GMP's and Jansson's allocations here. `last_resort` is called
 * when even the reserve cannot serve an allocation, and must not return. Called once, before any
 * thread. */
void mem_setup(void (*last_resort)(void));
/* Whether the reserve has been used up since the last mem_recover. */
bool mem_exhausted(void);
/* Gives freed memory back to the system and renews the reserve, after work was abandoned. */
void mem_recover(void);

size_t mem_resident_bytes(void);
/* What this process can safely use, given the machine, its cgroup and its resource limits. */
size_t mem_default_limit(void);
