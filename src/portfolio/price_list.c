#include "portfolio/price_list.h"

#include "analysis/symmetry/stabiliser.h"
#include "search/plan_pool.h"
#include "task/state.h"

static void row_free(ListRow *row) {
    if (!row->record)
        return;
    normal_scope_free(row->record->scope);
    knowledge_free(&row->record->knowledge);
    free(row->record);
}

void price_list_free(PriceList *list) {
    if (!list)
        return;
    row_free(&list->whole);
    VECTOR_EACH (row, list->rows)
        row_free(row);
    VECTOR_FREE(list->rows);
    VECTOR_FREE(list->prefix);
    normal_scope_free(list->scope);
    normal_scope_free(list->unfixed);
    free(list->counted_key);
    next_steps_free(&list->counts);
    error_clear(&list->limit);
    free(list);
}

static int compare_with_row(const void *id, const void *row) {
    const OperatorId a = *(const OperatorId *)id, b = ((const ListRow *)row)->id;
    return (a > b) - (a < b);
}

static ListRow *find_row(const PriceList *list, OperatorId id) {
    return list->rows.count
               ? bsearch(&id, list->rows.items, list->rows.count, sizeof(ListRow), compare_with_row)
               : NULL;
}

OperatorId operator_asked(const Query *query, uint32_t step) {
    const bool fits =
        step ? query->kind == QUERY_AT_STEP && query->step == step : query->kind == QUERY_OCCURS;
    return fits && !query->atoms.facts && query->atoms.ids.count == 1 ? query->atoms.ids.items[0]
                                                                      : NO_ID;
}

void price_list_tell(const PriceList *list, ScopeRecord *record) {
    const Constraints own = record->scope->plans.constraints;
    if (!list || own.count != list->scope->plans.constraints.count + 1)
        return;
    const ListRow *row = find_row(list, operator_asked(own.items[own.count - 1], list->step));
    if (!row || !scope_within((PlanScope){0, {own.items, own.count - 1}}, list->scope->plans))
        return;
    knowledge_raise(&record->knowledge, row->price);
    if (row->record)
        knowledge_add_plans_of(&record->knowledge, &row->record->knowledge);
}

/* ---- What the rows tell each other ---- */

Knowledge *price_row_knowledge(const PriceList *list, ListRow *row) {
    if (!row->record) {
        row->record = NEW(ScopeRecord);
        row->record->knowledge = knowledge_new(list->task, NULL);
    }
    return &row->record->knowledge;
}

void price_row_update(PriceList *list, ListRow *row) {
    price_merge(&row->price, knowledge_price(price_row_knowledge(list, row)));
    if (row == &list->whole)
        return;
    knowledge_add_plans_of(price_row_knowledge(list, &list->whole), price_row_knowledge(list, row));
    price_row_update(list, &list->whole);
}

void price_row_add_plan(PriceList *list, ListRow *row, const Plan *plan) {
    knowledge_add_plan(price_row_knowledge(list, row), plan);
    price_row_update(list, row);
}

/* A place in a plan. */
typedef struct {
    IdList before, after;
    const Word *state;
} Gap;

/* Offers the row the plan with some steps in the gap. Later steps that no longer apply are left
 * out, and so is the first that is `skipped`. */
static void try_plan(PriceList *list, ListRow *row, Gap gap, IdList steps, OperatorId skipped) {
    const Task *task = list->task;
    Plan rest = {0}, plan = {0};
    plan_set(&rest, steps);
    VECTOR_EACH (op, gap.after) {
        if (*op == skipped)
            skipped = NO_ID;
        else
            VECTOR_PUSH(rest, *op);
    }
    plan_set(&plan, gap.before);
    Word *state = state_copy(task, gap.state), *next = state_copy(task, state);
    ticks_add(100 * rest.count);
    VECTOR_EACH (op, rest)
        if (condition_holds(task, &task->operators[*op].precondition, state)) {
            state_apply(task, *op, state, next);
            memcpy(state, next, state_words(task) * sizeof *state);
            VECTOR_PUSH(plan, *op);
        }
    if (condition_holds(task, &task->goal, state) && scope_admits(task, list->scope->plans, &plan))
        price_row_add_plan(list, row, &plan);
    free(state);
    free(next);
    VECTOR_FREE(plan);
    VECTOR_FREE(rest);
}

