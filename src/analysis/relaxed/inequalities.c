#include "analysis/relaxed/inequalities.h"

#include "base/ticks.h"
#include "task/state.h"

#include <math.h>

/* Where many operators change a fluent and each compares it with a number of its own, the pairs of
 * an operator and an inequality grow quadratically. */
enum { FREE_PAIRS = 50000, PAIRS_PER_OPERATOR = 32 };
enum { MOST_REPEATS = 1 << 16 };

typedef struct {
    const Task *task;
    VECTOR(Inequality) found;
    Interner keys;
    Digraph updaters; /* from each fluent to operators */
    size_t pairs_left;
    LinearForm form;
    VECTOR(Word) key;
} Subgoaling;

/* What precedes the terms in a key. */
enum { KEY_CONSTANT, KEY_FLAGS, KEY_LARGER, KEY_SMALLER, KEY_TERMS };

static Digraph find_updaters(const Task *task) {
    ArcVector arcs = {0};
    for (OperatorId id = 0; id < task->operator_count; id++)
        for (uint32_t i = 0; i < task->operators[id].update_count; i++)
            VECTOR_PUSH(arcs, (Arc){task->operators[id].updates[i].fluent, id});
    return digraph_take(task->fluent_count, &arcs);
}

/* Completes the inequality by the form at hand. NO_ID if it would make too many pairs. */
static uint32_t number_inequality(Subgoaling *work, Inequality inequality) {
    const LinearForm *form = &work->form;
    const size_t words = KEY_TERMS + 2 * form->terms.count;
    Word *key = VECTOR_RESERVE(work->key, words);
    key[KEY_CONSTANT] = inequality.constant = form->constant;
    key[KEY_FLAGS] = 2U * inequality.is_strict + inequality.holds_undefined;
    key[KEY_LARGER] = (uintptr_t)inequality.larger;
    key[KEY_SMALLER] = (uintptr_t)inequality.smaller;
    size_t pairs = 0;
    for (size_t i = 0; i < form->terms.count; i++) {
        memcpy(key + KEY_TERMS + 2 * i, &form->terms.items[i], sizeof(LinearTerm));
        pairs += arcs_from(&work->updaters, (FluentId)form->terms.items[i].fluent).count;
    }
    uint32_t id = intern_find(&work->keys, key, words * sizeof *key);
    if (id != NO_ID || pairs > work->pairs_left)
        return id;
    work->pairs_left -= pairs;
    id = intern(&work->keys, key, words * sizeof *key);
    inequality.terms.items =
        (const LinearTerm *)((const Word *)intern_key(&work->keys, id) + KEY_TERMS);
    inequality.terms.count = form->terms.count;
    VECTOR_PUSH(work->found, inequality);
    return id;
}

static ComparisonParts split(Subgoaling *work, const Comparison *comparison) {
    const Task *task = work->task;
    const Relation relation = comparison->relation;
    const bool negated = comparison->negated;
    const Quantity *const sides[] = {comparison->left, comparison->right};
    ComparisonParts parts = {0};
    for (int larger = 0; larger < 2; larger++) {
        if (relation != RELATION_EQUAL && ((relation < RELATION_EQUAL) != negated) != larger)
            continue;
        linear_clear(&work->form);
        linear_add(task, &work->form, sides[larger], rational_of(1));
        linear_add(task, &work->form, sides[!larger], rational_of(-1));
        const bool is_linear = linear_is_defined(&work->form);
        const Inequality inequality = {
            .larger = is_linear ? NULL : sides[larger],
            .smaller = is_linear ? NULL : sides[!larger],
            .is_strict = (relation == RELATION_LESS || relation == RELATION_GREATER) != negated,
            .holds_undefined = negated};
        const uint32_t id = work->form.is_inexact ? NO_ID : number_inequality(work, inequality);
        if (id == NO_ID)
            return (ComparisonParts){0};
        parts.items[parts.count++] = id;
    }
    return parts;
}

/* The operator's value for the fluent, or NULL if it leaves that alone. */
static const Quantity *update_of(const Operator *op, uint64_t fluent) {
    for (uint32_t i = 0; i < op->update_count; i++)
        if (op->updates[i].fluent == fluent)
            return op->updates[i].value;
    return NULL;
}

