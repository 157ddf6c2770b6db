/* Ground function terms and numeric expressions, and what one step does to them. */
#include "read/ground/grounder.h"

#include <string.h>

Rational ground_number(Grounder *grounder, const char *text) {
    Numbers *numbers = &grounder->numbers;
    const uint32_t id = intern_string(&numbers->spellings, text);
    if (id == numbers->spelt.count) {
        Rational number = RATIONAL_UNDEFINED;
        rational_parse(grounder->builder.quantities.rationals, text, strlen(text), &number);
        VECTOR_PUSH(numbers->spelt, number);
    }
    return numbers->spelt.items[id];
}

uint32_t ground_term(Grounder *grounder, const LiftedAtom *term) {
    uint32_t *key = grounder->database.key;
    const uint32_t id = intern(&grounder->builder.vocabulary.term_keys, key,
                               atom_key(term, grounder->joiner.binding.items, key));
    if (id == grounder->numbers.terms.count) {
        /* Models often leave the cost without a value, and planners take it to be 0. */
        const bool is_cost = term->predicate == grounder->numbers.total_cost;
        VECTOR_PUSH(grounder->numbers.terms,
                    (FunctionTerm){is_cost ? rational_of(0) : RATIONAL_UNDEFINED, NO_ID});
    }
    return id;
}

void prepare_numbers(Grounder *grounder) {
    const Model *model = grounder->model;
    QuantityPool *pool = &grounder->builder.quantities;
    *pool = (QuantityPool){.formulas = &grounder->builder.pool, .rationals = rational_table_new()};
    grounder->numbers.total_cost = NO_ID;
    for (uint32_t id = 0; id < model->functions.count; id++)
        if (function_is_total_cost(&model->functions.items[id]))
            grounder->numbers.total_cost = id;
    VECTOR_EACH (value, model->values) {
        const uint32_t id = ground_term(grounder, &value->term);
        grounder->numbers.terms.items[id].initial = ground_number(grounder, value->number);
    }
    if (grounder->numbers.total_cost != NO_ID)
        ground_term(grounder, &(LiftedAtom){.predicate = grounder->numbers.total_cost});
}

bool function_is_untracked(const Predicate *function) {
    const unsigned assigned = 1U << UPDATE_ASSIGN;
    /* With both kinds of update, whether it has a value yet decides which steps can be taken. */
    return function->updates && !function->is_read &&
           (function->updates == assigned || !(function->updates & assigned));
}

static const Quantity *push_fluent(Grounder *grounder, AtomName name, Rational initial,
                                   Place place) {
    QuantityPool *pool = &grounder->builder.quantities;
    VECTOR_PUSH(grounder->numbers.fluents, name);
    VECTOR_PUSH(pool->initial, initial);
    if (pool->initial.count > LIMIT_FLUENTS)
        report_limit(grounder->log, place, "the task has more numeric fluents than the limit of %d",
                     LIMIT_FLUENTS);
    return pool_fluent(pool, (FluentId)pool->initial.count - 1);
}

const Quantity *add_internal_fluent(Grounder *grounder, const char *text, Rational initial,
                                    Place place) {
    return push_fluent(grounder, (AtomName){text, .symbol = NO_ID}, initial, place);
}

static void add_fluent(Grounder *grounder, const LiftedAtom *term, uint32_t id) {
    TaskBuilder *builder = &grounder->builder;
    Text text = {0};
    model_write_function(grounder->model, NULL, term, grounder->joiner.binding.items, &text);
    const AtomName name = {arena_strdup(&builder->arena, text.items), term->predicate,
                           key_arguments(&builder->vocabulary.term_keys, id)};
    FunctionTerm *known = &grounder->numbers.terms.items[id];
    known->fluent = push_fluent(grounder, name, known->initial, term->place)->fluent;
    text_free(&text);
}

