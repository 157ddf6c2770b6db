#include "analysis/heuristics/landmark_count.h"

#include <string.h>

typedef struct {
    LandmarkCount landmark_count;
    const FdTask *fd_task;
    IdVector *achievers;   /* by value */
    uint32_t *landmark_of; /* by value, or NO_ID */
    Word *claimed;         /* achievers of counted landmarks */
} Backchaining;

static uint32_t landmark_for(Backchaining *builder, Value value) {
    if (builder->landmark_of[value] == NO_ID) {
        builder->landmark_of[value] = (uint32_t)builder->landmark_count.landmarks.count;
        VECTOR_PUSH(builder->landmark_count.landmarks,
                    (FactLandmark){.value = value,
                                   .variable = builder->fd_task->layout->variable_of.items[value],
                                   .has_achiever = builder->achievers[value].count > 0});
    }
    return builder->landmark_of[value];
}

static bool all_need(const Backchaining *builder, const IdVector *actions, Value value) {
    VECTOR_EACH (action, *actions) {
        const IdList needs = builder->fd_task->actions.items[*action].precondition.needs;
        if (ids_find(needs.items, needs.count, value) == SIZE_MAX)
            return false;
    }
    return true;
}

static bool claim(Backchaining *builder, const IdVector *actions) {
    VECTOR_EACH (action, *actions)
        if (bitset_has(builder->claimed, *action))
            return false;
    VECTOR_EACH (action, *actions)
        bitset_add(builder->claimed, *action);
    return true;
}

static void chain_back(Backchaining *builder, uint32_t index) {
    const IdVector *achievers =
        &builder->achievers[builder->landmark_count.landmarks.items[index].value];
    IdVector requires = {0};
    if (achievers->count)
        VECTOR_EACH (value, builder->fd_task->actions.items[achievers->items[0]].precondition.needs)
            if (all_need(builder, achievers, *value))
                VECTOR_PUSH(requires, landmark_for(builder, *value));
    builder->landmark_count.landmarks.items[index].requires = requires;
    builder->landmark_count.landmarks.items[index].is_counted = claim(builder, achievers);
}

static void push_landmarks(const Backchaining *builder, IdList values, IdVector *list) {
    VECTOR_EACH (value, values)
        if (builder->landmark_of[*value] != NO_ID)
            VECTOR_PUSH(*list, builder->landmark_of[*value]);
}

static void describe_action(Backchaining *builder, FdOperatorId id, IdVector *list) {
    const FdOperator *action = &builder->fd_task->actions.items[id];
    LandmarkCount *landmark_count = &builder->landmark_count;
    list->count = 0;
    push_landmarks(builder, action->sets, list);
    push_landmarks(builder, action->may_set, list);
    ids_sort_unique(list);
    landmark_count->gains[id] =
        (IdList){ARENA_KEEP(&landmark_count->arena, *list), (uint32_t)list->count};
    landmark_count->counted_gain[id] = (uint32_t)landmark_count->landmarks.count;
    VECTOR_EACH (gain, *list)
        if (landmark_count->landmarks.items[*gain].is_counted)
            landmark_count->counted_gain[id] = *gain;
    list->count = 0;
    VECTOR_EACH (value, action->precondition.needs) {
        const uint32_t landmark = builder->landmark_of[*value];
        const FdVariable *variable = layout_variable(builder->fd_task->layout, *value);
        if (landmark != NO_ID && landmark_count->landmarks.items[landmark].is_counted &&
            values_find(action->sets, variable) != NO_ID &&
            values_find(action->may_set, variable) == NO_ID)
            VECTOR_PUSH(*list, landmark);
    }
    landmark_count->losses[id] =
        (IdList){ARENA_KEEP(&landmark_count->arena, *list), (uint32_t)list->count};
}

LandmarkCount landmark_count_new(const FdTask *fd_task) {
    const size_t values = fd_task->layout->fact_of.count, actions = fd_task->actions.count;
    Backchaining builder = {.fd_task = fd_task,
                            .achievers = NEW_ARRAY(IdVector, values),
                            .landmark_of = ids_new_unset(values),
                            .claimed = bitset_new(actions)};
    for (FdOperatorId id = 0; id < actions; id++) {
        VECTOR_EACH (value, fd_task->actions.items[id].sets)
            VECTOR_PUSH(builder.achievers[*value], id);
        VECTOR_EACH (value, fd_task->actions.items[id].may_set)
            VECTOR_PUSH(builder.achievers[*value], id);
    }
    VECTOR_EACH (value, fd_task->goal.needs)
        landmark_for(&builder, *value);
    builder.landmark_count.goal_count = fd_task->goal.needs.count;
    for (uint32_t index = 0; index < builder.landmark_count.landmarks.count; index++)
        chain_back(&builder, index);

    builder.landmark_count.gains = ARENA_NEW(&builder.landmark_count.arena, IdList, actions);
    builder.landmark_count.losses = ARENA_NEW(&builder.landmark_count.arena, IdList, actions);
    builder.landmark_count.counted_gain =
        ARENA_NEW(&builder.landmark_count.arena, uint32_t, actions);
    IdVector list = {0};
    for (FdOperatorId id = 0; id < actions; id++)
        describe_action(&builder, id, &list);
    VECTOR_FREE(list);
    id_vectors_free(builder.achievers, values);
    free(builder.landmark_of);
    free(builder.claimed);
    return builder.landmark_count;
}

void landmark_count_free(LandmarkCount *landmark_count) {
    VECTOR_EACH (landmark, landmark_count->landmarks)
        VECTOR_FREE(landmark->requires);
    VECTOR_FREE(landmark_count->landmarks);
    arena_free(&landmark_count->arena);
}

Agenda agenda_new(const LandmarkCount *landmark_count) {
    const size_t count = landmark_count->landmarks.count;
    return (Agenda){.demand = NEW_ARRAY(uint32_t, count),
                    .is_open = NEW_ARRAY(uint8_t, count + 1),
                    .stack = NEW_ARRAY(uint32_t, count + 1)};
}

void agenda_free(Agenda *agenda) {
    free(agenda->demand);
    free(agenda->is_open);
    free(agenda->stack);
}

Estimate landmark_count_evaluate(const LandmarkCount *landmark_count, const Value *values,
                                 Agenda *agenda) {
    const FactLandmark *landmarks = landmark_count->landmarks.items;
    uint32_t *restrict demand = agenda->demand, *restrict stack = agenda->stack;
    memset(demand, 0, landmark_count->landmarks.count * sizeof *demand);
    memset(agenda->is_open, 0, landmark_count->landmarks.count);
    /* Pushes are written without a branch, since whether a value holds is unpredictable. */
    size_t pushed = 0;
    for (uint32_t goal = 0; goal < landmark_count->goal_count; goal++) {
        demand[goal] = 1;
        stack[pushed] = goal;
        pushed += values[landmarks[goal].variable] != landmarks[goal].value;
    }
    Estimate bound = 0;
    for (size_t next = 0; next < pushed; next++) {
        const FactLandmark *open = &landmarks[stack[next]];
        if (!open->has_achiever)
            return ESTIMATE_DEAD_END;
        agenda->is_open[stack[next]] = 1;
        bound += open->is_counted;
        VECTOR_EACH (required, open->requires) {
            const FactLandmark *before = &landmarks[*required];
            stack[pushed] = *required;
            pushed += (demand[*required]++ == 0) & (values[before->variable] != before->value);
        }
    }
    agenda->bound = bound;
    return estimate_of(bound);
}
