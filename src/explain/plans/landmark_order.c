#include "explain/plans/landmark_order.h"

#include "task/state.h"

/* Refinement by counterexamples: each plan that is found widens the landmarks' ranges of steps,
 * adds first achievers and removes the orderings that it breaks, until no plan can. */
typedef struct {
    Inquiry *inquiry;
    PlanScope scope;
    LandmarkOrder *order;
} OrderRefiner;

static Word *row(const LandmarkOrder *order, size_t landmark) {
    return order->preceding + landmark * order->row_words;
}

static uint32_t first_time(const Task *task, const Plan *plan, const Word *states,
                           const FirstSteps *atom) {
    uint32_t time = 1;
    while (time < plan->count &&
           !(atom->fact ? bitset_has(states + time * state_words(task), atom->id)
                        : plan->items[time - 1] == atom->id))
        time++;
    return time;
}

static void learn_achiever(const LandmarkOrder *order, size_t b, OperatorId step,
                           const Word *before) {
    if (!id_list_has(steps_of(&order->achievers[b]), step))
        ids_insert(&order->achievers[b], step);
    Word *needs = landmark_order_needs(order, b);
    BITSET_EACH (a, needs, order->row_words)
        if (!bitset_has(before, order->landmarks.items[a].id))
            bitset_remove(needs, a);
}

static void learn_from(const Task *task, const Plan *plan, LandmarkOrder *order) {
    const size_t count = order->landmarks.count;
    Word *states = plan_states(task, plan);
    uint32_t *times = NEW_ARRAY(uint32_t, count);
    for (size_t i = 0; i < count; i++) {
        FirstSteps *atom = &order->landmarks.items[i];
        times[i] = first_time(task, plan, states, atom);
        atom->earliest = times[i] < atom->earliest ? times[i] : atom->earliest;
        atom->latest = times[i] > atom->latest ? times[i] : atom->latest;
        if (order->achievers)
            learn_achiever(order, i, plan->items[times[i] - 1],
                           states + (times[i] - 1) * state_words(task));
    }
    for (size_t b = 0; b < count; b++)
        for (size_t a = 0; a < count; a++)
            if (times[a] >= times[b])
                bitset_remove(row(order, b), a);
    free(times);
    free(states);
}

/* Learns from a plan that satisfies the query, if there is one. Frees the query, which may be NULL.
 */
static bool seek(const OrderRefiner *refiner, Query *query, bool *found, Error *error) {
    Inquiry *inquiry = refiner->inquiry;
    Existence answer;
    const bool finished =
        exists_with(inquiry->portfolio, refiner->scope, query, inquiry->budget, &answer, error);
    query_free(query);
    if (!finished)
        return false;
    *found = answer.exists;
    if (answer.exists)
        learn_from(inquiry->task, &answer.plan, refiner->order);
    existence_free(&answer);
    return true;
}

static Query *held_by(const Task *task, const FirstSteps *atom, uint32_t step) {
    Query *occurs = query_atom(task, QUERY_OCCURS, atom->fact, atom->id, 0);
    Query *query = query_in_range(task, atom_set_copy(&occurs->atoms), 1, step);
    query_free(occurs);
    return query;
}

static bool widen(const OrderRefiner *refiner, const FirstSteps *atom, Error *error) {
    const Task *task = refiner->inquiry->task;
    for (bool found = true; found && atom->earliest > 1;)
        if (!seek(refiner, held_by(task, atom, atom->earliest - 1), &found, error))
            return false;
    for (bool found = true; found && atom->latest < refiner->scope.horizon;)
        if (!seek(refiner, query_not(held_by(task, atom, atom->latest)), &found, error))
            return false;
    return true;
}

static Query *out_of_order(const Task *task, const FirstSteps *a, const FirstSteps *b) {
    Query *const pair[] = {query_atom(task, QUERY_OCCURS, a->fact, a->id, 0),
                           query_atom(task, QUERY_OCCURS, b->fact, b->id, 0)};
    return query_not(query_join(QUERY_BEFORE, pair, COUNT_OF(pair)));
}

/* Settles what precedes the landmark at `rank` in the sequence. Nearer ones go first, as each that
 * does precede it brings its own predecessors along. */
static bool settle_row(const OrderRefiner *refiner, const IdVector *sequence, size_t rank,
                       Error *error) {
    const LandmarkOrder *order = refiner->order;
    const uint32_t b = sequence->items[rank];
    const FirstSteps *atoms = order->landmarks.items;
    Word *proved = bitset_new(order->landmarks.count);
    bool finished = true;
    while (finished && rank-- > 0) {
        const uint32_t a = sequence->items[rank];
        if (!bitset_has(row(order, b), a) || bitset_has(proved, a))
            continue;
        bool broken = false;
        if (atoms[a].latest >= atoms[b].earliest)
            finished = seek(refiner, out_of_order(refiner->inquiry->task, &atoms[a], &atoms[b]),
                            &broken, error);
        if (!broken)
            bitset_unite(proved, row(order, a), order->row_words);
    }
    free(proved);
    return finished;
}

