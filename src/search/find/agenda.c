/* Reaches the goal's facts and the route's subgoals one after another, each by a small search. When
 * one proves out of reach, it moves to the front and all starts again ("squeaky wheel", Joslin and
 * Clements, JAIR 1999). That learns which goals must get scarce things first, which FF cannot see.
 */
#include "search/methods.h"

enum { EVALUATIONS_A_GOAL = 100 };

static size_t fact_goals(const Planner *planner) {
    return planner->routed->task->goal.positive.count;
}

static void start_again(Planner *planner) {
    GoalAgenda *agenda = &planner->agenda;
    walk_branch(&agenda->walk, &planner->start, planner->start.steps.count);
    agenda->reached = 0;
    agenda->starts++;
}

static void shuffle_agenda(Planner *planner) {
    IdVector *order = &planner->agenda.order;
    while (order->count < fact_goals(planner) + planner->routed->subgoals.count)
        VECTOR_PUSH(*order, (uint32_t)order->count);
    random_shuffle(&planner->routed->tools->random, order->items, order->count);
    start_again(planner);
}

/* The goals of the agenda that are reached, and the next. After the last comes the whole goal. */
static SearchTarget next_target(Planner *planner, IdVector *facts, IdVector *subgoals) {
    const GoalAgenda *agenda = &planner->agenda;
    if (agenda->reached == agenda->order.count)
        return goal_target(planner->routed);
    for (size_t i = 0; i <= agenda->reached; i++) {
        const uint32_t goal = agenda->order.items[i];
        if (goal < fact_goals(planner))
            VECTOR_PUSH(*facts, planner->routed->task->goal.positive.items[goal]);
        else if (i == agenda->reached)
            VECTOR_PUSH(*subgoals, goal - (uint32_t)fact_goals(planner));
    }
    return (SearchTarget){.atoms = steps_of(facts),
                          .test = {.positive = steps_of(facts)},
                          .subgoals = steps_of(subgoals)};
}

/* Moves to the front the goals that the relaxed task cannot reach any more, and the one at hand if
 * it has failed. Tells whether there are any. */
static bool promote_lost_goals(Planner *planner, bool has_failed) {
    const RoutedTask *routed = planner->routed;
    GoalAgenda *agenda = &planner->agenda;
    const Word *point = walk_end(&agenda->walk);
    uint32_t *order = agenda->order.items;
    bool any = false;
    routed_explore(routed, point);
    for (size_t i = agenda->reached; i < agenda->order.count; i++) {
        const uint32_t goal = order[i];
        const bool is_in_reach =
            goal < fact_goals(planner)
                ? ff_plan_atom(&routed->tools->ff, routed->task->goal.positive.items[goal])
                : routed_plan_subgoal(routed, point,
                                      &routed->subgoals.items[goal - fact_goals(planner)]);
        if (is_in_reach && !(has_failed && i == agenda->reached))
            continue;
        memmove(order + 1, order, i * sizeof *order);
        order[0] = goal;
        any = true;
    }
    return any;
}

bool follow_agenda(Planner *planner, Budget *budget, Error *error) {
    SearchTools *tools = planner->routed->tools;
    GoalAgenda *agenda = &planner->agenda;
    if (!agenda->starts)
        shuffle_agenda(planner);
    IdVector facts = {0}, subgoals = {0};
    const SearchTarget target = next_target(planner, &facts, &subgoals);
    const uint64_t work = EVALUATIONS_A_GOAL * tools->evaluation_work * luby(agenda->starts / 4);
    const Strategy strategy = {.ff = true, .lookahead = draw(tools, 2)};
    const SearchOutcome outcome = best_first_try(&agenda->walk, target, strategy, NO_HORIZON, work,
                                                 &planner->found, budget, error);
    VECTOR_FREE(facts);
    VECTOR_FREE(subgoals);
    if (outcome == SEARCH_STOPPED)
        return false;
    if (target.ends_plan) {
        if (outcome == SEARCH_FOUND)
            planner_offer(planner, &planner->found);
        shuffle_agenda(planner);
        return true;
    }
    if (outcome == SEARCH_FOUND) {
        walk_take_all(&agenda->walk,
                      steps_after(steps_of(&planner->found), agenda->walk.steps.count));
        agenda->reached++;
    }
    if (promote_lost_goals(planner, outcome != SEARCH_FOUND))
        start_again(planner);
    return true;
}
