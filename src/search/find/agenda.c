/* Reaches the goal's facts and the route's subgoals one after another, mostly the nearest first,
 * and each by a small search. It learns two things that FF cannot see. A goal that proves out of
 * reach moves to the front, and all starts again ("squeaky wheel", Joslin and Clements, JAIR 1999),
 * so scarce things go where they must. A goal that had to undo another comes before it from then on
 * (a reasonable order, Koehler and Hoffmann, JAIR 2000). */
#include "search/methods.h"

enum { EVALUATIONS_A_GOAL = 100, WAITING_RANK = 1000 };

/* The literals of a target. */
typedef struct {
    IdVector atoms, facts[2], subgoals;
} GoalLists;

static size_t fact_goals(const Planner *planner) {
    const Condition *goal = &planner->routed->task->goal;
    return (size_t)goal->positive.count + goal->negative.count;
}

static bool value_of(const Planner *planner, uint32_t goal) {
    return goal < planner->routed->task->goal.positive.count;
}

static FactId fact_of(const Planner *planner, uint32_t goal) {
    const Condition *all = &planner->routed->task->goal;
    return value_of(planner, goal) ? all->positive.items[goal]
                                   : all->negative.items[goal - all->positive.count];
}

static uint32_t atom_of(const Planner *planner, uint32_t goal) {
    const RelaxedTask *relaxed = planner->routed->tools->relaxed;
    const FactId fact = fact_of(planner, goal);
    const uint32_t atom = value_of(planner, goal) ? fact : relaxed->negation[fact];
    return atom == NO_ID ? relaxed->always : atom;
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
    if (!planner->agenda.earlier)
        planner->agenda.earlier = NEW_ARRAY(IdVector, order->count);
    random_shuffle(&planner->routed->tools->random, order->items, order->count);
    planner->agenda.promoted = 0;
    planner->agenda.takes_nearest = draw(planner->routed->tools, 4);
    start_again(planner);
}

/* The goals of the agenda that are reached, and the next. After the last comes the whole goal. */
static SearchTarget next_target(const Planner *planner, GoalLists *lists) {
    const GoalAgenda *agenda = &planner->agenda;
    if (agenda->reached == agenda->order.count)
        return goal_target(planner->routed);
    for (size_t i = 0; i <= agenda->reached; i++) {
        const uint32_t goal = agenda->order.items[i];
        if (goal < fact_goals(planner)) {
            VECTOR_PUSH(lists->atoms, atom_of(planner, goal));
            VECTOR_PUSH(lists->facts[value_of(planner, goal)], fact_of(planner, goal));
        } else if (i == agenda->reached) {
            VECTOR_PUSH(lists->subgoals, goal - (uint32_t)fact_goals(planner));
        }
    }
    return (SearchTarget){
        .atoms = steps_of(&lists->atoms),
        .test = {steps_of(&lists->facts[true]), steps_of(&lists->facts[false]), FORMULA_TRUE},
        .subgoals = steps_of(&lists->subgoals)};
}

/* The length of a relaxed plan for the goal from the walk's end, which FF has explored. */
static size_t distance_of(const Planner *planner, uint32_t goal) {
    const RoutedTask *routed = planner->routed;
    Ff *ff = &routed->tools->ff;
    ff_clear_plan(ff);
    const bool is_in_reach =
        goal < fact_goals(planner)
            ? ff_plan_atom(ff, atom_of(planner, goal))
            : routed_plan_subgoal(routed, walk_end(&planner->agenda.walk),
                                  &routed->subgoals.items[goal - fact_goals(planner)]);
    return is_in_reach ? ff->steps.count : SIZE_MAX;
}

/* Moves to the front the goals that are out of reach, and the one at hand if it has failed. Tells
 * whether there are any. */
static bool promote_lost_goals(Planner *planner, bool has_failed) {
    GoalAgenda *agenda = &planner->agenda;
    uint32_t *order = agenda->order.items;
    bool any = false;
    for (size_t i = agenda->reached; i < agenda->order.count; i++) {
        const uint32_t goal = order[i];
        if (distance_of(planner, goal) != SIZE_MAX && !(has_failed && i == agenda->reached))
            continue;
        memmove(order + 1, order, i * sizeof *order);
        order[0] = goal;
        agenda->promoted += i >= agenda->promoted;
        any = true;
    }
    return any;
}