/* Whether no other operator adds the fact, and all of these have its needs for preconditions. */
static bool is_plainly_settled(const OrderRefiner *refiner, size_t b) {
    const LandmarkOrder *order = refiner->order;
    const RelaxedTask *relaxed =
        analysis_relaxed_task(portfolio_analysis(refiner->inquiry->portfolio));
    VECTOR_EACH (id, relaxed->added_by[order->landmarks.items[b].id]) {
        const OperatorId adder = relaxed->operators.items[*id].owner;
        if (!id_list_has(steps_of(&order->achievers[b]), adder))
            return false;
        BITSET_EACH (a, landmark_order_needs(order, b), order->row_words)
            if (!id_list_has(relaxed->task->operators[adder].precondition.positive,
                             order->landmarks.items[a].id))
                return false;
    }
    return true;
}

static Query *achieved_otherwise(const Task *task, const LandmarkOrder *order, size_t b) {
    VECTOR(Query *) steps = {0}, parts = {0};
    VECTOR_EACH (id, order->achievers[b])
        VECTOR_PUSH(steps, query_atom(task, QUERY_NOW, false, *id, 0));
    VECTOR_PUSH(parts, query_join(QUERY_OR, steps.items, steps.count));
    BITSET_EACH (a, landmark_order_needs(order, b), order->row_words)
        VECTOR_PUSH(parts, query_atom(task, QUERY_NOW, true, order->landmarks.items[a].id, 0));
    Query *as_known =
        query_first_after(query_atom(task, QUERY_NOW, true, order->landmarks.items[b].id, 0),
                          query_join(QUERY_AND, parts.items, parts.count));
    VECTOR_FREE(steps);
    VECTOR_FREE(parts);
    return query_not(as_known);
}

static bool refine_achievers(const OrderRefiner *refiner, Error *error) {
    const LandmarkOrder *order = refiner->order;
    bool found, finished = seek(refiner, NULL, &found, error);
    for (size_t b = 0; b < order->landmarks.count; b++) {
        bitset_intersect(landmark_order_needs(order, b), row(order, b), order->row_words);
        for (found = true; finished && found && !is_plainly_settled(refiner, b);)
            finished =
                seek(refiner, achieved_otherwise(refiner->inquiry->task, order, b), &found, error);
    }
    return finished;
}

static bool refine_order(const OrderRefiner *refiner, Error *error) {
    LandmarkOrder *order = refiner->order;
    const size_t count = order->landmarks.count;
    for (size_t b = 0; b < count; b++) {
        order->landmarks.items[b].earliest = NO_ID;
        for (size_t a = 0; a < count; a++)
            bitset_add(row(order, b), a);
    }
    bool found, finished = seek(refiner, NULL, &found, error);
    for (size_t i = 0; finished && i < count; i++)
        finished = widen(refiner, &order->landmarks.items[i], error);
    IdVector sequence = landmark_order_sequence(order);
    for (size_t rank = 0; finished && rank < sequence.count; rank++)
        finished = settle_row(refiner, &sequence, rank, error);
    VECTOR_FREE(sequence);
    return finished;
}

bool landmark_order_find(Inquiry *inquiry, PlanScope scope, PlanSet *set, LandmarkOrder *order,
                         Error *error) {
    const size_t count = order->landmarks.count;
    if (count == 0)
        return true;
    order->row_words = bitset_words(count);
    order->preceding = budget_alloc(inquiry->budget, count * order->row_words, sizeof(Word), error);
    if (!order->preceding)
        return false;
    if (order->landmarks.items->fact) {
        order->achievers = NEW_ARRAY(IdVector, count);
        order->needs = NEW_ARRAY(Word, count * order->row_words);
        for (size_t b = 0; b < count; b++)
            for (size_t a = 0; a < count; a++)
                bitset_add(landmark_order_needs(order, b), a);
    }
    const OrderRefiner refiner = {inquiry, scope, order};
    if (!(set ? planset_first_steps(set, order->landmarks.items, count, order->preceding,
                                    inquiry->budget, error)
              : refine_order(&refiner, error)))
        return false;
    bool read = !order->achievers;
    if (!read && set &&
        !planset_first_achievers(set, order->landmarks.items, count, order->achievers, order->needs,
                                 &read, inquiry->budget, error))
        return false;
    return read || refine_achievers(&refiner, error);
}

void landmark_order_free(LandmarkOrder *order) {
    id_vectors_free(order->achievers, order->landmarks.count);
    free(order->needs);
    VECTOR_FREE(order->landmarks);
    free(order->preceding);
}

static int compare_windows(const void *left, const void *right, void *landmarks) {
    const FirstSteps *a = (const FirstSteps *)landmarks + *(const uint32_t *)left;
    const FirstSteps *b = (const FirstSteps *)landmarks + *(const uint32_t *)right;
    if (a->earliest != b->earliest)
        return a->earliest < b->earliest ? -1 : 1;
    if (a->latest != b->latest)
        return a->latest < b->latest ? -1 : 1;
    return (a > b) - (a < b);
}

IdVector landmark_order_sequence(const LandmarkOrder *order) {
    IdVector sequence = {0};
    for (uint32_t i = 0; i < order->landmarks.count; i++)
        VECTOR_PUSH(sequence, i);
    sort_with(sequence.items, sequence.count, sizeof *sequence.items, compare_windows,
              order->landmarks.items);
    return sequence;
}

Word *landmark_order_direct(const LandmarkOrder *order, size_t landmark) {
    Word *direct = mem_copy(row(order, landmark), order->row_words, sizeof(Word));
    BITSET_EACH (earlier, row(order, landmark), order->row_words)
        bitset_subtract(direct, row(order, earlier), order->row_words);
    return direct;
}
