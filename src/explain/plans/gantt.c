#include "explain/plans/gantt.h"

#include "task/state.h"
#include "task/time/event.h"

/* ---- Lanes ---- */

static bool mentions(const AtomName *name, uint32_t object) {
    VECTOR_EACH (argument, name->arguments)
        if (*argument == object)
            return true;
    return false;
}

static bool is_about(const Task *task, const MutexGroup *group, uint32_t object) {
    VECTOR_EACH (fact, group->facts)
        if (!mentions(&task->facts[*fact], object))
            return false;
    return true;
}

/* The first of these facts that is in the group, or NO_ID. */
static FactId member_among(const MutexGroup *group, IdList facts) {
    VECTOR_EACH (fact, facts)
        if (id_list_has(steps_of(&group->facts), *fact))
            return *fact;
    return NO_ID;
}

/* Whether the condition asks for one of the conditions that the object can be in. */
static bool occupies(const Task *task, const Invariants *invariants, const Condition *condition,
                     uint32_t object) {
    VECTOR_EACH (group, invariants->groups)
        if (member_among(group, condition->positive) != NO_ID && is_about(task, group, object))
            return true;
    return false;
}

/* An argument that could be an action's lane. */
typedef struct {
    uint32_t action, type, object;
} Holder;

static const char *lane_without_object(const Task *task, const Invariants *invariants,
                                       const Operator *op) {
    VECTOR_EACH (group, invariants->groups) {
        const FactId needed = member_among(group, op->precondition.positive);
        if (needed != NO_ID && !fact_is_internal(task, needed))
            return task->vocabulary->predicates[task->facts[needed].symbol].name;
    }
    return task->vocabulary->actions[op->name.symbol].name;
}

static void assign_lanes(const Task *task, const Invariants *invariants, Gantt *gantt) {
    const Vocabulary *names = task->vocabulary;
    const size_t count = gantt->schedule.actions.count;
    VECTOR(Holder) holders = {0};
    uint32_t *of_type = NEW_ARRAY(uint32_t, names->type_count);
    uint32_t *last_of_type = NEW_ARRAY(uint32_t, names->type_count);
    uint32_t *of_object = NEW_ARRAY(uint32_t, names->object_count);
    bool *works = NEW_ARRAY(bool, names->type_count);
    for (uint32_t action = 0; action < count; action++) {
        const Operator *op = &task->operators[gantt->schedule.actions.items[action].op];
        const IdList types = names->actions[op->name.symbol].parameter_types;
        for (uint32_t i = 0; i < types.count; i++) {
            const Holder holder = {action, types.items[i], op->name.arguments.items[i]};
            if (!occupies(task, invariants, &op->precondition, holder.object))
                continue;
            /* A kind whose every object the goal speaks of is the work, and not who does it. */
            works[holder.type] |= !of_object[holder.object] &&
                                  !occupies(task, invariants, &task->goal, holder.object);
            VECTOR_PUSH(holders, holder);
            of_type[holder.type] += last_of_type[holder.type] != action + 1;
            last_of_type[holder.type] = action + 1;
            of_object[holder.object]++;
        }
    }
    const char **chosen = NEW_ARRAY(const char *, count);
    uint64_t *best = NEW_ARRAY(uint64_t, count);
    VECTOR_EACH (holder, holders) {
        const uint64_t rank = (uint64_t)works[holder->type] << 63 |
                              (uint64_t)of_type[holder->type] << 32 | of_object[holder->object];
        if (rank > best[holder->action]) {
            best[holder->action] = rank;
            chosen[holder->action] = names->objects[holder->object];
        }
    }
    for (size_t action = 0; action < count; action++) {
        const Operator *op = &task->operators[gantt->schedule.actions.items[action].op];
        chosen[action] =
            chosen[action] ? chosen[action] : lane_without_object(task, invariants, op);
        VECTOR_PUSH(gantt->lanes, mem_strdup(chosen[action]));
    }
    strings_sort_unique(&gantt->lanes);
    for (size_t action = 0; action < count; action++) {
        uint32_t lane = 0;
        while (strcmp(gantt->lanes.items[lane], chosen[action]) != 0)
            lane++;
        VECTOR_PUSH(gantt->lane_of, lane);
    }
    void *blocks[] = {holders.items, of_type, last_of_type, of_object, works, (void *)chosen, best};
    for (size_t i = 0; i < COUNT_OF(blocks); i++)
        free(blocks[i]);
}

