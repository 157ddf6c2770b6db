/* Formulas under construction: simplified as they are made, and stored once.
 *
 * Ids 0 and 1 are the constants. Then come both literals of every fact, which need no storage, and
 * then the junctions, each after its children. A junction is made by noting the height of the
 * stack, pushing the parts, and combining from that height. Numeric comparisons are numbered among
 * the junctions, and have no children. */
#pragma once

#include "task/task.h"

/* Starts as {.fact_count = ...}. */
typedef struct {
    uint32_t fact_count;
    Interner junctions; /* the kind, and then the children in ascending order */
    IdVector stack;
} FormulaPool;

static inline FormulaId literal_of(FactId fact, bool holds) {
    return 2 + 2 * fact + !holds;
}

static inline FactId literal_fact(FormulaId literal) {
    return literal / 2 - 1;
}

static inline bool literal_holds(FormulaId literal) {
    return literal % 2 == 0;
}

/* Also turns one constant into the other. */
static inline FormulaId literal_opposite(FormulaId literal) {
    return literal ^ 1;
}

static inline FormulaId pool_first_junction(const FormulaPool *pool) {
    return literal_of(pool->fact_count, true);
}

static inline uint32_t pool_size(const FormulaPool *pool) {
    return pool_first_junction(pool) + intern_count(&pool->junctions);
}

static inline void pool_push(FormulaPool *pool, FormulaId formula) {
    VECTOR_PUSH(pool->stack, formula);
}

/* The constant that decides an AND or an OR by itself. */
static inline FormulaId deciding_constant(FormulaKind kind) {
    return kind == FORMULA_AND ? FORMULA_FALSE : FORMULA_TRUE;
}

FormulaKind pool_kind(const FormulaPool *pool, FormulaId junction);
IdList pool_children(const FormulaPool *pool, FormulaId junction);

/* The formula for a comparison. Their numbers come in pairs that negate each other. */
FormulaId pool_comparison(FormulaPool *pool, uint32_t comparison);
uint32_t pool_comparison_number(const FormulaPool *pool, FormulaId formula);

static inline bool pool_is_comparison(const FormulaPool *pool, FormulaId junction) {
    return pool_kind(pool, junction) == FORMULA_FACT;
}

/* Rewrites the stack from `base` on as the ascending, distinct parts of an AND or an OR, none of
 * them a constant or of that same kind. If they decide it, removes them and returns false. */
bool pool_simplify(FormulaPool *pool, FormulaKind kind, size_t base);
/* Pops the stack down to `base`, and returns the AND or the OR of what was there. */
FormulaId pool_combine(FormulaPool *pool, FormulaKind kind, size_t base);
FormulaId pool_negate(FormulaPool *pool, FormulaId formula);
FormulaId pool_conjoin(FormulaPool *pool, IdList parts);
FormulaId pool_and(FormulaPool *pool, FormulaId a, FormulaId b);
FormulaId pool_or(FormulaPool *pool, FormulaId a, FormulaId b);
FormulaId pool_implies(FormulaPool *pool, FormulaId a, FormulaId b);
/* Rewrites the stack from `base` on as the ascending, distinct literals that a step makes true,
 * without constants and without the deletion of a fact that is also added. */
void pool_simplify_changes(FormulaPool *pool, size_t base);
void pool_free(FormulaPool *pool);
