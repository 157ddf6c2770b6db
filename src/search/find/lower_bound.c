/* Proofs that no plan obeys the route, or no short one. */
#include "search/methods.h"

enum { H2_EVALUATIONS = 300 }; /* about what it costs */

/* A plan has the prefix, each required operator, and for the rest at least what LM-cut says when
 * the required operators are free. */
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

/* Whether the relaxed task has a plan of these operators. */
static bool can_do_with(const Planner *planner, const Word *usable) {
    SearchTools *tools = planner->routed->tools;
    FfCounter *weights = ff_weights_new(tools->relaxed);
    for (OperatorId op = 0; op < tools->task->operator_count; op++)
        if (!bitset_has(usable, op))
            ff_ban(tools->relaxed, weights, op);
    ff_start(&tools->ff, weights, tools->task->initial_state, NULL);
    free(weights);
    return ff_plan_atom(&tools->ff, tools->relaxed->goal);
}

/* By the mutexes of the whole task. */
static bool prefix_is_dead_end(const Planner *planner) {
    const SearchTools *tools = planner->routed->tools;
    VECTOR_EACH (op, planner->routed->prefix)
        if (!is_usable(tools, *op))
            return true;
    const FdTask *fd_task = tools->pruned->fd_task;
    Word *packed = NEW_ARRAY(Word, fd_task->layout->words);
    Word *scratch = bitset_new(fd_task->layout->fact_of.count);
    StateView view = view_new(fd_task);
    layout_pack(fd_task->layout, walk_end(&planner->start), packed);
    view_load(&view, fd_task, packed);
    const bool is_dead =
        h2_dead_end(&tools->pruned->mutexes, fd_task->layout, view.values, scratch);
    view_free(&view);
    free(scratch);
    free(packed);
    return is_dead;
}

bool refute_by_mutexes(Planner *planner, Budget *budget, Error *error) {
    SearchTools *tools = planner->routed->tools;
    const Task *task = tools->task;
    const Invariants *invariants = analysis_known_invariants(tools->analysis);
    const size_t words = bitset_words(task->operator_count);
    if (prefix_is_dead_end(planner)) {
        planner_raise(planner, UINT32_MAX);
    } else if (!planner->pruned) {
        Word *allowed = mem_copy(tools->pruned->usable, words, sizeof *allowed);
        bitset_subtract(allowed, planner->routed->banned, words);
        if (bitset_count(allowed, words) < bitset_count(tools->pruned->usable, words))
            planner->pruned = pruned_task_new(task, invariants, allowed);
        free(allowed);
    }
    if (planner->pruned) {
        if (!pruned_task_complete(planner->pruned, task, invariants, true, budget, error))
            return false;
        tools->work += H2_EVALUATIONS * tools->evaluation_work;
        if (!can_do_with(planner, planner->pruned->usable))
            planner_raise(planner, UINT32_MAX);
        pruned_task_free(planner->pruned);
        planner->pruned = NULL;
    }
    planner->has_pruned = true;
    return true;
}
