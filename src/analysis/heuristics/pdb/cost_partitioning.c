#include "analysis/heuristics/pdb/cost_partitioning.h"

static void fill_table(const Share *share, uint16_t *entries) {
    const Projection *projection = share->projection;
    for (size_t state = 0; state < projection->ranks.count; state++)
        if (projection->distances[state] != ESTIMATE_DEAD_END)
            entries[projection->ranks.items[state]] = (uint16_t)(share->distances[state] + 1);
}

/* A dead end's entry wraps around to more than any total. */
static inline uint64_t distance_at(const uint16_t *entries, uint32_t place) {
    return entries[place] - 1U;
}

static inline Estimate estimate_of_total(uint64_t total) {
    return total < UINT32_MAX ? estimate_of((uint32_t)total) : ESTIMATE_DEAD_END;
}

Estimate shares_estimate(const ShareSum *sum, const Value *values) {
    uint64_t total = 0;
    VECTOR_EACH (share, sum->shares) {
        const uint32_t state = projection_state(share->projection, values);
        if (state == NO_ID)
            return ESTIMATE_DEAD_END;
        total += share->distances[state];
    }
    return estimate_of_total(total);
}

void shares_sum_free(ShareSum *sum) {
    VECTOR_EACH (share, sum->shares)
        free(share->distances);
    VECTOR_FREE(sum->shares);
    free(sum->paying);
}

static void index_uses(CostPartitioning *partition, size_t variable_count) {
    const uint32_t digit_count = partition->first_digit[partition->table_count];
    uint32_t *first = partition->first_use = NEW_ARRAY(uint32_t, variable_count + 2);
    for (uint32_t at = 0; at < digit_count; at++)
        first[partition->digits[at].variable + 2]++;
    for (size_t variable = 0; variable < variable_count; variable++)
        first[variable + 2] += first[variable + 1];
    partition->uses = NEW_ARRAY(TableDigit, digit_count);
    for (uint32_t table = 0, at = 0; table < partition->table_count; table++)
        for (; at < partition->first_digit[table + 1]; at++)
            partition->uses[first[partition->digits[at].variable + 1]++] =
                (TableDigit){table, partition->digits[at].weight};
}

bool partition_new(const ShareSum *sum, const FdTask *fd_task, Budget *budget,
                   CostPartitioning *partition, Error *error) {
    const ShareVector *shares = &sum->shares;
    const size_t variable_count = fd_task->layout->variables.count;
    size_t entry_count = 0;
    VECTOR_EACH (share, *shares)
        entry_count += share->projection->rank_count;
    if (entry_count > UINT32_MAX)
        return FAIL(error, ERROR_MEMORY, "the pattern databases are too large");
    *partition =
        (CostPartitioning){.table_count = (uint32_t)shares->count,
                           .entries = budget_alloc(budget, entry_count, sizeof(uint16_t), error)};
    if (!partition->entries)
        return false;
    partition->origins = NEW_ARRAY(uint32_t, shares->count);
    partition->first_digit = NEW_ARRAY(uint32_t, shares->count + 1);
    partition->paying = mem_copy(sum->paying, bitset_words(fd_task->actions.count), sizeof(Word));
    VECTOR(Digit) digits = {0};
    for (uint32_t table = 0, start = 0; table < shares->count; table++) {
        const Projection *projection = shares->items[table].projection;
        fill_table(&shares->items[table], partition->entries + start);
        partition->origins[table] = start + projection->rank_offset;
        VECTOR_EACH (digit, projection->digits)
            VECTOR_PUSH(digits, *digit);
        partition->first_digit[table + 1] = (uint32_t)digits.count;
        start += projection->rank_count;
    }
    partition->digits = digits.items;
    ticks_add(2 * entry_count + variable_count);
    index_uses(partition, variable_count);
    return true;
}

void partition_free(CostPartitioning *partition) {
    free(partition->entries);
    free(partition->origins);
    free(partition->first_digit);
    free(partition->digits);
    free(partition->paying);
    free(partition->first_use);
    free(partition->uses);
}

Estimate partitions_estimate(const CostPartitioning *partitions, size_t count,
                             const Value *values) {
    Estimate best = 0;
    for (const CostPartitioning *partition = partitions; count--; partition++) {
        uint64_t total = 0;
        for (uint32_t table = 0, at = 0; table < partition->table_count; table++) {
            uint32_t place = partition->origins[table];
            for (; at < partition->first_digit[table + 1]; at++)
                place += values[partition->digits[at].variable] * partition->digits[at].weight;
            total += distance_at(partition->entries, place);
        }
        ticks_add(10 + 2 * (size_t)partition->table_count +
                  partition->first_digit[partition->table_count]);
        best = estimate_max(best, estimate_of_total(total));
    }
    return best;
}

