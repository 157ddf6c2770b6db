#include "query/syntax/formula_text.h"

#include "query/listing/atoms.h"
#include "task/time/event.h"

enum { LONGEST_FORMULA = 2000 };

static void write_within(const Task *task, FormulaId id, size_t limit, Text *out);
static void write_quantity(const Task *task, const Quantity *quantity, size_t limit, Text *out);

static void write_operands(const Task *task, const Quantity *left, const Quantity *right,
                           size_t limit, Text *out) {
    text_append(out, " ");
    write_quantity(task, left, limit, out);
    text_append(out, " ");
    write_quantity(task, right, limit, out);
    text_append(out, ")");
}

static void write_quantity(const Task *task, const Quantity *quantity, size_t limit, Text *out) {
    if (out->count > limit) {
        text_append(out, "...");
    } else if (quantity->kind == QUANTITY_NUMBER) {
        rational_write(task->rationals, quantity->number, out);
    } else if (quantity->kind == QUANTITY_FLUENT) {
        text_append(out, task->fluents[quantity->fluent].text);
    } else if (quantity->kind == QUANTITY_EVENT) {
        text_append(out, "(next zone)");
    } else if (quantity->kind == QUANTITY_IF) {
        text_append(out, "(if ");
        write_within(task, quantity->condition, limit, out);
        write_operands(task, quantity->left, quantity->right, limit, out);
    } else {
        text_printf(out, "(%s", ARITHMETIC_SYMBOLS[quantity->operation]);
        write_operands(task, quantity->left, quantity->right, limit, out);
    }
}

void quantity_write(const Task *task, const Quantity *quantity, Text *out) {
    write_quantity(task, quantity, out->count + LONGEST_FORMULA, out);
}

void update_write(const Task *task, const Update *update, Text *out) {
    static const char *const VERBS[] = {"increase", "decrease", "scale-up", "scale-down"};
    const Quantity *value = update->value;
    const bool relative = value->kind == QUANTITY_ARITHMETIC &&
                          value->left->kind == QUANTITY_FLUENT &&
                          value->left->fluent == update->fluent;
    text_printf(out, "(%s %s ", relative ? VERBS[value->operation] : "assign",
                task->fluents[update->fluent].text);
    quantity_write(task, relative ? value->right : value, out);
    text_append(out, ")");
}

void comparison_write(const Task *task, const Comparison *comparison, size_t limit, Text *out) {
    text_printf(out, "%s(%s", comparison->negated ? "!" : "",
                RELATION_SYMBOLS[comparison->relation]);
    write_operands(task, comparison->left, comparison->right, limit, out);
}

static void write_within(const Task *task, FormulaId id, size_t limit, Text *out) {
    const Formula *formula = &task->formulas[id];
    if (id == FORMULA_TRUE || id == FORMULA_FALSE) {
        text_append(out, id == FORMULA_TRUE ? "true" : "false");
    } else if (formula_is_timing(formula)) {
        text_append(out, "a possible time");
    } else if (formula->comparison) {
        comparison_write(task, formula->comparison, limit, out);
    } else if (formula->kind == FORMULA_FACT || formula->kind == FORMULA_NOT_FACT) {
        text_append(out, formula->kind == FORMULA_FACT ? "" : "!");
        atom_name_write(task, true, formula->fact, out);
    } else {
        for (uint32_t i = 0; i < formula->children.count; i++) {
            text_append(out, !i ? "[" : formula->kind == FORMULA_AND ? " & " : " | ");
            if (out->count > limit) {
                text_append(out, "...");
                break;
            }
            write_within(task, formula->children.items[i], limit, out);
        }
        text_append(out, "]");
    }
}

void formula_write(const Task *task, FormulaId id, Text *out) {
    write_within(task, id, out->count + LONGEST_FORMULA, out);
}
