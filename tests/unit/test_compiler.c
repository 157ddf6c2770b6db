/* The compiler on tasks large enough to bring in its heuristics and symmetry at their usual pace,
 * whose counts are known in closed form. */
#include "plan_spaces.h"

#include "task/vocabulary.h"

typedef struct {
    LoadedTask loaded;
    Analysis *analysis;
    const Invariants *invariants;
    Compiler *compiler;
    Budget budget;
} Rig;

static void write_numbered(Text *text, const char *before, unsigned count, const char *after) {
    for (unsigned i = 1; i <= count; i++)
        text_printf(text, " %s%u%s", before, i, after);
}

/* A porter with one pair of hands carries crates from the yard to the shed, one at a time.
 * Stacked crates are not symmetric, though that matters only with two steps to spare. */
static char *porter(unsigned crates, bool stacked, const char *more_goals) {
    Text text = {0};
    text_append(&text,
                "(define (domain porter) (:predicates (out ?c) (in ?c) (held ?c) (free) (yard)"
                "  (shed) (whistled) (under ?a ?b))"
                " (:action lift :parameters (?c) :precondition (and (out ?c) (yard) (free))"
                "  :effect (and (held ?c) (not (out ?c)) (not (free))))"
                " (:action store :parameters (?c) :precondition (and (held ?c) (shed))"
                "  :effect (and (in ?c) (free) (not (held ?c))))"
                " (:action enter :precondition (yard) :effect (and (shed) (not (yard))))"
                " (:action leave :precondition (shed) :effect (and (yard) (not (shed))))"
                " (:action whistle :effect (whistled))"
                " (:action rest :parameters (?a ?b)"
                "  :precondition (and (under ?a ?b) (in ?a) (out ?b) (whistled))"
                "  :effect (not (whistled))))"
                "(define (problem day) (:domain porter) (:objects");
    write_numbered(&text, "c", crates, "");
    text_append(&text, ") (:init (yard) (free)");
    write_numbered(&text, "(out c", crates, ")");
    for (unsigned i = 1; stacked && i < crates; i++)
        text_printf(&text, " (under c%u c%u)", i, i + 1);
    text_append(&text, ") (:goal (and");
    write_numbered(&text, "(in c", crates, ")");
    text_printf(&text, " %s)))", more_goals);
    return text_take(&text);
}

static Rig rig_of(unsigned crates, bool stacked, const char *more_goals) {
    char *text = porter(crates, stacked, more_goals);
    Rig rig = {.loaded = task_from_text(text)};
    free(text);
    budget_init(&unlimited, NULL, 0, 0);
    rig.analysis = analysis_new(rig.loaded.task);
    rig.invariants = analysis_invariants(rig.analysis, &unlimited, &failure);
    MUST(rig.invariants);
    return rig;
}

static Rig rig_new(unsigned crates, const char *more_goals) {
    return rig_of(crates, false, more_goals);
}

static void rig_free(Rig *rig) {
    compiler_free(rig->compiler);
    analysis_free(rig->analysis);
    loaded_task_free(&rig->loaded);
}

static void rig_start(Rig *rig, unsigned threads) {
    compiler_free(rig->compiler);
    rig->compiler = compiler_new(rig->analysis, threads);
    budget_init(&rig->budget, NULL, 0, 0);
    rig->budget.threads = threads;
}

static uint32_t shortest_length(unsigned crates) {
    return 4 * crates - 1;
}

/* The crates go in any order. With a step to spare, he whistles in one of the gaps or leaves the
 * shed at the end. */
static void assert_porter_counts(mpz_t *by_length, unsigned crates) {
    const uint32_t shortest = shortest_length(crates);
    mpz_t expected;
    mpz_init(expected);
    for (uint32_t length = 0; length < shortest; length++)
        assert_int_equal(mpz_sgn(by_length[length]), 0);
    mpz_fac_ui(expected, crates);
    assert_int_equal(mpz_cmp(by_length[shortest], expected), 0);
    mpz_mul_ui(expected, expected, shortest + 2);
    assert_int_equal(mpz_cmp(by_length[shortest + 1], expected), 0);
    mpz_clear(expected);
}

