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
        VECTOR_PUSH(
            builder->landmark_count.landmarks,
            (FactLandmark){.value = value, .has_achiever = builder->achievers[value].count > 0});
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

/* A loss is left out if several of the action's gains require it. */
static void note_loss(LandmarkCount *landmark_count, uint32_t lost, const IdVector *gains) {
    LandmarkLoss loss = {lost, (uint32_t)landmark_count->landmarks.count};
    size_t uses = 0;
    VECTOR_EACH (gain, *gains)
        VECTOR_EACH (required, landmark_count->landmarks.items[*gain].requires)
            if (*required == lost) {
                loss.used_for = *gain;
                uses++;
            }
    if (uses <= 1)
        VECTOR_PUSH(landmark_count->losses, loss);
}

static void describe_action(Backchaining *builder, FdOperatorId id, IdVector *gains) {
    const FdOperator *action = &builder->fd_task->actions.items[id];
    LandmarkCount *landmark_count = &builder->landmark_count;
    gains->count = 0;
    push_landmarks(builder, action->sets, gains);
    push_landmarks(builder, action->may_set, gains);
    ids_sort_unique(gains);
    landmark_count->gains[id] = (uint32_t)landmark_count->landmarks.count;
    VECTOR_EACH (gain, *gains)
        if (landmark_count->landmarks.items[*gain].is_counted)
            landmark_count->gains[id] = *gain;
    VECTOR_EACH (value, action->precondition.needs) {
        const uint32_t landmark = builder->landmark_of[*value];
        const FdVariable *variable = layout_variable(builder->fd_task->layout, *value);
        if (landmark != NO_ID && landmark_count->landmarks.items[landmark].is_counted &&
            values_find(action->sets, variable) != NO_ID &&
            values_find(action->may_set, variable) == NO_ID)
            note_loss(landmark_count, landmark, gains);
    }
    landmark_count->first_loss[id + 1] = (uint32_t)landmark_count->losses.count;
}

static bool share_an_achiever(const Backchaining *builder, Value a, Value b) {
    const IdVector *others = &builder->achievers[b];
    VECTOR_EACH (action, builder->achievers[a])
        if (ids_find(others->items, others->count, *action) != SIZE_MAX)
            return true;
    return false;
}

/* `required` has, by variable, the counted landmark that the goal requires, or NO_ID. */
static void find_orders_for(Backchaining *builder, uint32_t goal, const uint32_t *required) {
    LandmarkCount *landmark_count = &builder->landmark_count;
    const FactLandmark *landmarks = landmark_count->landmarks.items;
    VECTOR_EACH (means, landmarks[goal].requires)
        VECTOR_EACH (earlier, landmarks[*means].requires) {
            const uint32_t variable =
                builder->fd_task->layout->variable_of.items[landmarks[*earlier].value];
            const uint32_t later = required[variable];
            if (later != NO_ID && later != *earlier &&
                !share_an_achiever(builder, landmarks[*means].value, landmarks[later].value))
                VECTOR_PUSH(landmark_count->orders,
                            (ValueOrder){variable, *earlier, later, *means, goal});
        }
}

static int compare_variables(const void *left, const void *right) {
    const uint32_t a = ((const ValueOrder *)left)->variable;
    const uint32_t b = ((const ValueOrder *)right)->variable;
    return (a > b) - (a < b);
}

static void find_orders(Backchaining *builder) {
    LandmarkCount *landmark_count = &builder->landmark_count;
    const FactLandmark *landmarks = landmark_count->landmarks.items;
    const StateLayout *layout = builder->fd_task->layout;
    const size_t count = landmark_count->landmarks.count;
    uint32_t *required = ids_new_unset(layout->variables.count);
    for (uint32_t goal = 0; goal < count && landmark_count->orders.count < count; goal++) {
        VECTOR_EACH (later, landmarks[goal].requires)
            if (landmarks[*later].is_counted)
                required[layout->variable_of.items[landmarks[*later].value]] = *later;
        find_orders_for(builder, goal, required);
        VECTOR_EACH (later, landmarks[goal].requires)
            required[layout->variable_of.items[landmarks[*later].value]] = NO_ID;
    }
    free(required);
    if (landmark_count->orders.count)
        qsort(landmark_count->orders.items, landmark_count->orders.count, sizeof(ValueOrder),
              compare_variables);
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
    VECTOR_RESERVE(builder.landmark_count.landmarks, fd_task->goal.needs.count);
    VECTOR_EACH (value, fd_task->goal.needs)
        landmark_for(&builder, *value);
    builder.landmark_count.goal_count = fd_task->goal.needs.count;
    for (uint32_t index = 0; index < builder.landmark_count.landmarks.count; index++)
        chain_back(&builder, index);
    find_orders(&builder);

    builder.landmark_count.gains = NEW_ARRAY(uint32_t, actions);
    builder.landmark_count.first_loss = NEW_ARRAY(uint32_t, actions + 1);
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
    VECTOR_FREE(landmark_count->losses);
    VECTOR_FREE(landmark_count->orders);
    free(landmark_count->gains);
    free(landmark_count->first_loss);
}

