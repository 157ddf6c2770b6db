"""Random queries of the whole language, each as text and as the set of walks that satisfy it."""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from random import Random

from cases import Case
from walks import WalkTable, union

OR, AND, TIGHTEST = range(3)
COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    ">=": operator.ge,
    ">": operator.gt,
}


@dataclass(frozen=True)
class Pattern:
    text: str
    facts: bool
    names: list[str]  # the atoms that it matches


@dataclass(frozen=True)
class Query:
    text: str
    # Takes a table, and inside `sometime` and `always` also the number of a state.
    holds: Callable[..., int]
    binding: int = TIGHTEST

    def operand(self, binding: int) -> str:
        return self.text if self.binding >= binding else f"[{self.text}]"


def negation(query: Query) -> Query:
    return Query("!" + query.operand(TIGHTEST), lambda t, *now: t.all & ~query.holds(t, *now))


def joined(binding: int, left: Query, right: Query) -> Query:
    sign, combine = ("&", operator.and_) if binding == AND else ("|", operator.or_)
    text = f"{left.operand(binding)} {sign} {right.operand(binding)}"
    return Query(text, lambda *where: combine(left.holds(*where), right.holds(*where)), binding)


def occurs(atom: Pattern) -> Query:
    return Query(atom.text, lambda table: table.until(atom.facts, atom.names, table.horizon))


def at_step(atom: Pattern, time: int) -> Query:
    return Query(f"{atom.text}@{time}", lambda table: table.at(atom.facts, atom.names, time))


def at_end(atom: Pattern) -> Query:
    def holds(table: WalkTable) -> int:
        lengths = enumerate(table.by_length)
        return union(walks & table.at(atom.facts, atom.names, n) for n, walks in lengths)

    return Query(f"{atom.text}@end", holds)


def now(atom: Pattern) -> Query:
    offset = 0 if atom.facts else 1
    return Query(atom.text, lambda table, time: table.at(atom.facts, atom.names, time + offset))


def before(first: Pattern, second: Pattern) -> Query:
    def holds(table: WalkTable) -> int:
        return occurs(second).holds(table) & union(
            table.at(first.facts, first.names, time)
            & ~table.until(second.facts, second.names, time)
            for time in range(table.horizon + 1)
        )

    return Query(f"{first.text} before {second.text}", holds, AND)


def sometime(formula: Query) -> Query:
    def holds(table: WalkTable) -> int:
        times = range(table.horizon + 1)
        return union(formula.holds(table, time) & union(table.by_length[time:]) for time in times)

    return Query(f"sometime [{formula.text}]", holds)


def always(formula: Query) -> Query:
    return Query(f"always [{formula.text}]", negation(sometime(negation(formula))).holds)


def bound(quantity: str, sign: str, limit: Fraction) -> Query:
    def holds(table: WalkTable) -> int:
        groups = table.by_cost.items() if quantity == "cost" else enumerate(table.by_length)
        return union(walks for value, walks in groups if COMPARISONS[sign](value, limit))

    return Query(f"{quantity} {sign} {float(limit):g}", holds, AND)


def words(atom: str) -> list[str]:
    return atom[1:-1].split()


def matches(pattern: list[str], atom: str) -> bool:
    return len(pattern) == len(words(atom)) and all(
        wanted in ("*", word) for wanted, word in zip(pattern, words(atom))
    )


class QueryMaker:
    """Prefers atoms that tell the table's plans apart, but draws from all well-typed ones."""

    def __init__(self, random: Random, case: Case, table: WalkTable):
        self.random = random
        self.table = table
        self.names = {True: list(case.world.facts), False: [op.name for op in case.world.operators]}
        self.symbols = {facts: {words(n)[0] for n in names} for facts, names in self.names.items()}
        self.telling = {
            facts: [
                name
                for name in names
                if any(
                    0 != table.at(facts, [name], t) != table.all for t in range(table.horizon + 1)
                )
            ]
            for facts, names in self.names.items()
        }

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def spelt(self, facts: bool, pattern: list[str]) -> Pattern:
        names = [name for name in self.names[facts] if matches(pattern, name)]
        text = f"({' '.join(pattern)})"
        if pattern[0] in self.symbols[not facts] or self.chance(0.05):
            text = ("fact:" if facts else "op:") + text
        elif len(pattern) == 1 and self.chance(0.5):
            text = pattern[0]
        return Pattern(text.upper() if self.chance(0.05) else text, facts, names)

    def pattern(self, facts: bool | None = None, wildcards: float = 0.15) -> Pattern:
        facts = self.chance(0.45) if facts is None else facts
        names = self.chance(0.85) and self.telling[facts] or self.names[facts]
        symbol, *arguments = words(self.random.choice(names))
        return self.spelt(
            facts, [symbol, *("*" if self.chance(wildcards) else a for a in arguments)]
        )

    def atom(self, wildcards: float = 0.15) -> Query:
        atom = self.pattern(wildcards=wildcards)
        if self.chance(0.5):
            return occurs(atom)
        if self.chance(0.25):
            return at_end(atom)
        first = 0 if atom.facts else 1
        return at_step(atom, self.random.randint(first, self.table.horizon + 1))

    def comparison(self) -> Query:
        sign = self.random.choice(list(COMPARISONS))
        if self.chance(0.4):
            return bound("length", sign, max(0, self.table.horizon - self.random.randint(-1, 3)))
        cost = self.random.choice(list(self.table.by_cost) or [2])
        return bound("cost", sign, cost + self.random.choice((0, 0, 0, 1, Fraction(1, 8))))

    def combination(self, depth: int, leaf: Callable[[], Query]) -> Query:
        if depth == 0 or self.chance(0.3):
            query = leaf()
        else:
            left, right = (self.combination(depth - 1, leaf) for _ in range(2))
            query = joined(self.random.choice((AND, OR)), left, right)
        return negation(query) if self.chance(0.25) else query

    def primitive(self) -> Query:
        form = self.random.choices(("atom", "before", "states", "bound"), (5, 2, 2, 2))[0]
        if form == "before":
            return before(self.pattern(), self.pattern())
        if form == "states":
            formula = self.combination(2, lambda: now(self.pattern()))
            return self.random.choice((sometime, always))(formula)
        return self.atom() if form == "atom" else self.comparison()

    def query(self, plans: int) -> Query:
        """Mostly one that holds for some of the plans and not for all."""
        for _ in range(5):
            query = self.combination(self.random.choice((0, 0, 1, 2)), self.primitive)
            if 0 != query.holds(self.table) & plans != plans or self.chance(0.15):
                break
        return query
