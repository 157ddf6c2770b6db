#include "ddnnf/parts/centre.h"

static bool is_move(const Operator *op) {
    const Condition *needs = &op->precondition;
    return needs->positive.count == 1 && !needs->negative.count && op->adds.count == 1 &&
           op->deletes.count == 1 && op->deletes.items[0] == needs->positive.items[0];
}

static uint32_t count_places(const Centre *centre, IdList facts) {
    uint32_t count = 0;
    VECTOR_EACH (fact, facts)
        count += bitset_has(centre->places, *fact);
    return count;
}

static Centre no_centre(const Task *task) {
    return (Centre){bitset_new(task->fact_count), bitset_new(task->operator_count), NO_ID, NO_ID};
}

/* Every operator needs a place. So if there is a centre, the first move from a fact of the start
 * is one of its moves. */
static void find_places(Centre *centre, const Task *task, const Word *operators) {
    BITSET_EACH (id, operators, bitset_words(task->operator_count)) {
        const Operator *op = &task->operators[id];
        if (!is_move(op) || !bitset_has(task->initial_state, op->deletes.items[0]))
            continue;
        if (!centre_exists(centre))
            bitset_add(centre->places, centre->start = op->deletes.items[0]);
        if (op->deletes.items[0] == centre->start)
            bitset_add(centre->places, op->adds.items[0]);
    }
}

/* Also finds the moves. */
static bool operators_conform(Centre *centre, const Task *task, const Word *operators) {
    Interner routes = {0};
    bool conform = true;
    BITSET_EACH (id, operators, bitset_words(task->operator_count)) {
        const Operator *op = &task->operators[id];
        conform = count_places(centre, op->precondition.positive) == 1 &&
                  !count_places(centre, op->precondition.negative);
        if (conform && count_places(centre, op->adds) + count_places(centre, op->deletes)) {
            conform = is_move(op) && count_places(centre, op->adds);
            if (conform)
                intern(&routes, (FactId[]){op->deletes.items[0], op->adds.items[0]},
                       2 * sizeof(FactId));
            bitset_add(centre->moves, id);
        }
        if (!conform)
            break;
    }
    const size_t places = bitset_count(centre->places, bitset_words(task->fact_count));
    conform =
        conform && intern_count(&routes) == places * (places - 1) &&
        intern_count(&routes) == bitset_count(centre->moves, bitset_words(task->operator_count));
    intern_free(&routes);
    return conform;
}

/* Also finds the end. */
static bool ends_conform(Centre *centre, const Task *task) {
    BITSET_EACH (place, centre->places, bitset_words(task->fact_count)) {
        if (place != centre->start && bitset_has(task->initial_state, place))
            return false;
        if (id_list_has(task->goal.positive, (FactId)place))
            centre->end = (FactId)place;
    }
    return count_places(centre, task->goal.positive) <= 1 &&
           !count_places(centre, task->goal.negative);
}

Centre centre_find(const Task *task, const Word *operators) {
    Centre centre = no_centre(task);
    find_places(&centre, task, operators);
    if (operators_conform(&centre, task, operators) && ends_conform(&centre, task))
        return centre;
    centre_free(&centre);
    return no_centre(task);
}

void centre_free(Centre *centre) {
    free(centre->places);
    free(centre->moves);
}
