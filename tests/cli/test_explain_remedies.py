"""Mistakes that grounding does not notice, because every goal survives without deletes."""

import support

FERRY = """
(define (domain ferry)
  (:requirements :adl)
  (:types pier cart)
  (:predicates (moored ?p - pier) (lane ?a ?b - pier) (waits ?c - cart ?p - pier)
               (aboard ?c - cart) (deck-clear))
  (:action sail :parameters (?a ?b - pier)
    :precondition (and (moored ?a) (lane ?a ?b)) :effect (and (not (moored ?a)) (moored ?b)))
  (:action board :parameters (?c - cart ?p - pier)
    :precondition (and (moored ?p) (waits ?c ?p) (deck-clear))
    :effect (and (aboard ?c) (not (waits ?c ?p)) (not (deck-clear))))
  (:action land :parameters (?c - cart ?p - pier)
    :precondition (and (moored ?p) (aboard ?c))
    :effect (and (not (aboard ?c)) (waits ?c ?p) (deck-clear))))
(define (problem market) (:domain ferry)
  (:objects town mill reef cape bay - pier hay milk - cart)
  (:init (moored town) (deck-clear) (waits hay cape) (waits milk mill)
         (lane town mill) (lane mill town) (lane mill reef) (lane reef mill)
         (lane reef cape) (lane cape reef) (lane town bay) (lane bay town))
  (:goal (and (waits hay town) (waits milk reef))))
"""
KITCHEN = """
(define (domain kitchen)
  (:requirements :adl)
  (:types dish pan)
  (:predicates (raw ?d - dish) (frying ?d - dish ?p - pan) (empty ?p - pan) (served ?d - dish))
  (:action fry :parameters (?d - dish ?p - pan)
    :precondition (and (raw ?d) (empty ?p))
    :effect (and (not (raw ?d)) (not (empty ?p)) (frying ?d ?p)))
  (:action discard :parameters (?x - dish ?y - pan)
    :precondition (frying ?x ?y) :effect (and (not (frying ?x ?y)) (empty ?y)))
  (:action serve :parameters (?x - dish ?y - pan)
    :precondition (frying ?x ?y) :effect (and (not (frying ?x ?y)) (served ?x))))
(define (problem lunch) (:domain kitchen)
  (:objects egg fish - dish skillet - pan)
  (:init (raw egg) (raw fish) (empty skillet))
  (:goal (and (served egg) (served fish))))
"""


class Remedies(support.TestCase):
    def broken(self, model, *removed):
        for text in removed:
            self.assertEqual(model.count(text), 1, text)
            model = model.replace(text, "")
        return self.write("task.pddl", model)

    def explain(self, model, *removed):
        """The answer of `why`, which the one warning of `lint` must repeat."""
        why, lint = support.answers(["why", "lint"], self.broken(model, *removed))
        [warning] = [f for f in lint["findings"] if f["severity"] == "warning"]
        self.assertEqual((warning["chain"], warning["advice"]), (why["chain"], why["advice"][0]))
        return why["causes"], [link["text"] for link in why["chain"]], why["advice"][0]

    def test_fact_that_no_action_gives_back(self):
        causes, chain, advice = self.explain(FERRY.replace("?p) (deck-clear))))", "?p))))"))
        self.assertEqual(causes, ["(deck-clear)"])
        self.assertEqual(chain[0], "board needs and deletes (deck-clear), and no action adds it")
        self.assertEqual(advice, "Is (deck-clear) missing from the effect of land?")

    def test_fact_that_one_action_of_two_gives_back(self):
        _, chain, advice = self.explain(KITCHEN)
        self.assertEqual(chain[0], "fry needs and deletes (empty ?p), and serve does not add it")
        self.assertEqual(advice, "Is (empty ?y) missing from the effect of serve?")

    def test_supply_that_runs_out(self):
        why = support.answer("why", "--example", "conflicting-goals", "-H", "5")
        self.assertEqual(why["causes"], ["(whole ?e)"])

    def test_lane_without_a_way_back(self):
        for missing, given in (("(lane mill town)", "(lane town mill)"),
                               ("(lane cape reef)", "(lane reef cape)")):
            causes, _, advice = self.explain(FERRY, missing)
            self.assertEqual((causes, advice),
                             ([missing], f"{given} is in :init. Should it hold both ways?"))

    def test_only_the_lanes_that_matter_are_named(self):
        causes, _, _ = self.explain(FERRY, "(lane mill town)", "(lane bay town)")
        self.assertEqual(causes, ["(lane mill town)"])
        causes, _, _ = self.explain(FERRY, "(lane mill town)", "(lane cape reef)")
        self.assertCountEqual(causes, ["(lane mill town)", "(lane cape reef)"])

    def test_lane_is_not_blamed_for_goals_that_clash(self):
        model = FERRY.replace("(waits milk reef)", "(waits hay reef)")
        causes, chain, _ = self.explain(model, "(lane bay town)")
        self.assertNotIn("lane", " ".join(causes + chain))

    def test_operator_behind_a_one_way_lane(self):
        why = support.answer("why (land hay town)", "-H", 3, self.broken(FERRY, "(lane mill town)"))
        self.assertEqual((why["reason"], why["causes"]), ("unreachable", ["(lane mill town)"]))
