/* Allocation. Everything is released with free().
 *
 * The memory limit is kept by the budget, which watches the process's resident size, so it also
 * covers what libraries allocate. Small allocations therefore cannot fail: should the system refuse
 * one, a reserve is given up to serve it and the next poll of a budget reports that memory ran out.
 * A block that grows with the plan space or the horizon is asked for with budget_alloc instead. */
#pragma once

#include "base/attributes.h"

#include <stdbool.h>
#include <stddef.h>

/* Zeroed room for `count` elements. */
NEVER_NULL void *mem_alloc(size_t count, size_t size);
NEVER_NULL void *mem_resize(void *block, size_t count, size_t size);
NEVER_NULL void *mem_copy(const void *block, size_t count, size_t size);
NEVER_NULL char *mem_strdup(const char *string);
NEVER_NULL char *mem_strndup(const char *string, size_t length);
/* As mem_resize, but NULL, with the block unchanged, if the system refuses. */
MUST_CHECK void *mem_try_resize(void *block, size_t count, size_t size);

#define NEW(Type) ((Type *)mem_alloc(1, sizeof(Type)))
#define NEW_ARRAY(Type, count) ((Type *)mem_alloc((count), sizeof(Type)))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Sets the reserve aside and routes GMP's and Jansson's allocations here. `last_resort` is called
 * when neither the reserve nor what other threads give up can serve an allocation, and must not
 * return. Called once, before any thread. */
void mem_setup(void (*last_resort)(void));
/* Whether the reserve has been used up since the last mem_recover. */
bool mem_exhausted(void);
/* Gives freed memory back to the system and renews the reserve, after work was abandoned. */
void mem_recover(void);

/* ---- The process in the system's eyes (residence.c) ---- */

/* Where the system tells only the peak, that; and 0 from mem_forget_peak until there is a new one.
 */
size_t mem_resident_bytes(void);
void mem_forget_peak(void);
/* Gives freed memory back to the system. */
void mem_trim(void);
/* Large tables are read at random, where huge pages save most of the address translation. */
void mem_prefer_huge_pages(void *block, size_t bytes);
/* What this process can safely use, given the machine, its cgroup and its resource limits. */
size_t mem_default_limit(void);
