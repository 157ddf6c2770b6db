#include "ddnnf/compile/dynamics.h"

#include "task/state.h"

typedef struct {
    Dynamics *dynamics;
    const StateLayout *layout;
    const Invariants *invariants;
    Value *needed, *given; /* by variable, for the operator at hand; NO_ID elsewhere */
    IdVector needs, sets, may_set;
} Translator;

Value values_find(IdList values, const Variable *variable) {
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

static IdList keep(Dynamics *dynamics, IdVector *values) {
    ids_sort_unique(values);
    return (IdList){ARENA_KEEP(&dynamics->arena, *values), (uint32_t)values->count};
}

/* False if the literal cannot hold together with those before it. */
static bool need(Translator *translator, const Condition *condition, FactId fact, bool truth,
                 Test *test) {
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
static bool translate_condition(Translator *translator, const Condition *condition, Test *test) {
    forget(translator->layout, translator->needed, &translator->needs);
    *test = (Test){.is_partial = condition->rest != FORMULA_TRUE};
    bool possible = condition->rest != FORMULA_FALSE;
    VECTOR_EACH (fact, condition->positive)
        possible &= need(translator, condition, *fact, true, test);
    VECTOR_EACH (fact, condition->negative)
        possible &= need(translator, condition, *fact, false, test);
    test->needs = keep(translator->dynamics, &translator->needs);
    translator->dynamics->reads_facts |= test->is_partial;
    return possible;
}

/* A variable without a "none" loses a fact only by gaining another, so there the add says it all.
 */
static void note_possible_delete(Translator *translator, Value value) {
    const Variable *variable = layout_variable(translator->layout, value);
    if (variable->has_none)
        VECTOR_PUSH(translator->may_set, variable->first);
}

static void translate_delete(Translator *translator, const Operator *op, FactId fact) {
    const StateLayout *layout = translator->layout;
    const Value value = layout->value_of[fact];
    if (value == NO_ID)
        return;
    const uint32_t index = layout->variable_of.items[value];
    const Variable *variable = &layout->variables.items[index];
    const Value needed = translator->needed[index];
    if (translator->given[index] != NO_ID || !variable->has_none)
        return;
    if (variable->size == 2 || needed == value)
        assign(layout, translator->given, &translator->sets, variable->first);
    else if (needed == NO_ID &&
             !invariants_exclude_any(translator->invariants, op->precondition.positive, fact))
        note_possible_delete(translator, value);
}

static void translate_effects(Translator *translator, const Operator *op, Action *action) {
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

    IdVector changes = {0};
    VECTOR_EACH (value, translator->sets)
        if (translator->needed[layout->variable_of.items[*value]] != *value)
            VECTOR_PUSH(changes, *value);
    forget(layout, translator->given, &translator->sets);
    action->sets = keep(translator->dynamics, &changes);
    action->may_set = keep(translator->dynamics, &translator->may_set);
    VECTOR_FREE(changes);
    VECTOR_EACH (value, action->may_set) {
        bitset_add(translator->dynamics->uncertain, layout->variable_of.items[*value]);
        translator->dynamics->reads_facts = true;
    }
}

static bool translate_operators(Translator *translator, const Word *usable, Budget *budget,
                                Error *error) {
    Dynamics *dynamics = translator->dynamics;
    BITSET_EACH (id, usable, bitset_words(dynamics->task->operator_count)) {
        const Operator *op = &dynamics->task->operators[id];
        Action action = {.id = (OperatorId)id};
        if (!budget_poll(budget, error))
            return false;
        if (!translate_condition(translator, &op->precondition, &action.precondition))
            continue;
        translate_effects(translator, op, &action);
        VECTOR_PUSH(dynamics->actions, action);
    }
    return true;
}

Dynamics *dynamics_new(const Task *task, const Invariants *invariants, const Word *usable,
                       Budget *budget, Error *error) {
    Dynamics *dynamics = NEW(Dynamics);
    StateLayout *layout = layout_new(task, invariants, usable);
    dynamics->task = task;
    dynamics->layout = layout;
    dynamics->uncertain = bitset_new(layout->variables.count);
    dynamics->initial = NEW_ARRAY(Word, layout->words);
    layout_pack(layout, task->initial_state, dynamics->initial);

    Translator translator = {.dynamics = dynamics,
                             .layout = layout,
                             .invariants = invariants,
                             .needed = ids_new_unset(layout->variables.count),
                             .given = ids_new_unset(layout->variables.count)};
    dynamics->unsolvable =
        !translate_condition(&translator, &task->goal, &dynamics->goal) || invariants->unsolvable;
    const bool finished = translate_operators(&translator, usable, budget, error);
    free(translator.needed);
    free(translator.given);
    VECTOR_FREE(translator.needs);
    VECTOR_FREE(translator.sets);
    VECTOR_FREE(translator.may_set);
    if (finished)
        return dynamics;
    dynamics_free(dynamics);
    return NULL;
}

void dynamics_free(Dynamics *dynamics) {
    if (!dynamics)
        return;
    layout_free(dynamics->layout);
    VECTOR_FREE(dynamics->actions);
    free(dynamics->uncertain);
    free(dynamics->initial);
    arena_free(&dynamics->arena);
    free(dynamics);
}

StateView view_new(const Dynamics *dynamics) {
    return (StateView){.values = NEW_ARRAY(Value, dynamics->layout->variables.count),
                       .facts = NEW_ARRAY(Word, state_words(dynamics->task))};
}

void view_free(StateView *view) {
    free(view->values);
    free(view->facts);
}

void view_load(StateView *view, const Dynamics *dynamics, const Word *packed) {
    const StateLayout *layout = dynamics->layout;
    view->packed = packed;
    for (size_t i = 0; i < layout->variables.count; i++)
        view->values[i] = variable_read(&layout->variables.items[i], packed);
    if (dynamics->reads_facts)
        layout_facts(layout, packed, view->facts);
}

bool view_is_goal(const StateView *view, const Dynamics *dynamics) {
    VECTOR_EACH (value, dynamics->goal.needs)
        if (view->values[dynamics->layout->variable_of.items[*value]] != *value)
            return false;
    return !dynamics->goal.is_partial ||
           condition_holds(dynamics->task, &dynamics->task->goal, view->facts);
}

static void write_facts(const StateLayout *layout, IdList facts, bool truth, const StateView *view,
                        Word *successor) {
    VECTOR_EACH (fact, facts) {
        const Value value = layout->value_of[*fact];
        if (value == NO_ID || !(truth || bitset_has(view->facts, *fact)))
            continue;
        const Variable *variable = layout_variable(layout, value);
        variable_write(variable, truth ? value : variable->first, successor);
    }
}

void action_apply_uncertain(const Dynamics *dynamics, const Action *action, const StateView *view,
                            Word *successor) {
    const Operator *op = &dynamics->task->operators[action->id];
    /* Deletes go first, so that adds win. */
    for (int adding = 0; adding <= 1; adding++) {
        write_facts(dynamics->layout, adding ? op->adds : op->deletes, adding, view, successor);
        for (const Effect *effect = op->effects; effect != op->effects + op->effect_count;
             effect++) {
            const IdList facts = adding ? effect->adds : effect->deletes;
            if (facts.count && condition_holds(dynamics->task, &effect->condition, view->facts))
                write_facts(dynamics->layout, facts, adding, view, successor);
        }
    }
}
