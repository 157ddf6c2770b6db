"""`nearest`, `edit` and `nearly` as a user meets them. Their answers meet brute force elsewhere."""

import support

DOMAIN = """(define (domain walk) (:requirements :typing :numeric-fluents) (:types place)
  (:predicates (at ?p - place) (road ?a ?b - place) (seen ?p - place)) (:functions (energy))
  (:action walk :parameters (?a ?b - place) :precondition (and (at ?a) (road ?a ?b) (>= (energy) 2))
    :effect (and (not (at ?a)) (at ?b) (decrease (energy) 2)))
  (:action look :parameters (?p - place) :precondition (at ?p) :effect (seen ?p)))"""
PROBLEM = """(define (problem p) (:domain walk) (:objects home park shop - place)
  (:init (at home) (road home park) (road park home) (= (energy) 3)) (:goal (seen %s)))"""


class Mending(support.TestCase):
    def walk(self, goal: str = "park"):
        return self.task(DOMAIN, PROBLEM % goal)

    def test_nearest_shows_only_what_changed(self):
        plan = self.write("mine.plan", "(look park)\n(walk home shop)\n(look home)\n(walk home park)\n")
        text = support.output("-c", f"nearest {plan}", *self.walk(), "-H", 3)
        self.assertEqual([line.split() for line in text.splitlines()[2:]],
                         [["2", "-", "(walk", "home", "shop)"], ["1", "3", "~", "(look", "park)"]])
        self.assertIn("the steps:1:1:", support.answer("nearest (lok park)", *self.walk(), status=2)["error"])

    def test_without_the_circuit_a_near_plan_is_not_called_nearest(self):
        """Thirty lamps in any order are far too many states."""
        lamps = range(30)
        actions = " ".join(f"(:action light{i} :precondition (not (on{(i + 1) % 30}-off)) :effect (on{i}))"
                           f"(:action cut{i} :precondition (on{i}) :effect (on{i}-off))" for i in lamps)
        facts = " ".join(f"(on{i})" for i in lamps)
        task = self.task(f"(define (domain d) (:predicates {facts} {facts.replace(')', '-off)')}) {actions})",
                         f"(define (problem p) (:domain d) (:init) (:goal (and {facts})))")
        given = [f"(light{7 * i % 30})" for i in lamps][:-2]
        answer = support.answer(f"nearest --so-far 1 {' '.join(given)}", *task, "-H", 34)
        self.assertEqual((answer["nearest"], answer["finished"]), (False, False))
        self.assertEqual(sorted(set(answer["plan"]) - {f"(cut{i})" for i in lamps}), sorted(f"(light{i})" for i in lamps))
        self.assertEqual(answer["distance"], len(answer["deleted"] + answer["inserted"]))

    def test_a_bad_edit_changes_nothing(self):
        for line in ("edit", "edit swap 1 2", "edit delete 3", "edit delete 1 2", "edit move 1", "edit move 1 1",
                     "edit insert 1", "edit insert 1 (fly)", "edit replace 0 (look home)"):
            *_, failure, route = support.answers(["finish", line, "route"], "--keep-going", *self.walk(), status=2)
            self.assertEqual((failure["error_kind"], len(route["steps"])), ("input", 2), line)
        self.assertIn("(road home shop)", support.answer("edit insert 1 walk home shop", *self.walk(), status=1)["error"])

    def test_steps_that_lead_nowhere_can_be_edited(self):
        answer = support.answer(["step --anyway (walk home park)", "edit insert 1 (look home)"], *self.walk("shop"))
        self.assertEqual((answer["steps"], answer["dead_end"]), (["(look home)", "(walk home park)"], True))

    def lacks(self, *lines: str):
        answer = support.answer(lines, *self.walk("shop"))
        return answer, {row["atom"]: [item["condition"] for item in row["missing"]] for row in answer["rows"]}

    def test_nearly_has_static_and_numeric_conditions(self):
        answer, lacks = self.lacks("nearly")
        self.assertEqual(lacks["(walk home shop)"], ["(road home shop)"])
        self.assertNotIn("(walk home park)", lacks)
        self.assertEqual([*map(len, lacks.values())], sorted(map(len, lacks.values())))
        answer, lacks = self.lacks("step --anyway (walk home park)", "nearly (walk * home)")
        self.assertEqual(answer["rows"][0]["missing"][0]["values"], "(energy) is 1")
        self.assertEqual((list(lacks), answer["more"]), (["(walk park home)"], True))

    def test_nearly_says_what_it_leaves_out(self):
        answer, lacks = self.lacks("nearly --limit 2 shop")
        self.assertEqual(sorted(lacks), ["(look shop)", "(walk home shop)"])
        self.assertGreater(answer["left_out"], 0)
        _, lacks = self.lacks("step --anyway (walk home park)", "nearly (walk shop home)")
        self.assertEqual(len(lacks["(walk shop home)"]), 3)