/* ---- The critical path ---- */

typedef struct {
    const Task *task;
    const Plan *steps;
    Gantt *gantt;
    const Word *states;
    Word *visited; /* actions */
} PathSearch;

static Rational end_of(const PathSearch *search, const ScheduledAction *action) {
    return action->duration ? rational_combine(search->task->rationals, ARITHMETIC_ADD,
                                               action->time, action->duration)
                            : action->time;
}

static EventTiming bounds_of(const PathSearch *search, const ScheduledAction *action) {
    return event_timing(search->task, search->task->operators[action->op].event,
                        search->states + (action->step - 1) * state_words(search->task));
}

static bool is_time_of_literals(const PathSearch *search, Rational time, uint32_t last_step) {
    for (uint32_t i = 0; i < last_step; i++)
        if (search->gantt->schedule.times.items[i] == time &&
            operator_event(&search->task->operators[search->steps->items[i]]) == EVENT_TIMED)
            return true;
    return false;
}

static bool share_a_fact(IdList a, IdList b) {
    VECTOR_EACH (fact, a)
        if (id_list_has(b, *fact))
            return true;
    return false;
}

/* Whether the one step makes true something that the other needs. */
static bool enables(const PathSearch *search, uint32_t earlier, uint32_t later) {
    const Operator *first = &search->task->operators[search->steps->items[earlier - 1]];
    const Condition *needs = &search->task->operators[search->steps->items[later - 1]].precondition;
    return share_a_fact(first->adds, needs->positive) ||
           share_a_fact(first->deletes, needs->negative);
}

/* Whether tight constraints lead back to time 0 or to timed literals, from this time of a step up
 * to `last_step`. It marks the actions whose least durations are among them. */
static bool trace_back(const PathSearch *search, Rational time, uint32_t last_step) {
    if (time == rational_of(0) || is_time_of_literals(search, time, last_step))
        return true;
    const PlanSchedule *schedule = &search->gantt->schedule;
    /* A cause goes before an action that only happens to end at that time. */
    const size_t count = schedule->actions.count;
    for (size_t turn = 2 * count; turn-- > 0;) {
        const size_t i = turn % count;
        const ScheduledAction *action = &schedule->actions.items[i];
        if (bitset_has(search->visited, i) || !action->duration || action->step > last_step ||
            (turn >= count && !enables(search, action->end, last_step)))
            continue;
        const EventTiming bounds = bounds_of(search, action);
        const bool holds_up = action->end <= last_step && end_of(search, action) == time &&
                              action->duration == bounds.left;
        /* Its start may be late because its end has to be. */
        const bool is_pulled = action->time == time && action->duration == bounds.right;
        if (!holds_up && !is_pulled)
            continue;
        bitset_add(search->visited, i);
        if (holds_up ? !trace_back(search, action->time, action->step)
                     : !trace_back(search, end_of(search, action), action->end))
            continue;
        if (holds_up)
            bitset_add(search->gantt->critical, i);
        return true;
    }
    return false;
}

Gantt gantt_new(const Task *task, const Invariants *invariants, const Plan *steps) {
    Gantt gantt = {.schedule = plan_schedule(task, steps, false)};
    const size_t count = gantt.schedule.actions.count;
    gantt.critical = bitset_new(count);
    gantt.finish = gantt.schedule.finish;
    assign_lanes(task, invariants, &gantt);
    Word *states = plan_states(task, steps);
    const PathSearch search = {task, steps, &gantt, states, bitset_new(count)};
    bool is_running = false;
    VECTOR_EACH (action, gantt.schedule.actions) {
        is_running |= !action->end;
        if (rational_compare(task->rationals, RELATION_GREATER, end_of(&search, action),
                             gantt.finish))
            gantt.finish = end_of(&search, action);
    }
    if (!is_running)
        trace_back(&search, gantt.finish, (uint32_t)steps->count);
    free(search.visited);
    free(states);
    return gantt;
}

void gantt_free(Gantt *gantt) {
    plan_schedule_free(&gantt->schedule);
    strings_free(&gantt->lanes);
    VECTOR_FREE(gantt->lane_of);
    free(gantt->critical);
}
