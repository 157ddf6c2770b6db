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

static void note_payer(const Share *share, uint32_t table, uint32_t *payers) {
    const Projection *projection = share->projection;
    Word *paying = bitset_new(projection->label_count);
    for (size_t state = 0; state < projection->ranks.count; state++)
        for (uint32_t at = projection->first_transition[state];
             at < projection->first_transition[state + 1]; at++)
            if (share->distances[projection->transitions[at].source] > share->distances[state] &&
                projection->distances[state] != ESTIMATE_DEAD_END)
                bitset_add(paying, projection->transitions[at].label);
    BITSET_EACH (label, paying, bitset_words(projection->label_count)) {
        const IdList actions = projection_actions(projection, (uint32_t)label);
        VECTOR_EACH (action, actions)
            payers[*action] = table;
    }
    free(paying);
}

static void index_uses(CostPartitioning *partition, size_t variable_count) {
    VECTOR(TableDigit) uses = {0};
    VECTOR_RESERVE(uses, partition->table_count);
    partition->first_use = NEW_ARRAY(uint32_t, variable_count + 1);
    for (size_t variable = 0; variable < variable_count; variable++) {
        for (uint32_t table = 0; table < partition->table_count; table++)
            if (partition->weights[table * variable_count + variable])
                VECTOR_PUSH(
                    uses,
                    (TableDigit){table, partition->weights[table * variable_count + variable]});
        partition->first_use[variable + 1] = (uint32_t)uses.count;
    }
    partition->uses = uses.items;
}

bool partition_new(const ShareVector *shares, const FdTask *fd_task, Budget *budget,
                   CostPartitioning *partition, Error *error) {
    const size_t variable_count = fd_task->layout->variables.count;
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
    partition->weights = NEW_ARRAY(uint32_t, shares->count * variable_count);
    partition->payers = ids_new_unset(fd_task->actions.count);
    for (uint32_t table = 0, start = 0; table < shares->count; table++) {
        const Projection *projection = shares->items[table].projection;
        fill_table(&shares->items[table], partition->entries + start);
        partition->origins[table] = start + projection->rank_offset;
        VECTOR_EACH (digit, projection->digits)
            partition->weights[table * variable_count + digit->variable] = digit->weight;
        note_payer(&shares->items[table], table, partition->payers);
        start += projection->rank_count;
    }
    index_uses(partition, variable_count);
    return true;
}

void partition_free(CostPartitioning *partition) {
    free(partition->entries);
    free(partition->origins);
    free(partition->weights);
    free(partition->payers);
    free(partition->first_use);
    free(partition->uses);
}

static inline void move_places(uint32_t *restrict places, const Value *restrict values,
                               uint32_t weight, size_t count) {
    for (size_t block = 0; block < count; block += COLUMN_BLOCK)
        for (size_t i = 0; i < COLUMN_BLOCK; i++)
            places[block + i] += values[block + i] * weight;
}

VECTORISED void partition_evaluate(LaneSums *sums, size_t count) {
    const CostPartitioning *partition = sums->partition;
    const uint8_t *entries = partition->entries;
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
    /* A dead end's entry wraps around to more than any total. */
    uint64_t totals[LANE_COUNT] = {0};
    for (uint32_t table = 0; table < partition->table_count; table++)
#pragma GCC unroll 4
        for (size_t lane = 0; lane < count; lane++)
            totals[lane] += entries[places[table][lane]] - 1U;
    for (size_t lane = 0; lane < count; lane++)
        sums->totals[lane] =
            totals[lane] < UINT32_MAX ? estimate_of((uint32_t)totals[lane]) : ESTIMATE_DEAD_END;
}

/* The lanes that are still in question, with their totals after the tables so far. */
typedef struct {
    Lane lanes[LANE_LIST];
    Estimate totals[LANE_COUNT];
    size_t count;
} Survivors;

static inline void shift_table(const LaneSums *sums, uint32_t table, uint32_t shift,
                               Estimate allowed, Survivors *restrict left) {
    const uint8_t *entries = sums->partition->entries;
    const uint32_t *places = sums->places[table];
    size_t kept = 0;
    for (size_t i = 0, count = left->count; i < count; i++) {
        const Lane lane = left->lanes[i];
        const Estimate total = left->totals[i] + (uint16_t)(entries[places[lane] + shift] - 1) -
                               (entries[places[lane]] - 1U);
        left->lanes[kept] = lane;
        left->totals[kept] = total;
        kept += total <= allowed;
    }
    left->count = kept;
}

/* The total can fall only in the payer's table, so that one goes first. */
VECTORISED void partition_filter(const LaneSums *sums, const FdOperator *action, uint32_t payer,
                                 Estimate allowed, const Lanes *asked, Lanes *kept) {
    const CostPartitioning *partition = sums->partition;
    const uint32_t *variable_of = sums->layout->variable_of.items;
    Survivors left;
    left.count = lanes_list(asked, left.lanes);
    for (size_t i = 0; i < left.count; i++)
        left.totals[i] = sums->totals[left.lanes[i]];
    const Lane example = left.lanes[0];
    *kept &= ~*asked;
    if (payer != NO_ID) {
        const uint32_t *weights = partition->weights + payer * sums->layout->variables.count;
        uint32_t shift = 0;
        VECTOR_EACH (value, action->sets)
            shift += (*value - sums->values[variable_of[*value]][example]) *
                     weights[variable_of[*value]];
        shift_table(sums, payer, shift, allowed, &left);
        if (!left.count)
            return;
    }
    VECTOR_EACH (value, action->sets) {
        const uint32_t variable = variable_of[*value];
        const uint32_t change = *value - sums->values[variable][example];
        for (uint32_t at = partition->first_use[variable], end = partition->first_use[variable + 1];
             at < end; at++)
            sums->shifts[partition->uses[at].table] += change * partition->uses[at].weight;
    }
    VECTOR_EACH (value, action->sets) {
        const uint32_t variable = variable_of[*value];
        for (uint32_t at = partition->first_use[variable], end = partition->first_use[variable + 1];
             at < end; at++) {
            const uint32_t table = partition->uses[at].table;
            if (sums->shifts[table] && table != payer)
                shift_table(sums, table, sums->shifts[table], allowed, &left);
            sums->shifts[table] = 0;
        }
    }
    Word survivors[LANE_WORDS] = {0};
    for (size_t i = 0; i < left.count; i++)
        bitset_add(survivors, left.lanes[i]);
    *kept |= (Lanes){survivors[0], survivors[1], survivors[2], survivors[3]};
}
