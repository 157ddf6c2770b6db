"""Seeded random tasks, each with its files, its whole state graph and a goal worth reaching."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import accumulate
from pathlib import Path
from random import Random

from disturbances import disturb
from families import STRUCTURED, carousel, crews, crossroads, errands, shuttle
from lifted import Grounder, LiftedTask, tree, written
from random_pddl import Author, unstructured
from random_sas import SasTask
from world import Graph, Test, Unsuitable, World, test_of

UNSTRUCTURED = {
    "strips": unstructured,
    "adl": partial(unstructured, adl=True),
    "derived": partial(unstructured, adl=True, derived=True),
}
BY_NAME = {family.__name__: family for family in STRUCTURED}
ON_REQUEST = {family.__name__: family for family in (crossroads, errands, crews, shuttle, carousel)}
FAMILIES = (*UNSTRUCTURED, *BY_NAME, "sas")
STATE_RANGES = ((6, 400), (100, 8000))  # for each size


@dataclass
class Case:
    files: dict[str, str]
    graph: Graph
    keep_idle: bool
    goal_parts: list[tuple[str, Test]]
    task: LiftedTask | None = None  # unless it is a .sas file

    def __post_init__(self):
        self.world = self.graph.world
        self.goal = {
            state for state in self.graph.edges if all(test(state) for _, test in self.goal_parts)
        }.__contains__
        self.distance = self.graph.distances_to(self.goal)
        self.shortest = self.distance.get(self.world.start)

    def write(self, folder: Path) -> list[str]:
        """Writes the files, and returns the arguments that open them from that folder."""
        for name, text in self.files.items():
            (folder / name).write_text(text)
        return ["--keep-noops"] * self.keep_idle + list(self.files)

    def longest_horizon(self, most_plans: int, slack: int) -> int:
        """Up to `slack` steps over the shortest plan, as far as the plans stay few."""
        shortest = 2 if self.shortest is None else self.shortest
        return last_within(self.graph.lengths(self.goal, shortest + slack), most_plans)

    def walkable_horizon(self, most_walks: int, wanted: int) -> int:
        """Up to `wanted` steps, as far as all walks, also those that miss the goal, stay few."""
        return last_within(self.graph.lengths(lambda _: True, wanted), most_walks)


def last_within(by_length: list[int], most: int) -> int:
    return sum(total <= most for total in accumulate(by_length)) - 1


def explore(random: Random, world: World, size: int) -> tuple[Graph, bool]:
    fewest, most = STATE_RANGES[size]
    keep_idle = random.random() < 0.25
    graph = Graph(world, keep_idle, most)
    if not keep_idle and graph.has_doubtful_idler():
        graph, keep_idle = Graph(world, True, most), True
    if len(graph.edges) < fewest or max(graph.depth.values()) < 3:
        raise Unsuitable
    return graph, keep_idle


def goal_states(random: Random, graph: Graph) -> list[int]:
    """States to take goals from: mostly one far away, at times the start, or two that may clash."""
    states = list(graph.edges)
    far = states[len(states) * 2 // 3 :]
    return random.choices(([random.choice(far)], random.sample(far, 2), states[:1]), (16, 3, 1))[0]


def random_goal(random: Random, task: LiftedTask, graph: Graph, adl: bool) -> list:
    goal = {}
    start = graph.world.start
    for state in goal_states(random, graph):
        differing = state ^ start or random.choice(list(graph.edges)) ^ start
        facts = [fact for fact, bit in graph.world.facts.items() if bit & differing]
        facts = random.sample(facts, min(len(facts), random.randint(2, 5)))
        for fact in facts + random.sample(list(graph.world.facts), random.randint(0, 1)):
            if state & graph.world.facts[fact]:
                goal[fact] = True
            elif random.random() < 0.6:
                goal[f"(not {fact})"] = True
    parts = tree(" ".join(goal))
    if adl and parts and random.random() < 0.5:
        parts[0] = ["or", parts[0], Author(random, task, adl).condition(task.objects, 2)]
    return parts


def pddl_case(random: Random, family: str, size: int) -> Case:
    if family in UNSTRUCTURED:
        task = UNSTRUCTURED[family](random)
    else:
        task = (BY_NAME | ON_REQUEST)[family](random, size)
        for _ in range(random.choice((0, 1, 1, 1, 2))):
            disturb(random, task)
    grounder = Grounder(task)
    graph, keep_idle = explore(random, grounder.world(), size)
    if not task.goal or random.random() < 0.15:
        task.goal = random_goal(random, task, graph, family in ("adl", "derived", "pipes"))
    parts = [(written(part), test_of(grounder.expression(part, {}))) for part in task.goal]
    files = {"domain.pddl": task.domain_text(), "problem.pddl": task.problem_text()}
    return Case(files, graph, keep_idle, parts, task)


def sas_case(random: Random, size: int) -> Case:
    task = SasTask(random, size)
    graph, keep_idle = explore(random, task.world(), size)
    for state in goal_states(random, graph):
        values = list(task.assignment_of(state).items())
        task.goal |= random.sample(values, random.randint(2, len(values)))
    parts = [
        (task.goal_text(index, value), test_of(task.expression({index: value})))
        for index, value in task.goal.items()
    ]
    return Case({"task.sas": task.text()}, graph, keep_idle, parts)


def random_case(random: Random, family: str, size: int = 0) -> Case:
    """Draws again if the graph is tiny or huge, and mostly if the shortest plan is trivial."""
    while True:
        try:
            case = sas_case(random, size) if family == "sas" else pddl_case(random, family, size)
        except Unsuitable:
            continue
        if (case.shortest or 0) >= 3 or random.random() < 0.25:
            return case


def seeds(purpose: str, usual_count: int) -> Iterator[tuple[int, Random]]:
    """PROPERTY_SEED is the first seed, and PROPERTY_TASKS the number of tasks in each test."""
    first = int(os.environ.get("PROPERTY_SEED", 0))
    for seed in range(first, first + int(os.environ.get("PROPERTY_TASKS", usual_count))):
        yield seed, Random(f"{purpose} {seed}")