static inline void move_places(uint32_t *restrict places, const Value *restrict values,
                               uint32_t weight, size_t count) {
    for (size_t block = 0; block < count; block += COLUMN_BLOCK)
        for (size_t i = 0; i < COLUMN_BLOCK; i++)
            places[block + i] += values[block + i] * weight;
}

VECTORISED void partition_evaluate(LaneSums *sums, size_t count) {
    const CostPartitioning *partition = sums->partition;
    const uint16_t *entries = partition->entries;
    Column *places = sums->places;
    for (uint32_t table = 0; table < partition->table_count; table++)
        for (size_t block = 0, origin = partition->origins[table]; block < count;
             block += COLUMN_BLOCK)
            for (size_t i = 0; i < COLUMN_BLOCK; i++)
                places[table][block + i] = (uint32_t)origin;
    for (size_t variable = 0; variable < sums->layout->variables.count; variable++)
        for (uint32_t at = partition->first_use[variable]; at < partition->first_use[variable + 1];
             at++)
            move_places(places[partition->uses[at].table], sums->values[variable],
                        partition->uses[at].weight, count);
    ticks_add(count * (3 + partition->table_count) +
              (COLUMN_BLOCK + count) * partition->first_use[sums->layout->variables.count] / 4);
    uint64_t totals[LANE_COUNT] = {0};
    uint32_t table = 0;
    for (; table + 4 <= partition->table_count; table += 4)
        for (size_t lane = 0; lane < count; lane++)
            totals[lane] += distance_at(entries, places[table][lane]) +
                            distance_at(entries, places[table + 1][lane]) +
                            distance_at(entries, places[table + 2][lane]) +
                            distance_at(entries, places[table + 3][lane]);
    for (; table < partition->table_count; table++)
        for (size_t lane = 0; lane < count; lane++)
            totals[lane] += distance_at(entries, places[table][lane]);
    for (size_t lane = 0; lane < count; lane++)
        sums->estimates[lane] = estimate_of_total(totals[lane]);
}

/* Adds to each table's shift how far the action moves its place in the lane. */
static inline void find_shifts(const LaneSums *sums, const FdOperator *action, Lane lane) {
    const CostPartitioning *partition = sums->partition;
    VECTOR_EACH (value, action->sets) {
        const uint32_t variable = sums->layout->variable_of.items[*value];
        const uint32_t change = *value - sums->values[variable][lane];
        for (uint32_t at = partition->first_use[variable], end = partition->first_use[variable + 1];
             at < end; at++)
            sums->shifts[partition->uses[at].table] += change * partition->uses[at].weight;
    }
}

VECTORISED void partition_filter(const LaneSums *sums, const FdTask *fd_task, FdOperatorId id,
                                 Estimate allowed, const Lanes *asked, Lanes *kept) {
    const CostPartitioning *partition = sums->partition;
    const FdOperator *action = &fd_task->actions.items[id];
    Lane lanes[LANE_LIST];
    uint64_t totals[LANE_COUNT];
    const size_t count = lanes_list(asked, lanes);
    for (size_t i = 0; i < count; i++)
        totals[i] = sums->estimates[lanes[i]];
    ticks_add(40 + 2 * count);
    find_shifts(sums, action, lanes[0]);
    VECTOR_EACH (value, action->sets) {
        const uint32_t variable = sums->layout->variable_of.items[*value];
        for (uint32_t at = partition->first_use[variable]; at < partition->first_use[variable + 1];
             at++) {
            const uint32_t table = partition->uses[at].table, shift = sums->shifts[table];
            if (!shift)
                continue;
            sums->shifts[table] = 0;
            const uint32_t *places = sums->places[table];
            for (size_t i = 0; i < count; i++)
                totals[i] += distance_at(partition->entries, places[lanes[i]] + shift) -
                             distance_at(partition->entries, places[lanes[i]]);
            ticks_add(10 + 2 * count);
        }
    }
    Word survivors[LANE_WORDS] = {0};
    for (size_t i = 0; i < count; i++)
        survivors[lanes[i] / WORD_BITS] |= (Word)(totals[i] <= allowed) << lanes[i] % WORD_BITS;
    *kept &= ~*asked | (Lanes){survivors[0], survivors[1], survivors[2], survivors[3]};
}
