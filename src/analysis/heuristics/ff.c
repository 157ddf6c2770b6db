#include "analysis/heuristics/ff.h"

#include "base/ticks.h"
#include "task/state.h"

enum { HALF = 32, BANNED = 1 << 30, MOST_COST = 1 << 20 };

FfCounter *ff_weights_new(const RelaxedTask *relaxed) {
    FfCounter *weights = NEW_ARRAY(FfCounter, relaxed->operators.count);
    const size_t owned = relaxed->first_owned[relaxed->task->operator_count];
    for (size_t i = 0; i < relaxed->operators.count; i++)
        weights[i] = (FfCounter)(i < owned) << HALF | relaxed->need_counts[i];
    return weights;
}

void ff_weigh(const RelaxedTask *relaxed, FfCounter *weights, OperatorId op, uint32_t weight) {
    for (uint32_t i = relaxed->first_owned[op]; i < relaxed->first_owned[op + 1]; i++)
        weights[i] = (FfCounter)weight << HALF | (uint32_t)weights[i];
}

void ff_ban(const RelaxedTask *relaxed, FfCounter *weights, OperatorId op) {
    for (uint32_t i = relaxed->first_owned[op]; i < relaxed->first_owned[op + 1]; i++)
        weights[i] |= BANNED;
}

void ff_restrict(Ff *ff, const Word *usable) {
    const RelaxedTask *relaxed = ff->relaxed;
    uint32_t count = 0;
    for (uint32_t atom = 0; atom < relaxed->atom_count; atom++) {
        VECTOR_EACH (id, relaxed->needed_by[atom]) {
            const OperatorId owner = relaxed->operators.items[*id].owner;
            if (!usable || owner == relaxed->task->operator_count || bitset_has(usable, owner))
                ff->users[count++] = *id;
        }
        ff->first_user[atom + 1] = count;
    }
}

Ff ff_new(const RelaxedTask *relaxed) {
    size_t needs = 0, adds = 0;
    VECTOR_EACH (op, relaxed->operators) {
        needs += op->needs.count;
        adds += op->adds.count;
    }
    Ff ff = {.relaxed = relaxed,
             .first_user = NEW_ARRAY(uint32_t, relaxed->atom_count + 1),
             .users = NEW_ARRAY(uint32_t, needs),
             .first_effect = NEW_ARRAY(uint32_t, relaxed->operators.count + 1),
             .effects = NEW_ARRAY(uint32_t, adds),
             .first_gain = relaxed->inequalities.count
                               ? NEW_ARRAY(uint32_t, relaxed->operators.count + 1)
                               : NULL,
             .state = NEW_ARRAY(Word, state_words(relaxed->task)),
             .slacks = NEW_ARRAY(Rational, relaxed->inequalities.count),
             .counters = NEW_ARRAY(FfCounter, relaxed->operators.count),
             .costs = NEW_ARRAY(uint32_t, relaxed->atom_count),
             .supporters = NEW_ARRAY(uint32_t, relaxed->atom_count),
             .is_needed = bitset_new(relaxed->atom_count),
             .is_used = bitset_new(relaxed->task->operator_count)};
    ff_restrict(&ff, NULL);
    uint32_t count = 0;
    for (size_t id = 0; id < relaxed->operators.count; id++) {
        const RelaxedOperator *op = &relaxed->operators.items[id];
        VECTOR_EACH (atom, op->adds) {
            const Inequality *inequality = atom_inequality(relaxed, *atom);
            if (inequality)
                VECTOR_PUSH(ff.gains, (FfGain){*atom, inequality_achiever(inequality, op->owner)});
            else
                ff.effects[count++] = *atom;
        }
        ff.first_effect[id + 1] = count;
        if (ff.first_gain)
            ff.first_gain[id + 1] = (uint32_t)ff.gains.count;
    }
    return ff;
}

void ff_free(Ff *ff) {
    void *blocks[] = {ff->steps.items,  ff->needed.items, ff->first_user, ff->users,
                      ff->first_effect, ff->effects,      ff->counters,   ff->costs,
                      ff->supporters,   ff->is_needed,    ff->is_used,    ff->start.items,
                      ff->first_gain,   ff->gains.items,  ff->state,      ff->slacks};
    for (size_t i = 0; i < COUNT_OF(blocks); i++)
        free(blocks[i]);
    radix_heap_free(&ff->queue);
}

static uint32_t repeats_for(const Ff *ff, uint32_t atom, const NumericAchiever *achiever) {
    const RelaxedTask *relaxed = ff->relaxed;
    const Rational slack = ff->slacks[atom - relaxed->first_inequality];
    ticks_add(20);
    return inequality_repeats(relaxed->task, atom_inequality(relaxed, atom), slack, achiever,
                              ff->state);
}

/* `once` is the cost with one step of the relaxed operator. */
static void reach_inequalities(Ff *ff, uint32_t id, uint32_t once) {
    ticks_add(2 * (size_t)(ff->first_gain[id + 1] - ff->first_gain[id]));
    for (uint32_t i = ff->first_gain[id]; i < ff->first_gain[id + 1]; i++) {
        const FfGain gain = ff->gains.items[i];
        if (once >= ff->costs[gain.atom])
            continue;
        const uint64_t all =
            once + (repeats_for(ff, gain.atom, gain.achiever) - 1) * (ff->weights[id] >> HALF);
        const uint32_t reached = all < MOST_COST ? (uint32_t)all : MOST_COST;
        if (reached < ff->costs[gain.atom]) {
            ff->costs[gain.atom] = reached;
            ff->supporters[gain.atom] = id;
            radix_heap_push(&ff->queue, reached, gain.atom);
        }
    }
}

/* Tells the operators that need the atom that it is there. This is where a search spends its time.
 */
