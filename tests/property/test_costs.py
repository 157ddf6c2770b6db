"""Cost bounds and cheapest plans agree with brute force, also with free and conditional costs."""

import os
from collections import Counter
from fractions import Fraction

import support
from bounded import (
    BoundedNavigator,
    case_with_costs,
    cheapest_costs,
    decimal,
    lengths_within,
    random_bound,
    replayed,
)
from cases import seeds
from navigator import common
from questions import WEIGHTS, random_script
from test_symmetry import EAGER, SYMMETRIC_FAMILIES
from trial import Exchange, expect, play
from walks import WalkTable

FAMILIES = ("strips", "adl", "derived", "sas", "waiter", "workshop", "crews")
MOST_PLANS = 1000


def histogram(navigator: BoundedNavigator) -> Exchange:
    wanted = sorted(Counter(walk.cost for walk in navigator.walks(navigator.plans)).items())

    def check(answer: dict) -> None:
        expect("costs", [(Fraction(c), int(n)) for c, n in answer["costs"].items()], wanted)

    return Exchange("costs", check)


def by_cost(navigator: BoundedNavigator) -> Exchange:
    costs = {walk.steps: walk.cost for walk in navigator.walks(navigator.plans)}
    number, skip = navigator.random.choice((1, 4, 2000)), navigator.random.choice((0, 0, 0, 2))

    def check(answer: dict) -> None:
        expect("costs", list(map(Fraction, answer["costs"])), sorted(costs.values())[skip:][:number])
        plans = list(map(tuple, answer["plans"]))
        expect("the plans' costs", list(map(costs.get, plans)), list(map(Fraction, answer["costs"])))
        expect("the distinct plans", len(set(plans)), len(plans))

    command = f"plans {number} --by-cost --skip {skip}" if skip else f"cheapest {number}"
    return Exchange(command, check)


def cheapest_steps(navigator: BoundedNavigator) -> Exchange:
    least, taken = {}, navigator.step_count
    for walk in navigator.walks(navigator.plans):
        for step in walk.steps[taken : taken + 1]:
            least[step] = min(walk.cost, least.get(step, walk.cost))

    def check(answer: dict) -> None:
        for row in answer.get("rows", []):
            # The cost is an extra, which a busy machine may leave out.
            if "cheapest" in row:
                expect(f"the cheapest with {row['atom']}", Fraction(row["cheapest"]), least[row["atom"]])

    return Exchange("next", check)


def cheapest_of_any_length(navigator: BoundedNavigator, number: int) -> Exchange:
    """The plans are real and keep to the route, and none that the table has is passed over."""
    case, route = navigator.case, navigator.route
    known = navigator.walks(common(navigator.table.all, (entry.plans for entry in route)))

    def check(answer: dict) -> None:
        walks = [replayed(case, plan) for plan in answer["plans"]]
        costs = [walk.cost for walk in walks]
        expect("costs", list(map(Fraction, answer["costs"])), sorted(costs))
        assert all(case.goal(walk.states[-1]) for walk in walks), "a plan misses the goal"
        expect("the distinct plans", len(set(walks)), len(walks))
        table = WalkTable(case.world, walks, max((len(w.steps) for w in walks), default=0))
        for entry in route:
            expect(f"the plans with {entry.query.text}", entry.query.holds(table), table.all)
        for walk in known:
            assert walk in walks or len(walks) == number and walk.cost >= costs[-1], f"no {walk}"
        if not route:
            expect("costs", costs, cheapest_costs(case, number))

    return Exchange(f"cheapest {number}", check)


class Costs(support.TestCase):
    def navigate(self, family: str) -> None:
        weights = WEIGHTS | {histogram: 4, by_cost: 6, cheapest_steps: 4}
        for seed, random in seeds(f"costs {family}", 12):
            case = case_with_costs(random, family)
            longest = case.longest_horizon(MOST_PLANS, random.choice((1, 2, 3, 4, 5)))
            navigator = BoundedNavigator(random, case, longest)
            script = [navigator.set_bound(), *random_script(navigator, 30, weights)]
            navigator.most = None
            script.append(navigator.moved("max-cost none"))
            if case.shortest is not None and navigator.plans_within(case.shortest):
                script.append(navigator.moved("horizon auto"))
                script += [cheapest_of_any_length(navigator, number) for number in (1, 30)]
                script += [navigator.reset(), cheapest_of_any_length(navigator, 50)]
            play(self.folder, seed, case, str(longest), script)

    def test_interchangeable_objects_and_independent_steps(self):
        """The search by cost merges objects where their operators cost the same, and only there."""
        for seed, random in seeds("costs and symmetry", 40):
            case = case_with_costs(random, random.choice((*SYMMETRIC_FAMILIES, "crews", "errands")))
            if not (costs := cheapest_costs(case, 30)):
                continue
            most = random.choice((costs[0], random.choice(costs)))
            wanted = lengths_within(case, most)
            with self.subTest(seed=seed):
                cheapest, *rest = support.answers(
                    ["cheapest", f"max-cost {decimal(most)}", "count", "lengths", "sample 10"][: 5 if wanted else 1],
                    *("--engine", "search", *case.write(self.folder)),
                    cwd=self.folder,
                    env=EAGER,
                )
                samples = rest[3]["plans"] if wanted else []
                walks = [replayed(case, plan) for plan in cheapest["plans"] + samples]
                self.assertEqual(walks[0].cost, costs[0])
                self.assertTrue(all(case.goal(w.states[-1]) and w.cost <= most for w in walks))
                if wanted:
                    self.assertEqual(int(rest[1]["count"]), sum(wanted.values()))
                    self.assertEqual({int(k): int(n) for k, n in rest[2]["lengths"].items()}, wanted)

    def test_cost_alone_bounds_the_length(self):
        outcomes = Counter()
        for seed, random in seeds("length by cost", 60):
            case = case_with_costs(random, random.choice(FAMILIES))
            text, most = random_bound(random, case, cheapest_costs(case, 40))
            wanted = lengths_within(case, most)
            outcomes["endless" if wanted is None else min(len(wanted), 2)] += 1
            environment = os.environ | {"PLANSCOPE_EAGER": str(seed % 2)}
            with self.subTest(seed=seed):
                cheapest, lengths = support.answers(
                    ["cheapest 40", "lengths"],
                    *("--max-cost", text, *case.write(self.folder)),
                    status=2 if wanted is None else 0,
                    cwd=self.folder,
                    env=environment,
                )
                costs = [cost for cost in cheapest_costs(case, 40) if cost <= most]
                self.assertEqual(list(map(Fraction, cheapest["costs"])), costs)
                if wanted is None:
                    self.assertIn("endlessly many", lengths["error"])
                else:
                    self.assertEqual({int(k): int(n) for k, n in lengths["lengths"].items()}, wanted)
        if outcomes.total() >= 60:
            self.assertGreater(min(outcomes["endless"], outcomes[2]), 5, outcomes)


for name in FAMILIES:
    setattr(Costs, f"test_{name}", lambda self, family=name: self.navigate(family))
