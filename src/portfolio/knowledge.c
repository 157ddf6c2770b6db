#include "portfolio/knowledge.h"

#include "task/state.h"

Knowledge knowledge_new(const Task *task, PartialVerdicts *verdicts) {
    Knowledge knowledge = {
        .task = task, .at_most = NO_LENGTH, .cost_at_most = NO_COST_BOUND, .verdicts = verdicts};
    mpz_init(knowledge.least_count);
    return knowledge;
}

void knowledge_free(Knowledge *knowledge) {
    mpz_clear(knowledge->least_count);
    existence_free(&knowledge->witness);
    VECTOR_FREE(knowledge->cheapest);
    partial_verdicts_free(knowledge->verdicts);
    if (knowledge->significance)
        significance_free(knowledge->significance);
    free(knowledge->significance);
}

void knowledge_add_bounds(Knowledge *knowledge, uint32_t at_least, uint32_t at_most) {
    if (at_least > knowledge->at_least)
        knowledge->at_least = at_least;
    if (at_most < knowledge->at_most)
        knowledge->at_most = at_most;
}

void knowledge_add_least_cost(Knowledge *knowledge, Cost at_least) {
    if (at_least > knowledge->cost_at_least)
        knowledge->cost_at_least = at_least;
    if (at_least == NO_COST_BOUND)
        knowledge->at_least = NO_LENGTH;
    else if (!knowledge->task->has_costs)
        knowledge_add_bounds(knowledge, (uint32_t)(at_least / knowledge->task->cost_scale),
                             NO_LENGTH);
}

void knowledge_raise(Knowledge *knowledge, Price price) {
    knowledge_add_bounds(
        knowledge, (uint32_t)least_cost(price.by[MEASURE_LENGTH].at_least, NO_LENGTH), NO_LENGTH);
    knowledge_add_least_cost(knowledge, price.by[MEASURE_COST].at_least);
}

Price knowledge_price(const Knowledge *knowledge) {
    Price price = {{{0, knowledge->at_most == NO_LENGTH ? NO_PRICE : knowledge->at_most},
                    {knowledge->cost_at_least, knowledge->cost_at_most}}};
    price_raise(&price, MEASURE_LENGTH,
                knowledge->at_least == NO_LENGTH ? NO_PRICE : knowledge->at_least);
    return price;
}

static void keep_witness(Knowledge *knowledge, const Plan *plan) {
    static atomic_uint_fast64_t stamps;
    knowledge->witness.exists = true;
    plan_set(&knowledge->witness.plan, steps_of(plan));
    knowledge->witness_stamp = ++stamps;
}

/* A plan whose cost is no whole number of units is left to the search by cost, which says so. */
static void keep_if_cheapest(Knowledge *knowledge, const Plan *plan) {
    const Task *task = knowledge->task;
    Word *states = plan_states(task, plan);
    Cost total = 0;
    for (size_t i = 0; i < plan->count && total < knowledge->cost_at_most; i++) {
        Cost cost;
        if (state_price_step(task, plan->items[i], states + i * state_words(task), &cost) ||
            __builtin_add_overflow(total, cost, &total))
            total = NO_COST_BOUND;
    }
    free(states);
    if (total < knowledge->cost_at_most) {
        knowledge->cost_at_most = total;
        plan_set(&knowledge->cheapest, steps_of(plan));
    }
}

void knowledge_add_plan(Knowledge *knowledge, const Plan *plan) {
    if (!knowledge->witness.exists || plan->count < knowledge->witness.plan.count)
        keep_witness(knowledge, plan);
    knowledge_add_bounds(knowledge, 0, (uint32_t)plan->count);
    if (knowledge->task->has_costs)
        keep_if_cheapest(knowledge, plan);
}

void knowledge_add_first_plan(Knowledge *knowledge, const Plan *plan) {
    keep_witness(knowledge, plan);
    knowledge_add_plan(knowledge, plan);
    knowledge->witness_is_first = true;
    knowledge->at_least = (uint32_t)plan->count;
}

void knowledge_add_existence(Knowledge *knowledge, Existence answer) {
    if (answer.exists)
        knowledge_add_plan(knowledge, &answer.plan);
    else
        knowledge->at_least = NO_LENGTH;
    existence_free(&answer);
}

void knowledge_add_plans_of(Knowledge *knowledge, const Knowledge *other) {
    const Plan *plan = &other->witness.plan;
    if (other->witness.exists &&
        (!knowledge->witness.exists || plan->count < knowledge->witness.plan.count))
        knowledge_add_plan(knowledge, plan);
    if (other->cost_at_most < knowledge->cost_at_most)
        knowledge_add_plan(knowledge, &other->cheapest);
}

void knowledge_merge(Knowledge *knowledge, const Knowledge *other) {
    if (other->witness_is_first)
        knowledge_add_first_plan(knowledge, &other->witness.plan);
    knowledge_add_plans_of(knowledge, other);
    knowledge_add_bounds(knowledge, other->at_least, other->at_most);
    knowledge_add_least_cost(knowledge, other->cost_at_least);
    if (mpz_cmp(other->least_count, knowledge->least_count) > 0)
        mpz_set(knowledge->least_count, other->least_count);
    knowledge->counted |= other->counted;
    if (knowledge->verdicts)
        partial_verdicts_merge(knowledge->verdicts, other->verdicts);
}

size_t knowledge_gap(const Knowledge *knowledge, const Question *question) {
    if (knowledge->verdicts)
        return partial_verdicts_open(knowledge->verdicts, question->wanted);
    return question->kind == ASK_CHEAPEST
               ? (size_t)(knowledge->cost_at_most - knowledge->cost_at_least)
               : (size_t)knowledge->at_most - knowledge->at_least;
}

bool knowledge_answers(const Knowledge *knowledge, const Question *question) {
    const bool no_plan = knowledge->at_least == NO_LENGTH;
    switch (question->kind) {
    case ASK_SHORTEST:
    case ASK_SHORTER_PLAN:
        return knowledge->at_least >= knowledge->at_most;
    case ASK_ANY_PLAN:
        return no_plan || knowledge->at_most != NO_LENGTH;
    case ASK_CHEAPEST:
        return no_plan || knowledge->cost_at_least >= knowledge->cost_at_most;
    case ASK_LEAST_COUNT:
        return no_plan || knowledge->counted;
    case ASK_CIRCUIT:
        return question->count_suffices && knowledge->counted;
    case ASK_EXISTS:
        return no_plan || knowledge->witness.exists;
    case ASK_FIRST_PLAN:
        return no_plan || knowledge->witness_is_first;
    case ASK_VERDICTS:
    case ASK_TIMED_VERDICTS:
    case ASK_NEXT:
    case ASK_USABLE:
        return partial_verdicts_settled(knowledge->verdicts, question->wanted);
    case ASK_SIGNIFICANCE:
        return knowledge->significance != NULL;
    default:
        return false;
    }
}
