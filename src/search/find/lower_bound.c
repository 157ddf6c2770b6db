/* A plan has the prefix, each required operator, and for the rest at least what LM-cut says when
 * the required operators are free. */
#include "search/methods.h"

static void start_cutting(Planner *planner) {
    const RoutedTask *routed = planner->routed;
    const Word *point = walk_end(&planner->start);
    LmCut *lmcut = planner->lmcut = lmcut_new(routed->tools->relaxed);
    for (OperatorId op = 0; op < routed->task->operator_count; op++)
        if (bitset_has(routed->banned, op) || !is_usable(routed->tools, op))
            lmcut->full_costs[op] = HMAX_INFINITE;
    planner->uncut_steps = (uint32_t)routed->prefix.count;
    VECTOR_EACH (subgoal, routed->subgoals)
        if (subgoal_is_open(routed, subgoal, point) && !subgoal->facts.count &&
            subgoal->operators.count == 1 && lmcut->full_costs[subgoal->operators.items[0]] == 1) {
            lmcut->full_costs[subgoal->operators.items[0]] = 0;
            planner->uncut_steps++;
        }
    lmcut_begin(lmcut, point, NULL, NO_ID);
    routed->tools->work += 3 * routed->tools->evaluation_work;
}

bool raise_lower_bound(Planner *planner, Budget *budget, Error *error) {
    SearchTools *tools = planner->routed->tools;
    if (!budget_poll(budget, error))
        return false;
    if (!planner->lmcut)
        start_cutting(planner);
    for (uint64_t work = 0; !planner->is_bounded && work < TURN_WORK;
         work += tools->evaluation_work) {
        const uint32_t bound = lmcut_bound(planner->lmcut);
        planner_raise(planner, bound == HMAX_INFINITE ? UINT32_MAX : planner->uncut_steps + bound);
        planner->is_bounded = bound == HMAX_INFINITE || !lmcut_step(planner->lmcut);
        tools->work += tools->evaluation_work / 2;
    }
    if (planner->is_bounded) {
        lmcut_free(planner->lmcut);
        planner->lmcut = NULL;
    }
    return true;
}
