"""Random tasks with durative actions and timed literals, and their event sequences by brute force.

There are no zones here: each sequence gets a temporal network of its own, with a node for each event.
"""

import re
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import groupby
from random import Random
from types import SimpleNamespace

from lifted import tree, written
from timed import OBJECTS, PREDICATES, Action, Author, ListedCase, State, ground, random_task
from world import Unsuitable, Walk

DURATIONS = ("1", "2", "2", "3", "5", "1.5", "0", ["/", "7", "3"])
RANGES = (("1", "3"), ("2", None), (None, "2"), ("0", "1"))
TIMES = ("0", "1", "2", "2.5", "3", "4", "6")

Arc = tuple[int, int, Fraction, bool]  # the second is at least so much after the first, or more than that


def earliest_times(count: int, arcs: list[Arc]) -> list[Fraction] | None:
    """Node 0 is time 0. None if the network has no solution; otherwise the times as the gaps vanish."""
    times = [(Fraction(0), 0)] * count  # with the number of gaps that come on top
    for _ in range(count + 1):
        before = list(times)
        for first, second, amount, strict in arcs:
            times[second] = max(times[second], (times[first][0] + amount, times[first][1] + strict))
        if times == before:
            return [time for time, _ in times] if times[0] == (0, 0) else None
    return None


@dataclass
class RangedAction(Action):
    bounds: tuple | None = None  # the least and the greatest duration, in place of a fixed one
    early_when: tuple | None = None  # a condition at the start, and its effect at the end

    def text(self) -> str:
        text = super().text()
        if self.bounds:
            bounds = [[sign, "?duration", b] for sign, b in zip((">=", "<="), self.bounds) if b]
            text = text.replace(written(["=", "?duration", self.duration]), written(["and", *bounds]), 1)
        if self.early_when:
            text = text[:-2] + written(["when", ["at start", self.early_when[0]], ["at end", self.early_when[1]]]) + "))"
        return text


@dataclass(frozen=True)
class Running:
    name: str
    node: int
    least: Fraction
    most: Fraction | None
    late_effects: bool  # the condition of `early_when` held


@dataclass(frozen=True)
class Sequence:
    steps: tuple[str, ...]
    states: tuple[State, ...]
    spent: Fraction = Fraction(0)
    running: tuple[Running, ...] = ()
    timed: int = 0  # the timed events so far
    arcs: tuple[Arc, ...] = ()

    def then(self, step: str, after: tuple[State, Fraction], *arcs: Arc, **changes) -> "Sequence":
        node = len(self.states)
        order = (node - 1, node, Fraction(0), node > 1)
        return replace(self, steps=(*self.steps, step), states=(*self.states, after[0]),
                       spent=self.spent + after[1], arcs=(*self.arcs, order, *arcs), **changes)

    def makespan(self) -> Fraction | None:
        times = earliest_times(len(self.states), list(self.arcs))
        own = [node for node, step in enumerate(self.steps, 1) if not step.startswith("at:")]
        return times and times[own[-1] if own else 0]


