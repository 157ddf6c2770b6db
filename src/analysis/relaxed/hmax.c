#include "analysis/relaxed/hmax.h"

#include "base/ticks.h"

HMax hmax_new(const RelaxedTask *relaxed) {
    const HMax hmax = {.relaxed = relaxed,
                       .costs = NEW_ARRAY(uint32_t, relaxed->task->operator_count + 1),
                       .repeats = NEW_ARRAY(uint32_t, relaxed->inequalities.count),
                       .level = NEW_ARRAY(uint32_t, relaxed->atom_count),
                       .unmet = NEW_ARRAY(uint32_t, relaxed->operators.count),
                       .supporter = NEW_ARRAY(uint32_t, relaxed->operators.count)};
    for (OperatorId id = 0; id < relaxed->task->operator_count; id++)
        hmax.costs[id] = 1;
    for (size_t id = 0; id < relaxed->inequalities.count; id++)
        hmax.repeats[id] = 1;
    return hmax;
}

void hmax_free(HMax *hmax) {
    free(hmax->costs);
    free(hmax->repeats);
    free(hmax->level);
    free(hmax->unmet);
    free(hmax->supporter);
    radix_heap_free(&hmax->queue);
}

static inline void reach(HMax *hmax, IdList atoms, uint64_t level) {
    VECTOR_EACH (atom, atoms)
        if (level < hmax->level[*atom]) {
            hmax->level[*atom] = (uint32_t)level;
            radix_heap_push(&hmax->queue, (uint32_t)level, *atom);
        }
}

static void reach_by_repeating(HMax *hmax, IdList atoms, uint64_t level, uint64_t cost) {
    VECTOR_EACH (atom, atoms) {
        const uint64_t all = cost * hmax_repeats(hmax, *atom);
        const uint64_t repeated = all < MOST_REPEATED_COST ? all : MOST_REPEATED_COST;
        reach(hmax, (IdList){atom, 1}, repeated > level ? repeated : level);
    }
}

/* `level` is that of its needs. */
static inline void fire(HMax *hmax, const RelaxedOperator *op, uint64_t level) {
    const uint32_t cost = hmax->costs[op->owner];
    if (hmax->relaxed->inequalities.count)
        reach_by_repeating(hmax, op->adds, level + cost, cost);
    else
        reach(hmax, op->adds, level + cost);
}

void hmax_explore(HMax *hmax, const IdVector *atoms) {
    const RelaxedTask *relaxed = hmax->relaxed;
    uint32_t *restrict unmet = hmax->unmet;
    ticks_add(relaxed->atom_count / 4 + relaxed->operators.count / 4);
    memset(hmax->level, 0xff, relaxed->atom_count * sizeof *hmax->level);
    memcpy(unmet, relaxed->need_counts, relaxed->operators.count * sizeof *unmet);
    reach(hmax, (IdList){atoms->items, (uint32_t)atoms->count}, 0);
    for (RadixEntry next; radix_heap_pop(&hmax->queue, &next);) {
        if (hmax->level[next.id] != next.key)
            continue;
        const IdList users = relaxed->needed_by[next.id];
        ticks_add(20 + 4 * (size_t)users.count);
        VECTOR_EACH (id, users) {
            if (--unmet[*id])
                continue;
            hmax->supporter[*id] = next.id;
            fire(hmax, &relaxed->operators.items[*id], next.key);
        }
    }
}

/* Chooses the supporter anew, and queues the atoms that are now reached sooner. */
static void revisit(HMax *hmax, uint32_t id) {
    const RelaxedOperator *op = &hmax->relaxed->operators.items[id];
    uint32_t supporter = hmax->supporter[id];
    VECTOR_EACH (atom, op->needs)
        if (hmax->level[*atom] > hmax->level[supporter])
            supporter = *atom;
    hmax->supporter[id] = supporter;
    fire(hmax, op, hmax->level[supporter]);
}

void hmax_lower(HMax *hmax, IdList operators) {
    const RelaxedTask *relaxed = hmax->relaxed;
    VECTOR_EACH (op, operators)
        for (uint32_t id = relaxed->first_owned[*op]; id < relaxed->first_owned[*op + 1]; id++)
            if (!hmax->unmet[id])
                revisit(hmax, id);
    for (RadixEntry next; radix_heap_pop(&hmax->queue, &next);) {
        if (hmax->level[next.id] != next.key)
            continue;
        const IdList users = relaxed->needed_by[next.id];
        ticks_add(20 + 4 * (size_t)users.count);
        VECTOR_EACH (id, users)
            if (hmax->supporter[*id] == next.id && !hmax->unmet[*id])
                revisit(hmax, *id);
    }
}
