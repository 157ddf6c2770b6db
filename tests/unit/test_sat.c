/* The SAT engine against a list of all plans, and under limits. */
#include "sat/engine.h"
#include "sat/solver/prover.h"
#include "sat_tasks.h"
#include "task/size_limits.h"
#include "task/state.h"
#include "task_text.h"

#include <string.h>

typedef VECTOR(Plan) Plans;

typedef struct {
    LoadedTask loaded;
    const Task *task;
    Analysis *analysis;
    SatEngine *engine;
    Budget budget;
    Error error;
} Fixture;

static const AtomKind KINDS[] = {{false, false}, {false, true}, {true, false}, {true, true}};
static const Constraints NO_CONSTRAINTS = {0};

static Fixture *fixture_new(const char *pddl) {
    Fixture *f = NEW(Fixture);
    budget_init(&f->budget, NULL, 0, 0);
    f->loaded = task_from_text(pddl);
    f->task = f->loaded.task;
    f->analysis = analysis_new(f->task);
    assert_non_null(analysis_invariants(f->analysis, &f->budget, &f->error));
    f->engine = sat_new(f->analysis);
    return f;
}

static void fixture_free(Fixture *f) {
    sat_free(f->engine);
    analysis_free(f->analysis);
    loaded_task_free(&f->loaded);
    error_clear(&f->error);
    free(f);
}

static void list_plans(const Task *task, const Word *state, uint32_t steps_left,
                       Constraints constraints, Plan *prefix, Plans *plans) {
    bool fits = condition_holds(task, &task->goal, state);
    VECTOR_EACH (query, constraints)
        fits = fits && query_holds(task, *query, prefix);
    if (fits) {
        const size_t count = prefix->count;
        VECTOR_PUSH(*plans,
                    (Plan){mem_copy(prefix->items, count, sizeof(OperatorId)), count, count});
    }
    Word *successor = state_copy(task, state);
    for (OperatorId op = 0; steps_left && op < task->operator_count; op++)
        if (condition_holds(task, &task->operators[op].precondition, state)) {
            state_apply(task, op, state, successor);
            VECTOR_PUSH(*prefix, op);
            list_plans(task, successor, steps_left - 1, constraints, prefix, plans);
            prefix->count--;
        }
    free(successor);
}

static Plans all_plans(const Task *task, uint32_t horizon, Constraints constraints) {
    Plans plans = {0};
    Plan prefix = {0};
    list_plans(task, task->initial_state, horizon, constraints, &prefix, &plans);
    VECTOR_FREE(prefix);
    return plans;
}

static void plans_free(Plans *plans) {
    VECTOR_EACH (plan, *plans)
        VECTOR_FREE(*plan);
    VECTOR_FREE(*plans);
}

/* Over the plans in which the atom `given` has this value, or over all if it is SIZE_MAX. */
static Verdicts expected_verdicts(const Task *task, const Plans *plans, AtomRange range,
                                  AtomIndex given, bool value) {
    Verdicts verdicts = verdicts_new(range);
    VECTOR_EACH (plan, *plans) {
        Word *atoms = bitset_new(range.count);
        atoms_of_plan(task, &range, plan, atoms);
        if (given == SIZE_MAX || bitset_has(atoms, given) == value) {
            for (AtomIndex atom = 0; atom < range.count; atom++)
                if (!atom_is_listed(task, &range, atom))
                    bitset_remove(atoms, atom);
            bitset_unite(verdicts.brave, atoms, bitset_words(range.count));
            (verdicts.any_plan ? bitset_intersect : bitset_unite)(verdicts.cautious, atoms,
                                                                  bitset_words(range.count));
            verdicts.any_plan = true;
        }
        free(atoms);
    }
    return verdicts;
}

static void assert_verdicts(const Task *task, const Plans *plans, Verdicts *found) {
    Verdicts expected = expected_verdicts(task, plans, found->range, SIZE_MAX, false);
    const size_t bytes = bitset_words(found->range.count) * sizeof(Word);
    assert_int_equal(found->any_plan, expected.any_plan);
    assert_memory_equal(found->brave, expected.brave, bytes);
    assert_memory_equal(found->cautious, expected.cautious, bytes);
    verdicts_free(&expected);
    verdicts_free(found);
}

static size_t expected_facets(const Task *task, const Plans *plans, AtomRange range,
                              AtomIndex given, bool value) {
    Verdicts verdicts = expected_verdicts(task, plans, range, given, value);
    const size_t count = verdicts_facet_count(&verdicts);
    verdicts_free(&verdicts);
    return count;
}

