#include "search/find/lookahead.h"

#include "task/state.h"

typedef struct {
    Walk *walk;
    SearchTools *tools;
    VECTOR(RelaxedStep) steps; /* those still to take, earliest first */
    uint32_t *demand;          /* by fact: how many of them need it */
} Leap;

static int compare_levels(const void *left, const void *right) {
    const RelaxedStep *a = left, *b = right;
    return a->level != b->level ? (a->level > b->level) - (a->level < b->level)
                                : (a->op > b->op) - (a->op < b->op);
}

static void change_demand(const Leap *leap, IdList facts, uint32_t change) {
    VECTOR_EACH (fact, facts)
        leap->demand[*fact] += change;
}

static IdList needs_of(const Leap *leap, OperatorId op) {
    return leap->tools->task->operators[op].precondition.positive;
}

static void drop(Leap *leap, size_t position) {
    change_demand(leap, needs_of(leap, leap->steps.items[position].op), -1U);
    VECTOR_REMOVE(leap->steps, position);
}

static bool applies(const Leap *leap, OperatorId op) {
    const Task *task = leap->tools->task;
    ticks_add(8);
    return condition_holds(task, &task->operators[op].precondition, walk_end(leap->walk));
}

/* How many needs of the other steps the operator would undo, if it is taken for `step`. */
static uint32_t harm(const Leap *leap, OperatorId op, const RelaxedStep *step) {
    const IdList own = needs_of(leap, step->op);
    uint32_t sum = 0;
    VECTOR_EACH (fact, leap->tools->task->operators[op].deletes)
        if (leap->demand[*fact] && bitset_has(walk_end(leap->walk), *fact))
            sum += leap->demand[*fact] - (ids_find(own.items, own.count, *fact) != SIZE_MAX);
    return sum;
}

static bool is_needless(const Leap *leap, const RelaxedStep *step) {
    return step->atom < leap->tools->task->fact_count &&
           bitset_has(walk_end(leap->walk), step->atom);
}

/* Takes the steps that do no harm, or else the one that does least. False if none applies. */
static bool take_planned(Leap *leap, size_t most_steps) {
    const size_t before = leap->steps.count;
    size_t mildest = SIZE_MAX;
    uint32_t least = UINT32_MAX;
    for (size_t i = 0; i < leap->steps.count && leap->walk->steps.count < most_steps;) {
        const RelaxedStep *step = &leap->steps.items[i];
        const uint32_t done = applies(leap, step->op) ? harm(leap, step->op, step) : UINT32_MAX;
        if (is_needless(leap, step) || (!done && walk_take(leap->walk, step->op))) {
            drop(leap, i);
            continue;
        }
        if (done < least) {
            least = done;
            mildest = i;
        }
        i++;
    }
    if (leap->steps.count == before && mildest != SIZE_MAX) {
        walk_take(leap->walk, leap->steps.items[mildest].op);
        drop(leap, mildest);
    }
    return leap->steps.count < before;
}

/* Reaches what one of the steps was for with another operator. */
static bool take_substitute(Leap *leap) {
    const RelaxedTask *relaxed = leap->tools->relaxed;
    for (size_t i = 0; i < leap->steps.count; i++) {
        const RelaxedStep *step = &leap->steps.items[i];
        if (step->atom >= relaxed->task->basic_fact_count)
            continue;
        OperatorId mildest = NO_ID;
        uint32_t least = UINT32_MAX;
        VECTOR_EACH (adder, relaxed->added_by[step->atom]) {
            const OperatorId op = relaxed->operators.items[*adder].owner;
            if (*adder == relaxed->first_owned[op] && applies(leap, op) &&
                !bitset_has(leap->walk->problem->scoped->banned, op) &&
                harm(leap, op, step) < least) {
                least = harm(leap, op, step);
                mildest = op;
            }
        }
        if (mildest != NO_ID && walk_take(leap->walk, mildest)) {
            drop(leap, i);
            return true;
        }
    }
    return false;
}

void look_ahead(Walk *walk, IdList kept, size_t most_steps) {
    SearchTools *tools = walk->problem->tools;
    const Ff *ff = &tools->ff;
    if (!ff->steps.count)
        return;
    Leap leap = {.walk = walk,
                 .tools = tools,
                 .steps = {mem_copy(ff->steps.items, ff->steps.count, sizeof(RelaxedStep)),
                           ff->steps.count, ff->steps.count},
                 .demand = tools->demand};
    qsort(leap.steps.items, leap.steps.count, sizeof(RelaxedStep), compare_levels);
    ticks_add(100 + 60 * leap.steps.count);
    change_demand(&leap, kept, 1);
    VECTOR_EACH (step, leap.steps)
        change_demand(&leap, needs_of(&leap, step->op), 1);
    while (walk->steps.count < most_steps &&
           (take_planned(&leap, most_steps) || take_substitute(&leap))) {
    }
    while (leap.steps.count)
        drop(&leap, leap.steps.count - 1);
    change_demand(&leap, kept, -1U);
    VECTOR_FREE(leap.steps);
}
