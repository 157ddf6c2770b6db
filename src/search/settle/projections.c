#include "search/settle/projections.h"

#include "analysis/heuristics/pdb/projection.h"

enum { FIRST_RANKS = 1 << 14, MOST_RANKS = 1 << 23, TRANSITIONS_A_RANK = 2, EXTENSIONS = 12 };

struct Projections {
    VerdictTracker *tracker;
    SearchTools *tools;
    const ActionLandmarks *landmarks;
    const FdTask *fd_task;
    Projector projector;
    uint64_t tries;

    IdVector pattern;
    uint64_t ranks, most_ranks;
};

Projections *projections_new(VerdictTracker *tracker, const ActionLandmarks *landmarks) {
    SearchTools *tools = tracker->problem->tools;
    Projections *projections = NEW(Projections);
    *projections = (Projections){
        .tracker = tracker,
        .tools = tools,
        .landmarks = landmarks,
        .fd_task = tools->pruned->fd_task,
        .projector = projector_new(tools->pruned->fd_task, &tools->pruned->mutexes, NULL)};
    return projections;
}

void projections_free(Projections *projections) {
    if (!projections)
        return;
    projector_free(&projections->projector);
    VECTOR_FREE(projections->pattern);
    free(projections);
}

static uint32_t variable_of(const Projections *projections, Value value) {
    return projections->fd_task->layout->variable_of.items[value];
}

static bool in_pattern(const Projections *projections, uint32_t variable) {
    return ids_find(projections->pattern.items, projections->pattern.count, variable) != SIZE_MAX;
}

static void add_variable(Projections *projections, Value value) {
    const uint32_t variable = variable_of(projections, value);
    const uint64_t size = layout_variable(projections->fd_task->layout, value)->size;
    if (in_pattern(projections, variable) ||
        bitset_has(projections->fd_task->uncertain, variable) ||
        projections->ranks * size > projections->most_ranks)
        return;
    projections->ranks *= size;
    VECTOR_PUSH(projections->pattern, variable);
    ids_sort_unique(&projections->pattern);
}

static void add_any(Projections *projections, IdList values) {
    if (values.count)
        add_variable(projections, values.items[draw(projections->tools, values.count)]);
}

/* An action that may still be in a plan and is in none that is known, if one is easily found. */
static const FdOperator *draw_open_action(const Projections *projections) {
    enum { DRAWS = 200 };
    const VerdictTracker *tracker = projections->tracker;
    const FdOperator *action = NULL;
    for (int i = 0; i < DRAWS && !(action && tracker_is_open(tracker, action->id, true)); i++)
        action = &projections->fd_task->actions
                      .items[draw(projections->tools, projections->fd_task->actions.count)];
    return action;
}

/* What an open action needs, the larger variables first; then goals, and what changes all these. */
static void draw_pattern(Projections *projections) {
    const FdTask *fd_task = projections->fd_task;
    SearchTools *tools = projections->tools;
    const uint64_t ranks = FIRST_RANKS * luby(projections->tries++ / 2);
    projections->most_ranks = ranks < MOST_RANKS ? ranks : MOST_RANKS;
    projections->ranks = 1;
    projections->pattern.count = 0;
    const IdList needs = draw_open_action(projections)->precondition.needs;
    VECTOR_EACH (value, needs)
        if (layout_variable(fd_task->layout, *value)->size > 2)
            add_variable(projections, *value);
    for (uint32_t i = 0; i < 2 * needs.count; i++)
        add_any(projections, needs);
    for (uint32_t left = draw(tools, EXTENSIONS); left && projections->pattern.count; left--) {
        const uint32_t variable =
            projections->pattern.items[draw(tools, projections->pattern.count)];
        const IdVector *changers = &projections->projector.changers[variable];
        if (draw(tools, 2) || !changers->count)
            add_any(projections, fd_task->goal.needs);
        else
            add_any(projections,
                    fd_task->actions.items[changers->items[draw(tools, changers->count)]]
                        .precondition.needs);
    }
}

/* The number of landmarks none of whose operators changes the pattern. */
static uint32_t count_unseen_landmarks(const Projections *projections,
                                       const Projection *projection) {
    Word *is_seen = bitset_new(projections->fd_task->task->operator_count);
    for (uint32_t i = 0; i < projection->first_action[projection->label_count]; i++)
        bitset_add(is_seen, projections->fd_task->actions.items[projection->actions[i]].id);
    uint32_t count = 0;
    VECTOR_EACH (set, projections->landmarks->sets) {
        bool is_unseen = true;
        VECTOR_EACH (op, *set)
            is_unseen &= !bitset_has(is_seen, *op);
        count += is_unseen;
    }
    free(is_seen);
    return count;
}

/* The labels on walks to a goal that fit. States are numbered breadth first. */
static Word *find_live_labels(const Projections *projections, const Projection *projection) {
    const uint64_t unseen = count_unseen_landmarks(projections, projection);
    const uint32_t states = (uint32_t)projection->ranks.count;
    uint32_t *depth = NEW_ARRAY(uint32_t, states);
    Word *live = bitset_new(projection->label_count);
    /* Transitions are ordered by target and then by source, so the first is from the parent. */
    for (uint32_t state = 1; state < states; state++)
        depth[state] =
            depth[projection->transitions[projection->first_transition[state]].source] + 1;
    for (uint32_t state = 0; state < states; state++)
        for (uint32_t i = projection->first_transition[state];
             i < projection->first_transition[state + 1]; i++) {
            const Transition transition = projection->transitions[i];
            if (unseen + depth[transition.source] + 1 + projection->distances[state] <=
                projections->tracker->problem->scope->max_length)
                bitset_add(live, transition.label);
        }
    free(depth);
    return live;
}

/* Otherwise it may be a loop in the projection, which has no transition. */
static bool surely_moves(const Projections *projections, const FdOperator *action) {
    VECTOR_EACH (value, action->sets)
        if (in_pattern(projections, variable_of(projections, *value)) &&
            values_find(action->precondition.needs,
                        layout_variable(projections->fd_task->layout, *value)) != NO_ID)
            return true;
    return false;
}

bool projections_try(Projections *projections, Budget *budget) {
    SearchTools *tools = projections->tools;
    if (!projections->fd_task->actions.count)
        return false;
    draw_pattern(projections);
    const size_t most_transitions = TRANSITIONS_A_RANK * projections->most_ranks;
    Projection *projection = projections->pattern.count
                                 ? projection_new(&projections->projector, &projections->pattern,
                                                  most_transitions, budget)
                                 : NULL;
    ticks_add(10 * (size_t)tools->evaluation_ticks);
    if (!projection)
        return false;
    Word *live = find_live_labels(projections, projection);
    bool has_refuted = false;
    for (uint32_t label = 0; label < projection->label_count; label++) {
        const IdList actions = projection_actions(projection, label);
        for (uint32_t i = 0; i < actions.count && !bitset_has(live, label); i++) {
            const FdOperator *action = &projections->fd_task->actions.items[actions.items[i]];
            if (!bitset_has(projections->tracker->usable, action->id) ||
                !surely_moves(projections, action))
                continue;
            bitset_remove(projections->tracker->usable, action->id);
            has_refuted = true;
        }
    }
    free(live);
    projection_free(projection);
    return has_refuted;
}