/* In ever longer slices, as the race between the engines gives them. */
static Circuit *compile_in_slices(Rig *rig, uint32_t horizon) {
    Circuit *circuit = NULL;
    Budget slice;
    budget_slice(&slice, &rig->budget, MEGATICKS(0.1));
    while (!compiler_compile(rig->compiler, horizon, &slice, &circuit, &failure)) {
        assert_int_equal(failure.kind, ERROR_TIME);
        error_clear(&failure);
        budget_slice(&slice, &rig->budget, slice.allowance + slice.allowance / 5);
    }
    return circuit;
}

static void count_in_slices(Rig *rig, unsigned crates) {
    const uint32_t horizon = shortest_length(crates) + 1;
    mpz_t *by_length = NEW_ARRAY(mpz_t, horizon + 1);
    for (uint32_t length = 0; length <= horizon; length++)
        mpz_init(by_length[length]);
    Circuit *circuit = compile_in_slices(rig, horizon);
    PlanSet *plans;
    MUST(planset_new(circuit, (Constraints){0}, &unlimited, &plans, &failure));
    MUST(planset_lengths(plans, &unlimited, by_length, &failure));
    assert_porter_counts(by_length, crates);
    for (uint32_t length = 0; length <= horizon; length++)
        mpz_clear(by_length[length]);
    free(by_length);
    planset_free(plans);
    circuit_free(circuit);
}

static void assert_same_circuit(const Circuit *a, const Circuit *b) {
    assert_int_equal(a->state_count, b->state_count);
    assert_int_equal(a->edge_count, b->edge_count);
    assert_memory_equal(a->first_edge, b->first_edge, (a->state_count + 1) * sizeof(size_t));
    assert_memory_equal(a->edges, b->edges, a->edge_count * sizeof(Edge));
    assert_memory_equal(a->from_start, b->from_start, a->state_count * sizeof(uint16_t));
    assert_memory_equal(a->to_goal, b->to_goal, a->state_count * sizeof(uint16_t));
}

static void reduces_what_no_search_could_list(void **state) {
    (void)state;
    enum { CRATES = 45 }; /* 2^45 states, and a count of four words */
    Rig rig = rig_new(CRATES, "");
    rig_start(&rig, 1);
    count_in_slices(&rig, CRATES);
    bool solvable;
    uint32_t length;
    MUST(compiler_shortest(rig.compiler, &unlimited, &solvable, &length, &failure));
    assert_true(solvable);
    assert_int_equal(length, shortest_length(CRATES));
    rig_free(&rig);
}

static int64_t polls_to_compile(Rig *rig, uint32_t horizon) {
    Budget ration;
    budget_init(&ration, NULL, 0, 0);
    budget_ration(&ration, INT32_MAX, ERROR_TIME);
    Circuit *circuit;
    MUST(compiler_compile(rig->compiler, horizon, &ration, &circuit, &failure));
    circuit_free(circuit);
    return INT32_MAX - ration.grants;
}

static void compiling_goes_on_with_the_search_for_the_shortest_length(void **state) {
    (void)state;
    enum { CRATES = 20 };
    Rig rig = rig_new(CRATES, "");
    setenv("PLANSCOPE_EAGER", "1", 1); /* so that the search is most of the work */
    rig_start(&rig, 1);
    const int64_t from_scratch = polls_to_compile(&rig, shortest_length(CRATES));
    rig_start(&rig, 1);
    unsetenv("PLANSCOPE_EAGER");
    bool solvable;
    uint32_t length;
    MUST(compiler_shortest(rig.compiler, &unlimited, &solvable, &length, &failure));
    assert_in_range(polls_to_compile(&rig, length), 1, from_scratch / 10);
    rig_free(&rig);
}

