/* Reads a condition as if it were in negation normal form, without making that form. */
#pragma once

#include "read/model.h"

/* A condition, or its negation. The expression is never a NOT. */
typedef struct {
    const Expression *expression;
    bool positive;
} Signed;

static inline Signed signed_of(const Expression *expression, bool positive) {
    for (; expression->kind == EXPRESSION_NOT; expression = expression->children.items)
        positive = !positive;
    return (Signed){expression, positive};
}

static inline Signed signed_child(Signed parent, uint32_t child) {
    return signed_of(&parent.expression->children.items[child],
                     child_wanted(parent.expression, child, parent.positive));
}

/* What it is once the negation is moved inwards: never NOT or IMPLY. */
static inline ExpressionKind signed_kind(Signed formula) {
    switch (formula.expression->kind) {
    case EXPRESSION_AND:
        return formula.positive ? EXPRESSION_AND : EXPRESSION_OR;
    case EXPRESSION_OR:
    case EXPRESSION_IMPLY:
        return formula.positive ? EXPRESSION_OR : EXPRESSION_AND;
    case EXPRESSION_EXISTS:
        return formula.positive ? EXPRESSION_EXISTS : EXPRESSION_FORALL;
    case EXPRESSION_FORALL:
        return formula.positive ? EXPRESSION_FORALL : EXPRESSION_EXISTS;
    default:
        return formula.expression->kind;
    }
}
