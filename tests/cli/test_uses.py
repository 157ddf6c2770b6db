"""Ranges, bare names and `uses`: what they mean, what is refused, and that their bounds prune."""

import json
import random
from math import comb

import support

POST = """(define (domain post) (:requirements :typing) (:types van town parcel)
  (:predicates (at ?v ?t) (lies ?p ?t) (load ?p ?v) (road ?a ?b) (uses))
  (:action drive :parameters (?v - van ?a ?b - town) :precondition (and (at ?v ?a) (road ?a ?b))
    :effect (and (at ?v ?b) (not (at ?v ?a))))
  (:action load :parameters (?p - parcel ?v - van ?t - town) :precondition (and (at ?v ?t) (lies ?p ?t))
    :effect (and (load ?p ?v) (not (lies ?p ?t))))
  (:action drop :parameters (?p - parcel ?v - van ?t - town) :precondition (and (at ?v ?t) (load ?p ?v))
    :effect (and (lies ?p ?t) (not (load ?p ?v))))
  (:action rest :effect (uses)))"""
ROUND = """(define (problem round) (:domain post)
  (:objects red blue rest - van ash bath cork - town box drop - parcel)
  (:init (at red ash) (at blue bath) (lies box ash) (lies drop bath)
         (road ash bath) (road bath ash) (road bath cork) (road cork bath))
  (:goal (and (lies box cork) (lies drop cork))))"""

LAMPS = 36
PANEL = """(define (domain panel) (:requirements :negative-preconditions :action-costs)
  (:predicates (lit ?l) (guards ?g ?l) (rung)) (:functions (total-cost))
  (:action press :parameters (?l ?g) :precondition (and (guards ?g ?l) (not (lit ?l)) (not (lit ?g)))
    :effect (and (lit ?l) (increase (total-cost) %d)))
  (:action ring :effect (and (rung) (increase (total-cost) 1))))"""
GUARDS = [(lamp + step) % LAMPS for lamp, step in enumerate(random.Random(1).choices(range(1, 9), k=LAMPS))]
DARK = f"""(define (problem dark) (:domain panel) (:objects {" ".join(f"l{i}" for i in range(LAMPS))})
  (:init {" ".join(f"(guards l{guard} l{lamp})" for lamp, guard in enumerate(GUARDS))})
  (:goal (and (lit l0) (lit l20))) (:metric minimize (total-cost)))"""


def ways_to_light(presses: int, lit: frozenset = frozenset()) -> int:
    if not presses:
        return {0, 20} <= lit
    dark = (lamp for lamp, guard in enumerate(GUARDS) if not lit & {lamp, guard})
    return sum(ways_to_light(presses - 1, lit | {lamp}) for lamp in dark)


class Names(support.TestCase):
    def post(self, *lines: str) -> list[dict]:
        text = "".join(f"{line}\n" for line in lines)
        run = support.run("--json", "--keep-going", "-H", 8, *self.task(POST, ROUND), input=text, cwd=self.folder)
        return [json.loads(line) for line in run.stdout.splitlines()]

    def test_an_action_or_a_predicate_goes_before_an_object(self):
        meanings = {
            "rest": "(rest)",
            "obj:rest": "obj:rest",
            "drop": "(drop * * *)",
            "RED@2..": "obj:red@2..",
            "uses & rest": "(uses) & (rest)",
            "uses load = 2": "uses op:(load * * *) = 2",
            "drive@1..": "(drive * * *)",
            "lies@0..4": "(lies * *)@..4",
            "drive@3..3": "(drive * * *)@3",
        }
        answers = self.post(*(f"count {query}" for query in meanings))
        self.assertEqual([answer["query"] for answer in answers], list(meanings.values()))

    def test_what_has_no_meaning_is_refused_with_the_reason(self):
        reasons = {
            "count load": "both an action and a predicate",
            "count blu": "did you mean 'blue'",
            "count obj:drive": "unknown object 'drive'",
            "count drive@7..3": "range is empty",
            "count drive@..": "a range such as",
            "count drive@..0": "numbered from 1",
            "count drive@..3 before red": "neither with @",
            "count always [uses drive <= 1]": "one state at a time",
            "count uses drive": "expected <, <=",
            "count uses drive < 2.5": "whole number",
            "count uses drive@..3 < 2": "takes no @",
            "uses at": "is a predicate",
            "reach red": "is an object",
            "step drive": "takes 3 arguments",
            "brave drive@..3": "only with --timed",
        }
        for answer, reason in zip(self.post(*reasons), reasons.values(), strict=True):
            self.assertIn(reason, answer["error"])

    def test_listings_take_objects_and_ranges(self):
        operators, facts = self.post("brave --timed blue@..1", "brave --facts cork")
        self.assertEqual(
            operators["atoms"],
            ["(drive blue bath ash)@1", "(drive blue bath cork)@1", "op:(load drop blue bath)@1"],
        )
        self.assertEqual(facts["atoms"], ["(at blue cork)", "(at red cork)", "(lies box cork)", "(lies drop cork)"])

    def test_a_saved_route_keeps_them(self):
        route = ("forbid red", "forbid uses drive > 3", "require (lies box cork)@..6")
        *_, before, _, _, _, after = self.post(*route, "count", "save r", "reset", "load r", "count")
        self.assertEqual(after["count"], before["count"])
        self.assertNotEqual(after["count"], self.post("count")[0]["count"])


class Pruning(support.TestCase):
    """Without a bound, the circuit for this horizon is out of reach."""

    def panel(self, *lines: str, cost: int = 1) -> list[dict]:
        return support.answers(lines, "--threads", 1, "-H", 24, *self.task(PANEL % cost, DARK))

    def test_a_bound_brings_the_count_within_reach_and_its_circuit_serves_no_wider_one(self):
        plans = [ways_to_light(presses) * comb(25, presses + 1) for presses in range(4)]
        for cost in (1, 3):
            two, three, unbounded = self.panel(
                "count uses press < 3", "count uses press <= 3", "count --so-far 0", cost=cost
            )
            self.assertEqual([two["count"], three["count"]], [str(sum(plans[:3])), str(sum(plans))])
            self.assertFalse(unbounded["finished"])

    def test_bounds_that_are_too_tight_are_refuted(self):
        for answer in self.panel("plan uses press <= 1", "plan (and (lit l1) (lit l9) (lit l30))@..2"):
            self.assertIsNone(answer["plan"])

    def test_the_fewest_uses_need_no_count(self):
        with support.Conversation("-H", 24, *self.task(PANEL % 1, DARK)) as planscope:
            answer = {}
            while answer.get("fewest_at_least") != 2 or answer.get("fewest_at_most") != 2:
                answer = planscope.ask("uses --so-far 0.2 press")
                self.assertFalse(answer["finished"])
                self.assertLessEqual(answer.get("fewest_at_least", 0), 2)
        self.assertEqual(sum(step.startswith("(press") for step in answer["plan"]), 2)
