/* Answers so far against brute force, with all engines and the board between them. The work is
 * stopped after random numbers of polls. What is said at each stop must enclose the truth. */
#include "random_tasks.h"

#include "portfolio/portfolio.h"

enum { TASKS = 60, ROUTES_A_TASK = 5, MOST_CONSTRAINTS = 2, HORIZON = 5, MOST_STOPS = 400 };

/* One task, with one portfolio for all its routes. */
typedef struct {
    Random random;
    const Task *task;
    Portfolio *portfolio;
    PlanScope scope;
    VECTOR(const Plan *) plans; /* those of the scope */
    Budget budget;
    Error error;
    unsigned stops;
} Trial;

static size_t early_stops, scopes_with_plans;

/* Grants ever more, as some passes start anew when they are stopped. */
static Budget *ration(Trial *trial) {
    assert_in_range(++trial->stops, 1, MOST_STOPS);
    early_stops += trial->stops > 1;
    error_clear(&trial->error);
    budget_init(&trial->budget, NULL, 0, 0);
    budget_ration(&trial->budget,
                  pick(&trial->random, 3 + trial->stops * trial->stops * trial->stops), ERROR_TIME);
    return &trial->budget;
}

static bool is_whole(const Trial *trial, bool done) {
    assert_true(done || trial->error.kind == ERROR_TIME);
    return done;
}

static void check_verdicts(Trial *trial) {
    const AtomKind kind = {pick(&trial->random, 2), pick(&trial->random, 2)};
    const AtomRange range = atom_range(trial->task, trial->scope.horizon, kind);
    budget_init(&trial->budget, NULL, 0, 0);
    PartialVerdicts *truth =
        partial_verdicts_new(trial->task, range, &trial->budget, &trial->error);
    VECTOR_EACH (plan, trial->plans)
        partial_verdicts_witness(truth, trial->task, *plan);
    const PartialVerdicts *known;
    do {
        is_whole(trial, portfolio_settle(trial->portfolio, trial->scope, kind, ration(trial),
                                         &known, &trial->error));
        assert_true(!known || known->any_plan != (trial->plans.count ? PLANS_NONE : PLANS_SOME));
        for (size_t i = 0; known && i < 2 * known->words; i++) {
            const Word shown = known->shown[i % 2][i / 2], possible = truth->shown[i % 2][i / 2];
            assert_int_equal(shown & ~possible, 0);
            assert_int_equal(possible & ~shown & ~known->open[i % 2][i / 2], 0);
        }
    } while (!known || !partial_verdicts_settled(known, all_candidates(known)));
    partial_verdicts_free(truth);
}

static void check_count(Trial *trial) {
    mpz_t count;
    mpz_init(count);
    for (bool finished = false; !finished;) {
        finished = is_whole(trial, portfolio_count(trial->portfolio, trial->scope, ration(trial),
                                                   count, &trial->error));
        assert_true(mpz_cmp_ui(count, trial->plans.count) <= 0);
    }
    assert_int_equal(mpz_get_ui(count), trial->plans.count);
    mpz_clear(count);
}

static bool starts_a_plan(const Trial *trial, OperatorId id) {
    VECTOR_EACH (plan, trial->plans)
        if ((*plan)->count && (*plan)->items[0] == id)
            return true;
    return false;
}

static void check_next(Trial *trial) {
    for (bool finished = false; !finished;) {
        NextOperators next;
        is_whole(trial, portfolio_next(trial->portfolio, trial->scope, &(Plan){0}, ration(trial),
                                       &next, &trial->error));
        for (OperatorId id = 0; id < trial->task->operator_count; id++)
            if (ids_find(next.undecided.items, next.undecided.count, id) == SIZE_MAX)
                assert_int_equal(ids_find(next.viable.items, next.viable.count, id) != SIZE_MAX,
                                 starts_a_plan(trial, id));
        finished = !next.undecided.count;
        next_operators_free(&next);
    }
}

static size_t shortest_length(const Trial *trial) {
    size_t shortest = SIZE_MAX;
    VECTOR_EACH (plan, trial->plans)
        shortest = (*plan)->count < shortest ? (*plan)->count : shortest;
    return shortest;
}

