#include "query/syntax/formula_text.h"

#include "query/listing/atoms.h"
#include "task/time/event.h"

enum { LONGEST_FORMULA = 2000 };

typedef struct {
    const Task *task;
    const Quantity *nonzero; /* may be NULL */
    size_t limit;
    Text *out;
} FormulaWriter;

static void write_formula(const FormulaWriter *writer, FormulaId id);
static void write_quantity(const FormulaWriter *writer, const Quantity *quantity);

/* ---- Leaving out what happens only where a quantity is 0 ---- */

static bool is_zero_test(const Comparison *test, const Quantity *nonzero) {
    while (nonzero->kind == QUANTITY_ARITHMETIC && nonzero->operation == ARITHMETIC_DIVIDE)
        nonzero = nonzero->left;
    return test->relation == RELATION_EQUAL && test->left == nonzero &&
           test->right->kind == QUANTITY_NUMBER && test->right->number == rational_of(0);
}

static FormulaId simplified(const Task *task, FormulaId id, const Quantity *nonzero, size_t *fuel) {
    const Formula *formula = &task->formulas[id];
    if (!nonzero || !*fuel || id <= FORMULA_FALSE)
        return id;
    --*fuel;
    if (formula->comparison && is_zero_test(formula->comparison, nonzero))
        return formula->comparison->negated ? FORMULA_TRUE : FORMULA_FALSE;
    const FormulaId neutral = formula->kind == FORMULA_AND ? FORMULA_TRUE : FORMULA_FALSE;
    FormulaId sole = formula->children.count ? neutral : id;
    VECTOR_EACH (child, formula->children) {
        const FormulaId part = simplified(task, *child, nonzero, fuel);
        if (part <= FORMULA_FALSE && part != neutral)
            return part;
        sole = part == neutral ? sole : sole == neutral ? part : id;
    }
    return sole;
}

FormulaId formula_given(const Task *task, FormulaId id, const Quantity *nonzero) {
    return simplified(task, id, nonzero, &(size_t){LONGEST_FORMULA});
}

const Quantity *quantity_given(const Task *task, const Quantity *quantity,
                               const Quantity *nonzero) {
    while (quantity->kind == QUANTITY_IF) {
        const FormulaId condition = formula_given(task, quantity->condition, nonzero);
        if (condition > FORMULA_FALSE)
            break;
        quantity = condition == FORMULA_TRUE ? quantity->left : quantity->right;
    }
    return quantity;
}

/* ---- Writing ---- */

static void write_operands(const FormulaWriter *writer, const Quantity *left,
                           const Quantity *right) {
    text_append(writer->out, " ");
    write_quantity(writer, left);
    text_append(writer->out, " ");
    write_quantity(writer, right);
    text_append(writer->out, ")");
}

static void write_quantity(const FormulaWriter *writer, const Quantity *quantity) {
    const Task *task = writer->task;
    Text *out = writer->out;
    quantity = quantity_given(task, quantity, writer->nonzero);
    if (out->count > writer->limit) {
        text_append(out, "...");
    } else if (quantity->kind == QUANTITY_NUMBER) {
        rational_write(task->rationals, quantity->number, out);
    } else if (quantity->kind == QUANTITY_FLUENT) {
        text_append(out, task->fluents[quantity->fluent].text);
    } else if (quantity->kind == QUANTITY_EVENT) {
        text_append(out, "(next zone)");
    } else if (quantity->kind == QUANTITY_IF) {
        text_append(out, "(if ");
        write_formula(writer, quantity->condition);
        write_operands(writer, quantity->left, quantity->right);
    } else {
        text_printf(out, "(%s", ARITHMETIC_SYMBOLS[quantity->operation]);
        write_operands(writer, quantity->left, quantity->right);
    }
}

static void write_comparison(const FormulaWriter *writer, const Comparison *comparison) {
    text_printf(writer->out, "%s(%s", comparison->negated ? "!" : "",
                RELATION_SYMBOLS[comparison->relation]);
    write_operands(writer, comparison->left, comparison->right);
}

static void write_formula(const FormulaWriter *writer, FormulaId id) {
    const Task *task = writer->task;
    Text *out = writer->out;
    id = formula_given(task, id, writer->nonzero);
    const Formula *formula = &task->formulas[id];
    if (id == FORMULA_TRUE || id == FORMULA_FALSE) {
        text_append(out, id == FORMULA_TRUE ? "true" : "false");
    } else if (formula_is_timing(formula)) {
        text_append(out, "a possible time");
    } else if (formula->comparison) {
        write_comparison(writer, formula->comparison);
    } else if (formula->kind == FORMULA_FACT || formula->kind == FORMULA_NOT_FACT) {
        text_append(out, formula->kind == FORMULA_FACT ? "" : "!");
        atom_name_write(task, true, formula->fact, out);
    } else {
        const char *lead = "[";
        VECTOR_EACH (child, formula->children) {
            if (formula_given(task, *child, writer->nonzero) <= FORMULA_FALSE)
                continue;
            text_append(out, lead);
            lead = formula->kind == FORMULA_AND ? " & " : " | ";
            if (out->count > writer->limit) {
                text_append(out, "...");
                break;
            }
            write_formula(writer, *child);
        }
        text_append(out, "]");
    }
}

void formula_write_given(const Task *task, FormulaId id, const Quantity *nonzero, Text *out) {
    write_formula(&(FormulaWriter){task, nonzero, out->count + LONGEST_FORMULA, out}, id);
}

void quantity_write(const Task *task, const Quantity *quantity, Text *out) {
    write_quantity(&(FormulaWriter){task, NULL, out->count + LONGEST_FORMULA, out}, quantity);
}

void update_write(const Task *task, const Update *update, const Quantity *nonzero, Text *out) {
    static const char *const VERBS[] = {"increase", "decrease", "scale-up", "scale-down"};
    const Quantity *value = quantity_given(task, update->value, nonzero);
    const Quantity *base =
        value->kind == QUANTITY_ARITHMETIC ? quantity_given(task, value->left, nonzero) : NULL;
    const bool relative = base && base->kind == QUANTITY_FLUENT && base->fluent == update->fluent;
    text_printf(out, "(%s %s ", relative ? VERBS[value->operation] : "assign",
                task->fluents[update->fluent].text);
    write_quantity(&(FormulaWriter){task, nonzero, out->count + LONGEST_FORMULA, out},
                   relative ? value->right : value);
    text_append(out, ")");
}

void comparison_write(const Task *task, const Comparison *comparison, size_t limit, Text *out) {
    write_comparison(&(FormulaWriter){task, NULL, limit, out}, comparison);
}
