#include "analysis/state_registry.h"

#include <string.h>
#include <xxhash.h>

enum { FIRST_SLOTS = 32, MOST_STATES = INT32_MAX };

void registry_free(StateRegistry *registry) {
    VECTOR_FREE(registry->states);
    free(registry->slots);
}

static bool grow_slots(StateRegistry *registry, size_t needed, Budget *budget, Error *error) {
    size_t count = FIRST_SLOTS;
    while (count < needed)
        count *= 2;
    uint64_t *slots = budget_alloc(budget, count, sizeof *slots, error);
    if (!slots)
        return false;
    for (size_t old = 0; old < registry->slot_count; old++) {
        if (!registry->slots[old])
            continue;
        size_t at = (registry->slots[old] >> 32) & (count - 1);
        while (slots[at])
            at = (at + 1) & (count - 1);
        slots[at] = registry->slots[old];
    }
    ticks_add(4 * count);
    free(registry->slots);
    registry->slots = slots;
    registry->slot_count = count;
    return true;
}

bool registry_reserve(StateRegistry *registry, size_t more, Budget *budget, Error *error) {
    const size_t count = registry->count + more;
    if (count > MOST_STATES)
        return FAIL(error, ERROR_SIZE, "not finished: the search needs more than %d states",
                    MOST_STATES);
    const size_t slots = count + count / 2 + 1;
    return VECTOR_TRY_RESERVE(registry->states, count * registry->words + 1, budget, error) &&
           (slots <= registry->slot_count || grow_slots(registry, slots, budget, error));
}

/* The slot that holds the state, or the free one where it belongs. */
static uint64_t *find_slot(const StateRegistry *registry, const Word *state, uint32_t hash) {
    const size_t mask = registry->slot_count - 1;
    for (size_t at = hash & mask;; at = (at + 1) & mask) {
        uint64_t *slot = &registry->slots[at];
        if (!*slot || (*slot >> 32 == hash && memcmp(registry_state(registry, (uint32_t)*slot - 1),
                                                     state, registry->words * sizeof *state) == 0))
            return slot;
    }
}

static uint32_t hash_of(const StateRegistry *registry, const Word *state, size_t wait) {
    ticks_add(wait + registry->words);
    return (uint32_t)XXH3_64bits(state, registry->words * sizeof *state);
}

uint32_t registry_prefetch_slot(const StateRegistry *registry, const Word *state) {
    const uint32_t hash = hash_of(registry, state, TICKS_PER_CACHE_MISS / 2);
    __builtin_prefetch(&registry->slots[hash & (registry->slot_count - 1)]);
    return hash;
}

void registry_prefetch_state(const StateRegistry *registry, uint32_t hash) {
    const size_t mask = registry->slot_count - 1;
    size_t at = hash & mask;
    while (registry->slots[at] && registry->slots[at] >> 32 != hash)
        at = (at + 1) & mask;
    if (registry->slots[at])
        __builtin_prefetch(registry_state(registry, (uint32_t)registry->slots[at] - 1));
}

uint32_t registry_insert(StateRegistry *registry, const Word *state) {
    return registry_insert_hashed(registry, state, hash_of(registry, state, TICKS_PER_CACHE_MISS));
}

uint32_t registry_insert_hashed(StateRegistry *registry, const Word *state, uint32_t hash) {
    uint64_t *slot = find_slot(registry, state, hash);
    if (!*slot) {
        memcpy(registry->states.items + registry->count * registry->words, state,
               registry->words * sizeof *state);
        *slot = (uint64_t)hash << 32 | ++registry->count;
    }
    return (uint32_t)*slot - 1;
}

uint32_t registry_find(const StateRegistry *registry, const Word *state) {
    return (uint32_t)*find_slot(registry, state, hash_of(registry, state, TICKS_PER_CACHE_MISS)) -
           1;
}
