#include "ddnnf/reason/counting/single_use.h"

static bool uses_up(const Operator *op, FactId fact) {
    return id_list_has(op->precondition.positive, fact) && id_list_has(op->deletes, fact);
}

static bool have_common_source(const Task *task, const IdVector *adders, const Word *single) {
    VECTOR_EACH (source, task->operators[adders->items[0]].deletes) {
        size_t users = 0;
        while (bitset_has(single, *source) && users < adders->count &&
               uses_up(&task->operators[adders->items[users]], *source))
            users++;
        if (users == adders->count)
            return true;
    }
    return false;
}

Word *single_use_operators(const Task *task, Work *work) {
    IdVector *adders = NEW_ARRAY(IdVector, task->fact_count);
    for (OperatorId id = 0; id < task->operator_count; id++) {
        const Operator *op = &task->operators[id];
        VECTOR_EACH (fact, op->adds)
            VECTOR_PUSH(adders[*fact], id);
        for (uint32_t i = 0; i < op->effect_count; i++)
            VECTOR_EACH (fact, op->effects[i].adds)
                VECTOR_PUSH(adders[*fact], id);
    }
    Word *single = bitset_new(task->fact_count), *operators = bitset_new(task->operator_count);
    for (bool grew = true; grew;) {
        grew = false;
        for (FactId fact = 0; fact < task->basic_fact_count && work_spend(work, 10); fact++)
            if (!bitset_has(single, fact) &&
                (!adders[fact].count || (!bitset_has(task->initial_state, fact) &&
                                         have_common_source(task, &adders[fact], single)))) {
                bitset_add(single, fact);
                grew = true;
            }
    }
    for (OperatorId id = 0; id < task->operator_count; id++)
        VECTOR_EACH (fact, task->operators[id].deletes)
            if (bitset_has(single, *fact) && uses_up(&task->operators[id], *fact))
                bitset_add(operators, id);
    free(single);
    id_vectors_free(adders, task->fact_count);
    return operators;
}
