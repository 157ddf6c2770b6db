#include "search/find/lookahead.h"

#include "task/size_limits.h"
#include "task/state.h"

typedef struct {
    Walk *walk;
    SearchTools *tools;
    VECTOR(RelaxedStep) steps; /* those still to take, earliest first */
    uint32_t *demand;          /* by fact: how many of them need it */
} Lookahead;

static int compare_levels(const void *left, const void *right) {
    const RelaxedStep *a = left, *b = right;
    return a->level != b->level ? (a->level > b->level) - (a->level < b->level)
                                : (a->op > b->op) - (a->op < b->op);
}

static void change_demand(const Lookahead *lookahead, IdList facts, uint32_t change) {
    VECTOR_EACH (fact, facts)
        lookahead->demand[*fact] += change;
}

static IdList needs_of(const Lookahead *lookahead, OperatorId op) {
    return lookahead->tools->task->operators[op].precondition.positive;
}

static void drop(Lookahead *lookahead, size_t position) {
    change_demand(lookahead, needs_of(lookahead, lookahead->steps.items[position].op), -1U);
    VECTOR_REMOVE(lookahead->steps, position);
}

static bool applies(const Lookahead *lookahead, OperatorId op) {
    const Task *task = lookahead->tools->task;
    ticks_add(8);
    return condition_holds(task, &task->operators[op].precondition, walk_end(lookahead->walk));
}

/* How many needs of the other steps the operator would undo, if it is taken for `step`. */
static uint32_t harm(const Lookahead *lookahead, OperatorId op, const RelaxedStep *step) {
    const IdList own = needs_of(lookahead, step->op);
    uint32_t sum = 0;
    VECTOR_EACH (fact, lookahead->tools->task->operators[op].deletes)
        if (lookahead->demand[*fact] && bitset_has(walk_end(lookahead->walk), *fact))
            sum += lookahead->demand[*fact] - (ids_find(own.items, own.count, *fact) != SIZE_MAX);
    return sum;
}

static bool is_needless(const Lookahead *lookahead, const RelaxedStep *step) {
    const Task *task = lookahead->tools->task;
    const Word *state = walk_end(lookahead->walk);
    const Inequality *inequality = atom_inequality(lookahead->tools->relaxed, step->atom);
    return inequality
               ? inequality_holds(task, inequality, inequality_slack(task, inequality, state))
               : step->atom < task->fact_count && bitset_has(state, step->atom);
}

/* Takes the step as often as it is planned, needed and possible. Tells whether it is done. */
static bool repeat(Lookahead *lookahead, RelaxedStep *step, size_t most_steps) {
    Walk *walk = lookahead->walk;
    while (walk->steps.count < most_steps && walk_take(walk, step->op))
        if (!--step->repeats || is_needless(lookahead, step) ||
            state_has_long_value(lookahead->tools->task, walk_end(walk)))
            return true;
    return false;
}

/* Takes the steps that do no harm, or else the one that does least. False if none applies. */
static bool take_planned(Lookahead *lookahead, size_t most_steps) {
    const size_t before = lookahead->steps.count, walked = lookahead->walk->steps.count;
    size_t mildest = SIZE_MAX;
    uint32_t least = UINT32_MAX;
    for (size_t i = 0; i < lookahead->steps.count && lookahead->walk->steps.count < most_steps;) {
        RelaxedStep *step = &lookahead->steps.items[i];
        const uint32_t done =
            applies(lookahead, step->op) ? harm(lookahead, step->op, step) : UINT32_MAX;
        if (is_needless(lookahead, step) || (!done && repeat(lookahead, step, most_steps))) {
            drop(lookahead, i);
            continue;
        }
        if (done < least) {
            least = done;
            mildest = i;
        }
        i++;
    }
    if (lookahead->steps.count < before || lookahead->walk->steps.count > walked)
        return true;
    if (mildest != SIZE_MAX && (repeat(lookahead, &lookahead->steps.items[mildest], most_steps) ||
                                lookahead->walk->steps.count == walked))
        drop(lookahead, mildest);
    return mildest != SIZE_MAX;
}

/* Reaches what one of the steps was for with another operator. */
static bool take_substitute(Lookahead *lookahead) {
    const RelaxedTask *relaxed = lookahead->tools->relaxed;
    for (size_t i = 0; i < lookahead->steps.count; i++) {
        const RelaxedStep *step = &lookahead->steps.items[i];
        if (step->atom >= relaxed->task->basic_fact_count)
            continue;
        OperatorId mildest = NO_ID;
        uint32_t least = UINT32_MAX;
        VECTOR_EACH (adder, relaxed->added_by[step->atom]) {
            const OperatorId op = relaxed->operators.items[*adder].owner;
            if (*adder == relaxed->first_owned[op] && applies(lookahead, op) &&
                !bitset_has(lookahead->walk->problem->scoped->banned, op) &&
                harm(lookahead, op, step) < least) {
                least = harm(lookahead, op, step);
                mildest = op;
            }
        }
        if (mildest != NO_ID && walk_take(lookahead->walk, mildest)) {
            drop(lookahead, i);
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
    Lookahead lookahead = {
        .walk = walk,
        .tools = tools,
        .steps = {mem_copy(ff->steps.items, ff->steps.count, sizeof(RelaxedStep)), ff->steps.count,
                  ff->steps.count},
        .demand = tools->demand};
    qsort(lookahead.steps.items, lookahead.steps.count, sizeof(RelaxedStep), compare_levels);
    ticks_add(100 + 60 * lookahead.steps.count);
    most_steps = most_steps < LIMIT_HORIZON ? most_steps : LIMIT_HORIZON;
    change_demand(&lookahead, kept, 1);
    VECTOR_EACH (step, lookahead.steps)
        change_demand(&lookahead, needs_of(&lookahead, step->op), 1);
    while (walk->steps.count < most_steps &&
           (take_planned(&lookahead, most_steps) || take_substitute(&lookahead))) {
    }
    while (lookahead.steps.count)
        drop(&lookahead, lookahead.steps.count - 1);
    change_demand(&lookahead, kept, -1U);
    VECTOR_FREE(lookahead.steps);
}
