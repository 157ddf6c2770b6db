/* The mutex groups that are found without h^2, against all reachable states. */
#include "random_tasks.h"

#include "analysis/mutexes/invariants.h"
#include "base/containers/intern.h"
#include "task/vocabulary.h"

static void assert_groups_hold(const Task *task, const Invariants *invariants) {
    const size_t bytes = state_words(task) * sizeof(Word);
    Interner states = {0};
    Word *state = state_copy(task, task->initial_state), *next = state_copy(task, state);
    intern(&states, state, bytes);
    for (uint32_t id = 0; id < intern_count(&states); id++) {
        memcpy(state, intern_key(&states, id), bytes);
        BITSET_EACH (fact, state, fact_words(task))
            BITSET_EACH (other, state, fact_words(task))
                assert_false(invariants_exclude(invariants, fact, other));
        for (OperatorId op = 0; op < task->operator_count; op++)
            if (condition_holds(task, &task->operators[op].precondition, state)) {
                state_apply(task, op, state, next);
                intern(&states, next, bytes);
            }
    }
    free(state);
    free(next);
    intern_free(&states);
}

/* Most actions trade one fact for another, so that there are groups, and a few spoil them. */
static LoadedTask trading_task(Random *random) {
    Text text = {0};
    text_append(&text, "(define (domain d) (:requirements :adl) (:predicates");
    for (unsigned fact = 0; fact < RANDOM_FACTS; fact++)
        text_printf(&text, " (p%u)", fact);
    text_append(&text, ")");
    for (unsigned action = 4 + pick(random, 6); action; action--) {
        const unsigned traded = pick(random, RANDOM_FACTS);
        text_printf(&text,
                    pick(random, 5) ? " (:action a%u :precondition (p%u) :effect (and (not (p%u))"
                                    : " (:action a%u :precondition (not (p%u)) :effect (and (p%u)",
                    action, traded, traded);
        write_literals(random, 1 + !pick(random, 5), 0, 8, &text);
        if (!pick(random, 6))
            text_printf(&text, " (when (p%u) (p%u))", action % RANDOM_FACTS, pick(random, 3));
        text_append(&text, "))");
    }
    text_printf(&text, ") (define (problem p) (:domain d) (:init (p0) (p%u)) (:goal (p1)))",
                pick(random, RANDOM_FACTS));
    const LoadedTask loaded = task_from_text(text_string(&text));
    text_free(&text);
    return loaded;
}

static void no_state_has_two_members(void **state) {
    (void)state;
    enum { TASKS = 2000 };
    Random random = random_seeded(1);
    size_t groups = 0;
    for (int i = 0; i < TASKS; i++) {
        LoadedTask loaded = i % 4 ? trading_task(&random) : random_task(&random);
        Invariants invariants = {0};
        balanced_groups_find(loaded.task, &invariants);
        assert_groups_hold(loaded.task, &invariants);
        groups += invariants.groups.count;
        invariants_free(&invariants);
        loaded_task_free(&loaded);
    }
    assert_true(groups > TASKS / 10);
}

static void choices_that_close_one_door_are_one_group(void **state) {
    (void)state;
    LoadedTask loaded =
        task_from_text("(define (domain d) (:requirements :adl) (:predicates (done) (chosen ?x))"
                       " (:action choose :parameters (?x) :precondition (not (done))"
                       "  :effect (and (done) (chosen ?x))))"
                       "(define (problem p) (:domain d) (:objects a b c) (:init) (:goal (done)))");
    Invariants invariants = {0};
    balanced_groups_find(loaded.task, &invariants);
    const FactId first = task_find_fact(loaded.task, "(chosen a)");
    assert_true(invariants_exclude(&invariants, first, task_find_fact(loaded.task, "(chosen c)")));
    assert_false(invariants_exclude(&invariants, first, task_find_fact(loaded.task, "(done)")));
    invariants_free(&invariants);
    loaded_task_free(&loaded);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_state_has_two_members),
        cmocka_unit_test(choices_that_close_one_door_are_one_group),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
