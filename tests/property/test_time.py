"""Tasks with time: routes and questions against a brute force over event sequences."""

from fractions import Fraction

import questions
import support
from cases import seeds
from events import EventCase
from navigator import Navigator
from queries import AND, COMPARISONS, Pattern, Query, at_step
from trial import Exchange, expect, play
from walks import union


class EventNavigator(Navigator):
    """Its queries, steps and timed listings also have ends, timed events and the makespan."""

    def __init__(self, random, case: EventCase):
        super().__init__(random, case, case.depth)
        maker, table = self.maker, self.table
        self.usual = maker.pattern, maker.comparison, table.atoms
        maker.pattern, maker.comparison, table.atoms = self.pattern, self.comparison, self.atoms

    def pattern(self, facts: bool | None = None, wildcards: float = 0.15) -> Pattern:
        if facts is None and self.case.events and self.maker.chance(0.25):
            event = self.random.choice(self.case.events)
            return Pattern(event, False, [event])
        return self.usual[0](facts, wildcards)

    def comparison(self) -> Query:
        if self.maker.chance(0.3):
            return self.usual[1]()
        makespans, sign = self.case.makespans, self.random.choice([*COMPARISONS, "<=", "<"])
        limit = self.random.choice(list(makespans.values()))
        holding = union(bit for steps, bit in self.table.bits.items() if COMPARISONS[sign](makespans[steps], limit))
        return Query(f"makespan {sign} {limit}", lambda _: holding, AND)

    def atoms(self, facts: bool, timed: bool, horizon: int) -> dict[str, int]:
        times = range(1, horizon + 1) if timed and not facts else ()
        ends = [f"end:{name}" for name in self.case.operators] + [f"at:{time}" for time, _ in self.case.timed]
        return self.usual[2](facts, timed, horizon) | {
            f"{name}@{time}": self.table.at(False, [name], time) for name in ends for time in times}

    def next_operators(self) -> list[str]:
        return super().next_operators() + [
            name for name in self.case.events if self.table.at(False, [name], self.step_count + 1) & self.plans]

    def step(self) -> Exchange:
        name = self.random.choice(self.maker.chance(0.8) and self.next_operators()
                                  or self.case.events + self.maker.names[False])
        return self.extended(f"step {name}", at_step(Pattern(name, False, [name]), self.step_count + 1), True)


def close(text: str, value: Fraction) -> bool:
    return abs(Fraction(text) - value) < Fraction(1, 10**5)


def plan(navigator: EventNavigator) -> Exchange:
    text, plans = questions.optional_query(navigator)

    def check(answer: dict) -> None:
        if plans or answer["plan"] is not None:
            questions.plan_bit(navigator, answer["plan"], plans)
            makespan = navigator.case.makespans[tuple(answer["plan"])]
            assert close(answer["makespan"], makespan), f"the makespan is {makespan}"
            rows = answer["schedule"]
            expect("the actions", [row["operator"] for row in rows], [s for s in answer["plan"] if s[0] == "("])
            ends = [Fraction(row["time"]) + Fraction(row.get("duration", 0)) for row in rows]
            assert -Fraction(1, 10**6) < max(ends, default=0) - makespan < Fraction(1, 5), "the schedule is no earliest one"

    return Exchange(f"plan {text}", check)


def fastest(navigator: EventNavigator) -> Exchange:
    wanted, plans = navigator.random.choice([1, 1, 2, 7]), navigator.plans
    makespans = navigator.case.makespans
    least = sorted(makespans[steps] for steps, bit in navigator.table.bits.items() if bit & plans)[:wanted]

    def check(answer: dict) -> None:
        bits = {questions.plan_bit(navigator, steps, plans) for steps in answer["plans"]}
        expect("the distinct plans", len(bits), len(least))
        expect("their makespans", [makespans[tuple(steps)] for steps in answer["plans"]], least)
        assert all(map(close, answer["makespans"], least)), f"the makespans are {least}"

    return Exchange(f"fastest {wanted}", check)


def by_makespan(navigator: EventNavigator) -> Exchange:
    skip, makespans = navigator.random.choice([0, 1, 5, 40]), navigator.case.makespans
    ordered = sorted((steps for steps, bit in navigator.table.bits.items() if bit & navigator.plans),
                     key=lambda steps: (makespans[steps], len(steps), steps))

    def check(answer: dict) -> None:
        expect("the plans", list(map(tuple, answer["plans"])), ordered[skip:skip + 4])

    return Exchange(f"plans 4 --skip {skip} --by-makespan", check)


WEIGHTS = questions.WEIGHTS | {plan: 4, fastest: 6, by_makespan: 3}


class Time(support.TestCase):
    def navigate(self, **features: bool) -> None:
        for seed, random in seeds(f"time {features}", 8):
            case = EventCase.draw(random, **features)
            navigator = EventNavigator(random, case)
            script = [questions.lengths(navigator), *questions.random_script(navigator, 25, WEIGHTS)]
            play(self.folder, seed, case, navigator.horizon_text(case.depth), script, ("ddnnf", "auto"))
            weights = {questions.exists: 1, questions.listing: 1, plan: 1}
            script = questions.random_script(EventNavigator(random, case), 8, weights)
            play(self.folder, seed, case, str(case.depth), script, ("search",))

    def test_overlap(self):
        self.navigate(numeric=False, windows=False)

    def test_windows(self):
        self.navigate(numeric=False, windows=True)

    def test_numbers(self):
        self.navigate(numeric=True, windows=False)

    def test_all_together(self):
        self.navigate(numeric=True, windows=True, constrained=True)

    def test_one_at_a_time(self):
        self.navigate(numeric=False, windows=False, sequential=True)

    def test_one_at_a_time_in_windows(self):
        self.navigate(numeric=True, windows=True, constrained=True, sequential=True)
