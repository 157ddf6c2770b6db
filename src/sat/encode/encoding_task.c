#include "sat/encode/encoding_task.h"

enum { EXCLUSIONS_PER_FEATURE = 4 };

/* The facts that `fact` excludes without sharing a group with them. */
static void ungrouped_exclusions(const Invariants *invariants, const IdVector *groups, FactId fact,
                                 Word *row) {
    for (size_t i = 0; i < invariants->row_words; i++)
        row[i] = invariants->exclusions[fact * invariants->row_words + i];
    VECTOR_EACH (group, *groups)
        VECTOR_EACH (other, invariants->groups.items[*group].facts)
            bitset_remove(row, *other);
}

static void choose_exclusions(EncodingTask *encoding_task) {
    const Invariants *invariants = encoding_task->invariants;
    const uint32_t fact_count = encoding_task->task->fact_count;
    if (!invariants->exclusions)
        return;
    IdVector *groups_of = NEW_ARRAY(IdVector, fact_count);
    for (uint32_t group = 0; group < invariants->groups.count; group++)
        VECTOR_EACH (fact, invariants->groups.items[group].facts)
            VECTOR_PUSH(groups_of[*fact], group);

    const size_t most = EXCLUSIONS_PER_FEATURE * (encoding_task->tree.features.count + fact_count);
    Word *row = NEW_ARRAY(Word, invariants->row_words);
    for (FactId a = 0; a < fact_count && encoding_task->exclusions.count < most; a++) {
        if (invariants_exclude(invariants, a, a))
            continue;
        ungrouped_exclusions(invariants, &groups_of[a], a, row);
        BITSET_EACH (b, row, invariants->row_words)
            if (b > a && !invariants_exclude(invariants, (FactId)b, (FactId)b))
                VECTOR_PUSH(encoding_task->exclusions, (FactPair){a, (FactId)b});
    }
    free(row);
    id_vectors_free(groups_of, fact_count);
}

bool encoding_task_complete(EncodingTask *encoding_task, Budget *budget, Error *error) {
    if (encoding_task->complete)
        return true;
    const Task *task = encoding_task->task;
    budget_report(budget, "SAT: analysing the task");
    encoding_task->landmarks = analysis_landmarks(encoding_task->analysis, budget, error);
    if (!encoding_task->landmarks)
        return false;
    encoding_task->invariants = analysis_known_invariants(encoding_task->analysis);
    if (!encoding_task->usable) {
        encoding_task->usable = bitset_new(task->operator_count);
        for (OperatorId op = 0; op < task->operator_count; op++)
            if (encoding_task->landmarks->detours[op] != NO_ID)
                bitset_add(encoding_task->usable, op);
    }
    if (!operator_tree_build(&encoding_task->tree, task, encoding_task->usable, budget, error))
        return false;
    choose_exclusions(encoding_task);
    encoding_task->complete = true;
    return true;
}

void encoding_task_free(EncodingTask *encoding_task) {
    free(encoding_task->usable);
    operator_tree_free(&encoding_task->tree);
    VECTOR_FREE(encoding_task->exclusions);
}