class EventCase(ListedCase):
    """As a TimedCase. With `sequential`, the sequences in which each start is followed by its end."""

    def __init__(self, random: Random, numeric: bool, windows: bool, constrained: bool = False,
                 sequential: bool = False):
        self.author, self.sequential = Author(random, numeric), sequential
        self.task = random_task(self.author, True)
        self.task.actions = [self.varied(action) for action in self.task.actions[:2 + (not windows)]]
        self.timed = self.random_literals() if windows else []
        self.options = ["--keep-noops"] + ["--sequential"] * sequential
        self.operators = {f"({a.name} {o})": (a, o) for a in self.task.actions for o in OBJECTS}
        self.bits = {atom: 1 << i for i, atom in enumerate(ground(PREDICATES | {"d": 1}))}
        self.numbers: dict[State, int] = {}
        if re.search(r"'scale-|\['\*', \[|\['/', ", str([action.effects for action in self.task.actions])):
            raise Unsuitable  # a search past the horizon could square a value until it passes its limit
        self.explore()
        self.choose_goal(constrained)
        self.valid = [self.walk_of(sequence) for sequence in self.sequences]
        self.makespans = {walk.steps: s.makespan() for walk, s in zip(self.valid, self.sequences)}
        self.depth = max(len(walk.steps) for walk in self.valid) if not sequential else self.depth
        self.graph, self.goal, self.shortest = self, None, min(len(walk.steps) for walk in self.valid)
        self.world = SimpleNamespace(facts=self.bits, start=self.number(self.task.start),
                                     operators=[SimpleNamespace(name=name) for name in self.operators])
        self.applicable = {step for walk in self.valid for step in walk.steps}
        self.edges = {state for walk in self.valid for state in walk.states}
        self.events = sorted(self.applicable - self.operators.keys())
        self.files = self.task.files()
        literals = " ".join(written(["at", time, literal]) for time, group in self.timed for literal in group)
        self.files["problem.pddl"] = self.files["problem.pddl"].replace("(:init", f"(:init {literals}")

    def varied(self, action: Action) -> RangedAction:
        author, varied = self.author, RangedAction(**vars(action))
        if action.duration == "2":
            varied.duration = author.random.choice(DURATIONS[: -1 if self.sequential else None])
        if action.duration and not self.sequential and "?duration" not in str(action) and author.chance(0.3):
            varied.bounds = author.random.choice(RANGES)
        if action.duration and author.chance(0.2):
            varied.early_when = author.atom(("?x",), PREDICATES), author.atom(("?x",), PREDICATES)
        return varied

    def random_literals(self) -> list[tuple[str, list]]:
        author = self.author
        times = sorted(author.random.choices(TIMES, k=author.random.randint(1, 2)), key=Fraction)

        def literal() -> list:
            atom = author.atom(OBJECTS, PREDICATES)
            return ["not", atom] if author.chance(0.5) else atom

        return [(time, [literal() for _ in group]) for time, group in groupby(times)]

    def number(self, state: State) -> int:
        if state not in self.numbers:
            true = (bit for f, bit in self.bits.items() if self.task.holds(tree(f)[0], state, {}))
            self.numbers[state] = sum(true) | len(self.numbers) << len(self.bits)
        return self.numbers[state]

    def binding(self, running: Running) -> dict:
        return {"?x": self.operators[running.name][1], "?duration": running.least}

    def finish(self, running: Running, state: State) -> tuple[State, Fraction] | None:
        action = self.operators[running.name][0]
        late = [("at end", action.early_when[1])] if running.late_effects else []
        return self.task.half(replace(action, effects=action.effects + late), ("over all", "at end"), state,
                              self.binding(running))

    def start(self, sequence: Sequence, name: str) -> Sequence | None:
        (action, argument), state = self.operators[name], sequence.states[-1]
        least, most = (bound and self.task.value(bound, state, {"?x": argument})
                       for bound in action.bounds or [action.duration or "0"] * 2)
        if any(each.name == name for each in sequence.running) or not action.bounds and (least is None or least < 0):
            return None
        held = bool(action.early_when) and self.task.holds(action.early_when[0], state, {"?x": argument})
        running = Running(name, len(sequence.states), least or Fraction(0), most, held)
        if not (begun := self.task.half(action, ("at start",), state, self.binding(running))):
            return None
        if most != 0:
            return sequence.then(name, begun, running=(*sequence.running, running))
        ended = self.finish(running, begun[0])
        return ended and sequence.then(name, (ended[0], begun[1] + ended[1]))

    def end(self, sequence: Sequence, running: Running) -> Sequence | None:
        node = len(sequence.states)
        arcs = [(running.node, node, running.least, False)]
        arcs += [(node, running.node, -running.most, False)] if running.most is not None else []
        ended = self.finish(running, sequence.states[-1])
        return ended and sequence.then(f"end:{running.name}", ended, *arcs,
                                       running=tuple(each for each in sequence.running if each != running))

    def successors(self, sequence: Sequence) -> list[Sequence]:
        found = [self.end(sequence, running) for running in sequence.running]
        if not (self.sequential and sequence.running):
            found += [self.start(sequence, name) for name in self.operators]
            if sequence.timed < len(self.timed):
                (time, literals), node = self.timed[sequence.timed], len(sequence.states)
                arcs = (0, node, Fraction(time), False), (node, 0, -Fraction(time), False)
                after = self.task.after(literals, sequence.states[-1], {})
                found.append(sequence.then(f"at:{time}", after, *arcs, timed=sequence.timed + 1))
        return [each for each in found if each and self.keeps_invariants(each) and each.makespan() is not None]

    def keeps_invariants(self, sequence: Sequence) -> bool:
        return all(self.task.holds(condition, sequence.states[-1], self.binding(running))
                   for running in sequence.running
                   for time, condition in self.operators[running.name][0].conditions if time == "over all")

    def steps_of(self, sequence: Sequence) -> list[int]:
        """The events that are steps, each with the state after it."""
        return [node for node, step in enumerate(sequence.steps, 1) if not (self.sequential and step.startswith("end:"))]

    def explore(self) -> None:
        """Leaves the sequences that are at rest."""
        self.sequences, self.depth = [], 0
        layer = [Sequence((), (self.task.start,))]
        while True:
            self.sequences += [s for s in layer if not s.running and s.timed == len(self.timed)]
            if not layer or self.depth == 7 or len(layer) > 120:
                break
            layer, self.depth = [after for sequence in layer for after in self.successors(sequence)], self.depth + 1
            if self.sequential:
                layer = [after for s in layer for after in (self.successors(s) if s.running else [s])]
        values = [v for s in self.sequences for state in s.states for _, v in state.values]
        if len(self.sequences) < 10 or any(abs(v.numerator * v.denominator) > 10**40 for v in values):
            raise Unsuitable

    def choose_goal(self, constrained: bool) -> None:
        author, task = self.author, self.task
        target = author.random.choice(self.sequences[len(self.sequences) // 2 :]).states[-1]
        candidates = (author.condition(OBJECTS, 1) for _ in range(30))
        task.goal = [part for part in candidates
                     if task.holds(part, target, {}) and not task.holds(part, task.start, {})][:2]
        self.sequences = [s for s in self.sequences if all(task.holds(g, s.states[-1], {}) for g in task.goal)]
        for _ in range(12 * constrained):
            constraint = author.constraint()
            kept = [s for s in self.sequences if task.keeps(constraint, list(s.states), {})]
            if 3 <= len(kept) < len(self.sequences) and len(task.constraints) < 2:
                task.constraints.append(constraint)
                self.sequences = kept
        if len(self.sequences) < 3 or not task.goal or constrained and not task.constraints:
            raise Unsuitable

    def walk_of(self, sequence: Sequence) -> Walk:
        nodes = self.steps_of(sequence)
        states = [sequence.states[node - 1] for node in nodes] + [sequence.states[-1]]
        # An arc from a start to its end has the duration.
        durations = sum(amount for first, second, amount, _ in sequence.arcs if 0 < first < second)
        cost = sequence.spent if self.task.metric == "(spent)" else durations if self.sequential else len(nodes)
        if 100 % Fraction(cost).denominator or cost > 5000:  # the navigator's queries spell short decimals
            raise Unsuitable
        return Walk(tuple(sequence.steps[node - 1] for node in nodes), tuple(map(self.number, states)), cost)
