#include "analysis/heuristics/pdb/patterns.h"

#include <assert.h>
#include <string.h>

enum { SMALL_TRANSITIONS = 50000, MOST_OVERFLOWS = 2 };
/* A projection that proves too large is lost work, so one that is begun may exceed its size. */
enum { OVERSHOOT = 2 };

PatternPool patterns_new(const FdTask *fd_task, const H2Mutexes *mutexes, const uint32_t *costs) {
    PatternPool pool = {.projector = projector_new(fd_task, mutexes, costs)};
    VECTOR_EACH (value, fd_task->goal.needs) {
        const uint32_t variable = fd_task->layout->variable_of.items[*value];
        if (!bitset_has(fd_task->uncertain, variable))
            VECTOR_PUSH(pool.goals, variable);
    }
    return pool;
}

void patterns_free(PatternPool *pool) {
    VECTOR_EACH (entry, pool->entries)
        projection_free(entry->projection);
    VECTOR_FREE(pool->entries);
    VECTOR_FREE(pool->goals);
    intern_free(&pool->patterns);
    projector_free(&pool->projector);
}

void patterns_drop(PoolEntry *entry) {
    projection_free(entry->projection);
    *entry = (PoolEntry){0};
}

/* The entry for the pattern with one more variable, or NO_ID if it is too large. */
static uint32_t extend(PatternPool *pool, const IdVector *pattern, uint32_t variable,
                       size_t most_transitions, Budget *budget) {
    IdVector larger = *pattern;
    VECTOR_DETACH(larger);
    VECTOR_PUSH(larger, variable);
    ids_sort_unique(&larger);
    const uint32_t id = intern(&pool->patterns, larger.items, larger.count * sizeof(uint32_t));
    if (id == pool->entries.count)
        VECTOR_PUSH(pool->entries, (PoolEntry){0});
    PoolEntry *entry = &pool->entries.items[id];
    if (!entry->projection && most_transitions > 2 * entry->failed_size) {
        Error ignored = {0};
        entry->projection = projection_new(&pool->projector, &larger, most_transitions, budget);
        if (entry->projection)
            pool->transitions_built +=
                entry->projection->transition_count +
                entry->projection->first_action[entry->projection->label_count];
        else if (budget_poll(budget, &ignored))
            entry->failed_size = most_transitions;
        error_clear(&ignored);
    }
    VECTOR_FREE(larger);
    return entry->projection && entry->projection->transition_count <= 2 * most_transitions ? id
                                                                                            : NO_ID;
}

static uint32_t take_random(IdVector *ids, Random *random) {
    assert(ids->items && ids->count);
    uint32_t *chosen = &ids->items[random_below(random, ids->count)];
    const uint32_t id = *chosen;
    *chosen = VECTOR_POP(*ids);
    return id;
}

void patterns_add_small(PatternPool *pool, uint32_t goal, size_t most_pairs, Random *random,
                        Budget *budget) {
    const FdTask *fd_task = pool->projector.fd_task;
    IdVector pattern = {0}, causes = {0};
    extend(pool, &pattern, goal, SMALL_TRANSITIONS, budget);
    VECTOR_PUSH(pattern, goal);
    VECTOR_EACH (action, pool->projector.changers[goal])
        VECTOR_EACH (value, fd_task->actions.items[*action].precondition.needs) {
            const uint32_t variable = fd_task->layout->variable_of.items[*value];
            if (variable != goal && !bitset_has(fd_task->uncertain, variable))
                VECTOR_PUSH(causes, variable);
        }
    ids_sort_unique(&causes);
    for (; causes.count && most_pairs; most_pairs--)
        extend(pool, &pattern, take_random(&causes, random), SMALL_TRANSITIONS, budget);
    VECTOR_FREE(pattern);
    VECTOR_FREE(causes);
}

/* An abstract plan being followed in the real task. */
typedef struct {
    const FdTask *fd_task;
    Random *random;
    Word *ignored; /* variables that the pattern cannot take in */
    Value *values;
    IdVector flaws; /* variables */
} FlawSearch;