Demand *landmark_demands_new(const LandmarkCount *landmark_count) {
    return NEW_ARRAY(Demand, landmark_count->landmarks.count + 1);
}

/* Passes on the demands that are new, and tells whether a landmark before this one got any. */
static inline bool open_landmark(const LandmarkCount *landmark_count, uint32_t index,
                                 const Lanes *opened, Demand *demands) {
    Lanes behind = {0};
    demands[index].open |= *opened;
    VECTOR_EACH (required, landmark_count->landmarks.items[index].requires) {
        Demand *demand = &demands[*required];
        if (*required < index)
            behind |= *opened & ~demand->wanted;
        demand->wanted_twice |= demand->wanted & *opened;
        demand->wanted |= *opened;
    }
    return lanes_any(&behind);
}

/* Takes the orders of one variable. What follows a cycle is found by peeling off the rest. */
static inline void count_again(const LandmarkCount *landmark_count, const StateLanes *states,
                               const ValueOrder *first, const ValueOrder *end, Demand *demands,
                               LaneCounters *counts) {
    for (const ValueOrder *order = first; order < end; order++) {
        Demand *later = &demands[order->later];
        const Lanes fresh =
            demands[order->means].open & demands[order->goal].open & ~later->too_early;
        const Lanes held =
            fresh & states->holds[landmark_count->landmarks.items[order->later].value];
        lane_counters_increment(counts, &held);
        later->too_early |= fresh;
        later->cyclic = later->too_early & later->open;
    }
    Lanes any, peeled;
    do {
        any = peeled = (Lanes){0};
        for (const ValueOrder *order = first; order < end; order++)
            demands[order->later].behind_cyclic = (Lanes){0};
        for (const ValueOrder *order = first; order < end; order++)
            demands[order->later].behind_cyclic |= demands[order->means].open &
                                                   demands[order->goal].open &
                                                   demands[order->earlier].cyclic;
        for (const ValueOrder *order = first; order < end; order++) {
            Demand *later = &demands[order->later];
            peeled |= later->cyclic & ~later->behind_cyclic;
            any |= later->cyclic &= later->behind_cyclic;
        }
    } while (lanes_any(&peeled) && lanes_any(&any));
    lane_counters_increment(counts, &any);
}

VECTORISED void landmark_count_evaluate(const LandmarkCount *landmark_count,
                                        const StateLanes *states, Demand *demands,
                                        Estimate counts[LANE_COUNT]) {
    const FactLandmark *landmarks = landmark_count->landmarks.items;
    const size_t count = landmark_count->landmarks.count;
    memset(demands, 0, count * sizeof *demands);
    for (uint32_t goal = 0; goal < landmark_count->goal_count; goal++)
        demands[goal].wanted = states->used;
    LaneCounters open = {0};
    Lanes hopeless = {0};
    for (bool again = true; again;) {
        again = false;
        for (uint32_t i = 0; i < count; i++) {
            const Lanes opened =
                demands[i].wanted & ~demands[i].open & ~states->holds[landmarks[i].value];
            if (!lanes_any(&opened))
                continue;
            again |= open_landmark(landmark_count, i, &opened, demands);
            if (landmarks[i].is_counted)
                lane_counters_increment(&open, &opened);
            if (!landmarks[i].has_achiever)
                hopeless |= opened;
        }
    }
    const ValueOrder *orders = landmark_count->orders.items;
    for (size_t first = 0, end = 0; first < landmark_count->orders.count; first = end) {
        while (end < landmark_count->orders.count && orders[end].variable == orders[first].variable)
            end++;
        count_again(landmark_count, states, orders + first, orders + end, demands, &open);
    }
    Word totals[LANE_COUNT];
    lanes_to_words(open.bits, 1, states->count, totals);
    for (size_t lane = 0; lane < states->count; lane++)
        counts[lane] =
            lanes_has(&hopeless, lane) ? ESTIMATE_DEAD_END : estimate_of((uint32_t)totals[lane]);
}