static void assert_significance(const Task *task, const Plans *plans, Significance *table) {
    assert_int_equal(table->facet_count, expected_facets(task, plans, table->range, SIZE_MAX, 0));
    assert_int_equal(table->facet_count, 2 * table->rows.count);
    VECTOR_EACH (row, table->rows) {
        assert_int_equal(row->facets_if_required,
                         expected_facets(task, plans, table->range, row->atom, true));
        assert_int_equal(row->facets_if_forbidden,
                         expected_facets(task, plans, table->range, row->atom, false));
    }
    significance_free(table);
}

/* Reads the clauses of a DIMACS text into a solver, and gives the number of variables. */
static uint32_t read_dimacs(char *text, Solver *solver) {
    char *at = strstr(text, "\np cnf ");
    assert_non_null(at);
    const long variables = strtol(at + strlen("\np cnf "), &at, 10);
    IdVector clause = {0};
    for (long clauses = strtol(at, &at, 10); clauses > 0; clauses--) {
        clause.count = 0;
        for (long number; (number = strtol(at, &at, 10));) {
            assert_in_range(labs(number), 1, variables);
            VECTOR_PUSH(clause, (Lit)(2 * (labs(number) - 1) + (number < 0)));
        }
        assert_true(solver_add(solver, clause.items, clause.count));
    }
    assert_string_equal(at, "\n");
    VECTOR_FREE(clause);
    return (uint32_t)variables;
}

static void check_model_count(Fixture *f, uint32_t horizon, Constraints constraints,
                              size_t plan_count) {
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    assert_true(sat_export_cnf(f->analysis, horizon, constraints, &f->budget, out, &f->error));
    fclose(out);
    Solver *solver = solver_new();
    const uint32_t variables = read_dimacs(text, solver);
    Lit *other_models = NEW_ARRAY(Lit, variables);
    size_t models = 0;
    for (SolverResult result;
         models <= plan_count &&
         (result = solver_burst(solver, variables, NULL, 0)) != SOLVER_UNSATISFIABLE;) {
        if (result == SOLVER_UNDECIDED)
            continue;
        for (uint32_t variable = 0; variable < variables; variable++)
            other_models[variable] = 2 * variable + solver_holds(solver, 2 * variable);
        assert_true(solver_add(solver, other_models, variables));
        models++;
    }
    assert_int_equal(models, plan_count);
    free(other_models);
    solver_free(solver);
    free(text);
}

static void check_exists(Fixture *f, uint32_t horizon, Constraints constraints,
                         const Plans *plans) {
    Existence answer;
    assert_true(
        sat_exists(f->engine, (PlanScope){horizon, constraints}, &f->budget, &answer, &f->error));
    assert_int_equal(answer.exists, plans->count > 0);
    bool is_listed = false;
    VECTOR_EACH (plan, *plans)
        is_listed |= plan->count == answer.plan.count &&
                     (!plan->count ||
                      !memcmp(plan->items, answer.plan.items, plan->count * sizeof(OperatorId)));
    assert_int_equal(is_listed, answer.exists);
    VECTOR_FREE(answer.plan);
}

static void check_next(Fixture *f, uint32_t horizon, Constraints constraints, const Plans *plans,
                       uint32_t step) {
    IdVector expected = {0}, found = {0};
    VECTOR_EACH (plan, *plans)
        if (plan->count >= step)
            VECTOR_PUSH(expected, plan->items[step - 1]);
    ids_sort_unique(&expected);
    const AtomRange range = atom_range(f->task, horizon, (AtomKind){.timed = true});
    const Candidates next = step_candidates(&range, step);
    PartialVerdicts *known = partial_verdicts_new(f->task, range, &f->budget, &f->error);
    NormalScope *scope = normal_scope_new(f->task, (PlanScope){horizon, constraints});
    assert_true(sat_settle(f->engine, scope, known, next, &f->budget, &f->error));
    normal_scope_free(scope);
    for (AtomIndex atom = next.first; atom < next.end; atom++)
        if (bitset_has(known->shown[true], atom))
            VECTOR_PUSH(found, atom_id(&range, atom));
    partial_verdicts_free(known);
    assert_int_equal(found.count, expected.count);
    assert_memory_equal(found.items, expected.items, found.count * sizeof(OperatorId));
    VECTOR_FREE(expected);
    VECTOR_FREE(found);
}

