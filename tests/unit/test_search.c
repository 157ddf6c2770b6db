/* The search engine against brute force, on random tasks and routes. Its work is stopped after
 * random numbers of polls. What it says at each stop must be true, and in the end it must say all.
 */
#include "random_tasks.h"
#include "sat_tasks.h"

#include "search/engine.h"
#include "search/find/agenda.h"
#include "search/find/lower_bound.h"
#include "search/improve/neighbourhood.h"
#include "search/settle/detours.h"
#include "search/settle/outside.h"
#include "search/settle/projections.h"

#include <assert.h>

enum { ROUTES_A_TASK = 6, MOST_CONSTRAINTS = 3, MOST_STOPS = 400, TURNS = 6 };

/* One task, with one engine for all its routes. */
typedef struct {
    Random random;
    const Task *task;
    Analysis *analysis;
    SearchEngine *engine;
    PlanScope scope;
    NormalScope *normal;
    VECTOR(const Plan *) plans; /* those of the scope */
    Budget budget;
    Error error;
    unsigned stops;
} Case;

static size_t scopes_with_plans, scopes_without, stops_with_open_atoms, projections_that_refuted;

/* Grants ever more, as some passes start anew when they are stopped. */
static Budget *ration(Case *test) {
    assert_in_range(++test->stops, 1, MOST_STOPS);
    error_clear(&test->error);
    budget_init(&test->budget, NULL, 0, 0);
    const unsigned grants = pick(&test->random, 2 + test->stops * test->stops * test->stops / 4);
    budget_ration(&test->budget, grants, pick(&test->random, 16) ? ERROR_TIME : ERROR_MEMORY);
    return &test->budget;
}

static void check_plan(const Case *test, PlanScope scope, const Plan *plan) {
    const Task *task = test->task;
    Word *states = plan_states(task, plan);
    for (size_t i = 0; i <= plan->count; i++)
        assert_true(condition_holds(
            task, i < plan->count ? &task->operators[plan->items[i]].precondition : &task->goal,
            states + i * state_words(task)));
    free(states);
    assert_true(scope_admits(task, scope, plan));
}

static void check_exists(Case *test) {
    Existence answer = {0};
    while (!search_exists(test->engine, test->normal, ration(test), &answer, &test->error))
        assert_true(error_gave_up(&test->error));
    assert_int_equal(answer.exists, test->plans.count > 0);
    if (answer.exists) {
        check_plan(test, test->scope, &answer.plan);
        assert_non_null(search_best_plan(test->engine, test->normal));
    }
    existence_free(&answer);
}

static void check_shorten(Case *test) {
    const PlanScope any_length = {NO_HORIZON, test->scope.constraints};
    NormalScope *normal = normal_scope_new(test->task, any_length);
    size_t shortest = SIZE_MAX;
    VECTOR_EACH (plan, test->plans)
        shortest = (*plan)->count < shortest ? (*plan)->count : shortest;
    uint32_t at_least = 0;
    const Plan *best = NULL;
    for (bool done = false; !done;) {
        done = search_shorten(test->engine, normal, &at_least, ration(test), &test->error);
        assert_true(at_least <= shortest);
        if ((best = search_best_plan(test->engine, normal)))
            check_plan(test, any_length, best);
    }
    normal_scope_free(normal);
    assert_int_equal(at_least, best ? best->count : UINT32_MAX);
    if (shortest != SIZE_MAX)
        assert_true(best && best->count == shortest);
    else
        assert_true(!best || best->count > test->scope.horizon);
}

static void check_count(Case *test) {
    mpz_t at_least;
    mpz_init(at_least);
    while (!search_count(test->engine, test->normal, at_least, ration(test), &test->error))
        assert_true(mpz_cmp_ui(at_least, test->plans.count) <= 0);
    assert_int_equal(mpz_get_ui(at_least), test->plans.count);
    mpz_clear(at_least);
}

