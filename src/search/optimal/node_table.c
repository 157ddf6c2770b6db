#include "search/optimal/node_table.h"

#include <string.h>

enum { LEAD = 8 }; /* states between asking for a cache line and reading it */

NodeTable node_table_new(const StateLayout *layout, size_t memory_words,
                         const SymmetryReduction *reduction) {
    const size_t key_words = reduction ? reduction->key_words : layout->words + (memory_words > 0);
    return (NodeTable){.state_words = layout->words,
                       .key_words = key_words,
                       .memories = {.words = memory_words},
                       .keys = {.words = key_words},
                       .key_maker = reduction ? key_maker_new(reduction) : (KeyMaker){0},
                       .stride = key_words + (reduction ? layout->words : 0)};
}

void node_table_free(NodeTable *table) {
    registry_free(&table->memories);
    registry_free(&table->keys);
    key_maker_free(&table->key_maker);
    VECTOR_FREE(table->states);
    VECTOR_FREE(table->batch);
    VECTOR_FREE(table->found);
}

bool node_table_reserve(NodeTable *table, size_t count, Work *work) {
    VECTOR_RESERVE(table->batch, count * table->stride + 1);
    return (!table->key_maker.reduction ||
            WORK_RESERVE(work, table->states, count * table->state_words + 1)) &&
           work_note(work, registry_reserve(&table->keys, count, work->budget, work->error) &&
                               registry_reserve(&table->memories, table->memories.words ? count : 0,
                                                work->budget, work->error));
}

static Word *state_at(const NodeTable *table, size_t place) {
    return table->batch.items + place * table->stride;
}

static Word *key_at(const NodeTable *table, size_t place) {
    return state_at(table, place + 1) - table->key_words;
}

Word *node_table_add(NodeTable *table, const Word *memory) {
    Word *state = state_at(table, table->batch.count++);
    if (table->memories.words)
        state[table->state_words] = registry_insert(&table->memories, memory);
    return state;
}

void node_table_look_up(NodeTable *table) {
    const size_t count = table->found.count = table->batch.count;
    table->batch.count = 0;
    for (size_t first = 0; table->key_maker.reduction && first < count; first += LANE_COUNT)
        key_maker_run(&table->key_maker, state_at(table, first), table->stride,
                      count - first < LANE_COUNT ? count - first : LANE_COUNT,
                      key_at(table, first));
    uint32_t *found = VECTOR_RESERVE(table->found, count); /* hashes at first */
    for (size_t ahead = 0; ahead < count + 2 * (size_t)LEAD; ahead++) {
        if (ahead < count)
            found[ahead] = registry_prefetch_slot(&table->keys, key_at(table, ahead));
        if (ahead - LEAD < count)
            registry_prefetch_state(&table->keys, found[ahead - LEAD]);
        const size_t place = ahead - 2 * (size_t)LEAD, known = table->keys.count;
        if (place >= count)
            continue;
        found[place] = registry_insert_hashed(&table->keys, key_at(table, place), found[place]);
        for (size_t i = 0;
             table->key_maker.reduction && found[place] == known && i < table->state_words; i++)
            VECTOR_PUSH(table->states, state_at(table, place)[i]);
    }
}

bool node_table_adopt(NodeTable *table, size_t place) {
    if (!table->key_maker.reduction)
        return false;
    Word *held = table->states.items + table->found.items[place] * table->state_words;
    const bool differs = memcmp(held, state_at(table, place), table->state_words * sizeof *held);
    memcpy(held, state_at(table, place), table->state_words * sizeof *held);
    return differs;
}

void node_table_copy_memory(const NodeTable *table, uint32_t node, Word *memory) {
    if (table->memories.words)
        memcpy(memory,
               registry_state(&table->memories,
                              (uint32_t)registry_state(&table->keys, node)[table->state_words]),
               table->memories.words * sizeof *memory);
}
