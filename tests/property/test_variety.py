"""Unordered, minimal and loopless plans and causal links agree with brute force, under any route."""

import copy
import dataclasses
from collections import Counter, defaultdict
from fractions import Fraction
from random import Random

import questions
import support
from bounded import BoundedNavigator, case_with_costs, replayed
from cases import FAMILIES, Case, random_case, seeds
from questions import optional_query, random_kind, random_script
from trial import Exchange, expect, expect_set, play, with_keys
from walks import facets, union
from world import Walk

VARIETIES = ("unordered", "minimal", "loopless")
MOST_PLANS = 1000


def classes(navigator: BoundedNavigator, variety: str, plans: int) -> list[list[Walk]]:
    """The plans that each member of the variety stands for, shortest first."""
    walks = sorted(navigator.walks(plans), key=lambda walk: len(walk.steps))
    if variety == "loopless":
        return [[walk] for walk in walks if len(set(walk.states)) == len(walk.states)]
    by_multiset = defaultdict(list)
    for walk in walks:
        by_multiset[tuple(sorted(walk.steps))].append(walk)
    if variety == "unordered":
        return list(by_multiset.values())
    minimal = []
    for multiset in by_multiset:
        if not any(Counter(smaller) < Counter(multiset) for smaller in minimal):
            minimal.append(multiset)
    return [by_multiset[multiset] for multiset in minimal]


def count(navigator: BoundedNavigator) -> Exchange:
    variety = navigator.random.choice(VARIETIES)
    text, plans = optional_query(navigator)
    wanted = str(len(classes(navigator, variety, plans)))
    return Exchange(f"count --{variety} {text}", with_keys(count=wanted, variety=variety))


def listing(navigator: BoundedNavigator) -> Exchange:
    variety = navigator.random.choice(VARIETIES)
    wanted = classes(navigator, variety, navigator.plans)
    class_of = {walk.steps: index for index, walks in enumerate(wanted) for walk in walks}
    number, skip = navigator.random.choice((3, 2000, 2000)), navigator.random.choice((0, 0, 2))
    orderings = variety != "loopless"

    def check(answer: dict) -> None:
        lengths = [len(walks[0].steps) for walks in wanted][skip:][:number]
        expect("the lengths", list(map(len, answer["plans"])), lengths)
        found = [class_of[tuple(plan)] for plan in answer["plans"]]
        expect("the distinct ones", len(set(found)), len(found))
        # Under PLANSCOPE_EAGER a graph with symmetry counts as too large for them.
        if orderings and any(answer["orderings"]):
            expect("orderings", answer["orderings"], [str(len(wanted[i])) for i in found])
        if number == 2000 or not answer["more"]:
            expect("count", answer["count"], str(len(wanted)))

    return Exchange(f"plans {number} --{variety} --skip {skip}" + " --orderings" * orderings, check)


def choices(navigator: BoundedNavigator) -> Exchange:
    variety = navigator.random.choice(VARIETIES)
    flags, _, atoms = random_kind(navigator)
    members = classes(navigator, variety, navigator.plans)
    plans = union(navigator.table.bits[walk.steps] for walks in members for walk in walks)
    wanted = facets(atoms, plans)

    def check(answer: dict) -> None:
        expect_set("facets", answer["atoms"], wanted)

    return Exchange(f"facets --{variety}{flags}", check)


def by_length(navigator: BoundedNavigator) -> Exchange:
    variety = navigator.random.choice(VARIETIES)
    lengths = Counter(len(walks[0].steps) for walks in classes(navigator, variety, navigator.plans))
    return Exchange(f"lengths --{variety}", with_keys(lengths={str(n): str(c) for n, c in lengths.items()}))


def landmarks(navigator: BoundedNavigator) -> Exchange:
    variety = navigator.random.choice(VARIETIES)
    members = [set(walks[0].steps) for walks in classes(navigator, variety, navigator.plans)]
    wanted = set.intersection(*members) if members else set()
    return Exchange(f"landmarks --{variety}", lambda answer: expect_set("landmarks", answer["atoms"], wanted))


def why(navigator: BoundedNavigator) -> Exchange:
    atom = navigator.maker.atom()
    status = questions.status_of(atom.holds(navigator.table), navigator.plans)
    return Exchange(f"why {atom.text}", with_keys(status=status))


