/* Ground numeric expressions, and the comparisons and updates made of them (Fox and Long,
 * "PDDL2.1", JAIR 2003). task/state.h evaluates them. */
#pragma once

#include "task/rational.h"
#include "task/task.h"

typedef enum {
    QUANTITY_NUMBER,
    QUANTITY_FLUENT,
    QUANTITY_ARITHMETIC,
    QUANTITY_IF,
    QUANTITY_EVENT, /* the zone in `fluent` after an event; see task/time/event.h */
} QuantityKind;

struct Quantity {
    QuantityKind kind;
    union {
        Arithmetic operation;
        EventKind event;
    };
    Rational number; /* may be undefined */
    FluentId fluent;
    FormulaId condition; /* an IF is `left` where this holds, and otherwise `right` */
    uint64_t depth;      /* of the tree; at most LIMIT_QUANTITY_DEPTH */
    const Quantity *left, *right;
};

static inline bool quantity_is_sum(const Quantity *quantity) {
    return quantity->kind == QUANTITY_ARITHMETIC && quantity->operation == ARITHMETIC_ADD;
}

/* Where a side is undefined the relation is false, and the negated one true. That is not PDDL's
 * `not`, for which grounding makes a formula that is false there too. */
struct Comparison {
    const Quantity *left, *right;
    Relation relation;
    int negated; /* as wide as the relation, so that there is no padding */
};

/* All that one step does to one fluent, conditional effects included. */
struct Update {
    FluentId fluent;
    const Quantity *value; /* in the state before the step */
};
