#include "search/routed_task.h"

#include "task/state.h"

/* Under a bound on cost, an operator of average cost weighs this much more than a free one. */
enum { AVERAGE_WEIGHT = 8, MOST_WEIGHT = 1000 };

static void weigh_operators(RoutedTask *routed) {
    const RelaxedTask *relaxed = routed->tools->relaxed;
    const Task *task = routed->task;
    routed->weights =
        mem_copy(routed->tools->unit_weights, relaxed->operators.count, sizeof(FfCounter));
    routed->tools->work += relaxed->operators.count + 2000;
    double total = 0;
    for (OperatorId op = 0; has_cost_bound(routed) && op < task->operator_count; op++)
        total += (double)task->operators[op].cost;
    routed->steps_per_cost = total > 0 ? task->operator_count / total : 0;
    for (OperatorId op = 0; total > 0 && op < task->operator_count; op++) {
        const double weight =
            1 + AVERAGE_WEIGHT * routed->steps_per_cost * (double)task->operators[op].cost;
        ff_weigh(relaxed, routed->weights, op,
                 weight < MOST_WEIGHT ? (uint32_t)weight : MOST_WEIGHT);
    }
    BITSET_EACH (op, routed->banned, bitset_words(task->operator_count))
        ff_ban(relaxed, routed->weights, (OperatorId)op);
}

/* Moves a conjunct's memory in `point` on. Nothing is known of the steps to come. */
static Decision advance(const RoutedTask *routed, const RouteConjunct *conjunct, Moment moment,
                        const Word *state, OperatorId op, Word *point) {
    const Monitor *monitor = &conjunct->monitor;
    for (size_t i = 0; i < monitor->probes.count; i++)
        routed->readings[i] =
            (Reading){.value = probe_value(routed->task, &monitor->probes.items[i], state, op),
                      .most = INT64_MAX};
    routed->tools->work += 20 * monitor->width;
    return monitor_advance(monitor, moment, routed->readings, (int64_t *)point + conjunct->memory);
}

/* False if the route is broken. */
static bool advance_open(const RoutedTask *routed, Moment moment, const Word *state, OperatorId op,
                         Word *point) {
    Word *open = point + routed->open_at;
    BITSET_EACH (index, open, bitset_words(routed->conjuncts.count)) {
        const Decision outcome =
            advance(routed, &routed->conjuncts.items[index], moment, state, op, point);
        if (outcome == DECISION_FALSE)
            return false;
        if (outcome == DECISION_TRUE)
            bitset_remove(open, index);
    }
    return true;
}

static void lay_out_points(RoutedTask *routed) {
    size_t most_probes = 0;
    routed->open_at = (uint32_t)state_words(routed->task);
    routed->words = routed->open_at + (uint32_t)bitset_words(routed->conjuncts.count);
    VECTOR_EACH (conjunct, routed->conjuncts) {
        conjunct->memory = routed->words;
        routed->words += (uint32_t)conjunct->monitor.width;
        if (conjunct->monitor.probes.count > most_probes)
            most_probes = conjunct->monitor.probes.count;
    }
    routed->taken_at = routed->words;
    routed->words += (routed->prefix.count > 0) + has_cost_bound(routed);
    routed->readings = NEW_ARRAY(Reading, most_probes);
    routed->scratch = NEW_ARRAY(Word, routed->words);
    routed->start = NEW_ARRAY(Word, routed->words);
}

RoutedTask *routed_task_new(SearchTools *tools, PlanScope scope) {
    RoutedTask *routed = NEW(RoutedTask);
    *routed = (RoutedTask){.tools = tools,
                           .task = tools->task,
                           .scope_horizon = scope.horizon,
                           .horizon = scope.horizon,
                           .most_cost = NO_COST_BOUND,
                           .banned = bitset_new(tools->task->operator_count)};
    VECTOR_EACH (query, scope.constraints)
        VECTOR_PUSH(routed->queries, query_copy(*query));
    read_route(routed);
    weigh_operators(routed);
    lay_out_points(routed);
    const Word *state = routed->task->initial_state;
    memcpy(routed->start, state, routed->open_at * sizeof *state);
    for (size_t i = 0; i < routed->conjuncts.count; i++)
        bitset_add(routed->start + routed->open_at, i);
    routed->is_contradictory |= !advance_open(routed, MOMENT_START, state, NO_ID, routed->start);
    return routed;
}

