#include "task_text.h"

#include "query/listing/pattern.h"
#include "task/size_limits.h"

#include <string.h>

static const char KITCHEN[] =
    "(define (domain kitchen) (:requirements :typing :action-costs)"
    " (:types pot hob) (:constants front - hob)"
    " (:predicates (on ?p - pot ?h - hob) (hot ?p - pot) (fits ?p - pot ?h - hob) (rest) (length)"
    "              (serve ?p - pot ?h - hob))"
    " (:functions (total-cost))"
    " (:action put :parameters (?p - pot ?h - hob) :precondition (fits ?p ?h)"
    "  :effect (and (on ?p ?h) (increase (total-cost) 1.5)))"
    " (:action heat :parameters (?p - pot) :precondition (on ?p front)"
    "  :effect (and (hot ?p) (not (on ?p front)) (increase (total-cost) 2)))"
    " (:action serve :parameters (?p - pot) :precondition (hot ?p) :effect (serve ?p front))"
    " (:action wait :parameters () :effect (length))"
    " (:action rest :parameters () :effect (rest)))"
    "(define (problem supper) (:domain kitchen) (:objects wok bräter - pot back - hob)"
    " (:init (fits wok front) (fits wok back) (fits bräter front) (on bräter front)"
    "        (= (total-cost) 0))"
    " (:goal (hot wok)) (:metric minimize (total-cost)))";

static LoadedTask loaded;

static int load(void **state) {
    (void)state;
    loaded = task_from_text(KITCHEN);
    return 0;
}

static int unload(void **state) {
    (void)state;
    loaded_task_free(&loaded);
    return 0;
}

