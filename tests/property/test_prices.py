"""`price`, `prices` and `next --all` agree with brute force."""

import heapq
from collections import defaultdict
from fractions import Fraction
from itertools import count
from math import inf
from random import Random

import questions
import support
from bounded import BoundedNavigator, case_with_costs
from cases import FAMILIES, Case, random_case, seeds
from navigator import Navigator, common
from queries import bound
from test_symmetry import SYMMETRIC_FAMILIES
from timed import timed_case
from trial import Exchange, expect, expect_set, play
from walks import facets

ENGINES = ("sat", "ddnnf", "auto", "search")
BEST, WITH, WITHOUT = ("shortest", "cheapest"), ("with", "with_cost"), ("without", "without_cost")
Price = tuple[float, float]  # steps and cost; infinite where there is no plan


def amount(value: int | str | None) -> float:
    return inf if value is None else Fraction(value)


def expect_price(answer: dict, keys: tuple[str, str], wanted: Price) -> None:
    """Without costs, a plan costs its length."""
    length = answer[keys[0]]
    given = amount(length), amount(answer.get(keys[1], length))
    expect(f"{keys} of {answer.get('atom', 'the whole')}", given, wanted)


# Any route and any query, against the plans up to some length.


def best_of(navigator: Navigator, plans: int) -> Price:
    table = navigator.table
    lengths = (length for length, walks in enumerate(table.by_length) if walks & plans)
    costs = (cost for cost, walks in table.by_cost.items() if walks & plans)
    return min(lengths, default=inf), min(costs, default=inf)


def on_route(navigator: Navigator) -> int:
    return common(navigator.table.all, (entry.plans for entry in navigator.route))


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


def distances(edges: dict, sources: list, measure: int, without: str = "") -> dict:
    order, found = count(), defaultdict(lambda: inf)
    queue = [(0, next(order), source) for source in sources]
    while queue:
        spent, _, node = heapq.heappop(queue)
        if node not in found:
            found[node] = spent
            for name, target, amounts in edges[node]:
                if name != without and target not in found:
                    heapq.heappush(queue, (spent + amounts[measure], next(order), target))
    return found


class Product:
    """A node is a state, the steps so far up to one past the fixed ones, and whether the required
    operator is still to come."""

    def __init__(self, case: Case, steps: list[str], forbidden: str, required: str):
        self.start, self.step = (case.world.start, 0, bool(required)), len(steps)
        self.edges, back = {}, defaultdict(list)
        queue = [self.start]
        for node in queue:
            if node not in self.edges:
                state, time, owes = node
                self.edges[node] = [
                    (name, (target, min(time, len(steps)) + 1, owes and name != required), (1, cost))
                    for name, target, cost in case.graph.edges[state]
                    if name != forbidden and steps[time : time + 1] in ([], [name])
                ]
                for name, target, amounts in self.edges[node]:
                    back[target].append((name, node, amounts))
                    queue.append(target)
        self.goals = [n for n in self.edges if case.goal(n[0]) and n[1] >= len(steps) and not n[2]]
        self.before = [distances(self.edges, [self.start], measure) for measure in (0, 1)]
        self.after = [distances(back, self.goals, measure) for measure in (0, 1)]

    def without(self, name: str) -> Price:
        found = [distances(self.edges, [self.start], measure, name) for measure in (0, 1)]
        return tuple(min((each[goal] for goal in self.goals), default=inf) for each in found)

    def with_each(self, as_next_step: bool) -> dict[str, Price]:
        found = defaultdict(lambda: (inf, inf))
        for node, edges in self.edges.items():
            for name, target, amounts in edges if node[1] == self.step or not as_next_step else ():
                found[name] = tuple(
                    min(found[name][m], self.before[m][node] + amounts[m] + self.after[m][target])
                    for m in (0, 1)
                )
        return found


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


def wander(random: Random, case: Case, horizon: int) -> list[Exchange]:
    """Constrains the route where that leaves a current plan, and then takes any steps."""
    script, chosen = [], {"forbid": "", "require": ""}
    for verb in chosen:
        name = random.choice(sorted(case.graph.applicable))
        if random.random() < 0.6 and Product(case, [], *(chosen | {verb: name}).values()).without("")[0] <= horizon:
            chosen[verb] = name
            script.append(Exchange(f"{verb} op:{name}", lambda _: None, edits=True))
    steps, state = [], case.world.start
    for _ in range(3):
        script += exact_questions(random, case, Product(case, steps, *chosen.values()), state, horizon)
        if case.graph.edges[state]:
            name, state, _ = random.choice(case.graph.edges[state])
            steps.append(name)
            script.append(Exchange(f"step --anyway op:{name}", lambda _: None, edits=True))
    return script


def accepted(script: list[Exchange]) -> list[Exchange]:
    """Explaining a refusal takes long, and is tested elsewhere."""
    return [exchange for exchange in script if not exchange.refused]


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
            try:
                play(self.folder, seed, case, str(case.depth), accepted(script), ("ddnnf", "auto"))
            except AssertionError as fault:
                # A search for any plan may square a value again and again.
                if "outgrown the limit of 1000 digits" not in str(fault):
                    raise

    def test_any_length(self):
        for seed, random in seeds("prices at any length", 8):
            case = random.choice((case_with_costs, random_case))(random, random.choice(FAMILIES))
            horizon = case.longest_horizon(2000, random.randint(0, 2))
            play(self.folder, seed, case, str(horizon), wander(random, case, horizon), ENGINES)
