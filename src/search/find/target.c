#include "search/find/target.h"

#include "task/state.h"

SearchTarget goal_target(const RoutedTask *routed) {
    return (SearchTarget){
        .atoms = {&routed->tools->relaxed->goal, 1}, .test = routed->task->goal, .ends_plan = true};
}

bool plan_for_target(const RoutedTask *routed, const Word *point, const SearchTarget *target) {
    Ff *ff = &routed->tools->ff;
    ff_clear_plan(ff);
    for (size_t i = 0; target->ends_plan && i < routed->subgoals.count; i++)
        if ((!target->met_within || target->met_within[i] > target->tail.count) &&
            !routed_plan_subgoal(routed, point, &routed->subgoals.items[i]))
            return false;
    VECTOR_EACH (index, target->subgoals)
        if (!routed_plan_subgoal(routed, point, &routed->subgoals.items[*index]))
            return false;
    VECTOR_EACH (atom, target->atoms)
        if (!ff_plan_atom(ff, *atom))
            return false;
    return true;
}

/* A monitor reads a state only with the step after it. */
static bool is_met(const RoutedTask *routed, const Subgoal *subgoal, const Word *point) {
    VECTOR_EACH (fact, subgoal->facts)
        if (bitset_has(point, *fact))
            return true;
    return !subgoal_is_open(routed, subgoal, point);
}

bool ends_at_target(Walk *walk, const SearchTarget *target) {
    const RoutedTask *routed = walk->routed;
    const size_t length = walk->steps.count;
    VECTOR_EACH (index, target->subgoals)
        if (!is_met(routed, &routed->subgoals.items[*index], walk_end(walk)))
            return false;
    const bool arrives = condition_holds(routed->task, &target->test, walk_end(walk)) &&
                         walk_take_all(walk, target->tail) &&
                         (!target->ends_plan || routed_accepts(routed, walk_end(walk)));
    walk->steps.count = length;
    return arrives;
}
