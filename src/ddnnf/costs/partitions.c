#include "ddnnf/costs/partitions.h"

#include "ddnnf/costs/saturation.h"

#include <math.h>

enum {
    SAMPLES = 128,
    MOST_SUMS = 12,
    MOST_SMALL_PATTERNS = 300,
    LEAST_TRANSITIONS = 2000,
    MOST_TRANSITIONS = 20000000,
    BUILDING_WORK = 10, /* for each transition of a projection */
    SATURATING_WORK = 3,
    ROUNDS_PER_BATCH = 2,
    LEAST_IMPROVED = 4, /* samples, for a sum to be worth looking up for every state */
};
/* A batch of new patterns is one large one or many that are up to this much smaller. */
static const double SIZE_SPREAD = 100;

CostPartitions cost_partitions_new(const PrunedTask *pruned, const uint32_t *costs) {
    const FdTask *fd_task = pruned->fd_task;
    CostPartitions partitions = {.fd_task = fd_task,
                                 .costs = NEW_ARRAY(uint32_t, fd_task->actions.count),
                                 .pool = patterns_new(fd_task, &pruned->mutexes),
                                 .random = random_seeded(1),
                                 .samples =
                                     NEW_ARRAY(Value, SAMPLES * fd_task->layout->variables.count)};
    for (size_t id = 0; id < fd_task->actions.count; id++)
        partitions.costs[id] = costs[fd_task->actions.items[id].id];
    return partitions;
}

static void sum_free(CostSum *sum) {
    VECTOR_EACH (share, *sum)
        free(share->distances);
    VECTOR_FREE(*sum);
}

void cost_partitions_free(CostPartitions *partitions) {
    VECTOR_EACH (sum, partitions->sums)
        sum_free(sum);
    VECTOR_FREE(partitions->sums);
    VECTOR_FREE(partitions->used);
    VECTOR_FREE(partitions->abstract);
    patterns_free(&partitions->pool);
    free(partitions->costs);
    free(partitions->samples);
}

/* ---- Estimates ---- */

static const Projection *projection_at(const CostPartitions *partitions, uint32_t entry) {
    return partitions->pool.entries.items[entry].projection;
}

/* False for a dead end. */
static bool locate(CostPartitions *partitions, const Value *values) {
    VECTOR_EACH (entry, partitions->used) {
        const uint32_t state = projection_state(projection_at(partitions, *entry), values);
        if (state == NO_ID)
            return false;
        partitions->abstract.items[*entry] = state;
    }
    return true;
}

static uint32_t add_up(const CostPartitions *partitions, const CostSum *sum) {
    uint64_t total = 0;
    VECTOR_EACH (share, *sum) {
        const uint32_t distance = share->distances[partitions->abstract.items[share->entry]];
        if (distance == HMAX_INFINITE)
            return HMAX_INFINITE;
        total += distance;
    }
    return total < HMAX_INFINITE ? (uint32_t)total : HMAX_INFINITE - 1;
}

uint32_t cost_partitions_estimate(CostPartitions *partitions, const Value *values) {
    if (!locate(partitions, values))
        return HMAX_INFINITE;
    uint32_t best = 0;
    VECTOR_EACH (sum, partitions->sums) {
        const uint32_t total = add_up(partitions, sum);
        best = total > best ? total : best;
    }
    return best;
}

/* ---- Improving ---- */

static Value *sample_at(const CostPartitions *partitions, size_t index) {
    return partitions->samples + index % SAMPLES * partitions->fd_task->layout->variables.count;
}

static size_t sample_count(const CostPartitions *partitions) {
    return partitions->samples_shown < SAMPLES ? partitions->samples_shown : SAMPLES;
}

static const Value *random_sample(CostPartitions *partitions) {
    return sample_at(partitions, random_below(&partitions->random, sample_count(partitions)));
}

void cost_partitions_show(CostPartitions *partitions, const Value *values) {
    memcpy(sample_at(partitions, partitions->samples_shown++), values,
           partitions->fd_task->layout->variables.count * sizeof *values);
}