static void check_plan(Trial *trial) {
    Existence answer;
    bool shortest, is_a_plan = false;
    while (!portfolio_plan(trial->portfolio, trial->scope, ration(trial), &answer, &shortest,
                           &trial->error))
        assert_int_equal(trial->error.kind, ERROR_TIME);
    VECTOR_EACH (plan, trial->plans)
        is_a_plan |=
            answer.exists && (*plan)->count == answer.plan.count &&
            !memcmp((*plan)->items, answer.plan.items, answer.plan.count * sizeof(OperatorId));
    assert_int_equal(answer.exists, trial->plans.count > 0);
    assert_int_equal(is_a_plan, answer.exists);
    assert_true(!shortest || answer.plan.count == shortest_length(trial));
    existence_free(&answer);
}

static void check_bounds(Trial *trial) {
    const size_t shortest = shortest_length(trial);
    LengthBounds bounds;
    do {
        is_whole(trial, portfolio_shortest(trial->portfolio, trial->scope.constraints,
                                           ration(trial), &trial->error));
        bounds = portfolio_bounds(trial->portfolio, trial->scope.constraints);
        assert_true(bounds.at_least <= shortest && bounds.at_least <= bounds.at_most);
        assert_true(trial->plans.count ? bounds.at_most >= shortest
                                       : bounds.at_most > trial->scope.horizon);
    } while (bounds.at_least < bounds.at_most && bounds.at_least <= HORIZON);
}

/* Of any length, so it may beat all plans within the horizon. */
static void check_cheapest(Trial *trial) {
    const Task *task = trial->task;
    const PlanScope any_length = {NO_HORIZON, trial->scope.constraints};
    for (bool finished = !trial->plans.count; !finished;) {
        Existence best;
        Cost at_least;
        finished =
            is_whole(trial, portfolio_cheapest(trial->portfolio, any_length.constraints,
                                               ration(trial), &best, &at_least, &trial->error));
        const Rational least = cost_value(task, at_least);
        VECTOR_EACH (plan, trial->plans)
            assert_true(
                rational_compare(task->rationals, RELATION_AT_MOST, least, plan_cost(task, *plan)));
        assert_true(!best.exists || scope_admits(task, any_length, &best.plan));
        assert_true(!finished ||
                    (best.exists && rational_compare(task->rationals, RELATION_EQUAL, least,
                                                     plan_cost(task, &best.plan))));
        existence_free(&best);
    }
}

static void check_route(Trial *trial, const AllPlans *all) {
    static void (*const CHECKS[])(Trial *) = {check_verdicts, check_next,  check_plan,
                                              check_bounds,   check_count, check_cheapest};
    Query *route[MOST_CONSTRAINTS];
    const size_t count = pick(&trial->random, MOST_CONSTRAINTS + 1);
    for (size_t i = 0; i < count; i++)
        route[i] = random_query(&trial->random, trial->task);
    if (count && !pick(&trial->random, 4)) {
        query_free(route[0]);
        route[0] = query_loopless();
    }
    trial->scope =
        (PlanScope){HORIZON - pick(&trial->random, 3), {(const Query *const *)route, count}};
    trial->plans.count = 0;
    VECTOR_EACH (plan, *all)
        if (scope_admits(trial->task, trial->scope, plan))
            VECTOR_PUSH(trial->plans, plan);
    scopes_with_plans += trial->plans.count > 0;
    for (size_t i = 0; i < COUNT_OF(CHECKS); i++) {
        trial->stops = 0;
        CHECKS[pick(&trial->random, COUNT_OF(CHECKS))](trial);
    }
    for (size_t i = 0; i < count; i++)
        query_free(route[i]);
}

static void answers_so_far_enclose_the_truth(void **unused) {
    (void)unused;
    for (uint64_t seed = 0, tried = 0; tried < TASKS; seed++) {
        Trial trial = {.random = random_seeded(seed)};
        LoadedTask loaded = random_task(&trial.random);
        trial.task = loaded.task;
        trial.portfolio =
            portfolio_new(trial.task, (Engine)(tried % ENGINE_CHOICES), 1 + pick(&trial.random, 2));
        portfolio_set_options(trial.portfolio, (PortfolioOptions){.anytime = true});
        AllPlans all = {0};
        Plan steps = {0};
        enumerate_plans(trial.task, trial.task->initial_state, &steps, HORIZON, &all);
        tried += all.count > 1;
        for (int i = 0; all.count > 1 && i < ROUTES_A_TASK; i++)
            check_route(&trial, &all);
        error_clear(&trial.error);
        VECTOR_FREE(trial.plans);
        VECTOR_FREE(steps);
        id_vectors_free(all.items, all.count);
        portfolio_free(trial.portfolio);
        loaded_task_free(&loaded);
    }
    assert_true(scopes_with_plans > TASKS && early_stops > (size_t)10 * TASKS);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(answers_so_far_enclose_the_truth)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