static PartialVerdicts *all_open(Case *test, AtomRange range) {
    budget_init(&test->budget, NULL, 0, 0);
    return partial_verdicts_new(test->task, range, &test->budget, &test->error);
}

static PartialVerdicts *true_verdicts(Case *test, AtomRange range) {
    PartialVerdicts *truth = all_open(test, range);
    VECTOR_EACH (plan, test->plans)
        partial_verdicts_witness(truth, test->task, *plan);
    return truth;
}

/* All that is shown is possible, and all that is possible is shown or open. */
static void check_encloses(const PartialVerdicts *known, const PartialVerdicts *truth) {
    assert_int_not_equal(known->any_plan, truth->any_plan == PLANS_SOME ? PLANS_NONE : PLANS_SOME);
    for (int value = 0; value < 2; value++)
        for (size_t i = 0; i < known->words; i++) {
            const Word shown = known->shown[value][i], possible = truth->shown[value][i];
            assert_int_equal(shown & ~possible, 0);
            assert_int_equal(possible & ~shown & ~known->open[value][i], 0);
        }
}

static void check_settle(Case *test) {
    const AtomKind kind = {pick(&test->random, 2), !pick(&test->random, 3)};
    const AtomRange range = atom_range(test->task, test->scope.horizon, kind);
    PartialVerdicts *truth = true_verdicts(test, range), *known = all_open(test, range);
    Candidates wanted = all_candidates(known);
    if (kind.timed && range.count && pick(&test->random, 2)) {
        const AtomIndex first = atom_at(&range, 0, 1 + pick(&test->random, test->scope.horizon));
        wanted = (Candidates){first, first + range.width, true};
    }
    for (bool done = false; !done;) {
        done = search_settle(test->engine, test->normal, known, wanted, ration(test), &test->error);
        stops_with_open_atoms += partial_verdicts_open(known, wanted) > 0;
        check_encloses(known, truth);
    }
    assert_true(partial_verdicts_settled(known, wanted));
    partial_verdicts_free(truth);
    partial_verdicts_free(known);
}

static void refute_from_outside(Case *test, VerdictTracker *tracker, const Walk *prefix) {
    const ActionLandmarks *landmarks =
        analysis_landmarks(test->analysis, &test->budget, &test->error);
    Projections *projections = projections_new(tracker, landmarks);
    for (int i = 0; i < TURNS; i++)
        projections_that_refuted += projections_try(projections, &test->budget);
    projections_free(projections);
    refute_unreachable(tracker, prefix);
}

static void show_from_inside(Case *test, VerdictTracker *tracker) {
    const Plan *plan = test->plans.items[pick(&test->random, test->plans.count)];
    Detours *detours = detours_new(tracker);
    tracker_show(tracker, plan);
    for (int i = 0; i < TURNS; i++)
        assert_true(detours_run(detours, plan, i % 2, &test->budget, &test->error));
    detours_free(detours);
}

static void check_planner_methods(Case *test, const SearchProblem *problem) {
    Incumbent incumbent = incumbent_new(problem);
    GoalAgenda agenda = {&incumbent, .by_width = pick(&test->random, 2)};
    if (!incumbent_is_refuted(&incumbent))
        assert_true(mutex_proof_run(&(MutexProof){0}, &incumbent, &test->budget, &test->error));
    for (unsigned i = 0; i < TURNS && !incumbent_is_refuted(&incumbent); i++) {
        assert_true(agenda_follow(&agenda, &test->budget, &test->error));
        if (incumbent.has_best && incumbent.best.plan.count > problem->scope->prefix.count)
            assert_true(replan_window(&incumbent, i, &test->budget, &test->error));
    }
    assert_true(!incumbent_is_refuted(&incumbent) || !test->plans.count);
    if (incumbent_has_plan(&incumbent))
        check_plan(test, test->scope, &incumbent.best.plan);
    agenda_free(&agenda);
    incumbent_free(&incumbent);
}