static void note_used(CostPartitions *partitions) {
    partitions->used.count = partitions->lookups = 0;
    VECTOR_EACH (sum, partitions->sums) {
        partitions->lookups += sum->count / 2;
        VECTOR_EACH (share, *sum)
            VECTOR_PUSH(partitions->used, share->entry);
    }
    ids_sort_unique(&partitions->used);
    partitions->lookups += 3 * partitions->used.count;
    VECTOR_RESERVE(partitions->abstract, partitions->pool.entries.count);
}

/* Every sum is tried over the whole pool, so large projections that are in none leave it. */
static void drop_unused_patterns(CostPartitions *partitions) {
    for (uint32_t entry = 0; entry < partitions->pool.entries.count; entry++)
        if (projection_at(partitions, entry) &&
            projection_at(partitions, entry)->digits.count > 2 &&
            ids_find(partitions->used.items, partitions->used.count, entry) == SIZE_MAX)
            patterns_drop(&partitions->pool, entry);
}

/* The first batch has the small patterns. Later ones grow with the work so far. */
static void add_patterns(CostPartitions *partitions, Budget *budget) {
    PatternPool *pool = &partitions->pool;
    Random *random = &partitions->random;
    const size_t before = pool->transitions_built;
    const double allowance = fmin(
        MOST_TRANSITIONS, 10 * LEAST_TRANSITIONS + (double)partitions->work / (4 * BUILDING_WORK));
    const double size = allowance / pow(SIZE_SPREAD, random_fraction(&partitions->random));
    CegarSettings cegar = {.start = random_sample(partitions),
                           .most_transitions = (size_t)fmax(LEAST_TRANSITIONS, size)};
    cegar.adds_goals = random_below(random, 4) != 0;
    cegar.goal_percent = random_below(random, 2) ? (unsigned)random_below(random, 80) : 0;
    const size_t first = random_below(random, pool->goals.count);
    drop_unused_patterns(partitions);
    Error ignored = {0};
    for (size_t i = 0; i < pool->goals.count && budget_poll(budget, &ignored); i++) {
        const uint32_t goal = pool->goals.items[(first + i) % pool->goals.count];
        if (!partitions->rounds)
            patterns_add_small(pool, goal, 1 + MOST_SMALL_PATTERNS / pool->goals.count, random,
                               budget);
        else if ((double)(pool->transitions_built - before) < allowance)
            patterns_cegar(pool, goal, &cegar, random, budget);
    }
    error_clear(&ignored);
    partitions->work += BUILDING_WORK * (pool->transitions_built - before + LEAST_TRANSITIONS);
}

typedef struct {
    uint32_t entry, state;
    double score;
} RankedPattern;

typedef VECTOR(RankedPattern) RankedPatterns;

static int compare_patterns(const void *left, const void *right) {
    const RankedPattern *a = left, *b = right;
    return a->score != b->score ? (a->score < b->score ? 1 : -1) : a->entry < b->entry ? 1 : -1;
}

/* Patterns that promise much for the state and use up little of the costs come first. */
static RankedPatterns draw_order(CostPartitions *partitions, const Value *values, Budget *budget) {
    const double thrift = random_fraction(&partitions->random);
    RankedPatterns order = {0};
    Error ignored = {0};
    for (uint32_t entry = 0; entry < partitions->pool.entries.count; entry++) {
        const Projection *projection = projection_at(partitions, entry);
        if (!projection || !budget_poll(budget, &ignored))
            continue;
        const uint32_t state = projection_state(projection, values);
        CostSaturation alone = saturation_new(projection, partitions->costs);
        const double promise = state == NO_ID ? HMAX_INFINITE : alone.distances[state];
        const double wanted = (double)saturation_spend(&alone, NULL, NULL);
        VECTOR_PUSH(order,
                    (RankedPattern){entry, state, (promise + 0.01) / pow(wanted + 1, thrift)});
        saturation_free(&alone);
        partitions->work += SATURATING_WORK * saturation_size(projection);
    }
    error_clear(&ignored);
    if (order.count)
        qsort(order.items, order.count, sizeof *order.items, compare_patterns);
    return order;
}

