/* Every question is made to run out of budget at each point where it can. It must say so, leak
 * nothing, and leave its set fit to answer.  */
#include "plan_spaces.h"

#include "ddnnf/variety/variety.h"

static const char LAMPS[] =
    "(define (domain lamps) (:requirements :adl :derived-predicates :action-costs)"
    " (:predicates (lit ?l) (dazzled) (fused) (done)) (:functions (total-cost))"
    " (:derived (dazzled) (forall (?l) (lit ?l)))"
    " (:action on :parameters (?l) :precondition (not (lit ?l))"
    "  :effect (and (lit ?l) (increase (total-cost) 2)))"
    " (:action off :parameters (?l) :precondition (lit ?l)"
    "  :effect (and (not (lit ?l)) (when (dazzled) (fused))))"
    " (:action finish :parameters (?l) :precondition (and (lit ?l) (not (done))) :effect (done)))"
    "(define (problem p) (:domain lamps) (:objects a b c d) (:init (= (total-cost) 0))"
    " (:goal (done)) (:metric minimize (total-cost)))";

/* Its lamps are interchangeable, and nothing reads (fused). */
static const char PLAIN_LAMPS[] =
    "(define (domain lamps) (:requirements :adl :action-costs)"
    " (:predicates (lit ?l) (dazzled) (fused) (done)) (:functions (total-cost))"
    " (:action on :parameters (?l) :precondition (not (lit ?l))"
    "  :effect (and (lit ?l) (increase (total-cost) 2)))"
    " (:action off :parameters (?l) :precondition (lit ?l) :effect (and (not (lit ?l)) (fused)))"
    " (:action finish :parameters (?l) :precondition (and (lit ?l) (not (done))) :effect (done)))"
    "(define (problem p) (:domain lamps) (:objects a b c d) (:init (= (total-cost) 0))"
    " (:goal (done)) (:metric minimize (total-cost)))";

/* Each question writes its answer, or part of it, to `out`. */
typedef bool Question(const Task *task, PlanSet *set, size_t variant, FILE *out);

static bool narrow(const Task *task, PlanSet *set, size_t variant, FILE *out) {
    static const char *const ROUTES[] = {"length < 7 & (on a) before (fused)", "(lit a)@3",
                                         "cost = 6", "always [!(dazzled)] | (on b)@end"};
    Query *query = query_from_text(task, ROUTES[variant]);
    const Query *const constraint = query;
    PlanSet *narrowed;
    mpz_t count;
    mpz_init(count);
    const bool ok =
        planset_narrow(set, (Constraints){&constraint, 1}, &unlimited, &narrowed, &failure) &&
        planset_count(narrowed, &unlimited, count, &failure);
    mpz_out_str(out, 10, count);
    mpz_clear(count);
    planset_free(narrowed);
    query_free(query);
    return ok;
}

static bool weigh(const Task *task, PlanSet *set, size_t variant, FILE *out) {
    (void)task;
    Significance table;
    if (!planset_significance(set, KINDS[variant], &unlimited, &table, &failure))
        return false;
    VECTOR_EACH (row, table.rows)
        gmp_fprintf(out, "%Zd %zu %zu,", row->plans, row->facets_if_required,
                    row->facets_if_forbidden);
    significance_free(&table);
    return true;
}

static bool time_steps(const Task *task, PlanSet *set, size_t variant, FILE *out) {
    FirstSteps atoms[] = {{.id = (uint32_t)variant}, {.fact = true, .id = task->fact_count - 1}};
    Word preceding[COUNT_OF(atoms)];
    NextSteps next;
    if (!planset_first_steps(set, atoms, COUNT_OF(atoms), preceding, &unlimited, &failure) ||
        !planset_next(set, (uint32_t)variant + 1, &unlimited, &next, &failure))
        return false;
    fprintf(out, "%u %u", atoms[0].latest, atoms[1].latest);
    VECTOR_EACH (step, next.steps)
        gmp_fprintf(out, " %Zd", step->plans);
    next_steps_free(&next);
    return true;
}

static bool choose(const Task *task, PlanSet *set, size_t variant, FILE *out) {
    (void)task;
    DiversePlans diverse;
    if (!planset_diverse(set, 3 * variant + 1, &unlimited, &diverse, &failure))
        return false;
    VECTOR_PUSH(diverse.plans, (Plan){0});
    Random random = random_seeded(variant);
    const bool ok = planset_sample(set, &random, &unlimited, &VECTOR_LAST(diverse.plans), &failure);
    VECTOR_EACH (plan, diverse.plans)
        VECTOR_EACH (step, *plan)
            fprintf(out, "%u ", *step);
    diverse_plans_free(&diverse);
    return ok;
}

static bool write_out(const Task *task, PlanSet *set, size_t variant, FILE *out) {
    (void)task;
    return planset_export_nnf(set, variant % 2 ? NNF_D4 : NNF_C2D, &unlimited, out, out, &failure);
}

static bool vary(const Task *task, PlanSet *set, size_t variant, FILE *out) {
    PlanSet *plans;
    if (!planset_of_variety(set, (Variety)variant, &unlimited, &plans, &failure))
        return false;
    const bool ok = time_steps(task, plans, 1, out);
    planset_free(plans);
    return ok;
}

/* NULL if the question gave up. */
static char *answer(Question *question, const Task *task, PlanSet *set, size_t variant) {
    char *text;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    const bool ok = question(task, set, variant, out);
    assert_int_equal(fclose(out), 0);
    assert_int_equal(failure.kind, ok ? ERROR_NONE : ERROR_MEMORY);
    error_clear(&failure);
    if (ok)
        return text;
    free(text);
    return NULL;
}

static void interrupt_everywhere(const CompiledTask *lamps, Question *question, size_t variant) {
    char *expected = answer(question, lamps->task, lamps->all, variant);
    assert_non_null(expected);
    bool interrupted = true;
    for (long calls = 0; interrupted; calls++) {
        PlanSet *set;
        MUST(planset_new(lamps->circuit, (Constraints){0}, &unlimited, &set, &failure));
        budget_ration(&unlimited, calls, ERROR_MEMORY);
        char *text = answer(question, lamps->task, set, variant);
        interrupted = unlimited.grants < 0;
        assert_int_equal(text == NULL, interrupted);
        budget_ration(&unlimited, 0, ERROR_NONE);
        if (!text)
            text = answer(question, lamps->task, set, variant);
        assert_string_equal(text, expected);
        free(text);
        planset_free(set);
    }
    free(expected);
}

static void interrupt_all_questions(const char *text, uint32_t horizon) {
    static Question *const QUESTIONS[] = {narrow, weigh, time_steps, choose, write_out, vary};
    CompiledTask lamps = compile_text(text, horizon);
    for (size_t i = 0; i < COUNT_OF(QUESTIONS); i++)
        for (size_t variant = 0; variant < COUNT_OF(KINDS); variant++)
            interrupt_everywhere(&lamps, QUESTIONS[i], variant);
    compiled_free(&lamps);
}

static void questions_give_up_cleanly_at_every_point(void **state) {
    (void)state;
    interrupt_all_questions(LAMPS, 7);
}

static void so_they_do_under_symmetry(void **state) {
    (void)state;
    setenv("PLANSCOPE_EAGER", "1", 1);
    interrupt_all_questions(PLAIN_LAMPS, 4);
    unsetenv("PLANSCOPE_EAGER");
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(questions_give_up_cleanly_at_every_point),
                                       cmocka_unit_test(so_they_do_under_symmetry)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
