#include "sat/analysis.h"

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

static void choose_exclusions(Analysis *analysis) {
    const Invariants *invariants = analysis->invariants;
    const uint32_t fact_count = analysis->task->fact_count;
    if (!invariants->exclusions)
        return;
    IdVector *groups_of = NEW_ARRAY(IdVector, fact_count);
    for (uint32_t group = 0; group < invariants->groups.count; group++)
        VECTOR_EACH (fact, invariants->groups.items[group].facts)
            VECTOR_PUSH(groups_of[*fact], group);

    const size_t most = EXCLUSIONS_PER_FEATURE * (analysis->tree.features.count + fact_count);
    Word *row = NEW_ARRAY(Word, invariants->row_words);
    for (FactId a = 0; a < fact_count && analysis->exclusions.count < most; a++) {
        if (invariants_exclude(invariants, a, a))
            continue;
        ungrouped_exclusions(invariants, &groups_of[a], a, row);
        BITSET_EACH (b, row, invariants->row_words)
            if (b > a && !invariants_exclude(invariants, (FactId)b, (FactId)b))
                VECTOR_PUSH(analysis->exclusions, (FactPair){a, (FactId)b});
    }
    free(row);
    id_vectors_free(groups_of, fact_count);
}

bool analysis_complete(Analysis *analysis, Budget *budget, Error *error) {
    if (analysis->complete)
        return true;
    const Task *task = analysis->task;
    budget_report(budget, "SAT: analysing the task");
    if (!landmarks_find(&analysis->landmarks, task, analysis->invariants, budget, error))
        return false;
    if (!analysis->usable) {
        analysis->usable = bitset_new(task->operator_count);
        for (OperatorId op = 0; op < task->operator_count; op++)
            if (analysis->landmarks.detours[op] != NO_ID)
                bitset_add(analysis->usable, op);
    }
    if (!operator_tree_build(&analysis->tree, task, analysis->usable, budget, error))
        return false;
    choose_exclusions(analysis);
    analysis->complete = true;
    return true;
}

void analysis_free(Analysis *analysis) {
    landmarks_free(&analysis->landmarks);
    free(analysis->usable);
    operator_tree_free(&analysis->tree);
    VECTOR_FREE(analysis->exclusions);
}
