/* The shape of the ground task: what is kept, folded away and dropped. */
#include "../fuzz/harness.h"
#include "base/random.h"
#include "task/vocabulary.h"
#include "task_text.h"

#include <string.h>

static LoadedTask checked_task(const char *text) {
    const LoadedTask loaded = task_from_text(text);
    assert(loaded.task);
    check_task(loaded.task);
    return loaded;
}

static LoadedTask load(const char *predicates, const char *body, const char *problem) {
    char *text = text_format("(define (domain d) (:predicates %s) %s)"
                             "(define (problem p) (:domain d) %s)",
                             predicates, body, problem);
    const LoadedTask loaded = checked_task(text);
    free(text);
    return loaded;
}

static void assert_names(const AtomName *names, uint32_t count, const char *expected) {
    Text text = {0};
    for (uint32_t i = 0; i < count; i++)
        text_append(&text, names[i].text);
    assert_string_equal(text_string(&text), expected);
    text_free(&text);
}

static const Operator *operator_named(const Task *task, const char *text) {
    assert_int_not_equal(task_find_operator(task, text), NO_ID);
    return &task->operators[task_find_operator(task, text)];
}

static void folds_what_never_changes(void **state) {
    (void)state;
    LoadedTask loaded =
        load("(link ?a ?b) (at ?a) (near ?a) (stuck) (won) (far ?a)",
             "(:derived (near ?a) (exists (?b) (link ?b ?a)))"
             "(:derived (far ?a) (not (near ?a)))"
             "(:action go :parameters (?a ?b) :precondition (and (at ?a) (link ?a ?b))"
             " :effect (and (not (at ?a)) (at ?b)))"
             "(:action free :precondition (won) :effect (not (stuck)))"
             "(:action win :precondition (not (stuck)) :effect (won))",
             "(:objects x y) (:init (at x) (link x y) (stuck))"
             "(:goal (and (at y) (far x) (won) (at y)))");
    const Task *task = loaded.task;
    assert_names(task->facts, task->fact_count, "(at x)(at y)");
    assert_names(task->vocabulary->constant_facts, task->vocabulary->constant_fact_count,
                 "(far x)(link x y)(near y)(stuck)");
    assert_int_equal(task->operator_count, 1);
    assert_int_equal(task->goal.rest, FORMULA_FALSE);
    assert_int_equal(task->goal_part_count, 3);
    assert_int_equal(task->goal_parts[1].condition.rest, FORMULA_TRUE);
    assert_string_equal(task->goal_parts[2].text, "(won)");
    loaded_task_free(&loaded);
}

static void judges_idleness_by_the_text(void **state) {
    (void)state;
    LoadedTask loaded =
        load("(p ?x) (q) (fixed) (never)",
             "(:action flip :parameters (?x) :effect (and (when (q) (not (p ?x))) (not (q))))"
             "(:action again :precondition (q) :effect (and (not (q)) (q)))"
             "(:action all :precondition (forall (?x) (p ?x)) :effect (forall (?y) (p ?y)))"
             "(:action empty :effect (and))"
             "(:action negated :precondition (not (or (q) (never))) :effect (not (q)))"
             "(:action constant :effect (fixed))"
             "(:action guarded :effect (when (never) (q)))"
             "(:action unsure :precondition (q) :effect (and (not (q)) (when (p a) (q))))",
             "(:objects a b) (:init (p a) (p b) (q) (fixed)) (:goal (q))");
    const Task *task = loaded.task;
    static const char *const IDLE[] = {"(again)", "(all)", "(empty)", "(negated)"};
    assert_int_equal(task->idle_count, COUNT_OF(IDLE));
    for (uint32_t i = 0; i < COUNT_OF(IDLE); i++)
        assert_int_equal(task_find_idle_operator(task, IDLE[i]), task->operator_count + i);
    assert_int_equal(operator_named(task, "(constant)")->adds.count, 0);
    assert_int_equal(operator_named(task, "(guarded)")->effect_count, 0);
    assert_int_equal(operator_named(task, "(unsure)")->effect_count, 1);
    loaded_task_free(&loaded);
}

static void keeps_costs_exact(void **state) {
    (void)state;
    LoadedTask loaded = load("(done ?x) (rain)",
                             "(:functions (total-cost) (size ?x)) (:action storm :effect (rain))"
                             "(:action do :parameters (?x) :effect (and (done ?x)"
                             " (increase (total-cost) (+ 1e1 (* 0.5 (size ?x))))"
                             " (when (rain) (increase (total-cost) 2.50))))",
                             "(:objects a b) (:init (= (size a) .25)) (:goal (done a))"
                             "(:metric minimize (total-cost))");
    const Task *task = loaded.task;
    assert_int_equal(task->cost_scale, 1000);
    assert_int_equal(operator_named(task, "(storm)")->cost, 0);
    assert_int_equal(operator_named(task, "(do a)")->cost, 10125);
    assert_int_equal(operator_named(task, "(do a)")->effects[0].cost, 2500);
    assert_int_equal(task_find_operator(task, "(do b)"), NO_ID);
    assert_non_null(strstr(loaded.warnings.items, "gives no value to (size b)"));
    loaded_task_free(&loaded);
}

