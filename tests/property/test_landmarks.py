"""`landmarks --order`, `--some` and `--any-length` agree with brute force."""

import os
from collections import Counter
from collections.abc import Sequence
from functools import cache
from math import inf
from random import Random

import questions
import support
from bounded import BoundedNavigator, case_with_costs
from cases import FAMILIES, Case, random_case, seeds
from events import EventCase
from navigator import Navigator, common
from pricing import WITHOUT, Price, Product, accepted, amount, best_of, distances, on_route, play_with_numbers, wander
from queries import Pattern, before, bound, matches, words
from test_symmetry import SYMMETRIC_FAMILIES
from timed import timed_case
from trial import Exchange, expect, expect_set, play
from walks import union

ENGINES = ("sat", "ddnnf", "auto", "search")
MIXED = [name for family in FAMILIES for name in ("crossroads", family)]
SEEN: Counter[str] = Counter()  # what the checks have met, so that none passes for want of cases


def listed_atoms(navigator: Navigator, facts: bool) -> dict[str, int]:
    return navigator.table.atoms(facts, False, navigator.table.horizon)


def landmarks_of(atoms: dict[str, int], plans: int) -> set[str]:
    return {atom for atom, walks in atoms.items() if plans and not plans & ~walks}


def without_loops(navigator: Navigator) -> int:
    table = navigator.table
    return union(table.bits[walk.steps] for walk in table.walks if len(set(walk.states)) == len(walk.states))


def expect_mark(row: dict, price: Price) -> None:
    """`price` is that of doing without the row's atom. The work on it may have stopped short."""
    if "any_length" in row:
        expect(f"any_length of {row['atom']}", row["any_length"], price[0] == inf)
    assert ("without" in row or "without_at_most" in row) == (row.get("any_length") is False), "no price"
    for key, wanted in zip(WITHOUT, price):
        least, most = row.get(f"{key}_at_least", row.get(key, 0)), row.get(f"{key}_at_most", row.get(key))
        assert amount(least) <= wanted <= amount(most), f"{key} of {row['atom']} should be {wanted}"
        SEEN[key] += key in row
    SEEN["any_length"] += row.get("any_length", False)


# Any route, against the plans up to some length.


def order(navigator: Navigator, is_finite: bool = False) -> Exchange:
    table, plans, facts = navigator.table, navigator.plans, navigator.maker.chance(0.65)
    atoms, of_any_length = listed_atoms(navigator, facts), on_route(navigator)
    landmarks = {atom: Pattern(atom, facts, [atom]) for atom in landmarks_of(atoms, plans)}
    earlier = {
        name: {a for a in landmarks if not plans & ~before(landmarks[a], atom).holds(table)}
        for name, atom in landmarks.items()
    }
    route, navigator.history[navigator.position] = navigator.route, ()
    unforced = landmarks_of(atoms, navigator.plans)
    navigator.history[navigator.position] = route

    def check_achievers(row: dict, held: list[int]) -> None:
        firsts = {time: held[time] & ~held[time - 1] for time in range(1, len(held))}
        steps = {name for time, first in firsts.items() for name, walks in table.by_step[time].items() if walks & first}
        expect_set(f"the first achievers of {row['atom']}", row["first_achievers"], steps)
        needs = {a for a in landmarks if not any(first & ~table.at(True, [a], time - 1) for time, first in firsts.items())}
        expect_set(f"the needs of {row['atom']}", row["needs"], needs)
        SEEN["needs"] += len(needs)

    def check(answer: dict) -> None:
        names = [row["atom"] for row in answer["rows"]]
        expect_set("the rows", names, landmarks)
        for index, (name, row) in enumerate(zip(names, answer["rows"])):
            held = [table.until(facts, [name], time) & plans for time in range(table.horizon + 1)]
            window = (next(time for time, some in enumerate(held) if some), held.index(plans))
            expect(f"the window of {name}", (row["earliest"], row["latest"]), window)
            direct = earlier[name].difference(*(earlier[other] for other in earlier[name]))
            expect_set(f"what {name} follows", row["after"], direct)
            assert direct <= set(names[:index]), f"{name} is listed too early"
            expect(f"by_route of {name}", row["by_route"], name not in unforced)
            if facts:
                check_achievers(row, held)
            if is_finite:
                expect_mark(row, best_of(navigator, of_any_length & ~atoms[name]))
            elif of_any_length & ~atoms[name]:
                assert not row.get("any_length"), f"a longer plan avoids {name}"

    return Exchange("landmarks --order" + " --facts" * facts, check)


