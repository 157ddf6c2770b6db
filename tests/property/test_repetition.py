"""Counters that take many steps to reach their goals. The bounds that count repetitions, and the dead
ends that comparisons prove, must lose no plan."""

from collections import Counter
from fractions import Fraction
from random import Random

import support
from cases import seeds
from lifted import tree
from timed import OBJECTS, Action, ListedCase, State, TimedTask
from trial import Exchange, play, with_keys
from world import Unsuitable

DEPTH = 9
COUNTERS = ("(f a)", "(f b)", "(g)")


def comparison(random: Random, terms: tuple) -> list:
    first, second = random.sample(terms, 2)
    left = random.choice([first] * 5 + [f"(+ {first} {second})", f"(- (* 2 {first}) {second})", f"(* {first} {second})"])
    text = f"({random.choice(('<', '<=', '=', '>=', '>=', '>'))} {left} {random.randint(-3, 7)})"
    return tree(f"(not {text})" if random.random() < 0.15 else text)[0]


def effect(random: Random) -> list:
    target, other = random.sample(("(f ?x)", "(g)"), 2)
    shift = f"({random.choice(('increase', 'increase', 'decrease'))} {target} {random.choice('111123')})"
    rare = (f"(increase {target} 0.5)", f"(assign {target} 2)", f"(increase {target} {other})", f"(when (r) {shift})")
    return tree(random.choice([shift] * 14 + [*rare, "(p ?x)", "(p ?x)", "(r)", "(r)", "(not (r))"]))[0]


def action(random: Random, name: str) -> Action:
    conditions = [comparison(random, ("(f ?x)", "(g)")), *tree("(p ?x) (r)")]
    effects = [effect(random), effect(random), ["increase", ["spent"], random.choice("1123")]]
    return Action(
        name,
        None,
        [("at start", part) for part in conditions if random.random() < 0.3],
        [("at start", part) for part in effects],
    )


class CounterCase(ListedCase):
    """`plans_by` counts the plans of at most DEPTH steps by their length and cost."""

    def __init__(self, random: Random):
        values = frozenset((term, Fraction(random.randint(0, 1))) for term in COUNTERS if random.random() < 0.97)
        actions = [action(random, name) for name in ("pour", "stir", "top")]
        task = TimedTask(actions, ["r"], State(frozenset(), values), "(spent)")
        task.goal = [comparison(random, COUNTERS) for _ in range(random.randint(2, 3))]
        self.options, self.files, self.plans_by = ["--keep-noops"], task.files(), Counter()
        layer, edges = {task.start: Counter([0])}, {}
        for length in range(DEPTH + 1):
            following = {}
            for state, costs in layer.items():
                if all(task.holds(part, state, {}) for part in task.goal):
                    self.plans_by.update({(length, cost): walks for cost, walks in costs.items()})
                if state not in edges:
                    edges[state] = [step for a in actions for o in OBJECTS if (step := task.step(a, o, state))]
                for target, price in edges[state]:
                    following.setdefault(target, Counter()).update({c + int(price): n for c, n in costs.items()})
            layer = following
            if len(edges) + len(layer) > 800 or self.plans_by and length < 4:
                raise Unsuitable
        if not self.plans_by and random.random() < 0.9:
            raise Unsuitable

    def count(self, length: int, cost: int = 3 * DEPTH) -> int:
        return sum(walks for (steps, spent), walks in self.plans_by.items() if steps <= length and spent <= cost)


class Repetition(support.TestCase):
    def test_bounds_lose_no_plan(self):
        for seed, random in seeds("repetition", 20):
            case = CounterCase.draw(random)
            shortest = min((length for length, _ in case.plans_by), default=DEPTH)
            cheapest = min((cost for _, cost in case.plans_by), default=DEPTH + 1)
            script = []
            for length in range(shortest - 1, min(shortest + 2, DEPTH) + 1):
                script.append(Exchange(f"horizon {length}", with_keys(horizon=length)))
                script.append(Exchange("exists", with_keys(exists=case.count(length) > 0)))
                script.append(Exchange("count", with_keys(count=str(case.count(length)))))
            if case.plans_by:
                script.append(Exchange("horizon +0", with_keys(horizon=shortest)))
            # Each step costs at least 1, so no longer plan is cheaper.
            if cheapest <= DEPTH:
                script.append(Exchange(f"assert cheapest = {cheapest}", with_keys(holds=True)))
                script.append(Exchange(f"count cost <= {cheapest}", with_keys(count=str(case.count(shortest, cheapest)))))
            play(self.folder, seed, case, "0", script, ("ddnnf", "auto", "auto", "ddnnf"))