/* Brings forward a goal that waits for no other, if there is one. */
static void choose_next(Planner *planner) {
    GoalAgenda *agenda = &planner->agenda;
    uint32_t *order = agenda->order.items;
    if (agenda->reached < agenda->promoted || agenda->reached == agenda->order.count)
        return;
    Word *is_reached = bitset_new(agenda->order.count);
    for (size_t i = 0; i < agenda->reached; i++)
        bitset_add(is_reached, order[i]);
    size_t next = agenda->reached, least = SIZE_MAX;
    for (size_t i = agenda->reached; i < agenda->order.count; i++) {
        size_t rank = agenda->takes_nearest ? distance_of(planner, order[i]) : 0;
        VECTOR_EACH (other, agenda->earlier[order[i]])
            rank += bitset_has(is_reached, *other) ? 0 : WAITING_RANK;
        if (rank < least) {
            least = rank;
            next = i;
        }
    }
    const uint32_t goal = order[next];
    order[next] = order[agenda->reached];
    order[agenda->reached] = goal;
    free(is_reached);
}

/* Notes the goals that the steps after the first `before` undid on the way to the one at hand. */
static void learn_order(Planner *planner, size_t before) {
    GoalAgenda *agenda = &planner->agenda;
    const uint32_t goal = agenda->order.items[agenda->reached];
    const IdVector *own = &agenda->earlier[goal];
    for (size_t i = 0; i < agenda->reached; i++) {
        const uint32_t other = agenda->order.items[i];
        if (other >= fact_goals(planner) || ids_find(own->items, own->count, other) != SIZE_MAX)
            continue;
        const FactId fact = fact_of(planner, other);
        size_t steps = before;
        while (steps <= agenda->walk.steps.count &&
               bitset_has(walk_point(&agenda->walk, steps), fact) == value_of(planner, other))
            steps++;
        if (steps <= agenda->walk.steps.count) {
            VECTOR_PUSH(agenda->earlier[other], goal);
            ids_sort_unique(&agenda->earlier[other]);
        }
    }
}

bool follow_agenda(Planner *planner, Budget *budget, Error *error) {
    SearchTools *tools = planner->routed->tools;
    GoalAgenda *agenda = &planner->agenda;
    if (!agenda->starts)
        shuffle_agenda(planner);
    if (!agenda->reached) {
        routed_explore(planner->routed, walk_end(&agenda->walk));
        choose_next(planner);
    }
    GoalLists lists = {0};
    const SearchTarget target = next_target(planner, &lists);
    const uint64_t work = EVALUATIONS_A_GOAL * tools->evaluation_work * luby(agenda->starts / 4);
    const Strategy strategy = {.ff = true, .lookahead = draw(tools, 2)};
    const SearchOutcome outcome = best_first_try(&agenda->walk, target, strategy, NO_HORIZON, work,
                                                 &planner->found, budget, error);
    VECTOR_FREE(lists.atoms);
    VECTOR_FREE(lists.facts[false]);
    VECTOR_FREE(lists.facts[true]);
    VECTOR_FREE(lists.subgoals);
    if (outcome == SEARCH_STOPPED)
        return false;
    if (target.ends_plan) {
        if (outcome == SEARCH_FOUND)
            planner_offer(planner, &planner->found);
        shuffle_agenda(planner);
        return true;
    }
    if (outcome == SEARCH_FOUND) {
        const size_t before = agenda->walk.steps.count;
        walk_take_all(&agenda->walk, steps_after(steps_of(&planner->found), before));
        learn_order(planner, before);
        agenda->reached++;
    }
    routed_explore(planner->routed, walk_end(&agenda->walk));
    if (promote_lost_goals(planner, outcome != SEARCH_FOUND))
        start_again(planner);
    else
        choose_next(planner);
    return true;
}
