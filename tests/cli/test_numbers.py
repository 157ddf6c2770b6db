"""Tasks that are out of reach unless the heuristics see comparisons."""

import math

import support

BEANS = """(define (domain beans) (:requirements :fluents) (:functions (bag) (beans ?jar))
    (:action put :parameters (?jar) :precondition (>= (bag) 1) :effect (and (decrease (bag) 1) (increase (beans ?jar) 1)))
    (:action take :parameters (?jar) :precondition (>= (beans ?jar) 1) :effect (and (increase (bag) 1) (decrease (beans ?jar) 1))))"""


class Numbers(support.TestCase):
    def beans(self, each: int) -> list:
        start, goal = (" ".join(f"(= (beans {jar}) {n})" for jar in "abcdef") for n in (0, each))
        return self.task(BEANS, f"""(define (problem p) (:domain beans) (:objects a b c d e f)
                                    (:init (= (bag) {6 * each}) {start}) (:goal (and {goal})))""")

    def counters(self, actions: str, goal: str) -> list:
        return self.task(f"(define (domain d) (:requirements :adl :fluents) (:predicates (p)) (:functions (x) (y)) {actions})",
                         f"(define (problem p) (:domain d) (:init (= (x) 0) (= (y) 0)) (:goal {goal}))")

    def test_a_plan_of_thousands_of_steps_is_found_and_proved_shortest(self):
        plan, horizon = support.answers(["plan", "horizon"], *self.beans(500))
        self.assertEqual((len(plan["plan"]), horizon["shortest"]), (3000, 3000))

    def test_a_plan_may_be_longer_than_any_horizon(self):
        plan, horizon = support.answers(["plan", "horizon best"], *self.beans(2000), status=3)
        self.assertEqual((len(plan["plan"]), horizon["error_kind"]), (12000, "size"))

    def test_counting_prunes_by_the_steps_still_needed(self):
        self.assertEqual(support.answer("count", *self.beans(5))["count"], str(math.factorial(30) // math.factorial(5) ** 6))

    def test_endless_states_have_no_plan_if_no_step_helps(self):
        task = self.counters("(:action grow :effect (increase (x) (y))) (:action sink :effect (decrease (y) 1))", "(> (x) 0)")
        self.assertIsNone(support.answer("plan", *task)["plan"])

    def test_tenths_add_up_exactly(self):
        task = self.counters("(:action drip :effect (increase (x) 0.1))", "(and (>= (x) 0.3) (> (x) 0.2) (< (x) 0.4))")
        self.assertEqual(support.answer("horizon", "--engine", "search", *task)["shortest"], 3)

    def test_the_first_of_many_steps_may_open_a_shorter_way(self):
        task = self.counters("(:action crawl :effect (and (increase (x) 1) (p))) (:action jump :precondition (p) :effect (increase (y) 1))",
                             "(or (>= (x) 10) (>= (y) 2))")
        self.assertEqual(support.answer("horizon", "--engine", "search", *task)["shortest"], 3)
