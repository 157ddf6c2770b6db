"""Random tasks with numbers, durations and trajectory constraints, and their meaning by brute force.

Nothing is grounded or compiled: a step interprets its action's text, one end after the other, and a
constraint is decided on the whole list of a plan's states.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import groupby
from random import Random
from types import SimpleNamespace

from lifted import substituted, tree, written
from queries import COMPARISONS
from world import Unsuitable, Walk

OBJECTS = ("a", "b")
PREDICATES = {"p": 1, "q": 1, "r": 0}
FUNCTIONS = {"f": 1, "g": 0, "fixed": 1}  # no action changes the last
NUMBERS = ("0", "1", "1", "2", "2", "3", "0.5", "-1", "3000000000")
UPDATES = ("increase", "increase", "decrease", "assign", "assign", "scale-up", "scale-down")
MODALITIES = ("always", "sometime", "at-most-once", "sometime-before", "sometime-after", "at end")
ARITHMETIC = {
    "+": lambda a, b: a + b,
    "-": lambda a, b: a - b,
    "*": lambda a, b: a * b,
    "/": lambda a, b: a / b if b else None,
}
UNDEFINED = 0.5
OPERATION_OF = dict(zip(("increase", "decrease", "scale-up", "scale-down"), ARITHMETIC.values()))


def ground(symbols: dict[str, int]) -> list[str]:
    return [
        written([name, *[each] * arity])
        for name, arity in symbols.items()
        for each in OBJECTS[: 1 + arity]
    ]


class Author:
    def __init__(self, random: Random, numeric: bool):
        self.random, self.numeric = random, numeric

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def atom(self, terms: tuple, symbols: dict[str, int]) -> list:
        name = self.random.choice(list(symbols))
        return [name, *self.random.choices(terms, k=symbols[name])]

    def quantity(self, terms: tuple, depth: int, timed: bool = False) -> list | str:
        if depth and self.chance(0.35):
            parts = [self.quantity(terms, depth - 1, timed) for _ in range(2)]
            return [self.random.choice("++--*/"), *parts]
        if timed and self.chance(0.2):
            return "?duration"
        return self.atom(terms, FUNCTIONS) if self.chance(0.45) else self.random.choice(NUMBERS)

    def comparison(self, terms: tuple, timed: bool = False) -> list:
        left = self.atom(terms, FUNCTIONS) if self.chance(0.7) else ["+", ["g"], ["f", terms[0]]]
        return [self.random.choice(list(COMPARISONS)), left, self.quantity(terms, 1, timed)]

    def condition(self, terms: tuple, depth: int, timed: bool = False, derived: bool = True) -> list:
        if depth and self.chance(0.3):
            if self.chance(0.4):
                body = self.condition((*terms, "?z"), depth - 1, timed, derived)
                return [self.random.choice(("exists", "forall")), ["?z"], body]
            parts = [self.condition(terms, depth - 1, timed, derived) for _ in range(2)]
            return [self.random.choice(("or", "or", "imply")), *parts]
        if self.numeric and self.chance(0.4):
            leaf = self.comparison(terms, timed)
        else:
            leaf = self.atom(terms, PREDICATES | {"d": 1} if derived else PREDICATES)
        return ["not", leaf] if self.chance(0.35) else leaf

    def effect(self, terms: tuple, timed: bool) -> list:
        if "?y" not in terms and self.chance(0.12):
            return ["forall", ["?y"], self.effect((*terms, "?y", "?y"), timed)]
        if self.chance(0.2):
            return ["when", self.condition(terms, 0, timed), self.effect(terms, timed)]
        if self.numeric and self.chance(0.45):
            target = self.atom(terms, {"f": 1, "g": 0})
            return [self.random.choice(UPDATES), target, self.quantity(terms, 1, timed)]
        atom = self.atom(terms, PREDICATES)
        return ["not", atom] if self.chance(0.4) else atom

    def amount(self, terms: tuple) -> list | str:
        """Never negative."""
        factor = self.atom(terms, FUNCTIONS)
        varies = self.numeric and self.chance(0.3)
        return ["*", factor, factor] if varies else self.random.choice(("0", "1", "2", "1.5"))

    def constraint(self) -> list:
        terms = ("?w", "?w", *OBJECTS) if self.chance(0.3) else OBJECTS
        modality = self.random.choice(MODALITIES)
        parts = [self.condition(terms, 1) for _ in range(1 + modality.startswith("sometime-"))]
        constraint = [*modality.split(), *parts]
        return ["forall", ["?w"], constraint] if "?w" in terms else constraint


@dataclass
class Action:
    name: str
    duration: list | str | None
    # Each as (time, formula); an instantaneous action has everything "at start".
    conditions: list[tuple[str, list]]
    effects: list[tuple[str, list]]

    def text(self) -> str:
        def parts(timed: list) -> list:
            return ["and", *([t, part] if self.duration else part for t, part in timed)]

        head = [":action", self.name, ":parameters", ["?x"], "\n    :precondition"]
        if self.duration:
            head = [":durative-action", *head[1:4], ":duration", ["=", "?duration", self.duration]]
            head.append("\n    :condition")
        return written([*head, parts(self.conditions), "\n    :effect", parts(self.effects)])


@dataclass(frozen=True)
class State:
    facts: frozenset[str]  # the basic ones
    values: frozenset[tuple[str, Fraction]]


@dataclass
class TimedTask:
    actions: list[Action]
    rule: list  # for (d ?x)
    start: State
    metric: str | None
    goal: list = field(default_factory=list)
    constraints: list = field(default_factory=list)

    def files(self) -> dict[str, str]:
        signatures = [[name, *["?v"] * arity] for name, arity in (PREDICATES | {"d": 1}).items()]
        functions = [[name, *["?v"] * arity] for name, arity in (FUNCTIONS | {"spent": 0}).items()]
        domain = [
            "(:requirements :adl :derived-predicates :fluents :durative-actions :constraints)",
            *map(written, [[":constants", *OBJECTS], [":predicates", *signatures]]),
            *map(written, [[":functions", *functions], [":derived", ["d", "?x"], self.rule]]),
            *(action.text() for action in self.actions),
        ]
        values = [f"(= {term} {float(value):.1f})" for term, value in sorted(self.start.values)]
        problem = [
            "(:domain random)",
            written([":init", *sorted(self.start.facts), *values, "(= (spent) 0)"]),
            written([":goal", ["and", *self.goal]]),
            written([":constraints", ["and", *self.constraints]]),
            f"(:metric minimize {self.metric})" if self.metric else "",
        ]
        return {
            f"{kind}.pddl": f"(define ({kind} random)\n  " + "\n  ".join(sections) + ")\n"
            for kind, sections in (("domain", domain), ("problem", problem))
        }

    def value(self, quantity: list | str, state: State, binding: dict) -> Fraction | None:
        if isinstance(quantity, str):
            return Fraction(binding.get(quantity, quantity))
        if quantity[0] not in ARITHMETIC:
            return dict(state.values).get(substituted(quantity, binding))
        parts = [self.value(part, state, binding) for part in quantity[1:]]
        return None if None in parts else ARITHMETIC[quantity[0]](*parts)

    def truth(self, formula: list, state: State, binding: dict) -> float:
        """In Kleene's logic: 0, UNDEFINED or 1."""
        head, *parts = formula
        if head in ("exists", "forall"):
            each = (self.truth(parts[1], state, binding | {parts[0][0]: o}) for o in OBJECTS)
            return max(each) if head == "exists" else min(each)
        if head in ("not", "or", "imply"):
            first, *others = (self.truth(part, state, binding) for part in parts)
            return max([first if head == "or" else 1 - first, *others])
        if head in COMPARISONS:
            sides = [self.value(part, state, binding) for part in parts]
            return UNDEFINED if None in sides else COMPARISONS[head](*sides)
        if head == "d":
            return self.holds(self.rule, state, {"?x": binding.get(parts[0], parts[0])})
        return substituted(formula, binding) in state.facts

    def holds(self, formula: list, state: State, binding: dict) -> bool:
        return self.truth(formula, state, binding) == 1

    def changes(self, effect: list, state: State, binding: dict, outer: float = 1) -> Iterator[tuple]:
        """Each as (what, to which atom or function, by how much). Nested conditions are conjoined."""
        head, *parts = effect
        if head == "forall":
            for each in OBJECTS:
                yield from self.changes(parts[1], state, binding | {parts[0][0]: each}, outer)
        elif head == "when":
            if truth := min(outer, self.truth(parts[0], state, binding)):
                yield from self.changes(parts[1], state, binding, truth)
        elif outer == UNDEFINED:
            yield "undefined", None, None
        elif head in UPDATES:
            yield head, substituted(parts[0], binding), self.value(parts[1], state, binding)
        elif head == "not":
            yield "delete", substituted(parts[0], binding), None
        else:
            yield "add", substituted(effect, binding), None

    def after(self, effects: list, state: State, binding: dict) -> tuple[State, Fraction] | None:
        """The state after effects that happen at once, and what they spend."""
        changes = [change for effect in effects for change in self.changes(effect, state, binding)]
        if any(what == "undefined" for what, _, _ in changes):
            return None
        facts = state.facts - {atom for what, atom, _ in changes if what == "delete"}
        facts |= {atom for what, atom, _ in changes if what == "add"}
        updates, values = defaultdict(list), dict(state.values) | {"(spent)": Fraction(0)}
        for what, term, amount in changes:
            if what in UPDATES:
                updates[term].append((what, amount))
        for term, group in updates.items():
            kinds = {what for what, _ in group}
            agree = kinds == {"assign"} and len(set(group)) == 1
            if len(group) > 1 and not agree and not kinds <= {"increase", "decrease"}:
                return None
            for what, amount in group:
                if amount is None or what != "assign" and values.get(term) is None:
                    return None
                values[term] = amount if what == "assign" else OPERATION_OF[what](values[term], amount)
        spent = values.pop("(spent)")
        return None if None in values.values() else (State(facts, frozenset(values.items())), spent)

    def half(self, action: Action, times: tuple, state: State, binding: dict) -> tuple[State, Fraction] | None:
        if not all(self.holds(c, state, binding) for t, c in action.conditions if t in times):
            return None
        return self.after([e for t, e in action.effects if t in times], state, binding)

    def halves(self, action: Action, argument: str, state: State) -> tuple[State, State, Fraction, Fraction] | None:
        """The states after the start and after the end, what both spend, and the duration."""
        duration = self.value(action.duration or "0", state, {"?x": argument})
        if duration is None or duration < 0:
            return None
        binding = {"?x": argument, "?duration": duration}
        first = self.half(action, ("at start",), state, binding)
        second = first and self.half(action, ("over all", "at end"), first[0], binding)
        return second and (first[0], second[0], first[1] + second[1], duration)

    def step(self, action: Action, argument: str, state: State) -> tuple[State, Fraction] | None:
        if not (result := self.halves(action, argument, state)):
            return None
        _, state, spent, duration = result
        if self.metric == "(spent)":
            return state, spent
        return state, duration if any(each.duration for each in self.actions) else 1

    def keeps(self, constraint: list, states: list[State], binding: dict) -> bool:
        head = constraint[0]
        if head == "forall":
            return all(self.keeps(constraint[2], states, {"?w": each}) for each in OBJECTS)
        first, second = (
            [self.holds(part, state, binding) for state in states]
            for part in (constraint[1 + (head == "at")], constraint[-1])
        )
        times = [time for time, holds in enumerate(first) if holds]
        return {
            "at": first[-1],
            "always": all(first),
            "sometime": any(first),
            "at-most-once": sum(holds for holds, _ in groupby(first)) <= 1,
            "sometime-before": all(any(second[:time]) for time in times),
            "sometime-after": all(any(second[time:]) for time in times),
        }[head]


