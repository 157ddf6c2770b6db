"""Prices in the Facets view."""

from navigating import ScreenTest
from test_room import DOMAIN, PROBLEM
from test_so_far import covering

TOLLS = ("""(define (domain tolls) (:requirements :action-costs)
  (:predicates (at ?p) (road ?a ?b)) (:functions (total-cost) (toll ?a ?b))
  (:action go :parameters (?a ?b) :precondition (and (at ?a) (road ?a ?b))
    :effect (and (not (at ?a)) (at ?b) (increase (total-cost) (toll ?a ?b)))))""",
         """(define (problem trip) (:domain tolls) (:objects a b c d)
  (:init (at a) (road a d) (road a b) (road b d) (road b c) (road c d)
         (= (toll a d) 9) (= (toll a b) 1) (= (toll b d) 6) (= (toll b c) 1) (= (toll c d) 1))
  (:goal (at d)) (:metric minimize (total-cost)))""")


class Prices(ScreenTest):
    def test_columns_sorting_and_words(self):
        terminal = self.example("island")
        terminal.see("price in steps")
        terminal.press(*"sssss")
        terminal.see("↓without", "▸(walk beach wreck) ━━━━━━━· 99% +0 +2",
                     "with it 11 steps; without it 13 steps (+2)")

    def test_an_operator_beyond_the_horizon_is_required_with_a_stretch(self):
        terminal = self.open(*self.task(DOMAIN % 1, PROBLEM), "-H", 1)
        terminal.see("x shows what longer plans allow")
        terminal.press("x")
        terminal.see("5 operators", "▸(go park pond) beyond 3", "with it 3 steps (+2)", without="well")
        terminal.press("r")
        terminal.see("route (go park pond)", "The horizon grew from 1 to 3.")

    def test_a_longer_plan_that_is_cheaper(self):
        terminal = self.open(*self.task(*TOLLS), "-H", 2)
        terminal.see("price in cost", "▸(go a b)", "with it 2 steps (+1), cost 7; without it 1 step, cost 9 (+2)",
                     "A longer plan with it costs only 3.", without="plan without it")

    def test_without_a_circuit_they_are_bounds(self):
        self.open(*self.task(*covering())).see("(take-", " ≤", "(at any length)")
