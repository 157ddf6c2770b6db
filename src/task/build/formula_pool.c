#include "task/build/formula_pool.h"

#include <string.h>

enum { SHORT_LIST = 32 };

FormulaKind pool_kind(const FormulaPool *pool, FormulaId junction) {
    const uint32_t *key = intern_key(&pool->junctions, junction - pool_first_junction(pool));
    return (FormulaKind)key[0];
}

IdList pool_children(const FormulaPool *pool, FormulaId junction) {
    return pool_is_comparison(pool, junction)
               ? (IdList){0}
               : key_arguments(&pool->junctions, junction - pool_first_junction(pool));
}

FormulaId pool_comparison(FormulaPool *pool, uint32_t comparison) {
    const uint32_t key[] = {FORMULA_FACT, comparison};
    return pool_first_junction(pool) + intern(&pool->junctions, key, sizeof key);
}

uint32_t pool_comparison_number(const FormulaPool *pool, FormulaId formula) {
    const uint32_t *key = intern_key(&pool->junctions, formula - pool_first_junction(pool));
    return key[1];
}

/* Nearly all lists are short, and there are millions of them: qsort would dominate loading. */
static void sort_from(IdVector *stack, size_t base) {
    if (stack->count - base > SHORT_LIST) {
        IdVector top = {.items = stack->items + base, .count = stack->count - base};
        ids_sort_unique(&top);
        stack->count = base + top.count;
        return;
    }
    for (size_t i = base + 1; i < stack->count; i++) {
        const uint32_t id = stack->items[i];
        size_t at = i;
        for (; at > base && stack->items[at - 1] > id; at--)
            stack->items[at] = stack->items[at - 1];
        stack->items[at] = id;
    }
}

static void flatten(FormulaPool *pool, FormulaKind kind, size_t base) {
    for (size_t i = base, end = pool->stack.count; i < end; i++) {
        const FormulaId part = pool->stack.items[i];
        if (part < pool_first_junction(pool) || pool_kind(pool, part) != kind)
            continue;
        pool->stack.items[i] = literal_opposite(deciding_constant(kind));
        const IdList children = pool_children(pool, part);
        VECTOR_APPEND(pool->stack, children);
    }
}

bool pool_simplify(FormulaPool *pool, FormulaKind kind, size_t base) {
    flatten(pool, kind, base);
    sort_from(&pool->stack, base);
    const FormulaId deciding = deciding_constant(kind);
    FormulaId previous = literal_opposite(deciding);
    size_t kept = base;
    for (size_t i = base; i < pool->stack.count; i++) {
        const FormulaId part = pool->stack.items[i];
        if (part == deciding ||
            (part < pool_first_junction(pool) && part == literal_opposite(previous))) {
            pool->stack.count = base;
            return false;
        }
        if (part != previous)
            pool->stack.items[kept++] = previous = part;
    }
    pool->stack.count = kept;
    return true;
}

FormulaId pool_combine(FormulaPool *pool, FormulaKind kind, size_t base) {
    if (!pool_simplify(pool, kind, base))
        return deciding_constant(kind);
    const size_t count = pool->stack.count - base;
    if (count < 2)
        return count ? VECTOR_POP(pool->stack) : literal_opposite(deciding_constant(kind));
    pool_push(pool, 0);
    uint32_t *key = pool->stack.items + base;
    memmove(key + 1, key, count * sizeof *key);
    key[0] = kind;
    pool->stack.count = base;
    return pool_first_junction(pool) + intern(&pool->junctions, key, (count + 1) * sizeof *key);
}

FormulaId pool_negate(FormulaPool *pool, FormulaId formula) {
    if (formula < pool_first_junction(pool))
        return literal_opposite(formula);
    if (pool_is_comparison(pool, formula))
        return pool_comparison(pool, pool_comparison_number(pool, formula) ^ 1);
    const size_t base = pool->stack.count;
    const IdList children = pool_children(pool, formula);
    VECTOR_EACH (child, children)
        pool_push(pool, pool_negate(pool, *child));
    return pool_combine(pool, pool_kind(pool, formula) == FORMULA_AND ? FORMULA_OR : FORMULA_AND,
                        base);
}

FormulaId pool_conjoin(FormulaPool *pool, IdList parts) {
    VECTOR_APPEND(pool->stack, parts);
    return pool_combine(pool, FORMULA_AND, pool->stack.count - parts.count);
}

static FormulaId combine_two(FormulaPool *pool, FormulaKind kind, FormulaId a, FormulaId b) {
    pool_push(pool, a);
    pool_push(pool, b);
    return pool_combine(pool, kind, pool->stack.count - 2);
}

FormulaId pool_and(FormulaPool *pool, FormulaId a, FormulaId b) {
    return combine_two(pool, FORMULA_AND, a, b);
}

FormulaId pool_or(FormulaPool *pool, FormulaId a, FormulaId b) {
    return combine_two(pool, FORMULA_OR, a, b);
}

FormulaId pool_implies(FormulaPool *pool, FormulaId a, FormulaId b) {
    return b == FORMULA_TRUE ? b : pool_or(pool, pool_negate(pool, a), b);
}

void pool_simplify_changes(FormulaPool *pool, size_t base) {
    sort_from(&pool->stack, base);
    FormulaId previous = FORMULA_TRUE;
    size_t kept = base;
    for (size_t i = base; i < pool->stack.count; i++) {
        const FormulaId literal = pool->stack.items[i];
        if (literal != previous && literal != literal_opposite(previous))
            pool->stack.items[kept++] = previous = literal;
    }
    pool->stack.count = kept;
}

void pool_free(FormulaPool *pool) {
    intern_free(&pool->junctions);
    VECTOR_FREE(pool->stack);
}
