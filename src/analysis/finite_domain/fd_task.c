#include "analysis/finite_domain/fd_task.h"

typedef struct {
    FdTask *fd_task;
    const StateLayout *layout;
    const Invariants *invariants;
    Value *needed, *given; /* by variable, for the operator at hand; NO_ID elsewhere */
    IdVector needs, sets, may_set;
} Translator;

Value values_find(IdList values, const FdVariable *variable) {
    VECTOR_EACH (value, values)
        if (*value - variable->first < variable->size)
            return *value;
    return NO_ID;
}

/* Enters the value for its variable. False if the variable already has another. */
static bool assign(const StateLayout *layout, Value *by_variable, IdVector *list, Value value) {
    Value *held = &by_variable[layout->variable_of.items[value]];
    if (*held == NO_ID) {
        *held = value;
        VECTOR_PUSH(*list, value);
    }
    return *held == value;
}

static void forget(const StateLayout *layout, Value *by_variable, IdVector *list) {
    VECTOR_EACH (value, *list)
        by_variable[layout->variable_of.items[*value]] = NO_ID;
    list->count = 0;
}

static IdList keep(FdTask *fd_task, IdVector *values) {
    ids_sort_unique(values);
    return (IdList){ARENA_KEEP(&fd_task->arena, *values), (uint32_t)values->count};
}

/* False if the literal cannot hold together with those before it. */
static bool need(Translator *translator, const Condition *condition, FactId fact, bool truth,
                 FdCondition *test) {
    const StateLayout *layout = translator->layout;
    if (fact >= layout->task->basic_fact_count) {
        test->is_partial = true;
        return true;
    }
    if (layout->value_of[fact] == NO_ID)
        return bitset_has(layout->constant_facts, fact) == truth;
    const Value value = truth ? layout->value_of[fact] : layout_negation(layout, fact);
    if (value != NO_ID)
        return assign(layout, translator->needed, &translator->needs, value);
    test->is_partial |= !invariants_exclude_any(translator->invariants, condition->positive, fact);
    return true;
}

/* False if the condition never holds. */
static bool translate_condition(Translator *translator, const Condition *condition,
                                FdCondition *test) {
    forget(translator->layout, translator->needed, &translator->needs);
    *test = (FdCondition){.is_partial = condition->rest != FORMULA_TRUE};
    bool possible = condition->rest != FORMULA_FALSE;
    VECTOR_EACH (fact, condition->positive)
        possible &= need(translator, condition, *fact, true, test);
    VECTOR_EACH (fact, condition->negative)
        possible &= need(translator, condition, *fact, false, test);
    test->needs = keep(translator->fd_task, &translator->needs);
    translator->fd_task->reads_facts |= test->is_partial;
    return possible;
}

/* A variable without a "none" loses a fact only by gaining another, so there the add says it all.
 */
static void note_possible_delete(Translator *translator, Value value) {
    const FdVariable *variable = layout_variable(translator->layout, value);
    if (variable->has_none)
        VECTOR_PUSH(translator->may_set, variable->first);
}

static void translate_delete(Translator *translator, const Operator *op, FactId fact) {
    const StateLayout *layout = translator->layout;
    const Value value = layout->value_of[fact];
    if (value == NO_ID)
        return;
    const uint32_t index = layout->variable_of.items[value];
    const FdVariable *variable = &layout->variables.items[index];
    const Value needed = translator->needed[index];
    if (translator->given[index] != NO_ID || !variable->has_none)
        return;
    if (variable->size == 2 || needed == value)
        assign(layout, translator->given, &translator->sets, variable->first);
    else if (needed == NO_ID &&
             !invariants_exclude_any(translator->invariants, op->precondition.positive, fact))
        note_possible_delete(translator, value);
}

static void translate_effects(Translator *translator, const Operator *op, FdOperator *action) {
    const StateLayout *layout = translator->layout;
    translator->may_set.count = 0;
    VECTOR_EACH (fact, op->adds)
        if (layout->value_of[*fact] != NO_ID)
            assign(layout, translator->given, &translator->sets, layout->value_of[*fact]);
    VECTOR_EACH (fact, op->deletes)
        translate_delete(translator, op, *fact);
    for (uint32_t i = 0; i < op->effect_count; i++) {
        VECTOR_EACH (fact, op->effects[i].adds)
            if (layout->value_of[*fact] != NO_ID)
                VECTOR_PUSH(translator->may_set, layout->value_of[*fact]);
        VECTOR_EACH (fact, op->effects[i].deletes)
            if (layout->value_of[*fact] != NO_ID)
                note_possible_delete(translator, layout->value_of[*fact]);
    }
    for (uint32_t i = 0; i < op->update_count; i++) {
        const uint32_t index = layout->variable_of_fluent[op->updates[i].fluent];
        for (uint32_t j = 0; index != NO_ID && j < layout->variables.items[index].size; j++)
            VECTOR_PUSH(translator->may_set, layout->variables.items[index].first + j);
    }

    IdVector changes = {0};
    VECTOR_EACH (value, translator->sets)
        if (translator->needed[layout->variable_of.items[*value]] != *value)
            VECTOR_PUSH(changes, *value);
    forget(layout, translator->given, &translator->sets);
    action->sets = keep(translator->fd_task, &changes);
    action->may_set = keep(translator->fd_task, &translator->may_set);
    VECTOR_FREE(changes);
    VECTOR_EACH (value, action->may_set) {
        bitset_add(translator->fd_task->uncertain, layout->variable_of.items[*value]);
        translator->fd_task->reads_facts = true;
    }
}