static size_t push_unmet(const FlawSearch *search, IdList needs, IdVector *unmet) {
    unmet->count = 0;
    VECTOR_EACH (value, needs) {
        const uint32_t variable = search->fd_task->layout->variable_of.items[*value];
        if (search->values[variable] != *value && !bitset_has(search->ignored, variable))
            VECTOR_PUSH(*unmet, variable);
    }
    return unmet->count;
}

/* Of the actions for an abstract step, a random one among those that lack the least. */
static const FdOperator *best_action(FlawSearch *search, const Projection *projection,
                                     uint32_t from, uint32_t to) {
    const FdOperator *best = NULL;
    size_t fewest = SIZE_MAX, ties = 0;
    for (uint32_t at = projection->first_transition[to]; at < projection->first_transition[to + 1];
         at++) {
        if (projection->transitions[at].source != from)
            continue;
        const IdList actions = projection_actions(projection, projection->transitions[at].label);
        ticks_add(20 * (size_t)actions.count);
        VECTOR_EACH (id, actions) {
            const FdOperator *action = &search->fd_task->actions.items[*id];
            const size_t unmet = push_unmet(search, action->precondition.needs, &search->flaws);
            if (unmet < fewest)
                fewest = unmet, ties = 0;
            if (unmet == fewest && random_below(search->random, ++ties) == 0)
                best = action;
        }
    }
    return best;
}

/* Leaves in `flaws` what the first step that fails lacks. */
static void follow_plan(FlawSearch *search, const Projection *projection) {
    uint32_t state = projection_state(projection, search->values);
    search->flaws.count = 0;
    if (state == NO_ID)
        return;
    for (uint32_t next, label; (next = projection_step(projection, state, &label)) != NO_ID;
         state = next) {
        const FdOperator *action = best_action(search, projection, state, next);
        if (!action || push_unmet(search, action->precondition.needs, &search->flaws))
            break;
        VECTOR_EACH (value, action->sets)
            search->values[search->fd_task->layout->variable_of.items[*value]] = *value;
    }
}

/* The variable to take in next, or NO_ID if there is no flaw. */
static uint32_t find_flaw(FlawSearch *search, const Projection *projection,
                          const CegarSettings *cegar) {
    memcpy(search->values, cegar->start, search->fd_task->layout->variables.count * sizeof(Value));
    follow_plan(search, projection);
    const uint32_t cause =
        search->flaws.count ? take_random(&search->flaws, search->random) : NO_ID;
    if (!cegar->adds_goals ||
        (cause != NO_ID && random_below(search->random, 100) >= cegar->goal_percent))
        return cause;
    return push_unmet(search, search->fd_task->goal.needs, &search->flaws)
               ? take_random(&search->flaws, search->random)
               : cause;
}

void patterns_cegar(PatternPool *pool, uint32_t goal, const CegarSettings *cegar, Random *random,
                    Budget *budget) {
    const FdTask *fd_task = pool->projector.fd_task;
    const size_t variables = fd_task->layout->variables.count;
    FlawSearch search = {.fd_task = fd_task,
                         .random = random,
                         .ignored =
                             mem_copy(fd_task->uncertain, bitset_words(variables), sizeof(Word)),
                         .values = NEW_ARRAY(Value, variables)};
    IdVector pattern = {0};
    uint32_t last = NO_ID, overflows = 0;
    for (uint32_t variable = goal; variable != NO_ID;) {
        bitset_add(search.ignored, variable);
        const uint32_t entry =
            extend(pool, &pattern, variable, OVERSHOOT * cegar->most_transitions, budget);
        if (entry != NO_ID) {
            VECTOR_PUSH(pattern, variable);
            last = entry;
        } else if (last == NO_ID || ++overflows == MOST_OVERFLOWS) {
            break;
        }
        const Projection *projection = pool->entries.items[last].projection;
        /* One more variable would at least double it. */
        if (2 * projection->transition_count > cegar->most_transitions)
            break;
        variable = find_flaw(&search, projection, cegar);
    }
    VECTOR_FREE(pattern);
    VECTOR_FREE(search.flaws);
    free(search.ignored);
    free(search.values);
}