/* Adds to the share what the projection can make of the costs that are left. If `frugal`, only what
 * the state's distance rests on, which leaves more for the projections after it. */
static void take_share(CostPartitions *partitions, RankedPattern pattern, bool frugal,
                       uint32_t *left, uint32_t **share) {
    const Projection *projection = projection_at(partitions, pattern.entry);
    CostSaturation saturation = saturation_new(projection, left);
    if (frugal && pattern.state != NO_ID)
        saturation_cap(&saturation, saturation.distances[pattern.state]);
    const uint32_t *earlier = *share;
    if (saturation_spend(&saturation, left, earlier)) {
        free(*share);
        *share = saturation.distances;
        saturation.distances = NULL;
    }
    saturation_free(&saturation);
    partitions->work += SATURATING_WORK * saturation_size(projection);
}

static CostSum share_costs(CostPartitions *partitions, Budget *budget) {
    RankedPatterns order = draw_order(partitions, random_sample(partitions), budget);
    uint32_t *left = mem_copy(partitions->costs, partitions->fd_task->actions.count, sizeof *left);
    uint32_t **shares = NEW_ARRAY(uint32_t *, order.count);
    Error ignored = {0};
    for (uint64_t pass = random_below(&partitions->random, 2); pass < 2; pass++)
        for (size_t i = 0; i < order.count && budget_poll(budget, &ignored); i++)
            take_share(partitions, order.items[i], pass == 0, left, &shares[i]);
    error_clear(&ignored);
    CostSum sum = {0};
    for (size_t i = 0; i < order.count; i++)
        if (shares[i])
            VECTOR_PUSH(sum, (CostShare){order.items[i].entry, shares[i]});
    free(shares);
    free(left);
    VECTOR_FREE(order);
    return sum;
}

/* For each sum, the samples for which it is the first of the best. */
static void count_wins(CostPartitions *partitions, size_t wins[MOST_SUMS + 1]) {
    const size_t count = partitions->sums.count;
    for (size_t index = 0; index < sample_count(partitions); index++) {
        size_t winner = count - 1;
        uint32_t best = 0;
        const bool alive = locate(partitions, sample_at(partitions, index));
        for (size_t i = 0; alive && i < count; i++) {
            const uint32_t total = add_up(partitions, &partitions->sums.items[i]);
            winner = total > best || !i ? i : winner;
            best = total > best ? total : best;
        }
        wins[winner]++;
    }
    partitions->work += sample_count(partitions) * (partitions->lookups + 1);
}

bool cost_partitions_improve(CostPartitions *partitions, Budget *budget) {
    if (!partitions->pool.goals.count) {
        partitions->work = SIZE_MAX;
        return false;
    }
    if (partitions->rounds % ROUNDS_PER_BATCH == 0)
        add_patterns(partitions, budget);
    partitions->rounds++;
    const CostSum tried = share_costs(partitions, budget);
    VECTOR_PUSH(partitions->sums, tried);
    note_used(partitions);
    size_t wins[MOST_SUMS + 1] = {0};
    count_wins(partitions, wins);
    const size_t newest = partitions->sums.count - 1;
    const bool kept = wins[newest] * SAMPLES >= LEAST_IMPROVED * sample_count(partitions);
    size_t weakest = kept ? 0 : newest;
    for (size_t i = 0; kept && i < newest; i++)
        weakest = wins[i] < wins[weakest] ? i : weakest;
    if (!kept || newest == MOST_SUMS || (!wins[weakest] && newest > MOST_SUMS / 2)) {
        sum_free(&partitions->sums.items[weakest]);
        VECTOR_REMOVE(partitions->sums, weakest);
        note_used(partitions);
    }
    return kept;
}
