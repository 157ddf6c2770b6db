#include "search/problem.h"

#include "task/state.h"

/* Under a bound on cost, an operator of average cost weighs this much more than a free one. */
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
    for (OperatorId op = 0; total > 0 && op < task->operator_count; op++) {
        const double weight =
            1 + AVERAGE_WEIGHT * problem->steps_per_cost * (double)task->operators[op].cost;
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
    weigh_operators(problem);
    return problem;
}

void problem_free(SearchProblem *problem) {
    if (!problem)
        return;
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
