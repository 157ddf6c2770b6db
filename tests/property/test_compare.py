"""`compare` against brute force, on random tasks and edited copies of them."""

import copy
import re
from collections import Counter
from fractions import Fraction
from random import Random

import support
import timed
from cases import UNSTRUCTURED, random_goal, seeds
from lifted import Grounder, LiftedTask
from random_pddl import Author
from trial import expect
from world import Graph, Unsuitable, all_of, test_of

ENGINES = ("auto", "ddnnf", "search", "sat")
SIDES = ("here", "there")


def renamed(text: str, names: str) -> str:
    """With other names for these predicates and functions."""
    return re.sub(rf"\(({names})(?=[ )])", r"(my-\1", text)


def edit_list(random: Random, items: list, new: object) -> None:
    """Drops an item, adds one, or both."""
    change = random.choice(("drop", "add", "replace")) if items else "add"
    if change != "add":
        items.pop(random.randrange(len(items)))
    if change != "drop":
        items.append(new)


class Finite:
    """A task without numbers, with all its states. Its idle operators are kept."""

    is_finite = True

    def __init__(self, task: LiftedTask):
        self.files = task.domain_text(), task.problem_text()
        grounder = Grounder(task)
        self.graph = Graph(grounder.world(), True, 150)
        self.start = self.graph.world.start
        self.goal = test_of(all_of(grounder.expression(part, {}) for part in task.goal))

    def successors(self, state) -> dict:
        return {} if state is None else {n: (to, cost) for n, to, cost in self.graph.edges[state]}

    def accepts(self, state) -> bool:
        return state is not None and bool(self.goal(state))


class Numeric:
    """A task with numbers, durations or constraints. A state is the whole way there.

    With `most_steps` a further fluent ends every walk, so that brute force sees all plans.
    """

    def __init__(self, task: timed.TimedTask, most_steps: int | None):
        self.task = task = copy.deepcopy(task)
        if most_steps:
            task.start = timed.State(task.start.facts, task.start.values | {("(left)", Fraction(most_steps))})
            for action in task.actions:
                action.conditions.append(("at start", [">", ["left"], "0"]))
                action.effects.append(("at start", ["decrease", ["left"], "1"]))
        self.files = [text.replace("(:functions", "(:functions (left)") for text in task.files().values()]
        self.start, self.is_finite = (task.start,), bool(most_steps)
        self.steps: dict = {None: {}}

    def successors(self, way) -> dict:
        state = way and way[-1]
        if state not in self.steps:
            self.steps[state] = {f"({action.name} {each})": (self.task.halves(action, each, state), step[1])
                                 for action in self.task.actions
                                 for each in timed.OBJECTS if (step := self.task.step(action, each, state))}
        return {name: ((*way, middle, end) if duration else (*way, end), cost)
                for name, ((middle, end, _, duration), cost) in self.steps[state].items()}

    def accepts(self, way) -> bool:
        return (way is not None and all(self.task.holds(part, way[-1], {}) for part in self.task.goal)
                and all(self.task.keeps(each, list(way), {}) for each in self.task.constraints))


def finite_pair(random: Random, family: str) -> tuple[Finite, Finite]:
    while True:
        try:
            task = UNSTRUCTURED[family](random)
            graph = Finite(task).graph
            if len(graph.edges) < 6:
                continue
            task.goal = random_goal(random, task, graph, family != "strips")
            other = copy.deepcopy(task)
            author = Author(random, other, family != "strips")
            author.variable_count = 1000
            for _ in range(random.choice((0, 1, 1, 1, 2))):
                action = random.choice(other.actions)
                scope = action.parameters | author.constants()
                random.choice((
                    *[lambda: edit_list(random, action.precondition, author.condition(scope, 1))] * 3,
                    *[lambda: edit_list(random, action.effects, author.effect(scope, author.basic()))] * 3,
                    lambda: edit_list(random, other.init, author.atom(other.objects, author.basic())),
                    lambda: edit_list(random, other.goal, author.condition(other.objects, 1)),
                    lambda: other.actions.remove(action) if len(other.actions) > 1 else None))()
            return Finite(task), Finite(other)
        except Unsuitable:
            continue


def edited(case: timed.TimedCase) -> timed.TimedTask:
    task, author, terms = copy.deepcopy(case.task), case.author, ("?x", "?x", *timed.OBJECTS)
    random = author.random
    for _ in range(random.choice((1, 1, 2))):
        action = random.choice(task.actions)
        # The charge stays, as the metric would otherwise be no cost.
        charges = [each for each in action.effects if "spent" in str(each)]
        action.effects = [each for each in action.effects if each not in charges]
        random.choice((
            lambda: edit_list(random, action.conditions, ("at start", author.condition(terms, 1))),
            lambda: edit_list(random, action.effects, ("at start", author.effect(terms, False))),
            lambda: edit_list(random, task.goal, author.condition(timed.OBJECTS, 1)),
            *[lambda: edit_list(random, task.constraints, author.constraint())] * 2 * bool(task.constraints)))()
        action.effects += charges
    return task


