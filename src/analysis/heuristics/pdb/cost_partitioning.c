#include "analysis/heuristics/pdb/cost_partitioning.h"

static void fill_table(const Share *share, uint16_t *entries) {
    const Projection *projection = share->projection;
    for (size_t state = 0; state < projection->ranks.count; state++)
        if (projection->distances[state] != ESTIMATE_DEAD_END)
            entries[projection->ranks.items[state]] = (uint16_t)(share->distances[state] + 1);
}

static Estimate steps_of(uint64_t total, uint32_t scale, uint64_t base) {
    const uint64_t steps = total <= base ? 0 : (total - base + scale - 1) >> __builtin_ctz(scale);
    return steps < ESTIMATE_DEAD_END ? (Estimate)steps : ESTIMATE_DEAD_END - 1;
}

Estimate shares_estimate(const ShareSum *sum, const Value *values) {
    uint64_t total = 0;
    VECTOR_EACH (share, sum->shares) {
        const uint32_t state = projection_state(share->projection, values);
        if (state == NO_ID)
            return ESTIMATE_DEAD_END;
        total += share->distances[state];
    }
    return steps_of(total, sum->scale, sum->base);
}

void shares_sum_free(ShareSum *sum) {
    VECTOR_EACH (share, sum->shares)
        free(share->distances);
    VECTOR_FREE(sum->shares);
    free(sum->falls);
}

static void note_payer(const Share *share, uint32_t table, CostPartitioning *partition) {
    const Projection *projection = share->projection;
    ticks_add(10 * projection->ranks.count + 3 * projection->transition_count);
    Word *paying = bitset_new(projection->label_count);
    for (size_t state = 0; state < projection->ranks.count; state++)
        TRANSITIONS_EACH(transition, projection, state)
    if (share->distances[transition->source] > share->distances[state] &&
        projection->distances[state] != ESTIMATE_DEAD_END)
        bitset_add(paying, transition->label);
    BITSET_EACH (label, paying, bitset_words(projection->label_count)) {
        const IdList actions = projection_actions(projection, (uint32_t)label);
        VECTOR_EACH (action, actions) {
            partition->payers[*action] = table;
            partition->falls[*action] = 1;
        }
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
                           .entries = budget_alloc(budget, entry_count, sizeof(uint16_t), error),
                           .scale = sum->scale,
                           .base = sum->base};
    if (!partition->entries)
        return false;
    partition->origins = NEW_ARRAY(uint32_t, shares->count);
    partition->weights = NEW_ARRAY(uint32_t, shares->count * variable_count);
    partition->payers = ids_new_unset(fd_task->actions.count);
    partition->falls = sum->falls ? mem_copy(sum->falls, fd_task->actions.count, sizeof(int32_t))
                                  : NEW_ARRAY(int32_t, fd_task->actions.count);
    for (uint32_t table = 0, start = 0; table < shares->count; table++) {
        const Projection *projection = shares->items[table].projection;
        fill_table(&shares->items[table], partition->entries + start);
        partition->origins[table] = start + projection->rank_offset;
        VECTOR_EACH (digit, projection->digits)
            partition->weights[table * variable_count + digit->variable] = digit->weight;
        if (!sum->falls)
            note_payer(&shares->items[table], table, partition);
        start += projection->rank_count;
    }
    ticks_add(entry_count + 3 * shares->count * variable_count);
    index_uses(partition, variable_count);
    return true;
}

void partition_free(CostPartitioning *partition) {
    free(partition->entries);
    free(partition->origins);
    free(partition->weights);
    free(partition->payers);
    free(partition->falls);
    free(partition->first_use);
    free(partition->uses);
}

/* A dead end's entry wraps around to more than any total. */
static inline uint64_t distance_at(const uint16_t *entries, uint32_t place) {
    return entries[place] - 1U;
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
    uint64_t *restrict totals = memset(sums->totals, 0, count * sizeof *totals);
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
        sums->steps[lane] = totals[lane] < UINT32_MAX
                                ? steps_of(totals[lane], partition->scale, partition->base)
                                : ESTIMATE_DEAD_END;
}

/* The lanes that are still in question, with their totals after the tables so far. */
typedef struct {
    Lane lanes[LANE_LIST];
    uint64_t totals[LANE_COUNT];
    size_t count;
} Survivors;

static inline void shift_table(const LaneSums *sums, uint32_t table, uint32_t shift, uint64_t most,
                               Survivors *restrict left) {
    const uint16_t *entries = sums->partition->entries;
    const uint32_t *places = sums->places[table];
    ticks_add(10 + 2 * left->count);
    size_t kept = 0;
    for (size_t i = 0, count = left->count; i < count; i++) {
        const Lane lane = left->lanes[i];
        const uint64_t total = left->totals[i] + distance_at(entries, places[lane] + shift) -
                               distance_at(entries, places[lane]);
        left->lanes[kept] = lane;
        left->totals[kept] = total;
        kept += total <= most;
    }
    left->count = kept;
}

/* Shifts the tables but for the payer's. `example` is any of the lanes. */
static inline void shift_tables(const LaneSums *sums, const FdOperator *action, uint32_t payer,
                                Lane example, uint64_t most, Survivors *restrict left) {
    const CostPartitioning *partition = sums->partition;
    const uint32_t *variable_of = sums->layout->variable_of.items;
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
                shift_table(sums, table, sums->shifts[table], most, left);
            sums->shifts[table] = 0;
        }
    }
}

/* Where only one table can fall, it goes first, and lanes drop out after each table. */
VECTORISED void partition_filter(const LaneSums *sums, const FdTask *fd_task, FdOperatorId id,
                                 Estimate allowed, const Lanes *asked, Lanes *kept) {
    const CostPartitioning *partition = sums->partition;
    const FdOperator *action = &fd_task->actions.items[id];
    const uint64_t most = (uint64_t)allowed * partition->scale + partition->base;
    const uint32_t payer = partition->payers[id];
    Survivors left;
    const size_t count = lanes_list(asked, left.lanes);
    const Lane example = left.lanes[0];
    left.count = 0;
    for (size_t i = 0; i < count; i++) {
        const uint64_t total = left.totals[left.count] = sums->totals[left.lanes[i]];
        left.lanes[left.count] = left.lanes[i];
        left.count += (int64_t)total - partition->falls[id] <= (int64_t)most;
    }
    ticks_add(40 + 2 * count);
    *kept &= ~*asked;
    if (payer != NO_ID) {
        const uint32_t *variable_of = sums->layout->variable_of.items;
        const uint32_t *weights = partition->weights + payer * sums->layout->variables.count;
        uint32_t shift = 0;
        VECTOR_EACH (value, action->sets)
            shift += (*value - sums->values[variable_of[*value]][example]) *
                     weights[variable_of[*value]];
        shift_table(sums, payer, shift, most, &left);
    }
    if (!left.count)
        return;
    shift_tables(sums, action, payer, example, partition->scale == 1 ? most : UINT64_MAX, &left);
    Word survivors[LANE_WORDS] = {0};
    for (size_t i = 0; i < left.count; i++)
        survivors[left.lanes[i] / WORD_BITS] |= (Word)(left.totals[i] <= most)
                                                << left.lanes[i] % WORD_BITS;
    *kept |= (Lanes){survivors[0], survivors[1], survivors[2], survivors[3]};
}
