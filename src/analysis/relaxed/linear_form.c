#include "analysis/relaxed/linear_form.h"

#include "task/time/event.h"

void linear_clear(LinearForm *form) {
    form->terms.count = 0;
    form->constant = rational_of(0);
    form->is_inexact = false;
}

static void add_term(RationalTable *table, LinearForm *form, FluentId fluent, Rational weight) {
    size_t at = form->terms.count;
    while (at && form->terms.items[at - 1].fluent > fluent)
        at--;
    if (at && form->terms.items[at - 1].fluent == fluent) {
        Rational *sum = &form->terms.items[at - 1].weight;
        *sum = rational_combine(table, ARITHMETIC_ADD, *sum, weight);
        return;
    }
    LinearTerm *terms = VECTOR_RESERVE(form->terms, form->terms.count + 1);
    memmove(terms + at + 1, terms + at, (form->terms.count++ - at) * sizeof *terms);
    terms[at] = (LinearTerm){weight, fluent};
}

/* Undefined unless the quantity is a number. */
static Rational scaled(RationalTable *table, Arithmetic operation, Rational factor,
                       const Quantity *quantity) {
    return quantity->kind == QUANTITY_NUMBER
               ? rational_combine(table, operation, factor, quantity->number)
               : RATIONAL_UNDEFINED;
}

static void add_arithmetic(const Task *task, LinearForm *form, const Quantity *quantity,
                           Rational factor) {
    RationalTable *table = task->rationals;
    const Arithmetic operation = quantity->operation;
    const Quantity *left = quantity->left, *right = quantity->right;
    if (operation <= ARITHMETIC_SUBTRACT) {
        linear_add(task, form, left, factor);
        linear_add(task, form, right, rational_combine(table, operation, rational_of(0), factor));
    } else if (right->kind == QUANTITY_NUMBER) {
        linear_add(task, form, left, scaled(table, operation, factor, right));
    } else if (left->kind == QUANTITY_NUMBER && operation == ARITHMETIC_MULTIPLY) {
        linear_add(task, form, right, scaled(table, operation, factor, left));
    } else {
        linear_add(task, form, left, RATIONAL_UNDEFINED);
        linear_add(task, form, right, RATIONAL_UNDEFINED);
    }
}

void linear_add(const Task *task, LinearForm *form, const Quantity *quantity, Rational factor) {
    RationalTable *table = task->rationals;
    if (quantity->kind == QUANTITY_ARITHMETIC) {
        add_arithmetic(task, form, quantity, factor);
        return;
    }
    if (quantity->kind == QUANTITY_FLUENT && !fluent_is_internal(task, quantity->fluent)) {
        add_term(table, form, quantity->fluent, factor);
        return;
    }
    Rational most = scaled(table, ARITHMETIC_MULTIPLY, factor, quantity);
    if (quantity->kind == QUANTITY_IF) {
        const Rational left = scaled(table, ARITHMETIC_MULTIPLY, factor, quantity->left),
                       right = scaled(table, ARITHMETIC_MULTIPLY, factor, quantity->right);
        most = !left || rational_compare(table, RELATION_GREATER, left, right) ? left : right;
    }
    form->is_inexact |= quantity->kind != QUANTITY_NUMBER;
    form->constant = rational_combine(table, ARITHMETIC_ADD, form->constant, most);
}

bool linear_is_defined(const LinearForm *form) {
    VECTOR_EACH (term, form->terms)
        if (!term->weight)
            return false;
    return form->constant != RATIONAL_UNDEFINED;
}

void linear_compact(LinearForm *form) {
    size_t kept = 0;
    VECTOR_EACH (term, form->terms)
        if (term->weight != rational_of(0))
            form->terms.items[kept++] = *term;
    form->terms.count = kept;
}
