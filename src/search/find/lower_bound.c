#include "search/find/lower_bound.h"

#include "analysis/refutation.h"

/* A plan has the prefix, each required operator, and for the rest at least what LM-cut says when
 * the required operators are free. */
static void start_cutting(CutBound *bound, const Incumbent *incumbent) {
    const SearchProblem *problem = incumbent->problem;
    const Word *state = walk_end(&incumbent->start);
    LmCut *lmcut = bound->lmcut = lmcut_new(problem->tools->relaxed);
    for (OperatorId op = 0; op < problem->task->operator_count; op++)
        if (bitset_has(problem->scoped->banned, op) || !is_usable(problem->tools, op))
            lmcut->full_costs[op] = HMAX_INFINITE;
    bound->forced_steps = (uint32_t)problem->scope->prefix.count;
    VECTOR_EACH (subgoal, problem->scoped->subgoals)
        if (subgoal_is_open(problem->scoped, subgoal, state) && !subgoal->facts.count &&
            subgoal->operators.count == 1 && lmcut->full_costs[subgoal->operators.items[0]] == 1) {
            lmcut->full_costs[subgoal->operators.items[0]] = 0;
            bound->forced_steps++;
        }
    lmcut_begin(lmcut, state, NULL, NO_ID);
}

bool cut_bound_raise(CutBound *bound, Incumbent *incumbent, Budget *budget, Error *error) {
    if (!budget_poll(budget, error))
        return false;
    if (!bound->lmcut)
        start_cutting(bound, incumbent);
    for (const Ticks end = ticks_now() + TURN_TICKS; !bound->is_done && ticks_now() < end;) {
        const uint32_t cuts = lmcut_bound(bound->lmcut);
        incumbent_raise(incumbent, cuts == HMAX_INFINITE ? UINT32_MAX : bound->forced_steps + cuts);
        bound->is_done = cuts == HMAX_INFINITE || !lmcut_step(bound->lmcut);
    }
    if (bound->is_done) {
        lmcut_free(bound->lmcut);
        bound->lmcut = NULL;
    }
    return true;
}

/* Whether the relaxed task has a plan of these operators. */
static bool can_do_with(const Incumbent *incumbent, const Word *usable) {
    SearchTools *tools = incumbent->problem->tools;
    FfCounter *weights = ff_weights_new(tools->relaxed);
    for (OperatorId op = 0; op < tools->task->operator_count; op++)
        if (!bitset_has(usable, op))
            ff_ban(tools->relaxed, weights, op);
    ff_start(&tools->ff, weights, tools->task->initial_state, NULL);
    const bool has_plan = ff_plan_atom(&tools->ff, tools->relaxed->goal);
    free(weights);
    return has_plan;
}

/* By the mutexes of the whole task. */
static bool prefix_is_dead_end(const Incumbent *incumbent) {
    const SearchTools *tools = incumbent->problem->tools;
    VECTOR_EACH (op, incumbent->problem->scope->prefix)
        if (!is_usable(tools, *op))
            return true;
    const FdTask *fd_task = tools->pruned->fd_task;
    Word *packed = NEW_ARRAY(Word, fd_task->layout->words);
    Word *scratch = bitset_new(fd_task->layout->fact_of.count);
    StateView view = view_new(fd_task);
    layout_pack(fd_task->layout, walk_end(&incumbent->start), packed);
    view_load(&view, fd_task, packed);
    const bool is_dead =
        h2_dead_end(&tools->pruned->mutexes, fd_task->layout, view.values, scratch);
    view_free(&view);
    free(scratch);
    free(packed);
    return is_dead;
}

bool mutex_proof_run(MutexProof *proof, Incumbent *incumbent, Budget *budget, Error *error) {
    SearchTools *tools = incumbent->problem->tools;
    const Task *task = tools->task;
    const Invariants *invariants = analysis_known_invariants(tools->analysis);
    const size_t words = bitset_words(task->operator_count);
    bool refuted = !proof->pruned && prefix_is_dead_end(incumbent);
    if (!proof->pruned && !refuted &&
        !refute_goal(tools->analysis, incumbent->problem->scoped, &task->goal, budget, &refuted,
                     error))
        return false;
    if (refuted) {
        incumbent_raise(incumbent, UINT32_MAX);
    } else if (!proof->pruned) {
        Word *allowed = mem_copy(tools->pruned->usable, words, sizeof *allowed);
        bitset_subtract(allowed, incumbent->problem->scoped->banned, words);
        if (bitset_count(allowed, words) < bitset_count(tools->pruned->usable, words))
            proof->pruned = pruned_task_new(task, invariants, allowed);
        free(allowed);
    }
    if (proof->pruned) {
        if (!pruned_task_complete(proof->pruned, task, invariants, true, budget, error))
            return false;
        if (!can_do_with(incumbent, proof->pruned->usable))
            incumbent_raise(incumbent, UINT32_MAX);
        pruned_task_free(proof->pruned);
        proof->pruned = NULL;
    }
    proof->is_done = true;
    return true;
}
