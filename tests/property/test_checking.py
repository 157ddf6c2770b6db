"""PDDL conditions in queries, and the commands that check a model, against brute force."""

from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from heapq import heappop, heappush
from itertools import product
from random import Random

import questions
import support
from cases import FAMILIES, Case, random_case, seeds
from lifted import Grounder, written
from navigator import Navigator, offer_conditions
from queries import COMPARISONS, matches, words
from random_pddl import Author
from timed import OBJECTS, TimedCase, timed_case
from trial import Exchange, expect, expect_set, play, with_keys
from world import Test, test_of

Condition = tuple[str, Test]
ENGINES = ("sat", "ddnnf", "search", "auto")


def classical_condition(random: Random, case: Case) -> Condition:
    if case.task:
        author = Author(random, case.task, adl=True)
        parts = [author.condition(case.task.objects, 3) for _ in range(random.randint(1, 3))]
        formula = ["and", *parts]
        return written(formula), test_of(Grounder(case.task).expression(formula, {}))
    (a, b, c), bits = random.choices(list(case.world.facts), k=3), case.world.facts
    text = f"(and fact:{a} (imply fact:{b} fact:{c}))"
    return text, lambda s: s & bits[a] and (s & bits[c] or not s & bits[b])


def numeric_condition(random: Random, case: TimedCase) -> Condition:
    def holds(formula: list, number: int, binding: dict) -> bool:
        """Unlike in a goal, a comparison that is undefined is false, and its negation true."""
        head, *parts = formula
        if head in ("exists", "forall"):
            each = [holds(parts[1], number, binding | {parts[0][0]: o}) for o in OBJECTS]
            return any(each) if head == "exists" else all(each)
        if head not in ("and", "or", "not", "imply"):
            return case.task.holds(formula, case.states[number], binding)
        first, *others = (holds(part, number, binding) for part in parts)
        return first and all(others) if head == "and" else first == (head == "or") or any(others)

    formula = ["and", *(case.author.condition(OBJECTS, 2) for _ in range(random.randint(1, 3)))]
    return written(formula), lambda number: holds(formula, number, {})


class States:
    """The reachable states in breadth-first order; `whole` is false if they are too many."""

    def __init__(self, start: int, successors: Callable[[int], list], goal: Test, most: int):
        self.start, self.successors, self.goal = start, successors, goal
        self.depth = {start: 0}
        queue = [start]
        for state in queue:
            for _, target, _ in successors(state) if len(queue) < most else ():
                if target not in self.depth:
                    self.depth[target] = self.depth[state] + 1
                    queue.append(target)
        self.whole = len(queue) < most

    def nearest(self, test: Test) -> int | None:
        return next((depth for state, depth in self.depth.items() if test(state)), None)

    def way_to(self, test: Test) -> Callable[[support.Answer], None]:
        def check(answer: support.Answer) -> None:
            steps, state = answer["steps"], self.start
            expect("the length", None if steps is None else len(steps), self.nearest(test))
            for step in steps or ():
                state = {name: target for name, target, _ in self.successors(state)}[step]
            assert steps is None or test(state), "the steps lead elsewhere"

        return check

    def reach(self, condition: Condition) -> list[Exchange]:
        text, test = condition
        lacks = lambda state: not test(state)
        script = []
        for command, key, sought in (("reach", "reachable", test), ("assert invariant", "holds", lacks)):
            found = self.nearest(sought) is not None

            def check(answer, key=key, sought=sought, found=found):
                expect(key, answer[key], found == (key == "reachable"))
                self.way_to(sought)(answer)

            if found or self.whole:
                script.append(Exchange(f"{command} {text}", check, refused=found and key == "holds"))
        return script

    def deadends(self) -> Exchange:
        live = {state for state in self.depth if self.goal(state)}
        while more := {s for s in self.depth.keys() - live if any(e[1] in live for e in self.successors(s))}:
            live |= more
        fatal = {name for s in live for name, target, _ in self.successors(s) if target not in live}

        def check(answer: support.Answer) -> None:
            expect_set("atoms", answer["atoms"], fatal)
            self.way_to(lambda state: state not in live)(answer)

        return Exchange("deadends", check)

    def cheapest(self) -> Fraction | None:
        queue, closed = [(0, self.start)], set()
        while queue:
            cost, state = heappop(queue)
            if self.goal(state):
                return cost
            for _, target, more in () if state in closed else self.successors(state):
                heappush(queue, (cost + more, target))
            closed.add(state)
        return None

    def optima(self, random: Random) -> list[Exchange]:
        script = []
        for subject, best in (("shortest", self.nearest(self.goal)), ("cheapest", self.cheapest())):
            sign = random.choice(list(COMPARISONS))
            value = max(0, (best or 0) + random.choice((-1, 0, 0, Fraction(1, 2))))
            holds = best is not None and COMPARISONS[sign](best, value)
            script.append(Exchange(f"assert {subject} {sign} {value}", with_keys(holds=holds), refused=not holds))
        return script