def disjunctive(navigator: Navigator, any_length: bool = False) -> Exchange:
    plans, facts = on_route(navigator) if any_length else navigator.plans, navigator.maker.chance(0.7)
    atoms, world = listed_atoms(navigator, facts), navigator.table.world
    initial = [fact for fact, bit in world.facts.items() if facts and bit & world.start]

    def is_landmark(members) -> bool:
        return bool(plans) and not plans & ~union(atoms[atom] for atom in members)

    def is_news(pattern: list[str]) -> bool:
        members = [atom for atom in atoms if matches(pattern, atom)]
        trivial = any(matches(pattern, fact) for fact in initial) or any(is_landmark([atom]) for atom in members)
        return is_landmark(members) and not trivial

    def check(answer: dict) -> None:
        expect_set("the single ones", answer["atoms"], landmarks_of(atoms, plans))
        patterns, sets = [words(text) for text in answer["patterns"]], answer["sets"] if facts else []
        for pattern in patterns:
            assert is_news(pattern), f"{pattern} is not in every plan, or has a landmark in it"
        for members in sets:
            assert is_landmark(members), f"a plan avoids {members}"
            assert not any(is_landmark(set(members) - {atom}) for atom in members), f"{members} is not minimal"
        symbols = [pattern[0] for pattern in patterns] + [words(members[0])[0] for members in sets]
        for symbol, *arguments in map(words, atoms):
            assert symbol in symbols or not is_news([symbol, *"*" * len(arguments)]), f"{symbol} is left out"
        SEEN.update(patterns=len(patterns) * facts, sets=len(sets))

    return Exchange("landmarks --some" + " --facts" * facts + " --any-length" * any_length, check)


def any_length(navigator: Navigator, loopless: bool) -> Exchange:
    """The route must allow no plan that the table lacks."""
    facts = navigator.maker.chance(0.5)
    plans = common(on_route(navigator), [without_loops(navigator)] * loopless)
    atoms = listed_atoms(navigator, facts)
    pattern, matching = questions.optional_pattern(navigator, facts, atoms)

    def check(answer: dict) -> None:
        expect("any_plan", answer["any_plan"], bool(plans))
        expect_set("the landmarks", answer["atoms"], landmarks_of(atoms, plans) & set(matching))

    return Exchange(f"landmarks --any-length{' --facts' * facts}{' --loopless' * loopless}{pattern}", check)


def within_table(navigator: Navigator, edits: list, loopless: bool = False) -> list[Exchange]:
    within = bound("length", "<=", navigator.table.horizon)
    script = [navigator.extended(f"require {within.text}", within)]
    for edit in edits if not script[0].refused else []:
        script.append(edit())
        asked = [order(navigator, True), any_length(navigator, loopless and navigator.maker.chance(0.4)),
                 disjunctive(navigator, navigator.maker.chance(0.4))]
        script += navigator.random.sample(asked, len(asked))
    return accepted(script)


# Steps, a forbidden and a required operator, against the whole graph.


