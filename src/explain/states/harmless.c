#include "explain/states/harmless.h"

#include "analysis/refutation.h"
#include "task/state.h"

typedef struct {
    const Task *task;
    const Invariants *invariants;
    const SuccessorGenerator *generator;
    Word *unwanted; /* the facts that a state may be the worse for having */
    Word *after;    /* what is surely true after the operator at hand */
    IdVector candidates;
} UndoProver;

static Word *unwanted_facts(const Task *task, const RelaxedTask *relaxed) {
    bool is_plain = !task->rule_count && !task->fluent_count;
    for (OperatorId id = 0; id < task->operator_count; id++)
        is_plain &= !task->operators[id].effect_count;
    Word *unwanted = (is_plain ? bitset_new : bitset_new_full)(task->fact_count);
    VECTOR_EACH (fact, relaxed->negated)
        bitset_add(unwanted, *fact);
    return unwanted;
}

static bool is_false_before(const UndoProver *prover, const Operator *op, FactId fact) {
    return id_list_has(op->precondition.negative, fact) ||
           invariants_exclude_any(prover->invariants, op->precondition.positive, fact);
}

static bool surely_follows(const UndoProver *prover, const Operator *op, const Operator *next) {
    VECTOR_EACH (fact, next->precondition.negative)
        if (*fact >= prover->task->basic_fact_count || id_list_has(op->adds, *fact) ||
            !(id_list_has(op->deletes, *fact) || is_false_before(prover, op, *fact)))
            return false;
    return next->precondition.rest == FORMULA_TRUE && !next->effect_count && !next->update_count;
}

/* Whether the state after both steps is at least as good as the one before. */
static bool restores(const UndoProver *prover, const Operator *op, const Operator *undo) {
    const IdList changes[] = {op->adds, op->deletes, undo->adds, undo->deletes};
    for (size_t i = 0; i < COUNT_OF(changes); i++)
        VECTOR_EACH (fact, changes[i]) {
            ticks_add(30);
            const bool ends_true =
                id_list_has(undo->adds, *fact) ||
                (id_list_has(op->adds, *fact) && !id_list_has(undo->deletes, *fact));
            if (ends_true ? bitset_has(prover->unwanted, *fact) &&
                                !id_list_has(op->precondition.positive, *fact)
                          : !is_false_before(prover, op, *fact))
                return false;
        }
    return true;
}

static bool is_harmless(UndoProver *prover, const Operator *op) {
    const Task *task = prover->task;
    if (refute_condition(prover->invariants, &op->precondition))
        return true;
    if (op->effect_count || op->update_count)
        return false;
    if (restores(prover, op, &(Operator){0}))
        return true;
    memset(prover->after, 0, fact_words(task) * sizeof(Word));
    VECTOR_EACH (fact, op->precondition.positive)
        if (*fact < task->basic_fact_count && !id_list_has(op->deletes, *fact))
            bitset_add(prover->after, *fact);
    VECTOR_EACH (fact, op->adds)
        bitset_add(prover->after, *fact);
    applicable_operators(prover->generator, task, prover->after, &prover->candidates);
    VECTOR_EACH (id, prover->candidates)
        if (restores(prover, op, &task->operators[*id]) &&
            surely_follows(prover, op, &task->operators[*id]))
            return true;
    return false;
}

bool harmless_operators_find(Analysis *analysis, Budget *budget, Word *harmless, Error *error) {
    const Task *task = analysis_task(analysis);
    const Invariants *invariants = analysis_invariants(analysis, budget, error);
    if (!invariants)
        return false;
    UndoProver prover = {task, invariants, analysis_successor_generator(analysis),
                         unwanted_facts(task, analysis_relaxed_task(analysis)),
                         .after = state_copy(task, task->initial_state)};
    bool going = true;
    for (OperatorId id = 0; id < task->operator_count && (going = budget_poll(budget, error)); id++)
        if (!bitset_has(harmless, id) && is_harmless(&prover, &task->operators[id]))
            bitset_add(harmless, id);
    free(prover.unwanted);
    free(prover.after);
    VECTOR_FREE(prover.candidates);
    return going;
}
