"""Which atoms hold in which walks. A set of walks is an integer with a bit for each."""

from collections import defaultdict
from collections.abc import Iterable
from functools import reduce
from operator import or_

from world import Walk, World


def union(sets: Iterable[int]) -> int:
    return reduce(or_, sets, 0)


class WalkTable:
    def __init__(self, world: World, walks: Iterable[Walk], horizon: int):
        self.world = world
        self.walks = list(walks)
        self.horizon = horizon
        self.all = (1 << len(self.walks)) - 1
        self.bits = {walk.steps: 1 << index for index, walk in enumerate(self.walks)}
        self.by_length = [0] * (horizon + 1)
        self.by_cost = defaultdict(int)
        self.by_step = [defaultdict(int) for _ in range(horizon + 1)]
        by_state = [defaultdict(int) for _ in range(horizon + 1)]
        for walk, bit in zip(self.walks, self.bits.values()):
            self.by_length[len(walk.steps)] |= bit
            self.by_cost[walk.cost] |= bit
            for time, name in enumerate(walk.steps, 1):
                self.by_step[time][name] |= bit
            for time in range(horizon + 1):
                by_state[time][walk.states[min(time, len(walk.steps))]] |= bit
        self.by_last_state = by_state[-1]
        self.by_fact = [
            {
                name: union(walks for state, walks in states.items() if state & bit)
                for name, bit in world.facts.items()
            }
            for states in by_state
        ]

    def at(self, facts: bool, names: Iterable[str], time: int) -> int:
        """The walks with one of the operators as that step, or one of the facts in that state."""
        if facts:
            return union(self.by_fact[min(time, self.horizon)][name] for name in names)
        return union(self.by_step[time].get(name, 0) for name in names if time <= self.horizon)

    def until(self, facts: bool, names: Iterable[str], last: int) -> int:
        return union(self.at(facts, names, time) for time in range(last + 1))

    def within(self, horizon: int) -> int:
        return union(self.by_length[: horizon + 1])

    def ending_in(self, test) -> int:
        return union(walks for state, walks in self.by_last_state.items() if test(state))

    def shortest(self, walks: int) -> int | None:
        return next((n for n, those in enumerate(self.by_length) if those & walks), None)

    def atoms(self, facts: bool, timed: bool, horizon: int) -> dict[str, int]:
        """Every atom that a listing of this kind may show, and the walks in which it holds."""
        names = self.world.facts if facts else [op.name for op in self.world.operators]
        if timed:
            times = range(1, horizon + 1)
            return {f"{name}@{t}": self.at(facts, [name], t) for name in names for t in times}
        if facts:
            names = [name for name in names if not self.world.facts[name] & self.world.start]
        return {name: self.until(facts, [name], horizon) for name in names}


def facets(atoms: dict[str, int], plans: int) -> dict[str, int]:
    return {atom: walks for atom, walks in atoms.items() if 0 != walks & plans != plans}
