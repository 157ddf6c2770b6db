"""`fastest`, and the makespans of the plans that other commands find."""

from fractions import Fraction

import support
from durative_tasks import TestCase, durative

PHARMACY = ("--example", "pharmacy")
CREW = """(define (domain crew) (:types worker job) (:predicates (free ?w - worker) (done ?j - job))
  (:functions (work ?j - job))
  (:durative-action do :parameters (?w - worker ?j - job) :duration (= ?duration (work ?j))
    :condition (at start (free ?w))
    :effect (and (at start (not (free ?w))) (at end (free ?w)) (at end (done ?j)))))"""
SLOW_OR_LONG = (durative("slow", 10, "", "(at end (done))") + durative("first", 1, "", "(at end (p))")
                + durative("second", 2, "(at start (p))", "(at end (done))"))


class Crew(TestCase):
    def crew(self, workers: int, *jobs: object) -> tuple:
        names = [f"w{i}" for i in range(workers)]
        return self.task(CREW, f"""(define (problem p) (:domain crew)
          (:objects {' '.join(names)} - worker {' '.join(f'j{i}' for i in range(len(jobs)))} - job)
          (:init {' '.join(f'(free {name})' for name in names)}
                 {' '.join(f'(= (work j{i}) {work})' for i, work in enumerate(jobs))})
          (:goal (forall (?j - job) (done ?j))))""")


class Fastest(Crew):
    def test_it_shares_out_the_work(self):
        answer = support.answer("fastest", *self.crew(2, 3, 3, 2, 2, 2))
        self.assertEqual((answer["makespan"], answer["makespans"], answer["exhausted"]), ("6", ["6"], False))
        self.assertEqual((answer["plans"], len(answer["schedule"])), ([answer["best"]], 5))

    def test_it_obeys_only_a_horizon_that_was_given(self):
        files = self.files(SLOW_OR_LONG)
        self.assertEqual(support.answer(["count", "fastest"], *files)["makespan"], "3")
        answer = support.answer("fastest", "-H", 2, *files)
        self.assertEqual((answer["makespan"], answer["horizon"]), ("10", 2))
        self.assertIn("There is no faster plan of at most 2 steps.", support.output("-H", 2, *files, "-c", "fastest"))

    def test_it_obeys_the_route_and_a_bound_on_cost(self):
        files = self.files(SLOW_OR_LONG)
        self.assertEqual(support.answer(["forbid (second)", "fastest"], "-H", 4, *files)["makespan"], "10")
        self.assertEqual(support.answer("fastest", "--sequential", *files)["plans"], [["(first)", "(second)"]])
        dear = SLOW_OR_LONG.replace("(at end (p))", "(at end (p)) (at end (increase (x) 5))")
        files = self.files(dear, "(= (x) 0)", more="(:metric minimize (x))")
        self.assertEqual(support.answer("fastest", "--max-cost", 4, *files)["makespan"], "10")

    def test_several_are_distinct_and_in_order(self):
        answer = support.answer("fastest 99", "-H", 4, *self.files(SLOW_OR_LONG))
        self.assertEqual(sorted(map(" ".join, answer["plans"])), sorted(self.plans("-H", 4, *self.files(SLOW_OR_LONG))))
        self.assertEqual(answer["makespans"], sorted(answer["makespans"], key=Fraction))
        self.assertTrue(answer["exhausted"])

    def test_many_that_are_equally_fast(self):
        for command, count in (("fastest 10", 10), ("plans 300 --by-makespan", 300)):
            answer = support.answer(command, *self.crew(3, 3, 3, 2, 2, 2))
            self.assertEqual((len(set(map(tuple, answer["plans"]))), answer["makespans"]), (count, ["5"] * count))

    def test_a_bound_below_the_least_leaves_no_plan(self):
        files = self.crew(2, 3, 3, 2, 2, 2)
        self.assertIsNone(support.answer("plan makespan < 6", *files)["plan"])
        self.assertEqual(support.answer("plan makespan <= 6 & makespan < 7", *files)["makespan"], "6")

    def test_it_ends_where_loops_take_no_time(self):
        switch = ("(:action on :precondition (not (q)) :effect (q)) (:action off :precondition (q) :effect (not (q)))"
                  + durative("go", 2, "(at start (q)) (at start (p))", "(at start (not (p))) (at end (done))"))
        files = self.files(switch, "(p)")
        self.assertEqual(support.answer("fastest 50", *files)["makespans"], ["2"] * 50)
        answer = support.answer("fastest --loopless 50", *files)
        self.assertEqual(sorted(answer["plans"]), sorted(support.answer("plans --loopless all", "-H", 20, *files)["plans"]))
        self.assertTrue(answer["exhausted"])

    def test_it_is_exact_with_any_fractions(self):
        ways = durative("a", "(= ?duration (/ 1 11))", "", "(at end (done))") + durative(
            "b", 0.09090909091, "", "(at end (done))")
        self.assertEqual(support.answer("fastest", *self.files(ways))["plans"], [["(a)", "end:(a)"]])

    def test_a_goal_that_timed_literals_bring_takes_no_time(self):
        files = self.files(durative("go", 2, "", "(at end (done))"), "(at 9 (p))", "(and (p) (done))")
        self.assertEqual(support.answer("fastest", *files)["makespan"], "2")

    def test_no_plan(self):
        files = self.files(durative("go", 5, "(over all (p))", "(at end (done))"), "(p) (at 4 (not (p)))")
        answer = support.answer("fastest", *files)
        self.assertEqual((answer["plans"], answer["makespan"], answer["exhausted"]), ([], None, True))

    def test_so_far_it_gives_bounds_and_no_plan_as_proved(self):
        files = self.crew(4, *range(11, 41))
        answer = support.answer(["plan", "fastest --so-far 0.1"], *files)
        self.assertEqual((answer["finished"], answer["plans"], len(answer["schedule"])), (False, [], 30))
        self.assertLessEqual(Fraction(answer["makespan_at_least"]), 192)
        self.assertGreaterEqual(Fraction(answer["makespan"]), 192)

    def test_its_plan_file_is_valid(self):
        makespan = support.answer(f"fastest --out {self.folder}", *PHARMACY)["makespan"]
        verdict = support.answer(f"check {self.folder / 'sas_plan.1'}", *PHARMACY)
        self.assertTrue(verdict["valid"])
        self.assertAlmostEqual(float(verdict["makespan"]), float(makespan), delta=0.2)

    def test_assert(self):
        files = self.crew(2, 1.5, 1.5, 1, 1, 1.25)
        for claim, status in (("= 3.25", 0), ("< 13/4", 1), ("> 3", 0), (">= 4", 1)):
            self.assertEqual(support.run(*files, "-c", f"assert fastest {claim}").returncode, status, claim)
        self.assertTrue(support.answer("assert fastest <= 400", *self.crew(4, *range(11, 41)))["holds"])

    def test_it_needs_time(self):
        result = support.run("--example", "talk", "-c", "fastest")
        self.assertEqual(result.returncode, 2)
        self.assertIn("needs durative actions or timed literals", result.stderr)