static void canonical_text_reads_back_as_itself(void **state) {
    (void)state;
    static const char *const CASES[][2] = {
        {" ( PUT  Wok\tfront )", "(put wok front)"},
        {"(heat BRÄTER) @ 02", "(heat bräter)@2"},
        {"(hot\u00a0wok)@END", "(hot wok)@end"},
        {"wait", "(wait)"},
        {"length", "(length)"},
        {"length<=09&length", "length <= 9 & (length)"},
        {"cost == 03.50", "cost = 3.5"},
        {"cost>.5", "cost > 0.5"},
        {"OP:rest|fact:(rest)", "op:(rest) | fact:(rest)"},
        {"(serve wok) & (serve * *)", "op:(serve wok) & fact:(serve * *)"},
        {"!!wait", "(wait)"},
        {"![![[wait]]]", "(wait)"},
        {"wait|[wait&!wait]", "(wait) | (wait) & !(wait)"},
        {"[wait|wait]&wait", "[(wait) | (wait)] & (wait)"},
        {"!wait BEFORE (hot *)", "![(wait) before (hot *)]"},
        {"(EXISTS( ?P - Pot )(and(hot ?p)length))@ 2",
         "(exists (?p - pot) (and (hot ?p) length))@2"},
        {"!length > 2", "![length > 2]"},
        {"!always[wait|!(hot wok)]", "!always [(wait) | !(hot wok)]"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        for (size_t form = 0; form < 2; form++) {
            Query *query = query_from_text(loaded.task, CASES[i][form]);
            Query *copy = query_copy(query);
            query_free(query);
            assert_string_equal(copy->text, CASES[i][1]);
            query_free(copy);
        }
}

static Plan plan_of(const char *const *steps, uint32_t count) {
    Plan plan = {0};
    for (uint32_t i = 0; i < count; i++) {
        Error error = {0};
        Query *step;
        assert_true(query_parse_step(loaded.task, steps[i], i + 1, &step, &error));
        assert_int_equal(step->step, i + 1);
        VECTOR_PUSH(plan, step->atoms.ids.items[0]);
        query_free(step);
    }
    return plan;
}

static void queries_mean_what_the_manual_says(void **state) {
    (void)state;
    static const char *const STEPS[] = {"(put wok front)", "rest", "(heat wok)"};
    static const char *const TRUE_OF_IT[] = {
        "(put wok *) & !(put * back) & (on wok front) & (on bräter front)",
        "(put wok front)@1 & !(put wok front)@2 & !(heat wok)@4",
        "(on bräter front)@0 & !(on wok front)@0 & (on wok front)@2 & !(on wok front)@3",
        "(hot wok)@99 & (hot wok)@end & (heat wok)@end & !op:rest@end",
        "(fits wok back) & (fits wok back)@7 & !(fits bräter back) & !(put bräter back)",
        "(put wok front) before (heat wok) & !(heat wok) before (put wok front)",
        "!(heat wok) before (hot wok) & !(hot wok) before (heat wok) & !(hot wok) before (hot *)",
        "(fits * *) before (put * *) & !(put wok front) before wait",
        "sometime [(heat wok) & (on wok front)] & !sometime [(heat wok) & (hot wok)]",
        "always [(on bräter front)] & !always [(put * *) | op:rest | (heat *)]",
        "length = 3 & length < 4 & length >= 3 & !length > 3 & !length < 0",
        "cost = 3.5 & cost < 3.51 & cost > 3.49 & !cost >= 3.501 & !cost <= 3.499 & !cost = 3.55",
        "!cost < 3.5 & !cost > 3.5 & cost < 99999999999999999999999",
        "wait & wait | (hot wok)",
        "(not (hot wok)) & !(not (hot wok))@end & (and) & !(or) & (= wok wok) & !(= wok back)",
        "(forall (?p - pot) (on ?p *))@1 & !(forall (?p) (on ?p *))",
        "(exists (?p ?q - (either pot hob)) (and (on ?p ?q) (not (= ?p bräter)))) before (hot *)",
        "always [(forall (?p - pot ?h) (imply (on ?p ?h) (fits ?p ?h)))]",
    };
    Plan plan = plan_of(STEPS, COUNT_OF(STEPS));
    for (size_t i = 0; i < COUNT_OF(TRUE_OF_IT); i++) {
        Query *query = query_from_text(loaded.task, TRUE_OF_IT[i]);
        if (!query_holds(loaded.task, query, &plan))
            fail_msg("%s", query->text);
        query = query_not(query);
        assert_false(query_holds(loaded.task, query, &plan));
        query_free(query);
    }
    free(plan.items);
}

static void assert_refusal(Error *error, const char *words, size_t column) {
    assert_int_equal(error->kind, ERROR_INPUT);
    const char *caret_line = strrchr(error->message, '\n') + 1;
    if (!strstr(error->message, words) || strlen(caret_line) != strlen("  ^") + column)
        fail_msg("wanted '%s' at column %zu in:\n%s", words, column, error->message);
    error_clear(error);
}

static void errors_name_the_cause_and_point_at_it(void **state) {
    (void)state;
    static const struct {
        const char *text, *words;
        size_t column;
    } CASES[] = {
        {"", "expected an atom", 0},
        {"wait &", "expected an atom", 6},
        {"(haet wok)", "did you mean 'heat'?", 1},
        {"(heat bräter) & (heat wk)", "did you mean 'wok'?", 22},
        {"(heat saucepan)", "the nearest name is", 6},
        {"(heat back)", "'back' is not of type pot", 6},
        {"(put wok)", "takes 2 arguments, not 1: (put <pot> <hob>)", 1},
        {"(heat wok back)", "takes 1 argument, not 2", 10},
        {"(heat wok", "expected )", 9},
        {"rest", "put op: or fact: before it", 0},
        {"op:(hot wok)", "'hot' is a predicate", 4},
        {"((hot wok) | wait)", "group with [ and ]", 0},
        {"not (hot wok)", "write !A", 0},
        {"(not (hot wok) (hot wok))", "expected ) to close 'not'", 15},
        {"(imply (hot wok))", "expected a condition", 16},
        {"(and (hot wok) (heat wok))", "'heat' is an action", 16},
        {"(or (hot wok)@2)", "@ cannot stand inside a PDDL condition", 13},
        {"(and (exists (?p) (hot ?p)) (hot ?p))", "no 'exists' or 'forall' declares ?p", 33},
        {"(exists ?p (hot ?p))", "variables in parentheses", 8},
        {"(exists (p) (hot p))", "expected a variable", 9},
        {"(exists (?p - pit) (hot ?p))", "did you mean 'pot'?", 14},
        {"(forall (?h - hob) (hot ?h))", "?h is of type hob, and type pot is needed", 24},
        {"(= wok wik)", "did you mean 'wok'?", 7},
        {"wait and wait", "write &", 5},
        {"[wait", "expected &, | or ]", 5},
        {"wait]", "or the end", 4},
        {"wait@0", "numbered from 1", 5},
        {"wait@last", "a step number or 'end'", 5},
        {"wait@99999999999", "too large", 5},
        {"wait@1 before wait", "neither with @", 7},
        {"[wait | wait] before wait", "between two atoms", 14},
        {"sometime [wait@1]", "one state at a time", 14},
        {"always [length < 3]", "one state at a time", 8},
        {"always (hot wok)", "in [ and ]", 7},
        {"cost 3", "expected <", 5},
        {"length < 2.5", "whole number", 9},
        {"cost > -1", "0 or more", 7},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Error error = {0};
        Query *query;
        assert_false(query_parse(loaded.task, CASES[i].text, &query, &error));
        assert_refusal(&error, CASES[i].words, CASES[i].column);
    }
}

static void steps_and_atoms_stand_alone(void **state) {
    (void)state;
    Error error = {0};
    Query *query;
    assert_false(query_parse_step(loaded.task, "(put wok *)", 1, &query, &error));
    assert_refusal(&error, "without *", 9);
    assert_false(query_parse_step(loaded.task, "wait@1", 1, &query, &error));
    assert_refusal(&error, "nothing after the operator", 4);
    assert_false(query_parse_atom(loaded.task, "wait & wait", &query, &error));
    assert_refusal(&error, "nothing after the atom", 5);
    assert_true(query_parse_step(loaded.task, "(put bräter back)", 2, &query, &error));
    assert_string_equal(query->text, "(put bräter back)@2");
    assert_int_equal(query->atoms.ids.count, 0);
    query_free(query);
}

static void deep_nesting_is_refused_briefly(void **state) {
    (void)state;
    Text text = {0};
    for (int i = 0; i < 100 * LIMIT_NESTING; i++)
        text_append(&text, "![");
    Error error = {0};
    Query *query;
    assert_false(query_parse(loaded.task, text_string(&text), &query, &error));
    assert_int_equal(error.kind, ERROR_SIZE);
    assert_true(strlen(error.message) < 500);
    error_clear(&error);
    text_free(&text);
}

static void assert_lists(const char *text, AtomKind kind, const char *expected) {
    const AtomRange range = atom_range(loaded.task, 2, kind);
    Error error = {0};
    Pattern pattern;
    assert_true(pattern_parse(loaded.task, text, kind, &pattern, &error));
    Text listing = {0};
    for (AtomIndex atom = 0; atom < range.count; atom++)
        if (atom_is_listed(loaded.task, &range, atom) && pattern_matches(&pattern, &range, atom))
            atom_write(loaded.task, &range, atom, &listing);
    assert_string_equal(text_string(&listing), expected);
    text_free(&listing);
    pattern_free(&pattern);
}

static void patterns_narrow_listings(void **state) {
    (void)state;
    assert_lists("(put * front)", (AtomKind){0}, "(put bräter front)(put wok front)");
    assert_lists("HEAT", (AtomKind){0}, "(heat bräter)(heat wok)");
    assert_lists("rest", (AtomKind){.timed = true}, "op:(rest)@1op:(rest)@2");
    assert_lists("(on * front)", (AtomKind){.facts = true}, "(on wok front)");
    assert_lists("hot@2", (AtomKind){true, true}, "(hot bräter)@2(hot wok)@2");
    Error error = {0};
    Pattern pattern;
    assert_false(pattern_parse(loaded.task, "heat@1", (AtomKind){0}, &pattern, &error));
    assert_refusal(&error, "--timed", 4);
    assert_false(pattern_parse(loaded.task, "hot", (AtomKind){0}, &pattern, &error));
    assert_refusal(&error, "--facts", 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(canonical_text_reads_back_as_itself),
        cmocka_unit_test(queries_mean_what_the_manual_says),
        cmocka_unit_test(errors_name_the_cause_and_point_at_it),
        cmocka_unit_test(steps_and_atoms_stand_alone),
        cmocka_unit_test(deep_nesting_is_refused_briefly),
        cmocka_unit_test(patterns_narrow_listings),
    };
    return cmocka_run_group_tests(tests, load, unload);
}
