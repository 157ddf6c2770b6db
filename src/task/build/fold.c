/* Rewrites conditions and effects without the facts that never change. */
#include "task/build/passes.h"

#include <string.h>

void fold_begin(Folder *folder, const NamedVector *facts) {
    const FormulaPool *drafts = &folder->builder->pool;
    folder->folded = ids_new_unset(pool_size(drafts));
    for (FormulaId id = 0; id < pool_first_junction(drafts); id++)
        folder->folded[id] = bitset_has(folder->possible, id) ? FORMULA_TRUE : FORMULA_FALSE;
    for (FactId fact = 0; fact < facts->count; fact++)
        for (int holds = 0; holds < 2; holds++)
            folder->folded[literal_of(facts->items[fact].id, holds)] = literal_of(fact, holds);
    folder->pool.fact_count = (uint32_t)facts->count;
    VECTOR_RESERVE(folder->pool.stack, 1);
    VECTOR_PUSH(folder->formulas, (Formula){.kind = FORMULA_AND});
    VECTOR_PUSH(folder->formulas, (Formula){.kind = FORMULA_OR});
}

static FormulaId fold(Folder *folder, FormulaId draft);

static void push_folded(Folder *folder, IdList drafts) {
    VECTOR_EACH (draft, drafts)
        pool_push(&folder->pool, fold(folder, *draft));
}

static FormulaId fold(Folder *folder, FormulaId draft) {
    if (folder->folded[draft] == NO_ID) {
        const FormulaPool *drafts = &folder->builder->pool;
        if (pool_is_comparison(drafts, draft))
            return folder->folded[draft] =
                       pool_comparison(&folder->pool, pool_comparison_number(drafts, draft));
        const size_t base = folder->pool.stack.count;
        push_folded(folder, pool_children(drafts, draft));
        folder->folded[draft] = pool_combine(&folder->pool, pool_kind(drafts, draft), base);
    }
    return folder->folded[draft];
}

/* Only what is exported gets into the task, which so has no unused formula. */
static FormulaId export_formula(Folder *folder, FormulaId id) {
    if (id <= FORMULA_FALSE)
        return id;
    while (folder->exported.count <= id)
        VECTOR_PUSH(folder->exported, 0);
    if (folder->exported.items[id])
        return folder->exported.items[id];
    Formula formula = {0};
    if (id < pool_first_junction(&folder->pool)) {
        formula.kind = literal_holds(id) ? FORMULA_FACT : FORMULA_NOT_FACT;
        formula.fact = literal_fact(id);
    } else if (pool_is_comparison(&folder->pool, id)) {
        formula.kind = FORMULA_AND;
        formula.comparison = intern_key(&folder->builder->quantities.comparisons,
                                        pool_comparison_number(&folder->pool, id));
    } else {
        const IdList parts = pool_children(&folder->pool, id);
        uint32_t *children = ARENA_NEW(&folder->builder->arena, uint32_t, parts.count);
        for (uint32_t i = 0; i < parts.count; i++)
            children[i] = export_formula(folder, parts.items[i]);
        formula.kind = pool_kind(&folder->pool, id);
        formula.children = (IdList){children, parts.count};
    }
    VECTOR_PUSH(folder->formulas, formula);
    return folder->exported.items[id] = (FormulaId)folder->formulas.count - 1;
}

FormulaId fold_formula(Folder *folder, FormulaId draft) {
    return export_formula(folder, fold(folder, draft));
}

/* Takes the literals out of the stack, where they come first, and leaves the junctions. */
static void take_literals(Folder *folder, IdList *positive, IdList *negative) {
    IdVector *stack = &folder->pool.stack;
    uint32_t count = 0, holding = 0;
    for (; count < stack->count && stack->items[count] < pool_first_junction(&folder->pool);
         count++)
        holding += literal_holds(stack->items[count]);
    uint32_t *facts = ARENA_NEW(&folder->builder->arena, uint32_t, count);
    *positive = (IdList){facts, 0};
    *negative = (IdList){facts + holding, 0};
    for (uint32_t i = 0; i < count; i++) {
        const FormulaId literal = stack->items[i];
        facts[literal_holds(literal) ? positive->count++ : holding + negative->count++] =
            literal_fact(literal);
    }
    stack->count -= count;
    memmove(stack->items, stack->items + count, stack->count * sizeof *stack->items);
}

static Condition take_condition(Folder *folder) {
    Condition condition = {.rest = FORMULA_TRUE};
    take_literals(folder, &condition.positive, &condition.negative);
    if (folder->pool.stack.count)
        condition.rest = export_formula(folder, pool_combine(&folder->pool, FORMULA_AND, 0));
    return condition;
}

static bool push_conjuncts(Folder *folder, IdList conjuncts) {
    push_folded(folder, conjuncts);
    return pool_simplify(&folder->pool, FORMULA_AND, 0);
}

