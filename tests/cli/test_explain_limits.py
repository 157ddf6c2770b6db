"""`why` names the cost bound or trajectory constraint that is in the way, and what a landmark is
for; `why`, `lint` and `repair` on numeric and durative models."""

import hard_tasks
import support

ROADS = """
(define (domain roads) (:requirements :adl :constraints :action-costs)
  (:predicates (at ?p) (road ?a ?b)) (:functions (total-cost) (toll ?a ?b))
  (:action go :parameters (?a ?b) :precondition (and (at ?a) (road ?a ?b))
    :effect (and (not (at ?a)) (at ?b) (increase (total-cost) (toll ?a ?b)))))
(define (problem trip) (:domain roads) (:objects home ford hill pass town)
  (:init (at home) (road home ford) (road ford town) (road home hill) (road hill pass) (road pass town)
         (= (toll home ford) 1) (= (toll ford town) 1)
         (= (toll home hill) 2) (= (toll hill pass) 2) (= (toll pass town) 2))
  (:goal (at town)) {} (:metric minimize (total-cost)))
"""
DRY, LOW = "(always (not (at ford)))", "(always (not (at pass)))"
TANK = """
(define (domain tank) (:requirements :numeric-fluents :typing) (:types stop)
  (:predicates (at ?p - stop) (road ?a ?b - stop)) (:functions (fuel) (length ?a ?b - stop))
  (:action go :parameters (?a ?b - stop)
    :precondition (and (at ?a) (road ?a ?b) (>= (fuel) (length ?a ?b)))
    :effect (and (not (at ?a)) (at ?b) (decrease (fuel) (length ?a ?b)))))
(define (problem trip) (:domain tank) (:objects a b c - stop)
  (:init (at a) (road a b) (road b c) (= (length a b) 2) (= (length b c) 2) (= (fuel) 4))
  (:goal (at c)))
"""
KILN = """
(define (domain kiln) (:requirements :durative-actions :typing) (:types pot)
  (:predicates (raw ?p - pot) (fired ?p - pot) (glazed ?p - pot) (cool) (manned))
  (:durative-action fire :parameters (?p - pot) :duration (= ?duration 3)
    :condition (and (at start (raw ?p)) (at start (cool)) (over all (manned)))
    :effect (and (at start (not (raw ?p))) (at start (not (cool))) (at end (cool)) (at end (fired ?p))))
  (:durative-action glaze :parameters (?p - pot) :duration (= ?duration 1)
    :condition (at start (fired ?p))
    :effect (and (at start (not (fired ?p))) (at end (glazed ?p)))))
(define (problem two) (:domain kiln) (:objects jug cup - pot)
  (:init (raw jug) (raw cup) (cool) (manned)) (:goal (and (glazed jug) (glazed cup))))
"""