def random_task(author: Author, durative: bool) -> TimedTask:
    random, terms = author.random, ("?x", "?x", "?x", *OBJECTS)
    metric = random.choice((None, "(spent)", "(total-time)"))
    actions = []
    for name in ("go", "put", "mix")[: random.randint(2, 3)]:
        timed = durative and (not actions or author.chance(0.85))
        times = ("at start", "over all", "at end") if timed else ("at start",)
        conditions = [
            (random.choice(times), author.condition(terms, 1, timed))
            for _ in range(random.randint(0, 2))
        ]
        effects = [
            (random.choice(times[::2]), author.effect(terms, timed))
            for _ in range(random.randint(1, 3 + timed))
        ]
        if metric == "(spent)":
            charge = ["increase", ["spent"], author.amount(terms)]
            charge = ["when", author.condition(terms, 0), charge] if actions else charge
            effects.append((random.choice(times[::2]), charge))
        duration = author.quantity(terms, 1) if author.numeric and author.chance(0.4) else "2"
        actions.append(Action(name, duration if timed else None, conditions, effects))
    start = State(
        frozenset(atom for atom in ground(PREDICATES) if author.chance(0.4)),
        frozenset(
            (term, Fraction(random.choice(NUMBERS[:-1])))
            for term in ground(FUNCTIONS)
            if author.chance(0.9)
        ),
    )
    rule = author.condition(terms, 1, derived=False)
    if author.numeric:  # so that states keep both fluents
        rule = ["or", rule, ["<", ["+", ["g"], ["f", "?x"]], "-2"]]
    return TimedTask(actions, rule, start, metric)


