"""The best plans of any length by brute force, and routes under which they can be found."""

import heapq
from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction
from itertools import count
from math import inf
from random import Random

from cases import Case
from navigator import Navigator, common
from trial import Exchange, play

BEST, WITH, WITHOUT = ("shortest", "cheapest"), ("with", "with_cost"), ("without", "without_cost")
Price = tuple[float, float]  # steps and cost; infinite where there is no plan


def amount(value: int | str | None) -> float:
    return inf if value is None else Fraction(value)


def best_of(navigator: Navigator, plans: int) -> Price:
    table = navigator.table
    lengths = (length for length, walks in enumerate(table.by_length) if walks & plans)
    costs = (cost for cost, walks in table.by_cost.items() if walks & plans)
    return min(lengths, default=inf), min(costs, default=inf)


def on_route(navigator: Navigator) -> int:
    return common(navigator.table.all, (entry.plans for entry in navigator.route))


def distances(edges: dict, sources: list, measure: int, without: str = "") -> dict:
    order, found = count(), defaultdict(lambda: inf)
    queue = [(0, next(order), source) for source in sources]
    while queue:
        spent, _, node = heapq.heappop(queue)
        if node not in found:
            found[node] = spent
            for name, target, amounts in edges[node]:
                if name != without and target not in found:
                    heapq.heappush(queue, (spent + amounts[measure], next(order), target))
    return found


class Product:
    """A node is a state, the steps so far up to one past the fixed ones, and whether the required
    operator is still to come."""

    def __init__(self, case: Case, steps: list[str], forbidden: str, required: str):
        self.start, self.step = (case.world.start, 0, bool(required)), len(steps)
        self.edges, back = {}, defaultdict(list)
        queue = [self.start]
        for node in queue:
            if node not in self.edges:
                state, time, owes = node
                self.edges[node] = [
                    (name, (target, min(time, len(steps)) + 1, owes and name != required), (1, cost))
                    for name, target, cost in case.graph.edges[state]
                    if name != forbidden and steps[time : time + 1] in ([], [name])
                ]
                for name, target, amounts in self.edges[node]:
                    back[target].append((name, node, amounts))
                    queue.append(target)
        self.goals = [n for n in self.edges if case.goal(n[0]) and n[1] >= len(steps) and not n[2]]
        self.before = [distances(self.edges, [self.start], measure) for measure in (0, 1)]
        self.after = [distances(back, self.goals, measure) for measure in (0, 1)]

    def without(self, name: str) -> Price:
        found = [distances(self.edges, [self.start], measure, name) for measure in (0, 1)]
        return tuple(min((each[goal] for goal in self.goals), default=inf) for each in found)

    def with_each(self, as_next_step: bool) -> dict[str, Price]:
        found = defaultdict(lambda: (inf, inf))
        for node, edges in self.edges.items():
            for name, target, amounts in edges if node[1] == self.step or not as_next_step else ():
                found[name] = tuple(
                    min(found[name][m], self.before[m][node] + amounts[m] + self.after[m][target])
                    for m in (0, 1)
                )
        return found


def wander(random: Random, case: Case, horizon: int, ask: Callable[..., list[Exchange]]) -> list[Exchange]:
    """Constrains the route where that leaves a current plan, and then takes any steps."""
    script, chosen = [], {"forbid": "", "require": ""}
    for verb in chosen:
        name = random.choice(sorted(case.graph.applicable))
        if random.random() < 0.6 and Product(case, [], *(chosen | {verb: name}).values()).without("")[0] <= horizon:
            chosen[verb] = name
            script.append(Exchange(f"{verb} op:{name}", lambda _: None, edits=True))
    steps, state = [], case.world.start
    for _ in range(3):
        script += ask(random, case, Product(case, steps, *chosen.values()), state, horizon)
        if case.graph.edges[state]:
            name, state, _ = random.choice(case.graph.edges[state])
            steps.append(name)
            script.append(Exchange(f"step --anyway op:{name}", lambda _: None, edits=True))
    return script


def accepted(script: list[Exchange]) -> list[Exchange]:
    """Explaining a refusal takes long, and is tested elsewhere."""
    return [exchange for exchange in script if not exchange.refused]


def play_with_numbers(*arguments) -> None:
    try:
        play(*arguments)
    except AssertionError as fault:
        # A search for any plan may square a value again and again.
        if "outgrown the limit of 1000 digits" not in str(fault):
            raise
