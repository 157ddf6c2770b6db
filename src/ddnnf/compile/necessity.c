#include "ddnnf/compile/necessity.h"

#include <string.h>

typedef struct {
    Necessity necessity;
    const Dynamics *dynamics;
    IdVector *achievers;    /* by value */
    uint32_t *milestone_of; /* by value, or NO_ID */
    Word *claimed;          /* achievers of counted milestones */
} Builder;

static uint32_t milestone_for(Builder *builder, Value value) {
    if (builder->milestone_of[value] == NO_ID) {
        builder->milestone_of[value] = (uint32_t)builder->necessity.milestones.count;
        VECTOR_PUSH(builder->necessity.milestones,
                    (Milestone){.value = value,
                                .variable = builder->dynamics->layout->variable_of.items[value],
                                .has_achiever = builder->achievers[value].count > 0});
    }
    return builder->milestone_of[value];
}

static bool all_need(const Builder *builder, const IdVector *actions, Value value) {
    VECTOR_EACH (action, *actions) {
        const IdList needs = builder->dynamics->actions.items[*action].precondition.needs;
        if (ids_find(needs.items, needs.count, value) == SIZE_MAX)
            return false;
    }
    return true;
}

static bool claim(Builder *builder, const IdVector *actions) {
    VECTOR_EACH (action, *actions)
        if (bitset_has(builder->claimed, *action))
            return false;
    VECTOR_EACH (action, *actions)
        bitset_add(builder->claimed, *action);
    return true;
}

static void chain_back(Builder *builder, uint32_t index) {
    const IdVector *achievers =
        &builder->achievers[builder->necessity.milestones.items[index].value];
    IdVector requires = {0};
    if (achievers->count)
        VECTOR_EACH (value,
                     builder->dynamics->actions.items[achievers->items[0]].precondition.needs)
            if (all_need(builder, achievers, *value))
                VECTOR_PUSH(requires, milestone_for(builder, *value));
    builder->necessity.milestones.items[index].requires = requires;
    builder->necessity.milestones.items[index].is_counted = claim(builder, achievers);
}

static void push_milestones(const Builder *builder, IdList values, IdVector *list) {
    VECTOR_EACH (value, values)
        if (builder->milestone_of[*value] != NO_ID)
            VECTOR_PUSH(*list, builder->milestone_of[*value]);
}

static void describe_action(Builder *builder, ActionId id, IdVector *list) {
    const Action *action = &builder->dynamics->actions.items[id];
    Necessity *necessity = &builder->necessity;
    list->count = 0;
    push_milestones(builder, action->sets, list);
    push_milestones(builder, action->may_set, list);
    ids_sort_unique(list);
    necessity->gains[id] = (IdList){ARENA_KEEP(&necessity->arena, *list), (uint32_t)list->count};
    list->count = 0;
    VECTOR_EACH (value, action->precondition.needs) {
        const uint32_t milestone = builder->milestone_of[*value];
        const Variable *variable = layout_variable(builder->dynamics->layout, *value);
        if (milestone != NO_ID && necessity->milestones.items[milestone].is_counted &&
            values_find(action->sets, variable) != NO_ID &&
            values_find(action->may_set, variable) == NO_ID)
            VECTOR_PUSH(*list, milestone);
    }
    necessity->losses[id] = (IdList){ARENA_KEEP(&necessity->arena, *list), (uint32_t)list->count};
}

Necessity necessity_new(const Dynamics *dynamics) {
    const size_t values = dynamics->layout->fact_of.count, actions = dynamics->actions.count;
    Builder builder = {.dynamics = dynamics,
                       .achievers = NEW_ARRAY(IdVector, values),
                       .milestone_of = ids_new_unset(values),
                       .claimed = bitset_new(actions)};
    for (ActionId id = 0; id < actions; id++) {
        VECTOR_EACH (value, dynamics->actions.items[id].sets)
            VECTOR_PUSH(builder.achievers[*value], id);
        VECTOR_EACH (value, dynamics->actions.items[id].may_set)
            VECTOR_PUSH(builder.achievers[*value], id);
    }
    VECTOR_EACH (value, dynamics->goal.needs)
        milestone_for(&builder, *value);
    builder.necessity.goal_count = dynamics->goal.needs.count;
    for (uint32_t index = 0; index < builder.necessity.milestones.count; index++)
        chain_back(&builder, index);

    builder.necessity.gains = ARENA_NEW(&builder.necessity.arena, IdList, actions);
    builder.necessity.losses = ARENA_NEW(&builder.necessity.arena, IdList, actions);
    IdVector list = {0};
    for (ActionId id = 0; id < actions; id++)
        describe_action(&builder, id, &list);
    VECTOR_FREE(list);
    id_vectors_free(builder.achievers, values);
    free(builder.milestone_of);
    free(builder.claimed);
    return builder.necessity;
}

void necessity_free(Necessity *necessity) {
    VECTOR_EACH (milestone, necessity->milestones)
        VECTOR_FREE(milestone->requires);
    VECTOR_FREE(necessity->milestones);
    arena_free(&necessity->arena);
}

Agenda agenda_new(const Necessity *necessity) {
    const size_t count = necessity->milestones.count;
    return (Agenda){.demand = NEW_ARRAY(uint32_t, count),
                    .is_open = NEW_ARRAY(uint8_t, count),
                    .stack = NEW_ARRAY(uint32_t, count + 1)};
}

void agenda_free(Agenda *agenda) {
    free(agenda->demand);
    free(agenda->is_open);
    free(agenda->stack);
}

Bound necessity_evaluate(const Necessity *necessity, const Value *values, Agenda *agenda) {
    const Milestone *milestones = necessity->milestones.items;
    uint32_t *restrict demand = agenda->demand, *restrict stack = agenda->stack;
    memset(demand, 0, necessity->milestones.count * sizeof *demand);
    memset(agenda->is_open, 0, necessity->milestones.count);
    /* Pushes are written without a branch, since whether a value holds is unpredictable. */
    size_t pushed = 0;
    for (uint32_t goal = 0; goal < necessity->goal_count; goal++) {
        demand[goal] = 1;
        stack[pushed] = goal;
        pushed += values[milestones[goal].variable] != milestones[goal].value;
    }
    Bound bound = 0;
    for (size_t next = 0; next < pushed; next++) {
        const Milestone *open = &milestones[stack[next]];
        if (!open->has_achiever)
            return BOUND_DEAD_END;
        agenda->is_open[stack[next]] = 1;
        bound += open->is_counted;
        VECTOR_EACH (required, open->requires) {
            const Milestone *before = &milestones[*required];
            stack[pushed] = *required;
            pushed += (demand[*required]++ == 0) & (values[before->variable] != before->value);
        }
    }
    agenda->bound = bound;
    return bound < BOUND_DEAD_END ? bound : BOUND_DEAD_END - 1;
}
