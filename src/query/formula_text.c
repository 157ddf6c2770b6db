#include "query/formula_text.h"

enum { LONGEST_FORMULA = 2000 };

static void write_within(const Task *task, FormulaId id, size_t limit, Text *out) {
    const Formula *formula = &task->formulas[id];
    if (formula->kind == FORMULA_FACT || formula->kind == FORMULA_NOT_FACT) {
        text_append(out, formula->kind == FORMULA_FACT ? "" : "!");
        text_append(out, task->facts[formula->fact].text);
        return;
    }
    const char *separator = "[";
    VECTOR_EACH (child, formula->children) {
        text_append(out, separator);
        separator = formula->kind == FORMULA_AND ? " & " : " | ";
        if (out->count > limit) {
            text_append(out, "...");
            break;
        }
        write_within(task, *child, limit, out);
    }
    text_append(out, "]");
}

void formula_write(const Task *task, FormulaId id, Text *out) {
    if (id == FORMULA_TRUE || id == FORMULA_FALSE)
        text_append(out, id == FORMULA_TRUE ? "true" : "false");
    else
        write_within(task, id, out->count + LONGEST_FORMULA, out);
}
