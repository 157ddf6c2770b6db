#include "search/find/agenda.h"

#include "task/state.h"

enum { EVALUATIONS_A_GOAL = 100, EVALUATIONS_BY_WIDTH = 30, WAITING_RANK = 1000 };

/* The parts of a target. */
typedef struct {
    IdVector atoms, facts[2], formulas, subgoals;
} GoalLists;

static size_t fact_goals(const GoalAgenda *agenda) {
    const Condition *goal = &agenda->walk.problem->task->goal;
    return (size_t)goal->positive.count + goal->negative.count;
}

/* The other conjuncts of the goal, in a task where they may be comparisons. */
static IdList formula_goals(const GoalAgenda *agenda) {
    const RelaxedTask *relaxed = agenda->walk.problem->tools->relaxed;
    const FormulaId *rest = &relaxed->task->goal.rest;
    const Formula *formula = &relaxed->task->formulas[*rest];
    if (!relaxed->inequalities.count)
        return (IdList){0};
    return formula->kind == FORMULA_AND && !formula->comparison ? formula->children
                                                                : (IdList){rest, 1};
}

/* Those that are no subgoals of the route. */
static size_t own_goals(const GoalAgenda *agenda) {
    return fact_goals(agenda) + formula_goals(agenda).count;
}

static FormulaId formula_of(const GoalAgenda *agenda, uint32_t goal) {
    return formula_goals(agenda).items[goal - fact_goals(agenda)];
}

static bool value_of(const GoalAgenda *agenda, uint32_t goal) {
    return goal < agenda->walk.problem->task->goal.positive.count;
}

static FactId fact_of(const GoalAgenda *agenda, uint32_t goal) {
    const Condition *all = &agenda->walk.problem->task->goal;
    return value_of(agenda, goal) ? all->positive.items[goal]
                                  : all->negative.items[goal - all->positive.count];
}

static uint32_t atom_of(const GoalAgenda *agenda, uint32_t goal) {
    const RelaxedTask *relaxed = agenda->walk.problem->tools->relaxed;
    if (goal >= fact_goals(agenda))
        return formula_atom(relaxed, formula_of(agenda, goal));
    const FactId fact = fact_of(agenda, goal);
    const uint32_t atom = value_of(agenda, goal) ? fact : relaxed->negation[fact];
    return atom == NO_ID ? relaxed->always : atom;
}

static bool holds_in(const GoalAgenda *agenda, uint32_t goal, const Word *state) {
    return goal < fact_goals(agenda)
               ? bitset_has(state, fact_of(agenda, goal)) == value_of(agenda, goal)
               : formula_holds(agenda->walk.problem->task, formula_of(agenda, goal), state);
}

static bool is_undone(const GoalAgenda *agenda, uint32_t goal) {
    return goal < own_goals(agenda) && !holds_in(agenda, goal, walk_end(&agenda->walk));
}

static void start_again(GoalAgenda *agenda) {
    walk_branch(&agenda->walk, &agenda->incumbent->start, agenda->incumbent->start.steps.count);
    agenda->reached = agenda->setbacks = 0;
    agenda->starts++;
}

static void shuffle_agenda(GoalAgenda *agenda) {
    IdVector *order = &agenda->order;
    while (order->count < own_goals(agenda) + agenda->walk.problem->scoped->subgoals.count)
        VECTOR_PUSH(*order, (uint32_t)order->count);
    if (!agenda->earlier)
        agenda->earlier = NEW_ARRAY(IdVector, order->count);
    random_shuffle(&agenda->walk.problem->tools->random, order->items, order->count);
    agenda->promoted = 0;
    agenda->takes_nearest = agenda->by_width || draw(agenda->walk.problem->tools, 4);
    start_again(agenda);
}

/* The goals of the agenda that are reached, from `first` on, and the next. After the last comes the
 * whole goal. */
static SearchTarget next_target(const GoalAgenda *agenda, size_t first, GoalLists *lists) {
    if (agenda->reached == agenda->order.count)
        return goal_target(agenda->walk.problem);
    for (size_t i = first; i <= agenda->reached; i++) {
        const uint32_t goal = agenda->order.items[i];
        if (goal < own_goals(agenda))
            VECTOR_PUSH(lists->atoms, atom_of(agenda, goal));
        if (goal < fact_goals(agenda))
            VECTOR_PUSH(lists->facts[value_of(agenda, goal)], fact_of(agenda, goal));
        else if (goal < own_goals(agenda))
            VECTOR_PUSH(lists->formulas, formula_of(agenda, goal));
        else if (i == agenda->reached)
            VECTOR_PUSH(lists->subgoals, goal - (uint32_t)own_goals(agenda));
    }
    return (SearchTarget){
        .atoms = steps_of(&lists->atoms),
        .test = {steps_of(&lists->facts[true]), steps_of(&lists->facts[false]), FORMULA_TRUE},
        .formulas = steps_of(&lists->formulas),
        .subgoals = steps_of(&lists->subgoals)};
}

/* The length of a relaxed plan for the goal from the walk's end, which FF has explored. */
static size_t distance_of(const GoalAgenda *agenda, uint32_t goal) {
    const SearchProblem *problem = agenda->walk.problem;
    Ff *ff = &problem->tools->ff;
    ff_clear_plan(ff);
    const bool is_in_reach =
        goal < own_goals(agenda)
            ? ff_plan_atom(ff, atom_of(agenda, goal))
            : problem_plan_subgoal(problem, walk_end(&agenda->walk),
                                   &problem->scoped->subgoals.items[goal - own_goals(agenda)]);
    return is_in_reach ? ff->length : SIZE_MAX;
}

