"""Questions that ask for a reason. Each reason must be true, and each conflict minimal."""

from collections import Counter
from itertools import combinations
from random import Random

from cases import Case
from navigator import Navigator, common, expect_minimal_conflict, named_entries
from queries import Pattern, occurs
from questions import plan_bit, status_of
from trial import Exchange, expect
from walks import WalkTable, union

MOST_LONGER_PLANS = 3000


class Explainer(Navigator):
    """Also knows the walks that miss the goal, and the plans just beyond the horizon."""

    def __init__(self, random: Random, case: Case, longest: int):
        super().__init__(random, case, longest)
        self.walks = WalkTable(case.world, case.graph.plans(lambda _: True, longest), longest)
        further = max(longest, case.longest_horizon(MOST_LONGER_PLANS, 5))
        self.longer = WalkTable(case.world, case.graph.plans(case.goal, further), further)
        self.reasons: Counter[str] = Counter()  # those that were checked
        self.goal_tests = dict(case.goal_parts)
        self.meeting = {text: self.walks.ending_in(test) for text, test in case.goal_parts}

    def under_route(self, table: WalkTable) -> int:
        return common(table.all, (entry.query.holds(table) for entry in self.route))

    def expect_shortest(self, what: str, claimed: int, longer_plans: int) -> None:
        known = claimed if claimed <= self.longer.horizon else None
        expect(what, known, self.longer.shortest(longer_plans))

    def states_meeting(self, goals: list[str]) -> list[int]:
        """For each goal, the set of reachable states in which it holds."""
        states = list(enumerate(self.case.graph.edges))
        return [
            sum(1 << i for i, state in states if self.goal_tests[goal](state)) for goal in goals
        ]


def goals(explainer: Explainer) -> Exchange:
    walks = explainer.under_route(explainer.walks) & explainer.walks.within(explainer.horizon)
    texts = list(explainer.meeting)
    subsets = [frozenset(s) for size in range(len(texts) + 1) for s in combinations(texts, size)]
    possible = {s for s in subsets if common(walks, (explainer.meeting[text] for text in s))}
    maximal = [s for s in possible if not any(s < other for other in possible)]
    minimal = [s for s in subsets if s not in possible and all(s - {g} in possible for g in s)]

    def check(answer: dict) -> None:
        for key, wanted in (("achievable", maximal), ("conflicts", minimal)):
            expect(key, sorted(map(sorted, answer[key])), sorted(map(sorted, wanted)))

    return Exchange("goals", check)


def reach_of(case: Case, atom: Pattern) -> tuple[bool, bool]:
    """Whether some walk of any length has the atom, and whether some plan does."""
    if atom.facts:
        bits = union(case.world.facts[name] for name in atom.names)
        states = {state for state in case.graph.edges if state & bits}
    else:
        edges = case.graph.edges.values()
        states = {
            target for outgoing in edges for name, target, _ in outgoing if name in atom.names
        }
    return bool(states), not states.isdisjoint(case.distance)


def why(explainer: Explainer) -> Exchange:
    table, walks, longer = explainer.table, explainer.walks, explainer.longer
    route, plans, horizon = explainer.route, explainer.plans, explainer.horizon
    atom = explainer.maker.pattern() if explainer.maker.chance(0.6) else None
    query = occurs(atom) if atom else explainer.maker.query(table.all)
    holding, longer_on_route = query.holds(table), explainer.under_route(longer)

    def check_never(answer: dict) -> None:
        reason = answer["reason"]
        expect(
            "that the route is to blame", reason == "route", bool(holding & table.within(horizon))
        )
        if reason == "route":
            entries = [entry.plans for entry in named_entries(route, answer)]
            expect_minimal_conflict(holding & table.within(horizon), entries)
        elif reason == "horizon":
            explainer.expect_shortest("shortest", answer["shortest"], query.holds(longer))
        elif reason == "no_plan":
            expect("the shortest length", None, explainer.case.shortest)
        else:
            assert not query.holds(longer), "a longer plan has it"
            if atom:
                expect("its reach", (reason == "dead_end", False), reach_of(explainer.case, atom))
        if "needed_horizon" in answer:
            wanted = query.holds(longer) & longer_on_route
            explainer.expect_shortest("needed_horizon", answer["needed_horizon"], wanted)

    def check_landmark(answer: dict) -> None:
        members = [explainer.meeting[goal] for goal in answer["goals"]]
        members += [entry.query.holds(walks) for entry in named_entries(route, answer)]
        expect_minimal_conflict(walks.within(horizon) & ~query.holds(walks), members)
        if "needed_horizon" in answer:
            wanted = longer_on_route & ~query.holds(longer)
            explainer.expect_shortest("needed_horizon", answer["needed_horizon"], wanted)

    def check_facet(answer: dict) -> None:
        plan_bit(explainer, answer["with"], plans & holding)
        plan_bit(explainer, answer["without"], plans & ~holding)

    def check(answer: dict) -> None:
        expect("status", answer["status"], status_of(holding, plans))
        checks = {"never": check_never, "landmark": check_landmark, "facet": check_facet}
        expect("finished", answer["finished"], True)  # these tasks are small enough to exhaust
        checks[answer["status"]](answer)
        explainer.reasons[answer["reason"]] += 1

    return Exchange(f"why {query.text}", check)


def why_no_plan(explainer: Explainer) -> Exchange:
    route, plans = explainer.route, explainer.plans
    unconstrained = explainer.table.within(explainer.horizon)
    all_states = (1 << len(explainer.case.graph.edges)) - 1

    def check(answer: dict) -> None:
        reason = answer["reason"]
        expect("finished", answer["finished"], True)
        explainer.reasons[reason] += 1
        expect("that there are plans", reason == "solvable", bool(plans))
        expect("that the route is to blame", reason == "route", bool(unconstrained and not plans))
        if reason == "route":
            expect_minimal_conflict(unconstrained, [e.plans for e in named_entries(route, answer)])
        elif reason == "horizon":
            expect("shortest", answer["shortest"], explainer.case.shortest)
        elif reason == "unreachable":
            expect("their states", set(explainer.states_meeting(answer["goals"])), {0})
        elif reason == "exclusive":
            expect_minimal_conflict(all_states, explainer.states_meeting(answer["goals"]))

    return Exchange("why", check)


WEIGHTS = {goals: 2, why: 8, why_no_plan: 2}
