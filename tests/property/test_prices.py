"""`price`, `prices` and `next --all` agree with brute force."""

from math import inf
from random import Random

import questions
import support
from bounded import BoundedNavigator, case_with_costs
from cases import FAMILIES, Case, random_case, seeds
from navigator import Navigator
from pricing import BEST, WITH, WITHOUT, Price, Product, accepted, amount, best_of, on_route, play_with_numbers, wander
from queries import bound
from test_symmetry import SYMMETRIC_FAMILIES
from timed import timed_case
from trial import Exchange, expect, expect_set, play
from walks import facets

ENGINES = ("sat", "ddnnf", "auto", "search")


def expect_price(answer: dict, keys: tuple[str, str], wanted: Price) -> None:
    """Without costs, a plan costs its length."""
    length = answer[keys[0]]
    given = amount(length), amount(answer.get(keys[1], length))
    expect(f"{keys} of {answer.get('atom', 'the whole')}", given, wanted)


# Any route and any query, against the plans up to some length.


def expect_consistent(navigator: Navigator, answer: dict, keys: tuple[str, str], plans: int) -> None:
    """With the table, which lacks the plans that are longer than its horizon."""
    length, cost = best_of(navigator, plans)
    if not isinstance(navigator.case, Case):  # its route allows no others
        expect_price(answer, keys, (length, cost))
        return
    given = amount(answer[keys[0]])
    assert given == length or navigator.table.horizon < given < length, f"{keys[0]} should be {length}"
    assert amount(answer.get(keys[1], answer[keys[0]])) <= cost, f"{keys[1]} passes over a plan that costs {cost}"


def price(navigator: Navigator) -> Exchange:
    query, plans = navigator.maker.query(navigator.plans), on_route(navigator)

    def check(answer: dict) -> None:
        expect_consistent(navigator, answer, WITH, plans & query.holds(navigator.table))
        expect_consistent(navigator, answer, WITHOUT, plans & ~query.holds(navigator.table))

    return Exchange(f"price {query.text}", check)


def prices(navigator: Navigator) -> Exchange:
    flags, facts, atoms = questions.random_kind(navigator)
    pattern, matching = questions.optional_pattern(navigator, facts, atoms)
    plans = navigator.plans
    wanted = {atom: walks for atom, walks in facets(atoms, plans).items() if atom in matching}

    def check(answer: dict) -> None:
        expect_set("the rows", [row["atom"] for row in answer["rows"]], wanted)
        for row in answer["rows"]:
            expect_price(row, WITH, best_of(navigator, plans & wanted[row["atom"]]))
            expect_price(row, WITHOUT, best_of(navigator, plans & ~wanted[row["atom"]]))

    return Exchange(f"prices{flags}{pattern}", check)


def next_steps(navigator: Navigator) -> Exchange:
    plans, current, step = on_route(navigator), navigator.plans, navigator.step_count + 1

    def check(answer: dict) -> None:
        expect_consistent(navigator, answer, BEST, plans)
        for row in answer["rows"]:
            through = navigator.table.at(False, [row["atom"]], step)
            expect_consistent(navigator, row, BEST, plans & through)
            if "plans" in row:
                expect(f"the plans with {row['atom']}", int(row["plans"]), (current & through).bit_count())

    return Exchange("next --all", check)


def beyond(navigator: Navigator) -> Exchange:
    plans, current = on_route(navigator), navigator.plans
    atoms = navigator.table.atoms(False, False, navigator.table.horizon)

    def check(answer: dict) -> None:
        names = [row["atom"] for row in answer["rows"]]
        absent = {atom for atom, walks in atoms.items() if not walks & current}
        expect_set("the rows", names, {a for a in absent if atoms[a] & plans}, absent)
        for row in answer["rows"]:
            expect_consistent(navigator, row, WITH, plans & atoms[row["atom"]])

    return Exchange("prices --beyond", check)


WEIGHTS = {price: 2, prices: 4, next_steps: 2, beyond: 1}


# Steps, a forbidden and a required operator, against the whole graph.


def exact_questions(random: Random, case: Case, product: Product, state: int, horizon: int) -> list[Exchange]:
    name = random.choice(sorted(case.graph.applicable))
    anywhere, as_next = product.with_each(False), product.with_each(True)

    def check_price(answer: dict) -> None:
        expect_price(answer, WITH, anywhere[name])
        expect_price(answer, WITHOUT, product.without(name))

    def check_next(answer: dict) -> None:
        expect_set("the rows", [row["atom"] for row in answer["rows"]], {e[0] for e in case.graph.edges[state]})
        expect("can_stop", answer["can_stop"], any(goal[1] == product.step for goal in product.goals))
        expect_price(answer, BEST, tuple(after[product.start] for after in product.after))
        for row in answer["rows"]:
            expect_price(row, BEST, as_next[row["atom"]])

    def check_beyond(answer: dict) -> None:
        wanted = [atom for atom, (length, _) in anywhere.items() if horizon < length < inf]
        expect_set("the rows", [row["atom"] for row in answer["rows"]], wanted)
        for row in answer["rows"]:
            expect_price(row, WITH, anywhere[row["atom"]])

    script = [Exchange(f"price op:{name}", check_price), Exchange("next --all", check_next),
              Exchange("prices --beyond", check_beyond), Exchange("count", lambda _: None)]
    return random.sample(script, 3)


class Prices(support.TestCase):
    def navigate(self, families: tuple[str, ...], tasks: int) -> None:
        for seed, random in seeds(f"prices {families}", tasks):
            case = random.choice((case_with_costs, random_case))(random, random.choice(families))
            longest = case.longest_horizon(600, random.randint(1, 4))
            navigator = BoundedNavigator(random, case, longest)
            script = [navigator.set_horizon(), *questions.random_script(navigator, 20, WEIGHTS)]
            play(self.folder, seed, case, str(longest), accepted(script), ENGINES)

    def test_any_route(self):
        self.navigate(FAMILIES, 6)

    def test_any_route_under_symmetry(self):
        self.navigate(SYMMETRIC_FAMILIES, 4)

    def test_numbers_durations_and_constraints(self):
        for seed, random in seeds("numeric prices", 6):
            case = timed_case(random, numeric=True, durative=seed % 2 == 1, constrained=seed % 3 == 0)
            navigator = Navigator(random, case, case.depth)
            # The states may be endless, so the route keeps to the table's plans throughout.
            within = bound("length", "<=", case.depth)
            script = [navigator.extended(f"require {within.text}", within)]
            for edit in (navigator.set_horizon, navigator.constrain, navigator.step):
                script += [edit(), *(question(navigator) for question in WEIGHTS)]
            play_with_numbers(self.folder, seed, case, str(case.depth), accepted(script), ("ddnnf", "auto"))

    def test_any_length(self):
        for seed, random in seeds("prices at any length", 8):
            case = random.choice((case_with_costs, random_case))(random, random.choice(FAMILIES))
            horizon = case.longest_horizon(2000, random.randint(0, 2))
            play(self.folder, seed, case, str(horizon), wander(random, case, horizon, exact_questions), ENGINES)
