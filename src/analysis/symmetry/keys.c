#include "analysis/symmetry/keys.h"

#include "analysis/symmetry/row_sorting.h"

KeyMaker key_maker_new(const SymmetryReduction *reduction) {
    return (KeyMaker){reduction, state_lanes_new(reduction->fd_task->layout),
                      NEW_ARRAY(Lanes, reduction->group->facts.count),
                      NEW_ARRAY(Lanes, (size_t)reduction->key_words * WORD_BITS)};
}

void key_maker_free(KeyMaker *maker) {
    state_lanes_free(&maker->states);
    free(maker->points);
    free(maker->key);
}

static inline void encode(KeyMaker *maker) {
    const SymmetryReduction *reduction = maker->reduction;
    memset(maker->key, 0, (size_t)reduction->key_words * WORD_BITS * sizeof *maker->key);
    for (size_t point = 0; point < reduction->group->facts.count; point++) {
        const PointCode code = reduction->codes[point];
        const Lanes lanes = maker->points[point];
        for (uint32_t bits = code.bits; bits; bits &= bits - 1)
            maker->key[code.first_bit + (uint32_t)__builtin_ctz(bits)] |= lanes;
    }
}

VECTORISED void key_maker_run(KeyMaker *maker, const Word *packed, size_t stride, size_t count,
                              Word *keys) {
    const SymmetryReduction *reduction = maker->reduction;
    const SymmetryGroup *group = reduction->group;
    ticks_add(count * reduction->key_words);
    if (!group->orbits.count) {
        for (size_t word = 0; word < reduction->key_words; word++)
            for (size_t at = word; at < count * stride; at += stride)
                keys[at] = packed[at] & reduction->read_bits[word];
        return;
    }
    state_lanes_load(&maker->states, packed, stride, count);
    const Value *value_of = maker->states.layout->value_of;
    for (uint32_t point = 0; point < group->fact_points && !group_point_is_derived(group, point);
         point++)
        maker->points[point] = maker->states.holds[value_of[group->facts.items[point]]];
    for (FluentId fluent = 0; fluent < group->task->fluent_count; fluent++)
        lanes_from_words(packed + layout_first_fluent(maker->states.layout) + fluent, stride, count,
                         maker->points + group_fluent_point(group, fluent));
    rows_sort(group, maker->points, NULL);
    ticks_add(5 * group->facts.count + 300 * (size_t)reduction->key_words);
    encode(maker);
    for (size_t word = 0; word < reduction->key_words; word++)
        lanes_to_words(maker->key + word * WORD_BITS, stride, count, keys + word);
}