static void a_search_for_a_longer_horizon_serves_wherever_it_was_stopped(void **state) {
    (void)state;
    enum { CRATES = 4 };
    const uint32_t horizon = shortest_length(CRATES) + 2;
    Rig rig = rig_of(CRATES, true, "");
    rig_start(&rig, 1);
    Circuit *expected = compile_in_slices(&rig, horizon), *longer = NULL;
    for (int64_t polls = 0; !longer; polls += 1 + polls / 20) {
        rig_start(&rig, 2);
        Budget ration;
        budget_init(&ration, NULL, 0, 0);
        budget_ration(&ration, polls, ERROR_TIME);
        if (!compiler_compile(rig.compiler, horizon + 4, &ration, &longer, &failure))
            error_clear(&failure);
        Circuit *circuit = compile_in_slices(&rig, horizon);
        assert_same_circuit(circuit, expected);
        circuit_free(circuit);
    }
    circuit_free(longer);
    circuit_free(expected);
    rig_free(&rig);
}

static void takes_bounds_on_the_shortest_length(void **state) {
    (void)state;
    enum { CRATES = 6 };
    const uint32_t shortest = shortest_length(CRATES);
    Rig rig = rig_of(CRATES, true, "");
    for (uint32_t below = 0; below < 4; below++)
        for (uint32_t above = 0; above < 4; above++) {
            rig_start(&rig, 1);
            compiler_bound_shortest(rig.compiler, shortest - below, shortest + above);
            bool solvable;
            uint32_t length;
            Budget ration;
            budget_init(&ration, NULL, 0, 0);
            for (long polls = 5;; polls *= 2) {
                budget_ration(&ration, polls, ERROR_TIME);
                if (compiler_shortest(rig.compiler, &ration, &solvable, &length, &failure))
                    break;
                error_clear(&failure);
                assert_in_range(compiler_lower_bound(rig.compiler), shortest - below, shortest);
            }
            assert_true(solvable);
            assert_int_equal(length, shortest);
        }
    rig_free(&rig);
}

static void mutexes_are_the_same_however_often_they_are_stopped(void **state) {
    (void)state;
    Rig rig = rig_of(8, true, "");
    const Task *task = analysis_task(rig.analysis);
    const PrunedTask *whole = analysis_pruned_task(rig.analysis, &unlimited, &failure), *pieced;
    Analysis *analysis = analysis_new(task);
    Budget ration;
    budget_init(&ration, NULL, 0, 0);
    unsigned stops = 0;
    do {
        error_clear(&failure);
        assert_true(++stops < 1000);
        /* Enough for what starts over, which is a pass over the facts or the operators. */
        budget_ration(&ration, task->fact_count + task->operator_count, ERROR_TIME);
    } while (!(pieced = analysis_pruned_task(analysis, &ration, &failure)));
    assert_true(stops > 5);
    const Invariants *invariants = analysis_known_invariants(analysis);
    assert_memory_equal(invariants->exclusions, rig.invariants->exclusions,
                        task->fact_count * invariants->row_words * sizeof(Word));
    assert_int_equal(invariants->groups.count, rig.invariants->groups.count);
    const PairTable *pairs = &whole->mutexes.pairs;
    assert_memory_equal(pieced->mutexes.pairs.bits, pairs->bits,
                        pairs->atom_count * pairs->row_words * sizeof(Word));
    analysis_free(analysis);
    rig_free(&rig);
}

