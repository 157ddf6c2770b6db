"""Opening a trace in Build, and asking for a repair that rules it out."""

from navigating import ScreenTest

DOMAIN = """(define (domain d) (:predicates (key) (open) (inside) (lit) (rich))
  (:action light :effect (lit))
  (:action unlock :precondition (key) :effect (open))
  (:action post-key :precondition (and (key) (lit)) :effect (not (key)))
  (:action enter :precondition (open) :effect (inside)))
"""
PROBLEM = "(define (problem p) (:domain d) (:init (key)) (:goal %s))\n"


class Traces(ScreenTest):
    def ask(self, goal: str, line: str):
        terminal = self.open(*self.task(DOMAIN, PROBLEM % goal), "-H", "+0")
        terminal.see(" plan")
        terminal.press(":")
        terminal.type(line)
        terminal.press("Enter")
        terminal.see("b open in Build", "! rule out")
        return terminal

    def test_a_dead_end_is_opened_and_walked_on_from(self):
        terminal = self.ask("(inside)", "deadends")
        terminal.press("b")
        terminal.see("2 (post-key)", "No plan of any length follows", "(lit)")
        terminal.press("Enter")
        terminal.see("3 (light)", "past the horizon")
        terminal.press("u", "u")
        terminal.see("0 of at most 2 steps", without="No plan")

    def test_a_counterexample_is_opened_in_a_task_without_a_plan(self):
        terminal = self.ask("(rich)", "assert invariant (not (inside))")
        terminal.press("b")
        terminal.see("2 (enter)", "the task has none")

    def test_a_trace_is_ruled_out(self):
        terminal = self.ask("(inside)", "reach !(key)")
        terminal.press("!")
        terminal.see('repair --disallow "(light) (post-key)"')
        terminal.see("With each of these changes")

    def test_the_nearest_miss_is_opened(self):
        domain = DOMAIN.replace(":precondition (open)", ":precondition (and (open) (rich))")
        terminal = self.open(*self.task(domain, PROBLEM % "(inside)"))
        terminal.see("o plan")
        terminal.press("w")
        terminal.see("The nearest miss", "b open in Build")
        terminal.press("b")
        terminal.see("Plan so far", " (unlock)", "the task has none")
