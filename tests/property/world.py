"""The meaning of a ground task, by brute force: every state, and every step between states.

A state is an integer with a bit for each fact. Conditions are Python expressions over a state `s`.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction

Test = Callable[[int], object]


def test_of(expression: str) -> Test:
    return eval(f"lambda s: {expression}")


def all_of(expressions) -> str:
    return "(" + (" and ".join(expressions) or "True") + ")"


def any_of(expressions) -> str:
    return "(" + (" or ".join(expressions) or "False") + ")"


@dataclass
class Effect:
    condition: Test
    adds: int = 0
    deletes: int = 0
    cost: Fraction | int = 0


@dataclass
class Operator:
    name: str
    precondition: Test
    effects: list[Effect]
    idle: bool | None  # None where the definition can be read both ways


@dataclass
class World:
    facts: dict[str, int]  # every well-typed atom, and its bit
    operators: list[Operator]  # every well-typed one
    strata: list[list[tuple[int, Test]]]  # the rules for derived facts, lowest first
    start: int

    def __post_init__(self):
        self.derived = sum({head for stratum in self.strata for head, _ in stratum})
        self.closures: dict[int, int] = {}
        self.start = self.with_derived(self.start)

    def with_derived(self, state: int) -> int:
        basic = state = state & ~self.derived
        if basic not in self.closures:
            for stratum in self.strata:
                while new := {head for head, body in stratum if not state & head and body(state)}:
                    state |= sum(new)
            self.closures[basic] = state
        return self.closures[basic]

    def apply(self, operator: Operator, state: int) -> tuple[int, Fraction | int]:
        """The next state and the step's cost."""
        adds = deletes = cost = 0
        for effect in operator.effects:
            if effect.condition(state):
                adds |= effect.adds
                deletes |= effect.deletes
                cost += effect.cost
        return self.with_derived(state & ~deletes | adds), cost


@dataclass(frozen=True)
class Walk:
    steps: tuple[str, ...]
    states: tuple[int, ...]
    cost: Fraction | int


class Unsuitable(Exception):
    """The task is too large for brute force, or too small to tell anything."""


class Graph:
    """The reachable states, in breadth-first order."""

    def __init__(self, world: World, keep_idle: bool, most_states: int):
        self.world = world
        operators = [op for op in world.operators if keep_idle or not op.idle]
        self.depth = {world.start: 0}
        self.edges: dict[int, list[tuple[str, int, Fraction | int]]] = {}
        queue = [world.start]
        for state in queue:
            self.edges[state] = [
                (op.name, *world.apply(op, state)) for op in operators if op.precondition(state)
            ]
            for _, target, _ in self.edges[state]:
                if target not in self.depth:
                    self.depth[target] = self.depth[state] + 1
                    queue.append(target)
            if len(queue) > most_states:
                raise Unsuitable
        self.applicable = {name for edges in self.edges.values() for name, _, _ in edges}

    def has_doubtful_idler(self) -> bool:
        """Whether some operator changes nothing, though its text does not plainly show it."""
        moving = {name for s, edges in self.edges.items() for name, to, _ in edges if to != s}
        doubtful = {op.name for op in self.world.operators if op.idle is None}
        return bool(doubtful & self.applicable - moving)

    def distances_to(self, goal: Test) -> dict[int, int]:
        sources: dict[int, list[int]] = {state: [] for state in self.edges}
        for state, edges in self.edges.items():
            for _, target, _ in edges:
                sources[target].append(state)
        queue = [state for state in self.edges if goal(state)]
        distance = dict.fromkeys(queue, 0)
        for state in queue:
            for source in sources[state]:
                if source not in distance:
                    distance[source] = distance[state] + 1
                    queue.append(source)
        return distance

    def lengths(self, goal: Test, horizon: int, without: str = "") -> list[int]:
        """How many plans have each length, among those that lack one operator."""
        counts = []
        layer = {self.world.start: 1}
        for _ in range(horizon + 1):
            counts.append(sum(ways for state, ways in layer.items() if goal(state)))
            previous, layer = layer, {}
            for state, ways in previous.items():
                for name, target, _ in self.edges[state]:
                    if name != without:
                        layer[target] = layer.get(target, 0) + ways
        return counts

    def plans(self, goal: Test, horizon: int) -> Iterator[Walk]:
        distance = self.distances_to(goal)
        stack = [Walk((), (self.world.start,), 0)]
        while stack:
            walk = stack.pop()
            if goal(walk.states[-1]):
                yield walk
            for name, target, cost in self.edges[walk.states[-1]]:
                if len(walk.steps) + distance.get(target, horizon) < horizon:
                    stack.append(
                        Walk((*walk.steps, name), (*walk.states, target), walk.cost + cost)
                    )
