"""Seeded chi-square tests of `sample`: the draws are uniform and independent."""

from collections import Counter
from itertools import product
from math import sqrt
from random import Random

import support
from cases import FAMILIES, random_case
from navigator import Navigator

# The first step chooses a lane of 2 or 3 loops, or a lane of 3 that costs a step more.
LANES = """
(define (domain lanes)
  (:predicates (start) (narrow) (wide) (queue) (through))
  (:action narrow-lane :precondition (start) :effect (and (not (start)) (narrow) (through)))
  (:action wide-lane :precondition (start) :effect (and (not (start)) (wide) (through)))
  (:action join-queue :precondition (start) :effect (and (not (start)) (queue)))
  (:action leave-queue :precondition (queue) :effect (and (not (queue)) (wide) (through)))
  (:action left :precondition (through) :effect (not (start)))
  (:action right :precondition (through) :effect (not (queue)))
  (:action straight :precondition (wide) :effect (not (narrow))))
"""
LANES_PROBLEM = "(define (problem p) (:domain lanes) (:init (start)) (:goal (through)))"


def deviation(observed: Counter, shares: dict) -> float:
    """Pearson's statistic as a standard normal deviate, by Wilson and Hilferty's approximation."""
    draws, freedom = sum(observed.values()), len(shares) - 1
    statistic = sum((observed[k] - draws * p) ** 2 / (draws * p) for k, p in shares.items())
    variance = 2 / (9 * freedom)
    return ((statistic / freedom) ** (1 / 3) - 1 + variance) / sqrt(variance)


class Sampling(support.TestCase):
    def assert_drawn_by(self, draws: list, shares: dict) -> None:
        """Two-sided, since draws that are too even are not independent."""
        self.assertLessEqual(set(draws), set(shares))
        self.assertLess(abs(deviation(Counter(draws), shares)), 4)

    def test_the_statistic_notices_a_bias(self):
        random = Random(1)
        biased = Counter(random.choices(range(20), [1] * 19 + [2], k=2000))
        self.assertGreater(deviation(biased, dict.fromkeys(range(20), 1 / 20)), 4)

    def test_every_plan_under_a_route_is_equally_likely(self):
        random = Random("sampling")
        for family in FAMILIES:
            plans = []
            while not 8 <= len(plans) <= 100:
                case = random_case(random, family)
                navigator = Navigator(random, case, case.longest_horizon(300, 4))
                route = [edit.command for edit in (navigator.constrain(),) if not edit.refused]
                plans = [
                    steps for steps, bit in navigator.table.bits.items() if bit & navigator.plans
                ]
            options = ("--seed", 7, "-H", navigator.horizon, *case.write(self.folder))
            answer = support.answer(
                [*route, f"sample {20 * len(plans)}"], *options, cwd=self.folder
            )
            with self.subTest(family):
                draws = list(map(tuple, answer["plans"]))
                self.assert_drawn_by(draws, dict.fromkeys(plans, 1 / len(plans)))

    def test_uniform_and_independent_beyond_64_bits(self):
        horizon = 60
        counts = {("(wide-lane)", n): 3 ** (n - 1) for n in range(1, horizon + 1)}
        counts |= {("(join-queue)", n): 3 ** (n - 2) for n in range(2, horizon + 1)}
        counts |= {("(narrow-lane)", n): 2 ** (n - 1) for n in range(1, horizon + 1)}
        total = sum(counts.values())
        self.assertGreater(total, 2**90)
        files = self.task(LANES, LANES_PROBLEM)
        count, drawn = support.answers(["count", "sample 4000"], "--seed", 3, "-H", horizon, *files)
        self.assertEqual(count["count"], str(total))
        plans = drawn["plans"]

        shares = Counter()
        for (lane, length), plans_like_it in counts.items():
            shares[lane, max(length, horizon - 3)] += plans_like_it / total
        self.assert_drawn_by([(plan[0], max(len(plan), horizon - 3)) for plan in plans], shares)

        # The first steps use a draw's high bits, and the last its low bits.
        pairs = dict.fromkeys(product(("(left)", "(right)", "(straight)"), repeat=2), 1 / 9)
        for first, second in ((2, 3), (2, -1), (20, 41), (-2, -1)):
            self.assert_drawn_by([(plan[first], plan[second]) for plan in plans], pairs)
        self.assert_drawn_by([(a[2], b[2]) for a, b in zip(plans[::2], plans[1::2])], pairs)

    def test_the_seed_decides_the_draws(self):
        files = self.task(LANES, LANES_PROBLEM)
        draws = [
            support.answer("sample 5", "--seed", seed, "--threads", threads, "-H", 30, *files)[
                "plans"
            ]
            for seed, threads in ((1, 1), (1, 2), (2, 1))
        ]
        self.assertEqual(draws[0], draws[1])
        self.assertNotEqual(draws[0], draws[2])
