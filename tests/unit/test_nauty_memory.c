/* nauty runs out of memory, before its search or in the middle of it. */
#include "analysis/symmetry/generators.h"
#include "base/sanitizers.h"
#include "portfolio/portfolio.h"
#include "task_text.h"

#include <limits.h>
#include <nausparse.h>

enum { LAMPS = 6, ORDERS = 720, NEVER = INT_MAX, WORK_PER_WORD = 1000 };

static const char TASK[] = "(define (domain lamps) (:predicates (dark ?l) (lit ?l))"
                           " (:action light :parameters (?l) :precondition (dark ?l)"
                           "  :effect (and (not (dark ?l)) (lit ?l))))"
                           "(define (problem six) (:domain lamps) (:objects a b c d e f)"
                           " (:init (dark a) (dark b) (dark c) (dark d) (dark e) (dark f))"
                           " (:goal (and (lit a) (lit b) (lit c) (lit d) (lit e) (lit f))))";

static int generators_granted, refusals;
static void (*on_generator)(int, int *, int *, int, int, int);

/* Makes the library itself ask for more than there is, so that its own way of failing is taken. */
static void exhaust_after(int generators) {
    if (generators < generators_granted)
        return;
    refusals++;
    size_t far_offset = SIZE_MAX / 16;
    int degree = 0;
    sparsegraph copy = {0};
    copy_sg(&(sparsegraph){.nv = 1, .v = &far_offset, .d = &degree}, &copy);
    fail();
}

static void pass_generator_on(int count, int *images, int *orbits, int orbit_count, int fixed,
                              int vertices) {
    on_generator(count, images, orbits, orbit_count, fixed, vertices);
    exhaust_after(count);
}

/* Stands in for the library's function, which likewise only provides nauty with room to work. */
// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
void sparsenauty(sparsegraph *sparse, int *order, int *cell_goes_on, int *orbits,
                 optionblk *options, statsblk *statistics, sparsegraph *canonical) {
    static setword work[WORK_PER_WORD];
    exhaust_after(0);
    on_generator = options->userautomproc;
    options->userautomproc = pass_generator_on;
    nauty((graph *)sparse, order, cell_goes_on, NULL, orbits, options, statistics, work,
          WORK_PER_WORD, SETWORDSNEEDED(sparse->nv), sparse->nv, (graph *)canonical);
}

static size_t generators_found(const Task *task) {
    uint32_t points[2 * LAMPS];
    for (uint32_t fact = 0; fact < COUNT_OF(points); fact++)
        points[fact] = fact;
    Word *operators = bitset_new_full(task->operator_count);
    Permutations found = symmetry_find(task, operators, points, COUNT_OF(points));
    const size_t count = found.count;
    permutations_free(&found);
    free(operators);
    return count;
}

static unsigned long plans_counted(const Task *task) {
    Portfolio *portfolio = portfolio_new(task, ENGINE_DDNNF, 1);
    Budget budget;
    budget_init(&budget, NULL, 0, 0);
    Error error = {0};
    mpz_t count;
    mpz_init(count);
    assert_true(portfolio_count(portfolio, (PlanScope){.horizon = LAMPS}, &budget, count, &error));
    const unsigned long plans = mpz_get_ui(count);
    mpz_clear(count);
    portfolio_free(portfolio);
    return plans;
}

static void work_goes_on_with_the_generators_found_so_far(void **state) {
    (void)state;
    if (UNDER_SANITIZER)
        skip(); /* they end a process that asks for so much */
    setenv("PLANSCOPE_EAGER", "1", 1);
    LoadedTask loaded = task_from_text(TASK);
    for (generators_granted = 0; generators_granted < LAMPS - 1; generators_granted++) {
        assert_int_equal(generators_found(loaded.task), generators_granted);
        refusals = 0;
        assert_int_equal(plans_counted(loaded.task), ORDERS);
        assert_int_not_equal(refusals, 0);
    }
    generators_granted = NEVER;
    assert_int_equal(generators_found(loaded.task), LAMPS - 1);
    loaded_task_free(&loaded);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(work_goes_on_with_the_generators_found_so_far),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