def invariants(case: Case) -> Exchange:
    objects = {word for fact in case.world.facts for word in words(fact)[1:]}

    def values(variable: str) -> list[str]:
        kind = variable[1:].rstrip("'")
        if not case.task:
            return sorted(objects)
        return [b["?"] for b in case.task.bindings({"?": "object" if kind == "x" else kind}, {})]

    def check(answer: support.Answer) -> None:
        for group in answer["groups"]:
            atoms = [words(atom) for atom in group["atoms"]]
            variables = sorted({word for atom in atoms for word in atom if word[0] == "?"})
            for key in product(*map(values, variables)):
                patterns = [[dict(zip(variables, key)).get(w, w) for w in atom] for atom in atoms]
                members = sum(
                    bit for fact, bit in case.world.facts.items() if any(matches(p, fact) for p in patterns)
                )
                counts = Counter(bin(state & members).count("1") for state in case.graph.edges)
                assert set(counts) <= {1, int(group["exactly_one"])}, f"{group} for {key}: {counts}"

    return Exchange("invariants", check)


class Checking(support.TestCase):
    def test_conditions_in_queries(self):
        for seed, random in seeds("conditions", len(FAMILIES)):
            case = random_case(random, FAMILIES[seed % len(FAMILIES)])
            horizon = case.longest_horizon(300, 2)
            navigator = Navigator(random, case, horizon)
            offer_conditions(navigator, [classical_condition(random, case) for _ in range(6)], 0.7)
            script = questions.random_script(navigator, 12, questions.WEIGHTS)
            play(self.folder, seed, case, str(horizon), script, ENGINES[:3])

    def test_conditions_with_numbers_in_queries(self):
        for seed, random in seeds("numeric conditions", 6):
            case = timed_case(random, numeric=True, durative=False, constrained=False)
            navigator = Navigator(random, case, case.depth)
            offer_conditions(navigator, [numeric_condition(random, case) for _ in range(6)], 0.7)
            script = questions.random_script(navigator, 12, questions.WEIGHTS)
            play(self.folder, seed, case, str(case.depth), script, ("ddnnf", "auto"))

    def test_classical_models(self):
        for seed, random in seeds("checking", 3 * len(FAMILIES)):
            case = random_case(random, FAMILIES[seed % len(FAMILIES)])
            states = States(case.world.start, case.graph.edges.get, case.goal, 10**6)
            script = [states.deadends(), invariants(case), *states.optima(random)]
            for _ in range(4):
                script += states.reach(classical_condition(random, case))
            play(self.folder, seed, case, "1", script, random.sample(ENGINES, 2))

    def test_models_with_numbers_durations_and_constraints(self):
        for seed, random in seeds("numeric checking", 12):
            constrained = seed % 3 == 0
            case = timed_case(random, numeric=True, durative=seed % 4 == 0, constrained=constrained)
            goal = lambda number: all(case.task.holds(g, case.states[number], {}) for g in case.task.goal)
            states = States(case.world.start, case.successors, goal, 100)
            script = [states.deadends()] if states.whole else []
            script += states.optima(random) if states.whole and not constrained else []
            for _ in range(4):
                script += states.reach(numeric_condition(random, case))
            play(self.folder, seed, case, "1", script, random.sample(ENGINES[1:], 2))
