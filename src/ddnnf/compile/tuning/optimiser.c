#include "ddnnf/compile/tuning/optimiser.h"

#include <math.h>

enum { STEPS_PER_EPOCH = 70, EPOCHS_PER_LOOK = 2, MOST_EPOCHS = 20 };
enum { LEAST_ENTRIES = 2000, MOST_ENTRIES = 3000000, MOST_PARTS = 600, PAIRS_TRIED = 300 };
/* Every program has each variable and each action, however little time there is. */
enum { MOST_VARIABLES = 1000, MOST_ACTIONS = 200000, TICKS_PER_ACTION = 2000 };
/* Beyond the single variables, a program may have this many entries for each tick spent so far.
 */
static const double ENTRIES_PER_TICK = 1.2e-3;
static const double PAIR_SHARE = 0.3;     /* of that many transitions, for new pairs */
static const double LEAST_PROGRESS = 0.1; /* in steps, from one look to the next */
/* So many times larger than others may the projections be that a sum or a program has used. */
static const double SERVED_FAVOUR = 10, HELD_FAVOUR = 3, MOST_NOISE = 3;

Ticks optimiser_opening_ticks(const Projector *projector) {
    const size_t actions = projector->fd_task->actions.count;
    bool suits =
        projector->fd_task->layout->variables.count <= MOST_VARIABLES && actions <= MOST_ACTIONS;
    for (size_t action = 0; action < actions; action++)
        suits &= projector->costs[action] == 1;
    return suits ? TICKS_PER_ACTION * (Ticks)actions : INT64_MAX;
}

void optimiser_free(Optimiser *optimiser) {
    cost_program_free(&optimiser->program);
}

static uint32_t random_variable(const Optimiser *optimiser, IdList values) {
    return optimiser->keeper->fd_task->layout->variable_of
        .items[values.items[random_below(optimiser->random, values.count)]];
}

/* Adds each variable, and pairs of one that an action changes and one that it needs. */
static void add_candidates(const Optimiser *optimiser, double allowance, Budget *budget) {
    const FdTask *fd_task = optimiser->keeper->fd_task;
    PatternPool *pool = optimiser->pool;
    Error ignored = {0};
    for (uint32_t variable = 0;
         variable < fd_task->layout->variables.count && budget_poll(budget, &ignored); variable++)
        if (!bitset_has(fd_task->uncertain, variable))
            patterns_pair(pool, variable, variable, budget);
    const double enough = (double)pool->transitions_built + allowance * PAIR_SHARE;
    for (size_t tries = 0; tries < PAIRS_TRIED && (double)pool->transitions_built < enough &&
                           budget_poll(budget, &ignored);
         tries++) {
        const uint32_t changed =
            (uint32_t)random_below(optimiser->random, fd_task->layout->variables.count);
        const IdVector *changers = &pool->projector.changers[changed];
        if (!changers->count)
            continue;
        const IdList needs =
            fd_task->actions
                .items[changers->items[random_below(optimiser->random, changers->count)]]
                .precondition.needs;
        const uint32_t needed = needs.count ? random_variable(optimiser, needs) : changed;
        if (!bitset_has(fd_task->uncertain, changed) && !bitset_has(fd_task->uncertain, needed))
            patterns_pair(pool, changed, needed, budget);
    }
    error_clear(&ignored);
}

typedef struct {
    Pooled *pooled;
    double price;
} PricedPattern;

typedef VECTOR(PricedPattern) PricedPatterns;

static int compare_prices(const void *left, const void *right) {
    const double a = ((const PricedPattern *)left)->price,
                 b = ((const PricedPattern *)right)->price;
    return (a > b) - (a < b);
}

