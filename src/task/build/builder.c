#include "task/build/builder.h"

static IdList take_list(TaskBuilder *builder, size_t base) {
    IdVector *stack = &builder->pool.stack;
    const uint32_t count = (uint32_t)(stack->count - base);
    stack->count = base;
    if (!count)
        return (IdList){0};
    return (IdList){arena_copy(&builder->scratch, stack->items + base, count, sizeof(uint32_t)),
                    count};
}

bool builder_take_condition(TaskBuilder *builder, size_t base, IdList *condition) {
    const bool satisfiable = pool_simplify(&builder->pool, FORMULA_AND, base);
    *condition = take_list(builder, base);
    return satisfiable;
}

IdList builder_take_changes(TaskBuilder *builder, size_t base) {
    pool_simplify_changes(&builder->pool, base);
    return take_list(builder, base);
}
