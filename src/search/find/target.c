#include "search/find/target.h"

#include "task/state.h"

SearchTarget goal_target(const SearchProblem *problem) {
    return (SearchTarget){.atoms = {&problem->tools->relaxed->goal, 1},
                          .test = problem->task->goal,
                          .ends_plan = true};
}

bool plan_for_target(const SearchProblem *problem, const Word *state, const SearchTarget *target) {
    Ff *ff = &problem->tools->ff;
    ff_clear_plan(ff);
    for (size_t i = 0; target->ends_plan && i < problem->scoped->subgoals.count; i++)
        if ((!target->met_within || target->met_within[i] > target->tail.count) &&
            !problem_plan_subgoal(problem, state, &problem->scoped->subgoals.items[i]))
            return false;
    VECTOR_EACH (index, target->subgoals)
        if (!problem_plan_subgoal(problem, state, &problem->scoped->subgoals.items[*index]))
            return false;
    VECTOR_EACH (atom, target->atoms)
        if (!ff_plan_atom(ff, *atom))
            return false;
    return true;
}

/* A monitor reads a state only with the step after it. */
static bool is_met(const SearchProblem *problem, const Subgoal *subgoal, const Word *state) {
    VECTOR_EACH (fact, subgoal->facts)
        if (bitset_has(state, *fact))
            return true;
    return !subgoal_is_open(problem->scoped, subgoal, state);
}

bool ends_at_target(Walk *walk, const SearchTarget *target) {
    const SearchProblem *problem = walk->problem;
    const size_t length = walk->steps.count;
    VECTOR_EACH (index, target->subgoals)
        if (!is_met(problem, &problem->scoped->subgoals.items[*index], walk_end(walk)))
            return false;
    VECTOR_EACH (formula, target->formulas)
        if (!formula_holds(problem->task, *formula, walk_end(walk)))
            return false;
    const bool arrives = condition_holds(problem->task, &target->test, walk_end(walk)) &&
                         walk_take_all(walk, target->tail) &&
                         (!target->ends_plan || scoped_is_goal(problem->scoped, walk_end(walk)));
    walk->steps.count = length;
    return arrives;
}
