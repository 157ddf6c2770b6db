#include "analysis/heuristics/pdb/cost_partitioning.h"

static void fill_table(const Pdb *pdb, uint16_t *entries) {
    const Projection *projection = pdb->projection;
    for (size_t state = 0; state < projection->ranks.count; state++)
        if (projection->distances[state] != ESTIMATE_DEAD_END)
            entries[projection->ranks.items[state]] = (uint16_t)(pdb->distances[state] + 1);
}

/* A dead end's entry wraps around to more than any total. */
static inline uint64_t distance_at(const uint16_t *entries, uint32_t place) {
    return entries[place] - 1U;
}

static inline Estimate estimate_of_total(uint64_t total) {
    return total < UINT32_MAX ? estimate_of((uint32_t)total) : ESTIMATE_DEAD_END;
}

Estimate cost_partitioning_estimate(const CostPartitioning *sum, const Value *values) {
    uint64_t total = 0;
    VECTOR_EACH (pdb, sum->pdbs) {
        const uint32_t state = projection_state(pdb->projection, values);
        if (state == NO_ID)
            return ESTIMATE_DEAD_END;
        total += pdb->distances[state];
    }
    return estimate_of_total(total);
}

void cost_partitioning_free(CostPartitioning *sum) {
    VECTOR_EACH (pdb, sum->pdbs)
        free(pdb->distances);
    VECTOR_FREE(sum->pdbs);
    free(sum->paying);
}

static void index_uses(PdbTables *tables, size_t variable_count) {
    const uint32_t digit_count = tables->first_digit[tables->table_count];
    uint32_t *first = tables->first_use = NEW_ARRAY(uint32_t, variable_count + 2);
    for (uint32_t at = 0; at < digit_count; at++)
        first[tables->digits[at].variable + 2]++;
    for (size_t variable = 0; variable < variable_count; variable++)
        first[variable + 2] += first[variable + 1];
    tables->uses = NEW_ARRAY(TableDigit, digit_count);
    for (uint32_t table = 0, at = 0; table < tables->table_count; table++)
        for (; at < tables->first_digit[table + 1]; at++)
            tables->uses[first[tables->digits[at].variable + 1]++] =
                (TableDigit){table, tables->digits[at].weight};
}

bool pdb_tables_new(const CostPartitioning *sum, const FdTask *fd_task, Budget *budget,
                    PdbTables *tables, Error *error) {
    const PdbVector *pdbs = &sum->pdbs;
    const size_t variable_count = fd_task->layout->variables.count;
    size_t entry_count = 0;
    VECTOR_EACH (pdb, *pdbs)
        entry_count += pdb->projection->rank_count;
    if (entry_count > UINT32_MAX)
        return FAIL(error, ERROR_MEMORY, "the pattern databases are too large");
    *tables = (PdbTables){.table_count = (uint32_t)pdbs->count,
                          .entries = budget_alloc(budget, entry_count, sizeof(uint16_t), error)};
    if (!tables->entries)
        return false;
    tables->origins = NEW_ARRAY(uint32_t, pdbs->count);
    tables->first_digit = NEW_ARRAY(uint32_t, pdbs->count + 1);
    tables->paying = mem_copy(sum->paying, bitset_words(fd_task->actions.count), sizeof(Word));
    VECTOR(Digit) digits = {0};
    VECTOR_RESERVE(digits, pdbs->count + 1);
    for (uint32_t table = 0, start = 0; table < pdbs->count; table++) {
        const Projection *projection = pdbs->items[table].projection;
        fill_table(&pdbs->items[table], tables->entries + start);
        tables->origins[table] = start + projection->rank_offset;
        VECTOR_EACH (digit, projection->digits)
            VECTOR_PUSH(digits, *digit);
        tables->first_digit[table + 1] = (uint32_t)digits.count;
        start += projection->rank_count;
    }
    tables->digits = digits.items;
    ticks_add(2 * entry_count + variable_count);
    index_uses(tables, variable_count);
    return true;
}

void pdb_tables_free(PdbTables *tables) {
    free(tables->entries);
    free(tables->origins);
    free(tables->first_digit);
    free(tables->digits);
    free(tables->paying);
    free(tables->first_use);
    free(tables->uses);
}