/* Tries to move the row's operator up into the gap, and to insert it there: alone, and with a step
 * that undoes it. */
static void fill_gap(PriceList *list, ListRow *row, Gap gap) {
    const Task *task = list->task;
    try_plan(list, row, gap, (IdList){&row->id, 1}, row->id);
    try_plan(list, row, gap, (IdList){&row->id, 1}, NO_ID);
    if (row->price.by[MEASURE_LENGTH].at_most <= gap.before.count + gap.after.count + 2 &&
        !task->has_costs)
        return;
    Word *done = state_copy(task, gap.state), *undone = state_copy(task, gap.state);
    state_apply(task, row->id, gap.state, done);
    IdVector applicable = {0};
    applicable_operators(analysis_successor_generator(list->analysis), task, done, &applicable);
    ticks_add(50 * applicable.count);
    VECTOR_EACH (op, applicable) {
        state_apply(task, *op, done, undone);
        if (memcmp(undone, gap.state, fact_words(task) * sizeof(Word)) == 0)
            try_plan(list, row, gap, (IdList){(OperatorId[]){row->id, *op}, 2}, NO_ID);
    }
    VECTOR_FREE(applicable);
    free(done);
    free(undone);
}

/* At the first place after the fixed steps at which the operator applies. */
static void work_into_plan(PriceList *list, ListRow *row, IdList plan, const Word *states) {
    const Task *task = list->task;
    size_t taken = list->step ? list->prefix.count : list->scope->prefix.count;
    while (taken <= plan.count && !condition_holds(task, &task->operators[row->id].precondition,
                                                   states + taken * state_words(task)))
        taken++;
    ticks_add(10 * taken);
    if (taken <= plan.count)
        fill_gap(list, row,
                 (Gap){{plan.items, (uint32_t)taken},
                       steps_after(plan, taken),
                       states + taken * state_words(task)});
}

static void spread_best_plan(PriceList *list, Measure measure, Budget *budget) {
    const Knowledge *known = price_row_knowledge(list, &list->whole);
    const Cost best = measure == MEASURE_COST ? known->cost_at_most
                      : known->witness.exists ? (Cost)known->witness.plan.count
                                              : NO_PRICE;
    if (best >= list->spread.by[measure].at_most)
        return;
    Plan plan = {0};
    plan_set(&plan, steps_of(measure == MEASURE_COST ? &known->cheapest : &known->witness.plan));
    Word *states = plan_states(list->task, &plan);
    Error stop = {0};
    VECTOR_EACH (row, list->rows)
        if (price_row_is_due(row, measure) && !stop.kind && budget_poll(budget, &stop))
            work_into_plan(list, row, steps_of(&plan), states);
    if (!stop.kind)
        price_lower(&list->spread, measure, best);
    error_clear(&stop);
    free(states);
    VECTOR_FREE(plan);
}

/* No row beats the whole. Among next steps, the whole is the best row unless it ends here. */
size_t price_list_share(PriceList *list, Budget *budget) {
    Price *whole = &list->whole.price;
    size_t open = 0;
    MEASURES_EACH(measure, list->task) {
        spread_best_plan(list, measure, budget);
        Cost least = whole->by[measure].at_most;
        VECTOR_EACH (row, list->rows) {
            if (row->twin) {
                price_merge(&row->twin->price, row->price);
                price_merge(&row->price, row->twin->price);
            }
            price_raise(&row->price, measure, whole->by[measure].at_least);
            least = least_cost(least, row->price.by[measure].at_least);
            open += price_row_is_due(row, measure);
        }
        if (list->step)
            price_raise(whole, measure, least);
        open += price_is_open(whole, measure);
    }
    ticks_add(10 * list->rows.count);
    return open;
}

void price_list_find_twins(PriceList *list) {
    OperatorId *firsts = interchangeable_atoms(analysis_symmetry(list->analysis),
                                               list->scope->plans.constraints, false);
    VECTOR_EACH (row, list->rows)
        if (firsts[row->id] != row->id)
            row->twin = find_row(list, firsts[row->id]);
    list->has_twins = true;
    free(firsts);
}