class ListedCase:
    """A case that has all its `valid` walks, its `files` and its `options` at hand."""

    @classmethod
    def draw(cls, random: Random, **features: bool):
        while True:
            try:
                return cls(random, **features)
            except Unsuitable:
                continue

    def plans(self, _goal: None, horizon: int) -> list[Walk]:
        return [walk for walk in self.valid if len(walk.steps) <= horizon]

    def write(self, folder) -> list[str]:
        for name, text in self.files.items():
            (folder / name).write_text(text)
        return self.options + list(self.files)


class TimedCase(ListedCase):
    """All walks up to a depth. It has what a Navigator asks of a Case and of its graph.

    A state's number has a bit for each fact, and above those its position in `states`.
    """

    def __init__(self, random: Random, numeric: bool, durative: bool, constrained: bool):
        self.author = Author(random, numeric)
        self.task = task = self.choose_task(durative)
        self.suits_sat = not numeric or not durative and task.metric != "(spent)"
        self.options = ["--keep-noops"] + ["--sequential"] * durative
        self.operators = {f"({a.name} {o})": (a, o) for a in task.actions for o in OBJECTS}
        self.bits = {atom: 1 << i for i, atom in enumerate(ground(PREDICATES | {"d": 1}))}
        self.states: dict[int, State] = {}
        self.numbers: dict[State, int] = {}
        self.edges: dict[int, list] = {}
        self.graph, self.goal = self, None
        self.world = SimpleNamespace(
            facts=self.bits,
            operators=[SimpleNamespace(name=name) for name in self.operators],
            start=self.number(task.start),
        )
        self.explore()
        self.applicable = {name for edges in self.edges.values() for name, _, _ in edges}
        self.choose_goal(constrained)
        self.shortest = len(self.valid[0].steps)
        self.files = task.files()

    def choose_task(self, durative: bool) -> TimedTask:
        return random_task(self.author, durative)

    def number(self, state: State) -> int:
        if state not in self.numbers:
            true = (bit for f, bit in self.bits.items() if self.task.holds(tree(f)[0], state, {}))
            self.numbers[state] = sum(true) | len(self.numbers) << len(self.bits)
            self.states[self.numbers[state]] = state
        return self.numbers[state]

    def successors(self, number: int) -> list:
        if number not in self.edges:
            steps = {n: self.task.step(*op, self.states[number]) for n, op in self.operators.items()}
            self.edges[number] = [(n, self.number(s[0]), s[1]) for n, s in steps.items() if s]
        return self.edges[number]

    def explore(self) -> None:
        self.walks = layer = [Walk((), (self.world.start,), 0)]
        self.depth = 0
        while self.depth < 6 and len(layer) < 150:
            layer = [
                Walk((*walk.steps, name), (*walk.states, target), walk.cost + cost)
                for walk in layer
                for name, target, cost in self.successors(walk.states[-1])
            ]
            self.walks, self.depth = self.walks + layer, self.depth + 1
        costs = [Fraction(cost) for edges in self.edges.values() for _, _, cost in edges]
        sizes = [math.prod(v.as_integer_ratio()) for s in self.numbers for _, v in s.values]
        # Costs must be short decimals, which the navigator's queries spell.
        if len(self.states) < 8 or any(100 % cost.denominator or cost > 500 for cost in costs):
            raise Unsuitable
        if any(abs(size) > 10**60 for size in sizes):
            raise Unsuitable

    def choose_goal(self, constrained: bool) -> None:
        author, task = self.author, self.task
        target = self.states[author.random.choice(self.walks[len(self.walks) // 2 :]).states[-1]]
        candidates = (author.condition(OBJECTS, 1) for _ in range(30))
        task.goal = [
            part
            for part in candidates
            if task.holds(part, target, {}) and not task.holds(part, task.start, {})
        ][:2]
        goals = {n for n, s in self.states.items() if all(task.holds(g, s, {}) for g in task.goal)}
        self.valid = [walk for walk in self.walks if walk.states[-1] in goals]
        for _ in range(12 * constrained):
            constraint = author.constraint()
            kept = [
                walk
                for walk in self.valid
                if task.keeps(constraint, self.trajectory(walk), {})
            ]
            if 3 <= len(kept) < len(self.valid) and len(task.constraints) < 3:
                task.constraints.append(constraint)
                self.valid = kept
        if len(self.valid) < 3 or constrained and not task.constraints:
            raise Unsuitable

    def trajectory(self, walk: Walk) -> list[State]:
        """With the state in the middle of each step that takes time."""
        states = [self.task.start]
        for step in walk.steps:
            middle, end, _, duration = self.task.halves(*self.operators[step], states[-1])
            states += [middle, end] if duration else [end]
        return states


def timed_case(random: Random, **features: bool) -> TimedCase:
    return TimedCase.draw(random, **features)
