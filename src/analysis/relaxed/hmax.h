/* Relaxed reachability, with the h^max value of each atom (Bonet and Geffner, AIJ 2001).
 *
 * task/build/possible.c and read/ground/reach.c have their own, as they run before there is a task.
 */
#pragma once

#include "analysis/relaxed/relaxed_task.h"
#include "base/containers/radix_heap.h"

/* As a level, out of reach. As a cost, the operator may not be used. */
#define HMAX_INFINITE UINT32_MAX
/* Repeats raise no level or bound beyond this, which leaves room for the sums. */
enum { MOST_REPEATED_COST = 1 << 28 };

/* One thread's working memory. */
typedef struct {
    const RelaxedTask *relaxed;
    /* By operator, and the caller's to set; all 1 at first. Their sums must fit into 32 bits. */
    uint32_t *costs;
    /* By inequality, and the caller's to set: how many steps of its achievers it takes at least.
     * Its level is then no less than so many of the cheapest that is used. All 1 at first. */
    uint32_t *repeats;
    uint32_t *level;     /* by atom */
    uint32_t *unmet;     /* by relaxed operator: how many of its needs are out of reach */
    uint32_t *supporter; /* by relaxed operator with none unmet: a need of the highest level */
    RadixHeap queue;
} HMax;

HMax hmax_new(const RelaxedTask *relaxed);
void hmax_free(HMax *hmax);

/* Explores all that can be reached from the atoms. */
void hmax_explore(HMax *hmax, const IdVector *atoms);
/* Brings the levels up to date after these operators have become cheaper. */
void hmax_lower(HMax *hmax, IdList operators);

static inline uint32_t hmax_repeats(const HMax *hmax, uint32_t atom) {
    const RelaxedTask *relaxed = hmax->relaxed;
    return atom_inequality(relaxed, atom) ? hmax->repeats[atom - relaxed->first_inequality] : 1;
}