/* Moves to the front the goals that are out of reach, and the one at hand if it has failed. Tells
 * whether there are any. */
static bool promote_lost_goals(GoalAgenda *agenda, bool has_failed) {
    uint32_t *order = agenda->order.items;
    bool any = false;
    for (size_t i = agenda->reached; i < agenda->order.count; i++) {
        const uint32_t goal = order[i];
        if (distance_of(agenda, goal) != SIZE_MAX && !(has_failed && i == agenda->reached))
            continue;
        memmove(order + 1, order, i * sizeof *order);
        order[0] = goal;
        agenda->promoted += i >= agenda->promoted;
        any = true;
    }
    return any;
}

/* Brings forward a goal that waits for no other, if there is one. */
static void choose_next(GoalAgenda *agenda) {
    uint32_t *order = agenda->order.items;
    if (agenda->reached < agenda->promoted || agenda->reached == agenda->order.count)
        return;
    Word *is_reached = bitset_new(agenda->order.count);
    for (size_t i = 0; i < agenda->reached; i++)
        bitset_add(is_reached, order[i]);
    size_t next = agenda->reached, least = SIZE_MAX;
    for (size_t i = agenda->reached; i < agenda->order.count; i++) {
        size_t rank = agenda->takes_nearest ? distance_of(agenda, order[i]) : 0;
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
static void learn_order(GoalAgenda *agenda, size_t before) {
    const uint32_t goal = agenda->order.items[agenda->reached];
    const IdVector *own = &agenda->earlier[goal];
    for (size_t i = 0; i < agenda->reached; i++) {
        const uint32_t other = agenda->order.items[i];
        if (other >= own_goals(agenda) || ids_find(own->items, own->count, other) != SIZE_MAX)
            continue;
        size_t steps = before;
        while (steps <= agenda->walk.steps.count &&
               holds_in(agenda, other, walk_state(&agenda->walk, steps)))
            steps++;
        if (steps <= agenda->walk.steps.count) {
            VECTOR_PUSH(agenda->earlier[other], goal);
            ids_sort_unique(&agenda->earlier[other]);
        }
    }
}

/* Counts the goal at hand as reached, and those that no longer hold as open. */
static void move_on(GoalAgenda *agenda) {
    uint32_t *order = agenda->order.items;
    size_t kept = 0;
    for (size_t i = 0; i <= agenda->reached; i++) {
        const uint32_t goal = order[i];
        if (is_undone(agenda, goal)) {
            agenda->promoted = 0;
            continue;
        }
        order[i] = order[kept];
        order[kept++] = goal;
    }
    agenda->reached = kept;
}

static SearchOutcome search_for_next(GoalAgenda *agenda, size_t first, Budget *budget,
                                     Error *error) {
    SearchTools *tools = agenda->incumbent->problem->tools;
    GoalLists lists = {0};
    const SearchTarget target = next_target(agenda, first, &lists);
    const bool by_width = agenda->by_width && !target.ends_plan;
    const Ticks work = (by_width ? EVALUATIONS_BY_WIDTH : EVALUATIONS_A_GOAL) *
                       tools->evaluation_ticks * luby(agenda->starts / 4);
    const Strategy strategy = by_width ? (Strategy){.novelty = true, .settles = true}
                                       : (Strategy){.ff = true, .lookahead = draw(tools, 2)};
    const SearchOutcome outcome = best_first_try(&agenda->walk, target, strategy, NO_HORIZON, work,
                                                 &agenda->found, budget, error);
    VECTOR_FREE(lists.atoms);
    VECTOR_FREE(lists.facts[false]);
    VECTOR_FREE(lists.facts[true]);
    VECTOR_FREE(lists.formulas);
    VECTOR_FREE(lists.subgoals);
    return outcome;
}

void agenda_free(GoalAgenda *agenda) {
    walk_free(&agenda->walk);
    id_vectors_free(agenda->earlier, agenda->order.count);
    VECTOR_FREE(agenda->order);
    VECTOR_FREE(agenda->found);
}

bool agenda_follow(GoalAgenda *agenda, Budget *budget, Error *error) {
    if (!agenda->starts) {
        agenda->walk = walk_new(agenda->incumbent->problem);
        shuffle_agenda(agenda);
    }
    if (!agenda->reached) {
        problem_explore(agenda->walk.problem, walk_end(&agenda->walk));
        choose_next(agenda);
    }
    const bool is_last = agenda->reached == agenda->order.count;
    SearchOutcome outcome = search_for_next(agenda, 0, budget, error);
    if (agenda->by_width && agenda->reached && !is_last && outcome != SEARCH_FOUND &&
        outcome != SEARCH_STOPPED && agenda->setbacks++ < agenda->order.count)
        outcome = search_for_next(agenda, agenda->reached, budget, error);
    if (outcome == SEARCH_STOPPED)
        return false;
    if (is_last) {
        if (outcome == SEARCH_FOUND)
            incumbent_offer(agenda->incumbent, &agenda->found);
        shuffle_agenda(agenda);
        return true;
    }
    if (outcome == SEARCH_FOUND) {
        const size_t before = agenda->walk.steps.count;
        walk_take_all(&agenda->walk, steps_after(steps_of(&agenda->found), before));
        learn_order(agenda, before);
        move_on(agenda);
    }
    problem_explore(agenda->walk.problem, walk_end(&agenda->walk));
    if (promote_lost_goals(agenda, outcome != SEARCH_FOUND))
        start_again(agenda);
    else
        choose_next(agenda);
    return true;
}
