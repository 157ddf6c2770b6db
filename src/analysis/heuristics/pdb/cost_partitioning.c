#include "analysis/heuristics/pdb/cost_partitioning.h"

static void fill_table(const Share *share, uint8_t *entries) {
    const Projection *projection = share->projection;
    for (size_t state = 0; state < projection->ranks.count; state++)
        if (projection->distances[state] != ESTIMATE_DEAD_END) {
            const uint32_t distance = share->distances[state];
            entries[projection->ranks.items[state]] =
                distance < UINT8_MAX ? (uint8_t)(distance + 1) : UINT8_MAX;
        }
}

static void index_uses(CostPartitioning *partition, size_t variable_count, uint32_t digit_count) {
    uint32_t *first = partition->first_use = NEW_ARRAY(uint32_t, variable_count + 2);
    for (uint32_t at = 0; at < digit_count; at++)
        first[partition->digits[at].variable + 2]++;
    for (size_t variable = 0; variable < variable_count; variable++)
        first[variable + 2] += first[variable + 1];
    partition->uses = NEW_ARRAY(TableDigit, digit_count);
    for (uint32_t table = 0, at = 0; table < partition->table_count; table++)
        for (; at < partition->digit_ends[table]; at++) {
            const Digit digit = partition->digits[at];
            partition->uses[first[digit.variable + 1]++] = (TableDigit){table, digit.weight};
        }
}

bool partition_new(const ShareVector *shares, size_t variable_count, Budget *budget,
                   CostPartitioning *partition, Error *error) {
    size_t entry_count = 0;
    VECTOR_EACH (share, *shares)
        entry_count += share->projection->rank_count;
    if (entry_count > UINT32_MAX)
        return FAIL(error, ERROR_MEMORY, "the pattern databases are too large");
    *partition = (CostPartitioning){.table_count = (uint32_t)shares->count,
                                    .entries = budget_alloc(budget, entry_count, 1, error)};
    if (!partition->entries)
        return false;
    partition->origins = NEW_ARRAY(uint32_t, shares->count);
    partition->digit_ends = NEW_ARRAY(uint32_t, shares->count);
    VECTOR(Digit) digits = {0};
    VECTOR_RESERVE(digits, shares->count);
    for (uint32_t table = 0, start = 0; table < shares->count; table++) {
        const Projection *projection = shares->items[table].projection;
        fill_table(&shares->items[table], partition->entries + start);
        partition->origins[table] = start + projection->rank_offset;
        VECTOR_EACH (digit, projection->digits)
            VECTOR_PUSH(digits, *digit);
        partition->digit_ends[table] = (uint32_t)digits.count;
        start += projection->rank_count;
    }
    partition->digits = digits.items;
    index_uses(partition, variable_count, (uint32_t)digits.count);
    return true;
}

void partition_free(CostPartitioning *partition) {
    free(partition->entries);
    free(partition->origins);
    free(partition->digit_ends);
    free(partition->digits);
    free(partition->first_use);
    free(partition->uses);
}
