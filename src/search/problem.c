#include "search/problem.h"

#include "task/state.h"

/* Under a bound on cost, an operator of average cost weighs this much more than a free one. So does
 * one that a quota counts. */
enum { AVERAGE_WEIGHT = 8, MOST_WEIGHT = 1000 };

static void weigh_operators(SearchProblem *problem) {
    const RelaxedTask *relaxed = problem->tools->relaxed;
    const Task *task = problem->task;
    problem->weights =
        mem_copy(problem->tools->unit_weights, relaxed->operators.count, sizeof(FfCounter));
    ticks_add(relaxed->operators.count + 2000);
    double total = 0;
    for (OperatorId op = 0; problem->scoped->counts_cost && op < task->operator_count; op++)
        total += (double)task->operators[op].cost;
    problem->steps_per_cost = total > 0 ? task->operator_count / total : 0;
    const bool weighs = total > 0 || problem->scoped->allowances.count;
    for (OperatorId op = 0; weighs && op < task->operator_count; op++) {
        double weight =
            1 + AVERAGE_WEIGHT * problem->steps_per_cost * (double)task->operators[op].cost;
        VECTOR_EACH (allowance, problem->scoped->allowances)
            if (allowance->query->kind == QUERY_USES &&
                atom_set_holds(&allowance->query->atoms, NULL, op))
                weight += AVERAGE_WEIGHT;
        ff_weigh(relaxed, problem->weights, op,
                 weight < MOST_WEIGHT ? (uint32_t)weight : MOST_WEIGHT);
    }
    BITSET_EACH (op, problem->scoped->banned, bitset_words(task->operator_count))
        ff_ban(relaxed, problem->weights, (OperatorId)op);
}

SearchProblem *problem_new(SearchTools *tools, const NormalScope *scope) {
    SearchProblem *problem = NEW(SearchProblem);
    *problem = (SearchProblem){.tools = tools,
                               .task = tools->task,
                               .scope = scope,
                               .scoped = scoped_task_new(scope, MEASURE_LENGTH)};
    problem->allowance_bounds = allowance_bounds_new(problem->scoped, &tools->counting);
    weigh_operators(problem);
    return problem;
}

void problem_free(SearchProblem *problem) {
    if (!problem)
        return;
    allowance_bounds_free(problem->allowance_bounds);
    scoped_task_free(problem->scoped);
    free(problem->weights);
    free(problem);
}

void problem_applicable(const SearchProblem *problem, const Word *state, IdVector *found) {
    applicable_operators(problem->tools->successors, problem->task, state, found);
    ticks_add(10 * found->count);
    size_t kept = 0;
    VECTOR_EACH (op, *found)
        if (scoped_allows(problem->scoped, scoped_memory(problem->scoped, state), *op) &&
            is_usable(problem->tools, *op))
            found->items[kept++] = *op;
    found->count = kept;
}

bool problem_fails_pdbs(const SearchProblem *problem, const Word *state, Budget *budget) {
    return allowances_fail_pdbs(problem->allowance_bounds, problem->tools->pruned, state,
                                scoped_memory(problem->scoped, state), budget);
}

bool problem_fails_lmcut(const SearchProblem *problem, const Word *state, Budget *budget) {
    return allowances_fail_lmcut(problem->allowance_bounds, state,
                                 scoped_memory(problem->scoped, state), budget);
}

void problem_explore(const SearchProblem *problem, const Word *state) {
    ff_start(&problem->tools->ff, problem->weights, state, &problem->tools->random);
}

bool problem_plan_subgoal(const SearchProblem *problem, const Word *state, const Subgoal *subgoal) {
    if (!subgoal_is_open(problem->scoped, subgoal, state))
        return true;
    Ff *ff = &problem->tools->ff;
    uint32_t least = FF_UNREACHED, cheapest = NO_ID;
    bool is_operator = false;
    VECTOR_EACH (fact, subgoal->facts)
        if (ff_atom_cost(ff, *fact) < least) {
            least = ff_atom_cost(ff, *fact);
            cheapest = *fact;
        }
    VECTOR_EACH (op, subgoal->operators) {
        const uint32_t cost = ff_operator_cost(ff, *op);
        if (cost < least) {
            least = cost;
            cheapest = *op;
            is_operator = true;
        }
    }
    return cheapest != NO_ID && (is_operator ? ff_plan_operator : ff_plan_atom)(ff, cheapest);
}

void problem_plan_deadline(const SearchProblem *problem, const Word *state,
                           const Allowance *deadline) {
    ff_clear_plan(&problem->tools->ff);
    VECTOR_EACH (subgoal, problem->scoped->subgoals)
        if (subgoal->monitor == deadline->monitor)
            problem_plan_subgoal(problem, state, subgoal);
}