static void propagate(Ff *ff, uint32_t atom, uint32_t cost) {
    FfCounter *restrict counters = ff->counters;
    uint32_t *restrict costs = ff->costs;
    const uint32_t *restrict first_effect = ff->first_effect, *restrict effects = ff->effects;
    const uint32_t *user = ff->users + ff->first_user[atom];
    const uint32_t *end = ff->users + ff->first_user[atom + 1];
    const bool has_gains = ff->first_gain != NULL;
    const FfCounter change = ((FfCounter)cost << HALF) - 1;
    ticks_add(3 * (size_t)(end - user) + 16);
    for (; user < end; user++) {
        const FfCounter counter = counters[*user] += change;
        if ((uint32_t)counter)
            continue;
        /* A sum that has overflowed must still not fall below the queue's level. */
        uint32_t reached = (uint32_t)(counter >> HALF);
        reached = reached > MOST_COST ? MOST_COST : reached < cost ? cost : reached;
        for (uint32_t i = first_effect[*user], last = first_effect[*user + 1]; i < last; i++)
            if (reached < costs[effects[i]]) {
                costs[effects[i]] = reached;
                ff->supporters[effects[i]] = *user;
                radix_heap_push(&ff->queue, reached, effects[i]);
            }
        if (has_gains)
            reach_inequalities(ff, *user, reached);
    }
}

void ff_start(Ff *ff, const FfCounter *weights, const Word *state, Random *random) {
    const RelaxedTask *relaxed = ff->relaxed;
    ff_clear_plan(ff);
    for (RadixEntry left_over; radix_heap_pop(&ff->queue, &left_over);)
        ticks_add(4);
    memcpy(ff->counters, weights, relaxed->operators.count * sizeof *weights);
    memset(ff->costs, 0xff, relaxed->atom_count * sizeof *ff->costs);
    ticks_add(relaxed->operators.count / 4 + 100);
    ff->level = 0;
    ff->weights = weights;
    memcpy(ff->state, state, state_words(relaxed->task) * sizeof *state);
    relaxed_measure(relaxed, state, &ff->start, ff->slacks);
    if (random)
        random_shuffle(random, ff->start.items, ff->start.count);
    VECTOR_EACH (atom, ff->start) {
        ff->costs[*atom] = 0;
        ff->supporters[*atom] = NO_ID;
    }
    VECTOR_EACH (atom, ff->start)
        propagate(ff, *atom, 0);
}

uint32_t ff_atom_cost(Ff *ff, uint32_t atom) {
    RadixEntry next;
    while (ff->costs[atom] > ff->level && radix_heap_pop(&ff->queue, &next)) {
        ff->level = next.key;
        if (ff->costs[next.id] == next.key)
            propagate(ff, next.id, next.key);
    }
    return ff->costs[atom];
}

uint32_t ff_operator_cost(Ff *ff, OperatorId op) {
    if (ff->counters[ff->relaxed->first_owned[op]] & BANNED)
        return FF_UNREACHED;
    const IdList needs = precondition_atoms(ff->relaxed, op);
    uint64_t sum = 0;
    VECTOR_EACH (atom, needs)
        if ((sum += ff_atom_cost(ff, *atom)) >= FF_UNREACHED)
            break;
    return sum >= FF_UNREACHED ? FF_UNREACHED : (uint32_t)sum;
}

static void need(Ff *ff, uint32_t atom) {
    if (!bitset_has(ff->is_needed, atom)) {
        bitset_add(ff->is_needed, atom);
        VECTOR_PUSH(ff->needed, atom);
    }
}

static void use(Ff *ff, uint32_t id, uint32_t atom) {
    const RelaxedOperator *op = &ff->relaxed->operators.items[id];
    uint32_t level = 0;
    VECTOR_EACH (needed, op->needs) {
        need(ff, *needed);
        level += ff->costs[*needed];
    }
    ticks_add(20);
    if (op->owner == ff->relaxed->task->operator_count)
        return;
    const Inequality *inequality = atom_inequality(ff->relaxed, atom);
    const RelaxedStep step = {
        op->owner, atom, level,
        inequality ? repeats_for(ff, atom, inequality_achiever(inequality, op->owner)) : 1};
    if (!bitset_has(ff->is_used, op->owner)) {
        bitset_add(ff->is_used, op->owner);
        VECTOR_PUSH(ff->steps, step);
        ff->length += step.repeats;
    } else if (step.repeats > 1) {
        VECTOR_EACH (known, ff->steps)
            if (known->op == step.op && known->repeats < step.repeats) {
                ff->length += step.repeats - known->repeats;
                *known = step;
            }
    }
}

static void support_from(Ff *ff, size_t next) {
    for (; next < ff->needed.count; next++) {
        const uint32_t atom = ff->needed.items[next];
        if (ff->supporters[atom] != NO_ID)
            use(ff, ff->supporters[atom], atom);
    }
}

bool ff_plan_atom(Ff *ff, uint32_t atom) {
    if (ff_atom_cost(ff, atom) == FF_UNREACHED)
        return false;
    const size_t supported = ff->needed.count;
    need(ff, atom);
    support_from(ff, supported);
    return true;
}

bool ff_plan_operator(Ff *ff, OperatorId op) {
    if (ff_operator_cost(ff, op) == FF_UNREACHED)
        return false;
    const size_t supported = ff->needed.count;
    use(ff, ff->relaxed->first_owned[op], NO_ID);
    support_from(ff, supported);
    return true;
}

void ff_clear_plan(Ff *ff) {
    VECTOR_EACH (atom, ff->needed)
        bitset_remove(ff->is_needed, *atom);
    VECTOR_EACH (step, ff->steps)
        bitset_remove(ff->is_used, step->op);
    ff->needed.count = ff->steps.count = ff->length = 0;
}