Condition fold_condition(Folder *folder, IdList conjuncts) {
    return push_conjuncts(folder, conjuncts) ? take_condition(folder)
                                             : (Condition){.rest = FORMULA_FALSE};
}

static bool is_required(const Folder *folder, FormulaId formula) {
    return ids_find(folder->precondition.items, folder->precondition.count, formula) != SIZE_MAX;
}

/* Removes from the stack what the precondition implies; false if it contradicts any of it. */
static bool assume_precondition(Folder *folder) {
    IdVector *stack = &folder->pool.stack;
    size_t kept = 0;
    VECTOR_EACH (part, *stack) {
        if (*part < pool_first_junction(&folder->pool) &&
            is_required(folder, literal_opposite(*part))) {
            stack->count = 0;
            return false;
        }
        if (!is_required(folder, *part))
            stack->items[kept++] = *part;
    }
    stack->count = kept;
    return true;
}

static bool matters(Folder *folder, const DraftEffect *draft) {
    VECTOR_EACH (literal, draft->changes)
        if (fold(folder, *literal) > FORMULA_FALSE)
            return true;
    return draft->cost > 0;
}

static void take_changes(Folder *folder, IdList drafts, IdList *adds, IdList *deletes) {
    push_folded(folder, drafts);
    pool_simplify_changes(&folder->pool, 0);
    take_literals(folder, adds, deletes);
}

static void make_unconditional(Folder *folder, const DraftEffect *draft, Operator *op) {
    VECTOR_APPEND(folder->changes, draft->changes);
    op->cost += draft->cost;
}

/* Whether the condition on the stack only asks that the effect's one change be a change. An add
 * without it would win over a delete that may be there. */
static bool is_mere_guard(Folder *folder, const DraftOperator *owner, const DraftEffect *draft) {
    if (owner->numbers && owner->numbers->event)
        return false; /* what an event reads decides with which others it interferes */
    if (folder->pool.stack.count != 1 || draft->changes.count != 1 || draft->cost)
        return false;
    const FormulaId change = draft->changes.items[0];
    if (folder->pool.stack.items[0] != literal_opposite(fold(folder, change)))
        return false;
    const DraftEffect *effects = folder->builder->effects.items + owner->first_effect;
    for (uint32_t i = 0; literal_holds(change) && i < owner->effect_count; i++)
        VECTOR_EACH (other, effects[i].changes)
            if (*other == literal_opposite(change))
                return false;
    return true;
}

static void fold_effect(Folder *folder, const DraftOperator *owner, const DraftEffect *draft,
                        Operator *op) {
    if (!matters(folder, draft) || !push_conjuncts(folder, draft->condition) ||
        !assume_precondition(folder))
        return;
    if (!folder->pool.stack.count || is_mere_guard(folder, owner, draft)) {
        folder->pool.stack.count = 0;
        make_unconditional(folder, draft, op);
        return;
    }
    Effect effect = {.condition = take_condition(folder), .cost = draft->cost};
    take_changes(folder, draft->changes, &effect.adds, &effect.deletes);
    VECTOR_PUSH(folder->effects, effect);
}

bool fold_operator(Folder *folder, const DraftOperator *draft, Operator *op) {
    TaskBuilder *builder = folder->builder;
    const DraftEffect *effects = builder->effects.items + draft->first_effect;
    if (!push_conjuncts(folder, effects[0].condition))
        return false;
    folder->precondition.count = folder->changes.count = folder->effects.count = 0;
    VECTOR_APPEND(folder->precondition, folder->pool.stack);
    *op = (Operator){.precondition = take_condition(folder)};
    make_unconditional(folder, effects, op);
    for (uint32_t i = 1; i < draft->effect_count; i++)
        if (bitset_has(folder->possible, pool_size(&builder->pool) + draft->first_effect + i))
            fold_effect(folder, draft, &effects[i], op);
    take_changes(folder, (IdList){folder->changes.items, (uint32_t)folder->changes.count},
                 &op->adds, &op->deletes);
    op->effects = ARENA_KEEP(&builder->arena, folder->effects);
    op->effect_count = (uint32_t)folder->effects.count;
    if (draft->numbers) {
        op->updates = draft->numbers->updates;
        op->update_count = draft->numbers->update_count;
        op->varying_cost = draft->numbers->varying_cost;
        op->duration = draft->numbers->duration;
        op->event = draft->numbers->event;
    }
    return true;
}

void fold_free(Folder *folder) {
    pool_free(&folder->pool);
    free(folder->possible);
    free(folder->folded);
    free(folder->exported.items);
    free(folder->formulas.items);
    free(folder->precondition.items);
    free(folder->changes.items);
    free(folder->effects.items);
}