static PricedPatterns rank_candidates(const Optimiser *optimiser) {
    PricedPatterns candidates = {0};
    VECTOR_EACH (pooled, optimiser->pool->entries) {
        if (!pooled->projection)
            continue;
        const double favour = (pooled->has_served ? SERVED_FAVOUR : 1) *
                              (pooled->is_held ? HELD_FAVOUR : 1) *
                              (1 + MOST_NOISE * random_fraction(optimiser->random));
        const size_t size = cost_program_size(pooled->projection);
        VECTOR_PUSH(candidates, (PricedPattern){pooled, pooled->projection->digits.count == 1
                                                            ? 0
                                                            : (double)size / favour});
        pooled->is_held = false;
    }
    if (candidates.count)
        qsort(candidates.items, candidates.count, sizeof(PricedPattern), compare_prices);
    return candidates;
}

/* Then the whole can do all that the part can. */
static bool is_part_of(const Projection *part, const Projection *whole) {
    ticks_add(8);
    size_t found = 0;
    VECTOR_EACH (digit, whole->digits)
        found +=
            found < part->digits.count && part->digits.items[found].variable == digit->variable;
    return found == part->digits.count;
}

/* Moves the chosen to the front, and cuts off the others. */
static void choose(PricedPatterns *candidates, double allowance) {
    size_t chosen = 0;
    for (size_t i = 0; i < candidates->count; i++) {
        const PricedPattern candidate = candidates->items[i];
        const Projection *projection = candidate.pooled->projection;
        double size = candidate.price > 0 ? (double)cost_program_size(projection) : 0;
        bool is_wanted = !candidate.price || (size <= allowance && chosen < MOST_PARTS);
        for (size_t j = 0; candidate.price && is_wanted && j < chosen; j++)
            is_wanted = !is_part_of(projection, candidates->items[j].pooled->projection);
        if (!is_wanted)
            continue;
        for (size_t j = chosen; candidate.price && j--;) {
            const Projection *other = candidates->items[j].pooled->projection;
            if (is_part_of(other, projection)) {
                size -= (double)cost_program_size(other);
                candidates->items[j] = candidates->items[--chosen];
            }
        }
        candidates->items[chosen++] = candidate;
        allowance -= size;
    }
    candidates->count = chosen;
}

static void begin_program(Optimiser *optimiser, Ticks ticks_spent, Budget *budget) {
    const SumKeeper *keeper = optimiser->keeper;
    const double allowance =
        fmin(MOST_ENTRIES, LEAST_ENTRIES + ENTRIES_PER_TICK * (double)ticks_spent);
    add_candidates(optimiser, allowance, budget);
    PricedPatterns candidates = rank_candidates(optimiser);
    choose(&candidates, allowance);
    const Projection **projections = NEW_ARRAY(const Projection *, candidates.count);
    for (size_t i = 0; i < candidates.count; i++) {
        candidates.items[i].pooled->is_held = true;
        projections[i] = candidates.items[i].pooled->projection;
    }
    CostProgram program = cost_program_new(keeper->fd_task, projections, candidates.count);
    cost_program_inherit(&program, &optimiser->program);
    VECTOR_EACH (sample, keeper->samples)
        cost_program_aim(&program, sample->values, 1 / (float)keeper->samples.count);
    cost_program_free(&optimiser->program);
    *optimiser = (Optimiser){optimiser->pool, optimiser->keeper,      optimiser->random,
                             program,         .objective = -INFINITY, .is_solving = true};
    free(projections);
    VECTOR_FREE(candidates);
}

double optimiser_step(Optimiser *optimiser, Ticks ticks_spent, Budget *budget) {
    if (!optimiser->is_solving)
        begin_program(optimiser, ticks_spent, budget);
    lp_improve(&optimiser->program.lp, STEPS_PER_EPOCH, budget);
    if (++optimiser->epochs % EPOCHS_PER_LOOK)
        return 0;
    double objective;
    ShareSum sum = cost_program_sum(&optimiser->program, &objective);
    const double gained = keeper_offer(optimiser->keeper, &sum, budget);
    optimiser->is_solving =
        optimiser->epochs < MOST_EPOCHS && fabs(objective - optimiser->objective) > LEAST_PROGRESS;
    optimiser->objective = objective;
    shares_sum_free(&sum);
    return gained;
}
