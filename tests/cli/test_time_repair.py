"""`repair` on tasks with time."""

import shutil
import subprocess
import unittest

import support
from laboratory import LAB, STAIRS, TestCase

CLIMB = "0: (light) [10]\n1: (climb) [4]\n"


class Repair(TestCase):
    def summaries(self, command: str, *arguments: object) -> list[str]:
        return [each["summary"] for each in support.answer(command, *arguments)["repairs"]]

    def test_a_duration_moves_in_its_last_place(self):
        self.assertEqual(self.summaries("repair", *self.planted(STAIRS, ("?duration 10", "?duration 3.5"))),
                         ["Change (= ?duration 3.5) to (= ?duration 4.1) in the duration of light",
                          "Change (= ?duration 4) to (= ?duration 3) in the duration of climb",
                          "Move (lit) from `over all` to `at start` in the condition of climb"])

    def test_one_timed_literal_moves_and_not_the_others_of_its_time(self):
        files = self.planted(LAB, ("(at 8 (not (open store)))", "(at 5 (open lab)) (at 5 (not (open store)))"))
        support.answer(["repair", "repair --apply 1"], *files)
        self.assertIn("(at 5 (open lab)) (at 7 (not (open store)))", files[1].read_text())

    def test_a_window_does_not_open_as_it_closes(self):
        summaries = self.summaries("repair 20", *self.planted(LAB, ("(at 8 (not (open store)))", "(at 5 (not (open store)))")))
        self.assertEqual([each for each in summaries if "(open store)" in each and ":init" in each and "Change (at" in each],
                         ["Change (at 5 (not (open store))) to (at 7 (not (open store))) in :init"])

    def test_a_plan_that_should_work_gives_its_duration(self):
        files = self.planted(STAIRS, ("?duration 4", "?duration 7"))
        self.assertEqual(self.summaries(f"repair --accept {self.write('plan', CLIMB)}", *files),
                         ["Change (= ?duration 7) to (= ?duration 4) in the duration of climb"])

    def test_another_duration_is_no_way_to_refuse_a_timed_plan(self):
        files = self.planted(STAIRS, ("(over all (lit))", "(at start (lit))"))
        late = self.write("late", "0: (light) [10]\n8: (climb) [4]\n")
        for plan in (late, '"(light) (climb) end:(light) end:(climb)"'):
            repairs = support.answer(f"repair 10 --reject {plan} --accept {self.write('plan', CLIMB)}", *files)["repairs"]
            self.assertEqual(repairs[0]["edits"], [{"change": "move", "part": "precondition", "action": "climb",
                                                    "literal": "(lit)", "from": "at start", "to": "over all"}])
            self.assertNotIn("duration", [edit["part"] for each in repairs for edit in each["edits"]])

    def test_an_effect_that_comes_too_late(self):
        files = self.planted(STAIRS, ("(at start (lit)) (at end (not (lit)))", "(at end (lit))"))
        self.assertIn("Move (lit) from `at end` to `at start` in the effect of light",
                      self.summaries(f"repair 10 --accept {self.write('plan', CLIMB)}", *files))

    def test_what_is_taken_can_be_given_back(self):
        [repair] = support.answer("repair 1", *self.planted(LAB, ("(at end (scanner-free))", "")))["repairs"]
        self.assertEqual(repair["edits"], [{"change": "add", "part": "effect", "action": "scan",
                                            "literal": "(scanner-free)", "timing": "at end"}])

    def test_a_numeric_effect_moves(self):
        files = self.task("""(define (domain d) (:predicates (done ?j)) (:functions (power))
          (:durative-action work :parameters (?j) :duration (= ?duration 2) :condition (at start (>= (power) 5))
            :effect (and (at end (done ?j)) (at end (decrease (power) 5)))))""",
                          "(define (problem p) (:domain d) (:objects a b) (:init (= (power) 5)) (:goal (done a)))")
        self.assertIn("Move (decrease (power) 5) from `at end` to `at start` in the effect of work",
                      self.summaries('repair 10 --disallow "(work a) (work b) end:(work a) end:(work b)"', *files))

    @unittest.skipUnless(shutil.which("patch"), "needs patch")
    def test_patch_applies_a_move_out_of_a_shared_timing(self):
        files = self.planted(STAIRS, ("(and (at start (down)) (over all (lit)))", "(over all (and (down) (lit)))"))
        [repair] = support.answer("repair 1", *(file.name for file in files), cwd=self.folder)["repairs"]
        subprocess.run(["patch", "-s", "-p0"], input=repair["diff"], text=True, cwd=self.folder, check=True)
        self.assertIn(":condition (and (over all (and (lit))) (at start (down)))", files[0].read_text())
