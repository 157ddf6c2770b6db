"""Numeric fluents, durative actions and trajectory constraints."""

from navigating import ScreenTest

DURATIVE = ("""(define (domain d) (:requirements :durative-actions) (:predicates (done))
                 (:durative-action bake :parameters () :duration (= ?duration 2.5)
                   :condition () :effect (at end (done))))""",
            "(define (problem p) (:domain d) (:init) (:goal (done)))")


class Beyond(ScreenTest):
    def test_values_follow_the_steps(self):
        terminal = self.open(*self.task(
            """(define (domain d) (:requirements :fluents) (:functions (fuel) (miles))
                 (:action drive :precondition (>= (fuel) 3)
                   :effect (and (decrease (fuel) 3) (increase (miles) 1.5))))""",
            """(define (problem p) (:domain d) (:init (= (fuel) 7) (= (miles) 0))
                 (:goal (>= (miles) 3)))"""))
        terminal.see("1 plan")
        terminal.press("2")
        terminal.see("▸best (drive)", "fuel 7", "needs (>= (fuel) 3)", "(decrease (fuel) 3)")
        terminal.press("Enter")
        terminal.see("fuel 7 → 4", "miles 0 → 1.5")
        self.quit(terminal)

    def test_durative_actions_one_at_a_time(self):
        terminal = self.open("--sequential", *self.task(*DURATIVE))
        terminal.see("1 plan", "one action at a time")
        terminal.press("2")
        terminal.see("▸best (bake)", "lasts 2.5")
        self.quit(terminal)

    def test_the_durative_example_opens_from_the_menu(self):
        terminal = self.open()
        terminal.see("Learn")
        terminal.type("/tea\r")
        terminal.see("one action at a time", "horizon")

    def test_the_tasks_constraints_stand_above_the_route(self):
        terminal = self.open(*self.task(
            """(define (domain d) (:requirements :constraints) (:predicates (done) (fed))
                 (:action leave :effect (done)) (:action eat :effect (fed)))""",
            """(define (problem p) (:domain d) (:init) (:goal (done))
                 (:constraints (sometime (fed))))"""))
        terminal.see("horizon 2", "1 constraint")
        terminal.press("7")
        terminal.see("the task (sometime (fed))")
        terminal.press("Escape")
        self.quit(terminal)
