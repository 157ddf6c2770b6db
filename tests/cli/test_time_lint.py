"""`lint` on tasks with time."""

import re

import support
from laboratory import EARLY_ARRIVAL, LAB, LATE_RESOURCE, STAIRS, TestCase, plan_text


def kinds(*arguments: object) -> list[tuple[str, str]]:
    return [(each["kind"], each["subject"]) for each in support.answer("lint", *arguments)["findings"]]


class Lint(TestCase):
    def test_correct_models_have_no_finding(self):
        for model in (LAB, STAIRS):
            files = self.task(*model)
            self.assertEqual(kinds(*files) + kinds(files[0]), [])

    def test_each_action_counts_once_and_timed_literals_are_none(self):
        self.assertEqual([(each["action"], each["operators"]) for each in support.answer("lint", *self.task(*LAB))["actions"]],
                         [("move", 8), ("pick", 4), ("scan", 4)])

    def test_each_mistake_has_a_schedule_and_its_move_comes_first(self):
        for mistake, found in ((EARLY_ARRIVAL, ("early_arrival", "move")), (LATE_RESOURCE, ("late_resource", "pick")),
                               (("(at start (not (at ?r ?a)))", "(at end (not (at ?r ?a)))"), ("late_resource", "move"))):
            with self.subTest(mistake):
                files = self.planted(LAB, mistake)
                self.assertEqual(kinds(files[0]), [found])
                [finding] = support.answer("lint", *files)["findings"]
                self.assertEqual((finding["kind"], finding["subject"], finding["severity"]), (*found, "warning"))
                schedule = self.write("plan", plan_text(finding["schedule"]))
                self.assertIsNone(support.answer(f"check {schedule}", *files, status=1)["failed_step"])
                for command in (f"repair --disallow {schedule}", re.search("`(.*)`", finding["advice"])[1]):
                    files = self.planted(LAB, mistake)
                    support.answer([command, "repair --apply 1"], *files)
                    self.assertEqual(files[0].read_text(), LAB[0])

    def test_a_lock_makes_an_early_arrival_harmless(self):
        files = self.task("""(define (domain d) (:predicates (at ?r ?p) (idle ?r) (way ?a ?b))
          (:durative-action go :parameters (?r ?a ?b) :duration (= ?duration 2)
            :condition (at start (and (at ?r ?a) (idle ?r) (way ?a ?b)))
            :effect (and (at start (and (not (idle ?r)) (not (at ?r ?a)) (at ?r ?b))) (at end (idle ?r)))))""",
                          """(define (problem p) (:domain d) (:objects r a b c)
          (:init (at r a) (idle r) (way a b) (way b c)) (:goal (at r c)))""")
        self.assertEqual(kinds(*files) + kinds(files[0]), [])

    def test_a_resource_with_one_taker_is_harmless(self):
        files = self.planted(LAB, LATE_RESOURCE, ("r1 r2 - robot", "r1 - robot"), ("(at r2 hall)", ""), ("(hand-free r2)", ""),
                             ("at 8", "at 80"))
        self.assertEqual(kinds(*files), [])

    def test_a_counter_is_rightly_set_at_the_start(self):
        files = self.task("""(define (domain d) (:predicates (stock ?n) (next ?m ?n) (job ?j) (done ?j))
          (:durative-action work :parameters (?j ?m ?n) :duration (= ?duration 2)
            :condition (at start (and (job ?j) (stock ?n) (next ?m ?n)))
            :effect (and (at start (and (not (stock ?n)) (stock ?m))) (at end (done ?j)))))""",
                          """(define (problem p) (:domain d) (:objects a b n0 n1 n2)
          (:init (job a) (job b) (stock n2) (next n0 n1) (next n1 n2)) (:goal (and (done a) (done b))))""")
        self.assertEqual(kinds(*files) + kinds(files[0]), [])

    def test_times_that_do_not_fit(self):
        self.assertEqual(kinds(*self.planted(STAIRS, ("?duration 10", "?duration 3"))), [("times_do_not_fit", "night")])
        self.assertEqual(kinds(*self.planted(STAIRS, ("?duration 10", "?duration 4"))), [("simultaneous_only", "night")])

    def test_an_action_that_can_start_but_never_end_is_dead(self):
        self.assertIn(("dead_action", "scan"), kinds(*self.planted(LAB, ("(at start (holds ?r ?s))", "(at end (open ?p))"))))
