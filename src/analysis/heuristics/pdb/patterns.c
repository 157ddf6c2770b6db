#include "analysis/heuristics/pdb/patterns.h"

#include <assert.h>
#include <string.h>

enum { SMALL_TRANSITIONS = 50000, MOST_OVERFLOWS = 2 };
/* A projection that proves too large is lost work, so one that is begun may exceed its size. */
enum { OVERSHOOT = 2 };

/* Each conjunct of a goal may read all rules. */
static const Ticks CONJUNCT_TICKS = MEGATICKS(20);

static void add_conjunct(PatternPool *pool, Condition condition, Ticks deadline) {
    if (ticks_now() > deadline)
        return;
    GoalConjunct conjunct = {.condition = condition};
    condition_blame(pool->projector.fd_task->layout, NULL, &condition, &conjunct.variables);
    VECTOR_APPEND(pool->goals, conjunct.variables);
    VECTOR_PUSH(pool->conjuncts, conjunct);
}

static void add_conjuncts(PatternPool *pool, const Task *task) {
    const Ticks deadline = ticks_now() + CONJUNCT_TICKS;
    VECTOR_EACH (fact, task->goal.positive)
        if (*fact >= task->basic_fact_count)
            add_conjunct(pool, (Condition){.positive = {fact, 1}}, deadline);
    VECTOR_EACH (fact, task->goal.negative)
        if (*fact >= task->basic_fact_count)
            add_conjunct(pool, (Condition){.negative = {fact, 1}}, deadline);
    const Formula *rest = &task->formulas[task->goal.rest];
    const IdList parts = rest->kind == FORMULA_AND && !rest->comparison
                             ? rest->children
                             : (IdList){&task->goal.rest, 1};
    VECTOR_EACH (part, parts)
        add_conjunct(pool, (Condition){.rest = *part}, deadline);
}

PatternPool patterns_new(const FdTask *fd_task, const H2Mutexes *mutexes, const uint32_t *costs) {
    PatternPool pool = {.projector = projector_new(fd_task, mutexes, costs)};
    VECTOR_EACH (value, fd_task->goal.needs)
        VECTOR_PUSH(pool.goals, fd_task->layout->variable_of.items[*value]);
    add_conjuncts(&pool, fd_task->task);
    ids_sort_unique(&pool.goals);
    return pool;
}