static bool only_shifts(const Quantity *value, uint64_t fluent) {
    while (value->kind == QUANTITY_ARITHMETIC && value->operation <= ARITHMETIC_SUBTRACT)
        value = value->left;
    return value->kind == QUANTITY_FLUENT && value->fluent == fluent;
}

/* Makes the form at hand an upper bound on what a step adds to the slack. False if it finds none,
 * or the step may be the first to give a value to one of the fluents. */
static bool bound_gain(Subgoaling *work, const Inequality *inequality, const Operator *op) {
    const Task *task = work->task;
    linear_clear(&work->form);
    VECTOR_EACH (term, inequality->terms) {
        const Quantity *value = update_of(op, term->fluent);
        if (!value)
            continue;
        const Quantity before = {.kind = QUANTITY_FLUENT, .fluent = (FluentId)term->fluent};
        if (!quantity_value(task, &before, task->initial_state) &&
            !only_shifts(value, term->fluent))
            return false;
        linear_add(task, &work->form, value, term->weight);
        linear_add(
            task, &work->form, &before,
            rational_combine(task->rationals, ARITHMETIC_SUBTRACT, rational_of(0), term->weight));
    }
    linear_compact(&work->form);
    return linear_is_defined(&work->form);
}

static void find_achievers(Subgoaling *work, size_t id, bool with_enablers) {
    RationalTable *table = work->task->rationals;
    Inequality inequality = work->found.items[id]; /* which new enablers may move */
    IdVector updaters = {0};
    VECTOR_EACH (term, inequality.terms) {
        const IdList more = arcs_from(&work->updaters, (FluentId)term->fluent);
        VECTOR_APPEND(updaters, more);
    }
    ids_sort_unique(&updaters);
    ticks_add(100 + 100 * updaters.count);
    inequality.most_gain = rational_of(0);
    VECTOR_EACH (op, updaters) {
        const bool is_bounded = bound_gain(work, &inequality, &work->task->operators[*op]);
        const Rational gain = work->form.constant;
        NumericAchiever achiever = {*op, .enabler = NO_ID};
        if (!is_bounded || work->form.terms.count) {
            inequality.most_gain = RATIONAL_UNDEFINED;
            if (is_bounded && with_enablers)
                achiever.enabler = number_inequality(work, (Inequality){.is_strict = true});
        } else if (rational_compare(table, RELATION_GREATER, gain, rational_of(0))) {
            achiever.gain = rational_approximate(table, gain);
            if (rational_compare(table, RELATION_GREATER, gain, inequality.most_gain))
                inequality.most_gain = gain;
        } else {
            continue;
        }
        VECTOR_PUSH(inequality.achievers, achiever);
    }
    VECTOR_FREE(updaters);
    work->found.items[id] = inequality;
}

Inequalities inequalities_of(const Task *task) {
    if (task->formula_count <= FORMULA_FALSE + 1)
        return (Inequalities){0};
    Subgoaling work = {task, .updaters = find_updaters(task),
                       .pairs_left =
                           FREE_PAIRS + PAIRS_PER_OPERATOR * (size_t)task->operator_count};
    ComparisonParts *parts = NEW_ARRAY(ComparisonParts, task->formula_count);
    for (FormulaId id = 0; id < task->formula_count; id++)
        if (task->formulas[id].comparison)
            parts[id] = split(&work, task->formulas[id].comparison);
    for (size_t id = 0, first_enabler = work.found.count; id < work.found.count; id++)
        find_achievers(&work, id, id < first_enabler);
    digraph_free(&work.updaters);
    VECTOR_FREE(work.form.terms);
    VECTOR_FREE(work.key);
    return (Inequalities){work.found.items, work.found.count, parts, work.keys};
}

void inequalities_free(Inequalities *inequalities) {
    VECTOR_EACH (inequality, *inequalities)
        VECTOR_FREE(inequality->achievers);
    free(inequalities->items);
    free(inequalities->parts);
    intern_free(&inequalities->keys);
}

/* ---- In a state ---- */

Rational inequality_slack(const Task *task, const Inequality *inequality, const Word *state) {
    RationalTable *table = task->rationals;
    ticks_add(10 + 10 * inequality->terms.count);
    if (inequality->larger)
        return rational_combine(table, ARITHMETIC_SUBTRACT,
                                quantity_value(task, inequality->larger, state),
                                quantity_value(task, inequality->smaller, state));
    const Rational *values = state + fact_words(task);
    Rational sum = inequality->constant;
    VECTOR_EACH (term, inequality->terms)
        sum = rational_combine(
            table, ARITHMETIC_ADD, sum,
            rational_combine(table, ARITHMETIC_MULTIPLY, term->weight, values[term->fluent]));
    return sum;
}