/* Checks every kind of answer, and gives the number of plans. */
static size_t check_answers(Fixture *f, uint32_t horizon, Constraints constraints) {
    Plans plans = all_plans(f->task, horizon, constraints);
    check_model_count(f, horizon, constraints, plans.count);
    check_exists(f, horizon, constraints, &plans);
    for (uint32_t step = 1; step <= horizon + 1; step += 2)
        check_next(f, horizon, constraints, &plans, step);
    for (size_t i = 0; i < COUNT_OF(KINDS); i++) {
        NormalScope *scope = normal_scope_new(f->task, (PlanScope){horizon, constraints});
        PartialVerdicts *known = partial_verdicts_new(
            f->task, atom_range(f->task, horizon, KINDS[i]), &f->budget, &f->error);
        assert_true(
            sat_settle(f->engine, scope, known, all_candidates(known), &f->budget, &f->error));
        Verdicts verdicts = partial_verdicts_whole(known);
        assert_verdicts(f->task, &plans, &verdicts);
        if (!KINDS[i].facts || !KINDS[i].timed) {
            Significance table;
            assert_true(sat_significance(f->engine, scope, known, &f->budget, &table, &f->error));
            assert_significance(f->task, &plans, &table);
        }
        normal_scope_free(scope);
        partial_verdicts_free(known);
    }
    const size_t count = plans.count;
    plans_free(&plans);
    return count;
}

/* At each horizon without constraints; then with each query, its negation, and the one before. */
static void check_task(const char *pddl, uint32_t horizon, const char *const *texts) {
    Fixture *f = fixture_new(pddl);
    size_t total = 0;
    for (uint32_t shorter = 0; shorter <= horizon; shorter++)
        total = check_answers(f, shorter, NO_CONSTRAINTS);
    assert_true(total > 1);
    Query *previous = query_goal_part(f->task, 0);
    for (; *texts; texts++) {
        Query *query = query_from_text(f->task, *texts), *negation = query_not(query_copy(query));
        const Query *const route[] = {previous, query, negation};
        assert_int_equal(check_answers(f, horizon, (Constraints){route + 1, 1}) +
                             check_answers(f, horizon, (Constraints){route + 2, 1}),
                         total);
        check_answers(f, horizon, (Constraints){route, 2});
        assert_int_equal(check_answers(f, horizon, (Constraints){route, 3}), 0);
        query_free(previous);
        query_free(negation);
        previous = query;
    }
    query_free(previous);
    fixture_free(f);
}

static void strips_agrees_with_the_list_of_plans(void **state) {
    (void)state;
    check_task(FERRY, 7,
               (const char *const[]){"ring", "(board hay east)@1", "(land oats *)@end", "rung@9",
                                     "(land hay west) before (aboard oats)", "length = 6",
                                     "sometime [rung & (cross * *)]", "cost < 7",
                                     "always [!(aboard hay) | (aboard oats)] | (moored east)@end",
                                     NULL});
}

static void conditional_effects_and_costs_agree(void **state) {
    (void)state;
    check_task(LAMPS, 4,
               (const char *const[]){"cost <= 9", "cost = 11", "cost > 13 & mend", "fused@end",
                                     "(lit *) before surge", "(lit a)@0", NULL});
}

static void iterated_derived_facts_do_not_support_themselves(void **state) {
    (void)state;
    check_task(SHORT_PIPES, 5, (const char *const[]){"(wet d)@2", "(dry d) before (dry b)", NULL});
}

static void ranked_derived_facts_do_not_support_themselves(void **state) {
    (void)state;
    check_task(LONG_PIPES, 4, (const char *const[]){"(wet h)@2", "(dry d) before (dry b)", NULL});
}

static void goal_parts_can_be_asked_of_a_task_without_goal(void **state) {
    (void)state;
    Fixture *f = fixture_new(SEATS);
    Task goalless = *f->task;
    goalless.goal = (Condition){0};
    goalless.storage = NULL;
    f->task = &goalless;
    sat_free(f->engine);
    analysis_free(f->analysis);
    f->analysis = analysis_new(f->task);
    assert_non_null(analysis_invariants(f->analysis, &f->budget, &f->error));
    f->engine = sat_new(f->analysis);
    Query *parts[3];
    for (uint32_t part = 0; part < 3; part++) {
        parts[part] = query_goal_part(f->task, part);
        const Constraints constraints = {(const Query *const *)parts, part + 1};
        assert_int_equal(check_answers(f, 3, constraints) > 0, part < 2);
    }
    for (uint32_t part = 0; part < 3; part++)
        query_free(parts[part]);
    fixture_free(f);
}

/* Repeats a call, which spends `slice`, with very little time until it is finished. The slices grow
 * so that this ends on any machine. */
#define IN_SLICES(f, call)                                                                         \
    for (int round = 1; budget_slice(&slice, NULL, (Ticks)10000 * round), !(call); round++)        \
    assert_int_equal((f)->error.kind, ERROR_TIME)

