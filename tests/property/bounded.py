"""A navigator that also moves the cost bound, and what brute force says about costs."""

import heapq
from collections import Counter
from fractions import Fraction
from random import Random

from cases import Case, random_case
from navigator import Navigator, common
from trial import Exchange, expect
from walks import union
from world import Walk


def case_with_costs(random: Random, family: str) -> Case:
    """Mostly one whose steps differ in cost."""
    while True:
        case = random_case(random, family)
        costs = {cost for edges in case.graph.edges.values() for _, _, cost in edges}
        if len(costs) > 1 or random.random() < 0.1:
            return case


def replayed(case: Case, steps: list[str]) -> Walk:
    states, total = [case.world.start], 0
    for step in steps:
        taken = [edge for edge in case.graph.edges[states[-1]] if edge[0] == step]
        assert taken, f"{step} cannot be taken in {steps}"
        states.append(taken[0][1])
        total += taken[0][2]
    return Walk(tuple(steps), tuple(states), total)


def cheapest_costs(case: Case, wanted: int) -> list[Fraction]:
    """Dijkstra's algorithm, in which each state may be left `wanted` times."""
    queue, visits, costs = [(0, case.world.start)], Counter(), []
    while queue and len(costs) < wanted:
        spent, state = heapq.heappop(queue)
        visits[state] += 1
        if visits[state] <= wanted:
            costs += [spent] * case.goal(state)
            for _, target, cost in case.graph.edges[state]:
                heapq.heappush(queue, (spent + cost, target))
    return costs


def lengths_within(case: Case, most: Fraction) -> dict[int, int] | None:
    """How many plans of each length cost at most that much. None if they are endless."""
    left = {state: 0 for state in case.distance if case.goal(state)}
    changed = True
    while changed:
        changed = False
        for state in case.distance:
            for _, target, cost in case.graph.edges[state]:
                if target in left and (state not in left or left[target] + cost < left[state]):
                    left[state], changed = left[target] + cost, True
    lengths, seen, time = {}, set(), 0
    layer = Counter({(case.world.start, 0): 1} if left.get(case.world.start, most + 1) <= most else {})
    while layer:
        seen |= set(layer)
        if time >= len(seen):  # so a walk has met a state twice at one cost
            return None
        if plans := sum(n for (state, _), n in layer.items() if case.goal(state)):
            lengths[time] = plans
        previous, layer, time = layer, Counter(), time + 1
        for (state, spent), walks in previous.items():
            for _, target, cost in case.graph.edges[state]:
                if target in left and spent + cost + left[target] <= most:
                    layer[target, spent + cost] += walks
    return lengths


def decimal(number: Fraction) -> str:
    return f"{float(number):.6f}".rstrip("0").rstrip(".")


def random_bound(random: Random, case: Case, near: list[Fraction]) -> tuple[str, Fraction]:
    """A bound in any of its three spellings, and what it comes to."""
    cheapest = (cheapest_costs(case, 1) or [0])[0]
    form = random.choice("C+x")
    if form == "x":
        factor = random.choice(("1", "1.2", "1.5", "1.75"))
        return "x" + factor, cheapest * Fraction(factor)
    most = random.choice(near or [2]) + random.choice((0, 0, Fraction(1, 8)))
    if form == "+" and most >= cheapest:
        return "+" + decimal(most - cheapest), most
    return decimal(most), most


class BoundedNavigator(Navigator):
    most: Fraction | None = None

    def affordable(self, most: Fraction | None) -> int:
        by_cost = self.table.by_cost.items()
        return union(walks for cost, walks in by_cost if most is None or cost <= most)

    def plans_within(self, horizon: int) -> int:
        return super().plans_within(horizon) & self.affordable(self.most)

    def refusal(self, command: str, candidates: int) -> Exchange:
        return Exchange(command, lambda a: expect("the kind", a["error_kind"], "refused"), refused=True)

    def set_bound(self) -> Exchange:
        text, most = random_bound(self.random, self.case, list(self.table.by_cost))
        if self.maker.chance(0.15):
            text, most = "none", None
        left = self.table.within(self.horizon) & self.affordable(most)
        tighter = most is not None and (self.most is None or most < self.most)
        if self.route and tighter and not common(left, (entry.plans for entry in self.route)):
            return self.refusal(f"max-cost {text}", 0)
        self.most = most
        return self.moved(f"max-cost {text}")

    def edit(self) -> Exchange:
        return self.set_bound() if self.maker.chance(0.35) else super().edit()

    def walks(self, plans: int) -> list[Walk]:
        return [walk for index, walk in enumerate(self.table.walks) if plans >> index & 1]