/* Tasks this small are settled before the costlier methods get a turn, so here they run alone. */
static void check_late_methods(Case *test) {
    const AtomKind kind = {.facts = !pick(&test->random, 3)};
    const AtomRange range = atom_range(test->task, test->scope.horizon, kind);
    PartialVerdicts *truth = true_verdicts(test, range), *known = all_open(test, range);
    SearchTools tools = tools_new(test->analysis, 0);
    tools.random = random_seeded(random_word(&test->random));
    tools_prepare(&tools);
    assert_true(tools_prune(&tools, &test->budget, &test->error));
    SearchProblem *problem = problem_new(&tools, test->normal);
    Walk prefix = walk_new(problem);
    VerdictTracker tracker = tracker_new(problem, known, all_candidates(known));
    if (!kind.facts && walk_take_all(&prefix, steps_of(&test->normal->prefix)))
        refute_from_outside(test, &tracker, &prefix);
    tracker_use_symmetries(&tracker, analysis_symmetry(test->analysis));
    if (test->plans.count)
        show_from_inside(test, &tracker);
    check_encloses(known, truth);
    check_planner_methods(test, problem);
    tracker_free(&tracker);
    walk_free(&prefix);
    problem_free(problem);
    tools_free(&tools);
    partial_verdicts_free(truth);
    partial_verdicts_free(known);
}

static void check_route(Case *test, const AllPlans *all, uint32_t horizon) {
    static void (*const CHECKS[])(Case *) = {check_settle,  check_exists, check_settle,
                                             check_shorten, check_count,  check_late_methods};
    Query *route[MOST_CONSTRAINTS];
    const size_t count = pick(&test->random, MOST_CONSTRAINTS + 1);
    for (size_t i = 0; i < count; i++)
        route[i] = random_query(&test->random, test->task);
    test->scope = (PlanScope){pick(&test->random, 4) ? horizon : pick(&test->random, horizon),
                              {(const Query *const *)route, count}};
    normal_scope_free(test->normal);
    test->normal = normal_scope_new(test->task, test->scope);
    test->plans.count = 0;
    VECTOR_EACH (plan, *all)
        if (scope_admits(test->task, test->scope, plan))
            VECTOR_PUSH(test->plans, plan);
    ++*(test->plans.count ? &scopes_with_plans : &scopes_without);
    const size_t first = pick(&test->random, COUNT_OF(CHECKS));
    for (size_t i = 0; i < COUNT_OF(CHECKS); i++) {
        test->stops = 0;
        CHECKS[(first + i) % COUNT_OF(CHECKS)](test);
    }
    for (size_t i = 0; i < count; i++)
        query_free(route[i]);
}

/* Takes the task over. */
static void check_task(LoadedTask loaded, uint32_t horizon, uint64_t seed) {
    assert(loaded.task);
    Analysis *analysis = analysis_new(loaded.task);
    Case test = {.random = random_seeded(~seed),
                 .task = loaded.task,
                 .analysis = analysis,
                 .engine = search_engine_new(analysis, 0)};
    AllPlans all = {0};
    Plan steps = {0};
    enumerate_plans(test.task, test.task->initial_state, &steps, horizon, &all);
    if (all.count && !pick(&test.random, 4))
        search_add_plan(test.engine, &all.items[pick(&test.random, all.count)]);
    for (int i = 0; test.task->operator_count && i < (all.count ? ROUTES_A_TASK : 1); i++)
        check_route(&test, &all, horizon);
    error_clear(&test.error);
    VECTOR_FREE(test.plans);
    VECTOR_FREE(steps);
    id_vectors_free(all.items, all.count);
    normal_scope_free(test.normal);
    search_engine_free(test.engine);
    analysis_free(analysis);
    loaded_task_free(&loaded);
}

static uint64_t setting(const char *name, uint64_t otherwise) {
    const char *text = getenv(name);
    return text ? strtoull(text, NULL, 10) : otherwise;
}