class Limits(support.TestCase):
    def why(self, command, constraints, *options, status=0):
        text = ROADS.format(f"(:constraints (and {' '.join(constraints)}))" if constraints else "")
        return support.answer(command, *options, self.write("roads.pddl", text), status=status)

    def expect(self, answer, **keys):
        self.assertEqual({key: answer.get(key) for key in keys}, keys)

    def test_constraints_that_leave_no_plan(self):
        harmless = "(sometime (at home))"
        for options in (), ("-H", 1), ("-H", 5):
            self.expect(self.why("why", [DRY, harmless, LOW], *options), reason="constraint",
                        constraints=[DRY, LOW], finished=True)

    def test_constraint_that_needs_a_longer_plan(self):
        self.expect(self.why("why", [DRY], "-H", 2), reason="constraint", constraints=[DRY],
                    needed_horizon=3)

    def test_constraint_against_an_operator_and_for_another(self):
        self.expect(self.why("why (go home ford)", [DRY]), reason="constraint", constraints=[DRY])
        self.expect(self.why("why (go home hill)", [DRY]), reason="forced", constraints=[DRY],
                    goals=["(at town)"])

    def test_cost_bound(self):
        options = "-H", 3, "--max-cost", 5
        self.expect(self.why("why (go home hill)", [], *options), reason="cost",
                    cost_bound="cost <= 5", conflict=[])
        self.expect(self.why("why (go home hill)", [], "--max-cost", 5), reason="cost",
                    advice=["The cheapest plan with it costs 6. `max-cost` changes the bound."])
        self.expect(self.why("why (go home ford)", [], *options), reason="forced",
                    cost_bound="cost <= 5")
        self.expect(self.why("require (at hill)", [], *options, status=1)["why"], reason="cost")

    def test_route_is_numbered_apart_from_the_bounds(self):
        answer = self.why(["require (at town)", "require (at ford)", "why (go home hill)"],
                          ["(sometime (at home))"], "-H", 3, "--max-cost", 9)
        self.expect(answer, reason="route", conflict_numbers=[2], conflict=["(at ford)"])

    def test_landmark_is_traced_to_its_goal(self):
        answer = self.why("why (go home hill)", [DRY])
        self.assertEqual([link["text"] for link in answer["chain"]],
                         ["(go home hill) gives (at hill), which (go hill pass) needs",
                          "(go hill pass) gives (at pass), which (go pass town) needs",
                          "(go pass town) gives (at town), which the goal needs"])

    def test_dropping_a_goal_is_advised_only_if_that_is_enough(self):
        for goal, enough in (("(at town) (at ford)", True), ("(at town) (at ford) (at hill)", False)):
            task = self.write("roads.pddl", ROADS.format("").replace("(at town)", f"(and {goal})"))
            details = " ".join(support.answer("why --effort 1", task)["details"])
            self.assertEqual(("there is a plan" in details, "not enough" in details), (enough, not enough))

    def test_repair_obeys_the_constraints(self):
        repairs = self.why("repair --effort 60", [DRY, LOW])["repairs"]
        self.assertEqual(len(repairs), 3)
        for repair in repairs:
            self.assertNotRegex(" ".join(repair["plan"]), r"(ford|pass)\)")


class LargeTasks(support.TestCase):
    def test_task_is_solvable_though_its_shortest_plan_is_open(self):
        task = self.task(*hard_tasks.errands())
        plan, why = support.answers(["plan", "why --effort 2"], *task)
        self.assertEqual((why["reason"], why["finished"]), ("solvable", True))
        self.assertLessEqual(why["shortest_at_most"], len(plan["plan"]))


class RicherModels(support.TestCase):
    def test_numeric(self):
        task = self.write("tank.pddl", TANK)
        self.assertEqual(support.answer("lint", task)["findings"], [])
        self.assertEqual(support.answer("why (< (fuel) 0)", task)["reason"], "unreachable")
        self.assertEqual(support.answer("why (< (fuel) 1)", task)["reason"], "forced")
        why = support.answer("why --effort 60", self.write("tank.pddl", TANK.replace("(fuel) 4", "(fuel) 3")))
        self.assertEqual((why["reason"], why["goals"]), ("unreachable", ["(at c)"]))
        why = support.answer("why --effort 60", self.write("tank.pddl", TANK.replace("(road b c)", "")))
        self.assertEqual(why["suspects"][0]["text"], "road in :init")

    def test_durative(self):
        self.assertEqual(support.answer("lint", "--sequential", self.write("kiln.pddl", KILN))["findings"], [])
        for old, new in ((" (at end (glazed ?p))", ""),
                         ("(at start (fired ?p))\n", "(and (at start (fired ?p)) (at start (glazed ?p)))\n")):
            task = self.write("kiln.pddl", KILN.replace(old, new))
            support.answers(["repair 1 --effort 60", "repair --apply 1"], "--sequential", task)
            self.assertEqual(task.read_text().replace("(and (at start (fired ?p)))", "(at start (fired ?p))"), KILN)