void routed_task_free(RoutedTask *routed) {
    if (!routed)
        return;
    VECTOR_EACH (conjunct, routed->conjuncts)
        monitor_free(&conjunct->monitor);
    VECTOR_EACH (subgoal, routed->subgoals) {
        VECTOR_FREE(subgoal->facts);
        VECTOR_FREE(subgoal->operators);
    }
    VECTOR_EACH (query, routed->queries)
        query_free(*query);
    void *blocks[] = {
        routed->prefix.items, routed->banned, routed->conjuncts.items, routed->subgoals.items,
        routed->weights,      routed->start,  routed->queries.items,   routed->readings,
        routed->scratch,      routed};
    for (size_t i = 0; i < COUNT_OF(blocks); i++)
        free(blocks[i]);
}

/* The step that the prefix fixes at this point, or NO_ID. */
static OperatorId fixed_step(const RoutedTask *routed, const Word *point) {
    return routed->prefix.count && point[routed->taken_at] < routed->prefix.count
               ? routed->prefix.items[point[routed->taken_at]]
               : NO_ID;
}

void routed_applicable(const RoutedTask *routed, const Word *point, IdVector *found) {
    SearchTools *tools = routed->tools;
    const OperatorId fixed = fixed_step(routed, point);
    applicable_operators(tools->successors, routed->task, point, found);
    tools->work += 200 + routed->task->fact_count + 10 * found->count;
    size_t kept = 0;
    VECTOR_EACH (op, *found)
        if ((fixed == NO_ID || *op == fixed) && !bitset_has(routed->banned, *op) &&
            is_usable(tools, *op))
            found->items[kept++] = *op;
    found->count = kept;
}

bool routed_step(const RoutedTask *routed, const Word *point, OperatorId op, Word *next) {
    const Task *task = routed->task;
    const OperatorId fixed = fixed_step(routed, point);
    routed->tools->work += 10;
    if (!condition_holds(task, &task->operators[op].precondition, point) ||
        bitset_has(routed->banned, op) || (fixed != NO_ID && op != fixed))
        return false;
    routed->tools->work +=
        30 + routed->words + 10 * task->operators[op].effect_count + 30 * task->rule_count;
    state_apply(task, op, point, next);
    if (routed->words == routed->open_at)
        return true;
    memcpy(next + routed->open_at, point + routed->open_at,
           (routed->words - routed->open_at) * sizeof *next);
    if (fixed != NO_ID)
        next[routed->taken_at]++;
    if (has_cost_bound(routed)) {
        const Cost cost = state_step_cost(task, op, point);
        if (cost > routed->most_cost - cost_so_far(routed, point))
            return false;
        next[routed->words - 1] += (Word)cost;
    }
    return advance_open(routed, MOMENT_STEP, point, op, next);
}

bool routed_accepts(const RoutedTask *routed, const Word *point) {
    if (!condition_holds(routed->task, &routed->task->goal, point) ||
        fixed_step(routed, point) != NO_ID || routed->is_contradictory)
        return false;
    memcpy(routed->scratch, point, routed->words * sizeof *point);
    return advance_open(routed, MOMENT_END, point, NO_ID, routed->scratch);
}

void routed_explore(const RoutedTask *routed, const Word *point) {
    ff_start(&routed->tools->ff, routed->weights, point, &routed->tools->random);
}

bool routed_plan_subgoal(const RoutedTask *routed, const Word *point, const Subgoal *subgoal) {
    if (!subgoal_is_open(routed, subgoal, point))
        return true;
    Ff *ff = &routed->tools->ff;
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