static void listings_in_slices_are_exact(void **state) {
    (void)state;
    Fixture *f = fixture_new(FERRY);
    const uint32_t horizon = 8;
    const AtomKind kind = {.timed = true};
    const AtomRange range = atom_range(f->task, horizon, kind);
    Plans plans = all_plans(f->task, horizon, NO_CONSTRAINTS);
    NormalScope *scope = normal_scope_new(f->task, (PlanScope){.horizon = horizon});
    PartialVerdicts *known = partial_verdicts_new(f->task, range, &f->budget, &f->error);
    Budget slice;
    IN_SLICES(f, sat_settle(f->engine, scope, known, all_candidates(known), &slice, &f->error));
    Verdicts verdicts = partial_verdicts_whole(known);
    assert_verdicts(f->task, &plans, &verdicts);

    Significance table;
    IN_SLICES(f, sat_significance(f->engine, scope, known, &slice, &table, &f->error));
    assert_significance(f->task, &plans, &table);
    normal_scope_free(scope);
    partial_verdicts_free(known);
    plans_free(&plans);
    fixture_free(f);
}

/* Filling the steps first would leave the solver with a pigeonhole problem, and this without end.
 */
static void many_required_operators_are_placed(void **state) {
    (void)state;
    enum { BELLS = 30, HORIZON = 2 * BELLS };
    Text pddl = {0}, route = {0};
    text_append(&pddl, "(define (domain bells) (:predicates (loud))"
                       " (:action ring :parameters (?bell) :effect (loud)))"
                       "(define (problem all) (:domain bells) (:init) (:goal (loud)) (:objects");
    for (int bell = 0; bell < BELLS; bell++) {
        text_printf(&pddl, " b%d", bell);
        text_printf(&route, "%s(ring b%d)", bell ? " & " : "", bell);
    }
    text_append(&pddl, "))");
    Fixture *f = fixture_new(text_string(&pddl));
    Query *query = query_from_text(f->task, text_string(&route));
    const Constraints constraints = {(const Query *const *)&query, 1};
    Existence answer;
    assert_true(
        sat_exists(f->engine, (PlanScope){HORIZON, constraints}, &f->budget, &answer, &f->error));
    assert_true(answer.exists && query_holds(f->task, query, &answer.plan));
    assert_in_range(answer.plan.count, BELLS, HORIZON);
    VECTOR_FREE(answer.plan);
    query_free(query);
    text_free(&pddl);
    text_free(&route);
    fixture_free(f);
}

static void the_engine_goes_on_after_a_limit(void **state) {
    (void)state;
    Fixture *f = fixture_new(LONG_PIPES);
    Existence answer;
    Budget limited;
    budget_init(&limited, NULL, 0, mem_resident_bytes() + (64 << 20));
    assert_false(
        sat_exists(f->engine, (PlanScope){.horizon = LIMIT_HORIZON}, &limited, &answer, &f->error));
    assert_int_equal(f->error.kind, ERROR_MEMORY);
    budget_cancel(&limited);
    assert_false(sat_exists(f->engine, (PlanScope){.horizon = 3}, &limited, &answer, &f->error));
    assert_int_equal(f->error.kind, ERROR_CANCELLED);
    assert_true(check_answers(f, 3, NO_CONSTRAINTS) > 0);
    fixture_free(f);
}

static void old_definitions_do_not_pile_up(void **state) {
    (void)state;
    Fixture *f = fixture_new(LAMPS);
    EncodingTask analysis = {.analysis = f->analysis, .task = f->task};
    Prover prover = {.encoding_task = &analysis};
    Plan plan = {0};
    uint32_t variables = 0, rebuilds = 0;
    for (int i = 0; i < 2000 && !rebuilds; i++) {
        char *text = text_format("surge before (flip a) & sometime [fused & (lit *)] & "
                                 "always [!mend | (lit b)] | cost = %d",
                                 i);
        Query *query = query_from_text(f->task, text);
        bool found;
        assert_true(prover_focus(&prover, 12, (Constraints){(const Query *const *)&query, 1},
                                 &f->budget, &f->error));
        assert_true(prover_solve(&prover, NULL, &f->budget, &found, &plan, &f->error));
        assert_true(found && query_holds(f->task, query, &plan));
        rebuilds += prover.encoding->cnf.variable_count < variables;
        variables = prover.encoding->cnf.variable_count;
        query_free(query);
        free(text);
    }
    assert_int_equal(rebuilds, 1);
    VECTOR_FREE(plan);
    prover_clear(&prover);
    encoding_task_free(&analysis);
    fixture_free(f);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(strips_agrees_with_the_list_of_plans),
        cmocka_unit_test(conditional_effects_and_costs_agree),
        cmocka_unit_test(iterated_derived_facts_do_not_support_themselves),
        cmocka_unit_test(ranked_derived_facts_do_not_support_themselves),
        cmocka_unit_test(goal_parts_can_be_asked_of_a_task_without_goal),
        cmocka_unit_test(listings_in_slices_are_exact),
        cmocka_unit_test(many_required_operators_are_placed),
        cmocka_unit_test(the_engine_goes_on_after_a_limit),
        cmocka_unit_test(old_definitions_do_not_pile_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
