"""`why` on a model without a plan: the nearest miss, the suspects, and when it offers a repair.
Also the repairs that take more than one literal."""

import hard_tasks
import support
from test_repair import GOOD, NO_WAITS, RepairCase, edits_of

KITCHEN = """(define (domain kitchen) (:requirements :typing :fluents :negative-preconditions)
  (:types room dish)
  (:predicates (in ?r - room) (hall ?a ?b - room) (stove ?r - room) (sink ?r - room)
               (cooked ?d - dish) (greasy))
  (:functions (stamina) (length ?a ?b - room))
  (:action walk :parameters (?a ?b - room)
    :precondition (and (in ?a) (hall ?a ?b) (>= (stamina) (length ?a ?b)))
    :effect (and (in ?b) (not (in ?a)) (decrease (stamina) (length ?a ?b))))
  (:action cook :parameters (?d - dish ?r - room)
    :precondition (and (in ?r) (stove ?r) (not (greasy)))
    :effect (and (cooked ?d) (greasy)))
  (:action scrub :parameters (?r - room)
    :precondition (and (in ?r) (sink ?r)) :effect (not (greasy))))
"""
DINNER = """(define (problem dinner) (:domain kitchen)
  (:objects porch lobby galley - room soup pie - dish)
  (:init (in porch) (stove galley) (sink galley) (= (stamina) 10)
         (hall porch lobby) (hall lobby galley) (= (length porch lobby) 2) (= (length lobby galley) 3)
         (hall lobby porch) (hall galley lobby) (= (length lobby porch) 2) (= (length galley lobby) 3))
  (:goal (and (cooked soup) (cooked pie) (in porch))))
"""
WAY_BACK = "(hall lobby porch) (hall galley lobby) "
LENGTHS_BACK = "(= (length lobby porch) 2) (= (length galley lobby) 3)"
SCRUB = KITCHEN[KITCHEN.index("(:action scrub"):-2]


def place(suspect):
    return " ".join(filter(None, (suspect["part"], suspect.get("action"), suspect["predicate"])))


class Kitchen(RepairCase):
    def kitchen(self, *changes):
        return self.broken(*changes, domain=KITCHEN, problem=DINNER)

    def why(self, *task):
        """The answer, whose nearest miss must fail just as `check` says."""
        why = support.answer("why --effort 60", *task)
        miss = why["near_miss"]
        plan = self.write("miss.plan", "\n".join(miss["plan"]))
        check = support.answer(f"check {plan} --effort 0", *task, status=1)
        self.assertEqual((check["failed_step"], check["missing"]), (miss["failed_step"], miss["missing"]))
        self.assertEqual(miss["steps"], miss["plan"][:len(miss["steps"])])
        self.assertLessEqual(len(why["suspects"]), 3)
        return why