class FirstPlans(Crew):
    def test_independent_actions_do_not_wait(self):
        files = self.crew(3, 4, 4, 4)
        for command in ("plan", "finish"):
            self.assertEqual(support.answer(command, *files)["makespan"], "4")
        self.assertIn("; makespan = 4\n", support.output(*files, "--plan-file", "-"))

    def test_a_faster_plan_is_not_called_shortest(self):
        answer = support.answer("plan", *self.files(SLOW_OR_LONG))
        self.assertEqual((answer["makespan"], answer["shortest"], answer["shortest_at_least"]), ("3", False, 2))

    def test_it_goes_on_from_running_actions_and_keeps_a_required_order(self):
        files = self.crew(2, 4, 4, 4, 4)
        self.assertEqual(support.answer(["step (do w1 j2)", "plan"], *files)["makespan"], "8")
        steps = support.answer("plan end:(do * j3) before (do * j0)", *files)["plan"]
        jobs = [step[0] + step[-3:-1] for step in steps]
        self.assertLess(jobs.index("ej3"), jobs.index("(j0"))

    def test_a_large_task_under_a_bound_on_the_makespan(self):
        answer = support.answer("plan makespan <= 200", *self.crew(4, *range(11, 41)))
        self.assertLessEqual(Fraction(answer["makespan"]), 200)

    def test_many_actions_within_the_longer_of_two_lights(self):
        lights = "".join(durative(name, time, "", "(at start (lit)) (at end (not (lit)))")
                         for name, time in (("match", 2), ("candle", 9)))
        files = self.task(f"""(define (domain d) (:predicates (lit) (read ?page)) {lights}
            (:durative-action study :parameters (?page) :duration (= ?duration 5)
              :condition (over all (lit)) :effect (at end (read ?page))))""",
                          f"""(define (problem p) (:domain d) (:objects {' '.join(f'p{i}' for i in range(25))})
            (:init) (:goal (forall (?page) (read ?page))))""")
        self.assertEqual(support.answer("plan", *files)["makespan"], "9")
