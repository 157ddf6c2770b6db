"""A model of planscope's route and horizon, which makes random edits and knows their outcome."""

from dataclasses import dataclass
from random import Random

from cases import Case
from queries import Pattern, Query, QueryMaker, at_step, negation, words
from trial import Exchange, expect, with_keys
from walks import WalkTable, union
from world import Test

Route = tuple["Entry", ...]


@dataclass(frozen=True)
class Entry:
    query: Query
    plans: int  # those of the table that satisfy it
    is_step: bool


def common(start: int, sets) -> int:
    for walks in sets:
        start &= walks
    return start


def expect_minimal_conflict(candidates: int, members: list[int]) -> None:
    """No candidate lies in all the member sets, and without any one member some candidate does."""
    assert not common(candidates, members), "the reported conflict is no conflict"
    for index in range(len(members)):
        others = members[:index] + members[index + 1 :]
        assert common(candidates, others), f"member {index + 1} of the conflict is not needed"


def named_entries(route: Route, answer: dict) -> list[Entry]:
    expect(
        "the number of conflicting entries",
        len(answer["conflict"]),
        len(answer["conflict_numbers"]),
    )
    return [route[number - 1] for number in answer["conflict_numbers"]]


class Navigator:
    def __init__(self, random: Random, case: Case, longest: int):
        """The horizon may be set to anything up to `longest`."""
        self.random = random
        self.case = case
        self.table = WalkTable(case.world, case.graph.plans(case.goal, longest), longest)
        self.maker = QueryMaker(random, case, self.table)
        self.horizon = longest
        self.history: list[Route] = [()]
        self.position = 0

    @property
    def route(self) -> Route:
        return self.history[self.position]

    @property
    def plans(self) -> int:
        return self.plans_within(self.horizon)

    @property
    def step_count(self) -> int:
        return sum(entry.is_step for entry in self.route)

    def plans_within(self, horizon: int) -> int:
        return common(self.table.within(horizon), (entry.plans for entry in self.route))

    def horizon_text(self, horizon: int) -> str:
        """A horizon in any of its three spellings."""
        shortest = self.case.shortest
        spellings = [str(horizon)]
        if shortest is not None and horizon >= shortest:
            spellings.append(f"+{horizon - shortest}")
            if shortest:
                spellings.append(f"x{(horizon + 0.5) / shortest:.2f}")
        return self.random.choice(spellings)

    def moved(self, command: str) -> Exchange:
        size = len(self.route)
        return Exchange(
            command, lambda a: expect("the route's length", len(a["route"]), size), True
        )

    def changed(self, command: str, route: Route) -> Exchange:
        self.position += 1
        self.history[self.position :] = [route]
        return self.moved(command)

    def refusal(self, command: str, candidates: int) -> Exchange:
        route = self.route

        def check(answer: dict) -> None:
            expect_minimal_conflict(candidates, [e.plans for e in named_entries(route, answer)])

        return Exchange(command, check, refused=True)

    def extended(self, command: str, query: Query, is_step: bool = False) -> Exchange:
        entry = Entry(query, query.holds(self.table), is_step)
        if not entry.plans & self.plans:
            return self.refusal(command, entry.plans & self.table.within(self.horizon))
        return self.changed(command, (*self.route, entry))

    def constrain(self) -> Exchange:
        # Drawn against all plans at times, so that it clashes with the route and not by itself.
        query = self.maker.query(self.plans if self.maker.chance(0.7) else self.table.all)
        if self.maker.chance(0.6):
            return self.extended(f"require {query.text}", query)
        return self.extended(f"forbid {query.text}", negation(query))

    def next_operators(self) -> list[str]:
        plans, time = self.plans, self.step_count + 1
        return [
            name for name in self.maker.names[False] if self.table.at(False, [name], time) & plans
        ]

    def step(self) -> Exchange:
        names = self.maker.chance(0.8) and self.next_operators() or self.maker.names[False]
        operator = self.maker.spelt(False, words(self.random.choice(names)))
        return self.extended(f"step {operator.text}", at_step(operator, self.step_count + 1), True)

    def drop(self) -> Exchange:
        index = self.random.randrange(len(self.route))
        later = [
            e for e in self.route[index + 1 :] if not (e.is_step and self.route[index].is_step)
        ]
        return self.changed(f"drop {index + 1}", (*self.route[:index], *later))

    def reset(self) -> Exchange:
        return self.changed("reset", ())

    def undo(self) -> Exchange:
        self.position -= 1
        return self.moved("undo")

    def redo(self) -> Exchange:
        self.position += 1
        return self.moved("redo")

    def set_horizon(self) -> Exchange:
        horizon = max(0, self.table.horizon - self.random.choice((0, 0, 0, 1, 1, 2, 3)))
        command = f"horizon {self.horizon_text(horizon)}"
        if horizon < self.horizon and self.route and not self.plans_within(horizon):
            return self.refusal(command, self.table.within(horizon))
        self.horizon = horizon
        return Exchange(command, with_keys(horizon=horizon), True)

    def edit(self) -> Exchange:
        weights = {
            self.constrain: 10,
            self.step: 3,
            self.set_horizon: 2 if self.plans else 10,
            self.drop: len(self.route),
            self.reset: len(self.route) // 2,
            self.undo: 2 * (self.position > 0),
            self.redo: 6 * (self.position + 1 < len(self.history)),
        }
        return self.random.choices(list(weights), weights.values())[0]()


def offer_conditions(navigator: Navigator, conditions: list[tuple[str, Test]], share: float) -> None:
    """Makes queries use these where they would use a fact."""
    table, maker, usual = navigator.table, navigator.maker, navigator.maker.pattern
    for text, test in conditions:
        true = {state for state in {s for walk in table.walks for s in walk.states} if test(state)}
        for time, by_fact in enumerate(table.by_fact):
            by_fact[text] = union(
                table.bits[walk.steps]
                for walk in table.walks
                if walk.states[min(time, len(walk.steps))] in true
            )

    def pattern(facts: bool | None = None, wildcards: float = 0.15) -> Pattern:
        if facts is None and maker.chance(share):
            text = maker.random.choice(conditions)[0]
            return Pattern(text, True, [text])
        return usual(facts, wildcards)

    maker.pattern = pattern
