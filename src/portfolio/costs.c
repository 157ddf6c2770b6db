#include "portfolio/costs.h"

#include "portfolio/state.h"
#include "task/state.h"

static CostEngine *answering_engine(Portfolio *portfolio) {
    portfolio->answerer = ENGINE_DDNNF;
    return portfolio_ddnnf(portfolio)->costs;
}

/* With the task's own constraints. */
static Constraints completed(Portfolio *portfolio, Constraints constraints) {
    return board_plans(&portfolio->board, (PlanScope){NO_HORIZON, constraints})->scope.constraints;
}

bool portfolio_top(Portfolio *portfolio, Constraints constraints, uint64_t wanted, Budget *budget,
                   CostGraph *graph, Cost *most, Error *error) {
    const bool done =
        task_costs_comparable(analysis_task(portfolio->analysis), error) &&
        cost_engine_top(answering_engine(portfolio), completed(portfolio, constraints), wanted,
                        budget, graph, most, error);
    return portfolio_values_fit(portfolio, error) && done;
}

bool portfolio_cheapest(Portfolio *portfolio, Constraints constraints, Budget *budget, bool *exists,
                        Cost *cost, Error *error) {
    const Task *task = analysis_task(portfolio->analysis);
    if (!task->has_costs && !constraints.count) {
        uint32_t shortest = 0;
        const bool done = portfolio_shortest(portfolio, budget, exists, &shortest, error);
        *cost = shortest * task->cost_scale;
        return done;
    }
    CostGraph graph;
    Cost most;
    const bool done = portfolio_top(portfolio, constraints, 1, budget, &graph, &most, error);
    *exists = done && graph.node_count;
    *cost = *exists ? cost_graph_remainder(&graph, 0, 0)->cost : 0;
    cost_graph_free(&graph);
    return done;
}

bool portfolio_longest(Portfolio *portfolio, Cost most, Budget *budget, uint32_t *steps,
                       Error *error) {
    const bool done =
        cost_engine_longest(answering_engine(portfolio), completed(portfolio, (Constraints){0}),
                            most, budget, steps, error);
    return portfolio_values_fit(portfolio, error) && done;
}