def any_question_without_loops(navigator: BoundedNavigator) -> Exchange:
    loopless = union(navigator.table.bits[walk.steps] for walk in navigator.table.walks
                     if len(set(walk.states)) == len(walk.states))
    narrowed = copy.copy(navigator)
    narrowed.plans_within = lambda horizon: navigator.plans_within(horizon) & loopless
    question = navigator.random.choice([q for q in (*questions.WEIGHTS, why) if q != questions.plans_listed])
    exchange = question(narrowed)
    flags = " --loopless" + " --so-far 1000" * (question in (questions.count, questions.shares))
    return dataclasses.replace(exchange, command=exchange.command + flags)


def loopless_costs(case: Case, most_paths: int) -> list[Fraction] | None:
    """Of all loopless plans of any length, or None if there are too many paths to try."""
    costs, paths = [], [((case.world.start,), Fraction(0))]
    for path, spent in paths:
        if len(paths) > most_paths:
            return None
        costs += [spent] * case.goal(path[-1])
        paths += [((*path, target), spent + cost)
                  for _, target, cost in case.graph.edges[path[-1]] if target not in path]
    return sorted(costs)


def some_order(random: Random, length: int, orderings: list[list[int]]) -> list[int]:
    order = []
    while len(order) < length:
        waiting = {later for earlier, later in orderings if earlier not in order}
        ready = [step for step in range(1, length + 1) if step not in order and step not in waiting]
        order.append(ready[-1] if random.random() < 0.5 else random.choice(ready))
    return order


def expect_sound_links(random: Random, case: Case, walk: Walk, answer: dict) -> None:
    length = len(walk.steps)
    expect("complete", answer["complete"], case.goal(walk.states[-1]))
    for _ in range(20):
        order = some_order(random, length, answer["orderings"])
        other = replayed(case, [walk.steps[step - 1] for step in order])
        assert case.goal(other.states[-1]) or not answer["complete"], f"{order} misses the goal"
        place = {0: 0, length + 1: length + 1} | {step: i for i, step in enumerate(order, 1)}
        for link in answer["links"]:
            negated = link["fact"].startswith("(not (")
            bit = case.world.facts[link["fact"][5:-1] if negated else link["fact"]]
            between = other.states[place[link["from"]] : place[link["to"]]]
            assert between and all(bool(s & bit) != negated for s in between), f"{link} in {order}"


def links(navigator: BoundedNavigator) -> Exchange:
    random, case = navigator.random, navigator.case
    steps = list(random.choice(navigator.table.walks).steps) if navigator.table.walks else []
    if not steps:
        return count(navigator)
    walk = replayed(case, steps[: random.choice((len(steps), random.randint(1, len(steps))))])
    seed = random.random()
    return Exchange(
        "links " + " ".join(walk.steps), lambda a: expect_sound_links(Random(seed), case, walk, a)
    )


class Variety(support.TestCase):
    def navigate(self, family: str) -> None:
        for seed, random in seeds(f"variety {family}", 8):
            case = random_case(random, family)
            longest = case.longest_horizon(MOST_PLANS, random.choice((1, 2, 3, 4, 6)))
            navigator = BoundedNavigator(random, case, longest)
            script = random_script(navigator, 25, {count: 3, listing: 3, choices: 3, links: 2, by_length: 1,
                                                   landmarks: 1, any_question_without_loops: 8})
            play(self.folder, seed, case, str(longest), script, engines=("auto", "ddnnf"))

    def test_the_cheapest_loopless_plans_of_any_length(self):
        compared = 0
        for family in FAMILIES:
            for seed, random in seeds(f"cheapest loopless {family}", 6):
                case = case_with_costs(random, family)
                costs = loopless_costs(case, 3000)
                if costs is None:
                    continue
                compared += len(costs) > 1
                script = [Exchange(f"cheapest {n} --loopless", lambda answer, n=n: expect(
                    "costs", [*map(Fraction, answer["costs"])], costs[:n])) for n in (1, 8)]
                play(self.folder, seed, case, "auto", script, engines=("auto",))
        self.assertGreater(compared, 0)


for name in FAMILIES:
    setattr(Variety, f"test_{name}", lambda self, family=name: self.navigate(family))