def brute_force(pair: tuple, horizon: int, exhaustive: bool) -> tuple[Counter, dict]:
    """The plans within the horizon by who has them, and the least length of each kind."""
    counts, shortest, seen = Counter(), {}, set()
    layer, length = Counter({tuple(task.start for task in pair): 1}), 0
    while layer and (length <= horizon or exhaustive):
        following = Counter()
        for states, ways in layer.items():
            owners = tuple(task.accepts(state) for task, state in zip(pair, states))
            shortest.setdefault(owners, length)
            counts[owners] += ways * (length <= horizon)
            if length < horizon or exhaustive and states not in seen:
                steps = [task.successors(state) for task, state in zip(pair, states)]
                for name in steps[0].keys() | steps[1].keys():
                    following[tuple(each[name][0] if name in each else None for each in steps)] += ways
            seen.add(states)
        layer, length = following, length + 1
    return counts, shortest


def replay(task, plan: list[str]) -> tuple[bool, int | None, Fraction]:
    """Whether it is valid, the step that fails, and its cost."""
    state, total = task.start, 0
    for number, name in enumerate(plan, 1):
        state, cost = task.successors(state).get(name, (None, 0))
        if state is None:
            return False, number, total
        total += cost
    return task.accepts(state), None, total


def check(answer: support.Answer, pair: tuple, horizon: int, exhaustive: bool) -> None:
    counts, shortest = brute_force(pair, horizon, exhaustive)
    expect("both", answer["both"], str(counts[True, True]))
    for side, own, other, owners in zip(SIDES, pair, pair[::-1], ((True, False), (False, True))):
        expect(f"only_{side}", answer[f"only_{side}"], str(counts[owners]))
        report, least = answer[side], shortest.get(owners)
        if exhaustive or least is not None:
            witness = answer[f"witness_{side}"]
            expect(f"the length of witness_{side}", None if witness is None else len(witness), least)
        if "plan" in report:
            expect(f"witness_{side}", answer.get(f"witness_{side}", report["plan"]), report["plan"])
            expect("its validity", replay(own, report["plan"])[0], True)
            expect("its refusal", replay(other, report["plan"])[:2], (False, report["refusal"]["failed_step"]))
            assert report["refusal"]["reasons"], "no reason is given"
    if example := answer.get("cost_example"):
        for side, task in zip(SIDES, pair):
            valid, _, cost = replay(task, example["plan"])
            assert valid and abs(cost - Fraction(example[side])) < 1e-6, f"the cost {side} is {cost}"
    elif answer.get("costs", "same") == "same":
        layer = {tuple(task.start for task in pair) + (0,)}
        for _ in range(min(horizon, 3)):
            steps = [(pair[0].successors(here), pair[1].successors(there), gap) for here, there, gap in layer]
            layer = {(a[n][0], b[n][0], gap + a[n][1] - b[n][1]) for a, b, gap in steps for n in a.keys() & b.keys()}
            assert not any(gap and pair[0].accepts(a) and pair[1].accepts(b) for a, b, gap in layer), "costs differ"


class Compare(support.TestCase):
    def compare(self, seed: int, random: Random, pair: tuple, horizon: int, engine: str, names: str) -> None:
        pair = pair[:: random.choice((1, -1))]
        texts = [*pair[0].files, *pair[1].files]
        if random.random() < 0.4:
            texts[2:] = (renamed(text, names) for text in texts[2:])
        paths = [self.write(f"{number}.pddl", text) for number, text in enumerate(texts)]
        options = ["--keep-noops", "--sequential", "-H", horizon, "--engine", engine, "--threads", 1 + seed % 2]
        answer = support.answer(f"compare --effort 1000 {paths[2]} {paths[3]}", *options, *paths[:2])
        try:
            check(answer, pair, horizon, pair[0].is_finite)
        except (AssertionError, KeyError) as fault:
            raise AssertionError(f"{fault!r} with PROPERTY_SEED={seed} PROPERTY_TASKS=1 and {options}\n"
                                 f"{answer}\n" + "\n".join(texts)) from None

    def test_finite_tasks(self):
        for family in UNSTRUCTURED:
            for seed, random in seeds(f"compare {family}", 16):
                pair = finite_pair(random, family)
                self.compare(seed, random, pair, random.randint(1, 5), ENGINES[seed % 4], "q|r|s|flag|fixed|d0a")

    def test_constraints(self):
        for seed, random in seeds("compare constraints", 3):
            case = timed.timed_case(random, numeric=False, durative=seed % 3 == 0, constrained=True)
            for engine in ENGINES:
                pair = Numeric(case.task, None), Numeric(edited(case), None)
                self.compare(seed, random, pair, 3, engine, "p|q|d")

    def test_numbers(self):
        for seed, random in seeds("compare numbers", 4):
            case = timed.timed_case(random, numeric=True, durative=seed % 3 == 0, constrained=seed % 2 == 0)
            for engine in ENGINES[:3]:
                pair = Numeric(case.task, 4), Numeric(edited(case), 4)
                self.compare(seed, random, pair, random.randint(1, 3), engine, "p|q|f|g")
