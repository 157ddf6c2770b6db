"""Navigation on circuits that are reduced by symmetry, against brute force."""

import os
from collections import Counter
from math import factorial
from random import Random

import support
from cases import Case, random_case, seeds
from navigator import Navigator
from questions import WEIGHTS, random_script
from test_sampling import deviation
from trial import Trial

EAGER = os.environ | {"PLANSCOPE_EAGER": "1"}
SYMMETRIC_FAMILIES = ("waiter", "workshop", "tokens", "shuttle", "shuttle")
PORTER = """
(define (domain porter) (:requirements :typing :equality :negative-preconditions)
  (:types place hand parcel)
  (:predicates (at ?p) (lies ?c ?p) (holds ?h ?c) (free ?h))
  (:action go :parameters (?p ?q - place) :precondition (and (at ?p) (not (= ?p ?q)))
    :effect (and (not (at ?p)) (at ?q)))
  (:action take :parameters (?h - hand ?c - parcel ?p - place)
    :precondition (and (at ?p) (lies ?c ?p) (free ?h))
    :effect (and (holds ?h ?c) (not (lies ?c ?p)) (not (free ?h))))
  (:action put :parameters (?h - hand ?c - parcel ?p - place)
    :precondition (and (at ?p) (holds ?h ?c))
    :effect (and (lies ?c ?p) (free ?h) (not (holds ?h ?c)))))
"""


class Symmetry(support.TestCase):
    def is_reduced(self, case: Case, horizon: int) -> bool:
        options = ("--engine", "ddnnf", "-H", horizon, *case.write(self.folder))
        sizes = [
            support.answer(["sample 1", "info"], *options, cwd=self.folder, env=env)["states"]
            for env in (EAGER, None)
        ]
        return sizes[0] < sizes[1]

    def reduced_navigator(self, random: Random, most_plans: int) -> Navigator:
        for _ in range(200):
            case = random_case(random, random.choice(SYMMETRIC_FAMILIES), random.choice((0, 0, 1)))
            horizon = case.longest_horizon(most_plans, random.randint(0, 3))
            if case.shortest is not None and case.shortest <= horizon:
                if self.is_reduced(case, horizon):
                    return Navigator(random, case, horizon)
        self.fail("no task was reduced")

    def test_routes_that_name_interchangeable_objects(self):
        for seed, random in seeds("symmetry", 30):
            navigator = self.reduced_navigator(random, 1500)
            options = ["--json", "--keep-going", "--engine", "ddnnf", "-H", str(navigator.horizon)]
            trial = Trial(self.folder, options + navigator.case.write(self.folder), "ddnnf", True)
            script = random_script(navigator, 40, WEIGHTS)
            if found := trial.first_fault(script):
                script, fault = trial.shrunk(script[: found[0] + 1], found[1])
                self.fail(f"{fault}\n\nSeed {seed}:\n{trial.reproduction(navigator.case, script)}")

    def test_samples_are_uniform(self):
        random = Random("symmetric samples")
        for constraints in (0, 0, 1, 1, 2, 2):
            plans = []
            while not 12 <= len(plans) <= 150:
                navigator = self.reduced_navigator(random, 400)
                edits = [navigator.constrain() for _ in range(constraints)]
                plans = [
                    steps for steps, bit in navigator.table.bits.items() if bit & navigator.plans
                ]
            commands = [edit.command for edit in edits if not edit.refused]
            options = ("--seed", 7, "-H", navigator.horizon, *navigator.case.write(self.folder))
            answer = support.answer(
                [*commands, f"sample {20 * len(plans)}"], *options, cwd=self.folder, env=EAGER
            )
            draws = Counter(map(tuple, answer["plans"]))
            self.assertLessEqual(set(draws), set(plans))
            self.assertLess(abs(deviation(draws, dict.fromkeys(plans, 1 / len(plans)))), 4)

    def porter(self, parcels: int) -> list[str]:
        names = [f"c{i}" for i in range(parcels)]
        problem = f"""(define (problem p) (:domain porter)
          (:objects here there - place left right - hand {" ".join(names)} - parcel)
          (:init (at here) (free left) (free right) {" ".join(f"(lies {c} here)" for c in names)})
          (:goal (and {" ".join(f"(lies {c} there)" for c in names)})))"""
        return self.task(PORTER, problem)

    def test_like_constraints_on_several_objects_change_no_answer(self):
        route = [f"require (take left c{i} here)" for i in (0, 2)]
        route += ["require (put left c3 there)", "forbid (holds left c1)", "forbid (holds left c4)"]
        questions = ["count", "significance", "shares --facts --timed", "sample 20", "plans 20"]
        commands = [command for entry in route for command in (entry, *questions)]
        for horizon in ("+0", "+2"):
            options = ("--engine", "ddnnf", "-H", horizon, *self.porter(5))
            reduced, whole = (support.answers(commands, *options, env=env) for env in (EAGER, None))
            self.assertEqual(reduced, whole)

    def test_twenty_of_forty_objects_can_be_named(self):
        """Told apart, they would multiply the graph by a million."""
        route = [f"require (take left c{i} here)" for i in range(20)]
        *_, count, facets, landmarks = support.answers(
            [*route, "count", "facets", "landmarks"], "--engine", "ddnnf", *self.porter(40)
        )
        # Each trip has a parcel for each hand, and two orders each for taking and for putting.
        self.assertEqual(count["count"], str(factorial(20) ** 2 * 4**20))
        self.assertEqual(facets["atoms"], [])
        self.assertEqual(len(landmarks["atoms"]), 2 * 40 + 2)