static void random_tasks_are_answered_soundly(void **unused) {
    (void)unused;
    const uint64_t first = setting("PROPERTY_SEED", 0), count = setting("PROPERTY_TASKS", 300);
    for (uint64_t seed = first; seed < first + count; seed++) {
        Random random = random_seeded(seed);
        if (first)
            print_message("seed %llu\n", (unsigned long long)seed);
        check_task(random_task(&random), 5, seed);
    }
    assert_true(scopes_with_plans > count / 2 && scopes_without > count / 2);
    assert_true(stops_with_open_atoms > count && projections_that_refuted > count / 30);
}

static void structured_tasks_are_answered_soundly(void **unused) {
    (void)unused;
    static const struct {
        const char *text;
        uint32_t horizon;
    } TASKS[] = {{FERRY, 8},      {LAMPS, 5},     {SHORT_PIPES, 6},
                 {LONG_PIPES, 5}, {ODOMETER, 32}, {SEATS, 4}};
    const uint64_t first = setting("PROPERTY_SEED", 0), count = setting("PROPERTY_TASKS", 300) / 30;
    for (uint64_t seed = first; seed < first + count; seed++)
        for (size_t i = 0; i < COUNT_OF(TASKS); i++)
            check_task(task_from_text(TASKS[i].text), TASKS[i].horizon, seed);
}

/* Flipping a coin also flips all after it, one by one and without a choice. Each goal is thus met
 * many times in passing, and undoes the later ones. */
static void the_agenda_by_width_settles_each_goal(void **unused) {
    (void)unused;
    enum { COINS = 10 };
    Text text = {0};
    text_append(
        &text, "(define (domain d) (:requirements :adl) (:predicates (up ?c) (next ?c ?d) (last ?c)"
               "  (turning ?c) (still))"
               " (:action flip :parameters (?c) :precondition (still)"
               "  :effect (and (not (still)) (turning ?c)))"
               " (:action turn :parameters (?c) :precondition (turning ?c)"
               "  :effect (and (not (turning ?c)) (when (up ?c) (not (up ?c)))"
               "   (when (not (up ?c)) (up ?c)) (when (last ?c) (still))"
               "   (forall (?d) (when (next ?c ?d) (turning ?d))))))"
               "(define (problem p) (:domain d) (:objects");
    for (int coin = 0; coin < COINS; coin++)
        text_printf(&text, " c%d", coin);
    text_printf(&text, ") (:init (still) (last c%d)", COINS - 1);
    for (int coin = 1; coin < COINS; coin++)
        text_printf(&text, " (next c%d c%d)", coin - 1, coin);
    text_append(&text, ") (:goal (and (still)");
    for (int coin = 0; coin < COINS; coin++)
        text_printf(&text, coin % 3 ? " (up c%d)" : " (not (up c%d))", coin);
    text_append(&text, ")))");
    LoadedTask loaded = task_from_text(text_string(&text));
    Case test = {.task = loaded.task, .scope = {.horizon = NO_HORIZON}};
    budget_init(&test.budget, NULL, 0, 0);
    test.analysis = analysis_new(test.task);
    test.normal = normal_scope_new(test.task, test.scope);
    SearchTools tools = tools_new(test.analysis, 0);
    tools_prepare(&tools);
    SearchProblem *problem = problem_new(&tools, test.normal);
    Incumbent incumbent = incumbent_new(problem);
    GoalAgenda agenda = {&incumbent, .by_width = true};
    for (int turn = 0; turn < 50 * COINS && !incumbent.has_best; turn++)
        assert_true(agenda_follow(&agenda, &test.budget, &test.error));
    assert_true(incumbent.has_best);
    check_plan(&test, test.scope, &incumbent.best.plan);
    agenda_free(&agenda);
    incumbent_free(&incumbent);
    problem_free(problem);
    tools_free(&tools);
    normal_scope_free(test.normal);
    analysis_free(test.analysis);
    loaded_task_free(&loaded);
    text_free(&text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_tasks_are_answered_soundly),
        cmocka_unit_test(structured_tasks_are_answered_soundly),
        cmocka_unit_test(the_agenda_by_width_settles_each_goal),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