def exact_questions(random: Random, case: Case, product: Product, _state: int, _horizon: int) -> list[Exchange]:
    facts, whole = random.random() < 0.5, Product(case, [], "", "")

    @cache
    def without(atom: str, product: Product = product) -> Price:
        if not facts:
            return product.without(atom)
        bit = case.world.facts[atom]
        edges = {node: [edge for edge in out if not edge[1][0] & bit] for node, out in product.edges.items()}
        found = [distances(edges, [product.start], measure) for measure in (0, 1)]
        return tuple(min((each[goal] for goal in product.goals), default=inf) for each in found)

    absent = [fact for fact, bit in case.world.facts.items() if not bit & case.world.start]
    atoms = absent if facts else case.graph.applicable
    wanted = {atom for atom in atoms if product.goals and without(atom)[0] == inf}

    def check_so_far(answer: dict) -> None:
        expect_set("the proved ones", answer["atoms"], wanted - set(answer["undecided"]), wanted)
        expect("finished", answer["finished"], not answer["undecided"])

    def check_marks(answer: dict) -> None:
        for row in answer["rows"]:
            expect_mark(row, without(row["atom"]))
            if (unrouted := row.get("any_length_without_route")) is not None:
                expect("the mark without the route", unrouted, without(row["atom"], whole)[0] == inf)

    def check_all_marked(answer: dict) -> None:
        check_marks(answer)
        assert all("any_length" in row for row in answer["rows"]), "the listing's work is lost"

    kind = " --facts" * facts
    return [
        random.choice((Exchange(f"landmarks --any-length{kind} --so-far 0", check_so_far),
                       Exchange(f"landmarks --order{kind}", check_marks))),
        Exchange(f"landmarks --any-length{kind}", lambda a: expect_set("the landmarks", a["atoms"], wanted), True),
        Exchange(f"landmarks --order{kind}", check_all_marked),
    ]


class Landmarks(support.TestCase):
    def setUp(self):
        super().setUp()
        SEEN.clear()

    def assert_seen(self, *keys: str) -> None:
        if "PROPERTY_TASKS" not in os.environ:
            self.assertEqual([key for key in keys if not SEEN[key]], [], SEEN)

    def navigate(self, families: Sequence[str], tasks: int) -> None:
        for seed, random in seeds(f"landmarks {len(families)}", tasks):
            case = random_case(random, families[seed % len(families)])
            navigator = Navigator(random, case, case.longest_horizon(1500, random.randint(0, 3)))
            script = questions.random_script(navigator, 10, {order: 2, disjunctive: 1})
            play(self.folder, seed, case, str(navigator.table.horizon), accepted(script), ENGINES[:3])

    def test_any_route(self):
        self.navigate(MIXED, 30)
        self.assert_seen("needs", "sets")

    def test_any_route_under_symmetry(self):
        self.navigate(SYMMETRIC_FAMILIES, 8)
        self.assert_seen("needs", "patterns")

    def test_any_length(self):
        for seed, random in seeds("landmarks at any length", 20):
            case = random.choice((case_with_costs, random_case))(random, MIXED[seed % len(MIXED)])
            horizon = case.longest_horizon(2000, random.randint(0, 1))
            script = wander(random, case, horizon, exact_questions)
            play(self.folder, seed, case, str(horizon), script, ("auto", ENGINES[seed % len(ENGINES)]))
        self.assert_seen("any_length", *WITHOUT)

    def test_cost_bounds_and_loops(self):
        for seed, random in seeds("bounded landmarks", 8):
            case = case_with_costs(random, random.choice(MIXED))
            navigator = BoundedNavigator(random, case, case.longest_horizon(600, random.randint(1, 3)))
            edits = [navigator.set_bound, navigator.constrain, navigator.set_horizon]
            script = within_table(navigator, edits, loopless=True)
            play(self.folder, seed, case, str(navigator.table.horizon), script, ("auto", ENGINES[seed % len(ENGINES)]))
        self.assert_seen("any_length", "without")

    def test_numbers_and_constraints(self):
        for seed, random in seeds("numeric landmarks", 9):
            case = timed_case(random, numeric=seed % 3 > 0, durative=seed % 2 == 1, constrained=seed % 3 < 2)
            navigator = Navigator(random, case, case.depth)
            script = within_table(navigator, [navigator.set_horizon, navigator.constrain, navigator.step])
            play_with_numbers(self.folder, seed, case, str(case.depth), script, ("ddnnf", "auto", "search"))
        self.assert_seen("any_length")

    def test_time(self):
        for seed, random in seeds("timed landmarks", 6):
            case = EventCase.draw(random, numeric=False, windows=seed % 2 == 1)
            navigator = Navigator(random, case, case.depth)
            script = within_table(navigator, [navigator.set_horizon, navigator.constrain, navigator.step])
            play(self.folder, seed, case, str(case.depth), script, ("ddnnf", "auto", "search"))
        self.assert_seen("any_length")
