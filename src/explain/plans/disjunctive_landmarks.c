/* Descends from a pattern by fixing one argument at a time. A pattern stands for the operators of
 * some plan that it matches, so an argument on which those agree is fixed at once. */
#include "explain/plans/disjunctive_landmarks.h"

#include "task/vocabulary.h"

typedef struct {
    Inquiry *inquiry;
    PlanScope scope;
    const Verdicts *verdicts;
    uint32_t action, arity;
    VECTOR(Plan) witnesses;
    Interner seen;
    VECTOR(bool) is_landmark; /* of each pattern that was seen */
    Strings *found;
} Descent;

Query *pattern_of_action(const Task *task, uint32_t action) {
    const uint32_t arity = task->vocabulary->actions[action].parameter_types.count;
    uint32_t *arguments = ids_new_unset(arity);
    Query *pattern = query_pattern(task, false, action, arguments);
    free(arguments);
    return pattern;
}

static bool has_any(const Word *set, const IdVector *ids) {
    VECTOR_EACH (id, *ids)
        if (bitset_has(set, *id))
            return true;
    return false;
}

static bool seek_plan_without(Inquiry *inquiry, PlanScope scope, const Query *pattern,
                              Budget *budget, Existence *answer, Error *error) {
    Query *negation = query_not(query_copy(pattern));
    const bool finished = exists_with(inquiry->portfolio, scope, negation, budget, answer, error);
    query_free(negation);
    return finished;
}

bool pattern_is_landmark(Inquiry *inquiry, PlanScope scope, const Verdicts *verdicts,
                         const Query *pattern, Budget *budget, bool *landmark, Error *error) {
    const IdVector *ids = &pattern->atoms.ids;
    *landmark = has_any(verdicts->cautious, ids);
    if (*landmark || ids->count < 2 || !has_any(verdicts->brave, ids))
        return true;
    Existence answer;
    if (!seek_plan_without(inquiry, scope, pattern, budget, &answer, error))
        return false;
    *landmark = !answer.exists;
    existence_free(&answer);
    return true;
}

static uint32_t argument(const Descent *descent, OperatorId id, uint32_t position) {
    return descent->inquiry->task->operators[id].name.arguments.items[position];
}

/* The narrowest pattern that matches all the operators. The caller frees it. */
static uint32_t *common_arguments(const Descent *descent, const IdVector *operators) {
    uint32_t *arguments = NEW_ARRAY(uint32_t, descent->arity);
    for (uint32_t i = 0; i < descent->arity; i++) {
        arguments[i] = argument(descent, operators->items[0], i);
        VECTOR_EACH (id, *operators)
            if (argument(descent, *id, i) != arguments[i])
                arguments[i] = NO_ID;
    }
    return arguments;
}

static bool plan_has_any(const Plan *plan, const IdVector *operators) {
    VECTOR_EACH (step, *plan)
        if (ids_find(operators->items, operators->count, *step) != SIZE_MAX)
            return true;
    return false;
}

static bool in_every_plan(Descent *descent, const IdVector *operators, const uint32_t *arguments,
                          bool *landmark, Error *error) {
    *landmark = has_any(descent->verdicts->cautious, operators);
    if (*landmark || operators->count == 1)
        return true;
    VECTOR_EACH (witness, descent->witnesses)
        if (!plan_has_any(witness, operators))
            return true;
    Inquiry *inquiry = descent->inquiry;
    Query *pattern = query_pattern(inquiry->task, false, descent->action, arguments);
    Existence answer;
    const bool finished =
        seek_plan_without(inquiry, descent->scope, pattern, inquiry->budget, &answer, error);
    query_free(pattern);
    if (!finished)
        return false;
    *landmark = !answer.exists;
    if (answer.exists) {
        VECTOR_PUSH(descent->witnesses, answer.plan);
        answer.plan = (Plan){0};
    }
    existence_free(&answer);
    return true;
}

static bool descend(Descent *descent, const IdVector *operators, bool *landmark, Error *error);

/* Tells whether fixing the argument, to any object, gives a landmark. */
static bool fix_argument(Descent *descent, const IdVector *operators, uint32_t position, bool *any,
                         Error *error) {
    IdVector objects = {0}, narrow = {0};
    VECTOR_EACH (id, *operators)
        VECTOR_PUSH(objects, argument(descent, *id, position));
    ids_sort_unique(&objects);
    bool finished = true;
    for (size_t i = 0; finished && i < objects.count; i++) {
        narrow.count = 0;
        VECTOR_EACH (id, *operators)
            if (argument(descent, *id, position) == objects.items[i])
                VECTOR_PUSH(narrow, *id);
        bool landmark = false;
        finished = descend(descent, &narrow, &landmark, error);
        *any = *any || landmark;
    }
    VECTOR_FREE(objects);
    VECTOR_FREE(narrow);
    return finished;
}

static bool descend(Descent *descent, const IdVector *operators, bool *landmark, Error *error) {
    *landmark = false;
    if (operators->count == 0)
        return true;
    uint32_t *arguments = common_arguments(descent, operators);
    const uint32_t id = intern(&descent->seen, arguments, descent->arity * sizeof *arguments);
    if (id < descent->is_landmark.count) {
        *landmark = descent->is_landmark.items[id];
        free(arguments);
        return true;
    }
    bool finished = budget_poll(descent->inquiry->budget, error) &&
                    in_every_plan(descent, operators, arguments, landmark, error);
    VECTOR_PUSH(descent->is_landmark, *landmark);
    bool narrower = operators->count == 1;
    for (uint32_t i = 0; finished && *landmark && i < descent->arity; i++)
        if (arguments[i] == NO_ID)
            finished = fix_argument(descent, operators, i, &narrower, error);
    if (finished && *landmark && !narrower) {
        Query *pattern = query_pattern(descent->inquiry->task, false, descent->action, arguments);
        VECTOR_PUSH(*descent->found, mem_strdup(pattern->text));
        query_free(pattern);
    }
    free(arguments);
    return finished;
}

bool patterns_find(Inquiry *inquiry, PlanScope scope, const Verdicts *verdicts,
                   const Word *candidates, Strings *found, Error *error) {
    const Task *task = inquiry->task;
    IdVector *by_action = NEW_ARRAY(IdVector, task->vocabulary->action_count);
    BITSET_EACH (id, candidates, bitset_words(task->operator_count))
        VECTOR_PUSH(by_action[task->operators[id].name.symbol], (OperatorId)id);
    Descent descent = {inquiry, scope, verdicts, .found = found};
    bool finished = true, landmark;
    for (uint32_t action = 0; action < task->vocabulary->action_count; action++) {
        descent.action = action;
        descent.arity = task->vocabulary->actions[action].parameter_types.count;
        finished = finished && descend(&descent, &by_action[action], &landmark, error);
        VECTOR_FREE(descent.is_landmark);
        intern_free(&descent.seen);
    }
    strings_sort_unique(found);
    id_vectors_free(descent.witnesses.items, descent.witnesses.count);
    id_vectors_free(by_action, task->vocabulary->action_count);
    return finished;
}