Estimate pdb_tables_estimate(const PdbTables *partitionings, size_t count, const Value *values) {
    Estimate best = 0;
    for (const PdbTables *tables = partitionings; count--; tables++) {
        uint64_t total = 0;
        for (uint32_t table = 0, at = 0; table < tables->table_count; table++) {
            uint32_t place = tables->origins[table];
            for (; at < tables->first_digit[table + 1]; at++)
                place += values[tables->digits[at].variable] * tables->digits[at].weight;
            total += distance_at(tables->entries, place);
        }
        ticks_add(10 + 2 * (size_t)tables->table_count + tables->first_digit[tables->table_count]);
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

VECTORISED void pdb_tables_evaluate(LaneEstimates *lookup, size_t count) {
    const PdbTables *tables = lookup->tables;
    const uint16_t *entries = tables->entries;
    Column *places = lookup->places;
    for (uint32_t table = 0; table < tables->table_count; table++)
        for (size_t block = 0, origin = tables->origins[table]; block < count;
             block += COLUMN_BLOCK)
            for (size_t i = 0; i < COLUMN_BLOCK; i++)
                places[table][block + i] = (uint32_t)origin;
    for (size_t variable = 0; variable < lookup->layout->variables.count; variable++)
        for (uint32_t at = tables->first_use[variable]; at < tables->first_use[variable + 1]; at++)
            move_places(places[tables->uses[at].table], lookup->values[variable],
                        tables->uses[at].weight, count);
    ticks_add(count * (3 + tables->table_count) +
              (COLUMN_BLOCK + count) * tables->first_use[lookup->layout->variables.count] / 4);
    uint64_t totals[LANE_COUNT] = {0};
    uint32_t table = 0;
    for (; table + 4 <= tables->table_count; table += 4)
        for (size_t lane = 0; lane < count; lane++)
            totals[lane] += distance_at(entries, places[table][lane]) +
                            distance_at(entries, places[table + 1][lane]) +
                            distance_at(entries, places[table + 2][lane]) +
                            distance_at(entries, places[table + 3][lane]);
    for (; table < tables->table_count; table++)
        for (size_t lane = 0; lane < count; lane++)
            totals[lane] += distance_at(entries, places[table][lane]);
    for (size_t lane = 0; lane < count; lane++)
        lookup->estimates[lane] = estimate_of_total(totals[lane]);
}

/* Adds to each table's shift how far the action moves its place in the lane. */
static inline void find_shifts(const LaneEstimates *lookup, const FdOperator *action, Lane lane) {
    const PdbTables *tables = lookup->tables;
    VECTOR_EACH (value, action->sets) {
        const uint32_t variable = lookup->layout->variable_of.items[*value];
        const uint32_t change = *value - lookup->values[variable][lane];
        for (uint32_t at = tables->first_use[variable], end = tables->first_use[variable + 1];
             at < end; at++)
            lookup->shifts[tables->uses[at].table] += change * tables->uses[at].weight;
    }
}

VECTORISED void pdb_tables_filter(const LaneEstimates *lookup, const FdTask *fd_task,
                                  FdOperatorId id, Estimate allowed, const Lanes *asked,
                                  Lanes *kept) {
    const PdbTables *tables = lookup->tables;
    const FdOperator *action = &fd_task->actions.items[id];
    VECTOR_EACH (value, action->may_set) {
        const uint32_t variable = lookup->layout->variable_of.items[*value];
        if (tables->first_use[variable] < tables->first_use[variable + 1])
            return; /* where it leads is known only once it is applied */
    }
    Lane lanes[LANE_LIST];
    uint64_t totals[LANE_COUNT];
    const size_t count = lanes_list(asked, lanes);
    for (size_t i = 0; i < count; i++)
        totals[i] = lookup->estimates[lanes[i]];
    ticks_add(40 + 2 * count);
    find_shifts(lookup, action, lanes[0]);
    VECTOR_EACH (value, action->sets) {
        const uint32_t variable = lookup->layout->variable_of.items[*value];
        for (uint32_t at = tables->first_use[variable]; at < tables->first_use[variable + 1];
             at++) {
            const uint32_t table = tables->uses[at].table, shift = lookup->shifts[table];
            if (!shift)
                continue;
            lookup->shifts[table] = 0;
            const uint32_t *places = lookup->places[table];
            for (size_t i = 0; i < count; i++)
                totals[i] += distance_at(tables->entries, places[lanes[i]] + shift) -
                             distance_at(tables->entries, places[lanes[i]]);
            ticks_add(10 + 2 * count);
        }
    }
    Word survivors[LANE_WORDS] = {0};
    for (size_t i = 0; i < count; i++)
        survivors[lanes[i] / WORD_BITS] |= (Word)(totals[i] <= allowed) << lanes[i] % WORD_BITS;
    *kept &= ~*asked | (Lanes){survivors[0], survivors[1], survivors[2], survivors[3]};
}
