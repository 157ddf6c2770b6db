#include "search/time/timed_lookahead.h"

#include "task/state.h"

static int compare_ranks(const void *left, const void *right) {
    const TimedStep *a = left, *b = right;
    return a->rank != b->rank ? (a->rank > b->rank) - (a->rank < b->rank)
                              : (a->op > b->op) - (a->op < b->op);
}

static IdList needs_of(const TimedWalk *timed, OperatorId op) {
    return timed->untimed.operators[op].precondition.positive;
}

static void change_demand(const TimedWalk *timed, IdList facts, uint32_t change) {
    VECTOR_EACH (fact, facts)
        timed->problem.tools->demand[*fact] += change;
}

static void drop(TimedWalk *timed, size_t position) {
    change_demand(timed, needs_of(timed, timed->graph->steps.items[position].op), -1U);
    VECTOR_REMOVE(timed->graph->steps, position);
}

static uint32_t demand_lost(const TimedWalk *timed, IdList deleted, IdList restored, IdList own) {
    const uint32_t *demand = timed->problem.tools->demand;
    uint32_t sum = 0;
    VECTOR_EACH (fact, deleted)
        if (demand[*fact] && bitset_has(walk_end(&timed->walk), *fact) &&
            !id_list_has(restored, *fact))
            sum += demand[*fact] - id_list_has(own, *fact);
    return sum;
}

/* How many needs of the other steps the operator would undo, apart from those of the step that it
 * is for. UINT32_MAX if it does not apply. */
static uint32_t harm(const TimedWalk *timed, OperatorId id, IdList own) {
    const Operator *operators = timed->untimed.operators, *op = &operators[id];
    const IdList none = {0};
    const OperatorId end = timed->graph->partners[id];
    ticks_add(10);
    if (!condition_holds(&timed->untimed, &op->precondition, walk_end(&timed->walk)) ||
        bitset_has(timed->problem.scoped->banned, id))
        return UINT32_MAX;
    if (operator_event(op) != EVENT_START || end == NO_ID || bitset_has(timed->graph->lends, id))
        return demand_lost(timed, op->deletes, none, own);
    return demand_lost(timed, op->deletes, operators[end].adds, own) +
           demand_lost(timed, operators[end].deletes, none, own);
}

/* Takes the first step that does no harm, or else the one that does least. One that finds no time
 * stays, so that others still spare what it needs. */
static bool take_planned(TimedWalk *timed) {
    TimedRelaxation *graph = timed->graph;
    size_t mildest = SIZE_MAX;
    uint32_t least = UINT32_MAX;
    for (size_t i = 0; i < graph->steps.count;) {
        const TimedStep *step = &graph->steps.items[i];
        if (step->atom < graph->task->fact_count &&
            bitset_has(walk_end(&timed->walk), step->atom)) {
            drop(timed, i);
            continue;
        }
        const uint32_t done = harm(timed, step->op, needs_of(timed, step->op));
        if (!done && timed_walk_act(timed, step->op, false)) {
            drop(timed, i);
            return true;
        }
        if (done < least) {
            least = done;
            mildest = i;
        }
        i++;
    }
    if (mildest == SIZE_MAX || !timed_walk_act(timed, graph->steps.items[mildest].op, true))
        return false;
    drop(timed, mildest);
    return true;
}

/* Reaches what one of the steps was for with another action. */
static bool take_substitute(TimedWalk *timed) {
    const TimedRelaxation *graph = timed->graph;
    for (size_t i = 0; i < graph->steps.count; i++) {
        const TimedStep *step = &graph->steps.items[i];
        if (step->atom >= graph->task->basic_fact_count)
            continue;
        OperatorId mildest = NO_ID;
        uint32_t least = UINT32_MAX;
        VECTOR_EACH (adder, graph->relaxed->added_by[step->atom]) {
            const OperatorId owner = graph->relaxed->operators.items[*adder].owner;
            const OperatorId op = timed_step_of(graph, owner, walk_end(&timed->walk));
            const uint32_t done = *adder == graph->relaxed->first_owned[owner]
                                      ? harm(timed, op, needs_of(timed, step->op))
                                      : UINT32_MAX;
            if (done < least || (done == least && mildest != NO_ID &&
                                 graph->durations[op] < graph->durations[mildest])) {
                least = done;
                mildest = op;
            }
        }
        if (mildest != NO_ID && timed_walk_act(timed, mildest, false)) {
            drop(timed, i);
            return true;
        }
    }
    return false;
}

/* Refills what the events after the first `before` have used up. */
static void top_up(TimedWalk *timed, size_t before) {
    const TimedRelaxation *graph = timed->graph;
    for (size_t i = before, end = timed->walk.steps.count; i < end; i++) {
        const IdList moves = arcs_from(&graph->moves, timed->walk.steps.items[i]);
        VECTOR_EACH (move, moves) {
            const IdList refills = arcs_from(&graph->refills, *move);
            VECTOR_EACH (op, refills)
                if (!harm(timed, *op, (IdList){0}) && timed_walk_act(timed, *op, false))
                    return;
        }
    }
}

void timed_look_ahead(TimedWalk *timed, uint32_t most_steps, bool tops_up) {
    TimedRelaxation *graph = timed->graph;
    if (!graph->steps.count)
        return;
    qsort(graph->steps.items, graph->steps.count, sizeof(TimedStep), compare_ranks);
    ticks_add(100 + 60 * graph->steps.count);
    change_demand(timed, graph->task->goal.positive, 1);
    VECTOR_EACH (step, graph->steps)
        change_demand(timed, needs_of(timed, step->op), 1);
    for (; most_steps; most_steps--) {
        const size_t before = timed->walk.steps.count;
        if (!take_planned(timed) && !take_substitute(timed))
            break;
        if (tops_up)
            top_up(timed, before);
    }
    while (graph->steps.count)
        drop(timed, graph->steps.count - 1);
    change_demand(timed, graph->task->goal.positive, -1U);
}