static void keeps_exactly_the_live_states_with_any_threads(void **state) {
    (void)state;
    enum { CRATES = 12 };
    Rig rig = rig_of(CRATES, true, "");
    rig_start(&rig, 1);
    Circuit *alone = compile_in_slices(&rig, shortest_length(CRATES));
    /* Empty-handed in either place, less the two ends; or in either place with one crate held. */
    assert_int_equal(alone->state_count, 2 * (1 << CRATES) - 2 + CRATES * (1 << CRATES));
    rig_start(&rig, 3);
    Circuit *together = compile_in_slices(&rig, shortest_length(CRATES));
    assert_same_circuit(alone, together);
    circuit_free(alone);
    circuit_free(together);

    /* With steps to spare there are several sweeps, and eagerly the threads share each layer. */
    rig_start(&rig, 1);
    alone = compile_in_slices(&rig, shortest_length(CRATES) + 2);
    rig_start(&rig, 3);
    setenv("PLANSCOPE_EAGER", "1", 1);
    together = compile_in_slices(&rig, shortest_length(CRATES) + 2);
    unsetenv("PLANSCOPE_EAGER");
    assert_same_circuit(alone, together);
    circuit_free(alone);
    circuit_free(together);
    rig_free(&rig);
}

static void one_thread_does_the_same_work_every_time(void **state) {
    (void)state;
    enum { CRATES = 12 };
    Ticks ticks[2];
    for (size_t run = 0; run < COUNT_OF(ticks); run++) {
        Rig rig = rig_of(CRATES, true, "");
        rig_start(&rig, 1);
        const Ticks start = ticks_now();
        circuit_free(compile_in_slices(&rig, shortest_length(CRATES) + 2));
        ticks[run] = ticks_now() - start;
        rig_free(&rig);
    }
    assert_true(ticks[0] > MEGATICKS(10)); /* enough for tuning */
    assert_int_equal(ticks[0], ticks[1]);
}

static void a_restriction_holds_only_up_to_its_horizon(void **state) {
    (void)state;
    enum { CRATES = 3 };
    Rig rig = rig_new(CRATES, "");
    rig_start(&rig, 1);
    Word *none = bitset_new(analysis_task(rig.analysis)->operator_count);
    compiler_restrict(rig.compiler, shortest_length(CRATES) - 1, none);
    Circuit *empty = compile_in_slices(&rig, shortest_length(CRATES) - 1);
    assert_int_equal(empty->state_count, 0);
    count_in_slices(&rig, CRATES);
    circuit_free(empty);
    free(none);
    rig_free(&rig);
}

static void finds_the_groups_that_behave_like_variables(void **state) {
    (void)state;
    Rig rig = rig_new(3, "");
    const Task *task = rig.loaded.task;
    /* The place, the hands, and one for each crate. */
    assert_int_equal(rig.invariants->groups.count, 5);
    VECTOR_EACH (group, rig.invariants->groups)
        assert_true(group->exactly_one);
    const FactId held = task_find_fact(task, "(held c1)");
    assert_true(invariants_exclude(rig.invariants, held, task_find_fact(task, "(held c2)")));
    assert_false(invariants_exclude(rig.invariants, held, task_find_fact(task, "(in c2)")));
    assert_false(rig.invariants->unsolvable);
    rig_free(&rig);
}

static void proves_exclusive_goals_unsolvable(void **state) {
    (void)state;
    Rig rig = rig_new(30, "(yard) (shed)");
    rig_start(&rig, 1);
    bool solvable = true;
    uint32_t length;
    MUST(compiler_shortest(rig.compiler, &unlimited, &solvable, &length, &failure));
    assert_false(solvable);
    rig_free(&rig);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reduces_what_no_search_could_list),
        cmocka_unit_test(compiling_goes_on_with_the_search_for_the_shortest_length),
        cmocka_unit_test(a_search_for_a_longer_horizon_serves_wherever_it_was_stopped),
        cmocka_unit_test(takes_bounds_on_the_shortest_length),
        cmocka_unit_test(mutexes_are_the_same_however_often_they_are_stopped),
        cmocka_unit_test(keeps_exactly_the_live_states_with_any_threads),
        cmocka_unit_test(one_thread_does_the_same_work_every_time),
        cmocka_unit_test(a_restriction_holds_only_up_to_its_horizon),
        cmocka_unit_test(finds_the_groups_that_behave_like_variables),
        cmocka_unit_test(proves_exclusive_goals_unsolvable),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