static void rejoins_split_operators_as_literals(void **state) {
    (void)state;
    LoadedTask loaded = checked_task(
        "begin_version 3 end_version begin_metric 0 end_metric 2\n"
        "begin_variable\nv0\n-1 3\nAtom at(a)\nAtom at(b)\n<none of those>\nend_variable\n"
        "begin_variable\nv1\n-1 2\nAtom rung(a, b)\nNegatedAtom rung(a, b)\nend_variable\n"
        "0 begin_state 0 1 end_state begin_goal 2 1 1 0 2 end_goal 4\n"
        "begin_operator\nring\n1 0 1 1 0 1 -1 0 1 end_operator\n"
        "begin_operator\nring\n1 0 2 1 0 1 -1 0 1 end_operator\n"
        "begin_operator\ngo b\n0 1 0 0 -1 1 1 end_operator\n"
        "begin_operator\ngo\n0 1 0 0 1 2 1 end_operator 0\n");
    const Task *task = loaded.task;
    assert_names(task->facts, task->fact_count, "(at a)(at b)(rung a b)");
    const Operator *ring = operator_named(task, "(ring)");
    assert_int_equal(ring->precondition.negative.count, 1);
    assert_int_equal(ring->precondition.negative.items[0], task_find_fact(task, "(at a)"));
    assert_int_equal(ring->precondition.rest, FORMULA_TRUE);
    assert_int_equal(ring->effect_count, 0);
    assert_string_equal(task->goal_parts[0].text, "(not (rung a b))");
    assert_string_equal(task->goal_parts[1].text, "(not (or (at a) (at b)))");
    loaded_task_free(&loaded);
}

enum { OBJECTS = 4, PARAMETERS = 6, LITERALS = 8, BINDINGS = 1 << (2 * PARAMETERS) };

/* (grows ?a ?b), (not (fixed ?a ?b)), (not (= ?a ?b)) or (= ?a ?b). */
typedef struct {
    enum { GROWS, NOT_FIXED, DIFFERENT, SAME } kind;
    unsigned a, b;
} Literal;

typedef struct {
    Literal literals[LITERALS];
    bool grows[OBJECTS][OBJECTS], fixed[OBJECTS][OBJECTS];
} RandomJoin;

static unsigned object_of(unsigned binding, unsigned parameter) {
    return binding >> (2 * parameter) & (OBJECTS - 1);
}

static bool satisfies(const RandomJoin *join, unsigned binding) {
    for (const Literal *literal = join->literals; literal < join->literals + LITERALS; literal++) {
        const unsigned a = object_of(binding, literal->a), b = object_of(binding, literal->b);
        const bool holds[] = {join->grows[a][b], !join->fixed[a][b], a != b, a == b};
        if (!holds[literal->kind])
            return false;
    }
    return true;
}

/* Tries the whole product, again and again, with the effect (grows ?x0 ?x1). */
static unsigned count_by_product(RandomJoin *join) {
    for (unsigned previous = 0;;) {
        unsigned count = 0;
        for (unsigned binding = 0; binding < BINDINGS; binding++) {
            if (!satisfies(join, binding))
                continue;
            join->grows[object_of(binding, 0)][object_of(binding, 1)] = true;
            count++;
        }
        if (count == previous)
            return count;
        previous = count;
    }
}

static LoadedTask load_random_join(Random *random, RandomJoin *join) {
    static const char *const OPENINGS[] = {"(and (grows", "(not (fixed", "(not (=", "(and (="};
    static const unsigned KINDS[] = {GROWS,     GROWS,     GROWS,     GROWS,
                                     NOT_FIXED, DIFFERENT, DIFFERENT, SAME};
    Text action = {0}, problem = {0};
    text_append(&action, "(:action a :parameters (?x0 ?x1 ?x2 ?x3 ?x4 ?x5) :precondition (and");
    for (Literal *literal = join->literals; literal < join->literals + LITERALS; literal++) {
        literal->kind = KINDS[random_below(random, COUNT_OF(KINDS))];
        literal->a = (unsigned)random_below(random, PARAMETERS);
        literal->b = (literal->a + 1 + (unsigned)random_below(random, PARAMETERS - 1)) % PARAMETERS;
        text_printf(&action, " %s ?x%u ?x%u))", OPENINGS[literal->kind], literal->a, literal->b);
    }
    text_append(&action, ") :effect (and (grows ?x0 ?x1) (used)))");
    text_append(&problem, "(:objects o0 o1 o2 o3) (:init");
    for (unsigned a = 0; a < OBJECTS; a++) {
        for (unsigned b = 0; b < OBJECTS; b++) {
            join->grows[a][b] = random_below(random, 4) == 0;
            join->fixed[a][b] = random_below(random, 3) == 0;
            if (join->grows[a][b])
                text_printf(&problem, " (grows o%u o%u)", a, b);
            if (join->fixed[a][b])
                text_printf(&problem, " (fixed o%u o%u)", a, b);
        }
    }
    text_append(&problem, ") (:goal (used))");
    const LoadedTask loaded =
        load("(grows ?a ?b) (fixed ?a ?b) (used)", action.items, problem.items);
    text_free(&action);
    text_free(&problem);
    return loaded;
}

static void joins_find_what_the_product_finds(void **state) {
    (void)state;
    enum { TRIALS = 400 };
    Random random = random_seeded(1);
    unsigned with_operators = 0;
    for (unsigned trial = 0; trial < TRIALS; trial++) {
        RandomJoin join;
        LoadedTask loaded = load_random_join(&random, &join);
        assert_int_equal(loaded.task->operator_count, count_by_product(&join));
        with_operators += loaded.task->operator_count > 0;
        loaded_task_free(&loaded);
    }
    assert_true(with_operators > TRIALS / 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(folds_what_never_changes),
        cmocka_unit_test(judges_idleness_by_the_text),
        cmocka_unit_test(keeps_costs_exact),
        cmocka_unit_test(rejoins_split_operators_as_literals),
        cmocka_unit_test(joins_find_what_the_product_finds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