bool inequality_holds(const Task *task, const Inequality *inequality, Rational slack) {
    /* A slack past the limit on digits must not pass for a dead end. */
    return slack ? rational_compare(task->rationals,
                                    inequality->is_strict ? RELATION_GREATER : RELATION_AT_LEAST,
                                    slack, rational_of(0))
                 : inequality->holds_undefined || rational_has_fault(task->rationals);
}

static int compare_to_achiever(const void *key, const void *item) {
    const OperatorId a = *(const OperatorId *)key, b = ((const NumericAchiever *)item)->op;
    return (a > b) - (a < b);
}

const NumericAchiever *inequality_achiever(const Inequality *inequality, OperatorId op) {
    return bsearch(&op, inequality->achievers.items, inequality->achievers.count,
                   sizeof(NumericAchiever), compare_to_achiever);
}

/* The whole steps for a distance that is measured in steps, and is NaN if it is unknown. */
static uint32_t whole_steps(const Inequality *inequality, double distance) {
    const double steps = inequality->is_strict ? floor(distance) + 1 : ceil(distance);
    return steps > MOST_REPEATS ? MOST_REPEATS : steps > 1 ? (uint32_t)steps : 1;
}

uint32_t inequality_least_repeats(const Task *task, const Inequality *inequality, Rational slack) {
    if (!rational_compare(task->rationals, RELATION_LESS, slack, rational_of(0)))
        return 1;
    const Rational distance =
        rational_combine(task->rationals, ARITHMETIC_DIVIDE, slack, inequality->most_gain);
    return whole_steps(inequality, -rational_approximate(task->rationals, distance));
}

/* After a step of `op`, or in the state itself if that is NULL. The step need not apply, and so its
 * exact values might break a limit that no real step does. */
static double guess_value(const Task *task, const Quantity *quantity, const Operator *op,
                          const Word *state) {
    ticks_add(8);
    const Quantity *update =
        op && quantity->kind == QUANTITY_FLUENT ? update_of(op, quantity->fluent) : NULL;
    if (update)
        return guess_value(task, update, NULL, state);
    if (quantity->kind == QUANTITY_IF)
        return guess_value(task,
                           formula_holds(task, quantity->condition, state) ? quantity->left
                                                                           : quantity->right,
                           op, state);
    if (quantity->kind != QUANTITY_ARITHMETIC)
        return quantity->left
                   ? NAN
                   : rational_approximate(task->rationals, quantity_value(task, quantity, state));
    const double left = guess_value(task, quantity->left, op, state),
                 right = guess_value(task, quantity->right, op, state);
    const double results[] = {left + right, left - right, left * right, right ? left / right : NAN};
    return results[quantity->operation];
}

static double guess_slack_after(const Task *task, const Inequality *inequality, const Operator *op,
                                const Word *state) {
    if (inequality->larger)
        return guess_value(task, inequality->larger, op, state) -
               guess_value(task, inequality->smaller, op, state);
    double sum = rational_approximate(task->rationals, inequality->constant);
    VECTOR_EACH (term, inequality->terms) {
        const Quantity fluent = {.kind = QUANTITY_FLUENT, .fluent = (FluentId)term->fluent};
        sum += rational_approximate(task->rationals, term->weight) *
               guess_value(task, &fluent, op, state);
    }
    return sum;
}

uint32_t inequality_repeats(const Task *task, const Inequality *inequality, Rational slack,
                            const NumericAchiever *achiever, const Word *state) {
    /* Keeps rounding from adding a step. */
    static const double TOLERANCE = 1e-9;
    const double before = rational_approximate(task->rationals, slack);
    const double gain =
        achiever->gain
            ? achiever->gain
            : guess_slack_after(task, inequality, &task->operators[achiever->op], state) - before;
    /* One that does not help yet is taken to gain 1 once it does. */
    const double distance = -before / (gain > 0 ? gain : 1);
    return whole_steps(inequality, distance + (inequality->is_strict ? TOLERANCE : -TOLERANCE));
}
