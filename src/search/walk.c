#include "search/walk.h"

#include "task/state.h"

#include <limits.h>

enum { MOST_ACHIEVERS = 2000 };

Walk walk_new(const SearchProblem *problem) {
    Walk walk = {.problem = problem};
    VECTOR_RESERVE(walk.states, problem->scoped->words);
    memcpy(walk.states.items, problem->scoped->start, problem->scoped->words * sizeof(Word));
    return walk;
}

void walk_free(Walk *walk) {
    VECTOR_FREE(walk->steps);
    VECTOR_FREE(walk->states);
}

bool walk_take(Walk *walk, OperatorId op) {
    const size_t words = walk->problem->scoped->words;
    VECTOR_RESERVE(walk->states, (walk->steps.count + 2) * words);
    Word *end = walk->states.items + walk->steps.count * words;
    if (!scoped_step(walk->problem->scoped, end, op, end + words))
        return false;
    VECTOR_PUSH(walk->steps, op);
    return true;
}

bool walk_take_all(Walk *walk, IdList steps) {
    VECTOR_EACH (op, steps)
        if (!walk_take(walk, *op))
            return false;
    return true;
}

bool walk_replay(Walk *walk, IdList steps) {
    walk->steps.count = 0;
    return walk_take_all(walk, steps) && scoped_is_goal(walk->problem->scoped, walk_end(walk));
}

bool is_plan_of(const SearchProblem *problem, const Plan *plan) {
    Walk walk = walk_new(problem);
    const bool is_plan =
        plan->count <= problem->scope->max_length && walk_replay(&walk, steps_of(plan)) &&
        (!problem->scope->loopless || plan_first_repeat(problem->task, plan) == SIZE_MAX);
    walk_free(&walk);
    return is_plan;
}

void walk_branch(Walk *walk, const Walk *other, size_t steps) {
    const size_t words = (steps + 1) * walk->problem->scoped->words;
    plan_set(&walk->steps, (IdList){other->steps.items, (uint32_t)steps});
    VECTOR_RESERVE(walk->states, words);
    memcpy(walk->states.items, other->states.items, words * sizeof(Word));
    ticks_add(30 + words / 2);
}

static int count_shared(IdList a, IdList b) {
    int count = 0;
    VECTOR_EACH (fact, a)
        count += ids_find(b.items, b.count, *fact) != SIZE_MAX;
    return count;
}

/* Shared effects count most, then the same action with the same arguments. */
static int likeness(const Operator *a, const Operator *b) {
    int score = 4 * count_shared(a->adds, b->adds);
    if (a->name.symbol == b->name.symbol && a->name.arguments.count == b->name.arguments.count)
        for (uint32_t i = 0; i < a->name.arguments.count; i++)
            score += 1 + (a->name.arguments.items[i] == b->name.arguments.items[i]);
    return score;
}

static int oppositeness(const Operator *a, const Operator *b) {
    return 2 * count_shared(a->deletes, b->adds) + 2 * count_shared(a->adds, b->deletes) -
           (int)b->deletes.count;
}

/* Of the possible steps that give one of the facts, takes the one that rates best against `op`. */
static bool take_achiever(Walk *walk, IdList facts, const Operator *op,
                          int (*rate)(const Operator *, const Operator *)) {
    const SearchProblem *problem = walk->problem;
    const RelaxedTask *relaxed = problem->tools->relaxed;
    const Word *state = walk_end(walk);
    OperatorId best = NO_ID;
    int best_score = INT_MIN;
    VECTOR_EACH (fact, facts) {
        const IdList adders = relaxed->added_by[*fact];
        if (bitset_has(state, *fact) || adders.count > MOST_ACHIEVERS)
            continue;
        ticks_add(8 * (uint64_t)adders.count);
        VECTOR_EACH (adder, adders) {
            const OperatorId id = relaxed->operators.items[*adder].owner;
            const Operator *other = &problem->task->operators[id];
            if (!condition_holds(problem->task, &other->precondition, state) ||
                bitset_has(problem->scoped->banned, id))
                continue;
            const int score = rate(op, other);
            ticks_add(40);
            if (score > best_score) {
                best_score = score;
                best = id;
            }
        }
    }
    return best != NO_ID && walk_take(walk, best);
}

bool walk_take_similar(Walk *walk, OperatorId id) {
    const Operator *op = &walk->problem->task->operators[id];
    return take_achiever(walk, op->adds, op, likeness);
}

void walk_take_inverse(Walk *walk, OperatorId id) {
    const Operator *op = &walk->problem->task->operators[id];
    take_achiever(walk, op->deletes, op, oppositeness);
}

/* Exchanges the two steps after `before` others, if that leads to the same state. */
static bool swap_steps(Walk *walk, size_t before) {
    const SearchProblem *problem = walk->problem;
    const size_t words = problem->scoped->words;
    VECTOR_RESERVE(walk->states, (walk->steps.count + 3) * words);
    Word *from = walk->states.items + before * words;
    Word *middle = walk->states.items + (walk->steps.count + 1) * words;
    OperatorId *steps = walk->steps.items + before;
    const OperatorId first = steps[0], second = steps[1];
    if (!scoped_step(problem->scoped, from, second, middle) ||
        !scoped_step(problem->scoped, middle, first, middle + words) ||
        !scoped_states_equal(problem->scoped, middle + words, from + 2 * words))
        return false;
    memcpy(from + words, middle, words * sizeof *middle);
    steps[0] = second;
    steps[1] = first;
    return true;
}

void walk_shuffle(Walk *walk, size_t moves) {
    SearchTools *tools = walk->problem->tools;
    const size_t count = walk->steps.count;
    for (; count > 1 && moves; moves--) {
        const size_t direction = draw(tools, 2) ? 1 : SIZE_MAX;
        size_t at = draw(tools, count - 1);
        for (size_t left = 1 + draw(tools, count); left && at < count - 1 && swap_steps(walk, at);
             left--)
            at += direction;
    }
}