class Suspects(Kitchen):
    def test_relation_given_one_way(self):
        why = self.why(*self.kitchen(WAY_BACK, ""))
        self.assertEqual(edits_of(why["repair"]),
                         ["add init (hall lobby porch)", "add init (hall galley lobby)"])
        self.assertEqual(why["near_miss"]["missing"], ["(hall galley lobby)"])

    def test_relation_and_its_numbers_given_one_way(self):
        why = self.why(*self.kitchen(WAY_BACK, "", LENGTHS_BACK, ""))
        self.assertCountEqual(edits_of(why["repair"]), [
            "add init (hall lobby porch)", "add init (hall galley lobby)",
            "add init (= (length lobby porch) 2)", "add init (= (length galley lobby) 3)"])

    def test_fact_that_nothing_gives(self):
        why = self.why(*self.kitchen("(stove galley)", ""))
        self.assertEqual(place(why["suspects"][0]), "init stove")
        self.assertIn("others may do as well", why["repair"]["reason"])

    def test_value_that_is_not_given(self):
        why = self.why(*self.kitchen("(= (stamina) 10)", ""))
        self.assertEqual(place(why["suspects"][0]), "init stamina")

    def test_number_that_is_too_small(self):
        task = self.kitchen("(stamina) 10", "(stamina) 8")
        why = self.why(*task)
        self.assertIn("init stamina", map(place, why["suspects"]))
        self.assertRegex(why["near_miss"]["text"], r"\(>= \(stamina\) .* now \(stamina\) is 0")
        self.assertIn("(stamina) is 0", support.output("-c", "lint", *task).replace("\n ", ""))
        repairs = support.answer("repair 6 --effort 60", *task)["repairs"]
        self.assertIn(["remove init (= (stamina) 8)", "add init (= (stamina) 10)"], map(edits_of, repairs))
        self.best("repair 6", *task)

    def test_number_beside_another_mistake(self):
        task = self.kitchen("(stamina) 10", "(stamina) 8", WAY_BACK, "")
        self.assertEqual(place(self.why(*task)["suspects"][0]), "init hall")
        repairs = support.answer("repair 6 --effort 60", *task)["repairs"]
        self.assertIn({"remove init (= (stamina) 8)", "add init (= (stamina) 10)", "add init (hall lobby porch)",
                       "add init (hall galley lobby)"}, [set(edits_of(repair)) for repair in repairs])

    def test_missing_action_gets_no_patch(self):
        why = self.why(*self.kitchen(SCRUB, ""))
        self.assertEqual((place(why["suspects"][0]), "repair" in why), ("action greasy", False))
        self.assertEqual(why["near_miss"]["missing"], ["(not (greasy))"])

    def test_nothing_is_applied_without_an_offer(self):
        task = self.kitchen(SCRUB, "")
        self.assertIn("no proposal", support.answers(["why", "repair --apply 1"], *task, status=2)[1]["error"])

    def test_forgotten_effect(self):
        why = self.why(*self.broken(*NO_WAITS))
        self.assertEqual(edits_of(why["repair"]), ["add effect land (waits ?x ?q)"])

    def test_names_play_no_part(self):
        names = {"hall": "p1", "stove": "p2", "sink": "p3", "greasy": "p4", "cooked": "p5"}
        texts = KITCHEN.replace(SCRUB, ""), DINNER
        plain = support.answer("why --effort 60", *self.task(*texts))["suspects"]
        for old, new in names.items():
            texts = [text.replace(old, new) for text in texts]
        renamed = support.answer("why --effort 60", *self.task(*texts))["suspects"]
        self.assertEqual([(s["part"], names.get(s["predicate"], s["predicate"])) for s in plain],
                         [(s["part"], s["predicate"]) for s in renamed])

    def test_a_task_with_a_plan_has_none(self):
        self.assertFalse({"suspects", "near_miss", "repair"} & set(support.answer("why", *self.kitchen())))


class Effort(support.TestCase):
    def test_a_query_keeps_to_it_while_the_horizon_is_open(self):
        task = self.task(*hard_tasks.errands())
        why = support.answer("why --effort 1 length >= 1", "--threads", 1, *task)
        self.assertEqual((why["reason"], why["finished"], "status" in why), ("unsettled", False, False))


class LargerRepairs(Kitchen):
    def test_set_of_facts(self):
        task = self.broken("(moored town) ", "", "(waits hay reef) (waits milk mill)", "")
        self.assertCountEqual([edit.split()[2].strip("()") for edit in self.best("repair 1", *task)],
                              ["moored", "waits", "waits"])

    def test_any_number_of_edits_with_a_plan(self):
        task = self.broken("(moored town) ", "", *NO_WAITS, "(lane mill town)", "", "(waits hay reef)", "")
        self.assertCountEqual(self.best(f'repair 1 --accept "{GOOD}"', *task), [
            "add init (moored town)", "add init (lane mill town)", "add init (waits hay reef)",
            "add effect land (waits ?x ?q)"])

    def test_number_with_a_plan(self):
        good = ("(walk porch lobby) (walk lobby galley) (cook soup galley) (scrub galley) "
                "(cook pie galley) (walk galley lobby) (walk lobby porch)")
        self.assertEqual(self.best(f'repair 1 --accept "{good}"', *self.kitchen("(stamina) 10", "(stamina) 9")),
                         ["remove init (= (stamina) 9)", "add init (= (stamina) 10)"])

    def test_steps_that_should_not_be_possible(self):
        task, steps = self.broken("(moored ?p) (waits", "(waits"), '"(board hay reef)"'
        rejected = support.answer(f"repair --reject {steps}", *task)
        self.assertEqual(rejected["repairs"], [])
        self.assertIn("each of them can be taken. To forbid that, use --disallow", rejected["summary"])
        self.assertEqual(self.best(f"repair 1 --disallow {steps}", *task),
                         ["add precondition board (moored ?p)"])
        self.assertFalse(support.answer(f"repair --disallow {steps}", *self.broken())["needed"])
