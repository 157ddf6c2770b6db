#include "explain/plans/links.h"

#include "explain/plans/support.h"
#include "query/trajectory.h"
#include "task/quantity.h"
#include "task/state.h"
#include "task/time/event.h"

typedef struct {
    const Task *task;
    uint32_t length;
    Word *states;       /* after each step */
    IdVector *writers;  /* steps, by fact */
    IdVector *updaters; /* steps, by fluent */
    Word *earlier;      /* for each step and the goal, a row of the steps that must precede it */
    size_t row_words;
} Deorderer;

static Word *state_after(const Deorderer *deorderer, uint32_t step) {
    return deorderer->states + step * state_words(deorderer->task);
}

static Word *row_of(const Deorderer *deorderer, uint32_t step) {
    return deorderer->earlier + step * deorderer->row_words;
}

/* The two keep the order that they have. */
static void keep_order(Deorderer *deorderer, uint32_t a, uint32_t b) {
    if (a && b && a != b)
        bitset_add(row_of(deorderer, a > b ? a : b), a > b ? b : a);
}

static void note_writes(Deorderer *deorderer, uint32_t step, IdList adds, IdList deletes) {
    VECTOR_EACH (fact, adds)
        VECTOR_PUSH(deorderer->writers[*fact], step);
    VECTOR_EACH (fact, deletes)
        VECTOR_PUSH(deorderer->writers[*fact], step);
}

static void take_step(Deorderer *deorderer, uint32_t step, OperatorId id) {
    const Task *task = deorderer->task;
    const Word *before = state_after(deorderer, step - 1);
    /* A trajectory constraint may speak of any state on the way. */
    for (uint32_t other = 1; task->constraint_count && other <= deorderer->length; other++)
        keep_order(deorderer, step, other);
    const Operator *op = &task->operators[id];
    state_apply(task, id, before, state_after(deorderer, step));
    note_writes(deorderer, step, op->adds, op->deletes);
    for (uint32_t i = 0; i < op->effect_count; i++)
        if (condition_holds(task, &op->effects[i].condition, before))
            note_writes(deorderer, step, op->effects[i].adds, op->effects[i].deletes);
    for (uint32_t i = 0; i < op->update_count; i++) {
        IdVector *updaters = &deorderer->updaters[op->updates[i].fluent];
        if (updaters->count && op->updates[i].value != op->event)
            keep_order(deorderer, VECTOR_LAST(*updaters), step);
        VECTOR_PUSH(*updaters, step);
    }
}

/* Finds the earliest step from which the fact has its value all the way to `user`, and keeps every
 * step that gives it the other value out from between them. */
static CausalLink protect(Deorderer *deorderer, FactId fact, uint32_t user) {
    const bool value = bitset_has(state_after(deorderer, user - 1), fact);
    uint32_t supplier = 0;
    VECTOR_EACH (step, deorderer->writers[fact])
        if (*step < user && bitset_has(state_after(deorderer, *step - 1), fact) != value)
            supplier = *step;
    keep_order(deorderer, supplier, user);
    VECTOR_EACH (step, deorderer->writers[fact])
        if (bitset_has(state_after(deorderer, *step), fact) != value)
            keep_order(deorderer, *step, *step < user ? supplier : user);
    return (CausalLink){supplier, user, fact, !value};
}

static void protect_support(Deorderer *deorderer, const Support *support, uint32_t user,
                            Deordering *result) {
    for (size_t i = 0; i < support->facts.count; i++) {
        const CausalLink link = protect(deorderer, support->facts.items[i], user);
        if (i < support->needed && !fact_is_internal(deorderer->task, link.fact))
            VECTOR_PUSH(result->links, link);
    }
    VECTOR_EACH (fluent, support->fluents)
        VECTOR_EACH (step, deorderer->updaters[*fluent])
            keep_order(deorderer, *step, user);
}

/* Turns the step's row into all that precede it, and keeps the orderings that this needs. */
static void reduce_row(Deorderer *deorderer, uint32_t step, Deordering *result) {
    Word *row = row_of(deorderer, step), *implied = row_of(deorderer, 0);
    const size_t first = result->orderings.count;
    uint32_t stage = 0;
    memset(implied, 0, deorderer->row_words * sizeof *implied);
    for (uint32_t other = step; --other;)
        if (bitset_has(row, other) && !bitset_has(implied, other))
            bitset_unite(implied, row_of(deorderer, other), deorderer->row_words);
    bitset_subtract(row, implied, deorderer->row_words);
    BITSET_EACH (other, row, deorderer->row_words)
        VECTOR_PUSH(result->orderings, (Arc){(uint32_t)other, step});
    bitset_unite(row, implied, deorderer->row_words);
    for (size_t i = first; i < result->orderings.count; i++) {
        const uint32_t before = result->stages.items[result->orderings.items[i].from - 1];
        stage = before > stage ? before : stage;
    }
    VECTOR_PUSH(result->stages, stage + 1);
}

static bool find_orderings(Deorderer *deorderer, const Plan *steps, Budget *budget,
                           Deordering *result, Error *error) {
    const Task *task = deorderer->task;
    const uint32_t length = deorderer->length;
    bool done = true;
    memcpy(deorderer->states, task->initial_state, state_words(task) * sizeof(Word));
    for (uint32_t step = 1; step <= length && (done = budget_poll(budget, error)); step++)
        take_step(deorderer, step, steps->items[step - 1]);
    Support support = support_new(task);
    for (uint32_t step = 1; done && step <= length && (done = budget_poll(budget, error)); step++) {
        support_of_step(&support, steps->items[step - 1], state_after(deorderer, step - 1));
        protect_support(deorderer, &support, step, result);
    }
    if (done) {
        support_of_goal(&support, state_after(deorderer, length));
        protect_support(deorderer, &support, length + 1, result);
        result->is_plan = condition_holds(task, &task->goal, state_after(deorderer, length)) &&
                          trajectory_is_kept(task, steps);
    }
    support_free(&support);
    for (uint32_t step = 1; done && step <= length && (done = budget_poll(budget, error)); step++)
        reduce_row(deorderer, step, result);
    return done;
}

bool deorder(const Task *task, const Plan *steps, Budget *budget, Deordering *result,
             Error *error) {
    const size_t rows = steps->count + 2;
    Deorderer deorderer = {.task = task,
                           .length = (uint32_t)steps->count,
                           .writers = NEW_ARRAY(IdVector, task->fact_count),
                           .updaters = NEW_ARRAY(IdVector, task->fluent_count),
                           .row_words = bitset_words(rows)};
    *result = (Deordering){0};
    deorderer.states = budget_alloc(budget, rows, state_words(task) * sizeof(Word), error);
    if (deorderer.states)
        deorderer.earlier = budget_alloc(budget, rows, deorderer.row_words * sizeof(Word), error);
    const bool done = deorderer.earlier && find_orderings(&deorderer, steps, budget, result, error);
    free(deorderer.states);
    free(deorderer.earlier);
    id_vectors_free(deorderer.writers, task->fact_count);
    id_vectors_free(deorderer.updaters, task->fluent_count);
    return done;
}

void deordering_free(Deordering *deordering) {
    VECTOR_FREE(deordering->links);
    VECTOR_FREE(deordering->orderings);
    VECTOR_FREE(deordering->stages);
}