void patterns_free(PatternPool *pool) {
    VECTOR_EACH (entry, pool->entries)
        projection_free(entry->projection);
    VECTOR_FREE(pool->entries);
    VECTOR_FREE(pool->goals);
    VECTOR_EACH (conjunct, pool->conjuncts)
        VECTOR_FREE(conjunct->variables);
    VECTOR_FREE(pool->conjuncts);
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
            if (variable != goal)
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
    const PatternPool *pool;
    uint32_t goal;       /* the variable that the pattern began with */
    PartialStates state; /* the values, for formulas and rules; only if the task reads facts */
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

static size_t drop_ignored(FlawSearch *search) {
    size_t kept = 0;
    VECTOR_EACH (variable, search->flaws)
        if (!bitset_has(search->ignored, *variable))
            search->flaws.items[kept++] = *variable;
    return search->flaws.count = kept;
}

static void load_values(FlawSearch *search) {
    assert(search->state.layout);
    const IdVector *variable_of = &search->fd_task->layout->variable_of;
    ticks_add(2 * variable_of->count);
    for (Value value = 0; value < variable_of->count; value++)
        partial_states_set(&search->state, value,
                           search->values[variable_of->items[value]] == value);
    partial_states_derive(&search->state);
}

/* Adds to the flaws what makes the condition fail, and returns their number. */
static size_t push_blamed(FlawSearch *search, const Condition *condition) {
    load_values(search);
    condition_blame(search->fd_task->layout, &search->state, condition, &search->flaws);
    return drop_ignored(search);
}

static bool touches(const StateLayout *layout, IdList facts, uint32_t variable) {
    VECTOR_EACH (fact, facts)
        if (layout->value_of[*fact] != NO_ID &&
            layout->variable_of.items[layout->value_of[*fact]] == variable)
            return true;
    return false;
}

/* Gives the pattern's variables their values in the abstract state. Where a conditional effect or
 * an update may have done that, what it reads outside the pattern is a flaw. */
static size_t follow_effects(FlawSearch *search, const Operator *op, const Projection *projection,
                             uint32_t state) {
    const StateLayout *layout = search->fd_task->layout;
    VECTOR_EACH (digit, projection->digits) {
        const FdVariable *variable = &layout->variables.items[digit->variable];
        const Value value =
            variable->first + projection->ranks.items[state] / digit->weight % variable->size;
        if (search->values[digit->variable] == value)
            continue;
        search->values[digit->variable] = value;
        for (uint32_t i = 0; i < op->update_count; i++)
            if (op->updates[i].fluent == variable->fluent)
                quantity_blame(layout, op->updates[i].value, &search->flaws);
        ticks_add(10 * (size_t)op->effect_count);
        for (const Effect *effect = op->effects; effect != op->effects + op->effect_count; effect++)
            if (touches(layout,
                        layout->fact_of.items[value] == NO_ID ? effect->deletes : effect->adds,
                        digit->variable))
                condition_blame(layout, NULL, &effect->condition, &search->flaws);
    }
    return drop_ignored(search);
}

static void follow_updates(FlawSearch *search, const Operator *op) {
    const StateLayout *layout = search->fd_task->layout;
    IdVector outcomes = {0};
    load_values(search);
    for (const Update *update = op->updates; update != op->updates + op->update_count; update++) {
        const uint32_t index = layout->variable_of_fluent[update->fluent];
        if (index == NO_ID)
            continue;
        partial_states_update(&search->state, 0, update, &outcomes);
        if (outcomes.count)
            search->values[index] = layout->variables.items[index].first + outcomes.items[0];
    }
    VECTOR_FREE(outcomes);
}

/* False if it fails, for what it leaves in `flaws`. */
static bool follow_step(FlawSearch *search, const Projection *projection, uint32_t from,
                        uint32_t to) {
    const FdOperator *action = best_action(search, projection, from, to);
    if (!action || push_unmet(search, action->precondition.needs, &search->flaws))
        return false;
    const Operator *op = &search->fd_task->task->operators[action->id];
    if (action->precondition.is_partial &&
        partial_states_may_refute(&search->state, &op->precondition) &&
        push_blamed(search, &op->precondition))
        return false;
    if (op->update_count && action->may_set.count)
        follow_updates(search, op);
    VECTOR_EACH (value, action->sets)
        search->values[search->fd_task->layout->variable_of.items[*value]] = *value;
    return !action->may_set.count || !follow_effects(search, op, projection, to);
}

/* Leaves in `flaws` what the first step that fails lacks, or else a conjunct that reads the goal
 * variable. */
static void follow_plan(FlawSearch *search, const Projection *projection) {
    uint32_t state = projection_state(projection, search->values);
    search->flaws.count = 0;
    if (state == NO_ID)
        return;
    for (uint32_t next, label; (next = projection_step(projection, state, &label)) != NO_ID;
         state = next)
        if (!follow_step(search, projection, state, next))
            return;
    VECTOR_EACH (conjunct, search->pool->conjuncts)
        if (ids_find(conjunct->variables.items, conjunct->variables.count, search->goal) !=
                SIZE_MAX &&
            push_blamed(search, &conjunct->condition))
            return;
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
    return push_unmet(search, search->fd_task->goal.needs, &search->flaws) ||
                   (cause == NO_ID && search->pool->conjuncts.count &&
                    push_blamed(search, &search->fd_task->task->goal))
               ? take_random(&search->flaws, search->random)
               : cause;
}

void patterns_cegar(PatternPool *pool, uint32_t goal, const CegarSettings *cegar, Random *random,
                    Budget *budget) {
    const FdTask *fd_task = pool->projector.fd_task;
    const size_t variables = fd_task->layout->variables.count;
    FlawSearch search = {.fd_task = fd_task,
                         .random = random,
                         .ignored = bitset_new(variables),
                         .values = NEW_ARRAY(Value, variables),
                         .pool = pool,
                         .goal = goal};
    if (fd_task->reads_facts)
        search.state = partial_states_new(fd_task->layout, NULL);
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
    partial_states_free(&search.state);
    free(search.ignored);
    free(search.values);
}
