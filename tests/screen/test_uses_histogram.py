"""Bounds on uses are chosen from a histogram, and deadlines from the landmarks and the timeline."""

from navigating import ScreenTest

DOMAIN = """(define (domain walk) (:predicates (at ?p) (path ?a ?b))
  (:action go :parameters (?a ?b) :precondition (and (at ?a) (path ?a ?b))
    :effect (and (not (at ?a)) (at ?b))))"""
PROBLEM = """(define (problem home) (:domain walk) (:objects work home park pond)
  (:init (at work) (path work park) (path park home) (path park pond) (path pond home) (path pond park))
  (:goal (at home)))"""


class Uses(ScreenTest):
    def walk(self):
        terminal = self.open(*self.task(DOMAIN, PROBLEM), "-H", 4)
        terminal.see("3 plans", "(go park pond)")
        return terminal

    def test_a_row_of_the_selected_action_becomes_a_bound(self):
        terminal = self.walk()
        for key, bound, left in (("Enter", "<= 3", "2 plans"), ("e", "= 3", "1 plan"), ("a", ">= 3", "2 plans")):
            terminal.press("#")
            terminal.see("uses of (go * *)", "1 in no current plan", "The fewest within this horizon: 2.")
            terminal.press("j", key)
            terminal.see(f"route uses (go * *) {bound}", left, without="uses of")
            terminal.press("u")
            terminal.see("no choice made yet", "(go park pond)")

    def test_it_asks_for_a_pattern_where_no_operator_is_selected(self):
        terminal = self.walk()
        terminal.press("5", "#")
        terminal.type("pon\t\r")
        terminal.see("uses of obj:pond", "The fewest within this horizon: 0.")
        terminal.press("Escape")
        terminal.see("the start")

    def test_deadlines(self):
        terminal = self.walk()
        terminal.type("4o/at home\r")
        terminal.see("2-4")
        terminal.type("b3\r")
        terminal.see("route (at home)@..3", "2-3")
        terminal.press("e")
        terminal.see("(at home)@..2", "1 plan")
        terminal.type("uuo3/park home\r")
        terminal.see("3 plans", "(go park home)@1")
        terminal.press("l", "l", "b")
        terminal.see("route (go park home)@..3", "1 plan")
