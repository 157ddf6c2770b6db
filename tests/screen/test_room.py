"""The screen opens with room to choose, and makes room for a choice that it refused."""

from navigating import ScreenTest

DOMAIN = """(define (domain walk) (:requirements :action-costs)
  (:predicates (at ?p) (path ?a ?b)) (:functions (total-cost))
  (:action go :parameters (?a ?b) :precondition (and (at ?a) (path ?a ?b))
    :effect (and (not (at ?a)) (at ?b) (increase (total-cost) %d))))"""
PROBLEM = """(define (problem home) (:domain walk) (:objects work home park pond lake well)
  (:init (at work) (path work home) (path work park) (path park pond) (path pond home) (path pond lake)
         (path lake pond) (path work well))
  (:goal (at home)) (:metric minimize (total-cost)))"""


class Room(ScreenTest):
    def walk(self, *options, cost=1):
        return self.open(*self.task(DOMAIN % cost, PROBLEM), *options)

    def test_it_opens_at_the_first_horizon_with_a_choice(self):
        self.walk().see("horizon 3", "2 plans", "so the horizon is +2")

    def test_a_given_horizon_stands(self):
        self.walk("-H", "+0").see("horizon 1", "1 plan", without="so the horizon")

    def test_a_refusal_offers_the_horizon_that_makes_room(self):
        terminal = self.walk("-H", 1)
        terminal.see("1 plan")
        terminal.type(":require (at lake)\r")
        terminal.see("s stretch the horizon to 5")
        terminal.press("s")
        terminal.see("horizon 5", "route (at lake)", "Done. The horizon grew from 1 to 5.")
        terminal.press("u")
        terminal.see("horizon 1", "no choice made yet")
        terminal.type(":require (at well)\r")
        terminal.see("would leave no plan", without="s stretch")

    def test_endlessly_many_plans_get_a_horizon(self):
        self.walk("--max-cost", 0, cost=0).see("horizon 1", "1 plan", "endlessly many plans")

    def test_so_do_those_of_a_new_bound(self):
        terminal = self.walk(cost=0)
        terminal.see("2 plans")
        terminal.type("$0\r")
        terminal.see("cost ≤ 0", "so the horizon is set to 3")