/* A table with gaps is a usual way to rule out some comparisons, so those need no warning. */
static void warn_of_no_value(Grounder *grounder, const LiftedAtom *term, NumberUse use) {
    if (grounder->numbers.warned ||
        (use == USE_COMPARED && !grounder->model->functions.items[term->predicate].updates))
        return;
    grounder->numbers.warned = true;
    Text text = {0};
    model_write_function(grounder->model, NULL, term, grounder->joiner.binding.items, &text);
    report_warning(grounder->log, term->place,
                   use != USE_NEEDED
                       ? "the initial state gives no value to %s, so a comparison with it "
                         "is not true, and nor is its negation"
                       : "the initial state gives no value to %s, so a step that needs it "
                         "cannot be taken",
                   text.items);
    text_free(&text);
}

static const Quantity *term_quantity(Grounder *grounder, const LiftedAtom *term, NumberUse use) {
    const Predicate *function = &grounder->model->functions.items[term->predicate];
    const uint32_t id = ground_term(grounder, term);
    const FunctionTerm *known = &grounder->numbers.terms.items[id];
    const bool stays_undefined = !known->initial && !(function->updates & 1U << UPDATE_ASSIGN);
    if (stays_undefined)
        warn_of_no_value(grounder, term, use);
    if (stays_undefined || !function->updates || function_is_untracked(function))
        return pool_number(&grounder->builder.quantities, known->initial);
    if (known->fluent == NO_ID)
        add_fluent(grounder, term, id);
    return pool_fluent(&grounder->builder.quantities, known->fluent);
}

const Quantity *ground_quantity(Grounder *grounder, const LiftedQuantity *quantity, NumberUse use) {
    QuantityPool *pool = &grounder->builder.quantities;
    if (quantity->kind == LIFTED_NUMBER)
        return pool_number(pool, ground_number(grounder, quantity->number));
    if (quantity->kind == LIFTED_FUNCTION)
        return term_quantity(grounder, &quantity->function, use);
    if (quantity->kind == LIFTED_DURATION)
        return grounder->numbers.duration;
    const Quantity *result =
        quantity->operands.count == 1 ? pool_number(pool, rational_of(0)) : NULL;
    VECTOR_EACH (operand, quantity->operands) {
        const Quantity *next = ground_quantity(grounder, operand, use);
        result = result ? pool_arithmetic(pool, quantity->operation, result, next) : next;
    }
    return result;
}

/* ---- Updates ---- */

GroundUpdate ground_update(Grounder *grounder, const LiftedUpdate *update, FormulaId condition) {
    return (GroundUpdate){.term = ground_term(grounder, &update->target),
                          .kind = update->kind,
                          .condition = condition,
                          .target = term_quantity(grounder, &update->target, USE_NEEDED),
                          .amount = ground_quantity(grounder, &update->amount, USE_NEEDED)};
}

/* Among the first `count`; NULL if none of them changes the fluent. */
static Update *find_update(const Updates *updates, size_t count, const Quantity *fluent) {
    for (size_t i = 0; i < count; i++)
        if (updates->items[i].fluent == fluent->fluent)
            return &updates->items[i];
    return NULL;
}

const Quantity *updated_value(const Updates *updates, const Quantity *fluent) {
    const Update *update = find_update(updates, updates->count, fluent);
    return update ? update->value : fluent;
}

static int compare_updates(const void *left, const void *right) {
    const GroundUpdate *a = left, *b = right;
    if (a->term != b->term)
        return a->term < b->term ? -1 : 1;
    if (a->kind != b->kind)
        return a->kind < b->kind ? -1 : 1;
    return (a->position > b->position) - (a->position < b->position);
}

/* Only increases and decreases add up, and assignments must agree. */
static FormulaId compatible(QuantityPool *pool, const GroundUpdate *a, const GroundUpdate *b) {
    const bool assigned = a->kind == UPDATE_ASSIGN && b->kind == UPDATE_ASSIGN;
    return pool_implies(pool->formulas, pool_and(pool->formulas, a->condition, b->condition),
                        assigned ? pool_compare(pool, RELATION_EQUAL, a->amount, b->amount)
                                 : FORMULA_FALSE);
}