static bool translate_operators(Translator *translator, const Word *usable, Budget *budget,
                                Error *error) {
    FdTask *fd_task = translator->fd_task;
    BITSET_EACH (id, usable, bitset_words(fd_task->task->operator_count)) {
        const Operator *op = &fd_task->task->operators[id];
        FdOperator action = {.id = (OperatorId)id};
        ticks_add(100 + 20 * (size_t)(op->precondition.positive.count + op->adds.count +
                                      op->deletes.count + op->effect_count));
        if (!budget_poll(budget, error))
            return false;
        if (!translate_condition(translator, &op->precondition, &action.precondition))
            continue;
        translate_effects(translator, op, &action);
        VECTOR_PUSH(fd_task->actions, action);
    }
    return true;
}

FdTask *fd_task_new(const Task *task, const Invariants *invariants, const Word *usable,
                    Budget *budget, Error *error) {
    FdTask *fd_task = NEW(FdTask);
    StateLayout *layout = layout_new(task, invariants, usable);
    fd_task->task = task;
    fd_task->layout = layout;
    fd_task->reads_facts = task->fluent_count > 0;
    fd_task->uncertain = bitset_new(layout->variables.count);
    fd_task->initial = NEW_ARRAY(Word, layout->words);
    layout_pack(layout, task->initial_state, fd_task->initial);

    Translator translator = {.fd_task = fd_task,
                             .layout = layout,
                             .invariants = invariants,
                             .needed = ids_new_unset(layout->variables.count),
                             .given = ids_new_unset(layout->variables.count)};
    fd_task->unsolvable =
        !translate_condition(&translator, &task->goal, &fd_task->goal) || invariants->unsolvable;
    const bool finished = translate_operators(&translator, usable, budget, error);
    free(translator.needed);
    free(translator.given);
    VECTOR_FREE(translator.needs);
    VECTOR_FREE(translator.sets);
    VECTOR_FREE(translator.may_set);
    if (finished)
        return fd_task;
    fd_task_free(fd_task);
    return NULL;
}

void fd_task_free(FdTask *fd_task) {
    if (!fd_task)
        return;
    layout_free(fd_task->layout);
    VECTOR_FREE(fd_task->actions);
    free(fd_task->uncertain);
    free(fd_task->initial);
    arena_free(&fd_task->arena);
    free(fd_task);
}

StateView view_new(const FdTask *fd_task) {
    return (StateView){.values = NEW_ARRAY(Value, fd_task->layout->variables.count),
                       .facts = NEW_ARRAY(Word, state_words(fd_task->task))};
}

void view_free(StateView *view) {
    free(view->values);
    free(view->facts);
}

void view_load_values(StateView *view, const StateLayout *layout, const Word *packed) {
    view->packed = packed;
    ticks_add(layout->variables.count);
    for (size_t i = 0; i < layout->variables.count; i++)
        view->values[i] = variable_read(&layout->variables.items[i], packed);
}

void view_load(StateView *view, const FdTask *fd_task, const Word *packed) {
    view_load_values(view, fd_task->layout, packed);
    if (fd_task->reads_facts)
        layout_facts(fd_task->layout, packed, view->facts);
}

bool view_is_goal(const StateView *view, const FdTask *fd_task) {
    VECTOR_EACH (value, fd_task->goal.needs)
        if (view->values[fd_task->layout->variable_of.items[*value]] != *value)
            return false;
    return !fd_task->goal.is_partial ||
           condition_holds(fd_task->task, &fd_task->task->goal, view->facts);
}

static void write_facts(const StateLayout *layout, IdList facts, bool truth, const StateView *view,
                        Word *successor) {
    VECTOR_EACH (fact, facts) {
        const Value value = layout->value_of[*fact];
        if (value == NO_ID || !(truth || bitset_has(view->facts, *fact)))
            continue;
        const FdVariable *variable = layout_variable(layout, value);
        variable_write(variable, truth ? value : variable->first, successor);
    }
}

void action_apply_uncertain(const FdTask *fd_task, const FdOperator *action, const StateView *view,
                            Word *successor) {
    const Operator *op = &fd_task->task->operators[action->id];
    /* Deletes go first, so that adds win. */
    for (int adding = 0; adding <= 1; adding++) {
        write_facts(fd_task->layout, adding ? op->adds : op->deletes, adding, view, successor);
        for (const Effect *effect = op->effects; effect != op->effects + op->effect_count;
             effect++) {
            const IdList facts = adding ? effect->adds : effect->deletes;
            if (facts.count && condition_holds(fd_task->task, &effect->condition, view->facts))
                write_facts(fd_task->layout, facts, adding, view, successor);
        }
    }
}

void action_apply_updates(const FdTask *fd_task, const FdOperator *action, const StateView *view,
                          Word *successor) {
    const Operator *op = &fd_task->task->operators[action->id];
    state_update_values(fd_task->task, action->id, view->facts,
                        successor + layout_first_fluent(fd_task->layout));
    for (uint32_t i = 0; i < op->update_count; i++)
        layout_index_fluent(fd_task->layout, op->updates[i].fluent, successor);
}
