"""Random queries of the whole language, each as text and as the set of walks that satisfy it."""

import operator
from collections import defaultdict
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


def in_range(atom: Pattern, first: int | None, last: int | None) -> Query:
    def holds(table: WalkTable) -> int:
        end = max(first or 0, table.horizon) if last is None else last
        return union(table.at(atom.facts, atom.names, time) for time in range(first or 0, end + 1))

    ends = ("" if end is None else str(end) for end in (first, last))
    return Query(f"{atom.text}@{'..'.join(ends)}", holds)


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


def by_uses(table: WalkTable, operators: Pattern) -> dict[int, int]:
    groups = defaultdict(int)
    for steps, bit in table.bits.items():
        groups[sum(step in operators.names for step in steps)] |= bit
    return groups


def uses(operators: Pattern, sign: str, limit: int) -> Query:
    def holds(table: WalkTable) -> int:
        groups = by_uses(table, operators).items()
        return union(walks for count, walks in groups if COMPARISONS[sign](count, limit))

    return Query(f"uses {operators.text} {sign} {limit}", holds, AND)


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

    def bare_name(self, facts: bool, symbol: str, arguments: list[str]) -> Pattern | None:
        """Of the atom's action or predicate, or of one of an operator's objects."""
        if not facts and arguments and self.chance(0.5):
            name = self.random.choice(arguments)
            is_taken = name in self.symbols[True] | self.symbols[False]
            names = [atom for atom in self.names[False] if name in words(atom)[1:]]
            return Pattern("obj:" * (is_taken or self.chance(0.3)) + name, False, names)
        names = [atom for atom in self.names[facts] if words(atom)[0] == symbol]
        if f"({symbol})" in names:
            return None
        prefix = ("fact:" if facts else "op:") * (symbol in self.symbols[not facts])
        return Pattern(prefix + symbol, facts, names)

    def pattern(self, facts: bool | None = None, wildcards: float = 0.15) -> Pattern:
        facts = self.chance(0.45) if facts is None else facts
        names = self.chance(0.85) and self.telling[facts] or self.names[facts]
        symbol, *arguments = words(self.random.choice(names))
        if self.chance(wildcards) and (bare := self.bare_name(facts, symbol, arguments)):
            return bare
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
        if self.chance(0.35):
            return self.range(atom)
        return at_step(atom, self.random.randint(first, self.table.horizon + 1))

    def range(self, atom: Pattern) -> Query:
        first, last = sorted(self.random.randint(0 if atom.facts else 1, self.table.horizon + 1) for _ in range(2))
        return in_range(atom, *self.random.choice(((first, last), (None, last), (None, last), (first, None))))

    def bound_on_uses(self) -> Query:
        operators = self.pattern(False, wildcards=0.6)
        limit = self.random.choice(list(by_uses(self.table, operators)) or [1])
        sign = self.random.choice([*COMPARISONS, "<=", "<="])
        return uses(operators, sign, limit + self.chance(0.15))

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
        form = self.random.choices(("atom", "before", "states", "bound", "uses"), (5, 2, 2, 2, 2))[0]
        if form == "uses":
            return self.bound_on_uses()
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
