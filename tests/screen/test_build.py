"""The Build view: prices, editing the plan, and the steps that nearly apply."""

import support
from navigating import ScreenTest

DOMAIN = """(define (domain walk) (:requirements :typing :action-costs) (:types place)
  (:predicates (at ?p - place) (path ?a ?b - place)) (:functions (total-cost) (toll ?a ?b - place))
  (:action go :parameters (?a ?b - place) :precondition (and (at ?a) (path ?a ?b))
    :effect (and (not (at ?a)) (at ?b) (increase (total-cost) (toll ?a ?b)))))"""
TOLLS = {"work home": 9, "work park": 1, "park home": 1.5, "park work": 1, "work well": 1}
CHORES = """(define (domain chores) (:predicates (swept) (fed) (out) (lit))
  (:action sweep :precondition (not (out)) :effect (swept))
  (:action feed :precondition (not (out)) :effect (fed))
  (:action light :precondition (not (lit)) :effect (lit))
  (:action douse :precondition (lit) :effect (not (lit)))
  (:action leave :effect (out)))"""


class Build(ScreenTest):
    def build(self, domain: str, problem: str, **options):
        terminal = self.open(*self.task(domain, problem), "-H", "+0", **options)
        terminal.see(" plan")
        terminal.press("2")
        terminal.see("Plan so far", "Step 1")
        return terminal

    def walk(self, metric: str = "", goal: str = "home", **options):
        paths = " ".join(f"(path {ends}) (= (toll {ends}) {toll})" for ends, toll in TOLLS.items())
        domain = DOMAIN if metric else DOMAIN.replace("(increase (total-cost) (toll ?a ?b))", "")
        return self.build(domain, f"""(define (problem p) (:domain walk)
          (:objects work home park well shop the-far-away-harbour - place) (:init (at work) {paths})
          (:goal (at {goal})) {metric})""", **options)

    def test_a_detour_stretches_the_horizon_and_a_dead_end_is_marked(self):
        terminal = self.walk()
        terminal.see("▸best (go work home) 1 1", "+1 (go work park) 2", "dead end (go work well)")
        terminal.press("Down", "Enter")
        terminal.see("The horizon grew from 1 to 2.", "1 of at most 2", "▸best (go park home)")
        terminal.press("u")
        terminal.see("0 of at most 1 step", "dead end (go work well)")
        terminal.press("End", "Enter")
        terminal.see("1 (go work well) ✗ dead end", "No plan of any length follows")
        self.quit(terminal)

    def test_steps_are_listed_though_the_search_for_a_price_meets_a_limit(self):
        terminal = self.open(*self.task(*support.SQUARING), "-H", 3)
        terminal.press("2")
        terminal.see("▸best (inc) 2 4", "? (square)")
        self.quit(terminal)

    def test_prices_are_costs_of_any_length(self):
        terminal = self.walk("(:metric minimize (total-cost))")
        terminal.see("any cost", "▸best (go work park) 2.5", "+6.5 (go work home) 9")
        terminal.press("E")
        terminal.see("Finished in the cheapest way. The horizon grew", "2 (go park home)")

    def test_why_compares_with_the_best_or_the_marked_step(self):
        terminal = self.walk()
        terminal.see("dead end (go work well)")
        terminal.press("Down", "w")
        terminal.see("why (go work park)@1 rather than (go work home)@1")
        terminal.press("Escape", "Down", "w")
        terminal.see("why (go work well)@1\n")
        terminal.press("Escape", "v", "Up", "w")
        terminal.see("why (go work park)@1 rather than (go work well)@1")

    def test_a_model_without_a_plan_is_walked_and_repaired(self):
        terminal = self.walk(goal="shop")
        terminal.see("the task has none", "dead end (go work park)")
        terminal.type("/park\r\r")
        terminal.see("1 (go work park)", "(go park home)")
        terminal.type("n/park shop\r")
        terminal.see("▸(go park shop) lacks (path park shop)", "no action can change that")
        terminal.press("p")
        terminal.see('repair --allow "(go work park) (go park shop)"', "a apply")
        terminal.press("Escape", "Escape", "n")
        terminal.see("Step 2")
        self.quit(terminal)

    def test_steps_are_moved_inserted_deleted_and_replaced(self):
        terminal = self.build(CHORES, """(define (problem p) (:domain chores) (:init)
          (:goal (and (swept) (fed) (out) (not (lit)))))""", size=(80, 30))
        terminal.type(":step (feed) (sweep) (leave)\r")
        terminal.see("This is a plan")
        terminal.press("Left", "Home", "]")
        terminal.see("▸ 2 ~ (feed)", "~ (feed) 1→2", "nothing else changed")
        terminal.type("/light\ri")
        terminal.see("▸ 2 + (light)", "+ (douse) as", "The horizon grew from 3 to 5.")
        terminal.press("d")
        terminal.see("− (light) was 2", "− (douse)", "3 of at most 5", "the rest mended")
        terminal.press("d")
        terminal.see("no plan of any length honours this edit", "has (feed)")
        terminal.press("Escape", "[")
        terminal.see("▸ 1 (feed)")
        terminal.press("Escape", "BSpace")
        terminal.see("Step 3")
        terminal.type("h/light\r\r")
        terminal.see("▸ 2 + (light)", "− (sweep) was 2", "2 of at most 5")
        terminal.press("M")
        terminal.see(":edit move 2")
        terminal.press("Escape", "I")
        terminal.see(":edit insert 2")
        terminal.press("Escape")
        self.quit(terminal)

    def test_a_refusal_is_wrapped_once(self):
        terminal = self.walk(size=(60, 24))
        terminal.type(":require (go home the-far-away-harbour)\r")
        terminal.see("can never apply: a\nprecondition that no action changes is false.", without="›")
        terminal.resize(120, 24)
        terminal.see("can never apply: a precondition that no action changes is false.")
