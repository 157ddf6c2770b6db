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

Estimate partition_evaluate(const CostPartitioning *partition, const StateLayout *layout,
                            const Value *values, uint32_t *places) {
    for (uint32_t table = 0; table < partition->table_count; table++)
        places[table] = partition->origins[table];
    for (uint32_t variable = 0; variable < layout->variables.count; variable++)
        partition_move(partition, variable, values[variable], places);
    return partition_sum(partition, places);
}