static void require(IdVector *required, FormulaId formula) {
    if (formula != FORMULA_TRUE)
        VECTOR_PUSH(*required, formula);
}

/* The value after all updates of one term, of which the increases and decreases come first. */
static const Quantity *combine_updates(Grounder *grounder, const GroundUpdate *first,
                                       const GroundUpdate *end, const Quantity *before,
                                       IdVector *required) {
    QuantityPool *pool = &grounder->builder.quantities;
    const Quantity *value = before;
    for (const GroundUpdate *update = first; update != end; update++) {
        const Arithmetic operation = (Arithmetic)update->kind;
        const Quantity *alone = update->kind == UPDATE_ASSIGN
                                    ? update->amount
                                    : pool_arithmetic(pool, operation, before, update->amount);
        require(required,
                pool_implies(pool->formulas, update->condition, pool_defined(pool, alone)));
        if (update->kind > UPDATE_DECREASE) {
            for (const GroundUpdate *other = first;
                 other != update && diagnostics_going(grounder->log); other++)
                require(required, compatible(pool, other, update));
            value = pool_if(pool, update->condition, alone, value);
        } else if (first->target->kind == QUANTITY_FLUENT) {
            const Quantity *zero = pool_number(pool, rational_of(0));
            value = pool_arithmetic(pool, operation, value,
                                    pool_if(pool, update->condition, update->amount, zero));
        }
    }
    return value;
}

void settle_updates(Grounder *grounder, GroundUpdates *pending, Updates *updates,
                    IdVector *required) {
    for (uint32_t i = 0; i < pending->count; i++)
        pending->items[i].position = i;
    if (pending->count > 1)
        qsort(pending->items, pending->count, sizeof *pending->items, compare_updates);
    const size_t earlier = updates->count;
    for (size_t first = 0, end = 0; first < pending->count; first = end) {
        const Quantity *target = pending->items[first].target;
        while (end < pending->count && pending->items[end].term == pending->items[first].term)
            end++;
        const bool tracked = target->kind == QUANTITY_FLUENT;
        Update *known = tracked ? find_update(updates, earlier, target) : NULL;
        const Quantity *value =
            combine_updates(grounder, pending->items + first, pending->items + end,
                            known ? known->value : target, required);
        if (known)
            known->value = value;
        else if (tracked)
            VECTOR_PUSH(*updates, (Update){target->fluent, value});
    }
    pending->count = 0;
}

/* A replay shows these too, though none of its steps may touch them. */
static void keep_all_fluents(Grounder *grounder) {
    VECTOR_EACH (value, grounder->model->values) {
        const Predicate *function = &grounder->model->functions.items[value->term.predicate];
        if (function->updates && !function_is_untracked(function) &&
            grounder->numbers.fluents.count < LIMIT_FLUENTS)
            ground_quantity(grounder, &(LiftedQuantity){LIFTED_FUNCTION, .function = value->term},
                            USE_NEEDED);
    }
}

void finish_numbers(Grounder *grounder) {
    if (grounder->steps)
        keep_all_fluents(grounder);
    TaskBuilder *builder = &grounder->builder;
    const char *fault = rational_take_fault(builder->quantities.rationals);
    if (fault)
        report_limit(grounder->log, grounder->model->problem_place, "%s", fault);
    else if (builder->quantities.too_deep)
        report_limit(grounder->log, grounder->model->domain_place,
                     "a ground numeric expression has more operations than the limit of %d",
                     LIMIT_QUANTITY_DEPTH);
    builder->vocabulary.terms = ARENA_KEEP(&builder->arena, grounder->numbers.terms);
    builder->task.fluents = ARENA_KEEP(&builder->arena, grounder->numbers.fluents);
    builder->task.fluent_count = (uint32_t)grounder->numbers.fluents.count;
}

void numbers_free(Numbers *numbers) {
    intern_free(&numbers->spellings);
    free(numbers->spelt.items);
    free(numbers->terms.items);
    free(numbers->fluents.items);
}
